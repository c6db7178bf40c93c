"""What a team is formed for, and its size."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from teamgain.errors import InputError
from teamgain.text.language import say
from teamgain.text.numbers import whole
from teamgain.text.strings import fold

Names = str | Iterable[str]
Team = tuple[int, ...]
Size = tuple[int, int | None]
SizeLike = int | str | Sequence[int | None] | None
ANY_SIZE: Size = (1, None)


@dataclass(frozen=True)
class Task:
    """A job to staff: its name, the skills that it needs and, if it has its own, a team size."""

    name: str
    need: Names = ()
    size: SizeLike = None


@dataclass(frozen=True)
class Project(Task):
    """A task that a class may work on, in up to `teams` teams. Unless `required`, in none.

    People may choose it by its `code` as well as by its name. `supervisor_capacity` is the most
    people on all the projects of its `supervisor`. `each` is what every member must have, in
    skills or other columns, as in "Python>=2; Average mark>=70; Cleared=yes".
    """

    teams: int = 1
    required: bool = False
    code: str = ""
    supervisor: str = ""
    supervisor_capacity: int | None = None
    each: str = ""


@dataclass(frozen=True)
class NamedTeams:
    """Teams as a file or a caller gives them: each one's members and, if known, its project."""

    members: Mapping[str, Sequence[str]]
    projects: Mapping[str, str] = field(default_factory=dict)


def parse_size(size: SizeLike) -> Size:
    """Return (least, most) from 5, "4-6", "4-", or a pair."""
    if size is None:
        return ANY_SIZE
    ends: Sequence[object] = [size]
    if isinstance(size, str):
        ends = [end.strip() or None for end in re.split(r"[-~至到]|\.\.|to", fold(size))]
    elif isinstance(size, Sequence):
        ends = size
    if len(ends) in (1, 2) and ends[0] is not None:
        least = whole(ends[0], say("The size"))
        most = None if ends[-1] is None else whole(ends[-1], say("The size"))
        if most is None or least <= most:
            return least, most
    raise InputError(say('The size must look like 5 or 4-6, not "{size}".', size=size))


def describe_size(size: Size) -> str:
    least, most = size
    if most is None:
        return say("the team size is at least {least}", least=least)
    if least == most:
        return say("the team size is {least}", least=least)
    return say("the team size is {least} to {most}", least=least, most=most)
