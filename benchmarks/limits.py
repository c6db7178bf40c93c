"""One team on awkward shapes at a limit of 2 s: the overrun, the wait after Ctrl-C, and memory."""

import json
import random
import tempfile
import threading
import time
from pathlib import Path

import teamgain
from benchmarks.common import command, header, row, sparse_people
from teamgain.study.generate import as_table

SECONDS = 2


def shapes():
    """Yield a label, a function that makes the people, the need, and the options."""
    generator, need = random.Random(0), [f"s{i}" for i in range(8)]

    def links(people, count):
        return list(
            {
                tuple(f"p{i}" for i in sorted(generator.sample(range(people), 2)))
                for _ in range(count)
            }
        )

    many, wide = sparse_people(30_000, 1000, 15), sparse_people(20_000, 100_000, 8)
    yield "30,000 people", many, need, {}
    yield "30,000 people, one tie", many, need, {"ties": [("p0", "p1", 5)]}
    ties = [(*pair, generator.choice([0, 2, 5])) for pair in links(30_000, 100_000)]
    yield "30,000 people, 100,000 ties", many, need, {"ties": ties}
    yield "30,000 people, λ = 0", many, need, {"lam": 0}
    yield "30,000 people, every skill needed", many, [f"s{i}" for i in range(1000)], {"lam": 1000}
    yield "30,000 people, 300 pairs apart", many, need, {"apart": links(30_000, 300)}
    yield "30,000 people, 300 pairs together", many, need, {"together": links(30_000, 300)}
    wishes = {
        name: generator.sample(sorted(own) + need, 3) for name, own in list(many.items())[::2]
    }
    yield "30,000 people, half with wishes", teamgain.Roster(many, wishes=wishes), need, {}
    graded = {name: {s: generator.randint(1, 9) for s in own} for name, own in many.items()}
    yield "30,000 people with levels", graded, need, {}
    yield "20,000 people, 100,000 skills", wide, wide["p0"], {}
    some = sparse_people(5000, 200, 10)
    yield "5,000 people, 15,000 links", some, need, {"ties": links(5000, 15_000)}
    yield "300,000 people", sparse_people(300_000, 1000, 15), need, {}


def solve(job, roster, need, options, cancel):
    options = {"time_limit": 600 if cancel else SECONDS, "cancel": cancel, **options}
    try:
        if job == "tradeoff":
            teamgain.tradeoff(roster, need, size=(1, 400), **options)
        else:
            teamgain.form(roster, need, method=job, **options)
    except teamgain.NoTeamError:
        return ", no team"
    except teamgain.InputError:
        return ", refused"
    return ""


def seconds(job, roster, need, options, cancel_after=None):
    cancel = cancel_after and threading.Event()
    if cancel:
        threading.Timer(cancel_after, cancel.set).start()
    began = time.perf_counter()
    remark = solve(job, roster, need, options, cancel)
    return f"{time.perf_counter() - began:.1f}{remark}"


def whole_command():
    header("Whole command, one tie", "Seconds", "MB", "Members")
    with tempfile.TemporaryDirectory() as folder:
        people, ties = Path(folder, "people.csv"), Path(folder, "ties.csv")
        ties.write_text("a,b,cost\np0,p1,5\n")
        for count in (3000, 30_000, 100_000):
            people.write_bytes(as_table("name", sparse_people(count, 200, 10)))
            flags = "--need", "s0,s1,s2", "--ties", ties, "--time-limit", SECONDS, "--json"
            output, spent, memory = command("form", people, *flags)
            row(
                f"{count:,} people",
                f"{spent:.1f}",
                f"{memory:.0f}",
                len(json.loads(output)["team"]),
            )


if __name__ == "__main__":
    jobs = ["best", "tradeoff", "gtga", "mrgtga", "gsca"]
    header("Seconds in the library", *jobs, "best, cancelled after 0.5 s")
    for label, people, need, options in shapes():
        roster = people if isinstance(people, teamgain.Roster) else teamgain.Roster(people)
        spent = [seconds(job, roster, need, options) for job in jobs]
        spent.append(seconds("best", roster, need, options, 0.5))
        row(label, *spent)
    whole_command()
