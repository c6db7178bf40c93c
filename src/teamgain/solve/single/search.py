"""Find good teams at a node: swap search with a short tabu list, from the relaxation's team."""

import numpy as np

from teamgain.solve.kernel import helper
from teamgain.solve.matrix import Matrix
from teamgain.solve.single.bound import measure_gaps, take_largest
from teamgain.solve.single.tree import Node, Tree, offer

# Whoever leaves stays out for TABU steps. The search ends PATIENCE steps after its last rise.
TABU, PATIENCE = 3, 10
# A column's penalty starts at START times its price, and grows by RISE while it is unmet.
START, RISE = 2.5, 1.3


@helper
def _best_flip(node: Node, first: int, end: int, sign: float, step: int) -> int:
    """Flip the best of rank[first:end], in (`sign` 1) or out (−1), and return its place.

    `price` is the penalty for each unit of a gap, and `profit` the step until which one is tabu.
    """
    pick, most = first, -np.inf
    for place in range(first, end):
        at = node.rank[place]
        change = sign * node.base[at]
        for entry in range(node.start[at], node.start[at + 1]):
            column = node.column[entry]
            before = node.gap[column]
            after = before - sign * node.amount[entry]
            closed = (before if before > 0 else 0) - (after if after > 0 else 0)
            change += node.price[column] * closed
        if change > most and node.profit[at] <= step:
            pick, most = place, change
    at = node.rank[pick]
    for entry in range(node.start[at], node.start[at + 1]):
        node.gap[node.column[entry]] -= sign * node.amount[entry]
    return pick


@helper
def swap_search(matrix: Matrix, tree: Tree, node: Node, most_steps: int) -> None:
    """Add the best outsider, drop the least useful member, and raise the penalty on each gap."""
    state, local = tree.state[0], node.state[0]
    seats = local.seats
    take_largest(node.best_profit, node.rank, state.free, seats)
    for at in range(state.free):
        node.profit[at] = 0
    best, last_rise = measure_gaps(matrix, node), 0
    for column in node.live[: local.live]:
        node.price[column] = START * tree.price[column]
    for step in range(most_steps if state.free > seats else 0):
        for column in node.live[: local.live]:
            if node.gap[column] > 0:
                floor = (node.worth[column] / state.size + 1) / matrix.span[column]
                node.price[column] = RISE * node.price[column] + floor
            if not matrix.hard[column] and node.price[column] > node.worth[column]:
                node.price[column] = node.worth[column]
        joiner = _best_flip(node, seats, state.free, 1.0, step)
        leaver = _best_flip(node, seats - seats, seats, -1.0, step)
        node.rank[joiner], node.rank[leaver] = node.rank[leaver], node.rank[joiner]
        node.profit[node.rank[joiner]] = step + 1 + TABU
        node.profit[node.rank[leaver]] = step + 2
        value = measure_gaps(matrix, node)
        state.work += 2 * node.start[state.free] + 6 * (state.free + local.live)
        if value >= state.goal:
            offer(matrix, tree, node)
        if value > best:
            best, last_rise = value, step
        elif step > last_rise + PATIENCE + seats // 4:
            break
