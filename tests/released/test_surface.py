"""Programs written against version 0.1.0 keep working."""

import dataclasses
import inspect
import json
import re
import shlex
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import teamgain
from teamgain.web.app import create_app
from tests.released import cases


def assert_same(data, recorded):
    assert cases.keys_in(data) >= set(recorded["keys"])
    assert recorded["score"] is None or data["score"] == recorded["score"]


@pytest.fixture
def client():
    return TestClient(create_app(), base_url="http://127.0.0.1")


def test_names(record):
    assert set(teamgain.__all__) >= set(record["names"])
    assert all(getattr(teamgain, name).__name__ == name for name in record["names"])


def test_arguments_keep_their_names_and_places(record):
    for name, recorded in record["arguments"].items():
        given = inspect.signature(getattr(teamgain, name)).parameters
        places = [p.name for p in given.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
        assert places[: len(recorded["positional"])] == recorded["positional"], name
        if not any(p.kind is p.VAR_KEYWORD for p in given.values()):
            assert given.keys() >= set(recorded["keyword"]), name


def test_results_keep_their_attributes(record):
    results = {"Result": "form", "Teams": "split", "Tradeoff": "tradeoff"}
    for name, call in results.items():
        result = cases.CALLS[call]()
        assert type(result) is getattr(teamgain, name)
        assert dataclasses.is_dataclass(result)
        assert [a for a in record["attributes"][name] if not hasattr(result, a)] == []
    result = cases.CALLS["form"]()
    member, other = result.members[0], result.alternatives[0]
    assert (member.name, other.result.score + other.loss) == (result.team[0], result.score)
    lesson = next(lesson for member in result.members for lesson in member.learns)
    assert lesson == (lesson.skill, lesson.teacher, lesson.needed, lesson.level, lesson.to_level)


def test_a_roster_keeps_its_attributes():
    roster = cases.roster()
    assert (roster.names, len(roster), roster.warnings) == (tuple(cases.PEOPLE), 6, ())
    assert roster.skills == ("Design", "Go", "Python", "React", "SQL")
    assert list(roster.columns["site"]) == list("NNSSNS")
    assert roster.skills_of("Ann") == {"SQL": 3, "Python": 1}


def test_errors_keep_their_kinds():
    with pytest.raises(teamgain.NoTeamError) as caught:
        teamgain.form(cases.PEOPLE, "SQL,Go", size=1)
    assert (caught.value.proved, caught.value.smallest_size) == (True, 2)
    assert all(isinstance(rule, str) for rule in caught.value.conflict)
    with pytest.raises(teamgain.InputError) as caught:
        teamgain.form(cases.PEOPLE, size="many")
    assert isinstance(caught.value, ValueError)
    with pytest.raises(TypeError, match="sizes"):
        teamgain.form(cases.PEOPLE, sizes=2)


@pytest.mark.parametrize("name", cases.CALLS)
def test_calls(record, name):
    assert_same(cases.CALLS[name]().to_dict(), record["calls"][name])


def test_save_keeps_its_arguments():
    teams = teamgain.score("scale.csv", teams=[["王芳"]])
    teamgain.save(result=teams, path=Path("m.csv"), export="moodle", course="CS1", lang="en")
    assert Path("m.csv").read_bytes() == b"username,course1,group1\r\nfang,CS1,Team 1\r\n"


def test_each_command_keeps_its_flags(command, record):
    for name, flags in record["flags"].items():
        offered = re.findall(r"(?<![\w-])--?[a-z][\w-]*", command(name, "--help").stdout)
        assert [flag for flag in flags if flag not in offered] == [], name


@pytest.mark.parametrize("name", cases.COMMANDS)
def test_commands(command, record, name):
    done = command(*shlex.split(cases.COMMANDS[name]), "--json")
    assert done.returncode == 0, done.stderr
    assert_same(json.loads(done.stdout), record["commands"][name])


def test_exports_and_exit_statuses(command):
    done = command("score", "scale.csv", "--team", "王芳", "--export", "canvas")
    assert done.stdout.splitlines() == ["user_id,group_name", "005,Team 1"]
    assert command("form", "roster.csv", "--need", "SQL,Figma,Java", "--size", 1).returncode == 1
    assert command("form", "missing.csv").returncode == 2


def test_routes(client, record):
    paths = client.get("/api/openapi.json").json()["paths"]
    offered = {f"{method} {path}" for path, methods in paths.items() for method in methods}
    unnamed = re.compile(r"\{\w+\}")
    assert {unnamed.sub("", r) for r in offered} >= {unnamed.sub("", r) for r in record["routes"]}


@pytest.mark.parametrize("name", cases.JOBS)
def test_jobs(client, record, name):
    job = cases.run_job(client, cases.JOBS[name])
    assert_same(client.get(f"{job}/result").json(), record["jobs"][name])


def test_the_other_routes(client, record):
    roster, tasks = (
        client.post(f"/api/examples/{name}").json()["id"] for name in ("example", "example-tasks")
    )
    assert client.get(f"/api/files/{tasks}/tasks").json()[0].keys() >= {"name", "need", "size"}
    found = client.post("/api/inspect", json={"roster": roster, "read": {}, "lang": "en"}).json()
    assert found.keys() >= {key.split(".")[1] for key in record["commands"]["inspect"]["keys"]}
    job = cases.run_job(client, cases.JOBS["score-teams"])
    assert client.post(f"{job}/stop").status_code == 200
    starts = {
        "xlsx": "PK",
        "csv": "\ufeff",
        "html": "<!",
        "canvas": "user_id",
        "moodle": "username",
    }
    for kind, start in starts.items():
        got = client.get(f"{job}/result", params={"kind": kind, "lang": "zh", "course": "CS1"})
        assert got.content.startswith(start.encode()), kind
    refused = client.post("/api/jobs", json={"kind": "form", "roster": roster, "colour": 1})
    assert (refused.status_code, list(refused.json())) == (400, ["error"])
