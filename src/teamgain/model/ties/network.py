"""Who has worked with whom. A pair costs its shortest path, which is found when it is asked for."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamgain.arrays import Floats, Ints
from teamgain.errors import InputError
from teamgain.model.roster import Roster
from teamgain.model.ties import paths
from teamgain.model.ties.costs import People, Ties
from teamgain.text.language import say
from teamgain.text.numbers import DECIMALS

MOST_PEOPLE_IN_TABLE = 5_000
MOST_BYTES_KEPT = 8 * MOST_PEOPLE_IN_TABLE**2
# What a search costs, in links looked at: for each node, and for being started at all.
WORK_PER_NODE, WORK_PER_SEARCH = 30, 3_000
WORK_PER_SECOND = 100_000_000
# A search up to this share of the longest path reaches few, and its row is not worth keeping.
SHORT = 0.25
_EXACT_UP_TO = {"float16": 2**11, "float32": 2**24, "float64": 2**53}


class Links(NamedTuple):
    """`a[i]` and `b[i]` are `length[i]` apart. The roster's people are followed by `others`."""

    a: Ints
    b: Ints
    length: Floats
    others: Sequence[str] = ()
    notes: Sequence[str] = ()  # what deserves a look in the file


class Network(Ties):
    """Nodes below `people` are the roster's. The rest only connect them."""

    def __init__(self, roster: Roster, links: Links) -> None:
        fine = np.rint(links.length * 10**DECIMALS).astype(np.int64)
        unit = int(np.gcd.reduce(fine, initial=10**DECIMALS))
        self.scale, self.people = 10**DECIMALS // unit, len(roster)
        self.names, self.notes = (*roster.names, *links.others), links.notes
        self.graph = paths.make_graph(len(self.names), links.a, links.b, (fine // unit) * 1.0)
        self.groups = paths.groups_of(self.graph)
        self.shortest_link = int(self.graph.data.min())
        self.has_lengths = bool((self.graph.data != self.scale).any())
        self.path_bound = paths.longest_path(self.graph, self.groups, 1)
        if self.path_bound >= 2**53:
            raise InputError(
                say("The numbers are too large or too fine to compare exactly. Use fewer digits.")
            )
        # The smallest type that holds every distance exactly.
        self._kind = np.dtype(
            next(k for k, most in _EXACT_UP_TO.items() if self.path_bound <= most)
        )
        self._rows: dict[int, NDArray[Any]] = {}

    @cached_property
    def shortest_links(self) -> Floats:
        """Each node's shortest link, or ∞."""
        start, shortest = self.graph.indptr, np.full(len(self.names), np.inf)
        linked = np.flatnonzero(np.diff(start))
        shortest[linked] = np.minimum.reduceat(self.graph.data, start[linked])
        return shortest

    @property
    def joins_everyone(self) -> bool:
        return bool((self.groups[: self.people] == self.groups[0]).all())

    @cached_property
    def no_path(self) -> int:
        """What a pair with no path costs, where it is scored all the same: more than any path."""
        rounds = min(len(self.names), 1 + WORK_PER_SECOND // (self._work + 20 * WORK_PER_SEARCH))
        return int(paths.longest_path(self.graph, self.groups, rounds)) + self.scale

    @property
    def _work(self) -> int:
        return int(self.graph.nnz + WORK_PER_NODE * len(self.names) + WORK_PER_SEARCH)

    @cached_property
    def _counts_steps(self) -> bool:
        """Whether all links are alike and paths are short, so that many searches can run as one."""
        alike = 0 < self.shortest_link == self.graph.data.max()
        return bool(alike and self.path_bound <= paths.MOST_SWEEPS * self.shortest_link)

    @property
    def rows_kept(self) -> int:
        return max(paths.AT_ONCE, MOST_BYTES_KEPT // (self.people * self._kind.itemsize))

    @property
    def rows_at_once(self) -> int:
        """How many rows take about as long as one."""
        return paths.AT_ONCE if self._counts_steps else 1

    @property
    def seconds_per_search(self) -> float:
        """An estimate from the network's size, so that choices by it are the same on each run."""
        return self._work / WORK_PER_SECOND

    def seconds_for(self, count: int) -> float:
        """Estimate what the rows of `count` people take."""
        return self.seconds_per_search * count * (1 / 25 if self._counts_steps else 1)

    def knows(self, person: int) -> bool:
        return person in self._rows

    def rows(self, people: People) -> Iterator[NDArray[Any]]:
        """Yield each person's distances to the whole roster, with ∞ for no path. Do not change."""
        wanted = np.asarray(people, np.int64).tolist()
        at_once = max(self.rows_at_once, min(paths.AT_ONCE, int(0.05 / self.seconds_per_search)))
        for first in range(0, len(wanted), at_once):
            some = wanted[first : first + at_once]
            rows = {p: row for p in some if (row := self._rows.pop(p, None)) is not None}
            if missing := sorted({*some} - rows.keys()):
                found = self._search(np.array(missing))
                rows |= {p: row.astype(self._kind) for p, row in zip(missing, found, strict=True)}
            self._rows |= rows  # last, so that those unused for longest go first
            while len(self._rows) > self.rows_kept:
                self._rows.pop(next(iter(self._rows)), None)
            yield from map(rows.__getitem__, some)

    def rows_up_to(self, people: Ints, limit: float) -> Iterable[NDArray[Any]]:
        """Return rows in which distances past `limit` may be ∞. A short search is much quicker."""
        if self._counts_steps or limit > SHORT * self.path_bound or all(map(self.knows, people)):
            return self.rows(people)
        return paths.from_each(self.graph, people, limit)

    def _search(self, sources: Ints) -> Floats:
        if self._counts_steps and len(sources) > 2:
            steps = paths.steps_from_each(self.graph, sources, self.people)
            return np.multiply(steps, self.shortest_link, dtype=self._kind)
        return paths.from_each(self.graph, sources)[:, : self.people]

    def distances(self, people: People) -> Floats:
        """Return a table of the distances among `people`, with ∞ for no path."""
        if len(people) > MOST_PEOPLE_IN_TABLE:
            message = "In a network, this works for up to {count:,} people."
            raise InputError(say(message, count=MOST_PEOPLE_IN_TABLE))
        columns, table = np.asarray(people, np.int64), np.empty((len(people), len(people)))
        for at, row in enumerate(self.rows(people)):
            table[at] = row.take(columns)
        return table

    def nearest(self, people: People) -> Floats:
        """Return everyone's distance from the nearest of `people`."""
        return paths.from_nearest(self.graph, np.asarray(people, np.int64))[: self.people]

    def among(self, people: People) -> Floats:
        table = self.distances(people)
        if (apart := np.isinf(table)).any():
            table[apart] = self.no_path
        return table

    def length(self, whole: float) -> Fraction:
        """Return a distance as the user would write it."""
        return Fraction(int(whole), self.scale)

    def connecting_paths(self, team: Sequence[int]) -> list[list[int]]:
        """Return shortest paths between members that join the team with the least length in all."""
        from scipy.sparse.csgraph import minimum_spanning_tree

        table = self.distances(team)
        # SciPy reads 0 as no link, and adding 1 to every pair does not change the best tree.
        ends = minimum_spanning_tree(np.triu(np.where(np.isinf(table), 0, table + 1), 1)).nonzero()
        pairs = sorted(zip(*ends, strict=True))
        return [self._path(team[a], team[b], table[a, b]) for a, b in pairs]

    def _path(self, a: int, b: int, length: float) -> list[int]:
        return [a, b] if self.links_of(a).get(b) == length else paths.path(self.graph, a, b, length)

    def links_of(self, node: int) -> dict[int, float]:
        """Return each neighbour with the length of their link."""
        span = slice(*self.graph.indptr[node : node + 2])
        return dict(zip(*(each[span].tolist() for each in self.arrays()[1:]), strict=True))

    def arrays(self) -> Sequence[NDArray[Any]]:
        """Return all that distances depend on, apart from `scale`."""
        return self.graph.indptr, self.graph.indices, self.graph.data
