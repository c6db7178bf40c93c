"""Why a search has no team, as facts without words. `report.words.reasons` words each one."""

from collections.abc import Sequence
from dataclasses import dataclass

from teamgain.model.facts import Fact
from teamgain.model.need import Need
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.task import Team


@dataclass(frozen=True)
class GreedyFailure(Fact):
    """A greedy method ended on `team`, which breaks a rule."""

    method: str
    problem: Problem
    team: Team


@dataclass(frozen=True)
class TooFewHolders(Fact):
    """The whole roster cannot meet these needs."""

    needs: Sequence[Need]
    roster: Roster


@dataclass(frozen=True)
class Conflict(Fact):
    """The rules and the size of `problem` are proved to leave no team.

    `larger` is the size of a team that would do, and the `smallest` such if that is proved.
    """

    problem: Problem
    larger: int | None = None
    smallest: bool = False


@dataclass(frozen=True)
class Competition(Fact):
    """A task has no team because its `rivals` took the holders of `short` needs, or the people."""

    rivals: Sequence[int]
    short: Sequence[tuple[Need, Team]]
    proved: bool
