"""Options in the shapes that the page's controls hold, which `ControlKind` lists.

A project file and a flag may give an option in any shape that the library takes. The kind of its
control says where people and columns stand in it, so no rule has to be known here by name.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from teamgain.request.validation import all_options, clean, options_from_flags
from teamgain.text.strings import as_list

Options = dict[str, Any]
_TABLES = ("seats", "column-numbers", "column-values", "skill-numbers", "measure-amounts")
_QUOTA = re.compile(r"(\s*\d+\s*[x×]\s*)?(.*)", re.DOTALL)


def kind_of(name: str) -> str:
    return all_options()[name].control.kind


def for_controls(options: Mapping[str, Any]) -> Options:
    """Return `options`, with a table wherever a control edits one."""
    return {
        name: _as_table(value) if kind_of(name) in _TABLES else value
        for name, value in options.items()
    }


def _as_table(value: Any) -> Any:
    """A table holds one value for a key, so a list that repeats a key stays a list of values."""
    if not isinstance(value, str | list):
        return value
    table = dict[str, list[str]]()
    for text in map(str, as_list(value)):
        key, _, each = text.rpartition("=") if "=" in text else (text, "", "")
        table.setdefault(key.strip(), []).append(each.strip())
    return {key: each[0] if len(each) == 1 else each for key, each in table.items()}


def with_flags(options: Mapping[str, Any], flags: Iterable[str]) -> Options:
    """Return `options` as a command has them when `flags` are typed after theirs."""
    merged = dict(options)
    for name, value in options_from_flags(flags).items():
        earlier = options.get(name) if all_options()[name].shape.repeats else None
        merged[name] = [*_as_texts(earlier), *value] if earlier else value
    return for_controls(merged)


def _as_texts(value: Any) -> list[Any]:
    if not isinstance(value, Mapping):
        return value if isinstance(value, list) else [value]
    return [f"{key}={each}" for key, given in value.items() for each in _as_texts(given)]


def people_in(name: str, value: Any) -> list[list[str]]:
    """Return the people whom an option names: a group together, and anyone else alone."""
    kind, option = kind_of(name), all_options()[name]
    if kind == "groups":
        return list(map(list, clean(option, value)))
    if kind == "seats":
        return [[person] for person, _ in clean(option, value)]
    return [[person] for person in clean(option, value)] if kind == "people" else []


def with_people(name: str, value: Any, renamed: Callable[[Iterable[str]], list[str]]) -> Any:
    """Return an option's value with the people that `renamed` gives. It may leave some out."""
    kind, groups = kind_of(name), map(renamed, people_in(name, value))
    if kind == "groups":
        return [group for group in groups if len(group) > 1]
    if kind == "seats":
        seats = zip(groups, clean(all_options()[name], value), strict=True)
        return {person: seat for group, (_, seat) in seats for person in group}
    return [person for group in groups for person in group] if kind == "people" else value


def columns_in(name: str, value: Any) -> list[str]:
    """Return the columns that an option names."""
    found = list[str]()

    def note(column: str) -> str:
        found.append(column)
        return column

    with_columns(name, value, note)
    return found


def with_columns(name: str, value: Any, renamed: Callable[[str], str]) -> Any:
    """Return an option's value with the columns that `renamed` gives."""
    kind = kind_of(name)
    if kind in ("column-numbers", "column-values"):
        return {renamed(column): each for column, each in _as_table(value).items()}
    if kind == "quotas":
        return [_quota_with(text, renamed) for text in _as_texts(value)]
    return list(map(renamed, _as_texts(value))) if kind == "columns" else value


def _quota_with(quota: str, renamed: Callable[[str], str]) -> str:
    count, rest = _QUOTA.findall(quota)[0]
    column, sign, value = rest.rpartition("=") if "=" in rest else (rest, "", "")
    return f"{count}{renamed(column)}{sign}{value}"
