import random
import threading
import time
from collections import Counter
from statistics import fmean

import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.solve.common import run
from teamgain.solve.partition import constraint_search, driver, exact
from teamgain.solve.partition.annealing import params
from teamgain.solve.partition.cpsat import assignment
from teamgain.solve.partition.cpsat.solver import Solve
from teamgain.solve.partition.lns import search
from tests.classes import random_class
from tests.oracle import partitions, plain_case

TRIES = 20


def check_against_brute_force(found, result, objectives):
    """Return whether the result is the best. What it claims must be true either way."""
    assert found.allows(result)
    found.judged(result)
    objective, best = found.objective([(t.team, t.project) for t in result.teams]), min(objectives)
    assert objective in objectives
    assert [measure.name for measure in result.measures] == found.order
    for at, measure in enumerate(result.measures):
        sign = -1 if measure.name in ("fair", "score") else 1
        assert sign * measure.value == pytest.approx(objective[at])
        rivals = [s[at] for s in objectives if all(s[i] <= objective[i] for i in range(at))]
        assert measure.bound is None or sign * measure.bound <= min(rivals) + 1e-9
        assert not measure.optimal or objective[: at + 1] == best[: at + 1]
    assert result.status != "optimal" or objective == best
    return objective == best


@pytest.fixture(params=["enumeration", "whole model", "pooled", "neighbourhoods"])
def solver(request, monkeypatch):
    """Leave the class to one method, with no annealing or column generation to cover for it."""
    if request.param != "enumeration":
        monkeypatch.setattr(exact, "is_small", lambda cohort: False)
        monkeypatch.setattr(driver._SplitSearch, "_anneal", lambda *_: False)
        monkeypatch.setattr(driver.PARAMS, "seconds_uncompiled", 600)
    if request.param == "pooled":
        monkeypatch.setattr(assignment, "MOST_SEATS_WITHOUT_POOL", 0)
    if request.param == "neighbourhoods":
        for size in ("seats", "seats_unproved", "seats_learning", "seats_at_once", "seats_all_met"):
            monkeypatch.setattr(constraint_search.PARAMS, size, 0)
        monkeypatch.setattr(search.PARAMS, "patience", 8)
        monkeypatch.setattr(search.PARAMS, "first_learning_people", 5)
        monkeypatch.setattr(search.PARAMS, "first_people", 5)
    return request.param


@pytest.mark.parametrize("projects", [False, True])
def test_equal_to_brute_force(solver, projects):
    """Neighbourhoods keep the number of teams and prove nothing, so only they may miss."""
    generator, is_exact, hits = random.Random(f"{solver}{projects}"), solver != "neighbourhoods", []
    for _ in range(TRIES if is_exact else TRIES // 2):
        found = random_class(generator, generator.choice([6, 7, 8, 8]), projects)
        objectives = set(map(found.objective, found.splits()))
        try:
            result = found.split(time_limit=600)
        except teamgain.NoTeamError as error:
            assert not objectives or not error.proved
            assert error.proved or not is_exact
            continue
        assert result.status == "optimal" or not is_exact
        hits.append(check_against_brute_force(found, result, objectives))
    assert all(hits) if is_exact else fmean(hits) >= 0.75


def test_ten_people_and_the_figures_for_comparison():
    case = plain_case(random.Random(3), 10, 12)
    result = teamgain.split(case.roster, teams=3, **case.rules)
    gains = [sum(map(case.gain, teams)) for teams in partitions(list(case.people), [3, 3, 4])]
    assert result.gain == max(gains) <= result.gain_bound
    assert result.random_gain == pytest.approx(fmean(gains), abs=0.006)


def test_a_scarce_skill_is_explained_and_marked():
    result = teamgain.split(bundled("example"), "Security", teams=6)
    assert [team.unmet for team in result.teams if not team.feasible] == [
        ["Security is not covered"]
    ] * 2
    assert "Security has 4 holders for 6 teams" in str(result)
    with pytest.raises(teamgain.NoTeamError, match="4 holders for 6 teams"):
        teamgain.split(bundled("example"), "Security", teams=6, strict=True)


def test_sizes_that_do_not_divide_are_explained():
    with pytest.raises(teamgain.NoTeamError, match="Try --size 4-5"):
        teamgain.split(bundled("example"), size=4)


@pytest.fixture
def few_steps(monkeypatch):
    """End each run by its steps, not by the clock."""
    monkeypatch.setattr(params.SCORING, "steps", 0)
    monkeypatch.setattr(params.REPAIR, "steps", 10)
    monkeypatch.setattr(search.PARAMS, "patience", 4)


def large_class(seed=0, people=120):
    case = plain_case(random.Random(seed), people, 40, 8)
    case.columns = {"section": {n: str(i % 3) for i, n in enumerate(case.people)}}
    case.columns["mark"] = {n: str(i) for i, n in enumerate(case.people)}
    return case


@pytest.mark.usefixtures("few_steps")
def test_the_rules_hold_in_a_large_class():
    together, apart = [["p0", "p3", "p6"], ["p1", "p4"]], [["p0", "p9", "p12"]]
    result = teamgain.split(
        large_class().roster,
        size=5,
        same="section",
        spread="mark",
        together=together,
        apart=apart,
        pin={"p7": "Team 2"},
    )
    teams = [[int(name[1:]) for name in team.team] for team in result.teams]
    assert sorted(n for team in teams for n in team) == list(range(120))
    assert all(
        len({n % 3 for n in team}) == 1 and len({n // 30 for n in team}) == 4
        for team in teams
        if 0 not in team
    )
    assert any({0, 3, 6} <= set(team) and not {9, 12} & set(team) for team in teams)
    assert 7 in teams[1]
    assert [team.unmet for team in result.teams if "p0" in team.team] != [[]]


@pytest.mark.usefixtures("few_steps")
def test_keep_moves_nobody_for_a_leaver_and_a_newcomer_and_avoid_repeats_no_pair():
    case = large_class(people=60)
    first = teamgain.split(case.roster, size=5)
    second = teamgain.split(case.roster, size=5, avoid=first)
    assert second.repeated_pairs == 0
    assert all(len(set(a.team) & set(b.team)) < 2 for a in first.teams for b in second.teams)
    case.people["new"] = case.people.pop("p5")
    kept = teamgain.split(case.roster, keep=first)
    assert kept.moved == []
    assert [set(team.team) - {"new"} for team in kept.teams] == [
        set(team.team) - {"p5"} for team in first.teams
    ]
    assert "p5" in kept.notes[-1]


@pytest.mark.usefixtures("few_steps")
def test_fair_raises_the_weakest_team():
    roster = plain_case(random.Random(5), 60, 40).roster
    plain, fair = (teamgain.split(roster, size=5, fair=fair) for fair in (False, True))
    assert min(team.gain for team in fair.teams) > min(team.gain for team in plain.teams)


def test_cancel_returns_a_whole_split():
    cancel = threading.Event()
    result = teamgain.split(
        large_class(people=300).roster,
        size="4-5",
        time_limit=600,
        cancel=cancel,
        progress=lambda _: cancel.set(),
    )
    assert sum(len(team.team) for team in result.teams) == 300
    assert result.random_gain < result.gain <= result.gain_bound


def test_a_budget_that_the_class_exceeds_is_proved_impossible():
    with pytest.raises(teamgain.NoTeamError, match="2,000 at most; there are only 6") as caught:
        teamgain.split(bundled("example"), size=5, budget={"day rate": 2000})
    assert caught.value.proved


def test_a_pin_leaves_only_the_counts_that_have_its_team():
    assert "王芳" in teamgain.split(bundled("example"), size="4-6", pin={"王芳": 7}).teams[6].team


def test_pins_and_kept_teams_narrow_the_counts():
    roster = teamgain.read_roster(bundled("example"))
    options = {"size": "4-6", "time_limit": 0.2}
    assert "王芳" in teamgain.split(roster, pin={"王芳": "Team 7"}, **options).teams[6].team
    kept = teamgain.split(roster, teams=6, time_limit=0.2)
    assert "王芳" in teamgain.split(roster, keep=kept, pin="王芳=Team 6", **options).teams[5].team


@pytest.mark.usefixtures("few_steps")
def test_one_seed_gives_one_split_on_any_number_of_threads(monkeypatch):
    roster, pools = plain_case(random.Random(7), 80, 60, 12).roster, []
    monkeypatch.setattr(params.SLICES, "shortest_shared", 0)

    class Pool(run.ThreadPoolExecutor):
        def __init__(self, workers):
            pools.append(workers)
            super().__init__(workers)

    monkeypatch.setattr(run, "ThreadPoolExecutor", Pool)
    first, again, other = (
        teamgain.split(roster, size=4, seed=seed, threads=threads, time_limit=600).teams
        for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert pools == [1]
    assert first == again != other


@pytest.mark.parametrize("people", [6, 16])
def test_the_seed_draws_an_even_lottery_for_a_popular_project(people):
    """All want one project, which has seats for half. Six are enumerated, and 16 go to CP-SAT."""
    names, seeds = [f"p{at}" for at in range(people)], 60
    roster = teamgain.Roster(
        {name: ["SQL"] for name in names}, columns={"Choices": dict.fromkeys(names, "Red;Blue")}
    )
    projects = [teamgain.Project(name, [], people // 2) for name in ("Red", "Blue")]
    wins = Counter(
        name
        for seed in range(seeds)
        for team in teamgain.split(roster, projects=projects, seed=seed, time_limit=600).teams
        for name in team.team
        if team.project == "Red"
    )
    # Four standard deviations.
    assert all(abs(wins[name] - seeds / 2) < 2 * seeds**0.5 for name in names)


def test_a_proved_split_repeats_on_a_busy_machine(monkeypatch):
    options = {"projects": bundled("example-projects"), "work_with": "Work with", "free": "Free"}
    first = teamgain.split(bundled("example-class"), **options, threads=1, time_limit=600)
    pauses, solve = random.Random(0), Solve._solve

    def delayed(self, model):
        time.sleep(pauses.choice([0, 0.08]))
        solve(self, model)

    monkeypatch.setattr(Solve, "_solve", delayed)
    again = teamgain.split(bundled("example-class"), **options, threads=2, time_limit=600)
    assert first.status == again.status == "optimal"
    assert first.teams == again.teams


def test_a_small_class_needs_no_compiled_code(monkeypatch):
    options = {"projects": bundled("example-projects"), "work_with": "Work with", "free": "Free"}
    compiled = teamgain.split(bundled("example-class"), **options, time_limit=600)

    def not_compiled(*_):
        raise run.NotCompiled

    monkeypatch.setattr(run.Run, "call_each", not_compiled)
    monkeypatch.setattr(driver.PARAMS, "seconds_uncompiled", 600)
    result = teamgain.split(bundled("example-class"), **options, time_limit=600)
    assert result.status == "optimal"
    assert result.measures == compiled.measures
