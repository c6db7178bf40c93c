"""The worst rank that anyone gets is as good as it can be."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from teamgain.model.constraints import Bottleneck, Constraint, Seat
from teamgain.model.measure import Measure
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.choices import Choices
from teamgain.rules.base import AcrossRule, Rule
from teamgain.rules.min_choices import accepted_choices
from teamgain.rules.rank import people_by_rank
from teamgain.text.language import later, say, say_count


@dataclass(frozen=True, eq=False)
class Worst(AcrossRule):
    """Someone who is off their list, or who chose nothing, has no rank."""

    measure = Measure(
        "worst", 85, later("The worst choice"), wish=True, always_listed=False, counts=False
    )
    only_if_named = True

    choices: Choices

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, filter(None, [request.once(accepted_choices)]))

    def violations_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> int:
        return max(people_by_rank(self.choices, cohort, teams), default=0)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        seats = [
            Seat(self.measure, p, 0, projects=ranks) for p, ranks in self.choices.ranks.items()
        ]
        return [Bottleneck(self.measure, seats)]

    def describe(self, roster: Roster) -> str:
        return say("the worst choice that anyone gets is as high as it can be")

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return say("nobody has one of their choices")
        return say_count(
            "the worst choice is number {worst}, which {count} person has",
            "the worst choice is number {worst}, which {count} people have",
            people_by_rank(self.choices, cohort, teams)[value],
            worst=value,
        )
