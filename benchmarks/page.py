"""The page's server at about 1,000 people: judging an edit, and solving again. About 90 s.

python -m benchmarks.page [CASE ...]

An edit's time is that of the whole request, with its JSON, and without the browser. Each move takes
a random person to a random team. The seats that change count that person too.
"""

import random
import statistics
import sys
from time import perf_counter, process_time

from fastapi.testclient import TestClient

from benchmarks.common import ROSTERS, SHARED, header, roster, row
from teamgain.report.formats.csv import as_csv
from teamgain.web.app import create_app

EDITS, SOLVES, PEOPLE = 50, 5, 1000
CLASSES = SHARED / "data" / "classes"


def survey():
    """Return a class that has answered everything: the survey's skills, and made-up answers."""
    generator, real = random.Random(0), roster("so2019.csv")
    names, slots = [f"Student {at}" for at in range(PEOPLE)], [f"slot {c}" for c in "ABCDEFGHIJ"]
    rows = [
        [
            name,
            ";".join(real.skills[skill] for skill in real.levels_of(at)),
            ";".join(generator.sample(slots, generator.randint(3, 7))),
            ";".join(generator.sample(names, generator.choice([0, 0, 1, 2]))),
            ";".join(generator.sample(names, generator.choice([0, 0, 0, 1]))),
            generator.randint(50, 100),
            generator.choice(["north", "north", "south", "west"]),
        ]
        for at, name in enumerate(names)
    ]
    return as_csv([["name", "skills", "Free", "Work with", "Not with", "Grade", "Campus"], *rows])


def cases(upload):
    everything = {"free": ["Free"], "work_with": ["Work with"], "not_with": ["Not with"]}
    everything |= {"balance": ["Grade"], "spread": ["Campus"], "need": ["SQL", "Python"]}
    skills = {"size": "4-5", "need": ["SQL", "Python", "Docker"]}
    return {
        "so2025": ((ROSTERS / "so2025.csv").read_bytes(), skills),
        "every-rule": (survey(), {"size": "5"} | everything),
        "wpi928": (
            (CLASSES / "wpi928.csv").read_bytes(),
            {"projects": upload((CLASSES / "wpi928-projects.csv").read_bytes())},
        ),
    }


def solved(client, work, again):
    job = client.post("/api/searches", params={"again": again}, json=work).json()["id"]
    while (state := client.get(f"/api/jobs/{job}").json())["state"] == "running":
        pass
    assert state["state"] == "done", state
    return work | client.get(f"/api/jobs/{job}/view").json()


def seats(work):
    return {name: team["name"] for team in work["teams"] for name in team["members"]}


def moved(work, generator):
    source, target = generator.sample([team for team in work["teams"] if team["members"]], 2)
    name = generator.choice(source["members"])
    teams = [
        team | {"members": [n for n in team["members"] if n != name] + [name] * (team is target)}
        for team in work["teams"]
    ]
    return work | {"teams": teams, "pinned": [*work.get("pinned", ()), name]}


def milliseconds(client, route, body):
    began = perf_counter()
    answer = client.post(route, json=body).json()
    assert "error" not in {*answer, *answer.get("judged", ())}, answer
    return 1000 * (perf_counter() - began)


def measure(client, first):
    generator, work, edits, questions, changed, seconds = random.Random(1), first, [], [], [], []
    milliseconds(client, "/api/board", work)  # The page shows the teams before any edit.
    began = process_time()
    for _ in range(EDITS):
        work = moved(work, generator)
        edits.append(milliseconds(client, "/api/board", work))
    processor = 1000 * (process_time() - began) / EDITS
    for source in range(10):
        person = first["teams"][source]["members"][0]
        question = {"work": first, "person": person, "source": source, "target": source + 1}
        questions.append(milliseconds(client, "/api/person", question))
    before = seats(first)
    rules = [first["rules"] | {"exclude": [name]} for name in list(before)[:5]]
    new_rules = [milliseconds(client, "/api/board", first | {"rules": each}) for each in rules]
    for _ in range(SOLVES):
        edited, began = moved(first, generator), perf_counter()
        after = seats(solved(client, edited, True))
        seconds.append(perf_counter() - began)
        assert all(after[name] == seats(edited)[name] for name in edited["pinned"])
        changed.append(sum(after[name] != team for name, team in before.items()))
    return (
        len(before),
        f"{statistics.median(edits):.0f}",
        f"{max(edits):.0f}",
        f"{processor:.0f}",
        f"{statistics.median(questions):.0f}",
        f"{statistics.median(new_rules):.0f}",
        f"{', '.join(map(str, changed))} (at most {max(changed) / len(before):.1%})",
        f"{statistics.median(seconds):.1f}",
    )


def main(wanted):
    client = TestClient(create_app(), base_url="http://127.0.0.1")

    def upload(data):
        return client.post("/api/files", content=data).json()["id"]

    titles = "Edit, median ms", "Edit, worst ms", "Edit, mean CPU ms"
    titles += "“Why not there?” ms", "New rule, ms"
    header("Case", "People", *titles, "Seats changed by solving again", "Its seconds")
    for name, (data, rules) in cases(upload).items():
        if name in wanted or not wanted:
            work = solved(client, {"roster": upload(data), "rules": rules}, False)
            row(name, *measure(client, work))


if __name__ == "__main__":
    main(sys.argv[1:])
