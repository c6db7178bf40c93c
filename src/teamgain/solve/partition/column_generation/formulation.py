"""The master problem of a cohort: set partitioning, with a column for each possible team.

Its rows are, in this order: each person, the number of teams, the side constraints, and each group
of places that no rule tells apart. Invariant: every arrangement within the caps is a solution.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamgain.arrays import Flags, Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Bottleneck, Linear, Seat
from teamgain.model.measure import FAIRNESS
from teamgain.model.need import Need
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.partition.column_generation.caps import (
    SideConstraint,
    allowed_sizes,
    level_caps,
    side_constraints,
)
from teamgain.solve.partition.incumbent import Value

Entries = NDArray[np.int32]
# A column's entries are its group, the number of teams, the side constraints and its members.
GROUP_ENTRY, FIRST_SIDE_ENTRY = 0, 2
# Far above the rounding error of a sum of floats, as a share of its summands.
ROUNDING = 1e-12


class MasterColumns(NamedTuple):
    """Column j has `amount[j, i]` in `row[j, i]`. Unused entries have the amount 0."""

    row: Entries
    amount: Entries
    score: Floats

    @property
    def group_row(self) -> Entries:
        return self.row[:, GROUP_ENTRY]

    def take(self, which: Ints) -> "MasterColumns":
        return MasterColumns(self.row[which], self.amount[which], self.score[which])

    def reduced_costs(self, duals: Floats) -> Floats:
        return np.asarray((duals[self.row] * self.amount).sum(axis=1) - self.score)


def joined(parts: Sequence[MasterColumns]) -> MasterColumns:
    return MasterColumns(*map(np.concatenate, zip(*parts, strict=True)))


class PlaceGroup(NamedTuple):
    """Places that take the same teams at the same score. The required ones come first."""

    places: list[int]
    sizes: Sequence[int]
    seats: Ints  # [person, level]: the violations of a seat here
    admits: Flags  # of each person: whether their seat alone is within the caps


class MasterProblem:
    """People are numbered as in `cohort.people`. Scores are `scale` times the judge's.

    Row r lies between `least[r]` and `most[r]`.
    """

    def __init__(self, cohort: Cohort, caps: Sequence[Value], encoding: Encoding) -> None:
        """`caps` are those of the first levels, as in an incumbent's claim."""
        self.cohort, self.scale, self.people = cohort, encoding.scale, len(cohort.people)
        given = dict(zip(cohort.order, caps, strict=False))
        self.least_gain_per_member = float(-given.get(FAIRNESS, inf) * self.scale)
        self.caps, self._sides = level_caps(cohort, given), side_constraints(cohort, given)
        self.groups = _groups(cohort, self.caps, self._sides)
        self.largest = max(max(group.sizes, default=1) for group in self.groups)
        self._most_gain = encoding.total * self.largest * cohort.most_open

        self.count_row, self.first_group = self.people, self.people + 1 + len(self._sides)
        self.side_rows = slice(self.count_row + 1, self.first_group)
        self.first_member_entry = FIRST_SIDE_ENTRY + len(self._sides)
        weights = [[s.weights.get(at, 0) for s in self._sides] for at in range(len(cohort.order))]
        self.side_weights = np.array(weights, float)  # [level, side constraint]
        self.least, self.most = self._limits(0 if cohort.everyone else given.get(Need.measure, inf))

    def _limits(self, unstaffed: Value) -> tuple[Floats, Floats]:
        cohort, places = self.cohort, len(self.cohort.places)
        empty = places if cohort.everyone else int(min(places, unstaffed))
        fewest = cohort.open_teams or places - empty
        included = set(cohort.people if cohort.everyone else cohort.included)
        limits: list[tuple[int, int]] = [
            *((person in included, cohort.most_teams) for person in cohort.people),
            (fewest, cohort.most_open),
            *((0, side.most) for side in self._sides),
        ]
        for group in self.groups:
            required = sum(at not in cohort.optional for at in group.places)
            limits.append((max(required, fewest - places + len(group.places)), len(group.places)))
        least, most = np.array(limits, float).T.copy()
        return least, most

    def fix(self, columns: MasterColumns) -> None:
        """Leave only the room that remains beside these columns."""
        used = np.bincount(columns.row.ravel(), columns.amount.ravel(), len(self.most))
        self.least, self.most = np.maximum(0, self.least - used), self.most - used

    def fits(self, columns: MasterColumns) -> Flags:
        return np.asarray((columns.amount <= self.most[columns.row]).all(axis=1))

    @property
    def teams_left(self) -> int:
        return int(self.most[self.count_row])

    def base_amounts(self, group: int, size: int) -> Floats:
        """Return a team's amount in each side constraint, but for that of its violations."""
        place = self.groups[group].places[0]
        return np.array([size * (place in s.places) + (size == s.size) for s in self._sides], float)

    def columns(
        self, group: int, members: Ints, violations: Floats, score: Floats
    ) -> MasterColumns:
        """Return teams of one size as columns. `violations` has an entry for each level."""
        first, (count, size) = self.first_member_entry, members.shape
        row, amount = np.zeros((2, count, first + self.largest), np.int32)
        row[:, :first] = self.first_group + group, *range(self.count_row, self.first_group)
        row[:, first : first + size] = members
        amount[:, : first + size] = 1
        sides = violations @ self.side_weights + self.base_amounts(group, size)
        amount[:, FIRST_SIDE_ENTRY:first] = sides.round()
        return MasterColumns(row, amount, score)

    def no_columns(self) -> MasterColumns:
        return self.columns(0, np.empty((0, 0), int), np.empty((0, len(self.caps))), np.empty(0))

    def columns_of(self, teams: Sequence[Team]) -> MasterColumns:
        """Return the teams of an arrangement that are within the caps."""
        cohort, parts = self.cohort, [self.no_columns()]
        for index, group in enumerate(self.groups):
            for at in (at for at in group.places if teams[at]):
                verdict = cohort.verdict(at, teams[at])
                score = float((verdict.gain - cohort.problems[at].lam * verdict.cost) * self.scale)
                per_member = float(verdict.gain * self.scale / len(teams[at]))
                members = np.searchsorted(cohort.people, [teams[at]])
                violations = np.array([verdict.violations], float)
                is_within = (violations <= self.caps).all() and group.admits[members].all()
                if is_within and per_member >= self.least_gain_per_member:
                    parts.append(self.columns(index, members, violations, np.array([score])))
        return joined(parts)

    def teams(self, solution: MasterColumns) -> list[Team]:
        """Return a solution as an arrangement."""
        teams = [tuple[int, ...]()] * len(self.cohort.places)
        free, first = [iter(group.places) for group in self.groups], self.first_member_entry
        for row, amount in zip(solution.row, solution.amount, strict=True):
            place = next(free[row[GROUP_ENTRY] - self.first_group])
            teams[place] = tuple(self.cohort.people[at] for at in row[first:][amount[first:] > 0])
        return teams

    def dual_value(self, duals: Floats) -> float:
        """Return the dual objective. If the duals are feasible, no solution scores more."""
        return float(np.maximum(duals * self.least, duals * self.most).sum())

    def error(self, duals: Floats) -> float:
        """Return more than rounding can change `dual_value`, or a solution's reduced costs."""
        return ROUNDING * (1 + self._most_gain + float(np.abs(duals) @ self.most))


def _groups(cohort: Cohort, caps: Floats, sides: Sequence[SideConstraint]) -> list[PlaceGroup]:
    own_rules = defaultdict(list)
    for rule in cohort.constraints_of(Linear):
        for at in rule.places or ():
            rows = zip(map(id, rule.rows), rule.each or [0] * len(rule.rows), strict=True)
            own_rules[at].append((rule.measure, frozenset(rows)))
    worst = [seat for each in cohort.constraints_of(Bottleneck) for seat in _own_seats(each)]
    groups: dict[object, PlaceGroup] = {}
    for at in sorted(range(len(cohort.places)), key=cohort.optional.__contains__):
        seats = _seat_table(cohort, cohort.constraints_of(Seat), at, np.add)
        highest = np.maximum(seats, _seat_table(cohort, worst, at, np.maximum))
        admits = np.asarray((highest <= caps).all(axis=1))
        sizes, weights = allowed_sizes(cohort, at), frozenset(cohort.problems[at].weights.items())
        shared = tuple(at in side.places for side in sides)
        key = sizes, seats.tobytes(), admits.tobytes(), tuple(own_rules[at]), weights, shared
        groups.setdefault(key, PlaceGroup([], sizes, seats, admits)).places.append(at)
    return list(groups.values())


def _own_seats(bottleneck: Bottleneck) -> list[Seat]:
    """No seat is worse than the worst, so each is within the bottleneck's cap."""
    return [seat._replace(measure=bottleneck.measure) for seat in bottleneck.seats]


def _seat_table(cohort: Cohort, seats: Sequence[Seat], place: int, combine: np.ufunc) -> Ints:
    """Return each person's violations at a place, by level."""
    index = {person: at for at, person in enumerate(cohort.people)} if seats else {}
    table = np.zeros((len(cohort.people), len(cohort.order)), np.int64)
    for seat in (seat for seat in seats if seat.person in index):
        cell = index[seat.person], cohort.level[seat.measure]
        table[cell] = combine(table[cell], seat.violations(place, cohort.places[place].project))
    return table
