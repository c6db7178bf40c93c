"""`split` beside a random split, repeated GTGA and CP-SAT. The figures are total gains."""

import argparse

import teamgain
from benchmarks.common import header, roster, row, table
from benchmarks.cpsat import solve_split
from teamgain.api.inputs import as_problem

# A larger model takes minutes and gigabytes just to build.
MOST_CPSAT_SEATS = 250_000


def repeated_gtga(people, sizes):
    """Take GTGA's team from those who are left, again and again. The task is ignored."""
    taken, gain = [], 0
    for size in sizes:
        result = teamgain.form(people, method="gtga", size=size, lam=0, exclude=taken)
        taken, gain = taken + result.team, gain + result.gain
    return gain


def measure(case, seconds, alone):
    people, count, known = roster(case["roster"]), int(case["teams"]), int(case["best_known_gain"])
    result = teamgain.split(people, case["task"], teams=count, time_limit=seconds, strict=True)
    cells = [
        case["roster"],
        known,
        result.gain,
        f"{result.gain / known:.2%}",
        f"{result.seconds:.1f}",
        result.gain_bound,
    ]
    if not alone:
        sizes, cpsat = [len(team.team) for team in result.teams], "too large"
        if count * len(people) <= MOST_CPSAT_SEATS:
            cpsat = (
                solve_split(as_problem(people, case["task"], {}), sizes, seconds).score or "none"
            )
        cells += [
            round(result.random_gain),
            repeated_gtga(people, sorted(sizes, reverse=True)),
            cpsat,
        ]
    row(*cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--alone", action="store_true", help="skip the other methods")
    options = parser.parse_args()
    others = [] if options.alone else ["Random", "Repeated GTGA", "CP-SAT"]
    header("Roster", "Best known", "split", "Share", "Seconds", "Bound", *others)
    for case in table("split.csv"):
        measure(case, options.seconds, options.alone)
