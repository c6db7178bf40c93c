"""Rules in a TOML file: every option, under the name of its flag."""

import os
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from teamgain.errors import InputError
from teamgain.model.options.option import SWITCH, Option
from teamgain.read.flags import READING
from teamgain.read.formats.decode import decode, no_encoding_option
from teamgain.read.source import in_file, load
from teamgain.request.validation import all_options, clean, misshapen
from teamgain.text.language import say
from teamgain.text.strings import suggest

FORMAT = 1


def read_rules(source: Any) -> dict[str, Any]:
    """Read a rules file as keyword arguments: `form(roster, **read_rules("rules.toml"))`."""
    file = load(source)
    with no_encoding_option():
        text = decode(file).text
    try:
        data = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        problem = say(
            'this is not valid TOML ({cause}). Text needs quotes, as in "4-5".', cause=error
        )
        raise in_file(file.name, problem) from None
    version = data.pop("format", None)
    if version != FORMAT or isinstance(version, bool):
        problem = 'it must start with "format = 1", the only format that this teamgain reads.'
        raise in_file(file.name, say(problem))
    folder = Path(source).parent if isinstance(source, str | os.PathLike) else None
    rules: dict[str, Any] = {}
    try:
        for option, value in _entries(data):
            if option.name in rules or not _fits(option, value):
                raise InputError(misshapen(option))
            clean(option, value)
            rules[option.name] = _beside(folder, value) if option.file and folder else value
    except InputError as error:
        raise in_file(file.name, str(error)) from None
    return rules


def _entries(data: dict[str, Any]) -> Iterator[tuple[Option[Any], Any]]:
    reading = data.pop("read") if isinstance(data.get("read"), dict) else {}
    for table, options in ((data, all_options().values()), (reading, READING)):
        known = {key: option for option in options for key in (option.key, option.name)}
        for written, value in table.items():
            key = written.replace("-", "_")
            if key not in known and key in all_options():
                raise InputError(
                    say('"{key}" must stand above [read], the first table.', key=written)
                )
            if key not in known:
                raise InputError(
                    say('"{key}" is not a rule.', key=written) + suggest(key, list(known))
                )
            yield known[key], value


def _fits(option: Option[Any], value: object) -> bool:
    """Refuse what TOML can hold and an option would only take as text, such as a date."""
    if isinstance(value, bool):
        return option.shape is SWITCH
    if isinstance(value, list | dict):
        return all(
            _fits(option, each) for each in (value.values() if isinstance(value, dict) else value)
        )
    return isinstance(value, str | int | float)


def _beside(folder: Path, value: Any) -> Any:
    """A file's name starts from the folder of the rules."""
    if isinstance(value, list) and value and all(isinstance(name, str) for name in value):
        return [folder / name for name in value]
    return folder / value if isinstance(value, str) else value
