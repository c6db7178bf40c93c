"""A class that is built around a hidden split, with vetoes, supervisors, conditions on each member,
groups, given sizes, quotas, similar hours and short lists. The hidden split meets every rule."""

import argparse
import csv
import json
import random
import sys
import tempfile
from collections import Counter
from itertools import cycle
from pathlib import Path

from benchmarks.common import command, header, row

SKILLS = [f"Skill {at}" for at in range(30)]
ROLES, SCHOOLS = ["Coder", "Coder", "Tester", "Analyst"], ["Arts", "Law", "Science", "Business"]
CONDITIONS = ["", "", "Python", "Average mark>=60", "Cleared=yes", "Python; Average mark>=60"]
CHOICES, PROJECTS_EACH = 5, 3
RULES = ["--groups", "Group", "--at-least", "1xRole=Designer", "--at-most", "2xSchool"]
RULES += ["--similar", "Hours"]
ON_PROJECTS = ["--veto", "Cannot do", "--min-choices", 3, "--priority", "quota,listed,worst"]


def hidden_sizes(people):
    sizes, usual = [], cycle([5, 4, 5, 6])
    while (left := people - sum(sizes)) > 12:
        sizes.append(min(next(usual), left - 8))
    return [*sizes, left // 2, left - left // 2]


def member(generator, project, projects, condition):
    """Return a row of someone who fits `project`, and has it somewhere on their list."""
    popular = generator.choices(projects, range(len(projects), 0, -1), k=3 * CHOICES)
    others = [name for name in dict.fromkeys(popular) if name != project]
    choices = others[: CHOICES - 1 if generator.random() < 0.95 else generator.randint(0, 1)]
    choices.insert(generator.randint(0, len(choices)), project)
    python = ["Python"] * ("Python" in condition or generator.random() < 0.5)
    return {
        "Skills": "; ".join(generator.sample(SKILLS, 5) + python),
        "Average mark": generator.randint(60 if "mark" in condition else 40, 95),
        "Cleared": "yes" if "Cleared" in condition or generator.random() < 0.4 else "no",
        "Choices": "; ".join(choices),
        "Cannot do": "; ".join(others[CHOICES : CHOICES + generator.randint(0, 3)]),
    }


def write_class(folder, people, seed):
    """Write the class, its projects, its supervisors and the hidden split. Return the sizes."""
    generator, sizes = random.Random(seed), hidden_sizes(people)
    names = [f"Project {at + 1}" for at in range(len(sizes) * 5 // 4)]
    projects = {
        name: {
            "project": name,
            "size": "4 to 6",
            "supervisor": f"Dr {at // PROJECTS_EACH + 1}",
            "each": generator.choice(CONDITIONS),
        }
        for at, name in enumerate(names)
    }
    rows, load = [], Counter({project["supervisor"]: 0 for project in projects.values()})
    for project, size in zip(generator.sample(names, len(sizes)), sizes, strict=True):
        load[projects[project]["supervisor"]] += size
        schools, hours = generator.sample(SCHOOLS * 2, size), generator.randint(4, 16)
        formed = generator.choice([0, 0, 0, 2, 3])
        for at in range(size):
            own = member(generator, project, names, projects[project]["each"])
            own["Role"] = (
                "Designer" if at == size - 1 else generator.choice(["Designer", *ROLES * 3])
            )
            own |= {"School": schools[at], "Hours": hours + generator.randint(0, 2)}
            rows.append((project, own | {"Group": f"G{names.index(project)}" * (at < formed)}))
    generator.shuffle(rows)
    numbered = [(f"Student {at}", *each) for at, each in enumerate(rows, 1)]
    tables = {
        "class": [{"Name": name, **own} for name, _, own in numbered],
        "hidden": [{"team": project, "name": name} for name, project, _ in numbered],
        "projects": list(projects.values()),
        "supervisors": [
            {"supervisor": name, "capacity": count + generator.choice([0, 1, 4])}
            for name, count in load.items()
        ],
    }
    for name, table in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(table[0]))
            writer.writeheader()
            writer.writerows(table)
    return sizes


def measured(output):
    return {
        m["name"]: m["value"] for m in json.loads(output or "{}").get("measures", ()) if m["asked"]
    }


def run(folder, sizes, with_projects, seconds):
    """Print the hidden split's measures beside the result's. Return whether it meets every rule."""
    flags = [folder / "class.csv", *RULES, "--sizes", ",".join(map(str, sizes)), "--json"]
    if with_projects:
        flags += [*ON_PROJECTS, "--projects", folder / "projects.csv"]
        flags += ["--supervisors", folder / "supervisors.csv"]
    hidden = command("score", *flags, "--teams", folder / "hidden.csv")[0]
    assert json.loads(hidden)["status"] == "feasible"
    output, spent, memory = command("split", *flags, "--time-limit", seconds)
    found = measured(output)
    is_met = bool(found) and not found["quota"] and not found.get("listed")
    figures = (f"{name} {found.get(name)} ({value})" for name, value in measured(hidden).items())
    row(sum(sizes), with_projects, is_met, f"{spent:.1f}", f"{memory:.0f}", ", ".join(figures))
    return is_met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=500)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="of the class")
    parser.add_argument("--keep", type=Path, help="write the files to this folder")
    options = parser.parse_args()
    header("People", "Projects", "Every rule met", "Seconds", "MB", "Measures (the hidden split's)")
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        folder.mkdir(exist_ok=True)
        sizes = write_class(folder, options.people, options.seed)
        met = [run(folder, sizes, projects, options.seconds) for projects in (True, False)]
    sys.exit(not all(met))
