"""Lowers one level's violations, by rounds of annealing that grow longer and restart from the best.

A strict round never lets an earlier level get worse. A soft round is a penalty method: earlier
levels may slip, at a price that rises until they are met again.
"""

from collections.abc import Callable
from itertools import cycle

import numpy as np

from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer, Schedule, geometric
from teamgain.solve.partition.annealing.params import REPAIR, Round
from teamgain.solve.partition.annealing.weights import (
    later_weights,
    seat_levels,
    step_sizes,
    with_thresholds,
)


def _schedule(annealer: Annealer, at: int, held: int, kind: Round) -> Schedule:
    cohort, steps = annealer.cohort, step_sizes(annealer)
    least, usual, most = (each[at] for each in steps)
    weights = later_weights(annealer, at, kind.later * least, steps)
    weights[at] = 1
    soft = kind.soft and held == at < cohort.first_learning
    # Someone off their list has no rank, so seats that come first are never for sale.
    first = max([0, *(level + 1 for level in seat_levels(cohort) if level < at)])
    penalties = np.sqrt(usual * most) * 1.2 ** np.arange(at)[::-1] / steps.usual[:at]
    coolest = max(REPAIR.coolest, kind.temperature / 3)
    temperatures = kind.temperature * usual, coolest * least, REPAIR.coolest / 4 * least

    def schedule(done: float) -> Criterion:
        priced = weights.copy()
        if soft:
            priced[first:at] = geometric(done, REPAIR.penalties) * penalties[first:]
        criterion = Criterion(first if soft else held, priced, geometric(done, temperatures))
        return with_thresholds(annealer, criterion, at, held)

    return schedule


def _seats(cohort: Cohort) -> int:
    return len(cohort.people) if cohort.everyone else 5 * len(cohort.places)


def _usual_steps(cohort: Cohort) -> float:
    return REPAIR.least_steps + REPAIR.steps * _seats(cohort) * len(cohort.people)


def effort_of(cohort: Cohort, steps: float) -> float:
    """Return the effort with which a repair takes about so many steps, or the usual ones."""
    return min(1, steps / _usual_steps(cohort))


def blend(annealer: Annealer, run: Run) -> None:
    """Repair the earlier levels of a start that seats people well, at the least cost to that."""
    cohort = annealer.cohort
    at = annealer.focus = min(seat_levels(cohort), default=0)
    if at < cohort.first_learning and any(annealer.objective[:at]):
        steps = REPAIR.blend_steps_each * _seats(cohort)
        annealer.cool(_schedule(annealer, at, at, REPAIR.blend), steps, run, lambda: False)


def repair(
    annealer: Annealer, at: int, held: int, effort: float, run: Run, is_done: Callable[[], bool]
) -> None:
    """Lower level `at`, and keep the first `held` levels."""
    seats, annealer.focus = _seats(annealer.cohort), at
    length = 2_000.0 + REPAIR.first_steps_each * seats
    left = effort * _usual_steps(annealer.cohort)
    fruitless = 0
    for kind in cycle(REPAIR.rounds):
        before = annealer.objective[: at + 1]
        annealer.return_to_best(run)
        annealer.cool(_schedule(annealer, at, held, kind), length, run.part(1), is_done)
        left, fruitless = left - length, (fruitless + 1) * (annealer.objective[: at + 1] == before)
        length = min(REPAIR.growth * length, max(length, left), REPAIR.most_steps_each * seats)
        if left <= 0 or fruitless == REPAIR.patience or run.over or is_done():
            return
