"""Who sits where, and changes to it that can be taken back.

A ticket is one seat's worth of a person: ticket c · people + p is the cth of person p. Where
everyone is on one team, tickets and people are the same. The bench follows the last place.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.units import ranges
from teamgain.solve.jit.kernel import helper, inlined, spliced

NOBODY = NOWHERE = -1
MOST_TOUCHED = 64
MOVED, TOUCHED, FAILED = range(3)


class Seating(NamedTuple):
    """Team t has the seats first[t]:first[t] + size[t], and room up to first[t + 1]."""

    first: Ints
    size: Ints
    ticket: Ints  # in each seat
    member: Ints  # the person in each seat
    seat: Ints  # of each ticket
    team: Ints  # of each ticket


class Trial(NamedTuple):
    """The move being tried: `ticket[i]` came from `origin[i]`, and `touched` teams changed."""

    tally: Ints  # MOVED, TOUCHED and FAILED
    ticket: Ints
    origin: Ints
    touched: Ints
    size: Ints  # that each touched team had before
    is_touched: Flags


def new_trial(seating: Seating) -> Trial:
    moves = 4 * int(np.diff(seating.first)[:-1].max()) + 16
    sizes = (16, moves, moves, MOST_TOUCHED, MOST_TOUCHED)
    count, ticket, origin, touched, before = (np.zeros(size, np.int64) for size in sizes)
    return Trial(count, ticket, origin, touched, before, np.zeros(len(seating.size), np.bool_))


def hand_out_tickets(cohort: Cohort, teams: Sequence[Sequence[int]]) -> Ints:
    """Return the team of each ticket. Someone who must have a seat gets one somewhere."""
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
    tickets = np.flatnonzero(team_of != NOWHERE)
    tickets = tickets[np.argsort(team_of[tickets], kind="stable")]
    size = np.bincount(team_of[tickets], minlength=len(most) + 1)
    room = np.append(2 * np.maximum(most, size[:-1]) + 2, len(tickets) + 1)
    first = np.append(0, room.cumsum())
    ticket, seat = np.zeros(first[-1], np.int64), np.zeros(len(team_of), np.int64)
    seat[tickets] = ranges(first[:-1], size)
    ticket[seat[tickets]] = tickets
    return Seating(first, size, ticket, ticket % people, seat, team_of.copy())


@spliced
def members(seating: Seating, team: int) -> Ints:
    return seating.member[seating.first[team] : seating.first[team] + seating.size[team]]


@inlined
def _transfer(seating: Seating, ticket: int, to: int) -> None:
    source, old = seating.team[ticket], seating.seat[ticket]
    person = seating.member[old]
    seating.size[source] -= 1
    last = seating.first[source] + seating.size[source]
    seating.ticket[old], seating.member[old] = seating.ticket[last], seating.member[last]
    seating.seat[seating.ticket[old]] = old
    new = seating.first[to] + seating.size[to]
    seating.ticket[new], seating.member[new] = ticket, person
    seating.team[ticket], seating.seat[ticket] = to, new
    seating.size[to] += 1


@helper
def shift(seating: Seating, trial: Trial, ticket: int, to: int) -> None:
    """Move a ticket as part of the trial. The trial fails if there is no room for that."""
    count, source = trial.tally, seating.team[ticket]
    full = seating.first[to] + seating.size[to] == seating.first[to + 1]
    if full or count[MOVED] == len(trial.ticket) or count[TOUCHED] > MOST_TOUCHED - 2:
        count[FAILED] = 1
    elif source != to:
        trial.ticket[count[MOVED]], trial.origin[count[MOVED]] = ticket, source
        count[MOVED] += 1
        for team in (source, to):
            if team < len(seating.size) - 1 and not trial.is_touched[team]:
                trial.is_touched[team], trial.touched[count[TOUCHED]] = True, team
                trial.size[count[TOUCHED]] = seating.size[team]
                count[TOUCHED] += 1
        _transfer(seating, ticket, to)


@inlined
def end_trial(seating: Seating, trial: Trial, stands: bool) -> None:
    for at in range(-1 if stands else trial.tally[MOVED] - 1, -1, -1):
        _transfer(seating, trial.ticket[at], trial.origin[at])
    for team in trial.touched[: trial.tally[TOUCHED]]:
        trial.is_touched[team] = False
    trial.tally[MOVED] = trial.tally[TOUCHED] = trial.tally[FAILED] = 0
