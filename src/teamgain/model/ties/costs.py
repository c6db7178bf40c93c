"""What each pair of people costs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, lcm
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamgain.arrays import Floats, Ints
from teamgain.errors import InputError
from teamgain.model.roster import Roster
from teamgain.model.ties import paths
from teamgain.text.language import say
from teamgain.text.numbers import non_negative

TieRows = Iterable[Sequence[object]] | Mapping[tuple[str, str], float]
People = Sequence[int] | Ints
MOST_PEOPLE_WITH_HOPS = 12_000
MOST_PATHS_LISTED = 2_000_000
# How many array elements are scanned in the time that it takes to look up a pair.
STEPS_PER_LOOK_UP = 10


class ListedPairs(NamedTuple):
    """The pair `a[i]` < `b[i]` costs `cost[i]`, and any other pair costs `usual`."""

    a: Ints
    b: Ints
    cost: Floats
    usual: int


class Ties(ABC):
    """Costs are kept as whole numbers, `scale` times what the user gave."""

    scale: int = 1

    @abstractmethod
    def among(self, people: People) -> Floats:
        """Return a new table of what each pair of these people costs, with 0 on the diagonal."""

    def listed(self) -> ListedPairs | None:
        """Return the costs as a list of exceptions, or None if they have no such form."""
        return None

    def cost(self, team: People) -> Fraction:
        return Fraction(_exact_sum(self.among(team)), 2 * self.scale)


class ListedTies(Ties):
    """Some pairs have a cost of their own, and the rest cost 1."""

    def __init__(self, count: int, costs: Mapping[tuple[int, int], Fraction]) -> None:
        self._count, self.scale = count, lcm(*{cost.denominator for cost in costs.values()})
        a, b = np.array(list(costs), np.int64).reshape(-1, 2).T
        whole = [cost.numerator * (self.scale // cost.denominator) for cost in costs.values()]
        self._whole = dict(zip(costs, whole, strict=True))
        self._pairs = ListedPairs(a[a < b], b[a < b], np.array(whole, float)[a < b], self.scale)

    def listed(self) -> ListedPairs:
        return self._pairs

    def among(self, people: People) -> Floats:
        a, b, cost, usual = self._within(people)
        table = np.full((len(people), len(people)), float(usual))
        table[a, b] = table[b, a] = cost
        np.fill_diagonal(table, 0)
        return table

    def cost(self, team: People) -> Fraction:
        if STEPS_PER_LOOK_UP * len(team) ** 2 < self._count + len(self._whole) + 1000:
            pairs = combinations(sorted(team), 2)
            return Fraction(sum(self._whole.get(pair, self.scale) for pair in pairs), self.scale)
        _, _, cost, usual = self._within(team)
        others = comb(len(team), 2) - len(cost)
        return Fraction(_exact_sum(cost) + usual * others, self.scale)

    def _within(self, people: People) -> ListedPairs:
        """Return the listed pairs among `people`, by their places in it."""
        place = _places(self._count, people)
        a, b = place[self._pairs.a], place[self._pairs.b]
        inside = (a >= 0) & (b >= 0)
        return ListedPairs(a[inside], b[inside], self._pairs.cost[inside], self._pairs.usual)


class Hops(Ties):
    """A pair costs its distance in links. With no path, it costs one more than the longest path."""

    def __init__(self, count: int, links: Sequence[tuple[int, int]]) -> None:
        self._linked = np.unique(links)
        if len(self._linked) > MOST_PEOPLE_WITH_HOPS:
            raise _too_many()
        self._place = _places(count, self._linked)
        self._hops = _hops(len(self._linked), self._place[np.array(links)])
        self._no_path = int(self._hops.max()) + 1
        self._few_paths = np.count_nonzero(self._hops) <= 2 * MOST_PATHS_LISTED
        # Without a list, a solver needs a table of everyone.
        if count > MOST_PEOPLE_WITH_HOPS and not self._few_paths:
            raise _too_many()

    def listed(self) -> ListedPairs | None:
        if not self._few_paths:
            return None
        a, b = np.nonzero(np.triu(self._hops))
        cost = self._hops[a, b].astype(float)
        return ListedPairs(self._linked[a], self._linked[b], cost, self._no_path)

    def among(self, people: People) -> Floats:
        place = self._place[np.asarray(people, np.int64)]
        hops = self._hops.take(place, 0).take(place, 1)
        hops[hops == 0] = hops[place < 0] = hops[:, place < 0] = self._no_path
        np.fill_diagonal(hops, 0)
        return hops.astype(float)

    def cost(self, team: People) -> Fraction:
        linked = [person for person in team if self._place[person] >= 0]
        others = comb(len(team), 2) - comb(len(linked), 2)
        return super().cost(linked) + others * self._no_path


def _too_many() -> InputError:
    message = "Ties without costs work for up to {most:,} people."
    return InputError(say(message, most=MOST_PEOPLE_WITH_HOPS))


def make_ties(roster: Roster, given: TieRows) -> Ties | None:
    """Return the ties in rows of (a, b, cost), or in a network of bare pairs (a, b)."""
    pairs = [(*p, c) for p, c in given.items()] if isinstance(given, Mapping) else given
    rows = [tuple(row) for row in pairs]
    if not rows:
        return None
    if {len(row) for row in rows} not in ({2}, {3}):
        raise InputError(say("Give every tie a cost, or none of them."))
    person = cache(roster.person)
    links = [(person(str(row[0])), person(str(row[1]))) for row in rows]
    if len(rows[0]) == 2:
        return Hops(len(roster), links)
    costs: dict[tuple[int, int], Fraction] = {}
    numbers: dict[str, Fraction] = {}
    for (a, b), row in zip(links, rows, strict=True):
        if (text := str(row[2])) not in numbers:
            what = say("The cost of {a} with {b}", a=row[0], b=row[1])
            numbers[text] = non_negative(row[2], what)
        if costs.setdefault((min(a, b), max(a, b)), numbers[text]) != numbers[text]:
            raise InputError(say("{a} and {b} have two different costs.", a=row[0], b=row[1]))
    return ListedTies(len(roster), costs)


def _places(count: int, people: People) -> Ints:
    """Return each person's place in `people`, or −1."""
    place = np.full(count, -1)
    place[np.asarray(people, np.int64)] = np.arange(len(people))
    return place


def _exact_sum(costs: Floats) -> int:
    total = costs.sum()
    return int(total) if total < 2**53 else sum(map(int, costs.flat))


def _hops(count: int, links: Ints) -> NDArray[np.uint16]:
    """Return the distances between all nodes in hops, or 0 with no path."""
    graph = paths.make_graph(count, links[:, 0], links[:, 1], np.ones(len(links)))
    short = paths.longest_path(graph, paths.groups_of(graph), 1) <= paths.MOST_SWEEPS
    table = np.empty((count, count), np.uint16)
    for sources in np.array_split(np.arange(count), -(-count // paths.AT_ONCE)):
        hops = (
            paths.steps_from_each(graph, sources, count)
            if short
            else paths.from_each(graph, sources)
        )
        table[sources] = np.where(hops == np.inf, 0, hops)
    return table
