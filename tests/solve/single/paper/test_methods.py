"""Each kernel against a plain version on sets."""

import random

import pytest

import teamgain
from teamgain.examples import bundled
from tests.oracle import exact, plain_case, with_size

PAPER_TASK = "HTML,CSS,JS,Java,Spring,Tomcat,Mysql,Linux"
SKILL_COUNTS = [1, 5, 63, 64, 65, 200]


def score(case, team):
    union = set().union(*(case.people[name] for name in team))
    gain = sum(len(union.difference(case.people[name])) for name in team)
    return gain - exact(case.rules["lam"]) * len(team) * (len(team) - 1) / 2


def best_addition(case, team):
    return max(
        (name for name in case.people if name not in team),
        key=lambda name: score(case, [*team, name]),
    )


def plain_gsca(case):
    team = []
    while not team or case.missing(team):
        team.append(
            min((n for n in case.people if n not in team), key=lambda n: case.missing([*team, n]))
        )
    return team


def plain_gtga(case):
    team = []
    while len(team) < len(case.people):
        pick = best_addition(case, team)
        if team and not case.missing(team) and score(case, [*team, pick]) < score(case, team):
            break
        team.append(pick)
    return team


def plain_mrgtga(case, seed, width):
    level, seen = [frozenset([random.Random(seed).choice(list(case.people))])], []
    while True:
        seen += [team for team in level if not case.missing(team)]
        if len(level[0]) == len(case.people):
            return max(seen, key=lambda team: score(case, team))
        children = []
        for team in level:
            fewest = min(
                (n for n in case.people if n not in team), key=lambda n: len(case.people[n])
            )
            children += [team | {best_addition(case, team)}, team | {fewest}]
        level = sorted(dict.fromkeys(children), key=lambda team: -score(case, team))[:width]


@pytest.mark.parametrize("skills", SKILL_COUNTS)
def test_greedy_methods_pick_what_plain_versions_pick(skills):
    generator = random.Random(skills)
    for seed in range(40):
        case, width = (
            plain_case(generator, generator.randint(1, 12), skills),
            generator.randint(1, 6),
        )
        plain = {
            "gsca": plain_gsca(case),
            "gtga": plain_gtga(case),
            "mrgtga": plain_mrgtga(case, seed, width),
        }
        roster = case.roster
        for method, team in plain.items():
            result = teamgain.form(
                roster, case.need, method=method, seed=seed, width=width, **case.rules
            )
            assert set(result.team) == set(team), (method, case)
            assert result.score == float(score(case, team))
            assert (result.bound, result.status) == (None, "feasible")


@pytest.mark.parametrize("skills", SKILL_COUNTS)
def test_be_equals_brute_force(skills):
    generator = random.Random(skills)
    for _ in range(30):
        case = with_size(generator, plain_case(generator, generator.randint(1, 8), skills))
        scores = [score(case, team) for team in case.teams()]
        if scores:
            result = teamgain.form(case.roster, case.need, method="be", **case.rules)
            assert (result.score, result.bound, result.status) == (
                *[float(max(scores))] * 2,
                "optimal",
            )
        else:
            with pytest.raises(teamgain.NoTeamError) as caught:
                teamgain.form(case.roster, case.need, method="be", **case.rules)
            assert caught.value.proved


@pytest.mark.parametrize(
    ("team", "expected"),
    [("甲乙", 4), ("甲乙丙", 8), ("甲乙丁", 10), ("甲丙丁", 15), ("甲乙丙丁", 14)],
)
def test_the_papers_table_3(team, expected):
    result = teamgain.score(bundled("paper"), list(team), PAPER_TASK)
    assert (result.score, result.feasible) == (expected, True)


@pytest.mark.parametrize("method", ["be", "best"])
def test_the_papers_best_team(method):
    result = teamgain.form(bundled("paper"), PAPER_TASK, method=method)
    assert [(member.name, member.gain) for member in result.members] == [
        ("甲", 5),
        ("丙", 7),
        ("丁", 6),
    ]


def test_be_refuses_what_it_cannot_finish():
    with pytest.raises(teamgain.InputError, match="--method best"):
        teamgain.form({f"p{i}": [f"s{i}"] for i in range(34)}, method="be")


def test_gsca_says_when_it_cannot_keep_the_size():
    with pytest.raises(teamgain.NoTeamError, match=r"GSCA.*size is 4.*--method best") as caught:
        teamgain.form(bundled("paper"), PAPER_TASK, method="gsca", size=4)
    assert not caught.value.proved


def test_gtga_on_real_data(shared):
    need = "HTML/CSS,TypeScript,React,Java,Spring Boot,PostgreSQL,Docker,Kubernetes"
    result = teamgain.form(shared / "data/rosters/so2025-200.csv", need, method="gtga", lam=8)
    assert (result.score, len(result.team)) == (964, 18)
