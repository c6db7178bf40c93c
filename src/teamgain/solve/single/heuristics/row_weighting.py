"""Row-weighting local search for unicost set cover (RWLS), extended to rows with any amounts.

The team is kept one size below the last success, so some rows are unmet. Each step swaps the
member who is missed least for the best holder of an unmet row. Whatever is still unmet then
weighs more, which in time pushes the search out of any local optimum. Gains and ties play no part.

Invariant: `score[p]` is by how much moving p, in or out, would lower Σ weight × shortfall.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Ints, Words
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.random import draw, random_state
from teamgain.solve.common.units import small_argsort, starts
from teamgain.solve.jit.kernel import Record, blank, by_reference, helper, inlined, kernel, record
from teamgain.solve.single.heuristics.params import ROW_WEIGHTING


class Cover(NamedTuple):
    """The hard rows, by person and by row, and the state of the search."""

    state: Record
    random: Words
    people: Index
    start: Index
    row: Index
    amount: Floats
    holder_start: Index
    holder: Index
    holder_amount: Floats
    # By row.
    simple: Flags  # any one holder meets it
    signed: Flags
    short: Floats
    weight: Floats
    members: Index  # the exclusive or of the members who hold it: the member, if there is one
    unmet: Index
    place: Index  # in `unmet`
    # By person.
    score: Floats  # by how much a move, in or out, would lower Σ weight × shortfall
    side: Floats  # 1 for an outsider and −1 for a member
    moved: Ints  # the step of the last move
    barred: Flags  # nothing has changed around them since they left
    team: Index
    best: Index


def new_cover(encoding: Encoding, seed: list[int]) -> Cover:
    matrix, count, rows = encoding.matrix, encoding.count, len(encoding.matrix.least)
    allowed = np.zeros(count, np.bool_)
    allowed[encoding.people] = True
    binding = matrix.hard & (matrix.signed | (matrix.least > 0))
    kept = binding[matrix.row] & allowed[encoding.owner]
    owner, row, amount = encoding.owner[kept], matrix.row[kept], matrix.amount[kept]
    order = small_argsort(row)
    short = matrix.least * binding
    unmet = np.argsort(short <= 0, kind="stable").astype(np.uint32)
    relief = np.maximum(short[row], 0) - np.maximum(short[row] - amount, 0)
    state = record(
        size=0,
        least=1,
        most=0,  # the size that is looked for
        found=0,  # the size of `best`
        unmet=int((short > 0).sum()),
        crowded=0,  # a rule is broken that no new member repairs, such as a budget
        step=0,
        work=0,
    )
    return Cover(
        state=state,
        random=random_state(seed),
        people=encoding.people,
        start=starts(owner, count),
        row=row,
        amount=amount,
        holder_start=starts(row, rows),
        holder=owner[order].astype(np.uint32),
        holder_amount=amount[order],
        simple=(short == 1) & (np.bincount(row, amount != 1, rows) == 0),
        signed=matrix.signed,
        short=short,
        weight=np.ones(rows),
        members=np.zeros(rows, np.uint32),
        unmet=unmet,
        place=np.argsort(unmet).astype(np.uint32),
        score=np.bincount(owner, relief, count).astype(float),
        side=np.ones(count),
        moved=np.zeros(count, np.int64),
        barred=np.zeros(count, np.bool_),
        **blank("team best", count, np.uint32),
    )


@kernel
def search_covers(fields: Cover, work: int) -> None:
    """Search for about `work` more, or until a team of the `least` size is found."""
    cover, state = by_reference(fields), fields.state[0]
    end = state.work + work
    while state.most >= state.least and state.work < end:
        state.step += 1
        if state.unmet == 0 and state.size >= state.least and state.size <= state.most:
            for seat in range(state.size):
                cover.best[seat] = cover.team[seat]
            state.found, state.most = state.size, state.size - 1
            state.work += state.size
        if state.size >= state.most or state.crowded:
            _drop(cover)
        if state.size < state.most:
            _add(cover)
            if state.size == state.most or state.crowded:
                _raise_weights(cover)


@inlined
def _drop(cover: Cover) -> None:
    state, score, moved = cover.state[0], cover.score, cover.moved
    pick, most, oldest = 0, -np.inf, 0
    young = state.step - draw(cover.random, ROW_WEIGHTING.tenure)
    for seat in range(state.size):
        person = cover.team[seat]
        better = score[person] > most or (score[person] == most and moved[person] < oldest)
        if better and moved[person] < young:
            pick, most, oldest = seat, score[person], moved[person]
    person = cover.team[pick]
    state.size, state.crowded = state.size - 1, 0
    cover.team[pick] = cover.team[state.size]
    _move(cover, person)
    cover.barred[person] = True
    state.work += 2 * state.size


@inlined
def _add(cover: Cover) -> None:
    state, pick = cover.state[0], -1
    if state.unmet:
        row = cover.unmet[draw(cover.random, state.unmet)]
        holders = cover.holder[cover.holder_start[row] : cover.holder_start[row + 1]]
        pick = -1 if cover.signed[row] else _best_outsider(cover, holders)
    if pick < 0:
        pick = _best_outsider(cover, cover.people)
        if state.unmet and state.size and cover.score[pick] <= 0:
            state.crowded = 1
            return
    cover.team[state.size] = pick
    state.size += 1
    _move(cover, cover.team[state.size - 1])


@helper
def _best_outsider(cover: Cover, people: Index) -> int:
    """Return the one with the top score who has rested longest, a barred one last of all, or −1."""
    score, moved = cover.score, cover.moved
    pick, most, oldest = -1, -np.inf, cover.state[0].step + 1
    for person in people:
        if score[person] >= most and cover.side[person] > 0:
            worth = -np.inf if cover.barred[person] else score[person]
            if worth > most or (worth == most and moved[person] < oldest):
                pick, most, oldest = person, worth, moved[person]
    cover.state[0].work += 2 * len(people)
    return pick


@inlined
def _relief(short: float, amount: float) -> float:
    """Return by how much `amount` lowers a row's shortfall."""
    return (short if short > 0 else 0.0) - (short - amount if short > amount else 0.0)


@helper
def _move(cover: Cover, person: int) -> None:
    """Take an outsider in or let a member go, and bring everyone's score up to date."""
    state, sign, score = cover.state[0], cover.side[person], cover.score[person]
    for entry in range(cover.start[person], cover.start[person + 1]):
        row = cover.row[entry]
        before = cover.short[row]
        after = cover.short[row] = before - sign * cover.amount[entry]
        others = cover.members[row] ^ (person if sign < 0 else 0)
        cover.members[row] ^= person
        if (before > 0) != (after > 0):
            _list_unmet(cover, row)
        if not cover.simple[row]:
            _reweigh(cover, row, before)
        elif before + after > 0:
            _credit_holders(cover, row, -sign * cover.weight[row])
        elif before + after == -1:
            cover.score[others] += sign * cover.weight[row]
    cover.side[person], cover.score[person], cover.moved[person] = -sign, -score, state.step
    state.work += 20 + 10 * (cover.start[person + 1] - cover.start[person])


@inlined
def _list_unmet(cover: Cover, row: int) -> None:
    state = cover.state[0]
    if cover.short[row] > 0:
        cover.unmet[state.unmet], cover.place[row] = row, state.unmet
        state.unmet += 1
    else:
        state.unmet -= 1
        last = cover.unmet[state.unmet]
        cover.unmet[cover.place[row]], cover.place[last] = last, cover.place[row]


@inlined
def _credit_holders(cover: Cover, row: int, change: float) -> None:
    holder, score, barred = cover.holder, cover.score, cover.barred
    first, end = cover.holder_start[row], cover.holder_start[row + 1]
    for at in range(first, end):
        score[holder[at]] += change
        barred[holder[at]] = False
    cover.state[0].work += 10 + end - first


@inlined
def _reweigh(cover: Cover, row: int, before: float) -> None:
    """Update the scores for a row of any kind. No amount is beyond ±1."""
    after, weight = cover.short[row], cover.weight[row]
    if before > -1 or after > -1:
        for at in range(cover.holder_start[row], cover.holder_start[row + 1]):
            person = cover.holder[at]
            amount = cover.side[person] * cover.holder_amount[at]
            cover.score[person] += weight * (_relief(after, amount) - _relief(before, amount))
            cover.barred[person] = False
            cover.state[0].work += 3


@inlined
def _raise_weights(cover: Cover) -> None:
    state, holder, score = cover.state[0], cover.holder, cover.score
    for row in cover.unmet[: state.unmet]:
        cover.weight[row] += 1
        first, end = cover.holder_start[row], cover.holder_start[row + 1]
        if cover.simple[row]:
            for at in range(first, end):
                score[holder[at]] += 1
        else:
            for at in range(first, end):
                amount = cover.side[holder[at]] * cover.holder_amount[at]
                score[holder[at]] += _relief(cover.short[row], amount)
        state.work += 10 + end - first
