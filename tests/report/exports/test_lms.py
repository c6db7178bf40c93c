import pytest

import teamgain
from teamgain.report.save import Export, as_bytes, check_export

GRADEBOOK = (
    "name,ID,SIS User ID,SIS Login ID,E-mail,skills\n"
    "Ann,71,0012,ann1,ann@example.edu,SQL\n"
    "Bo,72,,bo2,bo@example.edu,Git\n"
)
PARTICIPANTS = (
    "First name,Last name,Email address,skills\n"
    "Ann,Lee,ann@example.edu,SQL\n"
    "Bo,<Ng>,bo@example.edu,Git\n"
)


@pytest.fixture
def export(write):
    def export(table, *options, teams=None, **more):
        roster = teamgain.read_roster(write(table))
        result = teamgain.score(
            roster, teams=teams or {"A": roster.names[:1], "7": roster.names[1:]}
        )
        return as_bytes(result, "csv", Export(*options, **more)).decode().split("\r\n")[:-1]

    return export


def test_canvas_gets_every_id_that_it_takes(export):
    assert export(GRADEBOOK, "canvas") == [
        "canvas_user_id,user_id,login_id,group_name",
        "71,0012,ann1,A",
        "72,,bo2,7",
    ]


@pytest.mark.parametrize(
    ("column", "lines"),
    [
        ("ID", ["canvas_user_id,group_name", "71,A"]),
        ("sis login", ["login_id,group_name", "ann1,A"]),
        ("E-mail", ["login_id,group_name", "ann@example.edu,A"]),
        ("E-mail=user_id", ["user_id,group_name", "ann@example.edu,A"]),
    ],
)
def test_the_id_column_can_be_chosen(export, column, lines):
    assert export(GRADEBOOK, "canvas", id_column=column)[:2] == lines


def test_a_plain_id_is_not_taken_for_canvas_s_own(export):
    table = "name,ID,skills\nAnn,1001,SQL\nBo,1002,Git\n"
    with pytest.raises(teamgain.InputError, match=r"canvas_user_id / user_id / login_id.*--id-col"):
        export(table, "canvas")
    assert export(table, "canvas", id_column="ID")[:2] == ["user_id,group_name", "1001,A"]


def test_the_names_may_be_the_ids(export):
    table = "email,skills\na@example.edu,SQL\nb@example.edu,Git\n"
    assert export(table, "canvas", id_column="email")[:2] == [
        "login_id,group_name",
        "a@example.edu,A",
    ]


@pytest.mark.parametrize(
    ("column", "cells", "kind", "cause"),
    [
        ("user_id", ["1", ""], "canvas", "empty for Bo"),
        ("login_id", ["a", "A"], "canvas", "same for Ann, Bo"),
        ("user_id", ["1", "2.02E+11"], "canvas", "user_id of Bo"),
        ("user_id", ["1", "=2"], "canvas", "user_id of Bo"),
        ("canvas_user_id", ["1", "b2"], "canvas", "canvas_user_id of Bo"),
        ("username", ["ann", "bo ng"], "moodle", "username of Bo"),
    ],
)
def test_ids_that_would_not_import_are_refused_before_and_after_solving(column, cells, kind, cause):
    people = {"Ann": "x", "Bo": "y"}
    roster = teamgain.Roster(people, columns={column: dict(zip(people, cells, strict=True))})
    with pytest.raises(teamgain.InputError, match=cause):
        check_export(roster, "csv", Export(kind, "CS1"), placed=[0, 1])
    with pytest.raises(teamgain.InputError, match=cause):
        as_bytes(teamgain.score(roster, "Ann,Bo"), "csv", Export(kind, "CS1"))
    assert as_bytes(teamgain.score(roster, "Ann"), "csv", Export(kind, "CS1")).count(b"\n") == 2


def test_canvas_takes_nobody_twice_and_no_endless_name(export):
    with pytest.raises(teamgain.InputError, match="two groups, as Ann"):
        export(GRADEBOOK, "canvas", teams={"A": "Ann", "B": "Ann,Bo"})
    with pytest.raises(teamgain.InputError, match="too long"):
        export(GRADEBOOK, "canvas", teams={"A" * 300: "Ann"})


def test_moodle_needs_a_course_and_no_group_is_a_number(export):
    table = "name,username,skills\nAnn,ann,SQL\nBo,bo,Git\n"
    assert export(table, "moodle", "CS1") == [
        "username,course1,group1",
        "ann,CS1,A",
        "bo,CS1,Team 7",
    ]
    with pytest.raises(teamgain.InputError, match="--course"):
        export(table, "moodle")


def test_moodle_s_participants_file_is_refused_with_the_ways_out(export, write):
    with pytest.raises(teamgain.InputError, match=r"username.*--id-column.*moodle-groups"):
        check_export(teamgain.read_roster(write(PARTICIPANTS)), "csv", Export("moodle", "CS1"))
    assert export(PARTICIPANTS, "moodle", "CS1", id_column="Email")[:2] == [
        "email,course1,group1",
        "ann@example.edu,CS1,A",
    ]
    assert export(PARTICIPANTS, "moodle-groups") == [
        "groupname,description",
        "A,Ann Lee",
        "Team 7,Bo &lt;Ng&gt;",
    ]


def test_the_notes_say_who_can_import_and_how(write):
    roster = teamgain.read_roster(write(PARTICIPANTS))
    by_email, by_name = (
        " ".join(check_export(roster, "csv", Export("moodle", "CS1", id_column=column)))
        for column in ("Email", "Email=username")
    )
    assert all("manager" in n and "Update existing users only" in n for n in (by_email, by_name))
    assert ("Match on email" in by_email, "Match on email" in by_name) == (True, False)


@pytest.mark.parametrize("kind", ["canvas", "moodle"])
@pytest.mark.parametrize(("table", "column"), [(GRADEBOOK, "name"), (PARTICIPANTS, "Last name")])
def test_names_are_no_ids(export, kind, table, column):
    with pytest.raises(teamgain.InputError, match="holds names"):
        export(table, kind, "CS1", id_column=column)


def test_moodle_groups_tell_namesakes_apart(export, write):
    table = "name,email,skills\nAnn Lee,a@example.edu,SQL\nAnn Lee,b@example.edu,Git\n"
    assert export(table, "moodle-groups")[1:] == ["A,Ann Lee (1)", "Team 7,Ann Lee (2)"]
    notes = check_export(teamgain.read_roster(write(table)), "csv", Export("moodle-groups"))
    assert "Ann Lee (b@example.edu) → Ann Lee (2)" in notes[1]


QUIZ = (
    "name,id,sis_id,section,section_id,section_sis_id,submitted,attempt,7: Skills?,1.0,score\n"
    "Ann Lee,5200,S810,A,31,,2025-09-02 10:04:00 UTC,1,SQL,1.0,1.0\n"
    "Bo Ng,5201,S811,A,31,,2025-09-02 11:04:00 UTC,1,Git,1.0,1.0\n"
)


def test_a_quiz_s_id_is_canvas_s_own(export):
    assert export(QUIZ, "canvas")[:2] == ["canvas_user_id,user_id,group_name", "5200,S810,A"]
    assert export(QUIZ, "canvas", id_column="id")[:2] == ["canvas_user_id,group_name", "5200,A"]
    assert export(QUIZ, "canvas", id_column="sis_id")[:2] == ["user_id,group_name", "S810,A"]


def test_a_survey_s_own_id_is_not_taken_for_that_of_the_joined_gradebook(write):
    survey = write("ID,name,skills\n1,Ann,SQL\n2,Bo,Git\n", "survey.csv")
    roster = teamgain.read_roster(survey, join=write(GRADEBOOK))
    written = as_bytes(teamgain.score(roster, "Ann"), "csv", Export("canvas")).decode()
    assert written.split("\r\n")[1].startswith("71,0012,ann1,")


def test_blackboard_s_two_files_share_codes_that_no_other_group_has(export):
    table = "name,Username,skills\nAnn,ann1,SQL\nBo,bo2,Git\nCy,cy3,Go\n"
    teams = {"A b": "Ann", "Ab": "Bo", "一组": "Cy"}

    def rows(kind, **more):
        return [line.split(",") for line in export(table, kind, teams=teams, **more)]

    (header, *groups), members = rows("blackboard-groups"), rows("blackboard")
    assert header == ["Group Code", "Title", "Description", "Group Set", "Self Enroll"]
    assert [group[1:] for group in groups] == [[name, "", "Teams", "N"] for name in teams]
    codes = [group[0] for group in groups]
    assert members == [
        ["Group Code", "User Name"],
        *map(list, zip(codes, ["ann1", "bo2", "cy3"], strict=True)),
    ]
    codes += [group[0] for group in rows("blackboard-groups", group_set="Lab")[1:]]
    assert len(set(codes)) == 6
    assert all(code.isascii() and code.isalnum() for code in codes)


def test_blackboard_needs_user_names(export):
    with pytest.raises(teamgain.InputError, match=r"Username.*--id-column"):
        export(PARTICIPANTS, "blackboard")
    assert export(GRADEBOOK, "blackboard", id_column="SIS Login ID")[1].endswith(",ann1")


def test_moodle_warns_that_it_enrols_and_of_addresses_as_user_names(write, tmp_path):
    roster = teamgain.read_roster(write("name,Username,skills\nAnn,a@x.org,SQL\nBo,b@x.org,Git\n"))
    notes = " ".join(check_export(roster, "csv", Export("moodle", "CS1")))
    assert "also enrols" in notes
    assert '--id-column "Username=email"' in notes
    with pytest.warns(UserWarning, match="also enrols") as caught:
        teamgain.save(
            teamgain.score(roster, "Ann"),
            tmp_path / "m.csv",
            export="moodle",
            course="CS1",
            id_column="Username=email",
        )
    assert len(caught) == 1


def test_the_library_warns_of_marks_in_a_handout(write, tmp_path):
    path = write("name,SQL,Essay (12345)\nAnn,1,3\nBo,2,1\n")
    result = teamgain.score(path, "Ann,Bo", skills_column=["SQL", "Essay*"])
    with pytest.warns(UserWarning, match=r"Check before you post.*Essay"):
        teamgain.save(result, tmp_path / "handout.html", export="students")
