"""The made-up classes in cases/, each against its one best answer (model-labelled)."""

import json
from pathlib import Path

import pytest

import teamgain
from teamgain.request.validation import options_from_flags

FOLDER = Path(__file__).parent / "cases"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_a_class_is_read_right_with_no_flag_and_no_doubt(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    _, roster, *flags = case["command"]
    result = teamgain.split(roster, **options_from_flags(flags))
    if "projects" in case:
        assert {name: t.project for t in result.teams for name in t.team} == case["projects"]
    else:
        assert sorted(sorted(t.team) for t in result.teams) == sorted(map(sorted, case["teams"]))
    request = result._request
    assert (request.doubts, request.warnings, request.roster.skills) == ([], [], ())
