"""Rules, tasks, ties and teams."""

from dataclasses import replace

import pytest

import teamgain
from teamgain import InputError, Roster, Task, read_rules
from teamgain.model.task import Project
from teamgain.read.inputs.tasks import read_projects, read_tasks
from teamgain.read.inputs.teams import read_named_teams
from teamgain.read.inputs.ties import read_ties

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


@pytest.mark.parametrize("costs", [("1,200", "2.5"), ("1.200", "2,5"), ("$1200", "$2.50")])
def test_the_decimal_mark_of_ties_is_that_of_their_column(write, costs):
    table = write("a;b;cost\nAnn;Bo;{}\nBo;Ann;{}\n".format(*costs))
    assert [tie[2] for tie in read_ties(table, ROSTER)] == [1200, 2.5]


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
        "username,course1,group1\n1,CS,Team 1\n3,CS,Team 1\n2,CS,Team 2\n",
        "Matrikelnummer;Vorname;Nachname;Gruppe\n01;A;X;Team 1\n03;C;L;Team 1\n02;B;Y;Team 2\n",
        "Grouping,Group,First name,Last name\nP,Team 1,Ann,\nP,Team 1,Cy,Lee\nP,Team 2,Bo,\n",
        "Group ID,Group name,Name,ID\n7,Team 1,Ann,01\n7,Team 1,C. Lee,03\n8,Team 2,Bo,02\n",
        "Team,Member 1,Member 2\nTeam 1,Ann,Cy Lee\nTeam 2,Bo,\nTotal,2,1\n",
        "小组,成员\nTeam 1,Ann、03\nTeam 2,Bo\n",
        "team,name\nTeam 1,Ann\n,Cy Lee\nTeam 2,Bo\n",
        "team,members\nTeam 1,\"['Ann', 'Lee, Cy']\"\nTeam 2,['Bo']\n",
        '{"Team 1": ["Ann", "03"], "Team 2": ["Bo"]}',
    ],
)
def test_teams(write, content):
    teams = read_named_teams(write(content), ROSTER)
    assert (teams.members, teams.projects) == ({"Team 1": ["Ann", "Lee, Cy"], "Team 2": ["Bo"]}, {})


@pytest.mark.parametrize("name", ["NA", "None", "-", "Total", "null", "#1", "Notes", "0"])
@pytest.mark.parametrize("member", ["Bo", "02"])
def test_a_team_may_have_any_name(write, name, member):
    teams = read_named_teams(write(f"team,name\nA,Ann\n{name},{member}\n"), ROSTER)
    assert teams.members == {"A": ["Ann"], name: ["Bo"]}


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_saved_teams_keep_their_projects(command, write, ending, language):
    path = write("name,skills,Choice 1\nAnn,a,=Kiosk\nBo,b,=Kiosk\nCy,a,NA\nDi,b,NA\n")
    projects = write("project,size\n=Kiosk,2\nNA,2\n", "projects.csv")
    done = command("split", path, "--projects", projects, "--lang", language, "-o", f"t.{ending}")
    assert done.returncode == 0, done.stderr
    teams = read_named_teams(f"t.{ending}", teamgain.read_roster(path))
    members = {teams.projects[name]: team for name, team in teams.members.items()}
    assert members == {"=Kiosk": ["Ann", "Bo"], "NA": ["Cy", "Di"]}


@pytest.mark.parametrize(
    "content",
    [
        "task,SQL,Kerning,Go,Priority,Budget\nWeb,x,x,,2,900\nApp,,,x,1,400\n",
        "Aufgabe;SQL;Kerning;Go;Dauer\nWeb;ja;ja;nein;3\nApp;nein;nein;ja;2\n",
        "Client,Project,Needs [SQL],Needs [Kerning],Needs [Go]\nA,Web,1,1,0\nB,App,0,0,1\n",
        "task,Required skills,Difficulty\nWeb,\"['SQL', 'Kerning']\",3\nApp,['Go'],1\n",
    ],
)
def test_tasks_with_a_column_for_each_skill(write, content):
    assert read_tasks(write(content)) == [Task("Web", ("SQL", "Kerning")), Task("App", ("Go",))]


def test_a_figure_in_a_task_matrix_is_a_level(write):
    tasks = read_tasks(write("task,SQL,Go,People needed\nWeb,3,1,4\n"))
    assert tasks == [Task("Web", ("SQL>=3", "Go"), (4, 4))]


@pytest.mark.parametrize(
    "content",
    [
        "project,skills,size,teams,required\nKiosk,SQL>=2,4 to 5,2,yes\nMap,,1-3,,\n",
        "ID,Title,Required skills,Min,Max,Max teams,Must run\n"
        "1,Kiosk,SQL>=2,4,5,2,x\n2,Map,,,3,1,\n",
        "项目名称,所需技能,人数,组数,是否必选\nKiosk,SQL>=2,4至5人,2,是\nMap,无,1~3,1,否\n",
        "Thema;Kenntnisse;Gruppengröße;Anzahl Gruppen;Pflicht\n"
        "Kiosk;SQL>=2;4 bis 5;2;ja\nMap;;1-3;1;nein\n",
        '[{"project": "Kiosk", "skills": {"SQL": 2}, "size": [4, 5], "teams": 2, "required": true},'
        '{"project": "Map", "size": "1-3"}]',
    ],
)
def test_projects(write, content):
    expected = [Project("Kiosk", ("SQL>=2",), (4, 5), 2, True), Project("Map", (), (1, 3))]
    assert [replace(p, code="") for p in read_projects(write(content))] == expected


def test_a_capacity_is_an_upper_limit(write):
    assert read_projects(write("Project,Capacity\nKiosk,6\n")) == [Project("Kiosk", (), (1, 6))]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("project,required\nKiosk,maybe\n", 'row 2.*yes or no under "required"'),
        ("project,teams\nKiosk,1.5\n", "row 2.*whole number"),
        ("project,teams\nKiosk,two\n", "row 2.*whole number"),
        ("Kiosk\nMap\n", 'needs the column "project"'),
    ],
)
def test_bad_projects(write, content, message):
    with pytest.raises(InputError, match=message):
        read_projects(write(content))
