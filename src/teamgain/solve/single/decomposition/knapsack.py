"""The relaxation over listed subteams: a multiple-choice knapsack, by dynamic programming.

It takes one subteam of each cluster, with sizes that add up to the team's, at the most profit.
"""

from copy import copy
from functools import reduce
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Ints, Words
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import blank, helper, unsigned
from teamgain.solve.single.branch_and_bound.node import Node
from teamgain.solve.single.branch_and_bound.tree import Tree
from teamgain.solve.single.decomposition.enumeration import MOST_MEMBERS, Listing


class Subteams(NamedTuple):
    """In a tree over subteams, these are the candidates, and a cluster is a seat."""

    member: Index
    cluster: Ints
    size: Ints
    base: Floats
    bits: Words  # the rows that the subteam holds
    cluster_of: Ints  # by person
    aim: float  # how far below the cutoff the steps of the prices aim
    # By row.
    worth: Floats
    needed: Flags
    # All the rest is scratch for the present node. By cluster:
    listed: Ints
    least: Ints  # the size of the smallest subteam
    most: Ints
    in_all: Words
    in_some: Words
    # By word: the rows that have a slot, and those that only one cluster can bring.
    active: Words
    sole: Words
    # By cluster and members above its least: the best candidate, and the best of the others.
    top: Floats
    top_at: Index
    others: Floats
    # The best profit of the clusters before c, and from c on, with so many members above least.
    before: Floats
    after: Floats


def new_subteams(
    listing: Listing, matrix: Matrix, holds: Flags, needed: Flags, size: int
) -> Subteams:
    """Return the subteams that `listing` found, for a team of `size`. `holds` is people × rows."""
    own, worth = matrix.own, size * matrix.weight
    found, clusters, words = listing.state[0]["found"], len(listing.threshold), len(worth) // 64 + 1
    member, padded = listing.member[:found].copy(), np.zeros((len(own) + 1, 64 * words), np.bool_)
    padded[:-1, : len(worth)] = holds
    bits = np.packbits(padded, axis=1, bitorder="little").view("<u8").astype(np.uint64)
    cluster_of = np.zeros(len(own), np.int64)
    cluster_of[listing.people] = np.repeat(np.arange(clusters), np.diff(listing.first))
    in_all, in_some = np.zeros((2, clusters, words), np.uint64)
    top, others = np.zeros((2, clusters, MOST_MEMBERS))
    before, after = np.zeros((2, clusters + 1, size + 1))
    return Subteams(
        member=member,
        cluster=listing.cluster[:found].astype(np.int64),
        size=(member < len(own)).sum(1),
        base=reduce(np.add, (np.append(-own, 0)[seat] for seat in member.T)),
        bits=reduce(np.bitwise_or, (bits[seat] for seat in member.T)),
        cluster_of=cluster_of,
        aim=float(worth[worth > 0].mean()) / 4,
        worth=worth,
        needed=needed,
        in_all=in_all,
        in_some=in_some,
        top=top,
        top_at=np.zeros(top.shape, np.uint32),
        others=others,
        before=before,
        after=after,
        **blank("listed least most", clusters, np.int64),
        **blank("active sole", words, np.uint64),
    )


def with_new_scratch(subteams: Subteams) -> Subteams:
    """Return the same subteams for another thread."""
    first = Subteams._fields.index("listed")
    return Subteams._make(field if at < first else copy(field) for at, field in enumerate(subteams))


@helper
def choose(subteams: Subteams, tree: Tree, node: Node, spare: int) -> bool:
    """Take the most profitable subteams with `spare` members above the least. False if none do."""
    clusters, top, before = len(subteams.listed), subteams.top, subteams.before
    for cluster in range(clusters):
        for extra in range(subteams.most[cluster] - subteams.least[cluster] + 1):
            top[cluster, extra] = -np.inf
    for at in range(tree.state[0].free):
        cluster = subteams.cluster[tree.order[at]]
        extra = subteams.size[tree.order[at]] - subteams.least[cluster]
        if node.profit[at] > top[cluster, extra]:
            top[cluster, extra], subteams.top_at[cluster, extra] = node.profit[at], at
    _start(before[0], spare)
    for cluster in range(clusters):
        _extend(subteams, cluster, before[cluster], before[cluster + 1], spare)
    if before[clusters, spare] == -np.inf:
        return False
    for cluster in range(clusters - 1, -1, -1):
        extra = 0
        while before[cluster, spare - extra] + top[cluster, extra] < before[cluster + 1, spare]:
            extra += 1
        node.rank[cluster], spare = subteams.top_at[cluster, extra], spare - extra
    return True


@helper
def weigh_others(subteams: Subteams, spare: int) -> None:
    """After `choose`, set what the other clusters can add to a subteam of each cluster and size."""
    clusters, before, after = len(subteams.listed), subteams.before, subteams.after
    _start(after[clusters], spare)
    for cluster in range(clusters - 1, -1, -1):
        _extend(subteams, cluster, after[cluster + 1], after[cluster], spare)
        for extra in range(MOST_MEMBERS):
            best = -np.inf
            for used in range(spare - extra + 1):
                both = before[cluster, used] + after[cluster + 1, spare - extra - used]
                best = both if both > best else best
            subteams.others[cluster, extra] = best


@helper
def _start(profit: Floats, spare: int) -> None:
    for used in range(spare + 1):
        profit[used] = -np.inf if used else 0.0


@helper
def _extend(subteams: Subteams, cluster: int, old: Floats, new: Floats, spare: int) -> None:
    """One step of the knapsack."""
    for used in range(spare + 1):
        new[used] = -np.inf
    for extra in range(subteams.most[cluster] - subteams.least[cluster] + 1):
        profit = subteams.top[cluster, extra]
        for used in range(spare + 1 - extra):
            total, to = old[unsigned(used)] + profit, unsigned(used + extra)
            new[to] = total if total > new[to] else new[to]
