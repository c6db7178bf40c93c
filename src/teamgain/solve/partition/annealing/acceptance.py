"""The acceptance criterion: lexicographic on the first levels, and a weighted sum on the rest.

A level with a cap, like a counter, counts only by its excess, max(0, value − cap). Each thread gets
a part of the room below the cap. The true excess is at most the sum of the threads' own, so what
no thread lets grow does not grow.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.lists import items
from teamgain.solve.jit.kernel import inlined
from teamgain.solve.partition.annealing.levels import PEOPLE, Counters, TeamValues
from teamgain.solve.partition.annealing.seating import TOUCHED, TrialMove

EQUAL = 1e-9
# The room of a level without a cap: all of its value is excess.
NO_ROOM = -1e18


class Criterion(NamedTuple):
    """The first `strict` levels never get worse. Otherwise a move loses `weights` · its changes."""

    strict: int
    weights: Floats
    temperature: float = 0.0
    scans: int = 0  # of swaps, for each other move
    least_share: float = 0.0  # the threshold of fairness: a team's gain for each member
    worst_seat: float = np.inf  # the threshold of the bottleneck


class Room(NamedTuple):
    """One thread's part of the room. It is negative where there is an excess."""

    levels: Floats
    counters: Floats
    change: Floats  # by level: what the trial adds to the excess of counters


@inlined
def _more_excess(change: float, room: float) -> float:
    return (change if change > room else room) - (room if room > 0 else 0.0)


@inlined
def count_trial(counters: Counters, room: Room, trial: TrialMove, sizes: Ints, sign: float) -> None:
    """Add the trial's new sizes to the counters or, with a `sign` of −1, take them back."""
    for level in counters.level:
        room.change[level] = 0.0
    for at in range(trial.tally[TOUCHED]):
        team, before = trial.touched[at], trial.size[at]
        for counter in items(counters.own, team):
            size, now = counters.size[counter], sizes[team]
            more = sign * (now - before if size == PEOPLE else (now == size) - (before == size))
            room.change[counters.level[counter]] += _more_excess(more, room.counters[counter])
            room.counters[counter] -= more


@inlined
def loss_of(
    values: TeamValues,
    tried: TeamValues,
    trial: TrialMove,
    criterion: Criterion,
    room: Room,
    known: int,
) -> float:
    """Return the least that the trial loses, if `tried` is too low at most, and only up to `known`.

    A change in a strict level's excess decides by itself, so it is infinite.
    """
    loss = 0.0
    for level in range(len(criterion.weights)):
        if level >= criterion.strict and not criterion.weights[level]:
            continue
        if level >= known:
            return -np.inf
        change, degrees = room.change[level], 0.0
        for at in range(trial.tally[TOUCHED]):
            change += tried.violations[at, level] - values.violations[trial.touched[at], level]
            degrees += tried.degrees[at, level] - values.degrees[trial.touched[at], level]
        excess = _more_excess(change, room.levels[level])
        if level < criterion.strict and abs(excess) > EQUAL:
            return excess * np.inf
        loss += criterion.weights[level] * (
            (change if level < criterion.strict else excess) + degrees
        )
    return loss


@inlined
def score_to_keep(values: TeamValues, criterion: Criterion, score: int, team: int) -> float:
    """Return a team's gain, less all that a swap could win by repairing its weighed violations."""
    worth = values.gain[team]
    for level in range(criterion.strict, len(criterion.weights)):
        if level != score:
            violations = values.violations[team, level] + values.degrees[team, level]
            worth -= criterion.weights[level] * violations
    return float(worth)


@inlined
def keep_values(tried: TeamValues, trial: TrialMove, values: TeamValues, room: Room) -> None:
    for at in range(trial.tally[TOUCHED]):
        team = trial.touched[at]
        values.gain[team], values.worst[team] = tried.gain[at], tried.worst[at]
        for level in range(len(room.levels)):
            room.levels[level] -= tried.violations[at, level] - values.violations[team, level]
            values.violations[team, level] = tried.violations[at, level]
            values.degrees[team, level] = tried.degrees[at, level]
