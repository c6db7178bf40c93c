import csv
import io
import re
import zipfile

import openpyxl
import pytest

import teamgain
from teamgain.report.save import Export, as_bytes, check_export

CLASS = """\
name,Student ID,E-mail,Secret column,SQL,Git
Ann Lee,S90817,lee.a@example.edu,hush-one,4.25,1
Ann Lee,S90818,lee.b@example.edu,hush-two,1,3.75
Bo Ng <ng.b@example.edu>,S90819,ng.b@example.edu,hush-three,2,2
S90820 王芳,S90820,wang@example.edu,hush-four,1,4.25
,S90821,nameless@example.edu,hush-five,3.75,1
=Cy,S90822,cy@example.edu,hush-six,2,1
Left Out,S90823,out@example.edu,hush-seven,2,1
"""
PRIVATE = r"S908|example\.edu|hush|Secret|4\.25|3\.75|Left Out|roster|(?i:score|gain\b|apart|unmet)"
STUDENTS = Export("students")


@pytest.fixture
def teams(write):
    roster = teamgain.read_roster(write(CLASS), skills_column=["SQL", "Git"], name_column="name")
    names = roster.names
    return teamgain.score(roster, teams=[names[:3], names[3:6]], need="SQL>=4", apart=[names[:2]])


def everything_in(data):
    if not data.startswith(b"PK"):
        return data.decode()
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        return "".join(name + book.read(name).decode() for name in book.namelist())


def rows(result, export=STUDENTS):
    return list(csv.DictReader(as_bytes(result, "csv", export).decode("utf-8-sig").splitlines()))


@pytest.mark.parametrize("ending", ["html", "csv", "xlsx"])
def test_nothing_private_is_anywhere_in_the_file(teams, ending):
    assert re.search(PRIVATE, everything_in(as_bytes(teams, ending)))
    text = everything_in(as_bytes(teams, ending, STUDENTS))
    assert re.findall(PRIVATE, text) == []
    assert all(name in text for name in ("Team 2", "Ann Lee (2)", "Bo Ng", "王芳", "SQL"))


@pytest.mark.parametrize("ending", ["html", "csv", "xlsx"])
def test_show_adds_that_column_alone(teams, tmp_path, ending):
    with pytest.warns(UserWarning):
        teamgain.save(teams, tmp_path / f"t.{ending}", export="students", show="e-mail")
    text = everything_in((tmp_path / f"t.{ending}").read_bytes())
    assert set(re.findall(PRIVATE, text)) == {"example.edu"}
    assert "out@" not in text


def test_whoever_is_listed_in_another_way_is_named_to_the_teacher(teams):
    listed = ["Ann Lee (1)", "Ann Lee (2)", "Bo Ng", "王芳", "No name", "'=Cy"]
    assert [row["Name"] for row in rows(teams)] == listed
    (note,) = check_export(teams.teams[0]._problem.roster, "html", STUDENTS)
    assert "Ann Lee (S90818) → Ann Lee (2)" in note
    assert "→ No name" in note


def test_each_lesson_is_there_for_its_learner_and_its_teacher():
    result = teamgain.score({"Ann": "SQL,Git", "Bo": "CSS"}, "Ann,Bo")
    assert [list(row.values()) for row in rows(result)] == [
        ["Team 1", "Ann", "CSS (Bo)", "Git (Bo); SQL (Bo)"],
        ["Team 1", "Bo", "Git, SQL (Ann)", "CSS (Ann)"],
    ]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Student ID", ["90817", "90818"]),
        ("学号", ["90817", "90818"]),
        ("Email", ["a@example.edu", "b@example.edu"]),
        ("name", ["a@example.edu", "b@example.edu"]),
    ],
)
def test_ids_as_the_only_names_are_posted_only_on_request(write, header, names):
    roster = teamgain.read_roster(write(f"{header},skills\n{names[0]},SQL\n{names[1]},Git\n"))
    with pytest.raises(teamgain.InputError, match=f'--show "{header}"'):
        check_export(roster, "csv", STUDENTS)
    shown = rows(teamgain.score(roster, names), Export("students", show=[header]))
    assert [row["Name"] for row in shown] == names


def test_a_joined_files_warning_names_that_file(write):
    more = write("name,ID,Room\nAnn,101,a\nAnn,102,b\n", "more.csv")
    roster = teamgain.read_roster(write("name,ID,skills\nAl,101,x\nAnn,102,y\n"), join=more)
    assert ["more.csv" in warning for warning in roster.warnings if "same name" in warning] == [
        True
    ]


def test_a_workbook_prints_a_team_to_a_page(teams):
    (sheet,) = openpyxl.load_workbook(io.BytesIO(as_bytes(teams, "xlsx", STUDENTS)))
    assert [end.id for end in sheet.row_breaks.brk] == [4]
    assert (sheet["A4"].value, sheet["A5"].value) == ("Team 1", "Team 2")
    assert (sheet["A1"].font.b, sheet["C2"].alignment.wrap_text) == (True, True)


@pytest.mark.parametrize(
    ("name", "posted"),
    [
        ("Ann Lee (20231234)", "Ann Lee"),
        ("Bo Chen 20235678", "Bo Chen"),
        ("Cy Dorn (s1234567)", "Cy Dorn"),
        ("A0123456X - Di Eze", "Di Eze"),
        ("Ed Fox [ID 2023-0456]", "Ed Fox"),
        ("20231234Flo", "Flo"),
        ("王芳20231234", "王芳"),
        ("Student 12", "Student 12"),
        ("Student 1200", "Student 1200"),
        ("p1234", "p1234"),
        ("Gus (Augie) Hill", "Gus (Augie) Hill"),
    ],
)
def test_a_student_number_that_no_column_has_is_left_out(name, posted):
    result = teamgain.score({name: "SQL", "Zoe": "Git"}, [name, "Zoe"])
    assert [row["Learns (from)"] for row in rows(result)] == ["Git (Zoe)", f"SQL ({posted})"]


@pytest.mark.parametrize(("role", "warned"), [(None, True), ("skills", True), ("other", False)])
def test_marks_reach_the_plan_only_with_a_warning(write, role, warned):
    marks = "Student,ID,SIS Login ID,SQL exam (123)\nPoints Possible,,,10\nAnn,1,a,3\nBo,2,b,9\n"
    roster = teamgain.read_roster(
        write("name,skills\nAnn,Git\nBo,CSS\n"),
        join=write(marks, "marks.csv"),
        column={"SQL exam (123)": role} if role else {},
    )
    assert ("SQL exam" in str(rows(teamgain.score(roster, "Ann,Bo")))) == warned
    assert ("SQL exam" in " ".join(check_export(roster, "csv", STUDENTS))) == warned
