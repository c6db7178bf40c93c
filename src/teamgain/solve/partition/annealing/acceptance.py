"""Each team's values, and whether a trial makes them better or worse."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.jit.kernel import inlined
from teamgain.solve.partition.annealing.seating import TOUCHED, TrialMove

EQUAL = 1e-9


class TeamValues(NamedTuple):
    """[team, level], and each team's gain. The score's level has minus the score."""

    violations: Floats
    degrees: Floats
    gain: Floats


class Criterion(NamedTuple):
    """Levels before `strict` never get worse. The others are weighed against each other."""

    strict: int
    weights: Floats
    floor: float  # a team's violation of fairness is the gain that it lacks for this much a member
    temperature: float
    scans: int  # for each other move


def new_values(teams: int, levels: int) -> TeamValues:
    return TeamValues(np.zeros((teams, levels)), np.zeros((teams, levels)), np.zeros(teams))


@inlined
def loss_of(
    values: TeamValues, trial: TrialMove, tried: TeamValues, criterion: Criterion, known: int
) -> float:
    """Return the least that the trial loses, if `tried` is too low at most, and only up to `known`.

    A change in a strict level decides by itself, so it is infinite.
    """
    loss = 0.0
    for level in range(len(criterion.weights)):
        if level >= criterion.strict and not criterion.weights[level]:
            continue
        if level >= known:
            return -np.inf
        violations = degrees = 0.0
        for at in range(trial.tally[TOUCHED]):
            violations += tried.violations[at, level] - values.violations[trial.touched[at], level]
            degrees += tried.degrees[at, level] - values.degrees[trial.touched[at], level]
        if level < criterion.strict and abs(violations) > EQUAL:
            return violations * np.inf
        loss += (
            criterion.weights[level] * (violations + degrees) if level >= criterion.strict else 0.0
        )
    return loss


@inlined
def gain_to_keep(values: TeamValues, criterion: Criterion, score: int, team: int) -> float:
    """Return a team's gain, less all that a swap could win by mending its weighed violations."""
    worth = values.gain[team]
    for level in range(criterion.strict, len(criterion.weights)):
        if level != score:
            worth -= criterion.weights[level] * (
                values.violations[team, level] + values.degrees[team, level]
            )
    return float(worth)


@inlined
def copy_values(tried: TeamValues, at: int, values: TeamValues, team: int) -> None:
    values.gain[team] = tried.gain[at]
    for level in range(values.violations.shape[1]):
        values.violations[team, level] = tried.violations[at, level]
        values.degrees[team, level] = tried.degrees[at, level]
