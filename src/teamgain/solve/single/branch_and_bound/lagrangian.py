"""The Lagrangian bound.

Give each live column a price: at least 0 and, unless the column is hard, at most its worth. Then
no team at the node has a value above

    constant − Σ price·short + the `seats` largest profits,

where a candidate's profit is their base plus Σ price·amount. Subgradient steps lower this.
"""

import numpy as np

from teamgain.arrays import Floats, Index
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import helper, inlined, unsigned
from teamgain.solve.single.branch_and_bound.node import (
    Node,
    measure_gaps,
    price_candidates,
    sweep_work,
    taken_value,
)
from teamgain.solve.single.branch_and_bound.tree import Tree, offer

# Far above the rounding error of the sums, relative to their terms. Bounds are raised by it.
ROUNDING = 1e-10
# How much of its last heading a step keeps. This damps the zigzag.
DEFLECTION = 0.6
# The pace shrinks after STALL steps without a better bound. At the root it grows with each one.
GROW, SHRINK, STALL = 1.1, 0.7, 2
# Steps aim this far below the goal, so that they do not dwindle as the bound nears it.
AIM = 2.0


@inlined
def _sift(keys: Floats, heap: Index, size: int, at: int, key: float, moving: int) -> None:
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += keys[unsigned(child + 1)] < keys[unsigned(child)]
        if keys[unsigned(child)] >= key:
            break
        keys[unsigned(at)], heap[unsigned(at)] = keys[unsigned(child)], heap[unsigned(child)]
        at = child
    keys[unsigned(at)], heap[unsigned(at)] = key, moving


@helper
def take_largest(node: Node, profit: Floats, count: int) -> float:
    """Put the largest profits in the seats at the front of `rank`, as a heap. Return the next."""
    seats, rank, keys = node.state[0].seats, node.rank, node.keys
    for seat in range(seats):
        keys[seat] = profit[rank[seat]]
    keys[seats] = np.inf
    for seat in range(seats // 2 - 1, -1, -1):
        _sift(keys, rank, seats, seat, keys[seat], rank[seat])
    runner_up, least = -np.inf, keys[0]
    for place in range(unsigned(seats), unsigned(count)):
        at = rank[place]
        left_out = profit[at]
        if left_out > least:
            rank[place], left_out = rank[0], least
            _sift(keys, rank, seats, seats - seats, profit[at], at)
            least = keys[0]
        runner_up = left_out if left_out > runner_up else runner_up
    return runner_up


@inlined
def evaluate(node: Node) -> float:
    """Return the bound at the present prices, given the taken candidates and their gaps."""
    local, price, gap, need = node.state[0], node.price, node.gap, node.need
    bound, magnitude, seats = local.constant, abs(local.constant), float(local.seats)
    for seat in range(local.seats):
        at = node.rank[seat]
        bound += node.base[at]
        magnitude += abs(node.base[at])
        node.picks[at] += 1
    for slot in range(local.live):
        bound -= price[slot] * gap[slot]
        magnitude += price[slot] * (abs(need[slot]) + seats)
    return float(bound + ROUNDING * (1 + magnitude))


@inlined
def _bound_choices(node: Node, count: int, bound: float, runner_up: float, goal: float) -> int:
    """Lower each candidate's bounds: joining ousts the least one taken, and leaving lets in the
    runner-up. Return how many cannot join a team that reaches the goal.
    """
    profit, if_in, if_out = node.profit, node.if_in, node.if_out
    joining, leaving, hopeless = bound - profit[node.rank[0]], bound + runner_up, 0
    for at in range(count):
        inside, outside = joining + profit[at], leaving - profit[at]
        inside = inside if inside < if_in[at] else if_in[at]
        if_in[at], if_out[at] = inside, outside if outside < if_out[at] else if_out[at]
        hopeless += inside < goal
    return hopeless


@inlined
def step_prices(node: Node, distance: float, memory: float) -> bool:
    """Move the prices along a running mean of the gaps (Polyak's step). False if none can move."""
    live, price, loss, heading = node.state[0].live, node.price, node.loss, node.heading
    gap, length = node.gap, 0.0
    for slot in range(live):
        push = gap[slot] + memory * heading[slot]
        stuck = ((push < 0) & (price[slot] <= 0)) | ((push > 0) & (price[slot] >= loss[slot]))
        heading[slot] = 0.0 if stuck else push
    for slot in range(live):
        length += heading[slot] * heading[slot]
    if length < 1e-9:
        return False
    stride = distance / length
    for slot in range(live):
        moved, most = price[slot] + stride * heading[slot], loss[slot]
        moved = moved if moved > 0 else 0.0
        price[slot] = moved if moved < most else most
    return True


@inlined
def worth_shrinking(count: int, hopeless: int) -> bool:
    """Whether so many candidates are out that a fresh copy of the rest repays its cost."""
    return hopeless > 0.6 * count + 4


@helper
def tighten_bound(matrix: Matrix, tree: Tree, node: Node, steps: int) -> float:
    """Return the least bound that up to `steps` steps reach. Its prices and profits are kept."""
    state, local = tree.state[0], node.state[0]
    best, stalled = np.inf, 0
    for step in range(steps):
        price_candidates(node, state.free)
        runner_up = take_largest(node, node.profit, state.free)
        measure_gaps(node)
        bound = evaluate(node)
        state.work += sweep_work(node, state.free)
        local.steps = step + 1
        stalled += 1
        if bound < best:
            best, stalled = bound, 0
            if step and state.nodes == 0 and state.pace < 2:
                state.pace *= GROW
            if bound < state.goal:
                break
            _keep(tree, node)
        elif stalled >= STALL:
            state.pace, stalled = state.pace * SHRINK, 0
        if taken_value(node) >= state.goal:
            offer(matrix, tree, node)
        hopeless = _bound_choices(node, state.free, bound, runner_up, state.goal)
        if best < state.goal or worth_shrinking(state.free, hopeless):
            break
        distance = state.pace * (bound - state.goal + AIM)
        if not step_prices(node, distance, DEFLECTION if step else 0.0):
            break
    return best


@inlined
def _keep(tree: Tree, node: Node) -> None:
    best_profit, profit = node.best_profit, node.profit
    for at in range(tree.state[0].free):
        best_profit[at] = profit[at]
    for slot in range(node.state[0].live):
        tree.price[node.live[slot]] = node.price[slot]
