"""Someone is on no team."""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING

from teamgain.model.option import (
    TEAM_JOBS,
    TEXTS,
    Option,
)
from teamgain.model.rules.rule import Place, Rule
from teamgain.model.terms import Row, Term, row
from teamgain.text.language import later, say

if TYPE_CHECKING:
    from teamgain.model.cohort import Cohort
    from teamgain.model.request import Request
    from teamgain.model.roster import Roster

EXCLUDE = Option(
    "exclude", TEXTS, TEAM_JOBS, later("People to leave out."), "NAMES", '["Ann", "Bo"]'
)


@dataclass(frozen=True)
class Exclude(Rule):
    options = (EXCLUDE,)
    order = 1

    person: int

    @classmethod
    def asked(cls, request: "Request") -> Iterable[Rule]:
        return map(cls, sorted(request.excluded))

    def faults(self, team: Set[int], place: Place) -> int:
        return self.person in team

    def concerns(self) -> Collection[int]:
        return (self.person,)

    def rows(self, roster: "Roster") -> list[Row]:
        return [row([self.person], -1, 0)]

    def terms(self, cohort: "Cohort") -> Sequence[Term]:
        return []  # The excluded are not among a cohort's people.

    def describe(self, roster: "Roster") -> str:
        return say("{name} is excluded", name=roster.names[self.person])
