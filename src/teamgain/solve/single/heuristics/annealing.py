"""Simulated annealing over teams of any size. Rules may be broken on the way, at a penalty."""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.random import MODULUS, draw, first_state
from teamgain.solve.common.ties import charge
from teamgain.solve.common.units import starts
from teamgain.solve.jit.kernel import (
    Record,
    blank,
    by_reference,
    helper,
    inlined,
    kernel,
    record,
    unsigned,
)

# A step weighs this many people for one seat. One step in RESIZE may add or drop a seat.
TRIED, RESIZE = 48, 4


class Walk(NamedTuple):
    state: Record
    people: Index
    holder_start: Index
    holder: Index
    # Each person's wishes that they do not hold.
    lack_start: Index
    lack: Index
    # By row.
    short: Floats
    wishers: Floats  # members who list and lack it
    # By person.
    available: Flags
    load: Floats  # the ties with all members
    team: Index
    best: Index


def new_walk(encoding: Encoding, team: tuple[int, ...], seed: list[int]) -> Walk:
    matrix, available = encoding.matrix, np.zeros(encoding.count, np.bool_)
    available[encoding.people] = True
    wisher = np.repeat(np.arange(encoding.count), np.diff(matrix.wish_start))
    lacked = ~encoding.units.are_held(wisher, matrix.wish.astype(np.int64))
    state = record(
        joining=len(team),  # members of the first team who are yet to be counted in
        size=0,
        least=encoding.problem.size[0],
        most=encoding.largest,
        pair_cost=float(encoding.pair_cost),
        covered=0.0,  # the weight of the team's units
        unlisted=0.0,  # members who want everything
        score=0.0,
        shortfall=float(np.maximum(matrix.least, 0)[matrix.hard].sum()),
        penalty=0.0,  # on each unit of shortfall
        record=-np.inf,  # the score of `best`
        found=0,  # its size
        work=0,
        random=first_state(seed),
    )
    teams = blank("team best", encoding.count, np.uint32)
    teams["team"][: len(team)] = team
    return Walk(
        state,
        encoding.people,
        *encoding.holders,
        lack_start=starts(wisher[lacked], encoding.count),
        lack=matrix.wish[lacked],
        short=matrix.least.copy(),
        wishers=np.zeros(len(matrix.least)),
        available=available,
        load=np.zeros(encoding.count),
        **teams,
    )


@kernel
def anneal(matrix_fields: Matrix, walk_fields: Walk, heat: float, work: int) -> None:
    """Free a seat and fill it again, over and over. Each choice is blurred by about `heat`."""
    matrix, walk = by_reference(matrix_fields), by_reference(walk_fields)
    state = walk.state[0]
    end = state.work + work
    while state.work < end:
        if state.joining:
            state.joining -= 1
            pick: Any = np.int64(walk.team[state.size])
        else:
            pick = _free_a_seat(matrix, walk, heat)
        if pick >= 0:
            walk.team[state.size] = pick
            _move(matrix, walk, pick, 1.0)
        if state.score > state.record and state.shortfall == 0 and not state.joining:
            state.record, state.found = state.score, state.size
            for seat in range(state.size):
                walk.best[seat] = walk.team[seat]
            state.work += state.size


@inlined
def _free_a_seat(matrix: Matrix, walk: Walk, heat: float) -> int:
    """Take a member out, or add a seat. Return who is to have it, or −1 for nobody."""
    state, tried = walk.state[0], walk.people
    resizes, seat = draw(state) % RESIZE == 0, draw(state) % state.size
    pick: Any = -1
    bar = 0.0
    if not (resizes and state.size < state.most and draw(state) % 2):
        pick = np.int64(walk.team[seat])
        walk.team[seat] = walk.team[state.size - 1]
        _move(matrix, walk, pick, -1.0)
        bar = _merit(matrix, walk, pick)
        rows = matrix.row[matrix.start[pick] : matrix.start[pick + 1]]
        if len(rows) and not resizes:
            # Whoever shares a row with the leaver is likelier to fit their seat.
            row = rows[draw(state) % len(rows)]
            tried = walk.holder[walk.holder_start[row] : walk.holder_start[row + 1]]
    first, slack = draw(state) % len(tried), -heat * np.log(draw(state) / MODULUS)
    if resizes and state.size >= state.least and bar < slack:
        pick, bar = -1, 0.0
    for at in range(first, first + (TRIED if len(tried) > TRIED else len(tried))):
        person: Any = np.int64(tried[unsigned(at - len(tried) * (at >= len(tried)))])
        if walk.available[person] and person != pick:
            merit = _merit(matrix, walk, person)
            if merit > bar - slack:
                pick, bar, slack = person, merit, -heat * np.log(draw(state) / MODULUS)
    state.work += 50
    return int(pick)


@inlined
def _change(matrix: Matrix, walk: Walk, person: int, sign: float) -> tuple[float, float, float]:
    """Return the change in score, covered weight and shortfall if `person` comes (1) or goes."""
    state, covered, shortfall, wished = walk.state[0], 0.0, 0.0, 0.0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        row = matrix.row[entry]
        before = walk.short[row]
        after = before - sign * matrix.amount[entry]
        closed = (before if before > 0 else 0.0) - (after if after > 0 else 0.0)
        covered += matrix.weight[row] * closed
        wished += matrix.weight[row] * closed * walk.wishers[row]
        shortfall -= matrix.hard[row] * closed
    # The person's own gain and cost, in the team that has them.
    own = -walk.load[person] - state.pair_cost * (state.size - (sign < 0))
    mates = state.unlisted
    if matrix.listed[person]:
        for entry in range(walk.lack_start[person], walk.lack_start[person + 1]):
            own += matrix.weight[walk.lack[entry]] * (walk.short[walk.lack[entry]] <= 0)
    else:
        own += state.covered + covered * (sign > 0) - matrix.own[person]
        mates -= sign < 0
    state.work += 10 + 2 * (matrix.start[person + 1] - matrix.start[person])
    state.work += walk.lack_start[person + 1] - walk.lack_start[person]
    return mates * covered + wished + sign * own, covered, shortfall


@helper
def _merit(matrix: Matrix, walk: Walk, person: int) -> float:
    score, _, shortfall = _change(matrix, walk, person, 1.0)
    return float(score - walk.state[0].penalty * shortfall)


@helper
def _move(matrix: Matrix, walk: Walk, person: int, sign: float) -> None:
    state, (score, covered, shortfall) = walk.state[0], _change(matrix, walk, person, sign)
    state.score, state.covered = state.score + score, state.covered + covered
    state.shortfall, state.size = state.shortfall + shortfall, state.size + int(sign)
    state.unlisted += 0.0 if matrix.listed[person] else sign
    walk.available[person] = sign < 0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        walk.short[matrix.row[entry]] -= sign * matrix.amount[entry]
    for entry in range(walk.lack_start[person], walk.lack_start[person + 1]):
        walk.wishers[walk.lack[entry]] += sign
    if len(matrix.pairs.cost):
        charge(matrix.pairs, person, sign, walk.people, walk.load)
        ties = matrix.pairs.start[person + 1] - matrix.pairs.start[person]
        state.work += len(walk.people) if len(matrix.pairs.table) else np.int64(ties)
