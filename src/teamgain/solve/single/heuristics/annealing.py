"""Simulated annealing on one team of any size, with add, drop and swap moves.

Constraints are relaxed: a move is judged by its change in score − penalty × shortfall, which is
priced from the one person's rows. Only a team with no shortfall is recorded.
"""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Words
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.random import draw, random_state, tolerated_loss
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
from teamgain.solve.single.heuristics.params import MOVES


class Chain(NamedTuple):
    """The state of one Markov chain."""

    state: Record
    random: Words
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


def new_chain(encoding: Encoding, team: tuple[int, ...], seed: list[int]) -> Chain:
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
    )
    teams = blank("team best", encoding.count, np.uint32)
    teams["team"][: len(team)] = team
    return Chain(
        state,
        random_state(seed),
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
def anneal(matrix_fields: Matrix, chain_fields: Chain, temperature: float, work: int) -> None:
    """Free a seat and fill it again, over and over, by the Metropolis rule."""
    matrix, chain = by_reference(matrix_fields), by_reference(chain_fields)
    state = chain.state[0]
    end = state.work + work
    while state.work < end:
        if state.joining:
            state.joining -= 1
            pick: Any = np.int64(chain.team[state.size])
        else:
            pick = _free_a_seat(matrix, chain, temperature)
        if pick >= 0:
            chain.team[state.size] = pick
            _move(matrix, chain, pick, 1.0)
        if state.score > state.record and state.shortfall == 0 and not state.joining:
            state.record, state.found = state.score, state.size
            for seat in range(state.size):
                chain.best[seat] = chain.team[seat]
            state.work += state.size


@inlined
def _free_a_seat(matrix: Matrix, chain: Chain, temperature: float) -> int:
    """Take a member out, or add a seat. Return who is to have it, or −1 for nobody."""
    state, random, tried = chain.state[0], chain.random, chain.people
    resizes, seat = draw(random, MOVES.resize_every) == 0, draw(random, state.size)
    pick: Any = -1
    bar = 0.0
    if not (resizes and state.size < state.most and draw(random, 2)):
        pick = np.int64(chain.team[seat])
        chain.team[seat] = chain.team[state.size - 1]
        _move(matrix, chain, pick, -1.0)
        bar = _merit(matrix, chain, pick)
        rows = matrix.row[matrix.start[pick] : matrix.start[pick + 1]]
        if len(rows) and not resizes:
            # Whoever shares a row with the leaver is likelier to fit their seat.
            row = rows[draw(random, len(rows))]
            tried = chain.holder[chain.holder_start[row] : chain.holder_start[row + 1]]
    first, tolerance = draw(random, len(tried)), tolerated_loss(random, temperature)
    if resizes and state.size >= state.least and bar < tolerance:
        pick, bar = -1, 0.0
    for at in range(first, first + (MOVES.tried if len(tried) > MOVES.tried else len(tried))):
        person: Any = np.int64(tried[unsigned(at - len(tried) * (at >= len(tried)))])
        if chain.available[person] and person != pick:
            merit = _merit(matrix, chain, person)
            if merit > bar - tolerance:
                pick, bar, tolerance = person, merit, tolerated_loss(random, temperature)
    state.work += 50
    return int(pick)


@inlined
def _change(matrix: Matrix, chain: Chain, person: int, sign: float) -> tuple[float, float, float]:
    """Return the change in score, covered weight and shortfall if `person` comes (1) or goes."""
    state, covered, shortfall, wished = chain.state[0], 0.0, 0.0, 0.0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        row = matrix.row[entry]
        before = chain.short[row]
        after = before - sign * matrix.amount[entry]
        closed = (before if before > 0 else 0.0) - (after if after > 0 else 0.0)
        covered += matrix.weight[row] * closed
        wished += matrix.weight[row] * closed * chain.wishers[row]
        shortfall -= matrix.hard[row] * closed
    # The person's own gain and cost, in the team that has them.
    own = -chain.load[person] - state.pair_cost * (state.size - (sign < 0))
    mates = state.unlisted
    if matrix.listed[person]:
        for entry in range(chain.lack_start[person], chain.lack_start[person + 1]):
            own += matrix.weight[chain.lack[entry]] * (chain.short[chain.lack[entry]] <= 0)
    else:
        own += state.covered + covered * (sign > 0) - matrix.own[person]
        mates -= sign < 0
    state.work += 10 + 2 * (matrix.start[person + 1] - matrix.start[person])
    state.work += chain.lack_start[person + 1] - chain.lack_start[person]
    return mates * covered + wished + sign * own, covered, shortfall


@helper
def _merit(matrix: Matrix, chain: Chain, person: int) -> float:
    score, _, shortfall = _change(matrix, chain, person, 1.0)
    return float(score - chain.state[0].penalty * shortfall)


@helper
def _move(matrix: Matrix, chain: Chain, person: int, sign: float) -> None:
    state, (score, covered, shortfall) = chain.state[0], _change(matrix, chain, person, sign)
    state.score, state.covered = state.score + score, state.covered + covered
    state.shortfall, state.size = state.shortfall + shortfall, state.size + int(sign)
    state.unlisted += 0.0 if matrix.listed[person] else sign
    chain.available[person] = sign < 0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        chain.short[matrix.row[entry]] -= sign * matrix.amount[entry]
    for entry in range(chain.lack_start[person], chain.lack_start[person + 1]):
        chain.wishers[chain.lack[entry]] += sign
    if len(matrix.pairs.cost):
        charge(matrix.pairs, person, sign, chain.people, chain.load)
        ties = matrix.pairs.start[person + 1] - matrix.pairs.start[person]
        state.work += len(chain.people) if len(matrix.pairs.table) else np.int64(ties)
