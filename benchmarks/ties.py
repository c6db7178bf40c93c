"""`split` on ties alone, which is the maximally diverse grouping problem.

A pair's cost is 100 less its diversity. The reference is what iterated maxima search (Lai and Hao)
reached in 10 s on one core.
"""

import argparse
from math import comb

import teamgain
from benchmarks.common import SHARED, header, row, table

TIES = SHARED / "data" / "ties"


def measure(case, **options):
    name, known = case["case"], int(case["diversity"])
    options |= {"teams": int(case["teams"]), "ties": TIES / f"{name}-ties.csv", "learn": "none"}
    result = teamgain.split(TIES / f"{name}.csv", **options)
    diversity = 100 * sum(comb(len(team.team), 2) for team in result.teams) - result.cost
    row(name, case["teams"], known, diversity, f"{diversity / known:.2%}", f"{result.seconds:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    header("Case", "Teams", "Reference", "split", "Share", "Seconds")
    for case in table("ties.csv"):
        measure(case, time_limit=options.seconds, threads=options.threads)
