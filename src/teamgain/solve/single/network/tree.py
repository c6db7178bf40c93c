"""The arrays of the search for the cheapest cover. People are numbered among its candidates."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.jit.kernel import Record, blank, record

NOBODY = -1


class Distances(NamedTuple):
    """Person p's distances are `table[slot[p]]`, once they are known."""

    table: Floats
    slot: Ints
    near: Floats  # [person, row]: at most the distance to the nearest who helps with the row
    closest: Floats  # at most the distance to anyone else
    reach: float


class CoverTree(NamedTuple):
    """The path to the current node. The node at level i has the members `team[:i]`.

    Its candidates are `people[i, :count]`. The first `holders` help with the row to branch on.
    `children` of those are tried in turn, each without the ones before. `tried` counts them, and
    is −1 in a node that is still to be bounded.
    """

    state: Record
    levels: Record
    team: Ints
    best: Ints
    people: Index
    load: Floats  # beside `people`: the sum of the distances to the members
    bound: Floats  # beside `people`: no team of this node with them costs less
    total: Floats  # of each row, over the members
    helped: Floats  # the same, of the positive amounts


class CoverNode(NamedTuple):
    """Scratch. The j-th open row, `open[j]`, wants `want[j]` of `holder[start[j]:end[j]]`.

    Holders are places among the level's candidates, and so are the indices of the last four.
    """

    open: Index
    order: Index  # in which the open rows get their prices
    place: Ints  # of each row in `open`, or −1
    want: Ints
    others: Ints  # `want`, less what one candidate gives
    start: Index
    end: Index
    holder: Index
    spread: Floats  # the most open rows that one of the row's holders helps with
    held: Floats  # the number of open rows that a candidate helps with
    mates: Floats  # at most the sum of their distances to the other new members
    weight: Floats
    inner: Floats


def make_tree(people: int, rows: int, largest: int) -> CoverTree:
    depth = largest + 1
    levels: NDArray[Any] = record(cost=0.0, count=0, holders=0, children=0, tried=0).repeat(depth)
    return CoverTree(
        record(level=0, largest=largest, width=0, best_cost=np.inf, size=0, steps=0, nodes=0),
        levels,
        **blank("team best", depth, np.int64),
        people=np.empty((depth, people), np.uint32),
        load=np.empty((depth, people)),
        bound=np.empty((depth, people)),
        **blank("total helped", rows),
    )


def make_node(people: int, rows: int, entries: int) -> CoverNode:
    return CoverNode(
        **blank("open order start end", rows + 1, np.uint32),
        **blank("place want others", rows, np.int64),
        holder=np.empty(entries, np.uint32),
        spread=np.empty(rows),
        **blank("held mates weight inner", people),
    )
