from itertools import combinations, product
from random import Random

import pytest

import teamgain
from teamgain.solve.single.network import distance_table
from tests.networks import NetworkCase, random_links
from tests.oracle import partitions, plain_case


def class_case(seed, people):
    random = Random(seed)
    rules = {"network": random_links(random, [f"p{i}" for i in range(people)]), "lam": 0.5}
    rules |= {"within": random.choice([1, 2, 3])} if seed % 3 else {}
    return NetworkCase(plain_case(random, people, 6).people, rules=rules)


@pytest.fixture(params=["by enumeration", "by search"])
def method(request, monkeypatch):
    if request.param != "by enumeration":
        for driver in "driver", "staffing.driver":
            monkeypatch.setattr(
                f"teamgain.solve.partition.{driver}.enumerate_all", lambda *_: False
            )


@pytest.mark.parametrize("seed", range(8))
def test_a_split_has_the_fewest_far_pairs_and_names_them(seed, method):
    case = class_case(seed, 9)

    def objective(teams):
        return sum(map(case.too_far, teams)), -sum(case.score(tuple(team)) for team in teams)

    result = teamgain.split(case.roster, teams=3, time_limit=600, **case.rules)
    far, loss = min(map(objective, partitions(list(case.people), [3, 3, 3])))
    assert objective([team.team for team in result.teams]) == (far, loss)
    assert result.score == float(-loss)
    assert sum(len(team.unmet) for team in result.teams) == far
    for measure in (measure for measure in result.measures if measure.name == "within"):
        assert measure.value == far >= (measure.bound or 0)
    assert teamgain.score(case.roster, teams=result, **case.rules).score == result.score


def test_a_split_reports_someone_with_no_link():
    people = {name: [name] for name in ("Ann", "Bo", "Cy", "Di")}
    options = {"teams": 2, "network": [("Ann", "Bo"), ("Bo", "Cy")]}
    result = teamgain.split(people, **options)
    assert not result.feasible
    assert "no path joins Cy and Di" in str(result) or "no path joins Ann and Di" in str(result)
    with pytest.raises(teamgain.NoTeamError, match=r"no path joins \w+ and Di"):
        teamgain.split(people, strict=True, **options)


def test_the_measure_is_listed_only_with_a_network():
    result = teamgain.split({name: [name] for name in "ABCD"}, teams=2)
    assert "within" not in [measure.name for measure in result.measures]


def staffed(case):
    skills = sorted({skill for own in case.people.values() for skill in own})
    tasks = {"T1": skills[:2], "T2": skills[-2:]}
    options = []
    for need in tasks.values():
        own = NetworkCase(case.people, [(s, None, 1) for s in need], rules=case.rules)
        teams = (team for size in (2, 3) for team in combinations(case.people, size))
        options.append([(), *filter(own.allows, teams)])
    pairs = (pair for pair in product(*options) if not {*pair[0]} & {*pair[1]})
    best = max((sum(map(bool, pair)), sum(map(case.score, pair))) for pair in pairs)
    try:
        result = teamgain.staff(case.roster, tasks, size=(2, 3), time_limit=600, **case.rules)
    except teamgain.NoTeamError:
        return best, (0, 0), None
    teams = [tuple(team.team) for team in result.teams]
    assert not any(map(case.too_far, teams))
    return best, (len(teams), sum(map(case.score, teams))), result


@pytest.mark.parametrize("seed", range(8))
def test_staff_never_joins_far_pairs(seed, method):
    best, found, _ = staffed(class_case(seed, 9))
    assert found == best


@pytest.mark.parametrize("seed", range(8))
def test_staff_needs_no_table(seed, monkeypatch):
    monkeypatch.setattr(distance_table, "MOST_PEOPLE_IN_TABLE", 8)
    best, found, result = staffed(class_case(seed, 9))
    assert bool(found[0]) == bool(best[0])
    assert found == best or result.status != "optimal"


def test_a_split_too_large_for_a_table_is_refused(monkeypatch):
    monkeypatch.setattr(distance_table, "MOST_PEOPLE_IN_TABLE", 8)
    case = class_case(0, 9)
    with pytest.raises(teamgain.InputError, match="up to 8 people"):
        teamgain.split(case.roster, teams=3, **case.rules)


def test_staff_without_a_table_places_those_who_must_be_on_a_team(monkeypatch):
    monkeypatch.setattr(distance_table, "MOST_PEOPLE_IN_TABLE", 3)
    people = {"Ann": ["x"], "Bo": ["y"], "Cy": [], "Di": []}
    options = {"network": [("Ann", "Di"), ("Bo", "Cy")], "learn": "none", "include": "Cy"}
    result = teamgain.staff(people, {"T1": "x", "T2": "y"}, **options)
    assert [team.team for team in result.teams] == [["Ann"], ["Bo", "Cy"]]
