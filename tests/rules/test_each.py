import pytest

import teamgain
from tests.rules.small import HALVES, NAMES, projects, roster, unmet

PEOPLE = roster(
    Mark="70|69.5|85%||90|70",
    Cleared="Yes|no|yes||yes|N/A",
    Grade="A|B+|B|C|A|C",
    Major="Arts, modern|Law|Law|Arts, modern|Law|Law",
)


@pytest.mark.parametrize(
    ("each", "able"),
    [
        ("Python", "Ann Bo Cy"),
        ("python ≥ 2", "Ann Bo"),
        ("Python>=advanced", "Ann"),
        ("Python=yes", "Ann Bo Cy"),
        ("Python=no", "Di Ed Flo"),
        ("Python<2", "Cy Di Ed Flo"),
        ("Mark>=70", "Ann Cy Ed Flo"),
        ("Mark＞＝69,6", "Ann Cy Ed Flo"),
        ("Mark<=70%", "Ann Bo Flo"),
        ("Mark=70.0", "Ann Flo"),
        ("Grade>=B+", "Ann Bo Ed"),
        ("Cleared", "Ann Cy Ed"),
        ("Cleared!=no", "Ann Cy Di Ed Flo"),
        ("Major=Arts, modern", "Ann Di"),
        ("Grade=a or C or F", "Ann Di Ed Flo"),
        ("Python>=1, Mark>70; Cleared=yes", "Cy"),
    ],
)
def test_who_meets_a_condition(each, able):
    options = {"projects": [teamgain.Project("Maps", teams=6, each=each)]}
    teams = {f"Maps #{at}": [name] for at, name in enumerate(NAMES, 1)}
    result = teamgain.score(PEOPLE, teams=teams, **options)
    assert [team.team[0] for team in result.teams if team.feasible] == able.split()


def test_a_condition_binds_its_own_project_and_names_who_fails():
    chosen = projects(maps={"each": "Mark>=70; Python"})
    result = teamgain.score(PEOPLE, teams=HALVES, projects=chosen)
    assert unmet(result) == ["Bo does not have Mark>=70"]
    assert teamgain.split(PEOPLE, projects=chosen).teams[0].team == ["Ann", "Cy"]


def test_a_required_project_that_too_few_can_do_is_named():
    chosen = projects(maps={"each": "Python>=3", "required": True})
    with pytest.raises(teamgain.NoTeamError, match=r"on Maps must have Python>=3.* 1 of the 2"):
        teamgain.split(PEOPLE, projects=chosen)


def test_a_value_that_nobody_has_closes_the_project_with_a_warning():
    result = teamgain.split(PEOPLE, projects=projects(maps={"each": "Major=Lwa"}, size=(2, 6)))
    assert [team.project for team in result.teams] == ["Bus"]
    assert any('Nobody has "Lwa"' in note for note in result.notes)


@pytest.mark.parametrize(
    ("each", "said"),
    [
        ("Pyton>=2", 'Maps: "Pyton" is neither a skill nor .* Did you mean Python'),
        ("R", '"R" is neither'),
        ("Mark>=", "must look like"),
        ("Mark>=high", "give a number"),
        ("Major>=2", "Give a number"),
    ],
)
def test_a_bad_condition_is_refused(each, said):
    with pytest.raises(teamgain.InputError, match=said):
        teamgain.split(PEOPLE, projects=projects(maps={"each": each}))
