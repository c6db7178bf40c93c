"""How the annealer lowers one kind of violation, in rounds that grow longer."""

from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Seat
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer, between
from teamgain.solve.partition.compiled.violations import HARD_LEVEL

# n people get this many steps, times n², for each kind of violation. So small ones end early.
STEPS, LEAST_STEPS = 250, 200_000
FIRST_STEPS_EACH, BLEND_STEPS_EACH, GROWTH = 30, 1_500, 2.5
MOST_STEPS_EACH, MOST_FRUITLESS = 4_000, 9
COOLEST = 0.04


class Round(NamedTuple):
    """A `soft` round lets earlier measures slip, at a price that rises until they are met again."""

    temperature: float  # in violations
    later: float  # the weight of the next measure
    soft: bool = False


# The first round disturbs little, so that a good start stays good.
ROUNDS = (
    Round(0.05, 0.3),
    Round(0.15, 0.1),
    Round(0.25, 0.1, soft=True),
    Round(0.3, 0.03),
    Round(0.4, 0.03, soft=True),
    Round(0.2, 0.0),
)
BLEND = Round(0.15, 0.5, soft=True)
# What a violation of an earlier measure weighs in a soft round: at first, near the end and last.
PRICES = 0.7, 4.0, 100.0


def _spans(cohort: Cohort) -> Floats:
    """Return the most violations that one seat can have, by measure. Ranks have several."""
    spans = np.ones(len(cohort.order))
    for seat in cohort.constraints_of(Seat):
        level = cohort.level[seat.measure]
        spans[level] = max([spans[level], seat.elsewhere, *seat.projects.values()])
    return spans


def _seat_levels(cohort: Cohort) -> set[int]:
    return {cohort.level[seat.measure] for seat in cohort.constraints_of(Seat)} - {HARD_LEVEL}


def later_weights(cohort: Cohort, at: int, first: float) -> Floats:
    """Return weights in which measure `at` has 1, and the violations after it `first` and less."""
    weights = np.zeros(len(cohort.order))
    later = [c for c in range(at + 1, len(weights)) if cohort.order[c] not in (SCORE, FAIRNESS)]
    weights[later], weights[at] = first * 0.6 ** np.arange(len(later)) / _spans(cohort)[later], 1
    return weights


def kept_share(annealer: Annealer, at: int) -> float:
    """Once fairness has had its turn, no team may fall below the weakest."""
    fair = annealer.cohort.level.get(FAIRNESS, at)
    return -annealer.rank[fair] - 1e-7 if fair < at else 0.0


def _criteria(annealer: Annealer, at: int, kind: Round) -> Callable[[float], Criterion]:
    cohort = annealer.cohort
    weights, spans = later_weights(cohort, at, kind.later), _spans(cohort)
    soft, floor = kind.soft and at < cohort.first_learning, kept_share(annealer, at)
    # Someone off their list has no rank, so seats that come first are never for sale.
    first = max([0, *(level + 1 for level in _seat_levels(cohort) if level < at)])
    temperatures = kind.temperature, max(COOLEST, kind.temperature / 3), COOLEST / 4

    def criterion_at(done: float) -> Criterion:
        priced = weights.copy()
        if soft:
            priced[:at] = between(done, PRICES) * np.sqrt(spans[at]) * 1.2 ** np.arange(at)[::-1]
        return Criterion(first if soft else at, priced, floor, between(done, temperatures), 0)

    return criterion_at


def _seats(cohort: Cohort) -> int:
    return len(cohort.people) if cohort.everyone else 5 * len(cohort.places)


def blend(annealer: Annealer, run: Run) -> None:
    """Mend the earlier measures of a start that seats people well, at the least cost to that."""
    cohort = annealer.cohort
    at = annealer.focus = min(_seat_levels(cohort), default=0)
    if at < cohort.first_learning and any(annealer.rank[:at]):
        steps = BLEND_STEPS_EACH * _seats(cohort)
        annealer.cool(_criteria(annealer, at, BLEND), steps, run, lambda: False)


def repair(
    annealer: Annealer, at: int, effort: float, run: Run, is_done: Callable[[], bool]
) -> None:
    seats = _seats(annealer.cohort)
    length = 2_000.0 + FIRST_STEPS_EACH * seats
    left = effort * (LEAST_STEPS + STEPS * seats * len(annealer.cohort.people))
    fruitless = 0
    for kind in cycle(ROUNDS):
        before = annealer.rank[: at + 1]
        annealer.return_to_best(run)
        annealer.cool(_criteria(annealer, at, kind), length, run.part(1), is_done)
        left, fruitless = left - length, (fruitless + 1) * (annealer.rank[: at + 1] == before)
        length = min(GROWTH * length, max(length, left), MOST_STEPS_EACH * seats)
        if left <= 0 or fruitless == MOST_FRUITLESS or run.over or is_done():
            return
