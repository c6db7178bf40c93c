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
