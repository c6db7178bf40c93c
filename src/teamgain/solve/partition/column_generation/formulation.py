"""The set-partitioning program of a cohort: its rows, and teams as its columns.

The rows are each person, the number of teams, each kind of violation that is allowed at all, and
each group of places that no rule tells apart. Every arrangement within the caps is a solution.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamgain.arrays import Flags, Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Linear, Seat
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.need import Need
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.partition.compiled.constraints import seat_violations
from teamgain.solve.partition.incumbent import Value

Entries = NDArray[np.int32]
# Far above the rounding error of a sum of floats, as a share of its terms.
ROUNDING = 1e-12


class Columns(NamedTuple):
    """Column j has `amount[j, i]` in `row[j, i]`: first its group, and last its members."""

    row: Entries
    amount: Entries
    score: Floats

    def take(self, which: Ints) -> "Columns":
        return Columns(self.row[which], self.amount[which], self.score[which])

    def profit(self, prices: Floats) -> Floats:
        return np.asarray(self.score - (prices[self.row] * self.amount).sum(axis=1))


def joined(parts: Sequence[Columns]) -> Columns:
    return Columns(*map(np.concatenate, zip(*parts, strict=True)))


class Group(NamedTuple):
    """`places` has the required ones first. `seats[person, column]` are the seat's violations."""

    places: Sequence[int]
    sizes: range
    seats: Ints


class Rows:
    """People are numbered as in `cohort.people`. Scores are `scale` times the judge's."""

    def __init__(self, cohort: Cohort, given: Sequence[Value], encoding: Encoding) -> None:
        """`given` caps the first measures, as in an incumbent's claim."""
        self.cohort, self.scale, self.people = cohort, encoding.scale, len(cohort.people)
        self._most_gain = encoding.total * cohort.largest * cohort.most_open
        caps = dict(zip(cohort.order, given, strict=False))
        self.least_share = float(-caps.pop(FAIRNESS, inf) * self.scale)
        unstaffed = 0 if cohort.everyone else caps.get(Need.measure, inf)
        caps |= {} if cohort.everyone else {Need.measure: 0}
        # The most violations of each measure, in all teams and so in any one.
        self.caps = np.array([float(caps.get(measure, inf)) for measure in cohort.order])
        self.caps[0], self.caps[cohort.level[SCORE]] = 0, inf
        self.counted = np.flatnonzero((self.caps > 0) & (self.caps < inf))
        self.groups = _groups(cohort)
        self.first_group = self.people + 1 + len(self.counted)
        self.least, self.most = self._limits(unstaffed)

    def _limits(self, unstaffed: Value) -> tuple[Floats, Floats]:
        cohort, places = self.cohort, len(self.cohort.places)
        fewest = cohort.open_teams or (0 if cohort.everyone else max(0, places - unstaffed))
        included = set(cohort.people if cohort.everyone else cohort.included)
        limits: list[tuple[Value, Value]] = [
            *((person in included, cohort.most_teams) for person in cohort.people),
            (fewest, cohort.most_open),
            *((0, cap) for cap in self.caps[self.counted]),
        ]
        for group in self.groups:
            required = sum(at not in cohort.optional for at in group.places)
            limits.append((max(required, fewest - places + len(group.places)), len(group.places)))
        least, most = np.array(limits, float).T.copy()
        return least, most

    def reserve(self, columns: Columns) -> None:
        """Leave only the room that remains beside these columns."""
        used = np.bincount(columns.row.ravel(), columns.amount.ravel(), len(self.most))
        self.least, self.most = np.maximum(0, self.least - used), self.most - used

    def fit(self, columns: Columns) -> Flags:
        return np.asarray((columns.amount <= self.most[columns.row]).all(axis=1))

    @property
    def teams_left(self) -> int:
        return int(self.most[self.people])

    def columns(self, group: int, members: Ints, violations: Floats, score: Floats) -> Columns:
        """Return teams of one size as columns. `violations` has an entry for each measure."""
        first, (count, size) = 2 + len(self.counted), members.shape
        row, amount = np.zeros((2, count, first + self.cohort.largest), np.int32)
        row[:, :first] = self.first_group + group, *range(self.people, self.first_group)
        row[:, first : first + size] = members
        amount[:, : first + size] = 1
        amount[:, 2:first] = violations[:, self.counted]
        return Columns(row, amount, score)

    def no_columns(self) -> Columns:
        return self.columns(0, np.empty((0, 0), int), np.empty((0, len(self.caps))), np.empty(0))

    def columns_of(self, teams: Sequence[Team]) -> Columns:
        """Return the teams of an arrangement that are within the caps."""
        cohort, parts = self.cohort, [self.no_columns()]
        for index, group in enumerate(self.groups):
            for at in (at for at in group.places if teams[at]):
                violations, gain, cost = cohort.verdict(at, teams[at])
                score = float((gain - cohort.problems[at].lam * cost) * self.scale)
                is_fair = float(gain * self.scale / len(teams[at])) >= self.least_share
                if is_fair and (violations <= self.caps).all():
                    members = np.searchsorted(cohort.people, [teams[at]])
                    parts += [
                        self.columns(index, members, np.array([violations]), np.array([score]))
                    ]
        return joined(parts)

    def teams(self, chosen: Columns) -> list[Team]:
        """Return a solution as an arrangement."""
        teams = [tuple[int, ...]()] * len(self.cohort.places)
        free, first = [iter(group.places) for group in self.groups], 2 + len(self.counted)
        for row, amount in zip(chosen.row, chosen.amount, strict=True):
            members = row[first:][amount[first:] > 0]
            teams[next(free[row[0] - self.first_group])] = tuple(
                self.cohort.people[member] for member in members
            )
        return teams

    def value(self, prices: Floats) -> float:
        """Return a score that no solution exceeds, if no column makes a profit at `prices`."""
        return float(np.maximum(prices * self.least, prices * self.most).sum())

    def error(self, prices: Floats) -> float:
        """Return more than rounding can have changed `value`, or a solution's profits."""
        return ROUNDING * (1 + self._most_gain + float(np.abs(prices) @ self.most))


def _groups(cohort: Cohort) -> list[Group]:
    index = {person: at for at, person in enumerate(cohort.people)}
    own_rows = defaultdict(list)
    for limits in cohort.constraints_of(Linear):
        for at in limits.places or ():
            own_rows[at].append((limits.measure, frozenset(map(id, limits.rows))))
    groups: dict[object, Group] = {}
    for at in sorted(range(len(cohort.places)), key=cohort.optional.__contains__):
        problem, seats = cohort.problems[at], np.zeros((len(index), len(cohort.order)), np.int64)
        for seat in (seat for seat in cohort.constraints_of(Seat) if seat.person in index):
            seats[index[seat.person], cohort.level[seat.measure]] += seat_violations(
                cohort, seat, at
            )
        sizes = range(problem.size[0], min(problem.largest, len(index)) + 1)
        key = sizes, seats.tobytes(), tuple(own_rows[at]), frozenset(problem.weights.items())
        group = groups.setdefault(key, Group([], sizes, seats))
        groups[key] = group._replace(places=[*group.places, at])
    return list(groups.values())
