"""The options that several commands share, in groups."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

from teamgain.model.methods import METHODS, TIME_LIMIT
from teamgain.text.language import language


def flag(*names: str, value: str | None = None, says: str) -> Any:
    return Option(*names, metavar=value, help=says, show_default=False)


Texts = list[str] | None
RosterFile = Annotated[
    str,
    Argument(
        metavar="ROSTER", help='CSV, Excel, ODS or JSON; "-" for standard input; or "example".'
    ),
]
TasksFile = Annotated[
    str,
    Argument(metavar="TASKS", help="A table with the columns task, skills and, if you like, size."),
]
Method = Annotated[str, flag(value="NAME", says=f"One of {', '.join(METHODS)}. Default: best.")]
Seed = Annotated[int, flag(value="N", says="Another seed may give another, equally good, result.")]
TimeLimit = Annotated[
    float, flag(value="SECONDS", says=f"Then return the best so far. Default: {TIME_LIMIT:g}.")
]
AsJson = Annotated[bool, flag("--json", says="Print JSON.")]
Lang = Annotated[str, flag(value="en|zh", says="The language of reports and messages.")]


@dataclass
class Reading:
    sheet: Annotated[str | None, flag(value="NAME", says="The workbook's sheet.")] = None
    encoding: Annotated[str | None, flag(value="NAME", says="Such as gb18030 or big5.")] = None
    layout: Annotated[str | None, flag(value="NAME", says="list, matrix, long or transposed.")] = (
        None
    )
    name_column: Annotated[Texts, flag(value="COLUMN", says="The column of names.")] = None
    skills_column: Annotated[
        Texts, flag(value="PATTERN", says="Columns of skills; * is any text.")
    ] = None
    wishes_column: Annotated[
        Texts, flag(value="PATTERN", says="Columns of what people want to learn.")
    ] = None
    alias: Annotated[Texts, flag(value="A=B", says="Read the skill A as B.")] = None


@dataclass
class Ruling:
    need: Annotated[
        Texts, flag(value="SKILLS", says='Skills to cover: "SQL,React", "SQL>=3", "2xSQL".')
    ] = None
    size: Annotated[str | None, flag(value="N|N-M", says="The team size, such as 5 or 4-6.")] = None
    lam: Annotated[
        str | None,
        flag("--lambda", value="NUMBER", says="The cost of each pair of members. Default: 1."),
    ] = None
    include: Annotated[Texts, flag(value="NAMES", says="People who must be on the team.")] = None
    exclude: Annotated[Texts, flag(value="NAMES", says="People who must not.")] = None
    together: Annotated[
        Texts, flag(value="NAMES", says="All or none of them. One group a flag.")
    ] = None
    apart: Annotated[Texts, flag(value="NAMES", says="At most one of them. One group a flag.")] = (
        None
    )
    weight: Annotated[
        Texts, flag(value="SKILL=N", says="What learning a skill is worth. Default: 1.")
    ] = None
    learn: Annotated[
        str | None, flag(value="all|need", says="Which skills count. Default: all.")
    ] = None
    ties: Annotated[
        str | None, flag(value="FILE", says="Rows of a,b,cost; or bare pairs, as a network.")
    ] = None
    budget: Annotated[
        Texts, flag(value="COLUMN=LIMIT", says="The most that a column may add up to.")
    ] = None
    rules: Annotated[
        str | None, flag(value="FILE", says="These rules in TOML. Flags override it.")
    ] = None


@dataclass
class Solving:
    time_limit: TimeLimit = TIME_LIMIT
    seed: Seed = 0
    threads: Annotated[int | None, flag(value="N", says="1 or 2. Default: 2, given two cores.")] = (
        None
    )


@dataclass
class Output:
    output: Annotated[
        str | None,
        flag("-o", "--output", value="FILE", says="Also write .xlsx, .csv, .html, .json or .txt."),
    ] = None
    as_json: AsJson = False
    export: Annotated[
        str | None, flag(value="canvas|moodle", says="Give the CSV that imports these groups.")
    ] = None
    course: Annotated[
        str | None, flag(value="NAME", says="The course's short name, for Moodle.")
    ] = None
    lang: Lang = "en"


def with_groups(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """Let a command take the dataclasses above: Typer sees their fields as its own options."""
    own = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {p.name: p.annotation for p in own if is_dataclass(p.annotation)}
    flat = [
        inner.replace(kind=inner.KEYWORD_ONLY)
        for p in own
        for inner in (
            inspect.signature(groups[p.name]).parameters.values() if p.name in groups else [p]
        )
    ]

    @wraps(command)
    def call(**given: Any) -> int | None:
        with language(given.get("lang", "en")):
            for name, group in groups.items():
                given[name] = group(
                    **{field.name: given.pop(field.name) for field in fields(group)}
                )
            return command(**given)

    call.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in flat}
    return call
