"""What a method cannot do is refused with the reason, before any search."""

from itertools import pairwise

import pytest

import teamgain
from teamgain.model.facts import Halt, Limit
from teamgain.model.ties import network
from teamgain.solve.common.run import Run
from teamgain.solve.single.network import cheapest
from teamgain.solve.single.network.params import TableParams
from teamgain.solve.single.one import solve_one
from teamgain.solve.single.tradeoff import MOST_SIZES, best_of_each_size
from tests.oracle import Case
from tests.solve.problems import problem_of


def chain(people, length=None, **rules):
    """Everyone has a skill of their own. With a `length`, each is linked to the next."""
    roster = {f"p{at}": {f"s{at}": 1} for at in range(people)}
    links = {"network": [(a, b, length) for a, b in pairwise(roster)]} if length else {}
    needs = [(f"s{at}", None, 1) for at in range(min(people, 200))]
    return problem_of(Case(roster, needs, rules=rules | links))


def limit_of(solve, *arguments):
    with pytest.raises(Halt) as caught:
        solve(*arguments)
    return caught.value.fact.limit


def test_a_tradeoff_of_too_many_sizes():
    problem = chain(MOST_SIZES + 1, size=(1, MOST_SIZES + 1))
    assert limit_of(best_of_each_size, problem, Run()) == Limit.SIZES


def test_a_beam_that_is_too_wide():
    assert limit_of(solve_one, chain(4), "mrgtga", Run(), 10**8) == Limit.WIDTH


def test_distances_that_take_longer_than_the_time_limit(monkeypatch):
    monkeypatch.setattr(network, "WORK_PER_SECOND", 1)
    assert limit_of(solve_one, chain(4, 1), "be", Run()) == Limit.DISTANCES


def test_a_cover_whose_tree_does_not_fit_in_memory(monkeypatch):
    monkeypatch.setattr(cheapest, "TABLE", TableParams(most_cells=8))
    assert limit_of(solve_one, chain(4, 1, learn="none"), "best", Run()) == Limit.NETWORK


def test_distances_whose_sum_is_not_exact():
    problem = chain(200, 999_999.999_999, learn="none")
    assert limit_of(solve_one, problem, "best", Run()) == Limit.PRECISION


def test_a_tradeoff_with_no_team_names_the_size_that_would_do():
    with pytest.raises(teamgain.NoTeamError, match="has 3 members") as caught:
        teamgain.tradeoff({"a": "x", "b": "y", "c": "z"}, "x,y,z", size=(1, 2))
    assert caught.value.proved
