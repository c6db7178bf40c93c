"""No team has exactly one person with some value."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Count
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import PAIRS, SPLITS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule, headers
from teamgain.rules.conditions import with_value
from teamgain.text.language import later, listing, say, say_count, titled
from teamgain.text.strings import tidy

NEVER_ALONE = Option(
    "never_alone",
    PAIRS,
    SPLITS,
    later("No team has just one such person."),
    "COLUMN=VALUE",
    '{ gender = "woman" }',
    label=later("Nobody is the only one with"),
    group=Group.MIX,
    control=Control("column-values"),
)


@dataclass(frozen=True, eq=False)
class NeverAlone(Rule):
    measure = Measure("never-alone", 50, later("Nobody is the only one"))
    options = (NEVER_ALONE,)

    label: str
    people: frozenset[int]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for wanted, value in dict.fromkeys(request[NEVER_ALONE]):
            column = request.roster.column(wanted)
            holders = with_value(request, column, str(value))
            yield cls(titled(headers([column]), tidy(str(value))), holders)

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self.people & team) == 1

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Count(self.measure, sorted(self.people), (0, 1, 0))]

    def lower_bound(self, cohort: SeatPlan) -> int:
        return len(self.people) == 1 or (cohort.largest == 2 and len(self.people) % 2)

    def describe(self, roster: Roster) -> str:
        return say("nobody is alone with {value}", value=self.label)

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        return [say("one member is alone with {value}", value=self.label)]

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        text = say("is the only one with {value}", value=self.label)
        return [(person, text) for person in self.people & team]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        labels = listing([rule.label for rule in of_kind(cohort.rules, NeverAlone)])
        if not value:
            return say("nobody is alone with {value}", value=labels)
        return say_count(
            "{count} person is alone with {value}",
            "{count} people are alone with {value}",
            value,
            value=labels,
        )
