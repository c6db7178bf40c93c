"""The reduced problem at one node of the branch and bound, and the sums that are taken over it.

It holds only the undecided people, the candidates, and the rows that are still active.
"""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.jit.kernel import Record, blank, helper, inlined, record, unsigned

_STATE = record(
    seats=0,  # still to be filled
    active=0,  # how many rows are still in play
    steps=0,  # of the prices, in this pass
    constant=0.0,  # the value of the team, the candidates and their residuals aside
)


class Node(NamedTuple):
    """Scratch for one thread. Candidate i is the person `tree.order[i]`.

    Each candidate's entries are padded to a multiple of four, so that one flat loop prices them
    all. Padding points at the very last slot, whose price and penalty stay 0.
    """

    state: Record
    plain: bool  # every amount is 1, and `amount` is empty
    start: Index
    slot: Index  # of each entry: its row's place among the active ones
    amount: Floats
    fours: Index  # `slot` again, four to a group
    owner: Index  # of each group in `fours`
    # By candidate.
    base: Floats  # the most that a candidate adds, the rows aside
    ties: Floats  # what `base` allows for ties with other candidates
    profit: Floats  # `base`, plus the prices of the candidate's rows
    best_profit: Floats  # at the prices of the lowest bound
    if_in: Floats  # a bound on the teams with the candidate
    if_out: Floats  # and on those without
    times_taken: Floats  # how often the relaxation took the candidate
    keys: Floats  # the profits of the taken candidates
    rank: Index  # candidates; the first `seats` are taken
    tabu_until: Ints  # the step of the tabu search until which the candidate may not move
    # By row of the matrix.
    short: Floats
    worth: Floats  # what the team loses if the row is not met
    supply: Floats  # the most that all candidates together bring to the row
    scratch: Floats
    slot_of: Index
    # By slot.
    active: Index  # the row
    need: Floats  # its `short`
    loss: Floats  # its `worth`, or ∞ if it is hard
    price: Floats
    residual: Floats  # `need`, less what the taken candidates bring
    direction: Floats
    penalty: Floats
    # By person.
    team: Index
    load: Floats


def new_node(people: int, rows: int, entries: int, plain: bool) -> Node:
    people, rows = people + 1, rows + 1
    fours = np.empty((entries // 4 + people, 4), np.uint32)
    fields: dict[str, Any] = {
        "slot": fours.ravel(),
        "amount": np.ones(0 if plain else fours.size),
        "owner": np.empty(len(fours), np.uint32),
        **blank("start rank team", people, np.uint32),
        **blank("tabu_until", people, np.int64),
        **blank("base ties profit best_profit if_in if_out times_taken keys load", people),
        **blank("slot_of active", rows, np.uint32),
        **blank("short worth supply scratch need loss price residual direction penalty", rows),
    }
    return Node(state=_STATE.copy(), plain=plain, fours=fours, **fields)


@inlined
def pad_entries(node: Node, at: int, end: int) -> int:
    """Close the entries of candidate `at`, which reach to `end`. Return where the next start."""
    for padding in range(3):
        node.slot[unsigned(end + padding)] = len(node.price) - 1
    end += -end & 3
    for group in range(unsigned(node.start[at] >> 2), unsigned(end >> 2)):
        node.owner[group] = at
    return end


@helper
def price_candidates(node: Node, count: int) -> None:
    """Set each candidate's profit at the present prices."""
    profit, price, fours, owner = node.profit, node.price, node.fours, node.owner
    for at in range(count):
        profit[at] = node.base[at]
    if node.plain:
        for group in range(node.start[count] >> 2):
            half = price[fours[group, 0]] + price[fours[group, 1]]
            profit[owner[group]] += half + (price[fours[group, 2]] + price[fours[group, 3]])
    else:
        for entry in range(node.start[count]):
            profit[owner[entry // 4]] += price[node.slot[entry]] * node.amount[entry]


@inlined
def sweep_work(node: Node, count: int) -> int:
    """Return the work of pricing the candidates and choosing among them."""
    local = node.state[0]
    return int(node.start[count] // 2 + 3 * count + 6 * local.active + 25 * local.seats + 50)


@inlined
def amount_of(node: Node, entry: int) -> float:
    return 1.0 if node.plain else float(node.amount[entry])


@inlined
def take(node: Node, at: int, sign: float) -> None:
    """Change the residuals for a candidate who is taken (`sign` 1) or put back (−1)."""
    residual, slot = node.residual, node.slot
    for entry in range(node.start[at], node.start[at + 1]):
        residual[slot[entry]] -= sign * amount_of(node, entry)


@helper
def measure_residuals(node: Node) -> None:
    """Set the residuals that the taken candidates leave."""
    for slot in range(node.state[0].active):
        node.residual[slot] = node.need[slot]
    for seat in range(node.state[0].seats):
        take(node, node.rank[seat], 1.0)


@helper
def taken_value(node: Node) -> float:
    """Return the most that the team with the taken candidates is worth. Wishes and ties aside,
    that is what it is worth.
    """
    local, residual, loss = node.state[0], node.residual, node.loss
    value: float = local.constant
    for seat in range(local.seats):
        value += node.base[node.rank[seat]]
    for slot in range(local.active):
        lost = loss[slot]
        value -= lost if residual[slot] > 0 else 0.0
    return value
