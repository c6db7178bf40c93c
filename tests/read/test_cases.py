"""The made-up files in cases/, each against its right reading (model-labelled)."""

import json
from pathlib import Path

import pytest

from teamgain import InputError, read_roster
from tests.read.files import answered

FOLDER = Path(__file__).parent / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
PEOPLE = json.loads((FOLDER / "people" / "expected.json").read_text(encoding="utf-8"))
CASES += [case | {"file": f"people/{case['file']}"} for case in PEOPLE]


def having(key):
    cases = [case for case in CASES if key in case]
    return pytest.mark.parametrize("case", cases, ids=[case["file"] for case in cases])


@having("people")
def test_a_file_is_read_right_with_no_flag(case):
    roster = read_roster(FOLDER / case["file"], **case.get("options", {}))
    assert len(roster) == case["people"]
    assert "skills" not in case or sorted(roster.skills) == sorted(case["skills"])
    for name, levels in case.get("levels", {}).items():
        assert roster.skills_of(name) == levels


@having("must_name")
def test_what_cannot_be_read_is_named(case):
    try:
        said = " ".join(read_roster(FOLDER / case["file"], **case.get("options", {})).warnings)
    except InputError as error:
        said = str(error).replace(str(FOLDER / case["file"]), "")
    assert case["must_name"] in said


@having("command")
def test_a_command_understands_its_files(case, command):
    done = command(*(FOLDER / word if word.endswith(".csv") else word for word in case["command"]))
    assert done.returncode == case.get("status", 0), done.stderr
    assert case.get("prints", "") in done.stdout


@having("may_ask")
def test_where_a_person_would_ask_the_first_answer_is_the_right_one(case):
    path = FOLDER / case["file"]
    (doubt,) = read_roster(path).reading.doubts
    roster = answered(path, doubt.answers[0])
    assert (len(roster), sorted(roster.skills)) == (case["people"], sorted(case["skills"]))
    assert all(roster.skills_of(name) == levels for name, levels in case["levels"].items())
    assert not roster.reading.doubts
