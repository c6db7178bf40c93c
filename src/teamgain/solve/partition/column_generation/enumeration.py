"""Closes the gap under a bound, by listing the columns within it."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.branching import Branch, Tree
from teamgain.solve.partition.column_generation.formulation import Columns
from teamgain.solve.partition.column_generation.generation import Bound
from teamgain.solve.partition.column_generation.lattice import Lattice
from teamgain.solve.partition.column_generation.merging import Merger
from teamgain.solve.partition.column_generation.pricing.pricer import Pricer

MOST_LISTED = 300_000
# The number of columns grows steeply with the budget. So it is raised by a share at a time.
GROWTH, BRANCHING_GROWTH = 0.3, 0.4


class Finding(NamedTuple):
    """No solution scores more than `ceiling`."""

    solution: Columns | None
    ceiling: Fraction


def narrow(
    pricer: Pricer, bound: Bound, lattice: Lattice, target: Fraction, unit: float, run: Run
) -> Iterator[Finding]:
    """Lower the ceiling until a solution has it, or it is below `target`."""
    ceiling, drop = lattice.at_most(bound.value), 0.0
    error = pricer.rows.error(bound.prices)
    # With a larger error, two scores could not be told apart for sure.
    while ceiling >= target and lattice.step > 8 * error:
        aim = max(target, lattice.at_most(ceiling - Fraction(drop)))
        budget = bound.value - float(aim) + error
        if (columns := pricer.every(bound.prices, -budget, MOST_LISTED, run)) is None:
            return
        merger = Merger(pricer.rows, columns, bound.prices)
        merged = Bound(merger.rows.value(merger.prices) + error, merger.prices)
        tree = Tree(lattice, aim, unit, merger.placed)
        is_whole = tree.settle(Branch(merger.rows, merger.columns), merged, run)
        ceiling = tree.aim - lattice.step if is_whole else ceiling
        yield Finding(tree.solution, ceiling)
        if tree.solution or not is_whole:
            return
        drop = max(unit / 1000, budget * (BRANCHING_GROWTH if tree.has_branched else GROWTH))
