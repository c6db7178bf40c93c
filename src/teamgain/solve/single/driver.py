"""The best team, any team, and the smallest team, where there is no network.

All three are one portfolio search on different objectives. `best` starts from GTGA's team.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from teamgain.model.problem import Problem
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.paper.gtga import greedy_team
from teamgain.solve.single.portfolio import PARAMS, Portfolio


def best(problem: Problem, run: Run) -> SearchResult:
    encoding = Encoding(problem)
    search = Portfolio(encoding, run)
    if len(search.cases.open):
        team = greedy_team(encoding, run)
        if problem.fits(team) and set(team).isdisjoint(problem.excluded):
            search.offer_members(np.array(team, np.uint32))
    patience = PARAMS.rounds_before_feasibility
    answer = search.solve(lambda: search.team is None and search.rounds >= patience)
    if answer.team is not None or answer.proved:
        return answer
    # Whether a team exists at all is a far smaller question: scores and most sizes drop out.
    some = any_team(problem, run.part(1, quiet=True))
    if some.team is None:
        return SearchResult(None, None, some.proved)
    search.offer(some.team, problem.score(some.team))
    return search.solve()


def any_team(problem: Problem, run: Run) -> SearchResult:
    search = Portfolio(Encoding(_rules_only(problem, Fraction(0))), run)
    return search.solve(lambda: search.team is not None)


def smallest_team(problem: Problem, run: Run) -> SearchResult:
    search = Portfolio(Encoding(_rules_only(problem, Fraction(1))), run)
    # Larger teams are easier to find, and the first one closes all sizes from its own up.
    if (some := any_team(problem, run).team) is not None:
        search.offer(some, -Fraction(len(some) * (len(some) - 1), 2))
    return search.solve()


def _rules_only(problem: Problem, lam: Fraction) -> Problem:
    """Return the problem with nothing to learn, and only the sizes that a minimal team can have."""
    size = (problem.size[0], problem.most_members_needed)
    return replace(problem, lam=lam, size=size, weights={}, default_weight=0, ties=None)
