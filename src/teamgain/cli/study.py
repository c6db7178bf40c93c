"""The commands for researchers."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from teamgain.cli.options import OUTPUT, Flag, RosterFile, RulesFile, TasksFile, Typed
from teamgain.cli.terminal import compile_notice, progress_bar, tell
from teamgain.errors import InputError
from teamgain.text.language import later, listing, say, titled


@dataclass
class Cluster:
    workers: Annotated[
        int | None, Flag(later("Local processes. Default: one for each core."), "N")
    ] = None
    scheduler: Annotated[str | None, Flag(later("Use this Dask cluster instead."), "ADDRESS")] = (
        None
    )


def batch(
    file: RosterFile,
    tasks: TasksFile,
    output: Annotated[str, Flag(later("The results, a line of JSON each."), "FILE", OUTPUT)],
    typed: Typed,
    cluster: Cluster,
    rules: RulesFile = None,
) -> None:
    from teamgain.cli.job import gather, load, located, warn
    from teamgain.report.network import file_notes
    from teamgain.study.batch import plan_batch, run_batch

    roster, options = load("batch", file, gather(rules, typed), output, [rules, tasks])
    plan = plan_batch(roster, located(tasks), options)
    warn(file_notes(plan[0].base))
    with compile_notice(), progress_bar(say("Solving")) as advance:
        counts = run_batch(plan, Path(output), cluster.workers, cluster.scheduler, advance)
    tell(titled(output, listing([f"{count} {status}" for status, count in counts.most_common()])))


def generate(
    people: Annotated[int, Flag(later("The number of people."), "N")],
    skills: Annotated[int, Flag(later("The number of skills."), "M")],
    distribution: Annotated[
        str, Flag(later("Of skills per person: uniform, gaussian (default) or pareto."), "NAME")
    ] = "gaussian",
    seed: Annotated[int, Flag(later("The same seed gives the same files."), "N")] = 0,
    output: Annotated[str | None, Flag(later("Default: standard output."), "FILE", OUTPUT)] = None,
    tasks: Annotated[
        int, Flag(later("Also write N tasks, to the output's name plus -tasks."), "N")
    ] = 0,
) -> None:
    from teamgain.cli.job import write_bytes
    from teamgain.report.files import check_target, write_file
    from teamgain.study.generate import as_table, random_roster, random_tasks

    if tasks and not output:
        raise InputError(say("Tasks go in a file beside the roster. Name the roster with -o FILE."))
    if output:
        check_target(output)
    roster = random_roster(people, skills, distribution, seed)
    needs = random_tasks(roster, skills, tasks, seed)
    if not output:
        write_bytes(as_table("name", roster))
        return
    files = {Path(output): as_table("name", roster)}
    if tasks:
        files[Path(output).with_stem(Path(output).stem + "-tasks")] = as_table("task", needs)
    for path, data in files.items():
        write_file(path, data)
        tell(say("Saved {file}", file=path))


def reproduce(
    output: Annotated[
        str, Flag(later("The folder for figures, runs and the page."), "DIR", OUTPUT)
    ],
    cluster: Cluster,
    quick: Annotated[bool, Flag(later("Fewer points and tasks."), None, ("--quick",))] = False,
    seed: Annotated[int, Flag(later("Another seed draws other rosters and tasks."), "N")] = 0,
) -> None:
    from teamgain.study.reproduce import reproduce as run

    with compile_notice(), progress_bar(say("Experiments")) as advance:
        print(run(Path(output), quick, seed, cluster.workers, cluster.scheduler, advance))
