"""Teams that were edited by hand: what they break is said, whatever is printed."""

import json

import pytest

import teamgain

PEOPLE = """name,email,skills,Choice 1,Cannot do
Ann,a@x.example,SQL,Red,Red
Bo,b@x.example,Git,Red,
Cy,c@x.example,SQL,Blue,
Di,d@x.example,Git,Blue,
Ed,e@x.example,SQL,Blue,
Flo,f@x.example,Git,Blue,
"""
BROKEN = ["Ann cannot do Red", "3 members, but the team size is 2"]


@pytest.fixture
def edited(write):
    teams = write("team,name\nRed,Ann\nRed,Bo\nRed,Cy\nBlue,Di\nBlue,Ed", "teams.csv")
    projects = write("project,size\nRed,2\nBlue,2", "projects.csv")
    return "score", write(PEOPLE), "--teams", teams, "--projects", projects, "--veto", "Cannot do"


def test_broken_rules_come_first_and_apart_from_wishes(command, edited, tmp_path):
    done = command(*edited, "-o", "report.html")
    top, broken, wishes = done.stdout.split("\n\n")[:3]
    assert done.returncode == 0 and top.splitlines()[0].endswith("with 2 broken rules")
    assert broken.splitlines() == ["Broken rules", *(f"  ✗ Red  {text}" for text in BROKEN)]
    assert wishes.splitlines() == ["Not met", "  Cy  did not list Red"]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.index("Broken rules") < page.index(BROKEN[1]) < page.index("Scorecard")
    unmet = json.loads(command(*edited, "--json").stdout)["teams"][0]["unmet"]
    assert unmet == ["Ann cannot do Red", "the team size is 2"]


@pytest.mark.parametrize("export", ["students", "canvas --id-column email", "moodle-groups"])
def test_an_export_warns_of_what_it_does_not_show(command, edited, export):
    done = command(*edited, "--export", *export.split())
    assert [line for line in done.stderr.splitlines() if line.startswith("Warning")] == [
        "Warning: On no team, and so not in the export: Flo.",
        *(f"Warning: Broken rule: Red: {text}" for text in BROKEN),
        "Warning: On a project that they did not list: Cy.",
    ]


def test_the_library_warns_too(tmp_path):
    people = {"Ann": ["SQL"], "Bo": ["Git"], "Cy": ["Git"]}
    result = teamgain.score(people, teams=[["Ann", "Bo"]])
    with pytest.warns(UserWarning, match="not in the export: Cy"):
        teamgain.save(result, tmp_path / "teams.html", export="students")


def test_how_to_import_follows_only_a_file_that_was_made(command, edited):
    made, refused = (
        command(*edited, "--export", "canvas", "--id-column", column)
        for column in ("email", "Choice 1")
    )
    assert made.stderr.startswith("In Canvas, open People")
    assert refused.returncode == 2 and "In Canvas" not in refused.stderr


def test_strict_fails_only_as_a_flag_and_only_for_a_broken_rule(command, edited, write):
    done = command(*edited, "--strict")
    assert done.returncode == 1 and BROKEN[0] in done.stdout
    assert command(*edited[:4], "--strict").returncode == 0
    stored = command(*edited, "--rules", write("format = 1\nstrict = true", "rules.toml"))
    assert stored.returncode == 0 and "add --strict" in stored.stderr


def test_an_unused_column_is_to_be_checked_and_is_no_remedy(command, edited):
    report = command(*edited[:-2]).stdout
    assert 'To check\n  ! "Cannot do" names projects' in report
    assert report.count("names projects") == 1
    refusal = command("split", edited[1], *edited[4:6]).stderr
    assert 'seats are needed. Apart from that, check the input: "Cannot do" names' in refusal
