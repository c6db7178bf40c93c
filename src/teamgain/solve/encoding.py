"""From a `Problem` to the whole numbers that kernels compare exactly, and back to scores."""

from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import floor, lcm

import numpy as np

from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.problem import Problem
from teamgain.model.roster import Floats, Ints
from teamgain.model.rules import Row
from teamgain.solve.kernel import Index
from teamgain.solve.matrix import Matrix
from teamgain.solve.units import make_units

EXACT_BELOW = 2.0**53
NEAREST_KEPT = 64


class Encoding:
    """A team of k with the kernels' value v scores (v − `pair_cost` · k(k−1)/2) / `scale`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.count = len(problem.roster)
        self.units = units = make_units(problem)
        self.scale = units.scale
        ties, nearest = self._ties()
        weight = units.weight * (self.scale // units.scale)
        self.total = float(weight.sum())
        self.dearest_tie = float(ties.max(initial=0))
        largest = problem.largest
        if (self.total + self.dearest_tie * largest) * largest >= EXACT_BELOW:
            raise Halt(PastLimit(Limit.PRECISION))
        self.held: Floats = np.bincount(units.owner, weight[units.unit], self.count).astype(float)
        allowed = np.ones(self.count, np.bool_)
        allowed[list(problem.excluded)] = False
        self.people: Index = np.flatnonzero(allowed).astype(np.uint32)
        self.included = list(problem.included)
        self.largest = min(largest, len(self.people))
        # The column of each need.
        self.needs: list[int] = []
        self.matrix = self._matrix(weight, ties, nearest)

    def score(self, value: float, size: int) -> Fraction:
        return (floor(value) - self.pair_cost * (size * (size - 1) // 2)) / self.scale

    def value_above(self, score: Fraction, size: int) -> int:
        """Return the least value with which a team of `size` scores more than `score`."""
        return floor(score * self.scale + self.pair_cost * (size * (size - 1) // 2)) + 1

    @cached_property
    def holders(self) -> tuple[Index, Index]:
        """The transpose: column c has the people `holder[start[c]:start[c + 1]]`."""
        columns = len(self.matrix.weight)
        key = self.matrix.column.astype(np.min_scalar_type(columns))
        order = np.argsort(key, kind="stable")
        return _starts(key, columns), self.owner[order].astype(np.uint32)

    def _ties(self) -> tuple[Floats, Floats]:
        """Set the scale and the cost of the cheapest pair. Return what pairs cost above it."""
        ties, lam = self.problem.ties, self.problem.lam
        if ties is None or lam == 0 or self.count < 2:
            self.pair_cost = lam * self.scale
            return np.empty((0, 0)), np.empty((0, 0))
        self.scale = lcm(self.scale, (lam / ties.scale).denominator)
        factor = lam / ties.scale * self.scale
        table = ties.among(range(self.count))
        np.fill_diagonal(table, np.inf)
        cheapest = int(table.min())
        self.pair_cost = factor * cheapest
        table -= cheapest
        table *= float(factor)
        kept = min(NEAREST_KEPT, self.count - 1)
        nearest = np.zeros((self.count, kept + 1))
        for person, row in enumerate(table):
            nearest[person, 1:] = np.sort(np.partition(row, kept - 1)[:kept]).cumsum()
        np.fill_diagonal(table, 0)
        return table, nearest

    def _rows(self) -> list[Row]:
        """Return the rules' rows, but for the needs that a unit's column can stand for."""
        units, rows = self.units, list[Row]()
        holders = np.bincount(units.unit, minlength=len(units.skill))
        for need in self.problem.needs:
            # A skill's units are nested, so the number of holders tells them apart.
            steps = np.flatnonzero(units.skill == need.skill) if need.count == 1 else ()
            same = [int(unit) for unit in steps if holders[unit] == len(need.holders)]
            self.needs.append(same[0] if same else len(units.skill) + len(rows))
            rows += [] if same else need.rows(self.problem.roster)
        return rows + self.problem.other_rows()

    def _matrix(self, weight: Floats, ties: Floats, nearest: Floats) -> Matrix:
        listed = np.zeros(self.count, np.bool_)
        listed[list(self.problem.roster.wishes)] = len(weight) > 0
        rows = self._rows()
        if listed.any():
            # The last column counts the members who want everything. `best` sets its `least`.
            unlisted = np.flatnonzero(~listed)
            rows.append(Row(unlisted, np.ones(len(unlisted), np.int64), 0))
        units, first = self.units, len(weight)
        owner, column, amount = units.owner, units.unit, np.ones(len(units.unit))
        if rows:
            lengths = [len(row.people) for row in rows]
            owner = np.concatenate([owner, *(row.people for row in rows)])
            order = np.argsort(owner, kind="stable")
            owner = owner[order]
            column = np.append(column, np.repeat(first + np.arange(len(rows)), lengths))[order]
            amount = np.concatenate([amount, *(row.amounts for row in rows)], dtype=float)[order]
        self.owner: Ints = owner
        spans = [float(np.abs(row.amounts).max(initial=1)) for row in rows]
        if max(spans, default=0) * self.count >= EXACT_BELOW:
            raise Halt(PastLimit(Limit.PRECISION))
        hard = np.arange(first + len(rows)) >= first
        hard[self.needs] = True
        signed = np.zeros(len(hard), np.bool_)
        signed[first:] = [row.amounts.min(initial=0) < 0 for row in rows]
        own, wish_start, wish = self._wishes(weight)
        return Matrix(
            start=np.searchsorted(owner, np.arange(self.count + 1)).astype(np.uint32),
            column=column.astype(np.uint32),
            amount=amount,
            weight=np.concatenate([weight, np.zeros(len(rows))]),
            least=np.concatenate([np.ones(first), [float(row.least) for row in rows]]),
            hard=hard,
            signed=signed,
            span=np.concatenate([np.ones(first), spans]),
            own=np.where(listed, own, self.held),
            listed=listed,
            wish_start=wish_start,
            wish=wish,
            ties=ties,
            nearest=nearest,
        )

    def _wishes(self, weight: Floats) -> tuple[Floats, Index, Index]:
        """Return the weight that each person both has and lists, and the units that they list."""
        wishes, units = sorted(self.problem.roster.wishes.items()), self.units
        if not wishes:
            return self.held, np.zeros(self.count + 1, np.uint32), np.empty(0, np.uint32)
        skills = np.fromiter(chain.from_iterable(sorted(wish) for _, wish in wishes), np.int64)
        wisher = np.repeat([person for person, _ in wishes], [len(wish) for _, wish in wishes])
        unit, count = units.of_skills(skills)
        wisher = np.repeat(wisher, count)
        held = units.are_held(wisher, unit)
        own = np.bincount(wisher, weight[unit] * held, self.count).astype(float)
        return own, _starts(wisher, self.count), unit.astype(np.uint32)


def _starts(keys: Ints, count: int) -> Index:
    return np.append(0, np.bincount(keys, minlength=count).cumsum()).astype(np.uint32)
