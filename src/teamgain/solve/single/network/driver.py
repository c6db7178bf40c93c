"""Which search answers a problem in a network.

Where nothing is learnt, it is the search for the cheapest cover. Otherwise it is the usual branch
and bound, on a table of the people who matter. Where that table is too large, it is local search,
with a bound from the relaxation in which every pair is as near as the nearest.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.problem import Problem
from teamgain.model.ties.network import Network
from teamgain.rules.within import Within
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single import driver as plain
from teamgain.solve.single.network.cheapest import CheapestCover
from teamgain.solve.single.network.distance_table import fetch, is_affordable
from teamgain.solve.single.network.params import LEARNING
from teamgain.solve.single.network.restriction import best_among
from teamgain.solve.single.network.rows import available, reach_of


def best(problem: Problem, network: Network, run: Run) -> SearchResult:
    if not problem.lam and reach_of(problem) == np.inf:
        return plain.best(problem, run)
    if problem.can_learn:
        return _with_learning(problem, network, run)
    if problem.lam:
        return CheapestCover(problem, network, run).solve()
    return any_team(problem, network, run)


def any_team(problem: Problem, network: Network, run: Run) -> SearchResult:
    search = CheapestCover(problem, network, run)
    answer = search.solve(lambda: search.team is not None)
    return (
        SearchResult(answer.team, Fraction(0), True) if answer.team else answer._replace(bound=None)
    )


def smallest_team(problem: Problem, network: Network, run: Run) -> SearchResult:
    smallest = answer = any_team(problem, network, run)
    while answer.team and len(answer.team) > problem.size[0]:
        smallest, size = answer, (problem.size[0], len(answer.team) - 1)
        answer = any_team(replace(problem, size=size), network, run)
    return SearchResult(answer.team or smallest.team, None, answer.proved)


def _with_learning(problem: Problem, network: Network, run: Run) -> SearchResult:
    people = _within_reach(problem, network, run.part(LEARNING.presolve_share))
    if not len(people) or not np.isin(problem.included, people).all():
        return SearchResult(None, None, True)
    seconds = LEARNING.table_share * run.left
    whole = is_affordable(network, people, seconds) and fetch(network, people, run)
    if whole:
        answer = best_among(problem, network, people, run.part(LEARNING.exact_share))
    else:
        answer = _relaxation(problem, network, run.part(LEARNING.bound_share, quiet=True))
    if answer.proved:
        return answer
    team = answer.team or (some := any_team(problem, network, run.part(1, quiet=True))).team
    if team is None:
        return some
    with run.paused():
        from teamgain.solve.single.network.local_search import improved
    team = improved(problem, network, people, team, answer.bound, run)
    return SearchResult(team, answer.bound, problem.score(team) == answer.bound)


def _within_reach(problem: Problem, network: Network, run: Run) -> Ints:
    """Return who is near enough to a holder of each need, and to all who must be on the team."""
    people, reach, before = available(problem), reach_of(problem), np.inf
    groups = [need.holders for need in problem.needs] + [np.array([p]) for p in problem.included]
    while reach < np.inf and len(people) < 0.9 * before:
        before = len(people)
        for group in groups:
            if not len(sources := np.intersect1d(group, people)):
                return people[:0]
            if not run.over:
                people = people[network.nearest(sources)[people] <= reach]
    return people


def _relaxation(problem: Problem, network: Network, run: Run) -> SearchResult:
    """Bound the score, with every pair as near as the nearest. Only "no team" is ever proved."""
    rules = tuple(rule for rule in problem.rules if not isinstance(rule, Within))
    lam = problem.lam * network.length(network.shortest_link)
    answer = plain.best(replace(problem, lam=lam, rules=rules, ties=None), run)
    return SearchResult(None, answer.bound, answer.proved and answer.team is None)
