"""Closes the gap under a dual bound, by enumerating the columns that could be in a better solution.

A solution falls short of the bound by at least the sum of its reduced costs. So one that reaches
a target uses only columns whose reduced cost is within the gap between the two. The target starts
at the bound, and is lowered each time that branch and bound finds no solution among those columns.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.branching import BranchAndBound, ColumnNode
from teamgain.solve.partition.column_generation.formulation import MasterColumns
from teamgain.solve.partition.column_generation.generation import DualBound
from teamgain.solve.partition.column_generation.lattice import ScoreLattice
from teamgain.solve.partition.column_generation.merging import MergedGroups
from teamgain.solve.partition.column_generation.params import INTEGER
from teamgain.solve.partition.column_generation.pricing.pricer import Pricer

# Two scores can be told apart for sure if they differ by this many times the rounding error.
LEAST_STEP = 8


class GapStep(NamedTuple):
    """No solution scores more than `upper_bound`."""

    solution: MasterColumns | None
    upper_bound: Fraction


def close_gap(
    pricer: Pricer, bound: DualBound, lattice: ScoreLattice, least: Fraction, unit: float, run: Run
) -> Iterator[GapStep]:
    """Lower the upper bound until a solution has it, or it is below `least`."""
    upper, drop = lattice.at_most(bound.value), 0.0
    error = pricer.problem.error(bound.duals)
    while upper >= least and lattice.step > LEAST_STEP * error:
        target = max(least, lattice.at_most(upper - Fraction(drop)))
        gap = bound.value - float(target) + error
        if (columns := pricer.enumerate(bound.duals, gap, INTEGER.most_enumerated, run)) is None:
            return
        merged = MergedGroups(pricer.problem, columns, bound.duals)
        root_bound = DualBound(merged.problem.dual_value(merged.duals) + error, merged.duals)
        tree = BranchAndBound(lattice, target, unit, merged.unmerged)
        is_complete = tree.search(ColumnNode(merged.problem, merged.columns), root_bound, run)
        upper = tree.target - lattice.step if is_complete else upper
        yield GapStep(tree.solution, upper)
        if tree.solution or not is_complete:
            return
        growth = INTEGER.gap_growth_after_branching if tree.has_branched else INTEGER.gap_growth
        drop = max(INTEGER.least_gap_growth * unit, gap * growth)
