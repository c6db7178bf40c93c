import csv
import errno
import json
from pathlib import Path

import openpyxl
import pytest
from rich.cells import cell_len

import teamgain
from teamgain.errors import SystemFault
from teamgain.examples import bundled

HOSTILE = ["<img src=x>", "=1+1", "a\x1b]0;b\x07c", "@x", "王芳", "Bo"]


@pytest.fixture
def teams():
    ids = {name: f"00{at}" for at, name in enumerate(HOSTILE)}
    people = {name: [f"=s{at % 4}"] for at, name in enumerate(HOSTILE)}
    return teamgain.split(
        teamgain.Roster(people, columns={"SIS User ID": ids, "username": ids, "Team": ids}), teams=2
    )


def rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_text_stays_text_everywhere(teams, tmp_path):
    for kind in ("csv", "xlsx", "html", "json", "txt"):
        teamgain.save(teams, tmp_path / f"t.{kind}")
        assert kind == "xlsx" or b"\x1b" not in (tmp_path / f"t.{kind}").read_bytes()
    assert not any(cell.startswith(("=", "@")) for row in rows(tmp_path / "t.csv") for cell in row)
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert book.sheetnames == ["Teams", "Learning plan", "Settings"]
    assert {"=1+1", "001"} <= {cell.value for cell in cells if cell.data_type == "s"}
    assert not [cell for cell in cells if cell.data_type == "f"]
    for html in ((tmp_path / "t.html").read_text(encoding="utf-8"), teams._repr_html_()):
        assert "<img" not in html
        assert "&lt;img src=x&gt;" in html
    saved = json.loads((tmp_path / "t.json").read_bytes())
    assert sorted(name for team in saved["teams"] for name in team["team"]) == sorted(HOSTILE)


def test_csv_is_for_excel_and_keeps_the_other_columns(teams, tmp_path):
    teamgain.save(teams, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    header, *body = rows(tmp_path / "t.csv")
    assert header[-3:] == ["SIS User ID", "username", "Team (roster)"]
    assert {row[1]: row[-2] for row in body}["王芳"] == "004"


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_saved_teams_read_back(teams, tmp_path, kind, lang):
    teamgain.save(teams, tmp_path / f"t.{kind}", lang=lang)
    again = teamgain.score(teams.teams[0]._problem.roster, teams=tmp_path / f"t.{kind}")
    assert [(team.name, team.team) for team in again.teams] == [
        (team.name, team.team) for team in teams.teams
    ]


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        (errno.ENOSPC, SystemFault),
        (errno.EIO, SystemFault),
        (errno.EPIPE, SystemFault),
        (errno.EACCES, teamgain.InputError),  # as on Windows, when Excel has the file open
    ],
)
def test_a_failed_write_leaves_the_old_file_and_says_whose_fault_it_is(
    teams, write, monkeypatch, code, kind
):
    path = write("old", "t.csv")

    def fail(*_):
        raise OSError(code, "the cause")

    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(kind, match=r"t\.csv.*the cause"):
        teamgain.save(teams, path)
    assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [("t.csv", "old")]


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("t.doc", {}, "must end in"),
        ("t.png", {}, "must end in"),
        ("t.json", {"export": "students"}, ".html, .csv, .xlsx"),
        ("t.xlsx", {"export": "canvas"}, "one of: .csv"),
        ("t.csv", {"export": "sakai"}, "students, canvas, moodle"),
        ("t.csv", {"show": "username"}, "--export students"),
        ("t.csv", {"export": "students", "id_column": "username"}, "--id-column"),
        ("missing/t.csv", {}, "folder that exists"),
    ],
)
def test_what_cannot_be_saved_is_refused(teams, tmp_path, name, options, cause):
    with pytest.raises(teamgain.InputError, match=cause):
        teamgain.save(teams, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_the_workbook_has_the_plan_with_both_levels(write, tmp_path):
    roster = write("name,SQL,Git\nAnn,5,1\nBo,2,4\nCy,1,4\n")
    result = teamgain.score(roster, "Ann,Bo,Cy", "Git")
    teamgain.save(result, tmp_path / "t.xlsx")
    _, *lessons = openpyxl.load_workbook(tmp_path / "t.xlsx")["Learning plan"].values
    assert [row[1:4] for row in lessons] == result.plan
    assert lessons == [
        ("Team 1", "Ann", "Git", "Cy", "yes", 1, 4),
        ("Team 1", "Bo", "SQL", "Ann", None, 2, 5),
        ("Team 1", "Cy", "SQL", "Bo", None, 1, 2),
    ]


def test_the_roster_is_never_overwritten(write):
    path = write("name,skills\nAnn,SQL\n")
    with pytest.raises(teamgain.InputError, match="never overwritten"):
        teamgain.save(teamgain.form(path), path)


def test_chinese_names_line_up():
    lines = str(teamgain.score({"王小明": "x", "Al": "y"}, "王小明,Al")).splitlines()
    rows = [line for line in lines if line.endswith(")") and line.startswith("  ")]
    assert [cell_len(row[: row.index("1")]) for row in rows] == [13, 13]


@pytest.mark.parametrize(
    ("kind", "start"),
    [("png", b"\x89PNG"), ("svg", b"<?xml"), ("xlsx", b"PK"), ("html", b"<!doctype")],
)
def test_a_tradeoff_can_be_saved(tmp_path, kind, start):
    teamgain.save(
        teamgain.tradeoff(bundled("example"), "SQL,React,Figma", size="1-5"), tmp_path / f"t.{kind}"
    )
    assert (tmp_path / f"t.{kind}").read_bytes().startswith(start)
