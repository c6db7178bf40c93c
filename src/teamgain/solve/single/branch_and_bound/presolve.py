"""Node presolve: drop met rows and dominated people, and fix whoever the bounds leave no choice.

No reduction loses the best team that reaches the cutoff. Wishes and ties enter each candidate's
base at their most favourable, so the node's bound stays valid with them.
"""

import numpy as np

from teamgain.solve.common.matrix import Matrix, tally
from teamgain.solve.common.ties import Pairs, charge, cheapest_ties
from teamgain.solve.jit.kernel import helper, inlined, unsigned
from teamgain.solve.single.branch_and_bound.node import Node, amount_of, pad_entries
from teamgain.solve.single.branch_and_bound.tree import Tree


@helper
def count_fixed(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Set what the fixed members leave short, and what each unit is worth to the whole team."""
    state, worth, weight = tree.state[0], node.worth, matrix.weight
    node.state[0].seats = state.size - state.fixed
    node.state[0].constant = -tally(matrix, tree.team[: state.fixed], node.short, node.load)
    learners = float(state.most_unlisted)
    for row in range(len(weight)):
        worth[row] = learners * weight[row]
    if state.least_unlisted > 0:
        node.short[len(weight) - 1] += state.least_unlisted
    for seat in range(state.fixed):
        person = tree.team[seat]
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            worth[matrix.wish[entry]] += weight[matrix.wish[entry]]
    state.work += 4 * len(weight) + 8 * state.fixed
    if len(matrix.pairs.table):
        state.work += state.fixed * (state.fixed + state.free)


@inlined
def _has_ties(pairs: Pairs, person: int) -> bool:
    return len(pairs.cost) > 0 and bool(pairs.start[person] < pairs.start[person + 1])


@helper
def drop_dominated(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Drop whoever is no better than the refused person in any respect.

    The teams with that person are searched in another branch. A team here with someone whom they
    dominate is no better than the one there that has them instead.
    """
    state = tree.state[0]
    refused, negatives = state.refused, 0
    state.refused = -1
    if matrix.listed[refused] or _has_ties(matrix.pairs, refused):
        return
    for row in range(len(node.scratch)):
        node.scratch[row] = 0.0
    for entry in range(matrix.start[refused], matrix.start[refused + 1]):
        node.scratch[matrix.row[entry]] = matrix.amount[entry]
        negatives += matrix.amount[entry] < 0
    for at in range(state.free - 1, -1, -1):
        person, matched = tree.order[at], 0
        if matrix.own[person] < matrix.own[refused] or matrix.listed[person]:
            continue
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            row = matrix.row[entry]
            if matrix.amount[entry] > node.scratch[row] and (
                node.short[row] > 0 or matrix.signed[row]
            ):
                matched = -1
                break
            matched += node.scratch[row] < 0
        if matched == negatives and not _has_ties(matrix.pairs, person):
            state.free -= 1
            tree.order[at], tree.order[state.free] = tree.order[state.free], person


@helper
def copy_candidates(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Copy the candidates' entries in the rows that can still matter, and add up their supply.

    Until the rows are settled, each is its own slot.
    """
    state, rows, plain = tree.state[0], len(matrix.least), matrix.plain
    slot, matters, supply, source = node.slot, node.slot_of, node.supply, matrix.row
    for row in range(rows):
        matters[row] = (node.short[row] > 0) | matrix.signed[row]
        supply[row] = 0.0
    end = scanned = 0
    for at in range(state.free):
        person = tree.order[at]
        node.start[at], node.rank[at], node.base[at] = end, at, -matrix.own[person]
        node.if_in[at], node.if_out[at], node.times_taken[at] = np.inf, np.inf, 0.0
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            row, amount = source[entry], 1.0
            slot[unsigned(end)] = row
            if not plain:
                amount = node.amount[unsigned(end)] = matrix.amount[entry]
            supply[row] += amount if amount > 0 else 0.0
            end += matters[row]
        scanned += matrix.start[person + 1] - matrix.start[person]
        end = pad_entries(node, at, end)
    node.start[state.free] = end
    state.work += 20 * state.free + scanned + end


@helper
def add_wishes(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Credit each candidate with every wish that is within reach."""
    state = tree.state[0]
    for at in range(state.free):
        person = tree.order[at]
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            unit = matrix.wish[entry]
            node.base[at] += matrix.weight[unit] * (node.short[unit] <= node.supply[unit])
            state.work += 2


@helper
def add_ties(pairs: Pairs, tree: Tree, node: Node) -> None:
    """Charge each candidate their ties to the fixed members, and half of the cheapest others."""
    state, load = tree.state[0], node.load
    candidates = tree.order[: state.free]
    for person in range(len(load)):
        load[person] = 0.0
    for person in candidates:
        load[person] = 1.0
    for at in range(state.free):
        node.ties[at] = cheapest_ties(pairs, candidates[at], node.state[0].seats - 1, load) / 2
    for person in candidates:
        load[person] = 0.0
    for seat in range(state.fixed):
        charge(pairs, tree.team[seat], 1.0, candidates, load)
    for at in range(state.free):
        node.base[at] -= node.ties[at] + load[candidates[at]]
    state.work += len(load) // 4 + 40 * state.free


@helper
def settle_rows(matrix: Matrix, tree: Tree, node: Node) -> bool:
    """Give each active row a slot. Return False if a hard one is out of reach."""
    local, rows = node.state[0], len(matrix.least)
    active, tight, constant = 0, False, local.constant
    for row in range(rows):
        short, hard = node.short[row], matrix.hard[row]
        slack = node.supply[row] - short
        node.slot_of[row] = rows
        if short <= 0 and not matrix.signed[row]:
            constant += node.worth[row]
        elif hard or slack > 0:
            if slack < 0 or short > local.seats:
                return False
            tight |= slack < 1
            constant += node.worth[row]
            loss = np.inf if hard else node.worth[row]
            node.slot_of[row], node.active[active] = active, row
            node.need[active], node.loss[active] = short, loss
            node.price[active] = tree.price[row] if tree.price[row] < loss else loss
            active += 1
        else:
            tight |= slack == 0
    local.active, local.constant = active, constant
    if tight:
        _credit_last_holders(matrix, tree, node)
    node.slot_of[rows] = rows
    for entry in range(node.start[tree.state[0].free]):
        node.slot[entry] = node.slot_of[node.slot[entry]]
    return True


@helper
def _credit_last_holders(matrix: Matrix, tree: Tree, node: Node) -> None:
    """A unit with one holder left is worth its value to them. A hard row decides on them."""
    for entry in range(node.start[tree.state[0].free]):
        row, amount = node.slot[entry], amount_of(node, entry)
        if row < len(matrix.least) and node.supply[row] - node.short[row] < abs(amount):
            at = node.owner[entry >> 2]
            if not matrix.hard[row]:
                node.base[at] += node.worth[row]
            elif amount > 0:
                node.if_out[at] = -np.inf
            else:
                node.if_in[at] = -np.inf


@helper
def settle_candidates(tree: Tree, node: Node) -> int:
    """Fix or drop those whom the cutoff leaves no choice. Return how many join, or −1 to close."""
    state, order, kept, joined = tree.state[0], tree.order, 0, 0
    for at in range(state.free):
        joins, leaves = node.if_out[at] < state.cutoff, node.if_in[at] < state.cutoff
        if joins:
            if leaves or state.fixed == state.size:
                return -1
            tree.team[state.fixed] = order[at]
            state.fixed += 1
            joined += 1
        # Those who stay keep their order. The rest end up behind them, for when the search returns.
        to = unsigned(kept)
        kept += not (joins | leaves)
        order[to], order[at] = order[at], order[to]
        node.if_in[to], node.if_out[to] = node.if_in[at], node.if_out[at]
        node.times_taken[to], node.best_profit[to] = node.times_taken[at], node.best_profit[at]
    state.free = kept
    return joined
