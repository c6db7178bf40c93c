"""Lagrangian relaxation of the rows, minimised by the deflected subgradient method.

Give each active row a price, its multiplier: at least 0 and, unless the row is hard, at most its
worth. Then no team at the node has a value above

    constant − Σ price·short + the `seats` largest profits,

where a candidate's profit is their base plus Σ price·amount. The residuals that those candidates
leave in the rows are a subgradient. The profits also give the bounds for reduced-cost fixing.
"""

import numpy as np

from teamgain.arrays import Floats, Index
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import helper, inlined, non_literal, unsigned
from teamgain.solve.single.branch_and_bound.node import (
    Node,
    measure_residuals,
    price_candidates,
    sweep_work,
    taken_value,
)
from teamgain.solve.single.branch_and_bound.params import SUBGRADIENT
from teamgain.solve.single.branch_and_bound.tree import Tree, offer

# Far above the rounding error of the sums, relative to their terms. Bounds are raised by it.
ROUNDING = 1e-10


@inlined
def _sift(keys: Floats, heap: Index, size: int, at: int, key: float, moving: int) -> None:
    """Put `moving`, with its `key`, at or below place `at` of a binary min-heap."""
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
            _sift(keys, rank, seats, non_literal(0), profit[at], at)
            least = keys[0]
        runner_up = left_out if left_out > runner_up else runner_up
    return runner_up


@inlined
def evaluate(node: Node) -> float:
    """Return the bound at the present prices, given the taken candidates and their residuals."""
    local, price, residual, need = node.state[0], node.price, node.residual, node.need
    bound, magnitude, seats = local.constant, abs(local.constant), float(local.seats)
    for seat in range(local.seats):
        at = node.rank[seat]
        bound += node.base[at]
        magnitude += abs(node.base[at])
        node.times_taken[at] += 1
    for slot in range(local.active):
        bound -= price[slot] * residual[slot]
        magnitude += price[slot] * (abs(need[slot]) + seats)
    return float(bound + ROUNDING * (1 + magnitude))


@inlined
def _bound_choices(node: Node, count: int, bound: float, runner_up: float, cutoff: float) -> int:
    """Lower each candidate's bounds: joining ousts the least one taken, and leaving lets in the
    runner-up. Return how many cannot join a team that reaches the cutoff.
    """
    profit, if_in, if_out = node.profit, node.if_in, node.if_out
    joining, leaving, ruled_out = bound - profit[node.rank[0]], bound + runner_up, 0
    for at in range(count):
        inside, outside = joining + profit[at], leaving - profit[at]
        inside = inside if inside < if_in[at] else if_in[at]
        if_in[at], if_out[at] = inside, outside if outside < if_out[at] else if_out[at]
        ruled_out += inside < cutoff
    return ruled_out


@inlined
def step_prices(node: Node, distance: float, memory: float) -> bool:
    """Take Polyak's step along a running mean of the residuals. False if no price can move."""
    active, price, loss, direction = node.state[0].active, node.price, node.loss, node.direction
    residual, length = node.residual, 0.0
    for slot in range(active):
        push = residual[slot] + memory * direction[slot]
        stuck = ((push < 0) & (price[slot] <= 0)) | ((push > 0) & (price[slot] >= loss[slot]))
        direction[slot] = 0.0 if stuck else push
    for slot in range(active):
        length += direction[slot] * direction[slot]
    if length < 1e-9:
        return False
    stride = distance / length
    for slot in range(active):
        moved, most = price[slot] + stride * direction[slot], loss[slot]
        moved = moved if moved > 0 else 0.0
        price[slot] = moved if moved < most else most
    return True


@inlined
def worth_shrinking(count: int, ruled_out: int) -> bool:
    """Whether so many candidates are out that a fresh copy of the rest repays its cost."""
    return ruled_out > 0.6 * count + 4


@helper
def tighten_bound(matrix: Matrix, tree: Tree, node: Node, steps: int) -> float:
    """Return the least bound that up to `steps` steps reach. Its prices and profits are kept."""
    state, local = tree.state[0], node.state[0]
    best, stalled = np.inf, 0
    for step in range(steps):
        price_candidates(node, state.free)
        runner_up = take_largest(node, node.profit, state.free)
        measure_residuals(node)
        bound = evaluate(node)
        state.work += sweep_work(node, state.free)
        local.steps = step + 1
        stalled += 1
        if bound < best:
            best, stalled = bound, 0
            if step and state.nodes == 0 and state.step_size < 2:
                state.step_size *= SUBGRADIENT.grow
            if bound < state.cutoff:
                break
            _keep(tree, node)
        elif stalled >= SUBGRADIENT.stall:
            state.step_size, stalled = state.step_size * SUBGRADIENT.shrink, 0
        if taken_value(node) >= state.cutoff:
            offer(matrix, tree, node)
        ruled_out = _bound_choices(node, state.free, bound, runner_up, state.cutoff)
        if best < state.cutoff or worth_shrinking(state.free, ruled_out):
            break
        distance = state.step_size * (bound - state.cutoff + SUBGRADIENT.aim)
        if not step_prices(node, distance, SUBGRADIENT.deflection if step else 0.0):
            break
    return best


@inlined
def _keep(tree: Tree, node: Node) -> None:
    """Save the prices and profits of the lowest bound so far."""
    best_profit, profit = node.best_profit, node.profit
    for at in range(tree.state[0].free):
        best_profit[at] = profit[at]
    for slot in range(node.state[0].active):
        tree.price[node.active[slot]] = node.price[slot]
