"""Whole commands: starting, compiling, batches and the experiments."""

import json
import os
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.common import ROSTERS, command, header, row

FORM = ("form", "example", "--need", "SQL,React", "--size", "4-6")


def batch(folder, name, *options):
    path = Path(folder, "results.jsonl")
    path.unlink(missing_ok=True)
    seconds = command(
        "batch", ROSTERS / f"{name}.csv", ROSTERS / f"{name}-tasks.csv", "-o", path, *options
    )[1]
    rows = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    proved = sum(found["status"] in ("optimal", "infeasible") for found in rows)
    row(
        f"batch {name} {' '.join(map(str, options))}",
        f"{seconds:.1f} s, {proved} of {len(rows)} proved",
    )
    return seconds


if __name__ == "__main__":
    header("Command", "Measured")
    with tempfile.TemporaryDirectory() as folder:
        fresh = os.environ | {"NUMBA_CACHE_DIR": folder}
        row("form, the first run", f"{command(*FORM, env=fresh)[1]:.1f} s")
        row(
            "split, the first run",
            f"{command('split', 'example', '--size', 5, env=fresh)[1]:.1f} s",
        )
        for label, arguments in (("form on the example", FORM), ("--help", ["--help"])):
            row(label, f"{median(command(*arguments, env=fresh)[1] for _ in range(7)):.2f} s")
        command(*FORM)
        batch(folder, "imdb", "--size", "1-5")
        one, two = (batch(folder, "bibsonomy", "--size", "1-12", "--workers", n) for n in (1, 2))
        row("Two workers against one", f"{one / two:.2f} times as fast")
        row("reproduce", f"{command('reproduce', '-o', folder)[1]:.0f} s")
        row("reproduce --quick", f"{command('reproduce', '--quick', '-o', folder)[1]:.0f} s")
