"""A problem restricted to some of its people, with their distances as ties, for the portfolio."""

from collections.abc import Set
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, lcm

import numpy as np

from teamgain.arrays import Flags, Floats, Ints
from teamgain.model.constraints import Row
from teamgain.model.need import Need
from teamgain.model.problem import Problem
from teamgain.model.roster import Holdings, Roster
from teamgain.model.rule import Place
from teamgain.model.ties.costs import People, Ties
from teamgain.model.ties.network import Network
from teamgain.rules.base import Rule
from teamgain.rules.include import Include
from teamgain.solve.common.encoding import EXACT_BELOW
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.common.units import make_units, ranges
from teamgain.solve.single.driver import best
from teamgain.solve.single.network.rows import reach_of, rows_among, rule_rows


class _Table(Ties):
    def __init__(self, table: Floats, scale: int) -> None:
        self._table, self.scale = table, scale

    def among(self, people: People) -> Floats:
        return self._table[np.ix_(np.asarray(people, np.int64), np.asarray(people, np.int64))]


@dataclass(frozen=True, eq=False)
class _Rows(Rule):
    """Other rules, as they bear on the people who are left."""

    given: list[Row]
    dragged: int

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(r.amounts[np.isin(r.people, list(team))].sum() < r.least for r in self.given)

    def describe(self, roster: Roster) -> str:
        return ""

    def rows(self, roster: Roster) -> list[Row]:
        return self.given

    def drags_in(self) -> int:
        return self.dragged


def best_among(problem: Problem, network: Network, people: Ints, run: Run) -> SearchResult:
    """Search among `people`, who are sorted, available, and have all who must be on the team.

    A pair that is too far apart is given a cost that no gain makes up for. So the bound holds,
    and a team with such a pair is the best only where there is no other.
    """
    part, table = _restricted(problem, people), network.distances(people)
    clash = table > reach_of(problem)
    part = replace(part, size=(part.size[0], min(part.largest, _largest_without(clash))))
    if part.size[0] > part.largest:
        return SearchResult(None, None, True)
    part = replace(part, ties=_Table(table, network.scale))
    decisive = True
    if clash.any():
        table[clash] = 0
        if not part.lam:
            part, table[:] = replace(part, lam=Fraction(1)), 0
        table[clash], decisive = _penalty(part, network.scale, table.max())
    answer = best(part, run)
    if answer.team and clash[np.ix_(answer.team, answer.team)].any():
        none = answer.proved and decisive
        return SearchResult(None, None if none else answer.bound, none)
    return answer._replace(team=answer.team and tuple(people[list(answer.team)].tolist()))


def _largest_without(clash: Flags) -> int:
    """A team of k has k members who each can be with k people, themselves among them."""
    company = np.sort(len(clash) - clash.sum(axis=1))[::-1]
    return int((company > np.arange(len(clash))).sum())


def _penalty(part: Problem, scale: int, longest: float) -> tuple[int, bool]:
    """Return a pair's cost that exceeds all differences in score, or what can be kept exact."""
    units, size, price = make_units(part), part.largest, part.lam / scale
    worth = Fraction(int(units.weight.sum()), units.scale)
    enough = ceil(size * worth / price) + int(longest) * size * (size - 1) // 2 + 1
    room = Fraction(int(0.99 * EXACT_BELOW), size * lcm(units.scale, price.denominator)) - worth
    most = max(int(longest), int(room / size / price))
    return min(enough, most), enough <= most


def _restricted(problem: Problem, people: Ints) -> Problem:
    def places(some: Ints) -> Ints:
        return np.flatnonzero(np.isin(people, some))

    needs = [replace(need, holders=places(need.holders)) for need in problem.needs]
    included = map(Include, places(np.array(problem.included, np.int64)).tolist())
    rest = tuple(rule for rule in problem.rules if not isinstance(rule, Need | Include))
    rows = rows_among(rule_rows(replace(problem, rules=rest)), people, len(problem.roster))
    others = _Rows(rows, sum(rule.drags_in() for rule in rest))
    rules = (*needs, *included, *[others] * bool(rows))
    return replace(problem, roster=_roster_of(problem.roster, people), rules=rules, ties=None)


def _roster_of(roster: Roster, people: Ints) -> Roster:
    """Skills keep their numbers, so that weights and wishes still apply."""
    part, (_, skill, level, start) = copy(roster), roster.holdings
    count, listed = np.diff(start)[people], people.tolist()
    entries = ranges(start[people], count)
    owner = np.repeat(np.arange(len(people)), count)
    part.names = tuple(roster.names_of(listed))
    part.holdings = Holdings(owner, skill[entries], level[entries], np.append(0, np.cumsum(count)))
    part.wishes = {at: roster.wishes[p] for at, p in enumerate(listed) if p in roster.wishes}
    return part
