"""The commands for researchers."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from teamgain.cli.options import (
    Method,
    Reading,
    RosterFile,
    Ruling,
    Seed,
    TasksFile,
    TimeLimit,
    flag,
)
from teamgain.cli.terminal import compile_notice, progress_bar, tell
from teamgain.errors import InputError
from teamgain.model.methods import TIME_LIMIT


@dataclass
class Cluster:
    workers: Annotated[
        int | None, flag(value="N", says="Local processes. Default: one for each core.")
    ] = None
    scheduler: Annotated[
        str | None, flag(value="ADDRESS", says="Use this Dask cluster instead.")
    ] = None


def batch(
    file: RosterFile,
    tasks: TasksFile,
    *,
    output: Annotated[
        str, flag("-o", "--output", value="FILE", says="The results, a line of JSON each.")
    ],
    ruling: Ruling,
    method: Method = "best",
    time_limit: TimeLimit = TIME_LIMIT,
    seed: Seed = 0,
    cluster: Cluster,
    reading: Reading,
) -> None:
    """Solve many tasks, each on its own. Run it again to resume.

    The time limit is for each task.
    """
    from teamgain.cli.job import load, located
    from teamgain.study.batch import plan_batch, run_batch

    roster, rules = load(file, reading, ruling, output, [tasks])
    plan = plan_batch(roster, located(tasks), method, time_limit, seed, rules)
    with compile_notice(), progress_bar("Solving") as advance:
        counts = run_batch(plan, Path(output), cluster.workers, cluster.scheduler, advance)
    tell(f"{output}: " + ", ".join(f"{count} {status}" for status, count in counts.most_common()))


def generate(
    people: Annotated[int, flag(value="N", says="The number of people.")],
    skills: Annotated[int, flag(value="M", says="The number of skills.")],
    distribution: Annotated[
        str, flag(value="NAME", says="Of skills per person: uniform, gaussian (default) or pareto.")
    ] = "gaussian",
    seed: Annotated[int, flag(value="N", says="The same seed gives the same files.")] = 0,
    output: Annotated[
        str | None, flag("-o", "--output", value="FILE", says="Default: standard output.")
    ] = None,
    tasks: Annotated[
        int, flag(value="N", says="Also write N tasks, to the output's name plus -tasks.")
    ] = 0,
) -> None:
    """Write a random roster, as in the paper's experiments."""
    from teamgain.report.files import check_target, write_file
    from teamgain.study.generate import as_table, random_roster, random_tasks

    if tasks and not output:
        raise InputError("Tasks go in a file beside the roster. Name the roster with -o FILE.")
    if output:
        check_target(output)
    roster = random_roster(people, skills, distribution, seed)
    needs = random_tasks(roster, skills, tasks, seed)
    if not output:
        sys.stdout.write(as_table("name", roster).decode())
        return
    files = {Path(output): as_table("name", roster)}
    if tasks:
        files[Path(output).with_stem(Path(output).stem + "-tasks")] = as_table("task", needs)
    for path, data in files.items():
        write_file(path, data)
        tell(f"Saved {path}")


def reproduce(
    *,
    output: Annotated[
        str, flag("-o", "--output", value="DIR", says="The folder for figures, runs and the page.")
    ],
    quick: Annotated[bool, flag("--quick", says="Fewer points and tasks.")] = False,
    seed: Annotated[int, flag(value="N", says="Another seed draws other rosters and tasks.")] = 0,
    cluster: Cluster,
) -> None:
    """Run the paper's experiments, and compare with its claims."""
    from teamgain.study.reproduce import reproduce as run

    with compile_notice(), progress_bar("Experiments") as advance:
        print(run(Path(output), quick, seed, cluster.workers, cluster.scheduler, advance))
