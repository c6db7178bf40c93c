"""The stack of one depth-first search for a team of a fixed size. It can stop and resume.

Invariant: `order[:free]` are the undecided people, and whoever was decided since a frame was left
stands in `order[free:frame_free]`. So backtracking only resets the counts.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.common.matrix import Matrix, team_value
from teamgain.solve.jit.kernel import Record, helper, inlined, record
from teamgain.solve.single.branch_and_bound.node import Node
from teamgain.solve.single.branch_and_bound.params import SUBGRADIENT

# Frames past this many prices in all share the last saved ones, which bounds the memory.
MOST_SAVED_PRICES = 500_000
_NOBODY = np.empty(0, np.uint32)

_STATE = record(
    size=0,
    fixed=0,  # team[:fixed] are on the team
    free=0,  # order[:free] are undecided
    depth=0,  # frames in use; −1 when the search is over
    # The tree is about teams with this many members who want everything.
    least_unlisted=0,
    most_unlisted=0,
    refused=-1,  # whom the node has just refused, or −1
    unreduced=1,  # nobody has been fixed by a bound, so the prices suit other cases too
    passes=0,  # made at this node
    nodes=0,
    work=0,
    search_at=0,  # the work at which the next tabu search is due
    step_size=1.0,  # the factor on the step of the prices
    bound=np.inf,  # on the value of any team at this node
    cutoff=0.0,  # the least value that would be an improvement
    found=-np.inf,  # the value of `best`
)


class Tree(NamedTuple):
    """Each frame is a branch not yet taken: the node before team[frame_fixed[d]] was put on."""

    state: Record
    order: Index
    team: Index
    best: Index
    price: Floats
    root_price: Floats  # the prices when the tree was last `unreduced`
    frame_free: Ints
    frame_fixed: Ints
    frame_bound: Floats
    frame_price: Floats


def new_tree(size: int, candidates: Index, price: Floats, fixed: Index = _NOBODY) -> Tree:
    state, team = _STATE.copy(), np.empty(size, np.uint32)
    state["size"], state["fixed"], state["free"] = size, len(fixed), len(candidates)
    team[: len(fixed)] = fixed
    saved = min(size, 1 + MOST_SAVED_PRICES // (len(price) + 1))
    frames = np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size)
    prices = np.empty((saved, len(price)))
    people = candidates.copy(), team, team.copy()
    return Tree(state, *people, price.copy(), price.copy(), *frames, prices)


def tree_bound(tree: Tree) -> float:
    """Return a value that no team in the unsearched part of the tree exceeds."""
    state = tree.state[0]
    if state["depth"] < 0:
        return -np.inf
    return float(tree.frame_bound[: state["depth"]].max(initial=state["bound"]))


def split_off(tree: Tree) -> Tree | None:
    """Take the branch nearest the root out of `tree`, as a tree of its own."""
    state = tree.state[0]
    waiting = np.flatnonzero(tree.frame_bound[: max(state["depth"], 0)] >= state["cutoff"])
    if not len(waiting):
        return None
    frame = waiting[0]
    fixed = tree.frame_fixed[frame]
    price = tree.frame_price[min(frame, len(tree.frame_price) - 1)]
    other = new_tree(len(tree.team), tree.order[: tree.frame_free[frame]], price, tree.team[:fixed])
    for field in ("least_unlisted", "most_unlisted", "cutoff", "nodes", "unreduced"):
        other.state[field] = state[field]
    other.state["refused"], other.state["bound"] = tree.team[fixed], tree.frame_bound[frame]
    tree.frame_bound[frame] = -np.inf
    return other


@helper
def offer(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Try the fixed members with the taken candidates."""
    state = tree.state[0]
    for seat in range(state.size):
        taken = seat - state.fixed
        node.team[seat] = tree.team[seat] if taken < 0 else tree.order[node.rank[taken]]
    keep_if_better(matrix, tree, node)


@inlined
def keep_if_better(matrix: Matrix, tree: Tree, node: Node) -> None:
    """Score `node.team` exactly, and keep it if it reaches the cutoff."""
    state = tree.state[0]
    value = team_value(matrix, node.team[: state.size], node.scratch, node.load)
    each = (len(matrix.row) + len(matrix.wish) + len(matrix.pairs.cost)) // len(matrix.own)
    each += state.size if len(matrix.pairs.table) else 0
    state.work += 2 * len(node.scratch) + (8 + each) * state.size
    if value >= state.cutoff:
        state.found, state.cutoff = value, value + 1
        for seat in range(state.size):
            tree.best[seat] = node.team[seat]


@helper
def descend(tree: Tree, person: int, bound_without: float) -> None:
    """Put `person` on the team, and leave a frame for the teams without them."""
    state, depth = tree.state[0], tree.state[0].depth
    tree.frame_free[depth], tree.frame_fixed[depth] = state.free, state.fixed
    tree.frame_bound[depth] = bound_without
    if depth < len(tree.frame_price):
        for row in range(len(tree.price)):
            tree.frame_price[depth, row] = tree.price[row]
    tree.team[state.fixed], state.unreduced = person, 0
    state.fixed, state.depth = state.fixed + 1, depth + 1
    state.nodes, state.passes, state.step_size = state.nodes + 1, 0, SUBGRADIENT.first_step_size


@helper
def backtrack(tree: Tree) -> None:
    """Go on with the latest frame."""
    state = tree.state[0]
    state.depth -= 1
    depth = state.depth
    if depth < 0:
        return
    state.free, state.fixed = tree.frame_free[depth], tree.frame_fixed[depth]
    state.bound, state.refused = tree.frame_bound[depth], tree.team[state.fixed]
    if depth < len(tree.frame_price):
        for row in range(len(tree.price)):
            tree.price[row] = tree.frame_price[depth, row]
    state.nodes, state.passes, state.step_size = state.nodes + 1, 0, SUBGRADIENT.first_step_size
