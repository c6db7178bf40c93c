import random
from collections import Counter

import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing import params
from teamgain.solve.partition.column_generation.params import PROOF
from teamgain.solve.partition.staffing import driver
from teamgain.solve.partition.staffing.staffable import most_cores
from tests.solve.partition.staffing.tasks import (
    arrangements,
    as_tasks,
    random_tasks,
    staffing_cases,
)


@pytest.mark.parametrize("solver", ["enumeration", "columns", "heuristics"])
def test_equal_to_brute_force(solver, monkeypatch):
    if solver != "enumeration":
        monkeypatch.setattr(driver, "enumerate_all", lambda *_: False)
        monkeypatch.setattr(params.SCORING, "least_steps", 8_000)
        monkeypatch.setattr(params.REPAIR, "least_steps", 8_000)
    if solver == "heuristics":
        monkeypatch.setattr(PROOF, "most_places", 0)
    generator, misses = random.Random(solver), []
    for _ in range(60):
        (case, parts, included), most = random_tasks(generator), generator.choice([1, 1, 2])
        found = [
            (staffed, float(score)) for (staffed, score), _ in arrangements(parts, included, most)
        ]
        best, options = max(found, default=None), {"include": included, "time_limit": 600}
        try:
            result = teamgain.staff(
                case.roster, as_tasks(parts), max_teams=most, **options, **case.rules
            )
        except teamgain.NoTeamError as error:
            assert best is None or not error.proved
            misses += [(best, case)] * (best is not None)
            continue
        assert max(Counter(name for team in result.teams for name in team.team).values()) <= most
        assert all(parts[int(team.name[1:])].allows(team.team) for team in result.teams)
        assert not set(included) & set(result.unplaced)
        assert result.bound >= best[1] or len(result.teams) < best[0]
        assert result.status == "optimal" or solver == "heuristics"
        if (len(result.teams), result.score) != best:
            assert result.status != "optimal"
            misses.append((best, result.score, case))
    assert len(misses) <= 2 * (solver == "heuristics"), misses


def test_the_cores_bound_the_unstaffed_tasks():
    tight = 0
    for cohort, incumbent, best in staffing_cases(random.Random(0), 40):
        cores = most_cores(cohort, incumbent, Run(600))
        count = len(cohort.places)
        bound = incumbent.lower_bounds_at(count, best)[1]
        assert count - len(cores) == bound <= best[1]
        tight += 0 < bound == best[1]
    assert tight >= 5


def test_tasks_that_share_rare_skills_are_counted(monkeypatch):
    """Each two of three tasks need the same person, which no single skill's count shows."""
    monkeypatch.setattr(params.SCORING, "least_steps", 8_000)
    people = {f"p{at}": [f"s{at % 7}"] for at in range(60)}
    people |= {"Ann": ["a", "b"], "Bo": ["c", "d"], "Cy": ["e", "f"]}
    tasks = {"A": "a,f", "B": "b,c", "C": "d,e", "D": "s1"}
    result = teamgain.staff(people, tasks, size=(2, 30), time_limit=600)
    assert len(result.teams) == 2
    assert next(measure for measure in result.measures if measure.name == "need").optimal


def test_tasks_that_compete_are_named_with_the_skill():
    people = {"Ann": "Rust", "Bo": "Go", "Cy": "Go", "Di": "SQL"}
    result = teamgain.staff(people, {"Core": "Rust", "Tools": "Rust,Go"}, size=2)
    assert (len(result.teams), len(result.unstaffed), result.feasible) == (1, 1, False)
    assert all(
        word in result.notes[0]
        for word in ("Core", "Tools", "cannot", "Rust runs short (only Ann)")
    )
    assert teamgain.staff(
        people, {"Core": "Rust", "Tools": "Rust,Go"}, size=2, max_teams=2
    ).feasible


def test_all_tasks_together_beat_one_after_another():
    roster, tasks = (
        teamgain.read_roster(bundled("example")),
        {f"t{i}": "Security" for i in range(4)},
    )
    result = teamgain.staff(roster, tasks, size=5, pin={"刘洋": "t2"}, time_limit=600)
    taken, total = [], 0
    for need in tasks.values():
        holders = [name for name in roster.names if "Security" in roster.skills_of(name)]
        team = teamgain.form(roster, need, size=5, exclude=taken, apart=[holders])
        taken, total = taken + team.team, total + team.score
    assert result.feasible
    assert "刘洋" in result.teams[2].team
    assert total < result.score <= result.bound


@pytest.mark.parametrize(
    ("need", "size", "cause"),
    [("2xKubernetes", 4, "2xKubernetes runs short"), ("SQL", 16, "too few suitable people")],
)
def test_counting_proves_a_shortage_in_a_larger_roster(need, size, cause):
    result = teamgain.staff(bundled("example"), {"A": need, "B": need}, size=size)
    assert "cannot be staffed together" in result.notes[0]
    assert cause in result.notes[0]


def test_a_task_with_too_few_holders_is_left_out_with_that_reason():
    result = teamgain.staff({"Ann": "Rust", "Bo": "Go"}, {"Core": "2xRust", "Tools": "Go"})
    assert [team.name for team in result.teams] == ["Tools"]
    assert all(word in result.notes[0] for word in ("Core", "Rust", "Ann"))
