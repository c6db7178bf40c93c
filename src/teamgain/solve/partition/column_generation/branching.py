"""LP-based branch and bound among enumerated columns, where the exact-cover search alone is slow.

It branches on a number of teams, on a person's group, or on a pair of people (Ryan and Foster).
Each node has its own linear program, whose reduced costs fix most columns at 0, until a short
exact-cover search settles the rest. Invariant: the open nodes hold every solution that reaches
the target.
"""

from collections.abc import Callable, Iterator
from copy import copy
from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.exact_cover import ExactCover
from teamgain.solve.partition.column_generation.formulation import MasterColumns, MasterProblem
from teamgain.solve.partition.column_generation.generation import ColumnGeneration, DualBound
from teamgain.solve.partition.column_generation.lattice import ScoreLattice
from teamgain.solve.partition.column_generation.master import ZERO
from teamgain.solve.partition.column_generation.params import INTEGER
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Priced

# A value this far from a whole number is worth branching on.
FRACTIONAL = 1e-3
# Returns a solution as it is to be kept, or None if it is none after all.
Acceptance = Callable[[MasterColumns, Run], MasterColumns | None]


class ColumnNode(NamedTuple):
    """A node of the tree. It prices by looking through its columns."""

    problem: MasterProblem
    columns: MasterColumns

    def price(self, duals: Floats, tolerance: float, width: int, run: Run) -> Priced:
        cost, infeasibility = self.columns.reduced_costs(duals), np.zeros(len(duals))
        negative = np.flatnonzero(cost < -tolerance)
        infeasibility[self.problem.first_group :] = tolerance
        np.maximum.at(infeasibility, self.columns.group_row[negative], -cost[negative])
        best = negative[np.argsort(cost[negative])[: INTEGER.columns_per_step]]
        return Priced(self.columns.take(best), infeasibility)

    def only(self, keep: Flags) -> "ColumnNode":
        return ColumnNode(self.problem, self.columns.take(np.flatnonzero(keep)))

    def limited(self, row: int, least: float = 0, most: float = inf) -> "ColumnNode":
        """Return the child with narrower limits on a row."""
        child = copy(self.problem)
        child.least, child.most = child.least.copy(), child.most.copy()
        child.least[row], child.most[row] = max(least, child.least[row]), min(most, child.most[row])
        return ColumnNode(child, self.columns).only(child.fits(self.columns))

    def has(self, row: int) -> Flags:
        return np.asarray(((self.columns.row == row) & (self.columns.amount > 0)).any(axis=1))


class BranchAndBound:
    """Looks for solutions that score `target` or more. Each raises the target above its score."""

    def __init__(
        self, lattice: ScoreLattice, target: Fraction, unit: float, accept: Acceptance
    ) -> None:
        self.target, self._lattice, self._unit, self._accept = target, lattice, unit, accept
        self.solution: MasterColumns | None = None
        self.has_branched = False

    def search(self, node: ColumnNode, bound: DualBound, run: Run) -> bool:
        """Return whether nothing below the node reaches the target any more.

        Branching is not always the quicker way, so the search of the root goes on in between.
        """
        search_root, open_nodes = self._exact_cover(node, bound, run), [(node, bound)]
        if search_root(INTEGER.root_work):
            return True
        self.has_branched = True
        while open_nodes and not run.over:
            node, bound = open_nodes.pop()
            node = self._within_gap(node, bound)
            bound, children = self._relax(node, bound, run)
            if not self._exact_cover(node, bound, run)(INTEGER.node_work if children else inf):
                open_nodes += [(child, bound) for child in children or [node]]
            if open_nodes and search_root(INTEGER.node_work):
                return True
        return not open_nodes

    def _gap(self, node: ColumnNode, bound: DualBound) -> float:
        return bound.value - float(self.target) + node.problem.error(bound.duals)

    def _within_gap(self, node: ColumnNode, bound: DualBound) -> ColumnNode:
        """Reduced-cost fixing: no solution that reaches the target has a column beyond the gap."""
        return node.only(node.columns.reduced_costs(bound.duals) <= self._gap(node, bound))

    def _exact_cover(self, node: ColumnNode, bound: DualBound, run: Run) -> Callable[[float], bool]:
        """Return a function that searches on for some work, and says whether all is searched."""
        # The node's limits may be narrower than those that the bound was made for.
        problem, duals, lattice = node.problem, bound.duals, self._lattice
        bound = DualBound(problem.dual_value(duals) + problem.error(duals), duals)
        if self._gap(node, bound) < 0:
            return lambda _: True
        cover = ExactCover(problem, self._within_gap(node, bound).columns, duals)

        def search(work: float) -> bool:
            for solution in cover.solutions(lambda: self._gap(node, bound), work, run):
                target = lattice.above(Fraction(solution.score.sum()) + lattice.step / 2)
                if target > self.target and (accepted := self._accept(solution, run)):
                    self.solution, self.target = accepted, target
            return cover.is_done

        return search

    def _relax(
        self, node: ColumnNode, known: DualBound, run: Run
    ) -> tuple[DualBound, list[ColumnNode]]:
        """Return the node's bound and its children. It has none if its optimum is whole."""
        generation = ColumnGeneration(node, known.duals, self._unit, run)
        cheapest = np.argsort(node.columns.reduced_costs(known.duals))[: INTEGER.first_columns]
        generation.master.add(node.columns.take(cheapest))
        generation.converge(float(self.target), [EXACT], run)
        bound = generation.bound if generation.bound.value < known.value else known
        if bound.value < self.target or not (optimum := generation.solve()):
            return bound, []
        used = np.flatnonzero(optimum.usage > ZERO)
        columns, usage = generation.master.columns.take(used), optimum.usage[used]
        return bound, list(_children(self._within_gap(node, bound), columns, usage))


def _children(node: ColumnNode, used: MasterColumns, usage: Floats) -> Iterator[ColumnNode]:
    """Branch on a number of teams, or else on a person's group, or else on a pair."""
    problem = node.problem
    table = np.zeros((len(usage), len(problem.least)))
    np.add.at(table, (np.arange(len(usage))[:, None], used.row), used.amount)
    totals, people = usage @ table, table[:, : problem.people]
    for rows in ([problem.count_row], range(problem.first_group, len(totals))):
        if (at := _most_fractional(totals[rows])) is not None:
            row = rows[at]
            if problem.least[row] < totals[row] < problem.most[row]:
                yield node.limited(row, most=floor(totals[row]))
                yield node.limited(row, least=ceil(totals[row]))
                return
    if problem.cohort.most_teams > 1:
        return
    shared = (people * usage[:, None]).T @ table
    for first, last in ((problem.first_group, len(totals)), (0, problem.people)):
        if (at := _most_fractional(shared[:, first:last].ravel())) is not None:
            person, other = divmod(at, last - first)
            has, has_other = node.has(person), node.has(first + other)
            yield node.only(~(has & has_other))
            yield node.only(has <= has_other if first else has == has_other).limited(person, 1)
            return


def _most_fractional(values: Floats) -> int | None:
    distance = np.abs(values - values.round())
    return int(distance.argmax()) if distance.max() > FRACTIONAL else None
