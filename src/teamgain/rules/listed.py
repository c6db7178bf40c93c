"""People get a project that they listed."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Seat
from teamgain.model.measure import Measure
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.choices import CHOICES, Choices
from teamgain.rules.base import Rule
from teamgain.rules.min_choices import MIN_CHOICES, accepted_choices
from teamgain.text.language import later, listing, say, say_count


@dataclass(frozen=True, eq=False)
class Listed(Rule):
    """Someone who chose nothing is content anywhere."""

    measure = Measure("listed", 80, later("A project from their list"), wish=True)
    options = (CHOICES, MIN_CHOICES)

    choices: Choices

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, filter(None, [request.once(accepted_choices)]))

    def _off_list(self, team: Set[int], place: Place) -> list[int]:
        ranks = self.choices.ranks
        return [p for p in team if p in ranks and place.project not in ranks[p]]

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self._off_list(team, place))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [
            Seat(self.measure, person, 1, projects=dict.fromkeys(ranks, 0))
            for person, ranks in self.choices.ranks.items()
        ]

    def describe(self, roster: Roster) -> str:
        return say(
            "people get a project that they chose in {columns}",
            columns=listing(self.choices.columns, 3),
        )

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        text = say("did not list {project}", project=self.choices.projects[place.project])
        return [(person, text) for person in self._off_list(team, place)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return say("nobody is on a project that they did not list")
        return say_count(
            "{count} person is on a project that they did not list",
            "{count} people are on a project that they did not list",
            value,
        )
