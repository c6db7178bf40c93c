"""The annealer's moves: ejection chains of up to four people, and moves of whole teams.

Each changes the seating as a trial, which the Metropolis rule then keeps or undoes. A move stays
within its thread's region.
"""

from typing import NamedTuple

from teamgain.arrays import Flags, Ints, Words
from teamgain.solve.common.lists import items
from teamgain.solve.common.random import draw
from teamgain.solve.jit.kernel import helper, inlined, non_literal
from teamgain.solve.partition.annealing.neighbourhood import Neighbourhood
from teamgain.solve.partition.annealing.seating import (
    MOVED,
    NOBODY,
    NOWHERE,
    Seating,
    TrialMove,
    shift,
)

EXCHANGE, RELOCATE, REGROUP = range(3)
# The bits of a move's style: nobody need come back; friends come along; the chain is long.
ONE_WAY, WITH_FRIENDS, LONG = 1, 2, 4
LOOKS = 6


class Region(NamedTuple):
    """The teams that one thread may change. Those that are `violated` get half of its moves."""

    teams: Ints
    violated: Ints
    is_mine: Flags
    random: Words


class Proposal(NamedTuple):
    """`one` leaves the team `source` for `to`, and `other` comes back, if it is somebody."""

    kind: int
    one: int
    source: int
    to: int
    other: int
    style: int


@inlined
def someone(seating: Seating, random: Words, team: int) -> int:
    size = seating.size[team]
    return int(seating.element[seating.first[team] + draw(random, size)]) if size else NOBODY


@inlined
def fits(neighbourhood: Neighbourhood, seating: Seating, team: int) -> bool:
    if team == len(neighbourhood.least):
        return True
    size = seating.size[team]
    return bool(
        neighbourhood.least[team] <= size <= neighbourhood.most[team]
        or (size == 0 and neighbourhood.may_close[team])
    )


@inlined
def suits(neighbourhood: Neighbourhood, seating: Seating, element: int, other: int) -> bool:
    """Tell whether two people have a value in common wherever teams must share one."""
    shares, suited = neighbourhood.shares, True
    for share in range(len(shares.least) if min(element, other) > NOBODY else 0):
        a, b, common = (
            seating.member[seating.seat[element]],
            seating.member[seating.seat[other]],
            False,
        )
        for word in range(shares.first[share], shares.first[share + 1]):
            common |= shares.values[a, word] & shares.values[b, word] != 0
        suited &= common
    return suited


@helper
def _destination(
    neighbourhood: Neighbourhood, seating: Seating, region: Region, element: int, team: int
) -> int:
    """Return a team for `element`, after a few looks for one that has room for their kind."""
    for _ in range(LOOKS):
        to = _any_destination(neighbourhood, seating, region, element, team)
        if not len(neighbourhood.shares.least) or suits(
            neighbourhood, seating, element, someone(seating, region.random, to)
        ):
            break
    return to


@inlined
def _any_destination(
    neighbourhood: Neighbourhood, seating: Seating, region: Region, element: int, team: int
) -> int:
    """Return a team for `element`: a friend's, one that it likes, one beside `team`, or any."""
    random, choice, to, span = region.random, draw(region.random, 8), NOWHERE, NOWHERE
    if element != NOBODY:
        friends, liked = items(neighbourhood.links, element), items(neighbourhood.liked, element)
        if choice < 3 and len(friends):
            to = seating.team[friends[draw(random, len(friends))]]
        elif choice < 5 and len(liked):
            span = liked[draw(random, 1 + draw(random, len(liked)))]
    if to == NOWHERE and span == NOWHERE and choice < 7 and team < len(neighbourhood.least):
        to = len(neighbourhood.least) if neighbourhood.has_bench and choice < 5 else NOWHERE
        span = (
            neighbourhood.project_span[team]
            if neighbourhood.spans[neighbourhood.project_span[team], 1] > 1
            else NOWHERE
        )
    if to == NOWHERE and span != NOWHERE:
        to = neighbourhood.spans[span, 0] + draw(random, neighbourhood.spans[span, 1])
    if to in (NOWHERE, team) or not region.is_mine[to]:
        to = region.teams[draw(random, len(region.teams))]
    return to


@inlined
def propose(neighbourhood: Neighbourhood, seating: Seating, region: Region) -> Proposal:
    random = region.random
    teams = region.violated if len(region.violated) and draw(random, 2) else region.teams
    team, choice, style = teams[draw(random, len(teams))], draw(random, 64), draw(random, 8)
    one, wants = someone(seating, random, team), items(neighbourhood.wants, team)
    to, kind = _destination(neighbourhood, seating, region, one, team), EXCHANGE
    if (
        not neighbourhood.has_bench
        and neighbourhood.may_close[team]
        and (one == NOBODY or choice == 0)
    ):
        kind = REGROUP
    elif (
        not neighbourhood.has_bench
        and neighbourhood.places_differ
        and (choice < 4 or seating.size[to] == 0)
    ):
        kind = RELOCATE if to < len(neighbourhood.least) else EXCHANGE
    elif choice >= (40 if neighbourhood.has_bench else 56) and len(wants):
        holders = items(neighbourhood.holders, wants[draw(random, len(wants))])
        one = holders[draw(random, len(holders))]
        one += draw(random, len(seating.team) // neighbourhood.people) * neighbourhood.people
        team, to = seating.team[one], team
    elif neighbourhood.has_bench and (one == NOBODY or choice < 20):
        one, team, to = someone(seating, random, to), to, team
    return Proposal(
        kind, one if region.is_mine[team] else NOBODY, team, to, non_literal(NOBODY), style
    )


@inlined
def swap(seating: Seating, one: int, other: int) -> Proposal:
    teams = seating.team[one], seating.team[other]
    return Proposal(non_literal(EXCHANGE), one, teams[0], teams[1], other, non_literal(0))


@helper
def _send(
    neighbourhood: Neighbourhood,
    seating: Seating,
    trial: TrialMove,
    element: int,
    to: int,
    friends: bool,
) -> None:
    """Send an element with those beside it that must follow and, if asked, with its `friends`."""
    source, at = seating.team[element], trial.tally[MOVED]
    shift(seating, trial, element, to)
    while at < trial.tally[MOVED]:
        links = items(neighbourhood.links, trial.element[at])
        for mate in links[: len(links) if friends else neighbourhood.bonds[trial.element[at]]]:
            if seating.team[mate] == source:
                shift(seating, trial, mate, to)
        at += 1


@inlined
def _exchange(
    neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove, region: Region, move: Proposal
) -> None:
    """Each arrival displaces someone, who goes on to a third team or back to the source."""
    mover, to, hops = move.one, move.to, 2 + draw(region.random, 2) if move.style & LONG else 1
    for hop in range(hops + 1):
        displaced = someone(seating, region.random, to) if hop or move.other < 0 else move.other
        _send(neighbourhood, seating, trial, mover, to, move.style & WITH_FRIENDS != 0)
        settled = (
            move.style & ONE_WAY
            and fits(neighbourhood, seating, to)
            and fits(neighbourhood, seating, move.source)
        )
        if to == move.source or settled or displaced == NOBODY or seating.team[displaced] != to:
            break
        mover, onward = displaced, _destination(neighbourhood, seating, region, displaced, to)
        to = move.source if hop == hops - 1 or onward == to else onward


@inlined
def _even_out(
    neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove, random: Words, a: int, b: int
) -> None:
    """After groups of different sizes moved, send single people over until the sizes fit."""
    for _ in range(trial.tally[MOVED]):
        wrong = b if fits(neighbourhood, seating, a) else a
        if fits(neighbourhood, seating, wrong):
            break
        source = wrong if seating.size[wrong] > neighbourhood.most[wrong] else a + b - wrong
        element = someone(seating, random, source)
        for _ in range(3):
            if element != NOBODY and len(items(neighbourhood.links, element)):
                element = someone(seating, random, source)
        if element != NOBODY:
            shift(seating, trial, element, a + b - source)


@inlined
def _relocate(seating: Seating, trial: TrialMove, a: int, b: int) -> None:
    """Two teams change places."""
    sizes = seating.size[a], seating.size[b]
    for source, size in ((a, sizes[0]), (b, sizes[1])):
        for at in range(size - 1, -1, -1):
            shift(seating, trial, seating.element[seating.first[source] + at], a + b - source)


@inlined
def _regroup(
    neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove, region: Region, team: int
) -> None:
    """Dissolve a team into those that have room, or found it from those with people to spare."""
    founding = seating.size[team] == 0
    for _ in range(
        4 * max(seating.size[team], neighbourhood.least[team]) if neighbourhood.may_open else 0
    ):
        element = NOBODY if founding else someone(seating, region.random, team)
        other = _destination(neighbourhood, seating, region, element, team)
        if founding:
            element = someone(seating, region.random, other)
        spares, takes = (
            seating.size[other] > neighbourhood.least[other],
            seating.size[other] < neighbourhood.most[other],
        )
        if element != NOBODY and seating.size[other] and (spares if founding else takes):
            shift(seating, trial, element, team if founding else other)
            if seating.size[team] == (neighbourhood.least[team] if founding else 0):
                break


@inlined
def carry_out(
    neighbourhood: Neighbourhood, seating: Seating, trial: TrialMove, region: Region, move: Proposal
) -> None:
    if move.kind == REGROUP:
        _regroup(neighbourhood, seating, trial, region, move.source)
    elif move.one != NOBODY and move.source != move.to:
        if move.kind == RELOCATE:
            _relocate(seating, trial, move.source, move.to)
        else:
            _exchange(neighbourhood, seating, trial, region, move)
        _even_out(neighbourhood, seating, trial, region.random, move.source, move.to)
