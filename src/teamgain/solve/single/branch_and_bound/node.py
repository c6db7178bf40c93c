"""What is left of the matrix at one node of a search, and the sums that are taken over it."""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.jit.kernel import Record, blank, helper, inlined, record, unsigned

_STATE = record(
    seats=0,  # still to be filled
    live=0,  # how many columns are still in play
    steps=0,  # of the prices, in this pass
    constant=0.0,  # the value of the team, the candidates and their gaps aside
)


class Node(NamedTuple):
    """Scratch for one thread. Candidate i is the person `tree.order[i]`.

    Each candidate's entries are padded to a multiple of four, so that one flat loop prices them
    all. Padding points at the very last slot, whose price and penalty stay 0.
    """

    state: Record
    plain: bool  # every amount is 1, and `amount` is empty
    start: Index
    slot: Index  # of each entry: its column's place among the live ones
    amount: Floats
    fours: Index  # `slot` again, four to a row
    owner: Index  # of each row of `fours`
    # By candidate.
    base: Floats  # the most that a candidate adds, the columns aside
    ties: Floats  # what `base` allows for ties with other candidates
    profit: Floats  # `base`, plus the prices of the candidate's columns
    best_profit: Floats  # at the prices of the lowest bound
    if_in: Floats  # a bound on the teams with the candidate
    if_out: Floats  # and on those without
    picks: Floats  # how often the relaxation took the candidate
    keys: Floats  # the profits of the taken candidates
    rank: Index  # candidates; the first `seats` are taken
    rests: Ints  # the step of the swap search until which the candidate may not move
    # By column of the matrix.
    short: Floats
    worth: Floats  # what the team loses if the column is not met
    reach: Floats  # the most that all candidates together bring to the column
    spare: Floats
    slot_of: Index
    # By slot.
    live: Index  # the column
    need: Floats  # its `short`
    loss: Floats  # its `worth`, or ∞ if it is hard
    price: Floats
    gap: Floats  # `need`, less what the taken candidates bring
    heading: Floats
    penalty: Floats
    # By person.
    team: Index
    load: Floats


def new_node(people: int, columns: int, entries: int, plain: bool) -> Node:
    people, columns = people + 1, columns + 1
    fours = np.empty((entries // 4 + people, 4), np.uint32)
    fields: dict[str, Any] = {
        "slot": fours.ravel(),
        "amount": np.ones(0 if plain else fours.size),
        "owner": np.empty(len(fours), np.uint32),
        **blank("start rank team", people, np.uint32),
        **blank("rests", people, np.int64),
        **blank("base ties profit best_profit if_in if_out picks keys load", people),
        **blank("slot_of live", columns, np.uint32),
        **blank("short worth reach spare need loss price gap heading penalty", columns),
    }
    return Node(state=_STATE.copy(), plain=plain, fours=fours, **fields)


@inlined
def pad_entries(node: Node, at: int, end: int) -> int:
    """Close the entries of candidate `at`, which reach to `end`. Return where the next start."""
    for padding in range(3):
        node.slot[unsigned(end + padding)] = len(node.price) - 1
    end += -end & 3
    for row in range(unsigned(node.start[at] >> 2), unsigned(end >> 2)):
        node.owner[row] = at
    return end


@helper
def price_candidates(node: Node, count: int) -> None:
    """Set each candidate's profit at the present prices."""
    profit, price, fours, owner = node.profit, node.price, node.fours, node.owner
    for at in range(count):
        profit[at] = node.base[at]
    if node.plain:
        for row in range(node.start[count] >> 2):
            half = price[fours[row, 0]] + price[fours[row, 1]]
            profit[owner[row]] += half + (price[fours[row, 2]] + price[fours[row, 3]])
    else:
        for entry in range(node.start[count]):
            profit[owner[entry // 4]] += price[node.slot[entry]] * node.amount[entry]


@inlined
def sweep_work(node: Node, count: int) -> int:
    """Return the work of pricing the candidates and choosing among them."""
    local = node.state[0]
    return int(node.start[count] // 2 + 3 * count + 6 * local.live + 25 * local.seats + 50)


@inlined
def amount_of(node: Node, entry: int) -> float:
    return 1.0 if node.plain else float(node.amount[entry])


@inlined
def take(node: Node, at: int, sign: float) -> None:
    """Change the gaps for a candidate who is taken (`sign` 1) or put back (−1)."""
    gap, slot = node.gap, node.slot
    for entry in range(node.start[at], node.start[at + 1]):
        gap[slot[entry]] -= sign * amount_of(node, entry)


@helper
def measure_gaps(node: Node) -> None:
    """Set the gaps that the taken candidates leave."""
    for slot in range(node.state[0].live):
        node.gap[slot] = node.need[slot]
    for seat in range(node.state[0].seats):
        take(node, node.rank[seat], 1.0)


@helper
def taken_value(node: Node) -> float:
    """Return the most that the team with the taken candidates is worth. Wishes and ties aside,
    that is what it is worth.
    """
    local, gap, loss = node.state[0], node.gap, node.loss
    value: float = local.constant
    for seat in range(local.seats):
        value += node.base[node.rank[seat]]
    for slot in range(local.live):
        lost = loss[slot]
        value -= lost if gap[slot] > 0 else 0.0
    return value
