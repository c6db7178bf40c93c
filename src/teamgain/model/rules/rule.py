"""What every rule has: its options, its check, its words and its encoding."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence, Set
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar

from teamgain.model.facts import Halt, NoEncoding
from teamgain.model.measure import HARD, Measure
from teamgain.model.option import Option
from teamgain.model.terms import Limits, Row, Term
from teamgain.text.language import listing, say

if TYPE_CHECKING:
    from teamgain.model.cohort import Cohort
    from teamgain.model.request import Request
    from teamgain.model.roster import Roster

Kind = TypeVar("Kind")


class Place(NamedTuple):
    """Where one of several teams stands."""

    name: str = ""
    project: int = -1
    among: int = 0  # the number of teams, where their sizes are even
    aliases: frozenset[str] = frozenset()  # what a pin may call it


ANYWHERE = Place()


class Rule(ABC):
    """A subclass needs `options`, `asked`, `faults`, `describe`, and `rows` or `terms`."""

    measure: ClassVar[Measure] = HARD
    options: ClassVar[tuple[Option[Any], ...]] = ()
    order: ClassVar[int] = 99  # among the rules of its measure
    tells_teams_apart: ClassVar[bool] = False  # it looks at a place's name

    @classmethod
    def asked(cls, request: "Request") -> Iterable["Rule"]:
        """Return the rules of this kind that `request` holds."""
        return ()

    @abstractmethod
    def faults(self, team: Set[int], place: Place) -> int:
        """Return what a team, which has a member, adds to the measure."""

    @abstractmethod
    def describe(self, roster: "Roster") -> str:
        """Return the rule in the user's words."""

    def rows(self, roster: "Roster") -> list[Row]:
        """Return the rule as rows that all hold just if the team has no fault."""
        raise Halt(NoEncoding(self, roster))

    def terms(self, cohort: "Cohort") -> Sequence[Term]:
        """Return the rule for the solvers of several teams."""
        return [Limits(self.measure, self.rows(cohort.roster))]

    def holds(self, team: Set[int]) -> bool:
        return not self.faults(team, ANYWHERE)

    def concerns(self) -> Collection[int] | None:
        """Return people without whom a team has no fault, if there are such. It saves time."""
        return None

    def unmet(self, roster: "Roster", team: Set[int], place: Place) -> list[str]:
        """Say what a team with faults gets wrong."""
        return [self.describe(roster)]

    def letdowns(self, roster: "Roster", team: Set[int], place: Place) -> list[tuple[int, str]]:
        """Say, of a team with faults, which members do not get what they asked for."""
        return []

    def summary(self, value: int, cohort: "Cohort", teams: Sequence[Sequence[int]]) -> str:
        """Return the scorecard's sentence on this rule's measure."""
        return say("{what}: {count} not met", what=say(self.measure.title), count=value)

    def obstacle(self, cohort: "Cohort") -> str | None:
        """Say why no arrangement of `cohort` keeps this rule, where counting shows it."""
        return None

    def fewest_faults(self, cohort: "Cohort") -> int:
        """Return a number of faults that every split of `cohort` has."""
        return 0

    def drags_in(self) -> int:
        """Return the most members that the rule can add to a team that would do without them."""
        return 0


def of_kind(rules: Iterable[object], kind: type[Kind]) -> list[Kind]:
    return [rule for rule in rules if isinstance(rule, kind)]


def filled(teams: Sequence[Sequence[int]]) -> int:
    """Return the number of teams that have a member."""
    return sum(map(bool, teams))


def headers(columns: Iterable[str]) -> str:
    """List columns for a sentence, in which a whole question needs quotes."""
    return listing([f'"{c}"' if c.count(" ") > 1 or c[-1:] in "?？" else c for c in columns])
