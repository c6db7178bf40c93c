"""Branch and bound over the listed subteams, on the tree and the node of the search over people.

The relaxation is a multiple-choice knapsack, and a branch is on one person.
The bound sees only the units and the rules that ask for at least one of some people. Any other
rule is checked when a team is scored in full.
"""

import numpy as np

from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import (
    by_reference,
    helper,
    inlined,
    kernel,
    non_literal,
    popcount,
    unsigned,
)
from teamgain.solve.single.branch_and_bound.lagrangian import evaluate, step_prices
from teamgain.solve.single.branch_and_bound.node import (
    Node,
    measure_residuals,
    pad_entries,
    price_candidates,
    sweep_work,
    taken_value,
)
from teamgain.solve.single.branch_and_bound.params import SUBGRADIENT
from teamgain.solve.single.branch_and_bound.tree import Tree, backtrack, descend, keep_if_better
from teamgain.solve.single.decomposition.knapsack import Subteams, choose, weigh_others
from teamgain.solve.single.decomposition.params import COMBINING

ZERO, ONE = np.uint64(0), np.uint64(1)


@kernel
def combine(
    matrix_fields: Matrix, subteam_fields: Subteams, tree_fields: Tree, node_fields: Node, work: int
) -> None:
    """Go on with the search until it is over, or about `work` more has been done."""
    matrix, subteams = by_reference(matrix_fields), by_reference(subteam_fields)
    tree, node = by_reference(tree_fields), by_reference(node_fields)
    state = tree.state[0]
    end = state.work + work
    while state.depth >= 0 and state.work < end:
        if state.refused >= 0:
            _keep_subteams(subteams, tree, state.refused, non_literal(0))
            state.refused = -1
        spare, free = _summarise(subteams, tree), state.free
        if spare < 0 or state.bound < state.cutoff or not _settle_rows(subteams, tree, node):
            backtrack(tree)
            continue
        _copy_subteams(subteams, tree, node)
        if not _tighten(matrix, subteams, tree, node, spare):
            backtrack(tree)
        elif state.free >= COMBINING.headway * free:
            _branch(matrix, subteams, tree, node)


@inlined
def _has(subteams: Subteams, subteam: int, person: int) -> bool:
    seats = 0
    for seat in range(subteams.size[subteam]):
        seats += subteams.member[subteam, seat] == person
    return seats > 0


@helper
def _keep_subteams(subteams: Subteams, tree: Tree, person: int, inside: int) -> None:
    """Keep only the subteams that agree with `person` being `inside` the team (1), or not (0)."""
    state, order = tree.state[0], tree.order
    for at in range(state.free - 1, -1, -1):
        subteam = order[at]
        concerned = subteams.cluster[subteam] == subteams.cluster_of[person]
        if concerned and _has(subteams, subteam, person) != inside:
            state.free -= 1
            order[at], order[state.free] = order[state.free], subteam


@inlined
def _summarise(subteams: Subteams, tree: Tree) -> int:
    """Sum up each cluster's subteams. Return the seats above the least sizes, negative if none."""
    state, words = tree.state[0], len(subteams.active)
    for cluster in range(len(subteams.listed)):
        subteams.listed[cluster], subteams.least[cluster], subteams.most[cluster] = (
            0,
            state.size + 1,
            0,
        )
        for word in range(words):
            subteams.in_all[cluster, word], subteams.in_some[cluster, word] = ~ZERO, 0
    for subteam in tree.order[: state.free]:
        cluster, size = unsigned(subteams.cluster[subteam]), subteams.size[subteam]
        subteams.listed[cluster] += 1
        subteams.least[cluster] = (
            size if size < subteams.least[cluster] else subteams.least[cluster]
        )
        subteams.most[cluster] = size if size > subteams.most[cluster] else subteams.most[cluster]
        for word in range(words):
            subteams.in_all[cluster, word] &= subteams.bits[subteam, word]
            subteams.in_some[cluster, word] |= subteams.bits[subteam, word]
    spare: int = state.size
    for cluster in range(len(subteams.listed)):
        spare -= subteams.least[cluster]
    state.work += (10 + 2 * words) * state.free + 5 * len(subteams.worth)
    return spare


@inlined
def _settle_rows(subteams: Subteams, tree: Tree, node: Node) -> bool:
    """Give a slot to each row that is in doubt. Return False if a needed one is out of reach."""
    local, rows = node.state[0], len(subteams.worth)
    local.active, local.constant, local.seats = 0, 0.0, len(subteams.listed)
    for word in range(len(subteams.active)):
        met = once = twice = active = sole = ZERO
        for cluster in range(local.seats):
            met |= subteams.in_all[cluster, word]
            twice |= once & subteams.in_some[cluster, word]
            once |= subteams.in_some[cluster, word]
        for row in range(64 * word, rows if rows < 64 * word + 64 else 64 * word + 64):
            bit, worth = ONE << unsigned(row & 63), subteams.worth[row]
            needed = subteams.needed[row]
            if met & bit:
                local.constant += worth
            elif not once & bit:
                if needed:
                    return False
            elif needed or twice & bit:
                slot, loss = local.active, np.inf if needed else worth
                node.slot_of[row], node.active[slot] = slot, row
                node.need[slot], node.loss[slot], node.price[slot] = 1.0, loss, tree.price[row]
                local.active, local.constant, active = (
                    slot + 1,
                    local.constant + worth,
                    active | bit,
                )
            else:
                sole |= bit
        subteams.active[word], subteams.sole[word] = active, sole
    return True


@inlined
def _copy_subteams(subteams: Subteams, tree: Tree, node: Node) -> None:
    """Copy the active entries. A row that no other cluster can bring is worth its full value."""
    end, free = 0, tree.state[0].free
    for at in range(free):
        subteam, first = tree.order[at], end
        base = subteams.base[subteam]
        for word in range(len(subteams.active)):
            bits = subteams.bits[subteam, word] & subteams.sole[word]
            while bits:
                base += subteams.worth[unsigned(64 * word + popcount(~bits & (bits - ONE)))]
                bits &= bits - ONE
            bits = subteams.bits[subteam, word] & subteams.active[word]
            while bits:
                row = unsigned(64 * word + popcount(~bits & (bits - ONE)))
                node.slot[unsigned(end)] = node.slot_of[row]
                bits, end = bits & (bits - ONE), end + 1
        node.start[at], node.base[at], node.times_taken[at] = first, base, 0.0
        end = pad_entries(node, at, end)
    node.start[free] = end
    tree.state[0].work += 40 * free + 2 * end


@inlined
def _tighten(matrix: Matrix, subteams: Subteams, tree: Tree, node: Node, spare: int) -> bool:
    """Lower the bound, and drop the subteams that it rules out. Return False to close the node."""
    state, local = tree.state[0], node.state[0]
    best, stalled = np.inf, 0
    for step in range(COMBINING.steps_per_pass + 1):
        if step == COMBINING.steps_per_pass:
            # The last step returns to the best prices, to judge the subteams by them.
            for slot in range(local.active):
                node.price[slot] = tree.price[node.active[slot]]
        price_candidates(node, state.free)
        if not choose(subteams, tree, node, spare):
            return False
        measure_residuals(node)
        bound = evaluate(node)
        state.work += sweep_work(node, state.free) + 3 * spare * local.seats
        if taken_value(node) >= state.cutoff:
            _offer(matrix, subteams, tree, node)
        stalled += 1
        if bound < best:
            best, stalled = bound, 0
            for slot in range(local.active):
                tree.price[node.active[slot]] = node.price[slot]
        elif stalled >= SUBGRADIENT.stall:
            state.step_size, stalled = state.step_size * SUBGRADIENT.shrink, 0
        if best < state.cutoff:
            return False
        if step < COMBINING.steps_per_pass:
            distance = state.step_size * (bound - state.cutoff + subteams.aim)
            step_prices(node, distance, SUBGRADIENT.deflection if step else 0.0)
    state.bound = best if best < state.bound else state.bound
    _drop_ruled_out(subteams, tree, node, spare, bound)
    return True


@inlined
def _drop_ruled_out(subteams: Subteams, tree: Tree, node: Node, spare: int, bound: float) -> None:
    state, order = tree.state[0], tree.order
    weigh_others(subteams, spare)
    least = state.cutoff - bound + subteams.before[len(subteams.listed), spare]
    for at in range(state.free - 1, -1, -1):
        subteam = order[at]
        cluster = subteams.cluster[subteam]
        extra = subteams.size[subteam] - subteams.least[cluster]
        if node.profit[at] + subteams.others[cluster, extra] < least:
            state.free -= 1
            subteams.listed[cluster] -= 1
            order[at], order[state.free] = order[state.free], subteam
            node.times_taken[at] = node.times_taken[state.free]


@inlined
def _offer(matrix: Matrix, subteams: Subteams, tree: Tree, node: Node) -> None:
    size = 0
    for cluster in range(len(subteams.listed)):
        subteam = tree.order[node.rank[cluster]]
        for seat in range(subteams.size[subteam]):
            node.team[size] = subteams.member[subteam, seat]
            size += 1
    keep_if_better(matrix, tree, node)


@inlined
def _branch(matrix: Matrix, subteams: Subteams, tree: Tree, node: Node) -> None:
    """Branch on an expert who is in many subteams, and was taken about half of the time.

    If no person tells any two subteams apart, the node holds one team, which has been tried.
    """
    state, taken, seen = tree.state[0], node.if_in, node.if_out
    people = len(subteams.cluster_of)
    for person in range(people):
        taken[person] = seen[person] = 0.0
    for at in range(state.free):
        for seat in range(subteams.size[tree.order[at]]):
            person = subteams.member[tree.order[at], seat]
            taken[person] += node.times_taken[at] / (COMBINING.steps_per_pass + 1)
            seen[person] += 1
    pick, most = -1, -np.inf
    for person in range(people):
        share = seen[person] / subteams.listed[subteams.cluster_of[person]]
        merit = taken[person] * (1.05 - taken[person]) * np.sqrt(share) * (1 + matrix.own[person])
        if merit > most and 0 < share < 1:
            pick, most = person, merit
    state.work += 3 * people + 15 * state.free
    if pick < 0:
        backtrack(tree)
    else:
        descend(tree, pick, state.bound)
        _keep_subteams(subteams, tree, pick, non_literal(1))
