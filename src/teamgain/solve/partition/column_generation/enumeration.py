"""Closes the gap under a dual bound, by enumerating the columns that could be in a better solution.

A solution falls short of the bound by at least the sum of its reduced costs. So one that reaches
a target uses only columns whose reduced cost is within the gap between the two. The target starts
at the bound, and is lowered each time that those columns hold no exact cover.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.exact_cover import ExactCover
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
        solution, target, is_complete = _best_cover(merged, lattice, target, error, run)
        upper = target - lattice.step if is_complete else upper
        yield GapStep(solution, upper)
        if solution or not is_complete:
            return
        drop = max(INTEGER.least_gap_growth * unit, gap * INTEGER.gap_growth)


def _best_cover(
    merged: MergedGroups, lattice: ScoreLattice, target: Fraction, error: float, run: Run
) -> tuple[MasterColumns | None, Fraction, bool]:
    """Return the best solution that reaches `target`, the target above it, and whether all is seen.

    The search fixes by reduced cost: the gap shrinks with each solution that it finds.
    """
    problem, columns, duals, best = merged.problem, merged.columns, merged.duals, None
    bound = problem.dual_value(duals) + max(error, problem.error(duals))

    def gap() -> float:
        return bound - float(target) + problem.error(duals)

    if gap() < 0:
        return None, target, True
    within_gap = columns.take(np.flatnonzero(columns.reduced_costs(duals) <= gap()))
    cover = ExactCover(problem, within_gap, duals)
    for solution in cover.solutions(gap, run):
        above = lattice.above(Fraction(solution.score.sum()) + lattice.step / 2)
        if above > target and (accepted := merged.unmerged(solution, run)):
            best, target = accepted, above
    return best, target, cover.is_done
