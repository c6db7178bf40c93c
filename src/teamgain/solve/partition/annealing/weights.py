"""How levels are weighed against each other while one of them is lowered.

Each later level enters the sum with a geometrically smaller weight, divided by the most that one
person can change it. So later levels guide the search, and never outweigh a step of this one.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Range, Seat
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer
from teamgain.solve.partition.annealing.levels import UNUSED
from teamgain.solve.partition.annealing.params import REPAIR
from teamgain.solve.partition.compiled.violations import HARD_LEVEL


class StepSizes(NamedTuple):
    """By level: how much one person changes its violations. Gain is left out."""

    least: Floats
    usual: Floats
    most: Floats


def step_sizes(annealer: Annealer) -> StepSizes:
    cohort = annealer.cohort
    least, usual, most = np.ones((3, len(cohort.order)))
    for seat in cohort.constraints_of(Seat):
        level = cohort.level[seat.measure]
        most[level] = max([most[level], seat.elsewhere, *seat.projects.values()])
    for each in cohort.constraints_of(Range):
        level, values = cohort.level[each.measure], np.unique(list(each.values.values()))
        if len(values) > 1:
            spread = float(each.unit) * float(values[-1] - values[0])
            least[level], most[level] = spread / len(values), spread
            usual[level] = np.sqrt(least[level] * spread)
    counted = [not measure.is_learning for measure in cohort.order]
    for level in annealer.levels.sums:
        weights = annealer.levels.parts[level] * counted
        if weights.any():
            least[level] = (weights * least)[weights > 0].min()
            usual[level], most[level] = (weights * usual).max(), (weights * most).max()
    return StepSizes(least, usual, most)


def seat_levels(cohort: Cohort) -> set[int]:
    return {cohort.level[seat.measure] for seat in cohort.constraints_of(Seat)} - {HARD_LEVEL}


def later_weights(annealer: Annealer, at: int, first: float, steps: StepSizes) -> Floats:
    """Return weights in which a step of the levels after `at` has `first` and less."""
    order = annealer.cohort.order
    levels = range(at + 1, len(order) - annealer.cohort.only_parts)
    later = [level for level in levels if not order[level].is_learning]
    weights = np.zeros(len(order))
    weights[later] = first * REPAIR.decay ** np.arange(len(later)) / steps.most[later]
    return weights


def is_in(annealer: Annealer, part: int, levels: slice) -> bool:
    """Tell whether `part` is one of these levels, or in a sum among them."""
    return part != UNUSED and bool(annealer.levels.parts[levels, part].any())


def with_thresholds(annealer: Annealer, criterion: Criterion, at: int, held: int) -> Criterion:
    """Hold the worst team and seat where the first `held` levels count them.

    Where level `at` counts the worst seat, aim just below it.
    """
    fair, worst, best = annealer.levels.fair, annealer.levels.worst, annealer.objective
    allowed = annealer.capped(best) + best[len(best) - annealer.cohort.only_parts :]
    if is_in(annealer, fair, slice(held)):
        criterion = criterion._replace(least_share=-allowed[fair] - 1e-7)
    if is_in(annealer, worst, slice(at, at + 1)) and not (worst < held and worst != at):
        return criterion._replace(worst_seat=best[worst] - 1)
    if is_in(annealer, worst, slice(held)):
        return criterion._replace(worst_seat=allowed[worst])
    return criterion
