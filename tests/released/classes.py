"""What the second release was asked: classes, networks, handouts and more ways to read a file.

Run with that release, this writes `classes.json` and the outputs in `files/`:

PYTHONPATH=CHECKOUT/src python -m tests.released.classes
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import shlex
from pathlib import Path

from fastapi.testclient import TestClient

import teamgain
from teamgain.cli.app import run
from teamgain.web.app import create_app
from tests.released.cases import FILES, answer

RECORD = Path(__file__).with_name("classes.json")
CLASS = "class.csv --rules class-rules.toml"
# Between them, these use every flag that this release added.
COMMANDS = {
    "split-rules": f"split {CLASS}",
    "split-flags": "split class.csv --projects class-projects.csv --choices 'Choice*' "
    "--worst-choice 2 --work-with 'Work with' --not-with 'Not with' --busy Busy --meet 1 "
    "--timezone Zone --join class-marks.csv --balance Exam=9 --priority work-with "
    "--lessons 1 --teach 1 --column Section=other",
    "score": f"score {CLASS} --teams class-en.csv",
    "network": "form class.csv --need SQL,Design,React --network class-network.csv --within 4 "
    "--learn none",
    "scale": "form class.csv --size 3 --column Section=skills --scale 'A<B'",
    "inspect": f"inspect {CLASS}",
}
SAVED = [f"class-{lang}.{ending}" for lang in ("en", "zh") for ending in ("csv", "xlsx", "json")]
BATCH = "batch class.csv class-tasks.csv --network class-network.csv --workers 1"
EXPORTS = {
    "students": "--export students --show Email",
    "canvas": "--export canvas --id-column Email",
    "moodle": "--export moodle --id-column Email --course CS1",
    "moodle-groups": "--export moodle-groups",
}


def results():
    """Return one of each kind of result, and of each kind of thing in one."""
    projects = [teamgain.Project("Maps", "SQL", (2, 4), 1, True), teamgain.Project("Shop", teams=2)]
    teams = teamgain.split("class.csv", projects=projects, size=(2, 4), work_with="Work with")
    one = teamgain.form("class.csv", "SQL", size=3, alternatives=1)
    sizes = teamgain.tradeoff("class.csv", size=(2, 3))
    inner = teams.measures[0], teams.disappointed[0], one.plan[0], one.members[0]
    return teams, one, sizes, *inner, one.alternatives[0], sizes.sizes[0]


def flags_in(help_text):
    return sorted(set(re.findall(r"^  (?:-\w, )?(--[a-z-]+)", help_text, re.MULTILINE)))


def routes():
    client = TestClient(create_app(), base_url="http://127.0.0.1")
    paths = client.get("/api/openapi.json").json()["paths"]
    return [re.sub(r"\{\w+\}", "{}", f"{verb} {path}") for path in paths for verb in paths[path]]


def _printed(line):
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")) as out:
        assert run(shlex.split(line)) == 0, line
    return out.buffer.getvalue().decode()


def _attributes(thing):
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    return sorted({n for n in [*dir(thing), *(f.name for f in fields)] if not n.startswith("_")})


def main():
    os.chdir(FILES)
    for file in SAVED:
        saved = json.loads(_printed(f"split {CLASS} --json --lang {file[6:8]} -o {file}"))
    batch = Path("batch-network.jsonl")
    batch.unlink(missing_ok=True)
    _printed(f"{BATCH} -o {batch}")
    lines = batch.read_bytes().splitlines(keepends=True)
    batch.write_bytes(lines[0] + lines[1][:60])
    commands = re.findall(r"^  ([a-z]+)  ", _printed("--help"), re.MULTILINE)
    public = {name: getattr(teamgain, name) for name in teamgain.__all__ if name != "InputError"}
    record = {
        "arguments": {
            name: [[p.name, p.kind.name] for p in inspect.signature(each).parameters.values()]
            for name, each in public.items()
            if name not in ("Result", "Teams", "Tradeoff")
        },
        "attributes": list(map(_attributes, results())),
        "flags": {name: flags_in(_printed(f"{name} --help")) for name in commands},
        "routes": routes(),
        "teams": {team["name"]: [team["project"], team["team"]] for team in saved["teams"]},
        "measures": {measure["name"]: measure["value"] for measure in saved["measures"]},
        "batch": [json.loads(line)["score"] for line in lines],
        "exports": {
            kind: _printed(f"score {CLASS} --teams class-en.csv {flags}").splitlines()[0]
            for kind, flags in EXPORTS.items()
        },
        "commands": {
            name: answer(json.loads(_printed(f"{line} --json"))) for name, line in COMMANDS.items()
        },
    }
    parts = (f' "{part}": {json.dumps(each, ensure_ascii=False)}' for part, each in record.items())
    RECORD.write_text("{\n" + ",\n".join(parts) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
