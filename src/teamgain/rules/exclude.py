"""Someone is on no team."""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Row, row
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import EXCLUDE
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule
from teamgain.text.language import say


@dataclass(frozen=True)
class Exclude(Rule):
    options = (EXCLUDE,)
    order = 1

    person: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, sorted(request.excluded))

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person in team

    def concerns(self) -> Collection[int]:
        return (self.person,)

    def excludes(self) -> Collection[int]:
        return (self.person,)

    def rows(self, roster: Roster) -> list[Row]:
        return [row([self.person], -1, 0)]

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return []  # The excluded are not among a cohort's people.

    def describe(self, roster: Roster) -> str:
        return say("{name} is excluded", name=roster.names[self.person])
