"""What solvers find out, without words. `report.reasons` words each fact."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

from teamgain.model.task import Team

if TYPE_CHECKING:
    from teamgain.model.problem import Problem
    from teamgain.model.roster import Roster
    from teamgain.model.rules.need import Need
    from teamgain.model.rules.rule import Rule


class Fact:
    """The base of all facts."""


class Halt(Exception):
    """A solver has no answer, because of `fact`."""

    def __init__(self, fact: Fact) -> None:
        super().__init__(fact)
        self.fact = fact


class Limit(Enum):
    PRECISION = auto()
    LEVELS = auto()
    WIDTH = auto()
    SUBSETS = auto()
    SIZES = auto()
    PEOPLE = auto()
    WISHES_OR_TIES = auto()
    NETWORK = auto()
    DISTANCES = auto()


@dataclass(frozen=True)
class PastLimit(Fact):
    """The input is more than `method` can take. `count` is the number that its message names."""

    limit: Limit
    count: int = 0
    method: str = ""


@dataclass(frozen=True)
class NoEncoding(Fact):
    """The solver cannot take this rule, and so refuses it."""

    rule: "Rule"
    roster: "Roster"


@dataclass(frozen=True)
class OutOfTime(Fact):
    """No team was found, though one may exist."""


@dataclass(frozen=True)
class GreedyFailure(Fact):
    """A greedy method ended on `team`, which breaks a rule."""

    method: str
    problem: "Problem"
    team: Team


@dataclass(frozen=True)
class TooFewHolders(Fact):
    """The whole roster cannot meet these needs."""

    needs: Sequence["Need"]
    roster: "Roster"


@dataclass(frozen=True)
class Conflict(Fact):
    """The rules and the size of `problem` are proved to leave no team.

    `larger` is the size of a team that would do, and the `smallest` such if that is proved.
    """

    problem: "Problem"
    larger: int | None = None
    smallest: bool = False


@dataclass(frozen=True)
class Competition(Fact):
    """A task has no team because its `rivals` took the holders of `short` needs, or the people."""

    rivals: Sequence[int]
    short: Sequence[tuple["Need", Team]]
    proved: bool
