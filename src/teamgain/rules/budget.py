"""A column's sum over the team stays within a limit."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, lcm

from teamgain.errors import InputError
from teamgain.model.constraints import Row, row
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import AMOUNTS, TEAM_JOBS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule, headers
from teamgain.text.language import later, say
from teamgain.text.numbers import non_negative, parse_amount, parse_amounts, show

BUDGET = Option(
    "budget",
    AMOUNTS,
    TEAM_JOBS,
    later("The most that a column may add up to."),
    "COLUMN=LIMIT",
    "{ rate = 3000 }",
    label=later("Budget for each team"),
    group=Group.MIX,
    control=Control("column-numbers", entry=later("At most")),
    merges=True,
)


@dataclass(frozen=True, eq=False)
class Budget(Rule):
    options = (BUDGET,)
    order = 5

    column: str
    limit: Fraction
    amounts: tuple[Fraction, ...]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for wanted, limit in request[BUDGET]:
            column = request.roster.column(wanted)
            most = parse_amount(limit) if isinstance(limit, str) else None
            what = say("The limit on {column}", column=column)
            checked = non_negative(limit if most is None else most, what)
            yield cls(column, checked, tuple(_amounts(request, column)))

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(self.amounts[person] for person in team) > self.limit

    def rows(self, roster: Roster) -> list[Row]:
        scale = lcm(*{amount.denominator for amount in self.amounts})
        people = [person for person, amount in enumerate(self.amounts) if amount]
        costs = (self.amounts[person] for person in people)
        scaled = [-cost.numerator * scale // cost.denominator for cost in costs]
        return [row(people, scaled, -floor(self.limit * scale))]

    def describe(self, roster: Roster) -> str:
        message = "{column} may add up to {limit} at most"
        return say(message, column=headers([self.column]), limit=show(self.limit))

    @cached_property
    def _total(self) -> Fraction:
        return sum(self.amounts, Fraction(0))

    def obstacle(self, cohort: SeatPlan) -> str | None:
        if self._total <= cohort.most_open * self.limit:
            return None
        return self.describe(cohort.roster) + say("; ") + cohort.describe_count()


def _amounts(request: Settings, column: str) -> Iterable[Fraction]:
    """The excluded cost nothing, whatever their cell says."""
    cells = request.roster.columns[column]
    for person, amount in enumerate(parse_amounts(cells)):
        if person in request.excluded:
            yield Fraction(0)
        elif amount is None or amount < 0:
            message = (
                'The {column} of {name} is "{value}". Give a number, 0 or more, or exclude them.'
            )
            name = request.roster.names[person]
            raise InputError(say(message, column=column, name=name, value=cells[person]))
        else:
            yield non_negative(amount, column)
