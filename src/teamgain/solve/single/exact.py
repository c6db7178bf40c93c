"""Sends a problem to the search with a network or to the one without."""

from teamgain.model.problem import Problem
from teamgain.model.rule import of_kind
from teamgain.rules.within import Within
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single import driver as plain
from teamgain.solve.single.network import driver as in_network


def best(problem: Problem, run: Run) -> SearchResult:
    if problem.network is None:
        return plain.best(problem, run)
    return in_network.best(problem, problem.network, run)


def any_team(problem: Problem, run: Run) -> SearchResult:
    if rules := of_kind(problem.rules, Within):
        return in_network.any_team(problem, rules[0].network, run)
    return plain.any_team(problem, run)


def smallest_team(problem: Problem, run: Run) -> SearchResult:
    if rules := of_kind(problem.rules, Within):
        return in_network.smallest_team(problem, rules[0].network, run)
    return plain.smallest_team(problem, run)
