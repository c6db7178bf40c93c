import csv
import json
import threading
from itertools import combinations
from random import Random

import pytest

import teamgain
from teamgain.model.ties import network
from teamgain.solve.single.network import cheapest, distance_table, driver, local_search
from teamgain.solve.single.network.params import CoverParams, LearningParams, TableParams
from tests.networks import NetworkCase, network_case, random_links


def solved(case, **more):
    try:
        return teamgain.form(case.roster, case.need, **case.rules | more)
    except teamgain.NoTeamError as error:
        assert error.proved
        return None


def assert_best(case):
    ranking, result = case.ranking(), solved(case)
    assert bool(result) == bool(ranking)
    if result:
        assert case.allows(result.team)
        assert case.score(tuple(result.team)) == ranking[0]
        assert (result.status, result.score) == ("optimal", float(ranking[0]))


@pytest.fixture
def no_table(monkeypatch):
    """Treat every network as too large for a table, with room for just a few rows."""
    for module in distance_table, driver:
        monkeypatch.setattr(module, "is_affordable", lambda *_: False)
    monkeypatch.setattr(distance_table, "TABLE", TableParams(most_cells=1))
    monkeypatch.setattr(network.Network, "rows_at_once", 1)
    monkeypatch.setattr(local_search, "LEARNING", LearningParams(patience=20))


@pytest.mark.parametrize("seed", range(60))
def test_equals_brute_force_with_learning(seed):
    assert_best(network_case(Random(seed), 12 if seed < 30 else 8))


@pytest.mark.parametrize("seed", range(80))
def test_equals_brute_force_without_learning(seed):
    assert_best(network_case(Random(seed), 12 if seed < 20 else 9, learn="none"))


def cover_case(random):
    """Many needs and few skills each, so that teams are large enough for the bound to matter."""
    skills = [f"s{i}" for i in range(9)]
    people = {
        f"p{i}": dict.fromkeys(random.sample(skills, random.randint(1, 3)), 1) for i in range(12)
    }
    held = sorted({skill for own in people.values() for skill in own})
    needs = [(skill, None, random.choice([1] * 9 + [2])) for skill in held]
    links = random_links(random, list(people))
    links += [(*random.sample(list(people), 2), *links[0][2:]) for _ in range(14)]
    size = random.choice([(1, 12), (1, 12), (1, 5), (6, 7)])
    return NetworkCase(people, needs, rules={"network": links, "learn": "none", "size": size})


@pytest.mark.parametrize("seed", range(20))
def test_large_covers_equal_brute_force(seed):
    assert_best(cover_case(Random(seed)))


@pytest.mark.parametrize("seed", range(20, 40))
def test_distances_found_on_demand_give_the_same(seed, no_table):
    assert_best(
        cover_case(Random(seed)) if seed % 2 else network_case(Random(seed), 9, learn="none")
    )


@pytest.mark.parametrize("seed", range(30))
def test_learning_without_a_table_keeps_the_rules_and_a_true_bound(seed, no_table):
    case = network_case(Random(seed), 8)
    ranking, result = case.ranking(), solved(case)
    assert bool(result) == bool(ranking)
    if result:
        assert case.allows(result.team)
        assert result.score == float(case.score(tuple(result.team)))
        assert result.bound >= float(ranking[0])
        assert result.status != "optimal" or result.score == float(ranking[0])


@pytest.mark.parametrize("seed", range(10))
def test_a_search_that_is_cut_short_has_a_true_bound(seed, monkeypatch):
    monkeypatch.setattr(cheapest, "COVER", CoverParams(first_steps=1, most_steps=1))
    monkeypatch.setattr("teamgain.solve.common.run.REPORT_EVERY", 0)
    case, seen = cover_case(Random(seed)), []
    solved(case, progress=seen.append)
    for best in case.ranking()[:1]:
        assert len(seen) > 3
        assert all(step.bound >= float(best) for step in seen)


@pytest.mark.parametrize("learn", ["all", "none"])
@pytest.mark.parametrize("seed", range(10))
def test_alternatives_and_sizes_equal_brute_force(seed, learn):
    case = network_case(Random(100 + seed), 8, learn=learn, size=(1, 8))
    if ranking := case.ranking():
        result = solved(case, alternatives=3)
        scores = [result.score, *(other.result.score for other in result.alternatives)]
        assert scores == list(map(float, ranking[:4]))
        teams = case.teams()
        for option in teamgain.tradeoff(case.roster, case.need, **case.rules).sizes:
            best = max((case.score(t) for t in teams if len(t) == option.size), default=None)
            assert (option.result and option.result.score) == (
                best if best is None else float(best)
            )


CHAIN = {"Ann": ["x"], "Bo": ["y"], "Cy": ["z"], "Di": ["x", "y"]}


@pytest.mark.parametrize("options", [{}, {"learn": "none"}, {"lam": 0}, {"method": "be"}])
def test_people_with_no_path_are_never_together(options):
    links = [("Ann", "Bo"), ("Bo", "Cy")]
    assert "Di" not in teamgain.form(CHAIN, "x,y,z", network=links, **options).team
    with pytest.raises(teamgain.NoTeamError, match="a path in the network") as caught:
        teamgain.form(CHAIN, "z", include="Di", network=links, **options)
    assert caught.value.proved


def test_the_smallest_size_that_would_do_keeps_the_distance():
    links = [*combinations(["Ann", "Bo", "Cy"], 2), ("Ann", "Di")]
    with pytest.raises(teamgain.NoTeamError, match="has 3 members"):
        teamgain.form(CHAIN, "x,y,z", network=links, within=1, size=2)


def test_a_cancelled_search_still_gives_a_team():
    cancel = threading.Event()
    cancel.set()
    links = [("Ann", "Bo"), ("Bo", "Cy"), ("Cy", "Di")]
    assert teamgain.form(CHAIN, "x,y,z", network=links, learn="none", cancel=cancel).feasible


def test_published_least_costs(shared, command, tmp_path):
    data = shared / "data" / "network"
    lines = (data / "actors-tasks.csv").read_text().splitlines()
    (tmp_path / "tasks.csv").write_text("\n".join(lines[::20]))
    options = "--network", data / "actors-network.csv", "--learn", "none", "--workers", 1
    command("batch", data / "actors.csv", "tasks.csv", *options, "-o", "out.jsonl")
    rows = csv.DictReader((shared / "bench" / "network.csv").read_text().splitlines())
    published = {row["task"]: float(row["least_cost"]) for row in rows}
    results = list(map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines()))
    assert len(results) == len(lines[::20]) - 1
    for result in results:
        pairs = len(result["team"]) * (len(result["team"]) - 1) / 2
        assert result["status"] == "optimal"
        # Their distances are rounded up to three decimals.
        assert -1e-9 <= published[result["task"]] - result["cost"] <= 0.001 * pairs
