"""Branch and bound among listed columns, for gaps that are too wide for one search.

Each branch has its own linear program. Its prices rule out most columns, until a short search
settles the rest.
"""

from collections.abc import Callable, Iterator
from copy import copy
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.exact_cover import Closing
from teamgain.solve.partition.column_generation.formulation import Columns, Rows
from teamgain.solve.partition.column_generation.generation import Bound, Generation
from teamgain.solve.partition.column_generation.lattice import Lattice
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Priced

# The work of a search before the first branching, and in each branch.
FIRST_WORK, WORK = 30_000_000, 5_000_000
FIRST_COLUMNS, COLUMNS_PER_STEP = 200, 60
FRACTIONAL = 1e-3
# Returns a solution as it is to be kept, or None if it is none after all.
Placing = Callable[[Columns, Run], Columns | None]


class Branch(NamedTuple):
    """It is its own pricer."""

    rows: Rows
    columns: Columns

    def best(self, prices: Floats, above: float, width: int, run: Run) -> Priced:
        profit, most = self.columns.profit(prices), np.zeros(len(prices))
        good, most[self.rows.first_group :] = np.flatnonzero(profit > above), above
        np.maximum.at(most, self.columns.row[good, 0], profit[good])
        return Priced(self.columns.take(good[np.argsort(-profit[good])[:COLUMNS_PER_STEP]]), most)

    def where(self, keep: Flags | None, row: int, least: float = 0, most: float = inf) -> "Branch":
        """Return the part with only the columns to `keep`, and with narrower limits on a row."""
        rows = copy(self.rows)
        rows.least, rows.most = rows.least.copy(), rows.most.copy()
        rows.least[row], rows.most[row] = max(least, rows.least[row]), min(most, rows.most[row])
        fits = rows.fit(self.columns)
        return Branch(
            rows, self.columns.take(np.flatnonzero(fits if keep is None else fits & keep))
        )

    def has(self, row: int) -> Flags:
        return np.asarray(((self.columns.row == row) & (self.columns.amount > 0)).any(axis=1))


class Tree:
    """Looks for solutions that score `aim` or more. Each one raises the aim above its score."""

    def __init__(self, lattice: Lattice, aim: Fraction, unit: float, place: Placing) -> None:
        self._place = place
        self.aim, self._lattice, self._unit = aim, lattice, unit
        self.solution: Columns | None = None
        self.has_branched = False

    def settle(self, branch: Branch, bound: Bound, run: Run) -> bool:
        """Return whether nothing in the branch reaches the aim any more.

        Branching is not always the quicker way, so the search of the whole goes on in between.
        """
        search_all, waiting = self._searcher(branch, bound, run), [(branch, bound)]
        if search_all(FIRST_WORK):
            return True
        self.has_branched = True
        while waiting and not run.over:
            branch, bound = waiting.pop()
            branch = self._within(branch, bound)
            bound, parts = self._relax(branch, bound, run)
            if not self._searcher(branch, bound, run)(WORK if parts else inf):
                waiting += [(part, bound) for part in parts or [branch]]
            if waiting and search_all(WORK):
                return True
        return not waiting

    def _budget(self, branch: Branch, bound: Bound) -> float:
        return bound.value - float(self.aim) + branch.rows.error(bound.prices)

    def _within(self, branch: Branch, bound: Bound) -> Branch:
        is_near = branch.columns.profit(bound.prices) >= -self._budget(branch, bound)
        return branch._replace(columns=branch.columns.take(np.flatnonzero(is_near)))

    def _searcher(self, branch: Branch, bound: Bound, run: Run) -> Callable[[float], bool]:
        """Return a function that searches on for some work, and says whether all is searched."""
        # The branch's limits may be narrower than those that the bound was made for.
        rows, prices = branch.rows, bound.prices
        bound = Bound(rows.value(prices) + rows.error(prices), prices)
        if self._budget(branch, bound) < 0:
            return lambda _: True
        closing = Closing(rows, self._within(branch, bound).columns, prices)

        def search(work: float) -> bool:
            for solution in closing.solutions(lambda: self._budget(branch, bound), work, run):
                aim = self._lattice.above(Fraction(solution.score.sum()) + self._lattice.step / 2)
                if aim > self.aim and (placed := self._place(solution, run)):
                    self.solution, self.aim = placed, aim
            return closing.is_done

        return search

    def _relax(self, branch: Branch, known: Bound, run: Run) -> tuple[Bound, list[Branch]]:
        """Return the branch's bound and its parts. It has none if its optimum is whole."""
        generation = Generation(branch, known.prices, self._unit, run)
        nearest = np.argsort(-branch.columns.profit(known.prices))[:FIRST_COLUMNS]
        generation.master.add(branch.columns.take(nearest))
        generation.converge(float(self.aim), [EXACT], run)
        bound = generation.bound if generation.bound.value < known.value else known
        if bound.value < self.aim or not (optimum := generation.solve()):
            return bound, []
        used = np.flatnonzero(optimum.usage > 1e-6)
        columns, usage = generation.master.columns.take(used), optimum.usage[used]
        return bound, list(_parts(self._within(branch, bound), columns, usage))


def _parts(branch: Branch, used: Columns, usage: Floats) -> Iterator[Branch]:
    """Split on a number of teams, or else on a person's group, or else on a pair."""
    rows = branch.rows
    table = np.zeros((len(usage), len(rows.least)))
    np.add.at(table, (np.arange(len(usage))[:, None], used.row), used.amount)
    totals, people = usage @ table, table[:, : rows.people]
    for counted in ([rows.people], range(rows.first_group, len(totals))):
        if (at := _most_fractional(totals[counted])) is not None:
            row = counted[at]
            if rows.least[row] < totals[row] < rows.most[row]:
                yield branch.where(None, row, most=floor(totals[row]))
                yield branch.where(None, row, least=ceil(totals[row]))
                return
    if rows.cohort.most_teams > 1:
        return
    shared = (people * usage[:, None]).T @ table
    for first, last in ((rows.first_group, len(totals)), (0, rows.people)):
        if (at := _most_fractional(shared[:, first:last].ravel())) is not None:
            person, other = divmod(at, last - first)
            has, has_other = branch.has(person), branch.has(first + other)
            yield branch.where(~(has & has_other), person)
            yield branch.where(has <= has_other if first else has == has_other, person, least=1)
            return


def _most_fractional(values: Floats) -> int | None:
    distance = np.abs(values - values.round())
    return int(distance.argmax()) if distance.max() > FRACTIONAL else None
