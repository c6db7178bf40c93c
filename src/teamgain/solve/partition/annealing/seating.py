"""The annealer's current solution: who sits where, with changes that can be undone.

An element is one seat's worth of a person: element c · people + p is the cth copy of person p.
Where everyone is on one team, elements and people are the same. The bench follows the last place.
Invariant: `element[seat[e]]` is e, and that seat is among the first `size` of `team[e]`.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.units import ranges
from teamgain.solve.jit.kernel import blank, helper, inlined, spliced

NOBODY = NOWHERE = -1
MOST_TOUCHED = 64
MOVED, TOUCHED, FAILED = range(3)


class Seating(NamedTuple):
    """Team t has the seats first[t]:first[t] + size[t], and room up to first[t + 1]."""

    first: Ints
    size: Ints
    element: Ints  # in each seat
    member: Ints  # the person in each seat
    seat: Ints  # of each element
    team: Ints  # of each element


class TrialMove(NamedTuple):
    """The move being tried: `element[i]` went from `origin[i]` to `target[i]`."""

    tally: Ints  # MOVED, TOUCHED and FAILED
    element: Ints
    origin: Ints
    target: Ints
    touched: Ints  # the teams that changed
    size: Ints  # that each touched team had before
    is_touched: Flags


def new_trial(seating: Seating) -> TrialMove:
    moves = 4 * int(np.diff(seating.first)[:-1].max()) + 16
    return TrialMove(
        tally=np.zeros(16, np.int64),
        **blank("element origin target", moves, np.int64),
        **blank("touched size", MOST_TOUCHED, np.int64),
        is_touched=np.zeros(len(seating.size), np.bool_),
    )


def assign_elements(cohort: Cohort, teams: Sequence[Sequence[int]]) -> Ints:
    """Return the team of each element. Someone who must have a seat gets one somewhere."""
    count, bench = len(cohort.roster), len(teams)
    team_of = np.full((cohort.most_teams, count), NOWHERE, np.int64)
    team_of[:, list(cohort.people)] = bench
    used, sizes = Counter[int](), list(map(len, teams))
    for at, team in enumerate(teams):
        for person in team:
            team_of[used[person], person] = at
            used[person] += 1
    for person in (person for person in cohort.included if not used[person]):
        at = min(range(bench), key=lambda at: sizes[at] - cohort.problems[at].largest)
        team_of[0, person] = at
        sizes[at] += 1
    return team_of.ravel()


def make_seating(team_of: Ints, most: Ints, people: int) -> Seating:
    """A move may overfill a team for a moment, so each has room for twice its size."""
    elements = np.flatnonzero(team_of != NOWHERE)
    elements = elements[np.argsort(team_of[elements], kind="stable")]
    size = np.bincount(team_of[elements], minlength=len(most) + 1)
    room = np.append(2 * np.maximum(most, size[:-1]) + 2, len(elements) + 1)
    first = np.append(0, room.cumsum())
    element, seat = np.zeros(first[-1], np.int64), np.zeros(len(team_of), np.int64)
    seat[elements] = ranges(first[:-1], size)
    element[seat[elements]] = elements
    return Seating(first, size, element, element % people, seat, team_of.copy())


@spliced
def members(seating: Seating, team: int) -> Ints:
    return seating.member[seating.first[team] : seating.first[team] + seating.size[team]]


@inlined
def _transfer(seating: Seating, element: int, to: int) -> None:
    source, old = seating.team[element], seating.seat[element]
    person = seating.member[old]
    seating.size[source] -= 1
    last = seating.first[source] + seating.size[source]
    seating.element[old], seating.member[old] = seating.element[last], seating.member[last]
    seating.seat[seating.element[old]] = old
    new = seating.first[to] + seating.size[to]
    seating.element[new], seating.member[new] = element, person
    seating.team[element], seating.seat[element] = to, new
    seating.size[to] += 1


@helper
def shift(seating: Seating, trial: TrialMove, element: int, to: int) -> None:
    """Move an element as part of the trial. The trial fails if there is no room for that."""
    count, source = trial.tally, seating.team[element]
    full = seating.first[to] + seating.size[to] == seating.first[to + 1]
    if full or count[MOVED] == len(trial.element) or count[TOUCHED] > MOST_TOUCHED - 2:
        count[FAILED] = 1
    elif source != to:
        trial.element[count[MOVED]], trial.origin[count[MOVED]] = element, source
        trial.target[count[MOVED]] = to
        count[MOVED] += 1
        for team in (source, to):
            if team < len(seating.size) - 1 and not trial.is_touched[team]:
                trial.is_touched[team], trial.touched[count[TOUCHED]] = True, team
                trial.size[count[TOUCHED]] = seating.size[team]
                count[TOUCHED] += 1
        _transfer(seating, element, to)


@inlined
def end_trial(seating: Seating, trial: TrialMove, accepted: bool) -> None:
    for at in range(-1 if accepted else trial.tally[MOVED] - 1, -1, -1):
        _transfer(seating, trial.element[at], trial.origin[at])
    for team in trial.touched[: trial.tally[TOUCHED]]:
        trial.is_touched[team] = False
    trial.tally[MOVED] = trial.tally[TOUCHED] = trial.tally[FAILED] = 0
