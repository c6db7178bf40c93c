"""Classes with many rules: generated ones and real ones, beside a plain CP-SAT model."""

import argparse
import json
import tempfile
from itertools import chain, groupby
from math import inf
from pathlib import Path
from time import perf_counter

from ortools.sat.python import cp_model

from benchmarks.common import SHARED, command, header, row, table
from benchmarks.made_up import EVERY_RULE, REQUESTS, RULES, write_class, write_planted
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.model import whole_model

CLASSES = SHARED / "data" / "classes"
PLAIN = {"size": 5, "meet": 2, "spread": "Major"}
ALL_MET = "need,same,meet,not-with,never-alone,listed,work-with,balance,rank"
SECONDS = {"rough1000": 30, "planted5000": 60}


def plain_cpsat(roster, options, seconds, workers):
    """Return the measures of the best split that whole models find. Building them is not timed.

    They use teamgain's own encodings. With projects they have seats only on listed ones: the first
    asks for no violation at all and the least rank sum, and failing that a second minimises the
    number of violations. The rest minimise one measure after another, from the best split so far.
    """
    cohort = layouts(make_request("split", roster, options)).first
    index, levels, best = ConstraintIndex(cohort), range(cohort.first_learning), []
    counts = [at for at in levels if not index.is_graded(at)]
    lists = {at: 0 for at in counts if at == 0 or index.narrows(at)}

    def solve(caps, weights, share):
        nonlocal seconds
        model = whole_model(index, cohort.people, caps, inf, Run(inf))
        model.minimise(weights)
        if best:
            model.seats.hint(min(best)[1])
        solver, began = cp_model.CpSolver(), perf_counter()
        solver.parameters.max_time_in_seconds = max(0.01, share * seconds)
        solver.parameters.num_workers = workers
        solver.parameters.linearization_level = 2 if workers == 1 else 1
        if solver.solve(model.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            teams = list(model.seats.teams(list(solver.response_proto.solution)).values())
            best.append((cohort.objective(teams), teams))
        seconds -= perf_counter() - began

    if cohort.projects:
        solve(dict.fromkeys(counts, 0), {at: 1 for at in levels if at not in counts}, 0.7)
    if cohort.projects and not best:
        solve(lists, dict.fromkeys(counts, 1), 0.7)
    for level in (at for at in levels[1:] if seconds > 0):
        objective = min(best)[0] if best else [0] * level + [1]
        if objective[level]:
            solve(lists | dict(enumerate(objective[:level])), {level: 1}, 0.8 if best else 0.5)
    return [(cohort.order[at].name, min(best)[0][at]) for at in levels] if best else None


def shown(measures):
    return "no split" if measures is None else ", ".join(f"{n} {v}" for n, v in measures if v)


def compare(label, roster, options, seconds, known, rivals):
    flags = [
        word for key, value in options.items() for word in (f"--{key.replace('_', '-')}", value)
    ]
    output, spent, memory = command("split", roster, *flags, "--time-limit", seconds, "--json")
    result = json.loads(output)
    ours = [
        (each["name"], each["value"] and f"{each['value']}{' (proved)' * each['optimal']}")
        for each in result["measures"]
        if each["asked"] and each["name"] != "score"
    ]
    theirs = [shown(plain_cpsat(roster, options, seconds, workers)) for workers in rivals]
    figures = f"{result['seconds']:.1f}", f"{spent:.1f}", f"{memory:.0f}"
    row(label, known, shown(ours) or "all met", *figures, *theirs)


def on_projects(name):
    return CLASSES / f"{name}.csv", RULES | {"projects": CLASSES / f"{name}-projects.csv"}


def generated():
    for case in table("planted.csv"):
        name = case["class"]
        yield name, *on_projects(name), SECONDS.get(name, 10), f"rank {case['rank']}"
    yield "plain500", CLASSES / "plain500.csv", RULES | PLAIN, 10, "all met"


def like_plain(folder):
    for people in (200, 350, 700, 1000):
        yield (
            f"plain, {people}",
            write_planted(folder, people, people)[0],
            RULES | PLAIN,
            10,
            "all met",
        )


def all_met():
    for case in table("planted.csv"):
        if rank := case["rank_with_all_met"]:
            roster, options = on_projects(case["class"])
            yield f"{case['class']} all met", roster, options | {"priority": ALL_MET}, 10, rank


def real():
    for name, cases in groupby(table("classes.csv"), lambda case: case["roster"]):
        cases = list(cases)
        options = {"teams": cases[0]["teams"], **REQUESTS}
        if cases[0]["projects"]:
            options = {"projects": CLASSES / cases[0]["projects"], "priority": "need,listed,rank"}
        known = ", ".join(f"{case['measure']} {case['best_known']}" for case in cases)
        yield name.removesuffix(".csv"), CLASSES / name, options, 10, known


def made_up(people, seconds):
    """A class with no hidden split, and popular projects."""
    with tempfile.TemporaryDirectory() as folder:
        roster, projects, earlier = write_class(Path(folder), people)
        flags = [*EVERY_RULE, "--projects", projects, "--avoid", earlier, "--fair"]
        flags += ["--pin", "Student 7=Project 1", "--time-limit", seconds, "--json"]
        output, spent, memory = command("split", roster, *flags)
    result = json.loads(output)
    print(f"\n{people} people in {len(result['teams'])} teams: {spent:.1f} s, {memory:.0f} MB")
    header("Measure", "Value", "Bound")
    for measure in result["measures"]:
        if measure["asked"]:
            row(measure["name"], round(measure["value"], 2), measure["bound"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the rows that start so, or made-up")
    parser.add_argument("--rivals", type=int, nargs="*", default=[1, 8], help="CP-SAT's workers")
    parser.add_argument("--people", type=int, default=5000, help="of the made-up class")
    parser.add_argument("--seconds", type=float, default=50, help="for the made-up class")
    arguments = parser.parse_args()
    rivals = [f"CP-SAT, {workers} workers" for workers in arguments.rivals]
    header("Class", "Best known", "split", "Search, s", "Command, s", "MB", *rivals)
    with tempfile.TemporaryDirectory() as folder:
        for case in chain(generated(), like_plain(Path(folder)), all_met(), real()):
            if case[0].startswith(tuple(arguments.names or [""])):
                compare(*case, arguments.rivals)
    if "made-up" in arguments.names or not arguments.names:
        made_up(arguments.people, arguments.seconds)
