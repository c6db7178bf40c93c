"""Teams in a network: the published tasks, CP-SAT and HiGHS on a sample, and large networks.

The parts take about 15 s, 3 minutes and 3 minutes.
"""

import argparse
import csv
import json
import tempfile
from itertools import combinations
from pathlib import Path
from time import perf_counter

import numpy as np

from benchmarks.common import SHARED, command, header, row, table
from benchmarks.highs import Program
from teamgain.api.inputs import make_request
from teamgain.api.one import form_team
from teamgain.solve.common.run import Run

ACTORS, TASKS, LINKS = (
    SHARED / "data" / "network" / f"actors{part}.csv" for part in ("", "-tasks", "-network")
)
SECONDS = 10
PEOPLE, EDGES, SKILLS, CIRCLE = 30_000, 500_000, 2_000, 100
# Skills are numbered from the commonest.
RARE, COMMON = "s150,s200,s250,s300,s350,s400", "s3,s5,s8,s12,s17,s25"
LARGE = {
    "6 rare skills, nothing learnt": ["--need", RARE, "--learn", "none"],
    "6 common skills, nothing learnt": ["--need", COMMON, "--learn", "none"],
    "6 rare skills, size 6": ["--need", RARE, "--size", 6],
    "6 common skills, size 6, within 2": ["--need", COMMON, "--size", 6, "--within", 2],
    "6 common skills, any size": ["--need", COMMON],
}


def published(folder):
    least, out = {t["task"]: float(t["least_cost"]) for t in table("network.csv")}, folder / "o"
    options = "--network", LINKS, "--learn", "none"
    command("form", ACTORS, "--need", "genre0", *options)  # compiles
    _, seconds, memory = command("batch", ACTORS, TASKS, *options, "-o", out)
    results = list(map(json.loads, out.read_text(encoding="utf-8").splitlines()))

    def matches(result):
        """The published distances are each rounded up to three decimals."""
        pairs = len(list(combinations(result["team"], 2)))
        return -1e-9 <= least[result["task"]] - result["cost"] <= 0.001 * pairs

    header("Tasks", "At the published cost", "Proved", "Whole batch", "Slowest task", "Memory")
    row(
        len(results),
        sum(map(matches, results)),
        sum(result["status"] == "optimal" for result in results),
        f"{seconds:.1f} s",
        f"{max(result['seconds'] for result in results):.2f} s",
        f"{memory:.0f} MB",
    )


def cover_and_pairs(problem):
    """Return each need's holders, and each pair's distance, among those who hold any."""
    people = np.unique(np.concatenate([need.holders for need in problem.needs]))
    distance = problem.network.among(people)
    holders = [np.searchsorted(people, need.holders).tolist() for need in problem.needs]
    pairs = {pair: int(distance[pair]) for pair in combinations(range(len(people)), 2)}
    return len(people), holders, pairs


def by_cpsat(problem):
    from ortools.sat.python import cp_model

    from benchmarks.cpsat import _solve

    (count, holders, pairs), model = cover_and_pairs(problem), cp_model.CpModel()
    chosen, both = [model.new_bool_var("") for _ in range(count)], []
    for each in holders:
        model.add_bool_or([chosen[person] for person in each])
    for a, b in pairs:
        both.append(model.new_bool_var(""))
        model.add_bool_or([~chosen[a], ~chosen[b], both[-1]])
    score = cp_model.LinearExpr.weighted_sum(both, [-cost for cost in pairs.values()])
    found = _solve(model, score, problem.network.scale, SECONDS)
    return found.score and -found.score, found.proved, found.seconds


def by_highs(problem):
    (count, holders, pairs), program = cover_and_pairs(problem), Program()
    chosen, costs = [program.variable() for _ in range(count)], {}
    for each in holders:
        program.row({chosen[person]: 1 for person in each}, least=1)
    for (a, b), cost in pairs.items():
        costs[both := program.variable(whole=False)] = cost
        program.row({chosen[a]: 1, chosen[b]: 1, both: -1}, most=1)
    began = perf_counter()
    values, bound = program.minimise(costs, SECONDS)
    seconds = perf_counter() - began
    if values is None:
        return None, False, seconds
    cost = sum(cost for (a, b), cost in pairs.items() if min(values[a], values[b]) > 0.5)
    return cost / problem.network.scale, bound > cost - 1, seconds


def by_teamgain(problem):
    began = perf_counter()
    result = form_team(problem, "best", Run(SECONDS))
    return result.cost, result.status == "optimal", perf_counter() - began


def rivals(_, every=70):
    """Distances are given to all three. A product of two choices is one variable for a pair."""
    request = make_request("batch", ACTORS, {"network": LINKS, "learn": "none"}, TASKS)
    request.objective.network.among(range(len(request.roster)))
    by_teamgain(request.problem_for(request.tasks[-1]))
    header("Task", "teamgain", "CP-SAT", "HiGHS")
    for task in request.tasks[::every]:
        found = (solve(request.problem_for(task)) for solve in (by_teamgain, by_cpsat, by_highs))
        cells = (
            f"{'none' if cost is None else round(cost, 3)}{' proved' * proved}, {seconds:.3g} s"
            for cost, proved, seconds in found
        )
        row(task.name, *cells)


def write_large(folder):
    """People have about five skills. Four links in five stay within a circle of 100."""
    random, odds = np.random.default_rng(0), 1 / np.arange(1, SKILLS + 1)
    drawn = np.split(random.choice(SKILLS, 8 * PEOPLE, p=odds / odds.sum()), PEOPLE)
    people = [
        (f"p{at}", ";".join(f"s{skill}" for skill in set(own[: random.integers(2, 9)].tolist())))
        for at, own in enumerate(drawn)
    ]
    a, anyone = random.integers(PEOPLE, size=(2, 2 * EDGES))
    b = np.where(random.random(len(a)) < 0.8, a - a % CIRCLE + anyone % CIRCLE, anyone)
    pairs = dict.fromkeys((min(p), max(p)) for p in zip(a.tolist(), b.tolist(), strict=True))
    links = [(f"p{a}", f"p{b}") for a, b in pairs if a != b][:EDGES]
    lengths = random.uniform(0.2, 1.2, EDGES).round(3)
    files = {
        "people": [("name", "skills"), *people],
        "hops": [("a", "b"), *links],
        "lengths": [("a", "b", "length"), *((*p, x) for p, x in zip(links, lengths, strict=True))],
    }
    for name, rows in files.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)


def large(folder):
    write_large(folder)
    header("30,000 people, 500,000 links", "Links", "Size", "Score", "Bound", "Command", "Memory")
    for name, options in LARGE.items():
        for links in ("hops", "lengths"):
            files = folder / "people.csv", "--network", folder / f"{links}.csv"
            output, seconds, memory = command("form", *files, *options, "--json")
            result = json.loads(output)
            bound = "proved" if result["status"] == "optimal" else result["bound"]
            figures = len(result["team"]), result["score"], bound
            row(name, links, *figures, f"{seconds:.1f} s", f"{memory:.0f} MB")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (published, rivals, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as scratch:
        for name in [only] if only else parts:
            parts[name](Path(scratch))
