"""Annealing is off here: beside the best arrangement, a bound that is too low is hidden."""

import random
import threading
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, count

import numpy as np
import pytest

import teamgain
from teamgain import Task
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition import assignment, driver
from teamgain.solve.partition.column_generation import branching, merging, proof
from teamgain.solve.partition.column_generation import solver as attempt
from teamgain.solve.partition.column_generation.formulation import Rows
from teamgain.solve.partition.column_generation.pricing import pricer
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.staffing import pooled
from tests.classes import random_class
from tests.oracle import mixed_case, plain_case
from tests.solve.partition.test_split import check_against_brute_force
from tests.solve.partition.test_staff import brute_force, random_tasks

TRIES = 12


@pytest.fixture(params=["listing", "branching", "diving", "interrupted"])
def stage(request, monkeypatch):
    def offer_only(search, annealer, *_):
        search.incumbent.offer(annealer.cohort, annealer.teams)
        search.possible = range(len(annealer.teams))

    def hard_rules_only(search, annealer, columns, effort, part):
        improve(search, annealer, [0] * (0 in columns), effort, part)

    improve = driver._Search._improve
    monkeypatch.setattr(driver, "is_small", lambda cohort: False)
    monkeypatch.setattr(driver, "blend", lambda *_: None)
    monkeypatch.setattr(assignment, "MOST_SEATS_IN_FULL", 0)
    monkeypatch.setattr(driver._Search, "_improve", hard_rules_only)
    monkeypatch.setattr(driver._Search, "_bound_tasks", offer_only)
    monkeypatch.setattr(driver._Search, "_search_score", offer_only)
    if request.param != "diving":
        monkeypatch.setattr(driver, "bound_by_sizes", lambda *_: None)
        monkeypatch.setattr(attempt, "dive", lambda *_: None)
        monkeypatch.setattr(pricer, "LEAST_TO_SHARE", 2)
    if request.param in ("branching", "interrupted"):
        monkeypatch.setattr(branching, "FIRST_WORK", 0)
        monkeypatch.setattr(branching, "WORK", 0)
        monkeypatch.setattr(merging, "LEAST_SHARING", 1)
        monkeypatch.setattr(merging, "PRICE_SPREAD", 1e6)
    if request.param == "interrupted":
        monkeypatch.setattr(attempt.Attempt, "solve", cut_short(attempt.Attempt.solve))
        monkeypatch.setattr(pricer, "SLICE_WORK", 200)
    return request.param


def cut_short(solve):
    """Let each attempt be cancelled after a random number of looks."""
    generator = random.Random(0)

    class Fuse(threading.Event):
        def __init__(self):
            self.looks = count(-generator.choice([generator.randint(0, 200), 10**9]))

        def is_set(self):
            return next(self.looks) > 0

    return lambda self, incumbent, to_beat, part: solve(
        self, incumbent, to_beat, replace(part, cancel=Fuse())
    )


@pytest.mark.parametrize("projects", [False, True])
def test_a_split_is_equal_to_brute_force(stage, projects):
    generator, proved = random.Random(f"{stage}{projects}"), 0
    for _ in range(TRIES):
        found = random_class(generator, generator.choice([6, 7, 8]), projects)
        if generator.random() < 0.7:
            found.options.pop("priority", None)
        objectives = set(map(found.objective, found.splits()))
        try:
            result = found.split()
        except teamgain.NoTeamError as error:
            assert not objectives or not error.proved
            continue
        check_against_brute_force(found, result, objectives)
        proved += result.status == "optimal"
        assert result.status == "optimal" or stage == "interrupted" or "priority" in found.options
    assert proved


def test_staffing_is_equal_to_brute_force(stage):
    generator, proved = random.Random(stage), 0
    for _ in range(3 * TRIES):
        (case, parts, included), most = random_tasks(generator), generator.choice([1, 1, 2])
        tasks = [Task(f"t{at}", part.need, part.rules["size"]) for at, part in enumerate(parts)]
        best, options = brute_force(parts, included, most), {"max_teams": most, **case.rules}
        try:
            result = teamgain.staff(case.roster, tasks, include=included, **options)
        except teamgain.NoTeamError as error:
            assert best is None or not error.proved
            continue
        assert result.bound is None or result.bound >= best[1] or len(result.teams) < best[0]
        assert result.status == "optimal" or stage == "interrupted"
        assert result.status != "optimal" or (len(result.teams), result.score) == best
        proved += result.status == "optimal"
    assert proved >= TRIES / 3


@pytest.mark.parametrize("seed", range(25))
def test_the_pricer_misses_no_team(seed, monkeypatch):
    monkeypatch.setattr(pricer, "MOST_FOUND", 7)
    monkeypatch.setattr(pricer, "LEAST_TO_SHARE", 1 + seed % 2)
    generator = random.Random(seed)
    case = mixed_case(generator, 13, generator.choice([9, 80]), chance=0.3)
    case.rules.pop("include", None)
    case.rules["size"], case.needs = (generator.randint(3, 6),) * 2, case.needs[:2]
    request = make_request("staff", case.roster, case.rules, [Task("t", case.need)])
    cohort = next(layouts(request).cohorts(1))
    encoding, names = encode(cohort), case.roster.names_of(cohort.people)
    rows = Rows(cohort, [0, 1], encoding)
    prices, search = np.zeros(len(rows.least)), pricer.Pricer(rows, encoding)
    prices[: rows.people] = [generator.uniform(-9, 9) * rows.scale for _ in names]
    price = dict(zip(names, prices, strict=False))
    profits = sorted(
        float(case.score(team) * rows.scale) - sum(map(price.get, team))
        for team in combinations(names, case.rules["size"][0])
        if case.allows(team)
    )[-30:]
    prices[-1] = floor = min(profits, default=0) - 1e-6
    listed = search.every(prices, 0, 1_000, Run())
    assert sorted(listed.profit(prices) + floor) == pytest.approx(profits)
    most = search.best(prices, 0, pricer.EXACT, Run()).most[-1]
    assert most + floor == pytest.approx(max(profits, default=floor))


@pytest.mark.parametrize("stage", ["diving"], indirect=True)
@pytest.mark.usefixtures("stage")
def test_the_pooled_bound_holds_and_is_close(monkeypatch):
    monkeypatch.setattr(proof, "MOST_PLACES", 0)
    monkeypatch.setattr(pooled, "STEPS", 150)
    monkeypatch.setattr(pooled, "CLOSE_SIZES", 0)
    generator, gaps = random.Random(5), []
    for _ in range(6 * TRIES):
        (case, parts, _), most = random_tasks(generator), generator.choice([1, 1, 2])
        tasks = [Task(f"t{at}", part.need, part.rules["size"]) for at, part in enumerate(parts)]
        if (best := brute_force(parts, [], most)) is not None:
            with suppress(teamgain.NoTeamError):
                result = teamgain.staff(case.roster, tasks, max_teams=most, **case.rules)
                gaps += [] if result.bound is None else [result.bound - best[1]]
    assert min(gaps) >= 0
    assert gaps.count(0) > TRIES


def test_rounding_does_not_take_the_pooled_bound_below_a_score_of_zero(monkeypatch):
    monkeypatch.setattr(pooled, "STEPS", 100)
    for seed in range(40):
        case = plain_case(random.Random(seed), 7, 7)
        need = list(case.people["p0"])[:2]
        request = make_request("staff", case.roster, {"lam": 50}, [Task("t", need, (1, 2))])
        cohort = next(layouts(request).cohorts(1))
        market = pooled._Market(cohort, encode(cohort), cohort.problems, 1)
        assert pooled._lowest_bound(market, 1, Run()) >= 0  # p0 alone


@pytest.mark.parametrize("seed", range(3))
def test_branching_finds_what_one_search_finds(seed, monkeypatch):
    generator, results = random.Random(seed), []
    people = {f"p{at}": [f"s{s}" for s in generator.sample(range(40), 8)] for at in range(17)}
    projects = [teamgain.Project(f"P{at}", people[f"p{at}"][:2], (3, 4), 2) for at in range(3)]
    monkeypatch.setattr(attempt, "dive", lambda *_: None)
    monkeypatch.setattr(driver, "BEFORE_PROOF", 1e-6)
    for work in (10**12, 0):
        monkeypatch.setattr(branching, "FIRST_WORK", work)
        monkeypatch.setattr(branching, "WORK", work)
        results.append(teamgain.split(people, projects=projects, lam=4, time_limit=60))
    assert {(result.status, result.score) for result in results} == {("optimal", results[0].bound)}


@pytest.mark.parametrize("seed", range(6))
def test_merging_tasks_changes_no_score(seed, monkeypatch):
    generator, results = random.Random(seed), []
    people = {f"p{at}": [f"s{s}" for s in generator.sample(range(16), 5)] for at in range(15)}
    tasks = {f"t{at}": people[f"p{at}"][:2] + people[f"p{at + 1}"][:1] for at in range(5)}
    monkeypatch.setattr(attempt, "dive", lambda *_: None)
    monkeypatch.setattr(driver, "BEFORE_PROOF", 1e-6)
    monkeypatch.setattr(merging, "PRICE_SPREAD", 1e6)
    for sharing in (99, 1):
        monkeypatch.setattr(merging, "LEAST_SHARING", sharing)
        results.append(teamgain.staff(people, tasks, size=3, time_limit=60))
    assert {(result.status, result.score) for result in results} == {("optimal", results[0].bound)}


def test_a_class_beyond_brute_force_is_proved():
    case = plain_case(random.Random(1), 30, 60, 15)
    scores = set()
    for seed in (0, 1):
        result = teamgain.split(case.roster, size=(4, 5), lam=0.5, seed=seed, time_limit=60)
        assert (result.status, result.bound) == ("optimal", result.score)
        scores.add(result.score)
    assert len(scores) == 1


def test_tasks_that_share_rare_skills_are_counted():
    """Each two of three tasks need the same person, which no single skill's count shows."""
    people = {f"p{at}": [f"s{at % 7}"] for at in range(60)}
    people |= {"Ann": ["a", "b"], "Bo": ["c", "d"], "Cy": ["e", "f"]}
    result = teamgain.staff(people, {"A": "a,f", "B": "b,c", "C": "d,e", "D": "s1"}, size=(2, 30))
    assert len(result.teams) == 2
    assert next(measure for measure in result.measures if measure.name == "need").optimal


@pytest.mark.parametrize(
    ("first", "people", "size", "gain"), [(0, 40, 4, 1499), (200, 40, 5, 1667)]
)
def test_real_classes_reach_their_known_optimum(shared, first, people, size, gain):
    whole = teamgain.read_roster(shared / "data" / "rosters" / "so2025.csv")
    part = {name: list(whole.skills_of(name)) for name in whole.names[first : first + people]}
    result = teamgain.split(part, size=size, lam=0, time_limit=60)
    assert result.status == "optimal"
    assert result.gain == result.bound == result.gain_bound == gain
