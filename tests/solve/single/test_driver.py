import csv
import random
import threading

import pytest

import teamgain
from benchmarks.cpsat import solve_team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.single import one, tradeoff
from teamgain.solve.single.branch_and_bound.params import WorkParams
from teamgain.solve.single.heuristics.params import ReheatingParams, SetCoverParams
from teamgain.solve.single.portfolio import Portfolio, PortfolioParams
from tests.oracle import Case, mixed_case, plain_case, with_size
from tests.solve.problems import problem_of


def outcome(case, method, **options):
    try:
        return teamgain.form(case.roster, case.need, method=method, **case.rules, **options)
    except teamgain.NoTeamError as error:
        return error


def narrow_case(seed, people, skills, held, needed, **rules):
    generator = random.Random(seed)
    names = [f"s{i}" for i in range(skills)]
    roster = {
        f"p{i}": dict.fromkeys(generator.sample(names, held + generator.randint(-2, 2)), 1)
        for i in range(people)
    }
    return Case(roster, [(skill, None, 1) for skill in names[:needed]], rules=rules)


@pytest.mark.parametrize("seed", range(3))
def test_best_equals_be_on_thousands_of_problems(seed):
    generator, impossible = random.Random(seed), 0
    for _ in range(600):
        skills = generator.choice([3, 8, 20, 65])
        case = plain_case(
            generator, generator.randint(1, 15), skills, generator.choice([3, 6, None])
        )
        problem = problem_of(with_size(generator, case))
        ours, theirs = (one.search(problem, method, Run()) for method in ("best", "be"))
        assert (ours.bound, ours.proved, theirs.proved) == (theirs.bound, True, True), case
        if theirs.team is None:
            impossible += 1
            assert ours.team is None, case
        else:
            team = problem.roster.names_of(ours.team)
            assert case.allows(team) and case.score(team) == ours.bound, case
    assert 20 < impossible < 300


@pytest.mark.parametrize("seed", range(3))
def test_every_bound_on_the_way_is_valid(seed):
    """With the smallest slices, the search pauses, splits its trees and anneals at every turn."""
    params = PortfolioParams(
        slices=WorkParams(first=0, long=1, longest=1),
        set_cover=SetCoverParams(full_share_after=1),
        annealing=ReheatingParams(full_share_after=1, least_size=3),
    )
    generator, pauses = random.Random(seed), 0
    for at in range(60):
        case = (
            mixed_case(generator, 15, 24, 0.2)
            if at % 2
            else narrow_case(generator.random(), 18, 30, 6, 0, lam=4)
        )
        best = outcome(with_size(generator, case), "be")
        if isinstance(best, Exception):
            continue
        search = Portfolio(Encoding(problem_of(case)), Run(threads=1), params)
        answer = None
        while not (answer and answer.proved):
            answer = search.solve(
                lambda search=search, rounds=search.rounds: search.rounds > rounds
            )
            pauses += 1
            assert float(answer.bound) >= best.score, case
        assert (
            float(answer.bound)
            == float(case.score(case.roster.names_of(answer.team)))
            == best.score
        )
    assert pauses > 300


@pytest.mark.parametrize("seed", range(6))
def test_mid_sized_problems_against_cp_sat(seed):
    generator = random.Random(seed)
    case = (
        narrow_case(seed, 36, 24, 5, 6, lam=2, size=(1, 5))
        if seed % 2
        else plain_case(generator, 45, 30)
    )
    theirs = solve_team(problem_of(case), 600)
    assert theirs.proved
    assert outcome(case, "best").score == pytest.approx(theirs.score)


def test_a_run_with_no_time_has_gtgas_score_and_a_bound():
    case = narrow_case(1, 70, 70, 10, 5, lam=6)
    hurried = outcome(case, "best", time_limit=0)
    assert hurried.status == "feasible"
    assert hurried.bound >= outcome(case, "best", time_limit=600).score > hurried.score
    assert hurried.score >= outcome(case, "gtga").score


def test_cancel_returns_the_best_so_far(monkeypatch):
    monkeypatch.setattr("teamgain.solve.common.run.REPORT_EVERY", 0)
    case, cancel, seen = narrow_case(2, 400, 300, 30, 0, size=(14, 14)), threading.Event(), []

    def progress(now):
        seen.append(now)
        if len(seen) == 3:
            cancel.set()

    result = outcome(case, "best", time_limit=600, progress=progress, cancel=cancel)
    assert (result.status, len(seen)) == ("feasible", 3)
    assert seen[0].score <= result.score < result.bound <= seen[0].bound


def test_a_proof_gives_the_same_team_on_any_number_of_threads():
    case = narrow_case(3, 90, 90, 12, 10, size=(1, 8))
    results = [outcome(case, "best", threads=threads, time_limit=60) for threads in (1, 2, 2)]
    assert {result.status for result in results} == {"optimal"}
    assert results[0].team == results[1].team == results[2].team


def test_a_tiny_difference_in_lambda_decides():
    people = {"a": ["x"], "b": ["y"]}
    assert len(teamgain.form(people, lam="1.999999999999999999").team) == 2
    assert len(teamgain.form(people, lam="2.000000000000000001").team) == 1


def test_the_benchmark_cases_reach_their_known_scores(shared):
    rosters = {}
    for case in csv.DictReader((shared / "bench/cases.csv").read_text().splitlines()):
        if case["roster"] not in rosters:
            rosters[case["roster"]] = teamgain.read_roster(shared / "data/rosters" / case["roster"])
        size = (1, int(case["max_size"])) if case["max_size"] else None
        result = teamgain.form(
            rosters[case["roster"]], case["task"], lam=case["lambda"], size=size, time_limit=60
        )
        known = int(case["best_known"])
        assert result.score == known if case["proved"] == "yes" else result.score >= known
        assert result.status == "optimal"


def test_a_tradeoff_that_is_out_of_time_tries_one_size_only(monkeypatch):
    people, sizes = {f"p{i}": [f"s{i}"] for i in range(40)}, []

    def search(problem, *rest):
        sizes.append(problem.size)
        return one.search(problem, *rest)

    monkeypatch.setattr(tradeoff, "search", search)
    teamgain.tradeoff(people, [f"s{i}" for i in range(30)], size=(1, 40), time_limit=0)
    assert sizes == [(40, 40)]
