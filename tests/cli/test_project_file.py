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


def test_the_rules_of_a_class_mean_the_same_as_flags_and_in_both_files(command, write):
    roster = "name,skills,Choice 1,Choice 2,No,Group,Role,Hours\n" + "\n".join(
        f"{name},{'abc'[at % 3]},Maps,{'Bus' * (at > 0)},{'Maps' * (at == 1)},"
        f"{'G' * (at in (1, 2))},{('Coder', 'Designer')[at > 3]},{10 + at * at}"
        for at, name in enumerate(["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"])
    )
    tables = {
        "roster.csv": roster,
        "projects.csv": "project,size,supervisor,each\nMaps,2 to 5,Ada,Hours>=11\nBus,2 to 5,Max,",
        "staff.csv": "supervisor,capacity\nAda,3\nMax,9",
    }
    rules = {"supervisors": "staff.csv", "veto": "No", "groups": "Group", "sizes": "4,3"}
    rules |= {"at_least": "1xRole=Designer", "at_most": "3xRole", "similar": "Hours"}
    rules |= {"min_choices": 2, "priority": "worst,rank+2*quota", "slack": "similar=10%"}
    tasks = [
        {"name": "Maps", "size": "2-5", "supervisor": "Ada", "each": "Hours>=11"},
        {"name": "Bus", "size": "2-5", "supervisor": "Max"},
    ]
    files = {name: {"name": write(text, name).name, "text": text} for name, text in tables.items()}
    work = {"roster": "roster.csv", "files": files, "rules": rules, "tasks": tasks}
    write(json.dumps({"teamgain": "project", "format": 1, **work}), "class.teamgain")
    rules |= {"projects": "projects.csv"}
    write("format = 1\n" + "\n".join(f"{key} = {v!r}" for key, v in rules.items()), "rules.toml")
    flags = [word for key, value in rules.items() for word in ("--" + key.replace("_", "-"), value)]
    for given in (
        ["roster.csv", *flags],
        ["roster.csv", "--rules", "rules.toml"],
        ["class.teamgain"],
    ):
        done = command("split", *given, "--json")
        assert teams_in(done) == {"Maps": {"Di", "Flo", "Gus"}, "Bus": {"Ann", "Bo", "Cy", "Ed"}}
        asked = {each["name"] for each in json.loads(done.stdout)["measures"] if each["asked"]}
        assert asked == {"listed", "worst", "rank", "quota", "similar", "score"}
