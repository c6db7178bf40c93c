"""Real classes beside CP-SAT given the same measures, and a made-up class with every rule on."""

import argparse
import json
import tempfile
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from ortools.sat.python import cp_model

import teamgain
from benchmarks.common import SHARED, command, header, row, table
from benchmarks.cpsat import WORKERS
from benchmarks.made_up import EVERY_RULE, write_class
from teamgain.model.constraints import Company, Count, Linear, Seat, Share

CLASSES = SHARED / "data" / "classes"
REQUESTS = {"free": "Free", "work_with": "Work with", "not_with": "Not with"}


def cpsat_model(cohort):
    """A boolean for each person and place. Return the model, and each measure's violations."""
    model, places, violations = cp_model.CpModel(), range(len(cohort.places)), defaultdict(list)
    on = {(p, at): model.new_bool_var("") for p in cohort.people for at in places}
    opened = [model.new_bool_var("") if at in cohort.optional else 1 for at in places]

    def violation(term):
        violations[term.measure.name].append(model.new_bool_var(""))
        return violations[term.measure.name][-1]

    for person in cohort.people:
        model.add_exactly_one(on[person, at] for at in places)
    for at, problem in enumerate(cohort.problems):
        size = sum(on[person, at] for person in cohort.people)
        model.add(size >= problem.size[0] * opened[at])
        model.add(size <= problem.largest * opened[at])
    for term in cohort.constraints_of(Seat):
        costs = (term.projects.get(place.project, term.elsewhere) for place in cohort.places)
        violations[term.measure.name] += [
            c * on[term.person, at] for at, c in enumerate(costs) if c
        ]
    for term in cohort.constraints_of(Linear):
        for at in term.places:
            broken = violation(term)
            for need in term.rows:
                held = sum(on[person, at] for person in need.people.tolist())
                model.add(held >= need.least * opened[at]).only_enforce_if(~broken)
    for term in cohort.constraints_of(Count):  # Here these are always pairs to keep apart.
        broken = violation(term)
        violations[term.measure.name] += [broken] * (term.violations[2] - 1)
        for at in places:
            model.add_bool_or([broken, *(~on[person, at] for person in term.people)])
    for term in cohort.constraints_of(Company):
        broken = violation(term)
        for at in places:
            model.add_bool_or([broken, ~on[term.asker, at], *(on[p, at] for p in term.named)])
    for term in cohort.constraints_of(Share):
        for at in places:
            picked = {slot: model.new_bool_var("") for slot in set().union(*term.values.values())}
            broken = violation(term)
            model.add_exactly_one([broken, *picked.values()])
            for person, slots in term.values.items():
                model.add_bool_or([broken, ~on[person, at], *map(picked.get, slots)])
    return model, violations


def cpsat(cohort, seconds):
    """Minimise one measure after another, each with half of the time that is left."""
    (model, violations), found = cpsat_model(cohort), {}
    names = [measure.name for measure in cohort.order if measure.name in violations]
    for name in names:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(
            0.1, seconds if name == names[-1] else seconds / 2
        )
        solver.parameters.num_workers = WORKERS
        model.minimize(sum(violations[name]))
        status = solver.solve(model)
        seconds -= solver.wall_time
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            break
        found[name] = shown(round(solver.objective_value), status == cp_model.OPTIMAL)
        model.add(sum(violations[name]) <= round(solver.objective_value))
        model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
    return found


def shown(value, proved):
    return f"{value} (proved)" if proved else str(value)


def real_classes(seconds, alone):
    header("Class", "Measure", "Best known", "split", "Seconds", *["CP-SAT"] * (not alone))
    for name, cases in groupby(table("classes.csv"), lambda case: case["roster"]):
        cases = list(cases)
        options = {"teams": cases[0]["teams"], **REQUESTS}
        if cases[0]["projects"]:
            options = {"projects": CLASSES / cases[0]["projects"], "priority": "need,listed,rank"}
        result = teamgain.split(CLASSES / name, time_limit=seconds, **options)
        theirs = {} if alone else cpsat(result._arrangement.cohort, seconds)
        known = {case["measure"]: case["best_known"] for case in cases}
        for measure in result.measures:
            if measure.asked and measure.name != "score":
                ours = shown(measure.value, measure.optimal)
                others = [theirs.get(measure.name, "none")] * (not alone)
                row(
                    name,
                    measure.name,
                    known.get(measure.name, ""),
                    ours,
                    f"{result.seconds:.1f}",
                    *others,
                )


def made_up_class(people, seconds):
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
    parser.add_argument("part", nargs="?", choices=["real", "made-up"])
    parser.add_argument("--alone", action="store_true", help="skip CP-SAT")
    parser.add_argument("--people", type=int, default=5000)
    parser.add_argument("--seconds", type=float, default=50, help="for the made-up class")
    options = parser.parse_args()
    if options.part != "made-up":
        real_classes(10, options.alone)
    if options.part != "real":
        made_up_class(options.people, options.seconds)
