"""Tabu search over swaps with adaptive penalties: the primal heuristic at a node.

It starts from the relaxation's team. A move is valued by the candidates' bases less Σ penalty ·
residual over the unmet rows, and a team is offered only after it is scored exactly.
"""

import numpy as np

from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.ties import charge
from teamgain.solve.jit.kernel import helper
from teamgain.solve.single.branch_and_bound.lagrangian import take_largest
from teamgain.solve.single.branch_and_bound.node import (
    Node,
    amount_of,
    measure_residuals,
    price_candidates,
    sweep_work,
    take,
    taken_value,
)
from teamgain.solve.single.branch_and_bound.params import TABU
from teamgain.solve.single.branch_and_bound.tree import Tree, offer


@helper
def _weigh_flips(node: Node, first: int, end: int, sign: float) -> None:
    """Set the profit of moving each of rank[first:end] in (`sign` 1) or out (−1)."""
    residual, penalty, slot = node.residual, node.penalty, node.slot
    for place in range(first, end):
        at = node.rank[place]
        change = sign * node.base[at]
        for entry in range(node.start[at], node.start[at + 1]):
            before = residual[slot[entry]]
            after = before - sign * amount_of(node, entry)
            closed = (before if before > 0 else 0.0) - (after if after > 0 else 0.0)
            change += penalty[slot[entry]] * closed
        node.profit[at] = change


@helper
def _flip_best(matrix: Matrix, tree: Tree, node: Node, sign: float, step: int) -> int:
    """Move the best outsider in (`sign` 1), or the least useful member out. Return their rank."""
    local, free, tied = node.state[0], tree.state[0].free, len(matrix.pairs.cost) > 0
    first, end = (local.seats, free) if sign > 0 else (0, local.seats)
    if sign > 0 and node.plain:
        for slot in range(local.active):
            node.price[slot] = node.penalty[slot] * (node.residual[slot] > 0)
        price_candidates(node, free)
    else:
        _weigh_flips(node, first, end, sign)
    pick, most = first, -np.inf
    for place in range(first, end):
        at = node.rank[place]
        change = node.profit[at]
        if tied:
            change += sign * (node.ties[at] - node.load[tree.order[at]])
        if change > most and node.tabu_until[at] <= step:
            pick, most = place, change
    take(node, node.rank[pick], sign)
    if tied:
        charge(matrix.pairs, tree.order[node.rank[pick]], sign, tree.order[:free], node.load)
    return pick


@helper
def _load_ties(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Set each candidate's load to their ties with the taken candidates."""
    candidates = tree.order[: tree.state[0].free]
    for person in candidates:
        node.load[person] = 0.0
    for seat in range(node.state[0].seats):
        charge(matrix.pairs, candidates[node.rank[seat]], 1.0, candidates, node.load)
    tree.state[0].work += len(candidates) * (node.state[0].seats if len(matrix.pairs.table) else 1)


@helper
def tabu_search(matrix: Matrix, tree: Tree, node: Node, end: int) -> None:
    """Add the best outsider, drop the least useful member, and raise the penalty on each residual.

    The search stops when the tree's work reaches `end`, if not before.
    """
    state, local, rank, penalty = tree.state[0], node.state[0], node.rank, node.penalty
    take_largest(node, node.best_profit, state.free)
    for at in range(state.free):
        node.tabu_until[at] = 0
    measure_residuals(node)
    best, last_rise, stale = taken_value(node), 0, True
    for slot in range(local.active):
        penalty[slot] = TABU.first_penalty * tree.price[node.active[slot]]
    for step in range(end if state.free > local.seats else 0):
        if stale and len(matrix.pairs.cost):
            _load_ties(matrix, tree, node)
        for slot in range(local.active):
            if node.residual[slot] > 0:
                grown = TABU.penalty_growth * penalty[slot]
                penalty[slot] = grown + node.worth[node.active[slot]] / state.size + 1
            penalty[slot] = penalty[slot] if penalty[slot] < node.loss[slot] else node.loss[slot]
        joiner = _flip_best(matrix, tree, node, 1.0, step)
        leaver = _flip_best(matrix, tree, node, -1.0, step)
        rank[joiner], rank[leaver] = rank[leaver], rank[joiner]
        node.tabu_until[rank[joiner]], node.tabu_until[rank[leaver]] = (
            step + 1 + TABU.tenure,
            step + 2,
        )
        value = taken_value(node)
        state.work += sweep_work(node, state.free)
        # Scoring a team in full uses the loads as scratch.
        stale = value >= state.cutoff
        if stale:
            offer(matrix, tree, node)
        if value > best:
            best, last_rise = value, step
        elif step > last_rise + TABU.patience + local.seats // 4:
            break
        if state.work > end and step >= 2:
            break
