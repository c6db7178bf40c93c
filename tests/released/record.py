"""Writes `record.json` and the outputs in `files/`. Run it only with version 0.1.0:

PYTHONPATH=CHECKOUT/src python -m tests.released.record
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import shlex
from pathlib import Path

import typer
from fastapi.testclient import TestClient

import teamgain
from teamgain.cli.app import app, run
from teamgain.read.options import ReadOptions
from teamgain.request.request import Rules
from teamgain.web.app import create_app
from tests.released import cases


def command(line):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert run(shlex.split(line)) == 0, line
    return out.getvalue()


def arguments(function):
    given = inspect.signature(function).parameters.values()
    more = {"rules": Rules.__annotations__, "options": ReadOptions.__annotations__}
    return {
        "positional": [p.name for p in given if p.kind is p.POSITIONAL_OR_KEYWORD],
        "keyword": [
            name
            for p in given
            if p.kind is not p.POSITIONAL_OR_KEYWORD
            for name in (more[p.name] if p.kind is p.VAR_KEYWORD else [p.name])
        ],
    }


def attributes(thing):
    names = dir(thing)
    if dataclasses.is_dataclass(thing):
        names += [field.name for field in dataclasses.fields(thing)]
    return sorted({name for name in names if not name.startswith("_")})


def save_teams():
    saved = {}
    for name, lang, file in cases.SAVED_FILES:
        data = json.loads(command(f"{cases.SAVED[name]} --json --lang {lang} -o {file}"))
        teams = {team.get("name", ""): team["team"] for team in data.get("teams", [data])}
        saved[file] = {"teams": teams, "score": data["score"]}
    return saved


def begin_batches():
    scores = {}
    for name, line in cases.BATCHES.items():
        path = Path(f"batch-{name}.jsonl")
        path.unlink(missing_ok=True)
        command(f"batch {line} --workers 1 -o {path}")
        lines = path.read_bytes().splitlines(keepends=True)
        scores[name] = {row["task"]: row["score"] for row in map(json.loads, lines)}
        path.write_bytes(lines[0] + lines[1][:60])
    return scores


def main():
    os.chdir(cases.FILES)
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    functions = ["form", "score", "tradeoff", "split", "staff", "read_roster", "read_rules", "save"]
    record = {
        "names": teamgain.__all__,
        "arguments": {
            name: arguments(getattr(teamgain, name))
            for name in (*functions, "Roster", "Task", "Progress", "NoTeamError")
        },
        "attributes": {
            name: attributes(getattr(teamgain, name)) for name in ("Result", "Teams", "Tradeoff")
        },
        "flags": {
            name: [flag for p in found.params for flag in p.opts if flag.startswith("-")]
            for name, found in typer.main.get_command(app).commands.items()
        },
        "routes": [
            f"{method} {path}"
            for path, methods in client.get("/api/openapi.json").json()["paths"].items()
            for method in methods
            if "/words/" not in path
        ],
        "saved": save_teams(),
        "batches": begin_batches(),
        "commands": {
            name: cases.answer(json.loads(command(f"{line} --json")))
            for name, line in cases.COMMANDS.items()
        },
        "calls": {name: cases.answer(call().to_dict()) for name, call in cases.CALLS.items()},
        "jobs": {
            name: cases.answer(client.get(f"{cases.run_job(client, body)}/result").json())
            for name, body in cases.JOBS.items()
        },
    }
    lines = [
        f' "{part}": {{\n'
        + ",\n".join(f'  "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in found.items())
        + "\n }"
        if isinstance(found, dict)
        else f' "{part}": {json.dumps(found)}'
        for part, found in record.items()
    ]
    cases.RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
