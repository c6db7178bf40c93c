"""What version 0.1.0 was asked. `record.py` stores its answers, and the tests ask again.

Every name of a file is in `files/`. The people in them are made up.
"""

import threading
from pathlib import Path

import teamgain

FILES = Path(__file__).with_name("files")
RECORD = Path(__file__).with_name("record.json")

# Between them, these use every flag of the commands that print JSON.
COMMANDS = {
    "form": "form roster.csv --need SQL,React --size 4 --alternatives 2 --why 'Nils Berg'",
    "form-rules": "form roster.csv --rules rules.toml --time-limit 60 --seed 1 --threads 1",
    "form-flags": "form roster.csv --need 2xSQL --size 3-4 --lambda 0.5 --include 'Hugo Marin' "
    "--exclude 王芳 --together 'Ben Larsen,Kira Sato' --apart 'Ada Okafor,Jonas Weber' "
    "--weight SQL=2 --budget 'day rate=2400' --ties links.csv --wishes-column 'wants*'",
    "form-reading": "form roster.csv --need Postgres,Git --size 3 --learn need --encoding utf-8 "
    "--layout list --name-column name --skills-column skills --alias SQL=Postgres --lang zh",
    "form-levels": "form levels.xlsx --sheet Skills --need 'SQL>=3,Design' --size 3",
    "form-paper": "form roster.csv --need SQL,React --method mrgtga --width 3 --lambda 4",
    "form-no-such": "form levels.xlsx --need SQL --size 2 --include 'Ben Larsen' "
    "--why 'Ben Larsen'",
    "score": "score roster.csv --team 'Ada Okafor,李明' --need Figma --ties ties.csv",
    "score-teams": "score levels.xlsx --teams levels-en.csv",
    "tradeoff": "tradeoff levels.xlsx --need SQL,Design,Planning --size 1-4",
    "split": "split levels.xlsx --teams 3 --need SQL --strict --fair",
    "split-mix": "split levels.xlsx --size 5 --spread Department --never-alone Department=Data",
    "split-same": "split levels.xlsx --size 1-5 --same Department",
    "split-keep": "split levels.xlsx --teams 2 --keep levels-en.xlsx --avoid levels-zh.json",
    "staff": "staff roster.csv tasks.csv --max-teams 3",
    "inspect": "inspect levels.xlsx",
}

SAVED = {
    "levels": "split levels.xlsx --teams 2",
    "scale": "split scale.csv --teams 2",
    "staff": "staff levels.xlsx levels-staff.csv",
    "one": "form roster.csv --need SQL,React --size 3",
}

SAVED_FILES = [
    (name, lang, f"{name}-{lang}.{ending}")
    for name in SAVED
    for lang in ("en", "zh")
    for ending in ("csv", "xlsx", "json")
    if (name, ending) != ("one", "json")  # which version 0.1.0 could not open
]

# Each file holds the first line, and the start of the second.
BATCHES = {
    "plain": "roster.csv tasks.csv",
    "rules": "roster.csv tasks.csv --rules rules.toml",
    "flags": "roster.csv tasks.csv --need Git --lambda 0.5 --learn need --weight Git=2.5 "
    "--exclude 王芳 --apart 'Ada Okafor,Jonas Weber' --time-limit 20 --seed 3",
    "ties": "roster.csv tasks.csv --ties ties.csv",
    "links": "roster.csv tasks.csv --ties links.csv",
    "wishes": "roster.csv tasks.csv --wishes-column 'wants to learn'",
    "levels": "levels.xlsx levels-tasks.csv --size 2-4",
    "scale": "scale.csv levels-tasks.csv",
    "paper": "roster.csv tasks.csv --method be",
}

PEOPLE = {
    "Ann": {"SQL": 3, "Python": 1},
    "Bo": ["React"],
    "Cy": ["SQL", "Design"],
    "Di": [],
    "Ed": ["Go", "React"],
    "Fay": ["Design", "Python"],
}


def roster():
    return teamgain.Roster(
        PEOPLE,
        wishes={"Di": ["SQL", "React"]},
        columns={
            "rate": dict(zip(PEOPLE, [7, 5, 6, 3, 4, 4], strict=True)),
            "site": dict(zip(PEOPLE, "NNSSNS", strict=True)),
            "want": {"Bo": "Go"},
        },
    )


def rules():
    return {
        "lam": 0.5,
        "exclude": ["Fay"],
        "together": [["Bo", "Cy"]],
        "apart": [["Ann", "Ed"]],
        "weights": {"SQL": 2},
        "budget": {"rate": 20},
        "learn": "all",
        "ties": [("Ann", "Bo", 3)],
        "wishes_column": "want",
    }


def search():
    return {
        "time_limit": 30,
        "seed": 1,
        "threads": 1,
        "progress": lambda progress: (progress.score, progress.bound, progress.seconds),
        "cancel": threading.Event(),
    }


TASKS = {"Shop": "React", "Report": ["SQL"]}
HALVES = {"A": ["Ann", "Bo", "Cy"], "B": ["Di", "Ed", "Fay"]}

# Between them, these use every argument of the functions that return a result.
CALLS = {
    "form": lambda: teamgain.form(
        roster(), ["SQL"], size=(2, 4), include="Di", alternatives=1, why="Ed", **rules() | search()
    ),
    "form-keywords": lambda: teamgain.form(roster=PEOPLE, need="SQL", method="mrgtga", width=2),
    "form-none": lambda: teamgain.form(PEOPLE, size=None, ties=None, threads=None),
    "form-file": lambda: teamgain.form("roster.csv", **teamgain.read_rules("rules.toml")),
    "form-read": lambda: teamgain.form(
        teamgain.read_roster(
            "roster.csv",
            sheet=None,
            encoding="utf-8",
            layout="list",
            name_column="name",
            skills_column=["skills"],
            wishes_column="wants*",
            alias={"Figma": "UX design"},
        ),
        size=3,
    ),
    "score": lambda: teamgain.score(roster(), ["Ann", "Di"], "SQL", size=2, **rules()),
    "score-teams": lambda: teamgain.score(
        roster(), teams={"Shop": "Ann,Bo", "Report": ["Ed"]}, tasks=TASKS, need="Python"
    ),
    "score-lists": lambda: teamgain.score(
        PEOPLE, teams=list(HALVES.values()), ties={("Di", "Ed"): 2}
    ),
    "tradeoff": lambda: teamgain.tradeoff(roster(), "SQL", size="1-3", **rules() | search()),
    "split": lambda: teamgain.split(roster(), "SQL", teams=2, fair=True, **rules() | search()),
    "split-mix": lambda: teamgain.split(
        roster(), size=3, spread="site", avoid=[HALVES], pin={"Ann": "Team 2"}
    ),
    "split-keep": lambda: teamgain.split(
        roster(), teams=2, same=["site"], never_alone={"site": "S"}, keep=HALVES, strict=True
    ),
    "split-again": lambda: teamgain.split(
        PEOPLE, teams=2, avoid=teamgain.score(PEOPLE, teams=HALVES)
    ),
    "staff": lambda: teamgain.staff(
        roster(),
        [teamgain.Task("Shop", "React", 2), teamgain.Task(name="Report", need="SQL", size="2-3")],
        need=(),
        max_teams=2,
        pin={"Di": "Shop"},
        **rules() | search(),
    ),
    "staff-mapping": lambda: teamgain.staff(roster=PEOPLE, tasks=TASKS, size=2),
}

# The bodies of POST /api/jobs. A text that starts with @ stands for the id of that file's upload.
JOBS = {
    "form": {
        "kind": "form",
        "roster": "@roster.csv",
        "lang": "zh",
        "read": {
            "sheet": None,
            "encoding": "utf-8",
            "layout": "list",
            "name_column": ["name"],
            "skills_column": ["skills"],
            "wishes_column": ["wants*"],
            "alias": {"Figma": "UX design"},
        },
        "rules": {
            "need": ["SQL"],
            "lam": "0.5",
            "size": "3-4",
            "include": ["Hugo Marin"],
            "exclude": ["王芳"],
            "together": [["Ben Larsen", "Kira Sato"]],
            "apart": [["Ada Okafor", "Jonas Weber"]],
            "weights": {"SQL": 2},
            "learn": "all",
            "budget": {"day rate": 2400},
            "ties": "@ties.csv",
        },
        "time_limit": 60,
        "seed": 1,
        "alternatives": 1,
        "why": ["Nils Berg"],
    },
    "tradeoff": {"kind": "tradeoff", "roster": "@levels.xlsx", "rules": {"size": "2-3"}},
    "split": {
        "kind": "split",
        "roster": "@levels.xlsx",
        "pin": {"Ada Okafor": "Team 1"},
        "split": {
            "teams": 2,
            "fair": False,
            "strict": False,
            "spread": ["Department"],
            "same": [],
            "never_alone": {"Department": "Data"},
            "keep": "@levels-en.csv",
            "avoid": "@levels-zh.xlsx",
        },
    },
    "staff": {
        "kind": "staff",
        "roster": "@levels.xlsx",
        "tasks": [{"name": "Dashboard", "need": ["SQL>=3"], "size": 2}],
        "max_teams": 1,
        "pin": {"Ben Larsen": "Dashboard"},
    },
    "score": {"kind": "score", "roster": "@scale.csv", "team": ["Ada Okafor", "王芳"]},
    "score-teams": {
        "kind": "score",
        "roster": "@scale.csv",
        "teams": {"A": ["Ada Okafor", "王芳"], "B": ["Mendes, Carla", "=Dev"]},
        "tasks": [{"name": "A", "need": ["Design>=4"]}],
    },
}


def keys_in(data, path=""):
    """Return the paths of all keys. Those under a key that maps users' own words are left out."""
    if isinstance(data, list):
        return {key for item in data for key in keys_in(item, path)}
    if not isinstance(data, dict) or path.endswith((".skills", ".coverage", ".sole_holders")):
        return set()
    paths = {f"{path}.{key}": value for key, value in data.items()}
    return set(paths).union(*(keys_in(value, key) for key, value in paths.items()))


def answer(data):
    """Return what must stay of a JSON result: its keys, and the score where only one is right."""
    settled = data.get("status") == "optimal" or data.get("method") in ("given", "mrgtga")
    return {"keys": sorted(keys_in(data)), "score": data["score"] if settled else None}


def run_job(client, body):
    """Start a job through the routes, wait for it, and return its address."""

    def with_ids(value):
        if isinstance(value, dict):
            return {key: with_ids(inner) for key, inner in value.items()}
        if isinstance(value, str) and value.startswith("@"):
            data = (FILES / value[1:]).read_bytes()
            return client.post(f"/api/files?name={value[1:]}", content=data).json()["id"]
        return value

    started = client.post("/api/jobs", json=with_ids(body))
    assert started.status_code == 200, started.text
    job = f"/api/jobs/{started.json()['id']}"
    while (state := client.get(job).json())["state"] == "running":
        pass
    assert (state["state"], state["error"], "progress" in state) == ("done", None, True)
    return job
