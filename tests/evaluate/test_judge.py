import random

import pytest

import teamgain
from tests.classes import random_class


def seen(result):
    teams = [(team.name, team.team, team.project, team.unmet) for team in result.teams]
    measures = [(measure.name, measure.value) for measure in result.measures]
    return result.score, result.feasible, teams, measures, result.disappointed


@pytest.mark.parametrize("projects", [False, True])
def test_score_agrees_with_split(projects, tmp_path):
    generator, solved = random.Random(projects), 0
    for at in range(40):
        found = random_class(generator, generator.randint(5, 7), projects, chance=0.5)
        try:
            result = found.split()
        except teamgain.NoTeamError:
            continue
        solved += 1
        path = tmp_path / f"teams.{('csv', 'json', 'xlsx')[at % 3]}"
        teamgain.save(result, path)
        options = found.arguments | {"teams": path if at % 2 else result}
        assert seen(teamgain.score(found.case.roster, need=found.case.need, **options)) == seen(
            result
        )
    assert solved > 15


@pytest.mark.parametrize("projects", [False, True])
def test_any_teams_get_the_plain_measures(projects):
    generator = random.Random(projects)
    for _ in range(60):
        found = random_class(generator, 8, projects, chance=0.6)
        names = generator.sample(found.names, len(found.names))
        teams = {name: names[at::3] for at, name in enumerate(("Red", "Green", "Blue"))}
        options = found.arguments | {"teams": teams}
        result = teamgain.score(found.case.roster, need=found.case.need, **options)
        found.judged(result)
        broken = [not found.keeps_rules(team, projects and name) for name, team in teams.items()]
        assert all(team.unmet for team, bad in zip(result.teams, broken, strict=True) if bad)


def test_an_excluded_person_drops_out_of_every_rule():
    people = {name: [name] for name in "ABCDE"}
    rules = {"together": ["A,B"], "apart": ["B,C"], "pin": {"B": 1}, "exclude": "B"}
    result = teamgain.split(people, teams=2, **rules)
    assert result.feasible
    assert teamgain.score(people, teams=result, **rules).feasible
    assert not teamgain.score(people, teams=[["A", "B"], ["C", "D", "E"]], **rules).feasible


def test_one_team_is_not_scored_by_a_rule_for_several():
    roster = teamgain.Roster({"A": [], "B": []}, columns={"site": {"A": "N", "B": "S"}})
    with pytest.raises(teamgain.InputError, match="--same is a rule for several teams"):
        teamgain.score(roster, "A,B", same="site")
