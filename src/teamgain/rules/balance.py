"""Each team's mean in a column stays near the class's."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, sqrt

from teamgain.model.constraints import Row, row
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.options.option import SPLITS, TEXTS_OR_TABLE, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.grades import read_marks
from teamgain.rules.base import Rule, headers
from teamgain.text.language import later, say, say_count
from teamgain.text.numbers import non_negative, show
from teamgain.text.strings import fold

BALANCE = Option(
    "balance",
    TEXTS_OR_TABLE,
    SPLITS,
    later("Each team's mean in this column stays near the class's."),
    "COLUMN[=TOLERANCE]",
    '["grade", "year=0.5"]',
    label=later("Each team has a similar average in"),
    group=Group.MIX,
    control=Control("column-numbers", entry=later("give or take"), blank=later("auto")),
    offer=Offer(later("Even out “{column}”"), later("Each team has a similar average"), "number"),
)


@dataclass(frozen=True, eq=False)
class Balance(Rule):
    """A team further from `mean` than `tolerance` is a violation. Only those with a value count."""

    measure = Measure("balance", 120, later("Balanced teams"))
    options = (BALANCE,)

    column: str
    values: Mapping[int, Fraction]
    mean: Fraction
    tolerance: Fraction

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for text in request[BALANCE]:
            wanted, _, given = text.replace("＝", "=").rpartition("=")
            if not wanted or fold(text) in map(fold, request.roster.columns):
                wanted, given = text, ""
            column = request.roster.column(wanted)
            values = read_marks(request, column)
            mean = sum(values.values(), Fraction(0)) / len(values)
            centre = float(mean)
            deviation = sqrt(sum((float(v) - centre) ** 2 for v in values.values()) / len(values))
            what = say("The tolerance of {column}", column=column)
            yield cls(column, values, mean, non_negative(given or Fraction(deviation / 4), what))

    def _mean_of(self, team: Set[int]) -> Fraction:
        values = [self.values[person] for person in team if person in self.values]
        return sum(values, Fraction(0)) / len(values) if values else self.mean

    def violations(self, team: Set[int], place: Place) -> int:
        return abs(self._mean_of(team) - self.mean) > self.tolerance

    def rows(self, roster: Roster) -> list[Row]:
        ends = self.mean - self.tolerance, self.mean + self.tolerance
        scale = lcm(*{number.denominator for number in (*ends, *self.values.values())})
        low, high = (int(end * scale) for end in ends)
        values = [v.numerator * (scale // v.denominator) for v in self.values.values()]
        if max(*map(abs, values), abs(low), abs(high)) >= 2**52:
            raise Halt(PastLimit(Limit.PRECISION))
        people = list(self.values)
        return [
            row(people, [v - low for v in values], 0),
            row(people, [high - v for v in values], 0),
        ]

    def describe(self, roster: Roster) -> str:
        return say(
            "each team's mean {column} is within {tolerance} of {mean}",
            column=headers([self.column]),
            tolerance=show(round(self.tolerance, 2) or self.tolerance),
            mean=show(round(self.mean, 2)),
        )

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        message = "the mean {column} is {value}, and the class's is {mean}"
        value, mean = (show(round(each, 2)) for each in (self._mean_of(team), self.mean))
        return [say(message, column=headers([self.column]), value=value, mean=mean)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        rules = of_kind(cohort.rules, Balance)
        if not value:
            return say("; ").join(rule.describe(cohort.roster) for rule in rules)
        return say_count(
            "{count} team has a mean {column} that is far from the class's",
            "{count} teams have a mean {column} that is far from the class's",
            value,
            column=headers(rule.column for rule in rules),
        )
