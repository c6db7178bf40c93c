"""Ties as the kernels see them: what each pair costs beyond a common base."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.model.ties.costs import ListedPairs, Ties
from teamgain.solve.common.units import starts
from teamgain.solve.jit.kernel import helper

CHEAPEST_KEPT = 64


class Pairs(NamedTuple):
    """Person p's ties to `other[start[p]:start[p + 1]]` have these costs, cheapest first.

    Without a `table`, the base is the usual cost: the lists have every exception, which may be
    negative. With one, the base is the least cost, and the lists have only the cheapest few.
    """

    start: Index
    other: Index
    cost: Floats
    beyond: Floats  # the least that p's tie to someone who is not in p's list can cost
    table: Floats

    @property
    def dearest(self) -> float:
        return float(max(self.cost.max(initial=0), self.table.max(initial=0)))

    def savings(self, count: int) -> Floats:
        """Return each of `count` people's half of all that their ties cost below the base."""
        if not len(self.cost):
            return np.zeros(count)
        person = np.repeat(np.arange(count), np.diff(self.start))
        return np.bincount(person, np.maximum(-self.cost, 0), count) / 2


_NOBODY = np.empty(0, np.uint32)
NO_PAIRS = Pairs(_NOBODY, _NOBODY, np.empty(0), np.empty(0), np.empty((0, 0)))


def make_pairs(
    ties: Ties, count: int, factor: float, most_listed: int | None = None
) -> tuple[int, Pairs]:
    """Return the base, and the differences from it times `factor`.

    They get a table if half of all pairs have a cost of their own, or more than `most_listed`.
    """
    listed = ties.listed()
    if listed is not None and len(listed.cost) < min(
        count * (count - 1) / 4, most_listed or np.inf
    ):
        return listed.usual, _from_list(listed, count, factor)
    table = ties.among(range(count))
    np.fill_diagonal(table, np.inf)
    base = int(table.min())
    table -= base
    table *= factor
    return base, _from_table(table)


def _from_list(listed: ListedPairs, count: int, factor: float) -> Pairs:
    unusual = listed.cost != listed.usual
    a, b = listed.a[unusual], listed.b[unusual]
    cost = np.tile((listed.cost[unusual] - listed.usual) * factor, 2)
    person, other = np.append(a, b), np.append(b, a).astype(np.uint32)
    order = np.lexsort((cost, person))
    return Pairs(starts(person, count), other[order], cost[order], np.zeros(count), NO_PAIRS.table)


def _from_table(table: Floats) -> Pairs:
    kept = min(CHEAPEST_KEPT, len(table) - 1)
    other = np.array([_cheapest(row, kept) for row in table], np.uint32)
    cost = np.take_along_axis(table, other, 1)
    np.fill_diagonal(table, 0)
    start = np.arange(len(table) + 1, dtype=np.uint32) * np.uint32(kept)
    return Pairs(start, other.ravel(), cost.ravel(), cost[:, -1].copy(), table)


def _cheapest(costs: Floats, count: int) -> Ints:
    """Return the places of the `count` least costs, in order."""
    # A first cut, by a sample, leaves little to sort. Many equal costs would slow a partition.
    limit = np.sort(costs[: 8 * count])[count - 1]
    below = np.flatnonzero(costs < limit)
    places = np.append(below, np.flatnonzero(costs[: 8 * count] == limit))
    return places[costs[places].argsort(kind="stable")[:count]]


@helper
def charge(pairs: Pairs, person: int, sign: float, people: Index, load: Floats) -> None:
    """Add `person`'s tie with each of `people` to their `load`. Others' loads may change too."""
    if len(pairs.table) and 4 * len(people) > len(pairs.table):
        # The whole row takes vector instructions.
        for other in range(len(pairs.table)):
            load[other] += sign * pairs.table[person, other]
    elif len(pairs.table):
        for other in people:
            load[other] += sign * pairs.table[person, other]
    else:
        for entry in range(pairs.start[person], pairs.start[person + 1]):
            load[pairs.other[entry]] += sign * pairs.cost[entry]


@helper
def cheapest_ties(pairs: Pairs, person: int, count: int, eligible: Floats) -> float:
    """Return the least that `person`'s ties with `count` eligible people can cost."""
    total = 0.0
    for entry in range(pairs.start[person], pairs.start[person + 1]):
        if count == 0 or pairs.cost[entry] >= pairs.beyond[person]:
            break
        if eligible[pairs.other[entry]]:
            total, count = total + pairs.cost[entry], count - 1
    return float(total + count * pairs.beyond[person])
