"""`best`, GTGA and CP-SAT side by side, 10 s each."""

import argparse
import random
from statistics import geometric_mean
from typing import NamedTuple

import teamgain
from benchmarks.common import header, roster, row, sparse_people, table
from benchmarks.cpsat import solve_team
from teamgain.api.inputs import as_problem
from teamgain.study.generate import DISTRIBUTIONS, random_roster

SECONDS, LEAST_SECONDS = 10, 0.001


class Measured(NamedTuple):
    name: str
    known: float
    score: float
    gtga: float | None
    ours: float
    theirs: float
    small: bool


def given_cases():
    for case in table("cases.csv"):
        size = (1, int(case["max_size"])) if case["max_size"] else None
        rules = {"lam": case["lambda"], "size": size}
        yield case["case"], roster(case["roster"]), case["task"], rules, int(case["best_known"])


def other_cases(seed):
    """Yield the same five settings on rosters from another seed, and on random slices."""
    generator = random.Random(seed)
    rosters = {name: (random_roster(128, 128, name, seed), 28) for name in DISTRIBUTIONS}
    rosters["narrow"] = sparse_people(128, 128, 16, seed, spread=4), 28
    for name, count in (("so2025", 200), ("so2019", 5000), ("bibsonomy", 1000), ("imdb", 2500)):
        whole = roster(f"{name}.csv")
        rosters[f"{name}-{count}"] = (
            {n: whole.skills_of(n) for n in generator.sample(whole.names, count)},
            7,
        )
    for name, (people, needed) in rosters.items():
        drawn = teamgain.Roster(people)
        need = generator.sample(drawn.skills, needed)
        for lam, most in ((1, None), (8, None), (50, None), (1, 7), (1, 8)):
            label = f"size{most}" if most else f"lambda{lam}"
            yield f"{name}/{label}", drawn, need, {"lam": lam, "size": most and (1, most)}, None


def measure(name, people, need, rules, known):
    result = teamgain.form(people, need, time_limit=SECONDS, **rules)
    try:
        gtga = teamgain.form(people, need, method="gtga", **rules).score
    except teamgain.NoTeamError:
        gtga = None
    cpsat = solve_team(as_problem(people, need, rules), SECONDS)
    ours = max(LEAST_SECONDS, result.seconds) if result.status == "optimal" else SECONDS
    theirs = max(LEAST_SECONDS, cpsat.seconds) if cpsat.proved else SECONDS
    known = (cpsat.score or result.score) if known is None else known
    row(
        name,
        known,
        result.score,
        result.bound,
        f"{1000 * ours:.1f}",
        gtga,
        cpsat.score,
        f"{1000 * theirs:.0f}",
    )
    return Measured(
        name, known, result.score, gtga, ours, theirs, len(people) <= 200 and bool(rules["size"])
    )


def summarise(cases):
    header("Measure", f"Of {len(cases)} cases")
    row("best reaches the best known score", sum(case.score >= case.known for case in cases))
    row("GTGA reaches the score of best", sum(case.gtga == case.score for case in cases))
    row("best proves", sum(case.ours < SECONDS for case in cases))
    row("CP-SAT proves", sum(case.theirs < SECONDS for case in cases))
    row("best, geometric mean", f"{1000 * geometric_mean(case.ours for case in cases):.1f} ms")
    row("best, slowest", f"{max(case.ours for case in cases):.2f} s")
    row("Times faster, geometric mean", f"{geometric_mean(c.theirs / c.ours for c in cases):.0f}")
    row("Times faster, least", f"{min(case.theirs / case.ours for case in cases):.1f}")
    row(
        "Slowest with ≤ 200 people and a size limit",
        f"{max(c.ours for c in cases if c.small):.3f} s",
    )


def plot(cases, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.subplots()
    for label, field, colour in (("best", "ours", "#0f6b57"), ("CP-SAT", "theirs", "#c26a00")):
        times = sorted(t for case in cases if (t := getattr(case, field)) < SECONDS)
        counts = [0, *range(1, len(times) + 1), len(times)]
        axes.step(
            [LEAST_SECONDS, *times, SECONDS], counts, where="post", label=label, color=colour, lw=2
        )
    axes.set(xscale="log", xlabel="Seconds", ylabel=f"Cases proved, of {len(cases)}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(loc="lower right", frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, help="use 40 other cases, drawn with this seed")
    parser.add_argument("--plot", metavar="FILE")
    options = parser.parse_args()
    header("Case", "Known", "best", "Bound", "ms", "GTGA", "CP-SAT", "ms")
    measured = [
        measure(*case)
        for case in (given_cases() if options.seed is None else other_cases(options.seed))
    ]
    summarise(measured)
    if options.plot:
        plot(measured, options.plot)
