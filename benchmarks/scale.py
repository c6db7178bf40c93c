"""The paper's methods, reading, and `best` on 100,000 people × 1,000 skills (15 each)."""

import json
import tempfile
import time
from pathlib import Path
from statistics import median

import teamgain
from benchmarks.common import command, header, row, sparse_people
from teamgain.study.generate import as_table, random_roster, random_tasks


def small(method, people, skills):
    drawn = random_roster(people, skills, "gaussian", 0)
    roster, tasks = teamgain.Roster(drawn), random_tasks(drawn, skills, 11, 0)
    seconds = median(teamgain.form(roster, need, method=method).seconds for need in tasks.values())
    row(f"{method}, {people} × {skills}, median of 11 tasks", f"{1000 * seconds:.2f} ms")


def reading(path, label):
    began = time.perf_counter()
    teamgain.read_roster(path)
    row(f"Reading {label}", f"{time.perf_counter() - began:.2f} s")


def large(path, label, needed, *options):
    need = ",".join(f"s{i}" for i in range(needed))
    output, seconds, memory = command("form", path, "--need", need, "--json", *options)
    found = json.loads(output)
    row(
        f"{label}, a task of {needed}",
        f"score {found['score']}, bound {found['bound']}, {found['seconds']:.2f} s to solve, "
        f"{seconds:.1f} s in all, {memory:.0f} MB",
    )
    return found


if __name__ == "__main__":
    header("What", "Measured")
    small("be", 24, 64)
    small("gtga", 128, 128)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.csv")
        path.write_bytes(as_table("name", sparse_people(100_000, 1000, 15)))
        large(path, "gtga, 100,000 × 1,000", 8, "--method", "gtga")
        for needed in (8, 20, 28):
            if large(path, "best, size 1-8, 10 s", needed, "--size", "1-8")["status"] != "optimal":
                large(path, "best, size 1-8, 120 s", needed, "--size", "1-8", "--time-limit", 120)
        reading(path, "100,000 people")
        path.write_bytes(as_table("name", sparse_people(1_000_000, 100_000, 15)))
        reading(path, f"1,000,000 people and 100,000 skills ({path.stat().st_size / 1e6:.0f} MB)")
