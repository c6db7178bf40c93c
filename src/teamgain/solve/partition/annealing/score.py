"""Anneals a level that depends on the gain: the score, fairness, or a weighted sum with either.

Cooling is geometric. Fairness is a maximin objective, so its run raises the score, and penalises
ever harder what teams lack for a threshold just above the weakest.
"""

from collections.abc import Callable
from math import sqrt

import numpy as np

from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer, Schedule, geometric
from teamgain.solve.partition.annealing.params import SCORING
from teamgain.solve.partition.annealing.ties import has_tie_table
from teamgain.solve.partition.annealing.weights import (
    is_in,
    later_weights,
    step_sizes,
    with_thresholds,
)


def raise_score(
    annealer: Annealer, at: int, held: int, effort: float, run: Run, is_done: Callable[[], bool]
) -> None:
    """Lower level `at`, and keep the first `held` levels."""
    annealer.return_to_best(run)
    schedule, runs, annealer.focus = _score_schedule(annealer, at, held), 1, at - 1
    if is_in(annealer, annealer.levels.fair, slice(at, at + 1)):
        schedule, annealer.focus = _fair_schedule(annealer, at, schedule), at
    elif len(annealer.cohort.people) <= SCORING.restart_up_to and effort >= 1:
        runs = SCORING.restarts
    for done in range(runs):
        steps = effort * _steps(annealer) / runs
        annealer.cool(schedule, steps, run.part(1 / (runs - done)), is_done)


def _skill_worth(annealer: Annealer) -> float:
    """Return what one more skill, or a usual difference in ties, is worth to a team."""
    weights, (base, factor, pairs) = annealer.skills.unit_weight, annealer.costs
    if len(pairs.table):
        ties = SCORING.tie_worth * pairs.table[:200].std() * sqrt(annealer.mean_size)
    else:
        ties = np.abs(pairs.cost).sum() / annealer.encoding.count
    skill = annealer.mean_size * weights.mean() if len(weights) else base
    return float(max(skill, factor * ties)) or 1.0


def _steps(annealer: Annealer) -> float:
    cohort, people = annealer.cohort, len(annealer.cohort.people)
    if not len(annealer.skills.unit_weight) and cohort.problems[0].ties is None:
        return SCORING.steps_without_skills * people
    if not cohort.everyone:
        seats = annealer.mean_size * len(cohort.places)
        return max(SCORING.least_steps, SCORING.staffing_steps * seats * people)
    return max(SCORING.least_steps, SCORING.steps * people**5)


def _scans(annealer: Annealer) -> int:
    """Scans are blind to seats and friends, and there need more of the other moves beside them."""
    cohort, skills, pairs = annealer.cohort, annealer.skills, annealer.costs.pairs
    sees_ties = has_tie_table(pairs, len(cohort.places))
    if not len(skills.weight) and (len(skills.unit_weight) or not sees_ties):
        return 0
    if not cohort.everyone or len(cohort.alike) > 1 or (len(pairs.cost) and not sees_ties):
        return 1
    is_one_size = cohort.problems[0].size[0] == cohort.largest
    return SCORING.scans_one_size if is_one_size else SCORING.scans


def _score_schedule(annealer: Annealer, at: int, held: int) -> Schedule:
    levels, worth, steps = annealer.levels, _skill_worth(annealer), step_sizes(annealer)
    frozen = min(SCORING.cold * worth, annealer.skills.unit_weight.min(initial=1)) / 10
    # Scans count in points of score, so a sum is weighed by its parts, in those.
    parts = levels.parts[at] / (levels.parts[at, levels.score] or levels.parts[at, levels.fair])
    weights = later_weights(annealer, at, frozen, steps) + parts
    weights[levels.score] = 1
    is_rule = [not measure.is_learning for measure in annealer.cohort.order]
    hot = SCORING.hot * max(worth, (parts * steps.usual * is_rule).max())
    temperatures = hot, SCORING.cold * worth, frozen
    criterion = Criterion(held, weights, scans=_scans(annealer))

    def schedule(done: float) -> Criterion:
        cooled = criterion._replace(temperature=geometric(done, temperatures))
        return with_thresholds(annealer, cooled, at, held)

    return schedule


def _fair_schedule(annealer: Annealer, at: int, usual: Schedule) -> Schedule:
    fair, least_step = annealer.levels.fair, _skill_worth(annealer) / annealer.cohort.largest**2 / 2

    def schedule(done: float) -> Criterion:
        criterion, weakest = usual(done), -annealer.objective[fair]
        weights = criterion.weights.copy()
        # A team's shortfall is its size times that of each member's share.
        in_sum = annealer.levels.parts[at, annealer.levels.score] > 0
        weights[fair] = weights[fair] / annealer.mean_size if in_sum else 1 + 8 * done
        share = weakest + max((annealer.mean_share - weakest) / 8, least_step)
        return criterion._replace(weights=weights, least_share=share, scans=min(1, criterion.scans))

    return schedule
