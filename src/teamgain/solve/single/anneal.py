"""Simulated annealing over teams of any size, for a score without wishes or ties."""

from typing import Any, NamedTuple

import numpy as np

from teamgain.model.problem import Team
from teamgain.model.roster import Flags, Floats
from teamgain.solve.encoding import Encoding
from teamgain.solve.kernel import (
    Index,
    Record,
    blank,
    by_reference,
    helper,
    inlined,
    kernel,
    record,
    unsigned,
)
from teamgain.solve.matrix import Matrix
from teamgain.solve.single.chance import MODULUS, draw, first_state

# A step weighs this many people for one seat. One step in RESIZE may add or drop a seat.
TRIED, RESIZE = 48, 4


class Walk(NamedTuple):
    state: Record
    people: Index
    holder_start: Index
    holder: Index
    available: Flags
    short: Floats  # by column
    team: Index
    best: Index


def new_walk(encoding: Encoding, team: Team, seed: list[int]) -> Walk:
    """Start from `team`, which keeps the rules."""
    matrix, available = encoding.matrix, np.zeros(encoding.count, np.bool_)
    available[encoding.people], available[list(team)] = True, False
    inside = np.isin(encoding.owner, team)
    short = matrix.least - np.bincount(matrix.column, matrix.amount * inside, len(matrix.least))
    state = record(
        size=len(team),
        least=encoding.problem.size[0],
        most=encoding.largest,
        pair_cost=float(encoding.pair_cost),
        covered=float(matrix.weight[short <= 0].sum()),
        own=float(matrix.own[list(team)].sum()),
        shortfall=0.0,  # summed over the hard columns
        penalty=0.0,  # on each unit of shortfall
        record=-np.inf,  # the score of `best`
        found=0,  # its size
        random=first_state(seed),
    )
    teams = blank("team best", encoding.count, np.uint32)
    teams["team"][: len(team)] = team
    return Walk(state, encoding.people, *encoding.holders, available, short, **teams)


@kernel
def anneal(matrix_fields: Matrix, walk_fields: Walk, heat: float, work: int) -> None:
    """Free a seat and fill it again, over and over. Each choice is blurred by about `heat`."""
    matrix, walk = by_reference(matrix_fields), by_reference(walk_fields)
    state = walk.state[0]
    while work > 0:
        resizes, seat = draw(state) % RESIZE == 0, draw(state) % state.size
        pick: Any = np.int64(walk.team[seat])
        tried = walk.people
        if resizes and state.size < state.most and draw(state) % 2:
            pick = -1
        else:
            walk.team[seat] = walk.team[state.size - 1]
            _move(matrix, walk, pick, -1.0)
            columns = matrix.column[matrix.start[pick] : matrix.start[pick + 1]]
            if len(columns) and not resizes:
                # Whoever shares a column with the leaver is likelier to fit their seat.
                column = columns[draw(state) % len(columns)]
                tried = walk.holder[walk.holder_start[column] : walk.holder_start[column + 1]]
        empty = _score(state, state.size, state.covered, state.own, state.shortfall)
        bar = empty if pick < 0 else _score_with(matrix, walk, pick)
        first, slack = draw(state) % len(tried), heat * np.log(draw(state) / MODULUS)
        if resizes and state.size >= state.least and empty > bar + slack:
            pick, bar = -1, empty
        for at in range(first, first + (TRIED if len(tried) > TRIED else len(tried))):
            person: Any = np.int64(tried[unsigned(at - len(tried) * (at >= len(tried)))])
            if walk.available[person] and person != pick:
                score = _score_with(matrix, walk, person)
                work -= 10 + 2 * (matrix.start[person + 1] - matrix.start[person])
                if score > bar + slack:
                    pick, bar = person, score
                    slack = heat * np.log(draw(state) / MODULUS)
        if pick >= 0:
            walk.team[state.size] = pick
            _move(matrix, walk, pick, 1.0)
        work -= 150
        if bar > state.record and state.shortfall == 0:
            state.record, state.found = bar, state.size
            for seat in range(state.size):
                walk.best[seat] = walk.team[seat]
            work -= state.size


@inlined
def _score(state: Record, size: int, covered: float, own: float, shortfall: float) -> float:
    cost = state.pair_cost * (size * (size - 1) // 2) + state.penalty * shortfall
    return float(size * covered - own - cost)


@inlined
def _change(matrix: Matrix, walk: Walk, person: int, sign: float) -> tuple[float, float]:
    """Return the change in the covered weight and in the shortfall if `person` comes or goes."""
    covered = shortfall = 0.0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        column = matrix.column[entry]
        before = walk.short[column]
        after = before - sign * matrix.amount[entry]
        closed = (before if before > 0 else 0.0) - (after if after > 0 else 0.0)
        covered += matrix.weight[column] * closed
        shortfall -= matrix.hard[column] * closed
    return covered, shortfall


@helper
def _score_with(matrix: Matrix, walk: Walk, person: int) -> float:
    state, (covered, shortfall) = walk.state[0], _change(matrix, walk, person, 1.0)
    own = state.own + matrix.own[person]
    return _score(state, state.size + 1, state.covered + covered, own, state.shortfall + shortfall)


@helper
def _move(matrix: Matrix, walk: Walk, person: int, sign: float) -> None:
    state, (covered, shortfall) = walk.state[0], _change(matrix, walk, person, sign)
    state.covered, state.shortfall = state.covered + covered, state.shortfall + shortfall
    state.size, state.own = state.size + int(sign), state.own + sign * matrix.own[person]
    walk.available[person] = sign < 0
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        walk.short[matrix.column[entry]] -= sign * matrix.amount[entry]
