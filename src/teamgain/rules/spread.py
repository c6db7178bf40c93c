"""Each team mirrors the class in a column."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from teamgain.model.constraints import Constraint, Count, Linear, row
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule, headers
from teamgain.text.language import later, say, titled
from teamgain.text.numbers import parse_number, show
from teamgain.text.strings import fold

SPREAD = Option(
    "spread",
    TEXTS,
    SPLITS,
    later("Each team mirrors the class in this column."),
    "COLUMN",
    '["office"]',
    label=later("Each team mirrors the class in"),
    group=Group.MIX,
    control=Control("columns"),
    offer=Offer(later("Mix “{column}”"), later("Each team mirrors the class"), "category"),
)
MOST_NUMBERS_AS_VALUES = 8
BANDS = 4


@dataclass(frozen=True, eq=False)
class Spread(Rule):
    """Each team has its share of each value, rounded down or up.

    Among teams of even size, each person too many or too few is a violation. Where sizes are free,
    a share follows the team's size, and each value that is off is one violation.
    """

    measure = Measure("spread", 60, later("An even mix"))
    options = (SPREAD,)

    column: str
    holders: Mapping[str, Sequence[int]]
    people: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for column in request.columns(SPREAD):
            holders = _by_value(request.roster.columns[column], request.people)
            yield cls(column, holders, len(request.people))

    @cached_property
    def _value_of(self) -> dict[int, str]:
        return {person: value for value, people in self.holders.items() for person in people}

    @cached_property
    def _commonest_first(self) -> list[str]:
        return sorted(self.holders, key=lambda value: -len(self.holders[value]))

    def _share(self, value: str, size: int, among: int) -> tuple[int, int]:
        total = len(self.holders[value])
        part, parts = (total, among) if among else (total * size, self.people)
        return part // parts, -(-part // parts)

    def _off(self, team: Set[int], place: Place) -> Iterable[tuple[str, int, int, int]]:
        """Yield each value of which the team has too many or too few, its count and its share."""
        counts = Counter(self._value_of[person] for person in team if person in self._value_of)
        for value in self._commonest_first:
            if not self._share(value, len(team), place.among)[0]:
                break
            counts[value] += 0
        for value, here in counts.items():
            low, high = self._share(value, len(team), place.among)
            if not low <= here <= high:
                yield value, here, low, high

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(
            max(low - here, here - high) if place.among else 1
            for _, here, low, high in self._off(team, place)
        )

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        constraints, among, everyone = list[Constraint](), cohort.places[0].among, self.people
        for value, people in self.holders.items():
            if among:
                low, high = self._share(value, 0, among)
                counts = range(min(len(people), cohort.largest) + 2)
                constraints.append(
                    Count(self.measure, people, [max(0, low - c, c - high) for c in counts])
                )
            else:  # |count · everyone − size · holders| < everyone
                rows = [row(people, sign * everyone, 1 - everyone) for sign in (1, -1)]
                constraints.append(Linear(self.measure, rows, each=(-len(people), len(people))))
        return constraints

    def describe(self, roster: Roster) -> str:
        return say("each team mirrors the class in {column}", column=headers([self.column]))

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        return [
            say(
                "{count} with {value}, where an even spread has {fair}",
                count=here,
                value=titled(self.column, value),
                fair=low if low == high else f"{low}–{high}",
            )
            for value, here, low, high in sorted(self._off(team, place))
        ]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        columns = headers(rule.column for rule in of_kind(cohort.rules, Spread))
        if not value:
            return say("each team mirrors the class in {column}", column=columns)
        return say("the mix of {column} is off by {count} in all", column=columns, count=value)


def _by_value(cells: Sequence[str], people: Sequence[int]) -> dict[str, list[int]]:
    """Group people by their cell. Many different numbers, such as marks, go into four bands."""
    stated = [person for person in people if cells[person]]
    numbers = {cell: parse_number(cell) for cell in {cells[person] for person in stated}}
    ranked = sorted(n for person in stated if (n := numbers[cells[person]]) is not None)
    banded = len(set(ranked)) > MOST_NUMBERS_AS_VALUES
    cuts = [ranked[len(ranked) * i // BANDS] for i in range(BANDS)] if banded else []
    shown: dict[str, str] = {}
    groups = defaultdict(list)
    for person in stated:
        cell, number = cells[person], numbers[cells[person]]
        if banded and number is not None:
            low, higher = max(c for c in cuts if c <= number), [c for c in cuts if c > number]
            cell = f"{show(low)}–{show(min(higher, default=ranked[-1]))}"
        groups[shown.setdefault(fold(cell), cell)].append(person)
    return dict(groups)
