"""Solving again, and options in the shapes of the page's controls."""

import json

import pytest

from teamgain.api.controls import columns_in, with_columns, with_flags

# Only Ann with Cy, and Bo with Di, mixes the majors. It costs Bo and Cy their first choice.
ROSTER = "name,Major,Choice 1,Choice 2\n"
ROSTER += "Ann,Art,Oak,Elm\nBo,Art,Oak,Elm\nCy,Law,Elm,Oak\nDi,Law,Elm,Oak\n"
TEAMS = {"Oak": ["Ann", "Bo"], "Elm": ["Cy", "Di"]}


@pytest.mark.parametrize(
    ("rules", "moved"),
    [
        ({}, 2),
        ({"slack": {"spread": 100}}, 0),
        ({"priority": ["100*rank+spread"]}, 0),
        ({"priority": ["listed+spread"]}, 2),
        ({"priority": ["listed+spread"], "slack": {"spread+listed": 100}}, 0),
    ],
)
def test_a_repair_moves_nobody_for_what_may_give_way(command, write, rules, moved):
    project = {"teamgain": "project", "format": 1, "roster": "r", "rules": rules}
    project["files"] = {"r": {"name": "roster.csv", "text": ROSTER}}
    project["tasks"] = [{"name": name, "size": 2} for name in TEAMS]
    project["teams"] = [{"name": n, "project": n, "members": m} for n, m in TEAMS.items()]
    path = write(json.dumps(project), "class.teamgain")
    done = command("split", path, "--spread", "Major", "--json")
    assert len(json.loads(done.stdout)["moved"]) == moved


def test_flags_follow_the_options_as_they_do_in_a_command():
    options = {"column": {"Q1": "other"}, "sheet": "A", "balance": {"Grade": ""}}
    flags = ["--column", "Q2=skills", "--sheet", "B", "--balance", "Age=2", "--slack", "rank=5%"]
    assert with_flags(options, flags) == {
        "column": ["Q1=other", "Q2=skills"],
        "sheet": "B",
        "balance": {"Grade": "", "Age": "2"},
        "slack": {"rank": "5%"},
    }


@pytest.mark.parametrize(
    ("name", "value", "renamed"),
    [
        ("veto", "Old", ["New"]),
        ("at_least", ["2xOld=a", "1xOld"], ["2xNew=a", "1xNew"]),
        ("balance", ["Old=3"], {"New": "3"}),
        ("never_alone", ["Old=a", "Old=b"], {"New": ["a", "b"]}),
    ],
)
def test_a_rule_follows_its_column(name, value, renamed):
    assert set(columns_in(name, value)) == {"Old"}
    assert with_columns(name, value, {"Old": "New"}.get) == renamed
