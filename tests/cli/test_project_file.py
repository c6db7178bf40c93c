"""A project file as the ROSTER of a command. format-1.teamgain was saved by the page, and stays."""

import json
from pathlib import Path

import pytest

import teamgain
from teamgain.examples import bundled

SAVED = Path(__file__).with_name("format-1.teamgain")
DOCUMENT = json.loads(SAVED.read_bytes())
TEAMS = {team["name"]: set(team["members"]) for team in DOCUMENT["teams"]}
QUICK = ("--time-limit", 0.5, "--json")


def teams_in(done):
    assert done.returncode == 0, done.stderr
    return {team["name"]: set(team["team"]) for team in json.loads(done.stdout)["teams"]}


def test_score_judges_the_saved_teams_by_the_saved_rules(command):
    done = command("score", SAVED, "--json")
    rules = {"free": "Free", "work_with": "Work with", "not_with": "Not with"}
    roster = DOCUMENT["files"][DOCUMENT["roster"]]["text"].encode()
    expected = teamgain.score(roster, teams=TEAMS, projects=bundled("example-projects"), **rules)
    assert teams_in(done) == TEAMS
    assert json.loads(done.stdout)["measures"] == expected.to_dict()["measures"]
    assert len(command("score", SAVED, "--export", "students").stdout.splitlines()) == 1 + 28


def test_split_keeps_the_teams_and_the_edits(command):
    assert teams_in(command("split", SAVED, *QUICK)) == TEAMS
    pinned = DOCUMENT["pinned"][0]
    home = next(name for name, team in TEAMS.items() if pinned in team)
    other = min(TEAMS[home] - {pinned})
    teams = teams_in(command("split", SAVED, "--apart", f"{pinned},{other}", *QUICK))
    assert pinned in teams[home] and other not in teams[home]
    assert sum(len(team - TEAMS.get(name, set())) for name, team in teams.items()) <= 4


def test_flags_override(command, write):
    assert json.loads(command("inspect", SAVED, "--json").stdout)["skills"] == 6
    other = ("--column", "Skill [SQL]=other")
    assert json.loads(command("inspect", SAVED, *other, "--json").stdout)["skills"] == 5
    plain = write(json.dumps(DOCUMENT | {"tasks": [], "teams": []}), "known-by-content.json")
    assert len(teams_in(command("split", plain, "--teams", 2, *other, *QUICK))) == 2
    one = json.loads(
        command("score", plain, "--teams", write("team,name\nA,吴昊"), "--json").stdout
    )
    assert [team["team"] for team in one["teams"]] == [["吴昊"]]


def test_another_job_says_what_it_leaves_unused(command):
    done = command("form", SAVED, "--size", 2)
    assert done.returncode == 0 and "does not use the project's --free" in done.stderr


def test_it_is_never_overwritten(command, write):
    path = write(SAVED.read_bytes(), "class.json")
    assert "never overwritten" in command("score", path, "-o", path).stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SAVED.read_text(encoding="utf-8")[:500], "not a whole one"),
        ("name,skills\nAnn,SQL", "no project file"),
        ({"format": 2}, "format 2"),
        ({"teams": [{"name": "A"}] * 2}, '"teams" is damaged'),
        ({"rules": {"sise": 3}}, '"sise" is not an option'),
        ({"rules": {"ties": str(bundled("paper"))}}, "does not hold the file"),
        ({"files": {DOCUMENT["roster"]: {"name": "a", "base64": "é"}}}, '"files" is damaged'),
    ],
    ids=range(7),
)
def test_a_damaged_file_gets_one_message(command, write, text, cause):
    path = write(text if isinstance(text, str) else json.dumps(DOCUMENT | text), "bad.teamgain")
    done = command("split", path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "bad.teamgain" in done.stderr and cause in done.stderr


def test_saved_tasks_are_staffed_and_a_split_says_that_it_leaves_them(command, write):
    tasks = [{"name": name, "need": ["SQL"], "size": "2"} for name in "XY"]
    teams = [{"name": "Y", "members": ["吴昊"]}]
    work = {"job": "staff", "rules": {}, "tasks": tasks, "teams": teams, "pinned": ["吴昊"]}
    path = write(json.dumps(DOCUMENT | work), "staff.teamgain")
    staffed = teams_in(command("staff", path, *QUICK))
    assert list(staffed) == ["X", "Y"] and "吴昊" in staffed["Y"]
    assert "does not use its tasks" in command("split", path, "--teams", 2, *QUICK).stderr
    assert "Give a table of tasks" in command("staff", "example").stderr
