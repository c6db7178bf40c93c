"""Flags. Those of a job come from its options, and the others are declared by its command."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from typing import Annotated, Any, NamedTuple, get_args

import typer

from teamgain.model.options.option import SWITCH, Option
from teamgain.request.validation import options_of
from teamgain.text.language import later, say

Texts = list[str] | None
# The options that were typed, by the library's names.
Typed = dict[str, Any]
# The headings in `--help` of the flags that are no job's options.
SAVING, OTHER = later("Save and share the result"), later("Other flags")


class Flag(NamedTuple):
    """`says` is its help, `value` what stands for its value there, and `heading` its section."""

    says: str
    value: str | None = None
    names: tuple[str, ...] = ()
    positional: bool = False
    heading: str = OTHER

    def for_typer(self) -> Any:
        if self.positional:
            return typer.Argument(metavar=self.value, help=say(self.says))
        return typer.Option(
            *self.names, metavar=self.value, help=say(self.says), rich_help_panel=self.heading
        )


OUTPUT = ("-o", "--output")
RosterFile = Annotated[
    str,
    Flag(
        later('CSV, Excel, ODS, JSON or a project file; "-" for standard input; or "example".'),
        "ROSTER",
        positional=True,
    ),
]
TasksFile = Annotated[
    str,
    Flag(later("A table with the columns task, skills and, if you like, size."), "TASKS", (), True),
]
TasksUnlessSaved = Annotated[str | None, get_args(TasksFile)[1]]
RulesFile = Annotated[
    str | None, Flag(later("Any of these flags in TOML. Typed ones override it."), "FILE")
]
AsJson = Annotated[bool, Flag(later("Print JSON."), None, ("--json",), heading=SAVING)]
NoInput = Annotated[bool, Flag(later("Never ask how to read a file."), None, ("--no-input",))]
Lang = Annotated[str, Flag(later("The language of reports, messages and this help."), "en|zh")]


@dataclass
class Output:
    output: Annotated[
        str | None, Flag(later("Also write .xlsx, .csv, .html, .json or .txt."), "FILE", OUTPUT)
    ] = None
    as_json: AsJson = False
    export: Annotated[
        str | None,
        Flag(
            later(
                "students (a handout), or a CSV to import: canvas, moodle, moodle-groups, "
                "blackboard or blackboard-groups."
            ),
            "KIND",
        ),
    ] = None
    show: Annotated[Texts, Flag(later("Add this column to the students' handout."), "COLUMN")] = (
        None
    )
    id_column: Annotated[
        str | None, Flag(later("The IDs that the course system knows."), "COLUMN[=FIELD]")
    ] = None
    course: Annotated[str | None, Flag(later("The course's short name, for Moodle."), "NAME")] = (
        None
    )
    group_set: Annotated[
        str | None, Flag(later("The name of the teams together, for Blackboard."), "NAME")
    ] = None


def _parameter(name: str, annotation: Any, default: object, heading: str = "") -> inspect.Parameter:
    kind, flag = get_args(annotation)
    flag = flag._replace(heading=heading or flag.heading)
    typed = Annotated[kind, flag.for_typer()]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=typed
    )


def _of_option(option: Option[Any]) -> inspect.Parameter:
    kind: Any = Texts if option.shape.repeats else str | None
    flag = Flag(option.help, option.placeholder or None, (option.flag,), heading=option.group.value)
    if option.shape is SWITCH:
        return _parameter(option.name, Annotated[bool, flag], False)
    return _parameter(option.name, Annotated[kind, flag], None)


def for_typer(command: Callable[..., None]) -> Callable[..., None]:
    """Return a command whose signature has each flag, in the current language.

    A dataclass among its parameters stands for its fields, and `typed` for the job's options.
    """
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        p.name: p.annotation for p in own.values() if is_dataclass(p.annotation)
    }
    options = [o for o in options_of(command.__name__) if "typed" in own and o.name not in own]
    flat: list[inspect.Parameter] = []
    for p in own.values():
        if p.name == "typed":
            flat += map(_of_option, options)
        else:
            inner = (
                inspect.signature(groups[p.name]).parameters.values() if p.name in groups else [p]
            )
            heading = SAVING if p.annotation is Output else ""
            flat += [_parameter(one.name, one.annotation, one.default, heading) for one in inner]
    flat += [_parameter("no_input", NoInput, False)] if options else []
    flat.append(_parameter("lang", Lang, "en"))

    @wraps(command)
    def call(lang: str, no_input: bool = False, **given: Any) -> None:
        # The first two were read ahead, for they bear on help and errors too.
        for name, group in groups.items():
            given[name] = group(**{field.name: given.pop(field.name) for field in fields(group)})
        typed = {option.name: given.pop(option.name) for option in options}
        if options:
            given["typed"] = {name: v for name, v in typed.items() if v not in (None, False, [])}
        command(**given)

    call.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in flat}
    return call
