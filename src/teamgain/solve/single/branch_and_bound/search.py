"""Depth-first branch and bound for one team size, on the Lagrangian bound.

A branch puts one candidate on the team, or refuses them. Invariant: if a team reaches the cutoff,
then one at least as good lies below the present node or below one of the tree's frames.
"""

import numpy as np

from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import by_reference, helper, interpretable, spliced
from teamgain.solve.single.branch_and_bound.lagrangian import (
    ROUNDING,
    tighten_bound,
    worth_shrinking,
)
from teamgain.solve.single.branch_and_bound.node import Node, price_candidates
from teamgain.solve.single.branch_and_bound.params import BRANCHING, SUBGRADIENT, TABU
from teamgain.solve.single.branch_and_bound.presolve import (
    add_ties,
    add_wishes,
    copy_candidates,
    count_fixed,
    drop_dominated,
    settle_candidates,
    settle_rows,
)
from teamgain.solve.single.branch_and_bound.tabu import tabu_search
from teamgain.solve.single.branch_and_bound.tree import Tree, backtrack, descend, offer

CLOSED, AGAIN, BRANCH = range(3)


@interpretable
def explore(matrix: Matrix, tree: Tree, node: Node, work: int) -> None:
    """Go on with the search until it is over, or about `work` more has been done."""
    _explore(by_reference(matrix), by_reference(tree), by_reference(node), work)


@spliced
def _explore(matrix: Matrix, tree: Tree, node: Node, work: int) -> None:
    state = tree.state[0]
    end = state.work + work
    while state.depth >= 0 and state.work < end:
        outcome = _visit(matrix, tree, node) if state.bound >= state.cutoff else CLOSED
        if outcome == BRANCH:
            _branch(matrix, tree, node)
        elif outcome == CLOSED:
            backtrack(tree)


@spliced
def _visit(matrix: Matrix, tree: Tree, node: Node) -> int:
    """Make one pass at the node: shrink it, lower its bound, and settle whoever can be settled."""
    state = tree.state[0]
    count_fixed(matrix, tree, node)
    seats = node.state[0].seats
    if seats == 0:
        offer(matrix, tree, node)
        return CLOSED
    if state.refused >= 0:
        drop_dominated(matrix, tree, node)
    if state.free < seats:
        return CLOSED
    copy_candidates(matrix, tree, node)
    if len(matrix.wish):
        add_wishes(matrix, tree, node)
    if len(matrix.pairs.cost):
        add_ties(matrix.pairs, tree, node)
    if not settle_rows(matrix, tree, node):
        return CLOSED
    free = state.free
    if settle_candidates(tree, node) < 0:
        return CLOSED
    if state.free < free:
        return AGAIN
    if seats == 1:
        _fill_last_seat(matrix, tree, node)
        return AGAIN if state.free else CLOSED
    return _tighten(matrix, tree, node)


@spliced
def _tighten(matrix: Matrix, tree: Tree, node: Node) -> int:
    """Take subgradient steps, look for a team, and fix candidates by reduced cost."""
    state, before = tree.state[0], tree.state[0].bound
    free, at_root = state.free, state.nodes == 0
    affordable = 3 + SUBGRADIENT.work_per_pass // (node.start[free] + 6 * free)
    most = SUBGRADIENT.steps_per_pass
    steps = most if affordable > most else affordable
    bound = tighten_bound(matrix, tree, node, steps)
    state.passes += 1
    if state.unreduced:
        _note_prices(tree, node)
    if bound < before:
        state.bound = bound
    if state.bound >= state.cutoff and state.work >= state.search_at:
        began = state.work
        tabu_search(matrix, tree, node, began + SUBGRADIENT.work_per_pass)
        state.search_at = state.work + (state.work - began) * (2 if at_root else TABU.tree_share)
    if state.bound < state.cutoff:
        return CLOSED
    joined = settle_candidates(tree, node)
    if joined < 0:
        return CLOSED
    state.unreduced &= state.free == free
    left = (state.bound - state.cutoff + 1) / (before - state.cutoff + 1)
    if (
        joined
        or state.free <= node.state[0].seats < free
        or worth_shrinking(free, free - state.free)
    ):
        return AGAIN
    if at_root:
        if left < BRANCHING.root_headway:
            state.passes = 0
        return AGAIN if state.passes < BRANCHING.root_patience else BRANCH
    return AGAIN if left < BRANCHING.node_headway and state.passes > 1 else BRANCH


@helper
def _note_prices(tree: Tree, node: Node) -> None:
    """Price the rows that have no slot as well: at 0 if they are met, and else in full."""
    for row in range(len(tree.price)):
        settled = node.worth[row] * (node.short[row] > 0)
        active = node.slot_of[row] < len(tree.price)
        tree.root_price[row] = tree.price[row] if active else settled


@helper
def _fill_last_seat(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Try, and then drop, candidates who would improve if ties and wishes turned out well."""
    state, local = tree.state[0], node.state[0]
    value = local.constant
    for slot in range(local.active):
        row = node.active[slot]
        node.price[slot] = node.worth[row]
        if matrix.hard[row] and not matrix.signed[row]:
            node.price[slot] += abs(local.constant) + abs(state.cutoff) + 1
        value -= node.price[slot] * node.need[slot]
    price_candidates(node, state.free)
    end = state.work + SUBGRADIENT.work_per_pass
    while state.free and state.work < end:
        state.free -= 1
        if value + node.profit[state.free] + ROUNDING * abs(value) >= state.cutoff:
            node.rank[0] = state.free
            offer(matrix, tree, node)


@helper
def _branch(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Put one candidate on the team, and leave a frame for the teams without them.

    The relaxation is loose where it takes an expert only part of the time: it gets their skills
    at a part of their cost. So the pick has many skills, and was taken about half of the time.
    """
    state = tree.state[0]
    pick, most = 0, -np.inf
    for at in range(state.free):
        share = node.times_taken[at] / node.state[0].steps
        merit = share * (1.2 - share) * (node.best_profit[at] + matrix.own[tree.order[at]] + 1)
        if merit > most:
            pick, most = at, merit
    person, without = tree.order[pick], node.if_out[pick]
    state.free -= 1
    tree.order[pick], tree.order[state.free] = tree.order[state.free], person
    descend(tree, person, state.bound if state.bound < without else without)
    state.bound = state.bound if state.bound < node.if_in[pick] else node.if_in[pick]
