"""Branch and bound over the listed squads.

The bound sees only the units and the rules that ask for at least one of some people. Any other
rule is checked when a team is scored in full.
"""

import numpy as np

from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import by_reference, helper, inlined, kernel, popcount, unsigned
from teamgain.solve.single.branch_and_bound.lagrangian import (
    DEFLECTION,
    SHRINK,
    STALL,
    evaluate,
    step_prices,
)
from teamgain.solve.single.branch_and_bound.node import (
    Node,
    measure_gaps,
    pad_entries,
    price_candidates,
    sweep_work,
    taken_value,
)
from teamgain.solve.single.branch_and_bound.tree import Tree, backtrack, descend, keep_if_better
from teamgain.solve.single.decomposition.knapsack import Squads, choose, weigh_others

STEPS_PER_PASS = 12
# A pass makes headway if it leaves less than this share of the squads.
HEADWAY = 0.4
ONE = np.uint64(1)


@kernel
def combine(
    matrix_fields: Matrix, squad_fields: Squads, tree_fields: Tree, node_fields: Node, work: int
) -> None:
    """Go on with the search until it is over, or about `work` more has been done."""
    matrix, squads = by_reference(matrix_fields), by_reference(squad_fields)
    tree, node = by_reference(tree_fields), by_reference(node_fields)
    state = tree.state[0]
    end = state.work + work
    while state.depth >= 0 and state.work < end:
        if state.rival >= 0:
            _keep_squads(squads, tree, state.rival, state.rival < 0)
            state.rival = -1
        spare, free = _survey(squads, tree), state.free
        if spare < 0 or state.bound < state.goal or not _settle_columns(squads, tree, node):
            backtrack(tree)
            continue
        _copy_squads(squads, tree, node)
        if not _tighten(matrix, squads, tree, node, spare):
            backtrack(tree)
        elif state.free >= HEADWAY * free:
            _branch(matrix, squads, tree, node)


@inlined
def _has(squads: Squads, squad: int, person: int) -> bool:
    seats = 0
    for seat in range(squads.size[squad]):
        seats += squads.member[squad, seat] == person
    return seats > 0


@helper
def _keep_squads(squads: Squads, tree: Tree, person: int, inside: bool) -> None:
    """Keep only the squads that agree with `person` being `inside` the team, or not."""
    state, order = tree.state[0], tree.order
    for at in range(state.free - 1, -1, -1):
        squad = order[at]
        concerned = squads.cluster[squad] == squads.cluster_of[person]
        if concerned and _has(squads, squad, person) != inside:
            state.free -= 1
            order[at], order[state.free] = order[state.free], squad


@inlined
def _survey(squads: Squads, tree: Tree) -> int:
    """Sum up each cluster's squads. Return the seats above the least sizes, negative if none."""
    state, words = tree.state[0], len(squads.live)
    for cluster in range(len(squads.listed)):
        squads.listed[cluster], squads.least[cluster], squads.most[cluster] = 0, state.size + 1, 0
        for word in range(words):
            squads.in_all[cluster, word], squads.in_some[cluster, word] = ~(ONE - ONE), 0
    for squad in tree.order[: state.free]:
        cluster, size = unsigned(squads.cluster[squad]), squads.size[squad]
        squads.listed[cluster] += 1
        squads.least[cluster] = size if size < squads.least[cluster] else squads.least[cluster]
        squads.most[cluster] = size if size > squads.most[cluster] else squads.most[cluster]
        for word in range(words):
            squads.in_all[cluster, word] &= squads.bits[squad, word]
            squads.in_some[cluster, word] |= squads.bits[squad, word]
    spare: int = state.size
    for cluster in range(len(squads.listed)):
        spare -= squads.least[cluster]
    state.work += (10 + 2 * words) * state.free + 5 * len(squads.worth)
    return spare


@inlined
def _settle_columns(squads: Squads, tree: Tree, node: Node) -> bool:
    """Give a slot to each column that is in doubt. Return False if a needed one is out of reach."""
    local, columns = node.state[0], len(squads.worth)
    local.live, local.constant, local.seats = 0, 0.0, len(squads.listed)
    for word in range(len(squads.live)):
        met = once = twice = live = sole = ONE - ONE
        for cluster in range(local.seats):
            met |= squads.in_all[cluster, word]
            twice |= once & squads.in_some[cluster, word]
            once |= squads.in_some[cluster, word]
        for column in range(64 * word, columns if columns < 64 * word + 64 else 64 * word + 64):
            bit, worth = ONE << unsigned(column & 63), squads.worth[column]
            needed = squads.needed[column]
            if met & bit:
                local.constant += worth
            elif not once & bit:
                if needed:
                    return False
            elif needed or twice & bit:
                slot, loss = local.live, np.inf if needed else worth
                node.slot_of[column], node.live[slot] = slot, column
                node.need[slot], node.loss[slot], node.price[slot] = 1.0, loss, tree.price[column]
                local.live, local.constant, live = slot + 1, local.constant + worth, live | bit
            else:
                sole |= bit
        squads.live[word], squads.sole[word] = live, sole
    return True


@inlined
def _copy_squads(squads: Squads, tree: Tree, node: Node) -> None:
    """Copy the live entries. A column that no other cluster can bring is worth its full value."""
    end, free = 0, tree.state[0].free
    for at in range(free):
        squad, first = tree.order[at], end
        base = squads.base[squad]
        for word in range(len(squads.live)):
            bits = squads.bits[squad, word] & squads.sole[word]
            while bits:
                base += squads.worth[unsigned(64 * word + popcount(~bits & (bits - ONE)))]
                bits &= bits - ONE
            bits = squads.bits[squad, word] & squads.live[word]
            while bits:
                column = unsigned(64 * word + popcount(~bits & (bits - ONE)))
                node.slot[unsigned(end)] = node.slot_of[column]
                bits, end = bits & (bits - ONE), end + 1
        node.start[at], node.base[at], node.picks[at] = first, base, 0.0
        end = pad_entries(node, at, end)
    node.start[free] = end
    tree.state[0].work += 40 * free + 2 * end


@inlined
def _tighten(matrix: Matrix, squads: Squads, tree: Tree, node: Node, spare: int) -> bool:
    """Lower the bound, and drop the squads that it rules out. Return False to close the node."""
    state, local = tree.state[0], node.state[0]
    best, stalled = np.inf, 0
    for step in range(STEPS_PER_PASS + 1):
        if step == STEPS_PER_PASS:
            # The last step returns to the best prices, to judge the squads by them.
            for slot in range(local.live):
                node.price[slot] = tree.price[node.live[slot]]
        price_candidates(node, state.free)
        if not choose(squads, tree, node, spare):
            return False
        measure_gaps(node)
        bound = evaluate(node)
        state.work += sweep_work(node, state.free) + 3 * spare * local.seats
        if taken_value(node) >= state.goal:
            _offer(matrix, squads, tree, node)
        stalled += 1
        if bound < best:
            best, stalled = bound, 0
            for slot in range(local.live):
                tree.price[node.live[slot]] = node.price[slot]
        elif stalled >= STALL:
            state.pace, stalled = state.pace * SHRINK, 0
        if best < state.goal:
            return False
        if step < STEPS_PER_PASS:
            distance = state.pace * (bound - state.goal + squads.aim)
            step_prices(node, distance, DEFLECTION if step else 0.0)
    state.bound = best if best < state.bound else state.bound
    _drop_hopeless(squads, tree, node, spare, bound)
    return True


@inlined
def _drop_hopeless(squads: Squads, tree: Tree, node: Node, spare: int, bound: float) -> None:
    state, order = tree.state[0], tree.order
    weigh_others(squads, spare)
    least = state.goal - bound + squads.before[len(squads.listed), spare]
    for at in range(state.free - 1, -1, -1):
        squad = order[at]
        cluster = squads.cluster[squad]
        extra = squads.size[squad] - squads.least[cluster]
        if node.profit[at] + squads.others[cluster, extra] < least:
            state.free -= 1
            squads.listed[cluster] -= 1
            order[at], order[state.free] = order[state.free], squad
            node.picks[at] = node.picks[state.free]


@inlined
def _offer(matrix: Matrix, squads: Squads, tree: Tree, node: Node) -> None:
    size = 0
    for cluster in range(len(squads.listed)):
        squad = tree.order[node.rank[cluster]]
        for seat in range(squads.size[squad]):
            node.team[size] = squads.member[squad, seat]
            size += 1
    keep_if_better(matrix, tree, node)


@inlined
def _branch(matrix: Matrix, squads: Squads, tree: Tree, node: Node) -> None:
    """Branch on an expert who is in many squads, and was taken about half of the time.

    If no person tells any two squads apart, the node holds one team, which has been tried.
    """
    state, taken, seen = tree.state[0], node.if_in, node.if_out
    people = len(squads.cluster_of)
    for person in range(people):
        taken[person] = seen[person] = 0.0
    for at in range(state.free):
        for seat in range(squads.size[tree.order[at]]):
            person = squads.member[tree.order[at], seat]
            taken[person] += node.picks[at] / (STEPS_PER_PASS + 1)
            seen[person] += 1
    pick, most = -1, -np.inf
    for person in range(people):
        share = seen[person] / squads.listed[squads.cluster_of[person]]
        merit = taken[person] * (1.05 - taken[person]) * np.sqrt(share) * (1 + matrix.own[person])
        if merit > most and 0 < share < 1:
            pick, most = person, merit
    state.work += 3 * people + 15 * state.free
    if pick < 0:
        backtrack(tree)
    else:
        descend(tree, pick, state.bound)
        _keep_squads(squads, tree, pick, pick >= 0)
