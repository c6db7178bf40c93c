"""From a caller's arguments to a request and a run. Every file that they name is read here."""

import inspect
import threading
from collections.abc import Callable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeVar

from teamgain.errors import InputError
from teamgain.model.options.standard import SECONDS, SEED, THREADS
from teamgain.model.problem import Problem
from teamgain.model.progress import Progress
from teamgain.model.roster import Roster
from teamgain.model.task import NamedTeams, Names, Project, Task
from teamgain.read.flags import READING, WISHES_COLUMN
from teamgain.read.source import Source
from teamgain.request.request import Request
from teamgain.request.validation import all_options, options_of, validate
from teamgain.text.language import say

if TYPE_CHECKING:
    from teamgain.solve.common.run import Run

Callback = Callable[[Progress], object]
# A `Roster`, a mapping of names to skills, or whatever `read_roster` takes.
RosterLike = Any
Function = TypeVar("Function", bound=Callable[..., Any])


def takes_options(function: Function) -> Function:
    """Show, in the signature that `help` prints, the options of the job with this name."""
    signature = inspect.signature(function)
    *own, _ = signature.parameters.values()
    names = [o.name for o in options_of(function.__name__) if o.name not in signature.parameters]
    more = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in names]
    function.__signature__ = signature.replace(parameters=[*own, *more])  # type: ignore[attr-defined]
    return function


def make_request(
    job: str, roster: RosterLike, options: Mapping[str, Any], tasks: Any = None
) -> Request:
    values = validate(job, options)
    roster = as_roster(roster, values)
    for name in list(values):
        if reader := _READERS.get(all_options()[name].file):
            values[name] = reader(values[name], roster)
    return Request(job, roster, values, () if tasks is None else as_tasks(tasks))


def as_problem(roster: RosterLike, need: Names, options: Mapping[str, Any]) -> Problem:
    return make_request("form", roster, {"need": need, **options}).problem


def as_roster(roster: RosterLike, values: Mapping[str, Any]) -> Roster:
    """`values` are validated options. Those for reading apply."""
    reading = {o.name: values[o.name] for o in READING if values.get(o.name) not in (None, (), [])}
    if isinstance(roster, Mapping):
        roster = Roster(roster)
    if isinstance(roster, Roster) and not reading:
        return roster
    from teamgain.read.roster import read_roster, with_wishes

    if not isinstance(roster, Roster):
        reading["alias"] = dict(reading.get("alias", ()))
        return read_roster(roster, **reading)
    if late := reading.keys() - {WISHES_COLUMN.name}:
        message = (
            '"{name}" says how to read a file, and this roster is read. Give it to read_roster.'
        )
        raise InputError(say(message, name=min(late)))
    return with_wishes(roster, reading[WISHES_COLUMN.name])


def as_run(
    request: Request, progress: Callback | None = None, cancel: threading.Event | None = None
) -> "Run":
    from teamgain.solve.common.run import Run

    return Run(float(request[SECONDS]), request[SEED], request[THREADS], progress, cancel)


def _named(given: Any, kind: type[Task], read: Callable[[Any], Any]) -> list[Any]:
    if isinstance(given, Mapping):
        given = [kind(str(name), need) for name, need in given.items()]
    elif not isinstance(given, list | tuple):
        given = read(given)
    if not given or not all(isinstance(task, Task) for task in given):
        raise InputError(say("Give at least one, as {kind}(name, need, size).", kind=kind.__name__))
    if len({task.name for task in given}) < len(given):
        raise InputError(say("every task needs a name of its own."))
    return [task if isinstance(task, kind) else kind(**vars(task)) for task in given]


def as_tasks(tasks: Any) -> list[Task]:
    """Return the tasks in a list of `Task`, a mapping of names to needs, or a table."""
    from teamgain.read.inputs.tasks import read_tasks

    return _named(tasks, Task, read_tasks)


def as_projects(projects: Any, _: Roster) -> list[Project]:
    from teamgain.read.inputs.tasks import read_projects

    return _named(projects, Project, read_projects)


def _as_supervisors(given: Any, _: Roster) -> dict[str, int]:
    """Return each supervisor's capacity, from a mapping or a table."""
    from teamgain.read.inputs.supervisors import capacity_of, read_supervisors

    if isinstance(given, Mapping):
        return {str(name): capacity_of(str(name), most) for name, most in given.items()}
    return read_supervisors(given)


def as_teams(teams: Any, roster: Roster) -> NamedTeams:
    """Return the teams in a `Teams`, a mapping of names to members, a list of lists, or a table."""
    if isinstance(teams, NamedTeams):
        return teams
    if hasattr(teams, "teams"):
        projects = {team.name: team.project for team in teams.teams if team.project}
        return NamedTeams({team.name or "": team.team for team in teams.teams}, projects)
    if isinstance(teams, list | tuple):
        teams = {say("Team {number}", number=at): team for at, team in enumerate(teams, 1)}
    if isinstance(teams, Mapping):
        return NamedTeams({str(name): roster.split_names(team) for name, team in teams.items()})
    from teamgain.read.inputs.teams import read_named_teams

    return read_named_teams(teams, roster)


def _as_earlier(teams: Any, roster: Roster) -> NamedTeams | None:
    earlier = as_teams(teams, roster)
    return earlier if earlier.members else None


def _as_rounds(given: Any, roster: Roster) -> list[NamedTeams]:
    """A list of lists is one round, and any other list has several."""
    several = isinstance(given, list | tuple) and not any(
        isinstance(g, list | tuple) for g in given
    )
    return [as_teams(each, roster) for each in (given if several else [given])]


def _as_ties(ties: Any, roster: Roster) -> Any:
    if isinstance(ties, str | PathLike | bytes | Source) or hasattr(ties, "columns"):
        from teamgain.read.inputs.ties import read_ties

        return read_ties(ties, roster)
    return ties


def _as_network(network: Any, roster: Roster) -> Any:
    from teamgain.read.inputs.network import read_network

    return read_network(network, roster)


# What turns each kind of `Option.file` into the model's values.
_READERS: dict[str, Callable[[Any, Roster], Any]] = {
    "projects": as_projects,
    "supervisors": _as_supervisors,
    "teams": _as_earlier,
    "rounds": _as_rounds,
    "ties": _as_ties,
    "network": _as_network,
}
