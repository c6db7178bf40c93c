"""Depth-first branch and bound for the cheapest cover.

A member never lowers the cost, so the search only adds someone whom an unsatisfied row needs. It
branches on the row with the fewest contributors left: child i has the i-th and none before, so the
children partition the teams. It can stop after any node and go on later.
"""

import numpy as np

from teamgain.solve.jit.kernel import by_reference, inlined, kernel, spliced
from teamgain.solve.single.network.dual_ascent import open_rows, tighten
from teamgain.solve.single.network.rows import CoverRows
from teamgain.solve.single.network.tree import NOBODY, CoverNode, CoverTree, Distances


@inlined
def _count_in(cover: CoverRows, tree: CoverTree, person: int, sign: float) -> None:
    for entry in range(cover.start[person], cover.start[person + 1]):
        tree.total[cover.row[entry]] += sign * cover.amount[entry]
        tree.helped[cover.row[entry]] += sign * max(0.0, cover.amount[entry])


@inlined
def _swap(tree: CoverTree, level: int, a: int, b: int) -> None:
    people, load, bound = tree.people[level], tree.load[level], tree.bound[level]
    people[a], people[b] = people[b], people[a]
    load[a], load[b] = load[b], load[a]
    bound[a], bound[b] = bound[b], bound[a]


@inlined
def _is_of_use(cover: CoverRows, tree: CoverTree, person: int) -> bool:
    """Whether they help with a row that is or may become broken, and break none for good."""
    useful = False
    for entry in range(cover.start[person], cover.start[person + 1]):
        row, amount = cover.row[entry], cover.amount[entry]
        if cover.most[row] == 0 and tree.total[row] + amount < cover.least[row]:
            return False
        useful |= amount > 0 and tree.helped[row] < cover.safe[row]
    return useful


@inlined
def _take(cover: CoverRows, distances: Distances, tree: CoverTree, level: int) -> None:
    """Make the next level, in which the next child is a member."""
    here, below = tree.levels[level], tree.levels[level + 1]
    person = tree.team[level] = tree.people[level, here.tried]
    below.cost, below.count = here.cost + tree.load[level, here.tried], 0
    here.tried += 1
    _count_in(cover, tree, person, 1.0)
    room = tree.state[0].best_cost - below.cost
    for at in range(here.tried, here.count):
        other = tree.people[level, at]
        distance = distances.table[distances.slot[person], other]
        load = tree.load[level, at] + distance
        promising = load < room and tree.bound[level, at] < tree.state[0].best_cost
        if promising and distance <= distances.reach and _is_of_use(cover, tree, other):
            tree.people[level + 1, below.count], tree.load[level + 1, below.count] = other, load
            below.count += 1
    tree.state[0].steps += 5 * here.count


@spliced
def _expand(
    cover: CoverRows, distances: Distances, tree: CoverTree, node: CoverNode, level: int
) -> None:
    """Record the level's team if it is complete. Otherwise put its children first."""
    here, state, rows = tree.levels[level], tree.state[0], open_rows(cover, tree, node)
    here.children = here.tried = 0
    state.nodes += 1
    if not rows:
        state.best_cost, state.size = here.cost, level
        for at in range(level):
            tree.best[at] = tree.team[at]
        return
    if level == state.largest:
        return
    for j in range(rows):
        node.start[j] = cover.first[node.open[j]]
    tighten(cover, distances, tree, node, level, rows)
    fewest, here.children = 0, here.count + 1
    for j in range(rows):
        # The last few holders are too few to satisfy the row by themselves.
        children = np.int64(node.end[j]) - np.int64(node.start[j]) - node.want[j] + 1
        if children < here.children:
            fewest, here.children = j, children
    here.holders = node.end[fewest] - node.start[fewest]
    for at in range(here.holders):
        _swap(tree, level, at, int(node.holder[node.start[fewest] + at]))


@inlined
def _choose_child(tree: CoverTree, level: int) -> bool:
    """Move the holder with the lowest bound up. Return whether they are worth trying."""
    here, state = tree.levels[level], tree.state[0]
    if here.tried >= here.children or 0 < state.width <= here.tried * (state.width if level else 1):
        return False
    lowest = here.tried
    for at in range(here.tried, here.holders):
        lowest = at if tree.bound[level, at] < tree.bound[level, lowest] else lowest
    _swap(tree, level, here.tried, lowest)
    return bool(tree.bound[level, here.tried] < state.best_cost)


@kernel
def advance(
    cover: CoverRows, distances: Distances, tree: CoverTree, node: CoverNode, steps: int
) -> int:
    """Search for about `steps`. Return whose distances are needed to go on, or NOBODY.

    The search is over when the level is −1. With a `width`, it only dives once below each of so
    many children of the root.
    """
    cover_, distances_ = by_reference(cover), by_reference(distances)
    tree_, node_, state = by_reference(tree), by_reference(node), tree.state[0]
    end = state.steps + steps
    while state.level >= 0 and state.steps < end:
        level = state.level
        if tree.levels[level].tried < 0:
            _expand(cover_, distances_, tree_, node_, level)
        elif _choose_child(tree_, level):
            person = np.int64(tree.people[level, tree.levels[level].tried])
            if distances.slot[person] < 0:
                return int(person)
            _take(cover_, distances_, tree_, level)
            state.level, tree.levels[level + 1].tried = level + 1, -1
        else:
            state.level -= 1
            if level:
                _count_in(cover_, tree_, tree.team[level - 1], -1.0)
    return NOBODY
