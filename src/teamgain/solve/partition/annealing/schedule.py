"""How the annealer is led through one measure after another, never losing an earlier one."""

from collections.abc import Callable, Sequence

import numpy as np

from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer, between
from teamgain.solve.partition.annealing.repair import kept_share, later_weights, repair

# Temperatures for the score, in what one more skill is worth to a team.
HOT, COLD = 0.33, 0.1
# n people get STEPS · n⁵ steps, beyond which a run rarely finds more. So small ones end early.
STEPS, LEAST_STEPS = 1 / 80, 200_000
STEPS_PER_SEAT_AND_PERSON, STEPS_WITHOUT_SKILLS = 500, 500
# Up to this many people, several short runs do better than one long one.
RESTARTS, RESTART_UP_TO = 4, 60

# Up to this many, each measure gets a moment even when the time is up. That takes milliseconds.
ALWAYS_UP_TO = 500

# The annealer's rank of each measure that is known to be the best possible.
LowerBounds = Callable[[], Sequence[float]]


def improve(
    annealer: Annealer, lower_bounds: LowerBounds, levels: Sequence[int], effort: float, run: Run
) -> None:
    """Work on each of these measures that is not at its floor, with `effort` of the usual steps."""

    def is_open(at: int) -> bool:
        return annealer.rank[at] > lower_bounds()[at] + 1e-7

    for done, at in enumerate(levels):
        if not is_open(at) or (run.over and at and len(annealer.cohort.people) > ALWAYS_UP_TO):
            continue
        part = run.part(0.6 if any(map(is_open, levels[done + 1 :])) else 1)
        stage = {SCORE: _raise_score, FAIRNESS: _raise_weakest}.get(
            annealer.cohort.order[at], repair
        )
        annealer.focus = at - (annealer.cohort.order[at] == SCORE)
        stage(annealer, at, effort, part, lambda at=at: not is_open(at))  # type: ignore[misc]


def _skill_worth(annealer: Annealer) -> float:
    """Return what one more skill, or a pair's usual difference in cost, is worth to a team."""
    weights, costs = annealer.skills.unit_weight, annealer.costs
    ties = (
        costs.table[:200].std()
        if len(costs.table)
        else np.abs(costs.extra).sum() / annealer.encoding.count
    )
    skill = annealer.mean_size * weights.mean() if len(weights) else costs.usual
    return float(max(skill, ties)) or 1.0


def _score_steps(annealer: Annealer) -> float:
    cohort, people = annealer.cohort, len(annealer.cohort.people)
    if not len(annealer.skills.unit_weight) and cohort.problems[0].ties is None:
        return STEPS_WITHOUT_SKILLS * people
    seats = annealer.mean_size * len(cohort.places)
    usual = STEPS * people**5 if cohort.everyone else STEPS_PER_SEAT_AND_PERSON * seats * people
    return max(LEAST_STEPS, usual)


def _score_criteria(annealer: Annealer, at: int) -> Callable[[float], Criterion]:
    worth, cohort = _skill_worth(annealer), annealer.cohort
    frozen = min(COLD * worth, annealer.skills.unit_weight.min(initial=1)) / 10
    weights = later_weights(cohort, at, frozen)
    weights[cohort.level[SCORE]] = 1
    # Swaps that are blind to seats, friends and ties need more of the other moves beside them.
    plain = cohort.everyone and len(cohort.alike) == 1 and cohort.problems[0].ties is None
    # Among teams of one size, swaps alone reach every split.
    one_size = cohort.problems[0].size[0] == cohort.largest
    scans = ((15 if one_size else 7) if plain else 1) if len(annealer.skills.weight) else 0
    criterion, temperatures = (
        Criterion(at, weights, kept_share(annealer, at), 0.0, scans),
        (HOT * worth, COLD * worth, frozen),
    )
    return lambda done: criterion._replace(temperature=between(done, temperatures))


def _raise_score(
    annealer: Annealer, at: int, effort: float, run: Run, is_done: Callable[[], bool]
) -> None:
    annealer.return_to_best(run)
    small = len(annealer.cohort.people) <= RESTART_UP_TO and effort >= 1
    restarts, steps = RESTARTS if small else 1, effort * _score_steps(annealer)
    for done in range(restarts):
        annealer.cool(
            _score_criteria(annealer, at),
            steps / restarts,
            run.part(1 / (restarts - done)),
            is_done,
        )


def _raise_weakest(
    annealer: Annealer, at: int, effort: float, run: Run, is_done: Callable[[], bool]
) -> None:
    """Raise the score while pressing, ever harder, on teams below a floor above the best."""
    annealer.return_to_best(run)
    usual, least_step = (
        _score_criteria(annealer, at),
        _skill_worth(annealer) / annealer.cohort.largest**2 / 2,
    )

    def criterion_at(done: float) -> Criterion:
        criterion, weakest = usual(done), -annealer.rank[at]
        weights = criterion.weights.copy()
        weights[at] = 1 + 8 * done
        floor = weakest + max((annealer.mean_share - weakest) / 8, least_step)
        return criterion._replace(weights=weights, floor=floor, scans=min(1, criterion.scans))

    annealer.cool(criterion_at, effort * _score_steps(annealer), run, is_done)
