"""Each team's marks, and whether a trial makes them better or worse."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.jit.kernel import inlined
from teamgain.solve.partition.annealing.seating import TOUCHED, Trial

EQUAL = 1e-9


class Marks(NamedTuple):
    """[team, column], and each team's gain. The score's column has minus the score."""

    violations: Floats
    hints: Floats
    gain: Floats


class Aim(NamedTuple):
    """Columns before `leading` never get worse. The others are weighed against each other."""

    leading: int
    weights: Floats
    floor: float  # a team's violation of fairness is the gain that it lacks for this much a member
    temperature: float
    scans: int  # for each other move


def new_marks(teams: int, columns: int) -> Marks:
    return Marks(np.zeros((teams, columns)), np.zeros((teams, columns)), np.zeros(teams))


@inlined
def loss_of(marks: Marks, trial: Trial, tried: Marks, aim: Aim, known: int) -> float:
    """Return the least that the trial loses, if `tried` is too low at most, and only up to `known`.

    A change in a leading column decides by itself, so it is infinite.
    """
    loss = 0.0
    for column in range(len(aim.weights)):
        if column >= aim.leading and not aim.weights[column]:
            continue
        if column >= known:
            return -np.inf
        violations = hints = 0.0
        for at in range(trial.tally[TOUCHED]):
            violations += tried.violations[at, column] - marks.violations[trial.touched[at], column]
            hints += tried.hints[at, column] - marks.hints[trial.touched[at], column]
        if column < aim.leading and abs(violations) > EQUAL:
            return violations * np.inf
        loss += aim.weights[column] * (violations + hints) if column >= aim.leading else 0.0
    return loss


@inlined
def gain_to_keep(marks: Marks, aim: Aim, score: int, team: int) -> float:
    """Return a team's gain, less all that a swap could win by mending its weighed violations."""
    worth = marks.gain[team]
    for column in range(aim.leading, len(aim.weights)):
        if column != score:
            worth -= aim.weights[column] * (
                marks.violations[team, column] + marks.hints[team, column]
            )
    return float(worth)


@inlined
def copy_marks(tried: Marks, at: int, marks: Marks, team: int) -> None:
    marks.gain[team] = tried.gain[at]
    for column in range(marks.violations.shape[1]):
        marks.violations[team, column] = tried.violations[at, column]
        marks.hints[team, column] = tried.hints[at, column]
