"""Find ever smaller teams that keep the rules, by row-weighting local search.

The team is kept one size below the last success, so some columns are unmet. Each step swaps the
member who is missed least for the best holder of an unmet column. Whatever is still unmet then
weighs more, which in time pushes the search out of any hollow. Gains and ties play no part.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.random import draw, first_state
from teamgain.solve.common.units import small_argsort, starts
from teamgain.solve.jit.kernel import Record, blank, by_reference, helper, inlined, kernel, record

# A new member stays for fewer steps than this, at random.
TENURE = 4


class Cover(NamedTuple):
    """The hard columns, by person and by column, and the state of the search."""

    state: Record
    people: Index
    start: Index
    column: Index
    amount: Floats
    holder_start: Index
    holder: Index
    holder_amount: Floats
    # By column.
    simple: Flags  # any one holder meets it
    signed: Flags
    short: Floats
    weight: Floats
    members: Index  # the exclusive or of the members who hold it: the member, if there is one
    unmet: Index
    place: Index  # in `unmet`
    # By person.
    merit: Floats  # by how much a move, in or out, would lower Σ weight × shortfall
    side: Floats  # 1 for an outsider and −1 for a member
    moved: Ints  # the step of the last move
    barred: Flags  # nothing has changed around them since they left
    team: Index
    best: Index


def new_cover(encoding: Encoding, seed: list[int]) -> Cover:
    matrix, count, columns = encoding.matrix, encoding.count, len(encoding.matrix.least)
    allowed = np.zeros(count, np.bool_)
    allowed[encoding.people] = True
    binding = matrix.hard & (matrix.signed | (matrix.least > 0))
    kept = binding[matrix.column] & allowed[encoding.owner]
    owner, column, amount = encoding.owner[kept], matrix.column[kept], matrix.amount[kept]
    order = small_argsort(column)
    short = matrix.least * binding
    unmet = np.argsort(short <= 0, kind="stable").astype(np.uint32)
    relief = np.maximum(short[column], 0) - np.maximum(short[column] - amount, 0)
    state = record(
        size=0,
        least=1,
        most=0,  # the size that is looked for
        found=0,  # the size of `best`
        unmet=int((short > 0).sum()),
        crowded=0,  # a rule is broken that no new member mends, such as a budget
        step=0,
        work=0,
        random=first_state(seed),
    )
    return Cover(
        state=state,
        people=encoding.people,
        start=starts(owner, count),
        column=column,
        amount=amount,
        holder_start=starts(column, columns),
        holder=owner[order].astype(np.uint32),
        holder_amount=amount[order],
        simple=(short == 1) & (np.bincount(column, amount != 1, columns) == 0),
        signed=matrix.signed,
        short=short,
        weight=np.ones(columns),
        members=np.zeros(columns, np.uint32),
        unmet=unmet,
        place=np.argsort(unmet).astype(np.uint32),
        merit=np.bincount(owner, relief, count).astype(float),
        side=np.ones(count),
        moved=np.zeros(count, np.int64),
        barred=np.zeros(count, np.bool_),
        **blank("team best", count, np.uint32),
    )


@kernel
def shrink(fields: Cover, work: int) -> None:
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
    state, merit, moved = cover.state[0], cover.merit, cover.moved
    pick, most, oldest = 0, -np.inf, 0
    young = state.step - draw(state) % TENURE
    for seat in range(state.size):
        person = cover.team[seat]
        better = merit[person] > most or (merit[person] == most and moved[person] < oldest)
        if better and moved[person] < young:
            pick, most, oldest = seat, merit[person], moved[person]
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
        column = cover.unmet[draw(state) % state.unmet]
        holders = cover.holder[cover.holder_start[column] : cover.holder_start[column + 1]]
        pick = -1 if cover.signed[column] else _best_outsider(cover, holders)
    if pick < 0:
        pick = _best_outsider(cover, cover.people)
        if state.unmet and state.size and cover.merit[pick] <= 0:
            state.crowded = 1
            return
    cover.team[state.size] = pick
    state.size += 1
    _move(cover, cover.team[state.size - 1])


@helper
def _best_outsider(cover: Cover, people: Index) -> int:
    """Return the one with most merit who has rested longest, a barred one last of all, or −1."""
    merit, moved = cover.merit, cover.moved
    pick, most, oldest = -1, -np.inf, cover.state[0].step + 1
    for person in people:
        if merit[person] >= most and cover.side[person] > 0:
            worth = -np.inf if cover.barred[person] else merit[person]
            if worth > most or (worth == most and moved[person] < oldest):
                pick, most, oldest = person, worth, moved[person]
    cover.state[0].work += 2 * len(people)
    return pick


@inlined
def _relief(short: float, amount: float) -> float:
    """Return by how much `amount` lowers a column's shortfall."""
    return (short if short > 0 else 0.0) - (short - amount if short > amount else 0.0)


@helper
def _move(cover: Cover, person: int) -> None:
    """Take an outsider in or let a member go, and bring everyone's merit up to date."""
    state, sign, merit = cover.state[0], cover.side[person], cover.merit[person]
    for entry in range(cover.start[person], cover.start[person + 1]):
        column = cover.column[entry]
        before = cover.short[column]
        after = cover.short[column] = before - sign * cover.amount[entry]
        others = cover.members[column] ^ (person if sign < 0 else 0)
        cover.members[column] ^= person
        if (before > 0) != (after > 0):
            _list_unmet(cover, column)
        if not cover.simple[column]:
            _reweigh(cover, column, before)
        elif before + after > 0:
            _credit_holders(cover, column, -sign * cover.weight[column])
        elif before + after == -1:
            cover.merit[others] += sign * cover.weight[column]
    cover.side[person], cover.merit[person], cover.moved[person] = -sign, -merit, state.step
    state.work += 20 + 10 * (cover.start[person + 1] - cover.start[person])


@inlined
def _list_unmet(cover: Cover, column: int) -> None:
    state = cover.state[0]
    if cover.short[column] > 0:
        cover.unmet[state.unmet], cover.place[column] = column, state.unmet
        state.unmet += 1
    else:
        state.unmet -= 1
        last = cover.unmet[state.unmet]
        cover.unmet[cover.place[column]], cover.place[last] = last, cover.place[column]


@inlined
def _credit_holders(cover: Cover, column: int, change: float) -> None:
    holder, merit, barred = cover.holder, cover.merit, cover.barred
    first, end = cover.holder_start[column], cover.holder_start[column + 1]
    for at in range(first, end):
        merit[holder[at]] += change
        barred[holder[at]] = False
    cover.state[0].work += 10 + end - first


@inlined
def _reweigh(cover: Cover, column: int, before: float) -> None:
    """Update the merits for a column of any kind. No amount is beyond ±1."""
    after, weight = cover.short[column], cover.weight[column]
    if before > -1 or after > -1:
        for at in range(cover.holder_start[column], cover.holder_start[column + 1]):
            person = cover.holder[at]
            amount = cover.side[person] * cover.holder_amount[at]
            cover.merit[person] += weight * (_relief(after, amount) - _relief(before, amount))
            cover.barred[person] = False
            cover.state[0].work += 3


@inlined
def _raise_weights(cover: Cover) -> None:
    state, holder, merit = cover.state[0], cover.holder, cover.merit
    for column in cover.unmet[: state.unmet]:
        cover.weight[column] += 1
        first, end = cover.holder_start[column], cover.holder_start[column + 1]
        if cover.simple[column]:
            for at in range(first, end):
                merit[holder[at]] += 1
        else:
            for at in range(first, end):
                amount = cover.side[holder[at]] * cover.holder_amount[at]
                merit[holder[at]] += _relief(cover.short[column], amount)
        state.work += 10 + end - first
