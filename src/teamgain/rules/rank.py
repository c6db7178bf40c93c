"""People get a project that they ranked high."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING

from teamgain.model.constraints import Constraint, Seat
from teamgain.model.measure import Measure
from teamgain.model.rule import Place
from teamgain.read.survey.choices import Choices, read_choices
from teamgain.rules.base import Rule
from teamgain.text.language import later, say

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings
    from teamgain.model.roster import Roster
    from teamgain.model.seat_plan import SeatPlan


@dataclass(frozen=True, eq=False)
class Rank(Rule):
    """The measure is the sum of the ranks, where a first choice is 1 and no choice is 0."""

    measure = Measure("rank", 90, later("A high choice of project"), wish=True)

    choices: Choices

    @classmethod
    def asked(cls, request: "Settings") -> Iterable[Rule]:
        return map(cls, filter(None, [request.once(read_choices)]))

    def _rank(self, person: int, place: Place) -> int:
        return self.choices.ranks.get(person, {}).get(place.project, 0)

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(self._rank(person, place) for person in team)

    def constraints(self, cohort: "SeatPlan") -> Sequence[Constraint]:
        return [Seat(self.measure, p, 0, projects=ranks) for p, ranks in self.choices.ranks.items()]

    def describe(self, roster: "Roster") -> str:
        return say("higher choices come first")

    def letdowns(self, roster: "Roster", team: Set[int], place: Place) -> list[tuple[int, str]]:
        project = self.choices.projects[place.project]
        message = "has choice {rank} ({project})"
        ranks = ((person, self._rank(person, place)) for person in team)
        return [(p, say(message, rank=rank, project=project)) for p, rank in ranks if rank > 1]

    def summary(self, value: int, cohort: "SeatPlan", teams: Sequence[Sequence[int]]) -> str:
        seats = zip(cohort.places, teams, strict=True)
        first = sum(self._rank(person, place) == 1 for place, team in seats for person in team)
        message = "{first} of {total} have their first choice, and the ranks add up to {sum}"
        return say(message, first=first, total=len(self.choices.ranks), sum=value)
