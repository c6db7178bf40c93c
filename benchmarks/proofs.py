"""Proofs and gaps of `split` and `staff`, beside CP-SAT and HiGHS on the textbook model.

On its own this takes about a minute, and up to 4 more with the other solvers.
"""

import argparse
import random
from math import inf
from time import perf_counter

import teamgain
from benchmarks.common import header, roster, row, table
from benchmarks.cpsat import solve_staffing
from benchmarks.highs import Program
from teamgain.api.inputs import as_problem

ROSTERS = "so2025.csv", "so2019.csv", "bibsonomy.csv", "synthetic-narrow.csv"
# People, tasks and team size.
STAFFING = (100, 12, 5), (200, 12, 5), (200, 30, 4), (200, 36, 5), (982, 60, 4), (982, 60, 5)


def excerpt(name, first, count):
    whole = roster(name)
    return {name: list(whole.skills_of(name)) for name in whole.names[first - 1 :][:count]}


def random_tasks(people, count, generator):
    skills = sorted({skill for own in people.values() for skill in own})
    return {f"t{at}": generator.sample(skills, 3) for at in range(count)}


def solve(people, tasks, **options):
    return teamgain.staff(people, tasks, **options) if tasks else teamgain.split(people, **options)


def by_highs(people, needs, size, seconds):
    """The model that CP-SAT gets: a boolean for each person and team, and each skill and team."""
    program, loss, holders = Program(), {}, {}
    seats = [{name: program.variable() for name in people} for _ in needs]
    for name, own in people.items():
        program.row({team[name]: 1 for team in seats}, most=1)
        loss |= {team[name]: len(own) for team in seats}
        for skill in own:
            holders.setdefault(skill, []).append(name)
    for team, needed in zip(seats, needs, strict=True):
        program.row(dict.fromkeys(team.values(), 1), size, size)
        for skill, names in holders.items():
            has = program.variable(lower=skill in needed)
            program.row({team[name]: 1 for name in names} | {has: -1}, least=0)
            loss[has] = -size
    began = perf_counter()
    values, bound = program.minimise(loss, seconds)
    gain = -inf if values is None else round(-sum(values[at] * loss[at] for at in loss))
    return gain, -bound < gain + 1, perf_counter() - began


def outcome(gain, proved, seconds):
    return f"{gain} {'proved in' if proved else 'open after'} {seconds:.1f} s"


def references(seconds, alone):
    others = [] if alone else ["CP-SAT", "HiGHS"]
    header("Roster", "People", "Size", "Tasks", "Optimum", "teamgain", "Bound", *others)
    for case in table("proofs.csv"):
        people = excerpt(case["roster"], int(case["first"]), int(case["people"]))
        needs, size = [t.split(";") for t in case["tasks"].split("|") if t], int(case["size"])
        tasks = {f"t{at}": need for at, need in enumerate(needs)}
        result = solve(people, tasks, size=size, lam=0, time_limit=seconds)
        cells = [outcome(result.gain, result.status == "optimal", result.seconds), result.bound]
        if not alone:
            needs = needs or [[]] * (len(people) // size)
            problems = [as_problem(people, need, {}) for need in needs]
            cells.append(outcome(*solve_staffing(problems, [size] * len(needs), seconds)))
            cells.append(outcome(*by_highs(people, needs, size, seconds)))
        row(case["roster"], len(people), size, len(tasks), case["best_gain"], *cells)


def random_case(generator):
    """Return up to 48 people, tasks or none, and options, with each extension by chance."""
    name, size = generator.choice(ROSTERS), generator.randint(3, 6)
    count = generator.randint(24, 48)
    people = excerpt(name, generator.randint(1, len(roster(name)) - count), count)
    skills, names = sorted({skill for own in people.values() for skill in own}), list(people)
    common = max(skills, key=lambda skill: sum(skill in own for own in people.values()))
    staffed = generator.random() < 0.4
    tasks = random_tasks(people, generator.randint(3, count // size) * staffed, generator)
    extras = {
        "need": common,
        "apart": [names[:3]],
        "together": [names[3:5]],
        "weights": dict.fromkeys(skills[::3], 2),
        "ties": [(a, b, generator.choice([0, 3])) for a, b in zip(names, names[7:], strict=False)],
    }
    options = {key: value for key, value in extras.items() if generator.random() < 0.2}
    options |= {"size": size} if staffed else {"teams": -(-count // size)}
    if generator.random() < 0.3:
        people = {n: {skill: generator.randint(1, 4) for skill in own} for n, own in people.items()}
    wishers = generator.sample(names, generator.choice([0, 0, 0, count // 2, count]))
    wishes = {name: generator.sample(skills, len(skills) // 5) for name in wishers}
    options["lam"] = generator.choice([0, 0.5, 1, 2])
    return teamgain.Roster(people, wishes=wishes), tasks, options


def others_like_them(seconds, cases):
    results = []
    for seed in range(cases):
        people, tasks, options = random_case(random.Random(seed))
        results.append(solve(people, tasks, time_limit=seconds, **options))
    times = sorted(result.seconds for result in results)
    still_open = [seed for seed, result in enumerate(results) if result.status != "optimal"]
    header("Cases of 24 to 48 people", "Proved", "Median seconds", "Slowest", "Open seeds")
    row(cases, cases - len(still_open), f"{times[cases // 2]:.2f}", f"{times[-1]:.1f}", still_open)


def gaps(seconds):
    header("People", "Tasks", "Size", "Staffed", "Score", "Bound", "Gap", "Seconds")
    for count, tasks, size in STAFFING:
        people = excerpt("so2025.csv", 1, count)
        asked = random_tasks(people, tasks, random.Random(count + tasks))
        result = teamgain.staff(people, asked, size=size, time_limit=seconds)
        gap, staffed = f"{result.bound / result.score - 1:.2%}", len(result.teams)
        row(count, tasks, size, staffed, result.score, result.bound, gap, f"{result.seconds:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--cases", type=int, default=60, help="how many random cases")
    parser.add_argument("--alone", action="store_true", help="skip the other solvers")
    arguments = parser.parse_args()
    references(arguments.seconds, arguments.alone)
    others_like_them(arguments.seconds, arguments.cases)
    gaps(arguments.seconds)
