"""The Lagrangian bound.

Give each live column a price: at least 0 and, unless the column is hard, at most its worth. Then
no team at the node has a value above

    constant − Σ price·short + the `seats` largest profits,

where a candidate's profit is their base plus Σ price·amount. Subgradient steps lower this.
"""

import numpy as np

from teamgain.model.roster import Floats
from teamgain.solve.kernel import Index, helper, inlined
from teamgain.solve.matrix import Matrix
from teamgain.solve.single.tree import Node, Tree, offer

# Far above the rounding error of the sums, relative to their terms. Bounds are raised by it.
ROUNDING = 1e-10
# How much of its last heading a step keeps. This damps the zigzag.
DEFLECTION = 0.5
# The pace grows with each better bound, and shrinks after STALL steps without one.
GROW, SHRINK, STALL = 1.1, 0.7, 4
# Steps aim this far below the goal, so that they do not dwindle as the bound nears it.
AIM = 2.0


@inlined
def _sift(profit: Floats, heap: Index, size: int, at: int) -> None:
    moving = heap[at]
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and profit[heap[child + 1]] < profit[heap[child]]
        if profit[heap[child]] >= profit[moving]:
            break
        heap[at], at = heap[child], child
    heap[at] = moving


@helper
def take_largest(profit: Floats, rank: Index, count: int, seats: int) -> float:
    """Move the `seats` largest profits to the front of `rank`, least first. Return the next one."""
    for at in range(seats // 2 - 1, -1, -1):
        _sift(profit, rank, seats, at)
    runner_up, root = -np.inf, seats - seats
    for at in range(seats, count):
        if profit[rank[at]] > profit[rank[0]]:
            rank[0], rank[at] = rank[at], rank[0]
            _sift(profit, rank, seats, root)
        if profit[rank[at]] > runner_up:
            runner_up = profit[rank[at]]
    return runner_up


@inlined
def price_candidates(node: Node, count: int) -> None:
    for at in range(count):
        profit = node.base[at]
        for entry in range(node.start[at], node.start[at + 1]):
            profit += node.price[node.column[entry]] * node.amount[entry]
        node.profit[at] = profit


@helper
def measure_gaps(matrix: Matrix, node: Node) -> float:
    """Set the gaps that the taken candidates leave. Return the most that their team is worth."""
    local = node.state[0]
    value: float = local.constant
    for column in node.live[: local.live]:
        node.gap[column] = node.short[column]
    for at in node.rank[: local.seats]:
        value += node.base[at]
        for entry in range(node.start[at], node.start[at + 1]):
            node.gap[node.column[entry]] -= node.amount[entry]
    for column in node.live[: local.live]:
        loss = np.inf if matrix.hard[column] else node.worth[column]
        value -= loss if node.gap[column] > 0 else 0
    return value


@inlined
def _evaluate(matrix: Matrix, node: Node) -> float:
    """Return the bound at the current prices, given the taken candidates."""
    local = node.state[0]
    bound, magnitude = local.constant, abs(local.constant)
    for at in node.rank[: local.seats]:
        bound += node.profit[at]
        magnitude += abs(node.base[at])
        node.picks[at] += 1
    for column in node.live[: local.live]:
        bound -= node.price[column] * node.short[column]
        spread = abs(node.short[column]) + local.seats * matrix.span[column]
        magnitude += node.price[column] * spread
    return float(bound + ROUNDING * (1 + magnitude))


@inlined
def _step(matrix: Matrix, node: Node, distance: float, memory: float) -> bool:
    """Move the prices along a running mean of the gaps (Polyak's step). False if none can move."""
    length = 0.0
    for column in node.live[: node.state[0].live]:
        heading = node.gap[column] / matrix.span[column] + memory * node.heading[column]
        cap = np.inf if matrix.hard[column] else node.worth[column]
        stuck = ((heading < 0) & (node.price[column] <= 0)) | (
            (heading > 0) & (node.price[column] >= cap)
        )
        node.heading[column] = 0 if stuck else heading
        length += node.heading[column] ** 2
    if length < 1e-9:
        return False
    for column in node.live[: node.state[0].live]:
        price = node.price[column] + distance / length * node.heading[column] / matrix.span[column]
        cap = np.inf if matrix.hard[column] else node.worth[column]
        node.price[column] = 0 if price < 0 else (cap if price > cap else price)
    return True


@helper
def lower_bound(matrix: Matrix, tree: Tree, node: Node, steps: int) -> float:
    """Return the least bound that `steps` steps reach. Its prices and profits are kept."""
    state, local = tree.state[0], node.state[0]
    for column in node.live[: local.live]:
        if not matrix.hard[column] and node.price[column] > node.worth[column]:
            node.price[column] = node.worth[column]
    best, stalled = np.inf, 0
    for step in range(steps):
        price_candidates(node, state.free)
        runner_up = take_largest(node.profit, node.rank, state.free, local.seats)
        bound = _evaluate(matrix, node)
        state.work += node.start[state.free] + 6 * (state.free + local.live + local.seats) + 50
        local.steps = step + 1
        stalled += 1
        if bound < best:
            best, stalled = bound, 0
            if step:
                state.pace = state.pace * GROW if state.pace < 2 else state.pace
            if bound < state.goal:
                break
            local.lowest_in, local.highest_out = node.profit[node.rank[0]], runner_up
            for at in range(state.free):
                node.best_profit[at] = node.profit[at]
            for column in node.live[: local.live]:
                tree.price[column] = node.price[column]
        elif stalled >= STALL:
            state.pace, stalled = state.pace * SHRINK, 0
        if measure_gaps(matrix, node) >= state.goal:
            offer(matrix, tree, node)
        distance = state.pace * (bound - state.goal + AIM)
        if best < state.goal or not _step(matrix, node, distance, DEFLECTION if step else 0.0):
            break
    return best


@helper
def judge_by_profit(tree: Tree, node: Node, bound: float) -> None:
    """Give a verdict on whoever would, by joining or by leaving, pull the bound below the goal."""
    local, room = node.state[0], bound - tree.state[0].goal
    for at in range(tree.state[0].free):
        if local.lowest_in - node.best_profit[at] > room:
            node.verdict[at] = -1
        elif node.best_profit[at] - local.highest_out > room:
            node.verdict[at] = 1
