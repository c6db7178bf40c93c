"""The annealer's moves. Each changes the seating as a trial, which `walk` then keeps or undoes."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Ints, Words
from teamgain.solve.common.lists import items
from teamgain.solve.jit.kernel import helper, inlined
from teamgain.solve.partition.annealing.neighbourhood import Ways
from teamgain.solve.partition.annealing.seating import MOVED, NOBODY, NOWHERE, Seating, Trial, shift

EXCHANGE, RELOCATE, REGROUP = range(3)
# The bits of a move's style.
GIFT, PARTY, LONG = 1, 2, 4
LOOKS = 6


class Lot(NamedTuple):
    """One thread's share of the teams. Those that are `sore` get half of its moves."""

    teams: Ints
    sore: Ints
    is_mine: Flags
    random: Words


class Move(NamedTuple):
    """`one` leaves the team `source` for `to`, and `other` comes back, if it is somebody."""

    kind: int
    one: int
    source: int
    to: int
    other: int
    style: int


@inlined
def draw(random: Words, count: int) -> int:
    """Return a number below `count` (xorshift*)."""
    state = random[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    random[0] = state
    return int(np.int64(state * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(33)) * count >> 31)


@inlined
def someone(seating: Seating, random: Words, team: int) -> int:
    size = seating.size[team]
    return int(seating.ticket[seating.first[team] + draw(random, size)]) if size else NOBODY


@inlined
def fits(ways: Ways, seating: Seating, team: int) -> bool:
    if team == len(ways.least):
        return True
    size = seating.size[team]
    return bool(ways.least[team] <= size <= ways.most[team] or (size == 0 and ways.may_close[team]))


@inlined
def suits(ways: Ways, seating: Seating, ticket: int, other: int) -> bool:
    """Tell whether two people have a value in common wherever teams must share one."""
    shares, suited = ways.shares, True
    for share in range(len(shares.least) if min(ticket, other) > NOBODY else 0):
        a, b, common = (
            seating.member[seating.seat[ticket]],
            seating.member[seating.seat[other]],
            False,
        )
        for word in range(shares.first[share], shares.first[share + 1]):
            common |= shares.values[a, word] & shares.values[b, word] != 0
        suited &= common
    return suited


@helper
def _destination(ways: Ways, seating: Seating, lot: Lot, ticket: int, team: int) -> int:
    """Return a team for `ticket`, after a few looks for one that has room for their kind."""
    for _ in range(LOOKS):
        to = _any_destination(ways, seating, lot, ticket, team)
        if not len(ways.shares.least) or suits(
            ways, seating, ticket, someone(seating, lot.random, to)
        ):
            break
    return to


@inlined
def _any_destination(ways: Ways, seating: Seating, lot: Lot, ticket: int, team: int) -> int:
    """Return a team for `ticket`: a friend's, one that it likes, one beside `team`, or any."""
    random, dice, to, span = lot.random, draw(lot.random, 8), NOWHERE, NOWHERE
    if ticket != NOBODY:
        friends, lures = items(ways.links, ticket), items(ways.lures, ticket)
        if dice < 3 and len(friends):
            to = seating.team[friends[draw(random, len(friends))]]
        elif dice < 5 and len(lures):
            span = lures[draw(random, 1 + draw(random, len(lures)))]
    if to == NOWHERE and span == NOWHERE and dice < 7 and team < len(ways.least):
        to = len(ways.least) if ways.has_bench and dice < 5 else NOWHERE
        span = ways.project_span[team] if ways.spans[ways.project_span[team], 1] > 1 else NOWHERE
    if to == NOWHERE and span != NOWHERE:
        to = ways.spans[span, 0] + draw(random, ways.spans[span, 1])
    if to in (NOWHERE, team) or not lot.is_mine[to]:
        to = lot.teams[draw(random, len(lot.teams))]
    return to


@inlined
def propose(ways: Ways, seating: Seating, lot: Lot) -> Move:
    random = lot.random
    teams = lot.sore if len(lot.sore) and draw(random, 2) else lot.teams
    team, dice, style = teams[draw(random, len(teams))], draw(random, 64), draw(random, 8)
    one, wants = someone(seating, random, team), items(ways.wants, team)
    to, kind = _destination(ways, seating, lot, one, team), EXCHANGE
    if not ways.has_bench and ways.may_close[team] and (one == NOBODY or dice == 0):
        kind = REGROUP
    elif not ways.has_bench and ways.places_differ and (dice < 4 or seating.size[to] == 0):
        kind = RELOCATE if to < len(ways.least) else EXCHANGE
    elif dice >= (40 if ways.has_bench else 56) and len(wants):
        holders = items(ways.holders, wants[draw(random, len(wants))])
        one = holders[draw(random, len(holders))]
        one += draw(random, len(seating.team) // ways.people) * ways.people
        team, to = seating.team[one], team
    elif ways.has_bench and (one == NOBODY or dice < 20):
        one, team, to = someone(seating, random, to), to, team
    return Move(kind, one if lot.is_mine[team] else NOBODY, team, to, NOBODY + dice - dice, style)


@inlined
def swap(seating: Seating, one: int, other: int) -> Move:
    return Move(EXCHANGE + one - one, one, seating.team[one], seating.team[other], other, one - one)


@helper
def _send(ways: Ways, seating: Seating, trial: Trial, ticket: int, to: int, party: bool) -> None:
    """Send a ticket with those beside it that must follow and, as a `party`, with its friends."""
    source, at = seating.team[ticket], trial.tally[MOVED]
    shift(seating, trial, ticket, to)
    while at < trial.tally[MOVED]:
        links = items(ways.links, trial.ticket[at])
        for mate in links[: len(links) if party else ways.bonds[trial.ticket[at]]]:
            if seating.team[mate] == source:
                shift(seating, trial, mate, to)
        at += 1


@inlined
def _exchange(ways: Ways, seating: Seating, trial: Trial, lot: Lot, move: Move) -> None:
    """Each arrival displaces someone, who goes on to a third team or back to the source."""
    mover, to, hops = move.one, move.to, 2 + draw(lot.random, 2) if move.style & LONG else 1
    for hop in range(hops + 1):
        displaced = someone(seating, lot.random, to) if hop or move.other < 0 else move.other
        _send(ways, seating, trial, mover, to, move.style & PARTY != 0)
        settled = move.style & GIFT and fits(ways, seating, to) and fits(ways, seating, move.source)
        if to == move.source or settled or displaced == NOBODY or seating.team[displaced] != to:
            break
        mover, onward = displaced, _destination(ways, seating, lot, displaced, to)
        to = move.source if hop == hops - 1 or onward == to else onward


@inlined
def _even_out(ways: Ways, seating: Seating, trial: Trial, random: Words, a: int, b: int) -> None:
    """After groups of different sizes moved, send single people over until the sizes fit."""
    for _ in range(trial.tally[MOVED]):
        wrong = b if fits(ways, seating, a) else a
        if fits(ways, seating, wrong):
            break
        source = wrong if seating.size[wrong] > ways.most[wrong] else a + b - wrong
        ticket = someone(seating, random, source)
        for _ in range(3):
            if ticket != NOBODY and len(items(ways.links, ticket)):
                ticket = someone(seating, random, source)
        if ticket != NOBODY:
            shift(seating, trial, ticket, a + b - source)


@inlined
def _relocate(seating: Seating, trial: Trial, a: int, b: int) -> None:
    """Two teams change places."""
    sizes = seating.size[a], seating.size[b]
    for source, size in ((a, sizes[0]), (b, sizes[1])):
        for at in range(size - 1, -1, -1):
            shift(seating, trial, seating.ticket[seating.first[source] + at], a + b - source)


@inlined
def _regroup(ways: Ways, seating: Seating, trial: Trial, lot: Lot, team: int) -> None:
    """Dissolve a team into those that have room, or found it from those with people to spare."""
    founding = seating.size[team] == 0
    for _ in range(4 * max(seating.size[team], ways.least[team]) if ways.may_open else 0):
        ticket = NOBODY if founding else someone(seating, lot.random, team)
        other = _destination(ways, seating, lot, ticket, team)
        if founding:
            ticket = someone(seating, lot.random, other)
        spares, takes = (
            seating.size[other] > ways.least[other],
            seating.size[other] < ways.most[other],
        )
        if ticket != NOBODY and seating.size[other] and (spares if founding else takes):
            shift(seating, trial, ticket, team if founding else other)
            if seating.size[team] == (ways.least[team] if founding else 0):
                break


@inlined
def carry_out(ways: Ways, seating: Seating, trial: Trial, lot: Lot, move: Move) -> None:
    if move.kind == REGROUP:
        _regroup(ways, seating, trial, lot, move.source)
    elif move.one != NOBODY and move.source != move.to:
        if move.kind == RELOCATE:
            _relocate(seating, trial, move.source, move.to)
        else:
            _exchange(ways, seating, trial, lot, move)
        _even_out(ways, seating, trial, lot.random, move.source, move.to)
