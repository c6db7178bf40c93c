"""Shortest paths in a sparse graph whose lengths are whole numbers. ∞ stands for no path."""

from typing import Any

import numpy as np

from teamgain.arrays import Floats, Ints

# A symmetric `scipy.sparse.csr_array`. A stored zero is a link of length 0.
Graph = Any
AT_ONCE = 64
# Past this many steps, sweeping all links at each step is slower than a search from each source.
MOST_SWEEPS = 40


def make_graph(count: int, a: Ints, b: Ints, length: Floats) -> Graph:
    """Links hold both ways. Of several between two nodes the shortest counts; loops do not."""
    from scipy.sparse import csr_array

    a, b, length = a[a != b], b[a != b], length[a != b]
    cell, length = np.append(a * count + b, b * count + a), np.tile(length, 2)
    order = np.argsort(cell)
    first = np.flatnonzero(np.diff(cell[order], prepend=-1))
    cell, length = cell[order[first]], np.minimum.reduceat(length[order], first)
    start = np.searchsorted(cell, np.arange(count + 1) * count).astype(np.int32)
    return csr_array((length, (cell % count).astype(np.int32), start), shape=(count, count))


def groups_of(graph: Graph) -> Ints:
    """Number the nodes so that two have the same number just if a path joins them."""
    from scipy.sparse.csgraph import connected_components

    return np.asarray(connected_components(graph, connection="strong")[1], np.int64)


def from_each(graph: Graph, sources: Ints, limit: float = np.inf) -> Floats:
    """Return a row of distances for each source. Those past `limit` are given as ∞."""
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(graph, indices=sources, limit=limit))


def from_nearest(graph: Graph, sources: Ints) -> Floats:
    """Return each node's distance from the nearest source."""
    from scipy.sparse.csgraph import dijkstra

    return np.asarray(dijkstra(graph, indices=sources, min_only=True))


def steps_from_each(graph: Graph, sources: Ints, columns: int) -> Floats:
    """Count links from up to 64 sources to the first `columns` nodes.

    This is breadth-first search from all the sources at once, each as one bit of a word.
    """
    linked = np.flatnonzero(np.diff(graph.indptr))
    reached = np.zeros(graph.shape[0], "<u8")
    reached[sources] = np.uint64(1) << np.arange(len(sources), dtype=np.uint64)
    steps = np.zeros((columns, AT_ONCE), np.uint8)
    while True:
        waiting = np.unpackbits((~reached[:columns]).view(np.uint8), bitorder="little")
        wider = reached.copy()
        wider[linked] |= np.bitwise_or.reduceat(reached.take(graph.indices), graph.indptr[linked])
        if np.array_equal(wider, reached):
            table = np.where(waiting.reshape(steps.shape), np.float32(np.inf), steps)
            return np.asarray(table.T[: len(sources)])
        steps += waiting.reshape(steps.shape)
        reached = wider


def longest_path(graph: Graph, groups: Ints, rounds: int) -> float:
    """Return the longest shortest path or, if `rounds` searches do not settle it, a bit more.

    No path from v is longer than d(v, u) plus the longest from u. Each round searches from that
    node of each group about which this says least.
    """
    most, found = np.full(len(groups), np.inf), 0.0
    last = np.cumsum(np.bincount(groups)) - 1
    for _ in range(rounds):
        distance = from_nearest(graph, np.lexsort((most, groups))[last])
        furthest = np.zeros(len(last))
        np.maximum.at(furthest, groups, distance)
        most, found = np.minimum(most, distance + furthest[groups]), max(found, furthest.max())
        if most.max() <= found:
            break
    return float(most.max())


def path(graph: Graph, start: int, end: int, length: float) -> list[int]:
    """Return the nodes of a shortest path, which is known to have `length`."""
    from scipy.sparse.csgraph import dijkstra

    _, before = dijkstra(graph, indices=end, limit=length, return_predecessors=True)
    nodes = [start]
    while nodes[-1] != end:
        nodes.append(int(before[nodes[-1]]))
    return nodes
