"""Programs and files of the second release keep working."""

import inspect
import json
import shlex
from pathlib import Path

import pytest

import teamgain
from tests.released import classes
from tests.released.test_surface import assert_same

RECORD = json.loads(classes.RECORD.read_bytes())


@pytest.mark.parametrize("name", RECORD["arguments"])
def test_arguments_keep_their_names_and_places(name):
    given, recorded = (
        inspect.signature(getattr(teamgain, name)).parameters,
        RECORD["arguments"][name],
    )
    places = [key for key, kind in recorded if kind == "POSITIONAL_OR_KEYWORD"]
    assert list(given)[: len(places)] == places
    assert [key for key, _ in recorded if key not in given] == []


def test_results_keep_their_attributes():
    for thing, names in zip(classes.results(), RECORD["attributes"], strict=True):
        assert [name for name in names if not hasattr(thing, name)] == []


def test_flags_and_routes_stay(command):
    for name, flags in RECORD["flags"].items():
        assert set(flags) <= set(classes.flags_in(command(name, "--help").stdout)), name
    assert set(RECORD["routes"]) <= set(classes.routes())


@pytest.mark.parametrize("name", classes.COMMANDS)
def test_commands(command, name):
    done = command(*shlex.split(classes.COMMANDS[name]), "--json")
    assert done.returncode == 0, done.stderr
    assert_same(json.loads(done.stdout), RECORD["commands"][name])


@pytest.mark.parametrize("file", classes.SAVED)
def test_a_saved_class_comes_back_with_its_projects(command, file):
    result = json.loads(command("score", *classes.CLASS.split(), "--teams", file, "--json").stdout)
    assert {t["name"]: [t["project"], t["team"]] for t in result["teams"]} == RECORD["teams"]
    assert {m["name"]: m["value"] for m in result["measures"]}.items() >= RECORD["measures"].items()


@pytest.mark.parametrize("kind", classes.EXPORTS)
def test_exports_keep_their_columns(command, kind):
    line = f"score {classes.CLASS} --teams class-en.csv {classes.EXPORTS[kind]}"
    assert command(*line.split()).stdout.splitlines()[0] == RECORD["exports"][kind]


def test_a_half_finished_batch_in_a_network_resumes(command):
    path = Path("batch-network.jsonl")
    first = path.read_bytes().splitlines()[0]
    assert command(*classes.BATCH.split(), "-o", path).returncode == 0
    lines = path.read_bytes().splitlines()
    assert (lines[0], [json.loads(line)["score"] for line in lines]) == (first, RECORD["batch"])
