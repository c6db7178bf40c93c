"""What the benchmarks share: the data, and timing a command."""

import csv
import os
import random
import subprocess
import sys
from functools import cache
from pathlib import Path

import teamgain
from teamgain.solve.jit.interpreter import INTERPRETER

# The clock stands still while a small problem runs uncompiled, which would flatter its time.
INTERPRETER.seconds = 0

SHARED = Path(os.environ.get("TEAMGAIN_DATA", Path(__file__).parents[2] / "shared"))
ROSTERS = SHARED / "data" / "rosters"
WEB_TASK = "HTML/CSS,TypeScript,React,Java,Spring Boot,PostgreSQL,Docker,Kubernetes"
_MEASURE = """
import resource, subprocess, sys, time
began = time.perf_counter()
assert subprocess.run(sys.argv[1:]).returncode in (0, 1)  # 1 is "no team", for some task
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - began, peak, file=sys.stderr)
"""


def table(name):
    path = SHARED / "bench" / name
    if not path.exists():
        sys.exit(f"{path} is missing. Set TEAMGAIN_DATA to the folder with bench/ and data/.")
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@cache
def roster(name):
    return teamgain.read_roster(ROSTERS / name)


def sparse_people(people, skills, each, seed=0, spread=0):
    """Return people who each hold about `each` of the skills, at random."""
    generator, names = random.Random(seed), [f"s{i}" for i in range(skills)]
    counts = (max(1, round(generator.gauss(each, spread))) for _ in range(people))
    return {f"p{i}": generator.sample(names, count) for i, count in enumerate(counts)}


def command(*arguments, env=None):
    """Run teamgain. Return its output, its seconds and its peak memory in MB."""
    # Started from a small process: on Linux a child's peak memory begins at its parent's.
    words = [sys.executable, "-c", _MEASURE, sys.executable, "-m", "teamgain", *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, env=env, check=True)
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    seconds, kilobytes = done.stderr.split()[-2:]
    return done.stdout, float(seconds), int(kilobytes) / 1024


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))
