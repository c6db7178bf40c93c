"""A team's members are close in a number."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Range
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.problem import Exact
from teamgain.model.roster import Roster
from teamgain.model.rule import ANYWHERE, Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.grades import read_marks
from teamgain.rules.base import Rule, headers
from teamgain.text.language import later, say
from teamgain.text.numbers import show

SIMILAR = Option(
    "similar",
    TEXTS,
    SPLITS,
    later("Members are close in this column's number."),
    "COLUMN",
    '["Hours a week"]',
    label=later("Members are close in"),
    group=Group.MIX,
    control=Control("columns"),
)


# The most steps from the smallest value to the largest, so that no solver overflows.
MOST_STEPS = 10**10


@dataclass(frozen=True, eq=False)
class Similar(Rule):
    """A team counts its largest value less its smallest. Only those with a value count."""

    measure = Measure(
        "similar", 130, later("Alike teammates"), wish=True, always_listed=False, counts=False
    )
    options = (SIMILAR,)

    column: str
    values: Mapping[int, int]  # in whole numbers of `unit`
    unit: Fraction

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for column in request.columns(SIMILAR):
            marks = read_marks(request, column)
            scale, lowest = lcm(*{m.denominator for m in marks.values()}), min(marks.values())
            steps = {person: int((mark - lowest) * scale) for person, mark in marks.items()}
            step = gcd(*steps.values()) or scale
            values = {person: value // step for person, value in steps.items()}
            if max(values.values()) > MOST_STEPS:
                message = '"{column}" has too many digits to compare exactly. Round its numbers.'
                raise InputError(say(message, column=column))
            yield cls(column, values, Fraction(step, scale))

    def violations(self, team: Set[int], place: Place) -> Exact:
        values = [self.values[person] for person in team if person in self.values]
        width = (max(values, default=0) - min(values, default=0)) * self.unit
        return width.numerator if width.denominator == 1 else width

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Range(self.measure, self.values, self.unit)]

    def lower_bound(self, cohort: SeatPlan) -> Exact:
        """One span for each team must cover all values, so only the widest gaps are saved."""
        ordered = sorted(self.values.values())
        gaps = sorted((b - a for a, b in pairwise(ordered)), reverse=True)
        return sum(gaps[cohort.most_open - 1 :]) * self.unit

    def describe(self, roster: Roster) -> str:
        return say("members are close in {column}", column=headers([self.column]))

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        return say("; ").join(rule._summary(teams) for rule in of_kind(cohort.rules, Similar))

    def _summary(self, teams: Sequence[Sequence[int]]) -> str:
        widths = [self.violations(set(team), ANYWHERE) for team in teams]
        message = "{column} differs by at most {most} in a team, and by {total} in all"
        column = headers([self.column])
        return say(message, column=column, most=show(max(widths)), total=show(sum(widths)))
