"""What users stored with version 0.1.0 still opens."""

import csv
import json
import shlex
from pathlib import Path

import openpyxl
import pytest

from tests.released.cases import BATCHES, FILES, SAVED, SAVED_FILES


@pytest.mark.parametrize("file", [file for *_, file in SAVED_FILES])
def test_saved_teams_come_back_whole(command, record, file):
    name, saved = file.split("-")[0], record["saved"][file]
    done = command("score", SAVED[name].split()[1], "--teams", file, "--json")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert [team["team"] for team in result["teams"]] == list(saved["teams"].values())
    assert name == "one" or [team["name"] for team in result["teams"]] == list(saved["teams"])
    assert result["score"] == saved["score"]


def test_saved_teams_keep_their_columns_and_sheets(command):
    def headers(path):
        return {sheet.title: [c.value for c in sheet[1]] for sheet in openpyxl.load_workbook(path)}

    def header(path):
        return next(csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines()))

    for lang in ("en", "zh"):
        for ending in ("csv", "xlsx"):
            command(*SAVED["levels"].split(), "--lang", lang, "-o", f"new.{ending}")
        assert header("new.csv") == header(f"levels-{lang}.csv")
        assert headers("new.xlsx").items() >= headers(f"levels-{lang}.xlsx").items()


@pytest.mark.parametrize("name", BATCHES)
def test_a_half_finished_batch_resumes(command, record, name):
    path = Path(f"batch-{name}.jsonl")
    first = (FILES / path).read_bytes().splitlines(keepends=True)[0]
    for _ in range(2):  # the second run finds lines of both versions, and nothing left to do
        done = command("batch", *shlex.split(BATCHES[name]), "--workers", 1, "-o", path)
        assert done.returncode == 0, done.stderr
        rows = [json.loads(line) for line in path.read_bytes().splitlines()]
        assert path.read_bytes().startswith(first)
        assert [(row["task"], row["score"]) for row in rows] == [*record["batches"][name].items()]
        assert rows[1].keys() >= rows[0].keys()


@pytest.mark.parametrize("name", BATCHES)
def test_a_half_finished_batch_refuses_other_inputs(command, name):
    path = Path(f"batch-{name}.jsonl")
    done = command("batch", *shlex.split(BATCHES[name]), "--lambda", 7, "-o", path)
    assert (done.returncode, path.read_bytes()) == (2, (FILES / path).read_bytes())
