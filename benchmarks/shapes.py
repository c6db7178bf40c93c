"""Whole commands at --time-limit 2, over many shapes: how far they overrun, and their memory."""

import argparse
import csv
import signal
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from benchmarks.common import ROSTERS, command, header, row, sparse_people
from benchmarks.made_up import EVERY_RULE, write, write_class

LIMIT = 2


def made_up(folder, people, skills, each):
    rows = [(name, ";".join(own)) for name, own in sparse_people(people, skills, each).items()]
    return write(folder / f"{people}-{skills}.csv", [("name", "skills"), *rows])


def one_tie(folder, roster):
    with roster.open(encoding="utf-8", newline="") as file:
        a, b = (cells[0] for cells in islice(csv.reader(file), 1, 3))
    return write(folder / f"tie-{roster.name}", [("a", "b", "cost"), (a, b, 5)])


def shapes(folder):
    """Yield a title and the command's arguments."""
    with (ROSTERS / "so2019.csv").open(encoding="utf-8", newline="") as file:
        first = write(folder / "first.csv", islice(csv.reader(file), 3001))
    many, wide = made_up(folder, 30_000, 300, 10), made_up(folder, 20_000, 100_000, 8)
    imdb = ROSTERS / "imdb.csv", ROSTERS / "imdb-tasks.csv"
    huge = ["split", first, "--teams", 3, "--ties", one_tie(folder, first)]
    yield "3,000 people in 3 teams, one tie", huge
    yield "20,000 people with 8 of 100,000 skills, size 5", ["split", wide, "--size", 5]
    yield (
        "form, 30,000 people, one tie",
        ["form", many, "--size", 6, "--ties", one_tie(folder, many)],
    )
    yield "staff, 1,000 IMDb tasks, no size", ["staff", *imdb]
    yield "staff, the same, size 2-5", ["staff", *imdb, "--size", "2-5"]
    yield "staff, the same, three teams each", ["staff", *imdb, "--max-teams", 3]
    yield (
        "staff, 1,000 BibSonomy tasks",
        ["staff", ROSTERS / "bibsonomy.csv", ROSTERS / "bibsonomy-tasks.csv"],
    )
    yield "30,000 people in 2 teams", ["split", many, "--teams", 2]
    yield "30,000 people in pairs", ["split", many, "--size", 2]
    yield "30,000 people, size 2-50", ["split", many, "--size", "2-50", "--need", "s1,s2"]
    yield (
        "30,000 people, size 5, one tie",
        ["split", many, "--size", 5, "--ties", one_tie(folder, many)],
    )
    yield "form, 20,000 people with 100,000 skills, no size", ["form", wide, "--lambda", 2]
    yield "tradeoff, 30,000 people", ["tradeoff", many, "--need", "s1,s2,s3"]
    roster, projects, earlier = write_class(folder, 10_000)
    rules = [EVERY_RULE[at : at + 2] for at in range(0, len(EVERY_RULE), 2)]
    rules += [["--keep", earlier], ["--avoid", earlier], ["--fair"], ["--pin", "Student 9=3"]]
    for rule in rules:
        yield f"10,000 people, {rule[0]}", ["split", roster, "--size", "4-5", *rule]
    yield "10,000 people, 400 projects", ["split", roster, "--projects", projects]
    yield (
        "10,000 people, projects and every rule",
        ["split", roster, "--projects", projects, *EVERY_RULE],
    )
    yield "10,000 people in 4 teams, most rules", ["split", roster, "--teams", 4, *EVERY_RULE[:14]]


def seconds_to_stop(arguments):
    """Press Ctrl-C during a long search. Return how long the teams then take to appear."""
    words = [sys.executable, "-m", "teamgain", *map(str, arguments), "--time-limit", "600"]
    process = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stderr.readline()
    time.sleep(3)
    began = time.perf_counter()
    process.send_signal(signal.SIGINT)
    output = process.communicate()[0]
    return f"{time.perf_counter() - began:.1f}" if output else "no result"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="words of which a shape's title must have one")
    parser.add_argument("--interrupt", action="store_true", help="also time Ctrl-C")
    options, worst = parser.parse_args(), []
    header("Shape", "Result", "Seconds", "MB", *["Ctrl-C, s"] * options.interrupt)
    with tempfile.TemporaryDirectory() as name:
        for title, arguments in shapes(Path(name)):
            if options.only and not any(word in title for word in options.only):
                continue
            output, seconds, memory = command(*arguments, "--time-limit", LIMIT)
            stop = [seconds_to_stop(arguments)] if options.interrupt else []
            row(
                title,
                output.decode().partition("\n")[0].partition(":")[0],
                f"{seconds:.1f}",
                f"{memory:.0f}",
                *stop,
            )
            worst.append((seconds - LIMIT, memory))
    overrun, memory = map(max, zip(*worst, strict=True))
    print(f"\nThe worst overrun is {overrun:.1f} s, and the peak memory {memory:.0f} MB.")
