"""Depth-first search for the cheapest team.

A member never lowers the cost, so the search only adds someone whom an unsatisfied row needs. It
branches on the row with the fewest helpers left. It can stop after any node and go on later.
"""

import numpy as np

from teamgain.solve.jit.kernel import by_reference, inlined, kernel, spliced
from teamgain.solve.single.network.dual_ascent import narrow, open_rows
from teamgain.solve.single.network.rows import Demands
from teamgain.solve.single.network.tree import NOBODY, Distances, Node, Tree


@inlined
def _count_in(demands: Demands, tree: Tree, person: int, sign: float) -> None:
    for entry in range(demands.start[person], demands.start[person + 1]):
        tree.total[demands.row[entry]] += sign * demands.amount[entry]
        tree.helped[demands.row[entry]] += sign * max(0.0, demands.amount[entry])


@inlined
def _swap(tree: Tree, level: int, a: int, b: int) -> None:
    people, load, floor = tree.people[level], tree.load[level], tree.floor[level]
    people[a], load[a], floor[a], people[b], load[b], floor[b] = (
        people[b],
        load[b],
        floor[b],
        people[a],
        load[a],
        floor[a],
    )


@inlined
def _is_of_use(demands: Demands, tree: Tree, person: int) -> bool:
    """Whether they help with a row that is or may become broken, and break none for good."""
    useful = False
    for entry in range(demands.start[person], demands.start[person + 1]):
        row, amount = demands.row[entry], demands.amount[entry]
        if demands.most[row] == 0 and tree.total[row] + amount < demands.least[row]:
            return False
        useful |= amount > 0 and tree.helped[row] < demands.safe[row]
    return useful


@inlined
def _take(demands: Demands, distances: Distances, tree: Tree, level: int) -> None:
    """Make the next level, in which the next child is a member."""
    here, below = tree.levels[level], tree.levels[level + 1]
    person = tree.team[level] = tree.people[level, here.tried]
    below.cost, below.count = here.cost + tree.load[level, here.tried], 0
    here.tried += 1
    _count_in(demands, tree, person, 1.0)
    room = tree.state[0].least - below.cost
    for at in range(here.tried, here.count):
        other = tree.people[level, at]
        distance = distances.table[distances.slot[person], other]
        load = tree.load[level, at] + distance
        promising = load < room and tree.floor[level, at] < tree.state[0].least
        if promising and distance <= distances.reach and _is_of_use(demands, tree, other):
            tree.people[level + 1, below.count], tree.load[level + 1, below.count] = other, load
            below.count += 1
    tree.state[0].steps += 5 * here.count


@spliced
def _expand(demands: Demands, distances: Distances, tree: Tree, node: Node, level: int) -> None:
    """Record the level's team if it is complete. Otherwise put its children first."""
    here, state, rows = tree.levels[level], tree.state[0], open_rows(demands, tree, node)
    here.children = here.tried = 0
    state.nodes += 1
    if not rows:
        state.least, state.size = here.cost, level
        for at in range(level):
            tree.best[at] = tree.team[at]
        return
    if level == state.largest:
        return
    for j in range(rows):
        node.start[j] = demands.first[node.open[j]]
    narrow(demands, distances, tree, node, level, rows)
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
def _choose_child(tree: Tree, level: int) -> bool:
    """Move the holder with the lowest floor up. Return whether they are worth trying."""
    here, state = tree.levels[level], tree.state[0]
    if here.tried >= here.children or 0 < state.width <= here.tried * (state.width if level else 1):
        return False
    lowest = here.tried
    for at in range(here.tried, here.holders):
        lowest = at if tree.floor[level, at] < tree.floor[level, lowest] else lowest
    _swap(tree, level, here.tried, lowest)
    return bool(tree.floor[level, here.tried] < state.least)


@kernel
def advance(demands: Demands, distances: Distances, tree: Tree, node: Node, steps: int) -> int:
    """Search for about `steps`. Return whose distances are needed to go on, or NOBODY.

    The search is over when the level is −1. With a `width`, it only dives once below each of so
    many children of the root.
    """
    demands_, distances_ = by_reference(demands), by_reference(distances)
    tree_, node_, state = by_reference(tree), by_reference(node), tree.state[0]
    end = state.steps + steps
    while state.level >= 0 and state.steps < end:
        level = state.level
        if tree.levels[level].tried < 0:
            _expand(demands_, distances_, tree_, node_, level)
        elif _choose_child(tree_, level):
            person = np.int64(tree.people[level, tree.levels[level].tried])
            if distances.slot[person] < 0:
                return int(person)
            _take(demands_, distances_, tree_, level)
            state.level, tree.levels[level + 1].tried = level + 1, -1
        else:
            state.level -= 1
            if level:
                _count_in(demands_, tree_, tree.team[level - 1], -1.0)
    return NOBODY
