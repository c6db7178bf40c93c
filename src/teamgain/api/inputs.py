"""From a caller's arguments to a roster, a problem and a run."""

import threading
from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from teamgain.errors import InputError
from teamgain.model.numbers import non_negative, whole
from teamgain.model.problem import Problem
from teamgain.model.progress import Progress
from teamgain.model.request import Names, Rules, Task, make_problem
from teamgain.model.roster import Roster
from teamgain.text.language import say

if TYPE_CHECKING:
    from teamgain.solve.run import Run

Callback = Callable[[Progress], object]
# A `Roster`, a mapping of names to skills, or whatever `read_roster` takes.
RosterLike = Any


def as_roster(roster: RosterLike, rules: Rules) -> Roster:
    wishes = rules.get("wishes_column")
    if isinstance(roster, Mapping):
        roster = Roster(roster)
    if isinstance(roster, Roster) and not wishes:
        return roster
    from teamgain.read.roster import read_roster, with_wishes

    if isinstance(roster, Roster):
        return with_wishes(roster, wishes or ())
    return read_roster(roster, wishes_column=wishes)


def as_problem(roster: RosterLike, need: Names, rules: Rules) -> Problem:
    roster, ties = as_roster(roster, rules), rules.get("ties")
    if isinstance(ties, str | PathLike | bytes) or hasattr(ties, "columns"):
        from teamgain.read.ties import read_ties

        ties = read_ties(ties, roster)
    return make_problem(roster, need, rules, () if ties is None else ties)


def as_run(
    time_limit: float,
    seed: int,
    threads: int | None,
    progress: Callback | None,
    cancel: threading.Event | None,
) -> "Run":
    from teamgain.solve.run import Run

    seconds = float(non_negative(time_limit, say("The time limit (--time-limit)")))
    threads = None if threads is None else whole(threads, "--threads")
    return Run(seconds, whole(seed, "--seed", 0), threads, progress, cancel)


def as_tasks(tasks: Any) -> list[Task]:
    """Return the tasks in a list of `Task`, a mapping of names to needs, or a table."""
    if isinstance(tasks, Mapping):
        tasks = [Task(str(name), need) for name, need in tasks.items()]
    elif not isinstance(tasks, list | tuple):
        from teamgain.read.tasks import read_tasks

        tasks = read_tasks(tasks)
    if not tasks or not all(isinstance(task, Task) for task in tasks):
        raise InputError(say("Give at least one task, as Task(name, need, size)."))
    if len({task.name for task in tasks}) < len(tasks):
        raise InputError(say("every task needs a name of its own."))
    return list(tasks)


def as_teams(teams: Any, roster: Roster) -> dict[str, list[str]]:
    """Return the members by team from a `Teams`, a mapping, a list of lists, or a table."""
    if hasattr(teams, "teams"):
        return {team.name or "": team.team for team in teams.teams}
    if isinstance(teams, list | tuple):
        teams = {say("Team {number}", number=at): team for at, team in enumerate(teams, 1)}
    if isinstance(teams, Mapping):
        return {str(name): roster.split_names(team) for name, team in teams.items()}
    from teamgain.read.teams import read_teams

    return read_teams(teams, roster)
