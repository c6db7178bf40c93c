"""The smallest team with every skill, and rosters of specialists: 10 s for each solver."""

import argparse
import random

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

import teamgain
from benchmarks.common import SHARED, header, row, table
from benchmarks.cpsat import solve_cover, solve_team
from teamgain.api.inputs import as_problem

SECONDS = 10
# Clusters, the skills in each, and the ranges of a person's skills in their own and at large.
SPECIALISTS = [
    (8, 25, (5, 15), (0, 0)),
    (12, 25, (6, 15), (0, 0)),
    (20, 10, (3, 7), (0, 0)),
    (10, 20, (5, 12), (0, 1)),
    (20, 10, (3, 7), (0, 1)),
    (10, 12, (3, 8), (1, 2)),
    (10, 20, (5, 12), (0, 3)),
    (12, 25, (6, 15), (2, 2)),
]


def specialists(clusters, width, own, stray, seed, people=400):
    generator, roster = random.Random(seed), {}
    for person in range(people):
        first = width * generator.randrange(clusters)
        skills = generator.sample(range(first, first + width), generator.randint(*own))
        skills += generator.sample(range(clusters * width), generator.randint(*stray))
        roster[f"p{person}"] = [f"s{skill}" for skill in sorted(set(skills))]
    return teamgain.Roster(roster)


def highs_cover(roster):
    """Return the size of the best cover that HiGHS, as SciPy ships it, finds."""
    held, ones = roster.holdings, np.ones(len(roster))
    matrix = csr_array((np.ones(len(held.owner)), (held.skill, held.owner)))
    rules = {"constraints": LinearConstraint(matrix, 1), "bounds": Bounds(0, 1)}
    found = milp(ones, integrality=ones, options={"time_limit": SECONDS}, **rules)
    return found.fun and round(found.fun)


def covers(seed, alone):
    header("Roster", "Record", "All weights 0", "λ = 1,000,000", "CP-SAT", "HiGHS")
    for case in table("cover.csv"):
        roster = teamgain.read_roster(SHARED / "data/cover" / case["roster"])
        ours = [
            len(teamgain.form(roster, roster.skills, time_limit=SECONDS, seed=seed, **rules).team)
            for rules in ({"weights": dict.fromkeys(roster.skills, 0)}, {"lam": 10**6})
        ]
        others = ("", "") if alone else (solve_cover(roster, SECONDS).score, highs_cover(roster))
        row(case["roster"], case["smallest_known"], *ours, *others)


def clustered(seed, alone):
    header("Clusters × skills", "Own", "Stray", "Score", "Gap", "Seconds", "CP-SAT")
    for clusters, width, own, stray in SPECIALISTS:
        roster = specialists(clusters, width, own, stray, seed)
        need = random.Random(seed).sample(roster.skills, 8)
        ours = teamgain.form(roster, need, lam=12, time_limit=SECONDS)
        theirs = "" if alone else solve_team(as_problem(roster, need, {"lam": 12}), SECONDS).score
        gap = "proved" if ours.status == "optimal" else f"{ours.bound / ours.score - 1:.1%}"
        shape = f"{clusters} × {width}", "{}–{}".format(*own), "{}–{}".format(*stray)
        row(*shape, ours.score, gap, f"{ours.seconds:.2f}", theirs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--alone", action="store_true", help="leave out CP-SAT and HiGHS")
    parser.add_argument("--only", choices=["covers", "specialists"])
    options = parser.parse_args()
    if options.only != "specialists":
        covers(options.seed, options.alone)
    if options.only != "covers":
        clustered(options.seed, options.alone)
