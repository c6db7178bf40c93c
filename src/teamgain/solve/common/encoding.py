"""From a `Problem` to the whole numbers that kernels compare exactly, and back to scores."""

from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import floor, lcm
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.model.constraints import Row
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.problem import Problem
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.ties import NO_PAIRS, Pairs, make_pairs
from teamgain.solve.common.units import make_units, small_argsort, starts

EXACT_BELOW = 2.0**53


class _ScaledRow(NamedTuple):
    people: Ints
    amounts: Floats
    least: float


class Encoding:
    """A team of k with the kernels' value v scores (v − `pair_cost` · k(k−1)/2) / `scale`.

    With ties, `pair_cost` is a base, and what a pair costs above or below it is part of v.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.count = len(problem.roster)
        self.units = units = make_units(problem)
        self.scale = units.scale
        pairs = self._pairs()
        weight = units.weight * (self.scale // units.scale)
        self.total = float(weight.sum())
        self.dearest_tie = pairs.dearest
        largest = problem.largest
        widest_tie = self.dearest_tie - pairs.cost.min(initial=0)
        if (self.total + widest_tie * largest) * largest >= EXACT_BELOW:
            raise Halt(PastLimit(Limit.PRECISION))
        held = np.bincount(units.owner, weight.take(units.unit), self.count)
        self.held: Floats = held.astype(float)
        allowed = np.ones(self.count, np.bool_)
        allowed[list(problem.excluded)] = False
        self.people: Index = np.flatnonzero(allowed).astype(np.uint32)
        self.included = list(problem.included)
        self.largest = min(largest, len(self.people))
        # The row of each need.
        self.needs: list[int] = []
        self.matrix = self._matrix(weight, pairs)

    def score(self, value: float, size: int) -> Fraction:
        cost, per = self.pair_cost.as_integer_ratio()
        return Fraction(floor(value) * per - cost * (size * (size - 1) // 2), per * self.scale)

    def value_above(self, score: Fraction, size: int) -> int:
        """Return the least value with which a team of `size` scores more than `score`."""
        (cost, per), (points, each) = self.pair_cost.as_integer_ratio(), score.as_integer_ratio()
        total = points * self.scale * per + cost * each * (size * (size - 1) // 2)
        return total // (per * each) + 1

    @cached_property
    def typical_weight(self) -> float:
        """The mean weight of a unit."""
        return self.total / max(1, len(self.units.skill))

    @property
    def is_plain(self) -> bool:
        """Whether there is something to learn, and neither wishes nor ties."""
        return self.total > 0 and not len(self.matrix.pairs.cost) and not self.matrix.listed.any()

    @cached_property
    def by_weight(self) -> Index:
        """The people, from the one who holds least."""
        return self.people[small_argsort(self.held.take(self.people))]

    @cached_property
    def holders(self) -> tuple[Index, Index]:
        """The transpose: row r has the people `holder[start[r]:start[r + 1]]`."""
        row = self.matrix.row
        holder = self.owner.take(small_argsort(row)).astype(np.uint32)
        return starts(row, len(self.matrix.weight)), holder

    def _pairs(self) -> Pairs:
        """Set the scale and the base cost of a pair. Return what pairs cost beyond it."""
        ties, lam = self.problem.ties, self.problem.lam
        if ties is None or lam == 0 or self.count < 2:
            self.pair_cost = lam * self.scale
            return NO_PAIRS
        self.scale = lcm(self.scale, (lam / ties.scale).denominator)
        factor = lam / ties.scale * self.scale
        base, pairs = make_pairs(ties, self.count, float(factor))
        self.pair_cost = factor * base
        return pairs

    def _rows(self) -> list[Row]:
        """Return the rules' rows, but for the needs that a unit's row can stand for."""
        units, rows = self.units, list[Row]()
        needs, holders = self.problem.needs, np.bincount(units.unit, minlength=len(units.skill))
        skills = np.array([-1 if need.skill is None else need.skill for need in needs], np.int64)
        first, end = units.skill.searchsorted([skills, skills + 1]).tolist()
        for need, steps in zip(needs, map(range, first, end), strict=True):
            # A skill's units are nested, so the number of holders tells them apart.
            same = [u for u in steps if holders[u] == len(need.holders) and need.count == 1]
            self.needs.append(same[0] if same else len(units.skill) + len(rows))
            rows += [] if same else need.rows(self.problem.roster)
        return rows + self.problem.other_rows()

    def _matrix(self, weight: Floats, pairs: Pairs) -> Matrix:
        listed = np.zeros(self.count, np.bool_)
        listed[list(self.problem.roster.wishes)] = len(weight) > 0
        given = self._rows()
        if listed.any():
            # The last row counts the members who want everything. `best` sets its `least`.
            unlisted = np.flatnonzero(~listed)
            given.append(Row(unlisted, np.ones(len(unlisted), np.int64), 0))
        rows = [self._halved(row) for row in given]
        first = len(weight)
        index, amount = self._entries(rows)
        hard = np.arange(first + len(rows)) >= first
        hard[self.needs] = True
        signed = np.zeros(len(hard), np.bool_)
        signed[first:] = [row.amounts.min(initial=0) < 0 for row in rows]
        own, wish_start, wish = self._wishes(weight)
        return Matrix(
            start=starts(self.owner, self.count),
            row=index.astype(np.uint32),
            amount=amount,
            plain=all((row.amounts == 1).all() for row in rows),
            weight=np.concatenate([weight, np.zeros(len(rows))]),
            least=np.concatenate([np.ones(first), [row.least for row in rows]]),
            hard=hard,
            signed=signed,
            own=np.where(listed, own, self.held),
            listed=listed,
            wish_start=wish_start,
            wish=wish,
            pairs=pairs,
        )

    def _halved(self, row: Row) -> _ScaledRow:
        """Bring the amounts within ±1, so that one step size suits all prices. Halving is exact."""
        amounts = np.asarray(row.amounts, float)
        span = int(np.abs(amounts).max(initial=1))
        if span * self.count >= EXACT_BELOW:
            raise Halt(PastLimit(Limit.PRECISION))
        unit = 2 ** (span - 1).bit_length()
        return _ScaledRow(np.asarray(row.people, np.int64), amounts / unit, row.least / unit)

    def _entries(self, rows: list[_ScaledRow]) -> tuple[Ints, Floats]:
        """Set the owner of each entry, in roster order. Return its row and its amount."""
        units = self.units
        self.owner: Ints = units.owner
        if not rows:
            return units.unit, np.ones(len(units.unit))
        owner = np.concatenate([units.owner, *(row.people for row in rows)])
        order = np.argsort(owner, kind="stable")
        self.owner = owner[order]
        index = np.repeat(len(units.skill) + np.arange(len(rows)), [len(r.people) for r in rows])
        amount = np.concatenate([np.ones(len(units.unit)), *(row.amounts for row in rows)])
        return np.append(units.unit, index)[order], amount[order]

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
        return own, starts(wisher, self.count), unit.astype(np.uint32)
