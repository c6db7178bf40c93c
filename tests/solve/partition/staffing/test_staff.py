import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

import teamgain
from teamgain import Task
from teamgain.examples import bundled
from teamgain.solve.partition import driver
from teamgain.solve.partition.annealing import params
from teamgain.solve.partition.column_generation.params import PROOF
from tests.oracle import mixed_case


def random_tasks(generator):
    case = mixed_case(generator, generator.randint(4, 7), chance=0.25)
    held = sorted({skill for own in case.people.values() for skill in own})
    included, parts = case.rules.pop("include", []), []
    for _ in range(generator.randint(2, 3)):
        needs = [(skill, None, 1) for skill in generator.sample(held, min(2, len(held)))]
        least = generator.randint(1, 2)
        parts.append(replace(case, needs=needs, rules={**case.rules, "size": (least, least + 1)}))
    return case, parts, included


def brute_force(parts, included, most):
    """Return (tasks staffed, score) of the best arrangement, or None."""
    options = [[((), 0), *((team, part.score(team)) for team in part.teams())] for part in parts]
    found = []
    for choice in product(*options):
        load = Counter(name for team, _ in choice for name in team)
        if load and max(load.values()) <= most and all(load[name] for name in included):
            found.append(
                (sum(bool(team) for team, _ in choice), float(sum(score for _, score in choice)))
            )
    return max(found, default=None)


@pytest.mark.parametrize("searched", [False, True])
def test_equal_to_brute_force(searched, monkeypatch):
    if searched:
        monkeypatch.setattr(driver, "is_small", lambda cohort: False)
        monkeypatch.setattr(PROOF, "most_places", 0)
        monkeypatch.setattr(params.SCORING, "least_steps", 8_000)
        monkeypatch.setattr(params.REPAIR, "least_steps", 8_000)
    generator, misses = random.Random(0), []
    for _ in range(120):
        (case, parts, included), most = random_tasks(generator), generator.choice([1, 1, 2])
        tasks = [Task(f"t{at}", part.need, part.rules["size"]) for at, part in enumerate(parts)]
        best = brute_force(parts, included, most)
        try:
            result = teamgain.staff(
                case.roster, tasks, max_teams=most, include=included, **case.rules
            )
        except teamgain.NoTeamError as error:
            assert best is None or not error.proved
            misses += [(best, case)] * (best is not None)
            continue
        assert max(Counter(name for team in result.teams for name in team.team).values()) <= most
        assert all(parts[int(team.name[1:])].allows(team.team) for team in result.teams)
        assert not set(included) & set(result.unplaced)
        assert result.bound >= best[1]
        assert result.status == "optimal" or searched
        if (len(result.teams), result.score) != best:
            assert result.status != "optimal"
            misses.append((best, result.score, case))
    assert len(misses) <= 3 * searched, misses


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
    result = teamgain.staff(roster, tasks, size=5, pin={"刘洋": "t2"})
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
