"""What each pair of people costs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

import numpy as np

from teamgain.errors import InputError
from teamgain.model.numbers import non_negative
from teamgain.model.roster import Floats, Roster
from teamgain.text.language import say

TieRows = Iterable[Sequence[object]] | Mapping[tuple[str, str], float]
MOST_PEOPLE_WITH_TIES = 12_000


@dataclass(frozen=True, eq=False)
class Ties:
    """The pair (a, b) costs `table[a, b] / scale`. The table holds whole numbers."""

    table: Floats
    scale: int

    def cost(self, team: Sequence[int]) -> Fraction:
        return Fraction(int(self.table[np.ix_(team, team)].sum()), 2 * self.scale)


def make_ties(roster: Roster, given: TieRows) -> Ties | None:
    """Return the ties in rows of (a, b, cost), or in a network of bare pairs (a, b)."""
    pairs = [(*p, c) for p, c in given.items()] if isinstance(given, Mapping) else given
    rows = [tuple(row) for row in pairs]
    if not rows:
        return None
    if len(roster) > MOST_PEOPLE_WITH_TIES:
        raise InputError(say("Ties work for up to {most:,} people.", most=MOST_PEOPLE_WITH_TIES))
    if {len(row) for row in rows} not in ({2}, {3}):
        raise InputError(say("Give every tie a cost, or none of them."))
    links = [(roster.person(str(row[0])), roster.person(str(row[1]))) for row in rows]
    if len(rows[0]) == 2:
        return Ties(_hops(len(roster), links), 1)
    costs: dict[tuple[int, int], Fraction] = {}
    for (a, b), row in zip(links, rows, strict=True):
        cost = non_negative(row[2], say("The cost of {a} with {b}", a=row[0], b=row[1]))
        if costs.setdefault((min(a, b), max(a, b)), cost) != cost:
            raise InputError(say("{a} and {b} have two different costs.", a=row[0], b=row[1]))
    scale = lcm(*(cost.denominator for cost in costs.values()))
    table = np.full((len(roster), len(roster)), float(scale))
    for (a, b), cost in costs.items():
        table[a, b] = table[b, a] = int(cost * scale)
    np.fill_diagonal(table, 0)
    return Ties(table, scale)


def _hops(count: int, links: Sequence[tuple[int, int]]) -> Floats:
    """Return distances in hops. A pair with no path costs one more than the longest path."""
    table = np.zeros((count, count))
    reach = [1 << person for person in range(count)]
    hops = 0
    while True:
        hops += 1
        wider = reach.copy()
        for a, b in links:
            wider[a] |= reach[b]
            wider[b] |= reach[a]
        if wider == reach:
            break
        for person in range(count):
            if new := wider[person] ^ reach[person]:
                packed = np.frombuffer(new.to_bytes(count // 8 + 1, "little"), np.uint8)
                table[person, np.unpackbits(packed, count=count, bitorder="little") == 1] = hops
        reach = wider
    table[table == 0] = hops
    np.fill_diagonal(table, 0)
    return table
