"""Rules, tasks, ties and teams."""

import pytest

import teamgain
from teamgain import InputError, Roster, Task, read_rules
from teamgain.read.tasks import read_tasks
from teamgain.read.teams import read_teams
from teamgain.read.ties import read_ties

ROSTER = Roster(
    {"Ann": "SQL", "Bo": "Go", "Lee, Cy": "C"},
    columns={"id": {"Ann": "01", "Bo": "02", "Lee, Cy": "03"}},
)


def test_rules_are_keyword_arguments(write):
    write("Ann,Bo,5\n", "ties.csv")
    path = write(
        'format = 1\nneed = ["SQL"]\nlambda = 0.5\nsize = 2\nties = "ties.csv"\n[weight]\nGo = 2\n',
        "r.toml",
    )
    result = teamgain.form(ROSTER, **read_rules(path))
    assert (result.team, result.score) == (["Ann", "Lee, Cy"], 1.5)


def test_wishes_can_be_named_after_reading(write):
    roster = teamgain.read_roster(write("name,skills,wants\nAnn,SQL,Rust\nBo,Go;C,\n"))
    assert teamgain.score(roster, "Ann,Bo").gain == 3
    assert teamgain.score(roster, "Ann,Bo", wishes_column="want*").gain == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('need = "SQL"', "format = 1"),
        ("format = 2", "format = 1"),
        ('format = 1\nexlude = ["Ann"]', '"exlude" is not a rule. Did you mean exclude'),
        ("format = 1\nweight = 2", "like this"),
        ("format = 1\nneed = [", "not valid TOML"),
    ],
)
def test_bad_rules(write, content, message):
    with pytest.raises(InputError, match=message):
        read_rules(write(content, "r.toml"))


@pytest.mark.parametrize(
    "content",
    [
        "task,skills,size\nWeb,SQL;Go,2-3\n",
        'Plan for 2026\n\nProject;Min size;Max size;Required skills\nWeb;2;3;"SQL;Go"\n',
        "任务,所需技能,人数\nWeb,SQL;Go,2到3\n",
        "name,needs,size\nWeb,SQL;Go,2 to 3\n",
    ],
)
def test_tasks(write, content):
    assert read_tasks(write(content)) == [Task("Web", ("SQL;Go",), (2, 3))]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("task,skills,size\nWeb,SQL,4-Jun\n", "row 2.*date"),
        ("task,skills\na,SQL\na,Go\n", "row 3.*name of its own"),
        ("a,b\n1,2\n", "needs the columns"),
    ],
)
def test_bad_tasks(write, content, message):
    with pytest.raises(InputError, match=message):
        read_tasks(write(content))


@pytest.mark.parametrize(
    "content", ["a,b,cost\nAnn,Bo,2.5\n", "Ann;Bo;2,5\n", "cost\tfrom\tto\n2.5\tann\tbo\n"]
)
def test_ties(write, content):
    assert read_ties(write(content), ROSTER) == [("Ann", "Bo", 2.5)]


def test_an_unknown_name_in_ties_has_its_row(write):
    with pytest.raises(InputError, match=r"row 3.*Anne.*Did you mean Ann"):
        read_ties(write("a,b\nAnn,Bo\nAnne,Bo\n"), ROSTER)


@pytest.mark.parametrize(
    "content",
    [
        'name,team\nAnn,Team 1\n"Lee, Cy",TEAM 1\nBo,Team 2\n',
        'group,members\nTeam 1,"Ann; Lee, Cy"\nTeam 2,Bo\n',
        'Team 1,Team 2\nAnn,Bo\n"Lee, Cy",\n',
        "user_id,group_name\n01,Team 1\n03,Team 1\n02,Team 2\n",
    ],
)
def test_teams(write, content):
    assert read_teams(write(content), ROSTER) == {"Team 1": ["Ann", "Lee, Cy"], "Team 2": ["Bo"]}
