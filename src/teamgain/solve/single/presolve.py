"""Shrink the problem at a node: to the people still undecided, and the columns still unmet."""

from teamgain.solve.kernel import helper
from teamgain.solve.matrix import Matrix, tally
from teamgain.solve.single.tree import Node, Tree


@helper
def count_fixed(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Set what the fixed members leave short, and what each unit is worth to the whole team."""
    state = tree.state[0]
    node.state[0].seats = state.size - state.fixed
    node.state[0].constant = -tally(matrix, tree.team, state.fixed, node.short)
    for column in range(len(node.worth)):
        node.worth[column] = state.most_unlisted * matrix.weight[column]
        node.reach[column] = 0
    if state.least_unlisted > 0:
        node.short[len(node.short) - 1] += state.least_unlisted
    for seat in range(state.fixed):
        person = tree.team[seat]
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            node.worth[matrix.wish[entry]] += matrix.weight[matrix.wish[entry]]
    state.work += 4 * len(node.worth) + 8 * state.fixed


@helper
def drop_dominated(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Drop whoever is no better than the rival in any respect.

    The teams with the rival are searched in another branch. A team here with such a person is no
    better than the one there that has the rival in their place.
    """
    state = tree.state[0]
    rival, negatives = state.rival, 0
    state.rival = -1
    if matrix.listed[rival] or len(matrix.ties):
        return
    for column in range(len(node.spare)):
        node.spare[column] = 0
    for entry in range(matrix.start[rival], matrix.start[rival + 1]):
        node.spare[matrix.column[entry]] = matrix.amount[entry]
        negatives += matrix.amount[entry] < 0
    for at in range(state.free - 1, -1, -1):
        person, matched = tree.order[at], 0
        if matrix.own[person] < matrix.own[rival] or matrix.listed[person]:
            continue
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            column = matrix.column[entry]
            if matrix.amount[entry] > node.spare[column] and (
                node.short[column] > 0 or matrix.signed[column]
            ):
                matched = -1
                break
            matched += node.spare[column] < 0
        if matched == negatives:
            state.free -= 1
            tree.order[at], tree.order[state.free] = tree.order[state.free], person


@helper
def copy_candidates(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Copy the candidates' entries in the columns that can still matter."""
    state, end = tree.state[0], 0
    for column in range(len(node.spare)):
        node.spare[column] = node.short[column] > 0 or matrix.signed[column]
    for at in range(state.free):
        person = tree.order[at]
        node.start[at], node.rank[at], node.base[at] = end, at, -matrix.own[person]
        node.verdict[at], node.picks[at] = 0, 0
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            node.column[end], node.amount[end] = matrix.column[entry], matrix.amount[entry]
            end += node.spare[matrix.column[entry]] != 0
        state.work += 8 + matrix.start[person + 1] - matrix.start[person]
    node.start[state.free] = end
    for entry in range(end):
        if node.amount[entry] > 0:
            node.reach[node.column[entry]] += node.amount[entry]


@helper
def add_wishes_and_ties(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Credit each candidate with every wish within reach, and charge the least that ties cost."""
    state, others = tree.state[0], node.state[0].seats - 1
    for at in range(state.free):
        person = tree.order[at]
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            unit = matrix.wish[entry]
            node.base[at] += matrix.weight[unit] * (node.short[unit] <= node.reach[unit])
        state.work += 2 * (matrix.wish_start[person + 1] - matrix.wish_start[person])
        if len(matrix.ties):
            known = matrix.nearest.shape[1] - 1
            known = others if others < known else known
            node.base[at] -= matrix.nearest[person, known] * others / (2 * known) if known else 0
            for seat in range(state.fixed):
                node.base[at] -= matrix.ties[tree.team[seat], person]
            state.work += state.fixed


@helper
def settle_columns(matrix: Matrix, tree: Tree, node: Node) -> bool:
    """List the live columns and price the rest. Return False if a hard one is out of reach.

    A unit with one holder left is simply worth its full value to that holder.
    """
    local, tight = node.state[0], False
    local.live = 0
    for column in range(len(node.short)):
        node.price[column] = 0
        slack = node.reach[column] - node.short[column]
        if node.short[column] <= 0 and not matrix.signed[column]:
            local.constant += node.worth[column]
        elif matrix.hard[column] or slack > 0:
            if slack < 0 or node.short[column] > local.seats * matrix.span[column]:
                return False
            tight |= slack < matrix.span[column]
            local.constant += node.worth[column]
            node.live[local.live], node.price[column] = column, tree.price[column]
            local.live += 1
        else:
            tight |= slack == 0
    for at in range(tree.state[0].free if tight else 0):
        for entry in range(node.start[at], node.start[at + 1]):
            column, amount = node.column[entry], node.amount[entry]
            slack = node.reach[column] - node.short[column]
            if slack < abs(amount):
                if not matrix.hard[column]:
                    node.base[at] += node.worth[column]
                    node.amount[entry] = 0
                elif node.verdict[at] * amount < 0:
                    return False
                else:
                    node.verdict[at] = 1 if amount > 0 else -1
    return True


@helper
def apply_verdicts(tree: Tree, node: Node) -> int:
    """Fix or drop those with a verdict. Return how many were fixed, or −1 if too many."""
    state, joined = tree.state[0], 0
    for at in range(state.free - 1, -1, -1):
        if node.verdict[at] != 0:
            person = tree.order[at]
            if node.verdict[at] > 0:
                if state.fixed == state.size:
                    return -1
                tree.team[state.fixed] = person
                state.fixed += 1
                joined += 1
            state.free -= 1
            tree.order[at], tree.order[state.free] = tree.order[state.free], person
            node.verdict[at] = node.verdict[state.free]
            node.picks[at] = node.picks[state.free]
            node.best_profit[at] = node.best_profit[state.free]
    return joined
