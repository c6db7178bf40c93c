"""What the page's own routes answer, without a browser."""

import base64
import io
import json
import math
import random
import re
from functools import partial

import openpyxl
import pytest

import teamgain
from teamgain.api.board import Board
from teamgain.api.trade_offs import beside, pool
from teamgain.examples import bundled
from teamgain.request.project_file import TeamEntry
from teamgain.solve.common.run import Run
from teamgain.solve.partition.driver import arrange
from tests.web.asking import finish, upload

RULES = {"free": ["Free"], "work_with": ["Work with"], "not_with": ["Not with"], "size": "4"}
RULES |= {"balance": {"Grade": ""}, "need": ["SQL>=2"], "apart": [["Amara Diallo", "Bruno Keller"]]}


def named(teams):
    return [{"name": f"Team {at}", "members": team} for at, team in enumerate(teams, 1)]


def searched(client, work, again=False):
    job = client.post("searches", params={"again": again}, json=work).json()["id"]
    finish(client, job)
    return work | client.get(f"jobs/{job}/view").json() | {"search": job}


def judged(client, work):
    return client.post("board", json=work).json()["judged"]


@pytest.fixture
def example(client):
    return {"roster": client.post("examples/example-class").json()["id"], "rules": RULES}


def test_edit_after_edit_is_judged_as_score_judges_afresh(client, example):
    roster, generator = teamgain.read_roster(bundled("example-class")), random.Random(0)
    teams = [list(roster.names[at::7]) for at in range(7)]
    bare = partial(re.sub, r"^\d+ members?, but ", "")
    for _ in range(30):
        source, target = generator.choice([t for t in teams if t]), generator.choice(teams)
        target.append(source.pop(generator.randrange(len(source))))
        got = judged(client, example | {"teams": named(teams)})
        fresh = teamgain.score(roster, teams=teams, **RULES)
        assert [sorted(map(bare, t["broken"] + t["short"])) for t in got["teams"]] == [
            sorted(team.unmet) for team in fresh.teams
        ]
        values = {measure.name: measure.value for measure in fresh.measures if measure.asked}
        assert {line["name"]: line["value"] for line in got["scorecard"]} == values


def test_a_proof_goes_with_an_edit_or_another_rule(client):
    roster = upload(client, b"name,skills\nAnn,a\nBo,a\nCy,b\nDi,b\n")
    work = searched(client, {"roster": roster, "rules": {"teams": 2}})
    assert judged(client, work)["proved"]
    assert judged(client, work | {"rules": {"teams": 2, "lessons": 1}})["proved"]
    assert not judged(client, work | {"rules": {"teams": 2, "lam": 2}})["proved"]
    uneven = judged(client, work | {"teams": named([["Ann"], ["Bo", "Cy", "Di"]])})
    assert not uneven["proved"]
    assert [team["broken"] for team in uneven["teams"]] == [
        [f"{count}, but the team size is 2"] for count in ("1 member", "3 members")
    ]
    one = judged(client, work | {"teams": named([[], ["Ann", "Bo", "Cy", "Di"]])})
    assert one["unmet"] == ["The rules ask for 2 teams, and there are 1."]


def test_solving_again_does_not_improve_on_teams_that_keep_the_rules(client, example):
    names = teamgain.read_roster(bundled("example-class")).names
    rules = {"size": "4", "work_with": ["Work with"]}
    work = example | {"rules": rules, "teams": named([list(names[at::7]) for at in range(7)])}
    assert [team["members"] for team in searched(client, work, again=True)["teams"]] == [
        team["members"] for team in work["teams"]
    ]


def test_someone_on_too_many_projects(client):
    roster = upload(client, b"name,skills\nAnn,a\nBo,b\n")
    tasks = [{"name": name, "need": ["a"]} for name in "XYZ"]
    teams = [{"name": "X", "members": ["Ann"]}, {"name": "Y", "members": ["Ann", "Bo"]}]
    got = judged(client, {"job": "staff", "roster": roster, "tasks": tasks, "teams": teams})
    assert got["unmet"] == ["Ann may be on 1 team, and is on 2"]
    assert got["scorecard"][0]["text"] == "2 of 3 tasks have a team"


@pytest.mark.parametrize(
    "table",
    [
        "name,Choice 1,Choice 2\nAnn,Oak,Elm\nBo,elm,\nCy,Elm,Ash\n",
        "name,Ranking\nAnn,Oak;Elm\nBo,Elm;Ash\nCy,none\n",
        "name,Rank [Oak],Rank [Elm],Rank [Ash]\nAnn,1,2,3\nBo,2,1,3\nCy,3,2,1\n",
    ],
)
def test_the_projects_that_people_chose_are_offered(client, table):
    work = {"roster": upload(client, table.encode()), "rules": {"size": "1-2"}}
    work["rules"]["choices"] = client.post("reading", json=work).json()["offers"]["choices"]
    found = client.post("reading", json=work).json()["projects"]["found"]
    assert sorted(project["name"].title() for project in found) == ["Ash", "Elm", "Oak"]


def test_a_column_of_vetoes_is_offered_before_and_after_it_is_used(client):
    table = b"name,Choice 1,Cannot do\nAnn,Oak,Elm\nBo,Elm,Oak\nCy,Elm,Oak\nDi,Oak,\n"
    work = {"roster": upload(client, table), "tasks": [{"name": "Oak"}, {"name": "Elm"}]}
    for rules in ({}, {"veto": ["Cannot do"]}):
        offers = client.post("reading", json=work | {"rules": rules}).json()["offers"]
        assert offers == {"choices": ["Choice 1"], "veto": ["Cannot do"]}


def test_a_roster_of_other_people_starts_afresh(client):
    old, new = (upload(client, f"name\nAnn\n{rest}".encode()) for rest in ("Bo\nCy", "Di\nEd"))
    work = {"roster": new, "teams": named([["Ann", "Bo", "Cy"]])}
    answer = client.post("renewal", json={"work": work, "earlier": {"roster": old}}).json()
    assert answer["kept"] is None


def test_a_workbook_and_every_other_file_come_back_from_a_project(client):
    data = [bundled("example").read_bytes(), b"PK\xff\x00", "a,b\r\n王芳,李明".encode("gb18030")]
    roster, joined, earlier = (upload(client, each) for each in data)
    work = {"roster": roster, "read": {"join": [joined]}, "pinned": ["王芳"]}
    work["rules"] = {"avoid": [earlier], "size": "5-3"}
    opened = client.post("project/open", content=client.post("project", json=work).content).json()
    assert opened["work"].items() >= work.items()
    assert [base64.b64decode(file[2]) for file in opened["files"]] == data


def test_rules_follow_reworded_questions_and_name_who_left(client):
    old = "name,Not with,Gender\nAnn,Bo,F\nBo,,M\nCy,,F\nDi,,M\n"
    new = "name,Who would you rather not work with?,Major\nAnn,Bo,Art\nBo,,Art\nCy,,Law\nEd,,Law\n"
    old, new = (upload(client, table.encode()) for table in (old, new))
    rules = {"not_with": ["Not with"], "spread": ["Gender"], "apart": [["Cy", "Di"]]}
    work = {"roster": new, "rules": rules, "teams": named([["Ann", "Cy"], ["Bo", "Di"]])}
    answer = client.post("renewal", json={"work": work, "earlier": {"roster": old}}).json()
    asked = ["Who would you rather not work with?"]
    assert answer["kept"]["rules"] == {"not_with": asked, "spread": ["Gender"], "apart": []}
    for said in ("Ed → Team 2", "Keep apart (Cy, Di)", "Not with → Who", "class in (Gender)"):
        assert said in " ".join(answer["news"])


def test_a_workbook_with_both_sheets_is_read_alike_by_the_page_and_the_command(
    client, command, write
):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["name", "Choice 1"], ["Ann", "Oak"], ["Bo", "Oak"], ["Cy", "Elm"]]:
        book.active.append(row)
    projects = book.create_sheet("Projects")
    for row in [["project", "size"], ["Oak", 1], ["Elm", 2]]:
        projects.append(row)
    book.save(data)
    work = {"roster": upload(client, data.getvalue()), "rules": {"choices": ["Choice 1"]}}
    found = client.post("reading", json=work).json()["projects"]["found"]
    assert [(project["name"], project["size"]) for project in found] == [
        ("Oak", "1-1"),
        ("Elm", "2-2"),
    ]
    work["teams"] = [{"name": "Oak", "members": ["Ann", "Bo"]}, {"name": "Elm", "members": ["Cy"]}]
    path = write(client.post("project", json=work).content, "class.teamgain")
    teams = json.loads(command("score", path, "--json").stdout)["teams"]
    assert [team["unmet"] for team in teams] == [["the team size is 1"], ["the team size is 2"]]


@pytest.mark.parametrize("projects", [None, [teamgain.Project(n, size=2, teams=11) for n in "AB"]])
def test_searches_beside_the_board_start_from_its_teams(projects, monkeypatch):
    """With no time to search, the answer to "why not?" is still the board after one swap."""
    monkeypatch.setattr(pool, "arrange", lambda own, _, starts: arrange(own, Run(0), starts))
    names = [f"p{at}" for at in range(40)]
    random.Random(0).shuffle(names)
    pairs = [sorted(names[at : at + 2]) for at in range(0, 40, 2)]
    columns = {"hours": {name: at for at, pair in enumerate(pairs) for name in pair}}
    columns["friend"] = {names[0]: names[2]}
    roster = teamgain.Roster({name: [] for name in sorted(names)}, columns=columns)
    options = {"size": 2, "similar": "hours", "work_with": "friend", "projects": projects}
    board = Board("split", roster, options, None)
    teams = [
        TeamEntry(name=f"T{at}", project=projects and "AB"[at % 2], members=pair)
        for at, pair in enumerate(pairs)
    ]
    (answer,) = beside(board.judge(teams), board.request.varied(why=names[0]), Run(math.inf)).why
    swapped = [sorted(names[0:3:2]), sorted(names[1:4:2])]
    assert sorted(team.team for team in answer.teams) == sorted([*swapped, *pairs[2:]])
