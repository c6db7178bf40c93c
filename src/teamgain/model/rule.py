"""A rule as one team sees it: its check, its words and its linear constraints."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple, TypeVar

from teamgain.model.constraints import Row
from teamgain.model.facts import Fact, Halt
from teamgain.model.measure import HARD, Measure
from teamgain.model.roster import Roster

Kind = TypeVar("Kind")


class Place(NamedTuple):
    """Where one of several teams stands."""

    name: str = ""
    project: int = -1
    among: int = 0  # the number of teams, where their sizes are even
    aliases: frozenset[str] = frozenset()  # what a pin may call it


ANYWHERE = Place()


class TeamRule(ABC):
    """`rules.base.Rule` adds a rule's options, and what concerns several teams at once."""

    measure: ClassVar[Measure] = HARD

    @abstractmethod
    def violations(self, team: Set[int], place: Place) -> Fraction | int:
        """Return what a team, which has a member, adds to the measure."""

    @abstractmethod
    def describe(self, roster: Roster) -> str:
        """Return the rule in the user's words."""

    def rows(self, roster: Roster) -> list[Row]:
        """Return the rule as rows that all hold just if the team has no violation."""
        raise Halt(NoEncoding(self, roster))

    def holds(self, team: Set[int]) -> bool:
        return not self.violations(team, ANYWHERE)

    def concerns(self) -> Collection[int] | None:
        """Return people without whom a team has no violation, if there are such. It saves time."""
        return None

    def concerns_project(self) -> int | None:
        """Return the only project on which a team can have a violation, if there is one."""
        return None

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        """Say what a team with violations gets wrong."""
        return [self.describe(roster)]

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        """Say, of a team with violations, which members do not get what they asked for."""
        return []

    def includes(self) -> Collection[int]:
        """Return the people whom the rule puts on the team, if that is all that it does."""
        return ()

    def excludes(self) -> Collection[int]:
        """Return the people whom the rule keeps off the team, if that is all that it does."""
        return ()

    def drags_in(self) -> int:
        """Return the most members that the rule can add to a team that would do without them."""
        return 0


def of_kind(rules: Iterable[object], kind: type[Kind]) -> list[Kind]:
    return [rule for rule in rules if isinstance(rule, kind)]


@dataclass(frozen=True)
class NoEncoding(Fact):
    """The solver cannot take this rule, and so refuses it."""

    rule: TeamRule
    roster: Roster
