"""From a caller's arguments to a request and a run. Every file that they name is read here."""

import inspect
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from teamgain.errors import InputError
from teamgain.model.options.standard import PROJECTS, SECONDS, SEED, THREADS
from teamgain.model.problem import Problem
from teamgain.model.progress import Progress
from teamgain.model.reading import Known
from teamgain.model.roster import Roster
from teamgain.model.task import NamedTeams, Names, Project, Task
from teamgain.read.flags import READING, WISHES_COLUMN
from teamgain.read.inputs.flags import PROJECT_COLUMN
from teamgain.read.source import Source, load
from teamgain.read.survey.answers import warn_of_unused_meanings
from teamgain.read.survey.flags import CHOICES
from teamgain.request.request import Request
from teamgain.request.validation import all_options, options_of, validate
from teamgain.text.language import say

if TYPE_CHECKING:
    from teamgain.read.options import ReadOptions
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
    values, source = validate(job, options), roster
    if hasattr(values.get(PROJECTS.name), "read"):
        values[PROJECTS.name] = load(values[PROJECTS.name])
    roster = as_roster(source, values)
    for name in list(values):
        if reader := _READERS.get(all_options()[name].file):
            values[name] = reader(values[name], roster)
    request = Request(job, roster, values, () if tasks is None else as_tasks(tasks))
    if (projects := _projects(request, source)) is not None:
        values[PROJECTS.name] = projects
    warn_of_unused_meanings(request)
    return request


def _is_table(given: Any) -> bool:
    return given is not None and not isinstance(given, Mapping | list | tuple)


def _projects(request: Request, source: RosterLike) -> list[Project] | None:
    """Without --projects, they are on another sheet of the roster's file, or only in --choices."""
    given, reading = request[PROJECTS], request.roster.reading
    if given is None and not request[CHOICES] and not request[PROJECT_COLUMN]:
        return None
    from teamgain.read.inputs.projects import ProjectBook
    from teamgain.read.survey.chosen_projects import chosen_projects

    if _is_table(given):
        return ProjectBook(given).read(request)
    workbook = source if isinstance(source, Source | bytes) else reading.path
    if given is None and len(reading.sheets) > 1 and _can_read_twice(workbook):
        book = ProjectBook(workbook)
        if book.are_named_in(request):
            return book.read(request)
    if request[PROJECT_COLUMN]:
        raise InputError(say("--project-column needs a table of projects. Give --projects."))
    return chosen_projects(request) if given is None else _named(given, Project)


def _can_read_twice(given: Any) -> bool:
    """A pipe cannot be."""
    if isinstance(given, str | PathLike):
        return given != "-" and Path(given).is_file()
    return given is not None and not hasattr(given, "read")


def _known(values: Mapping[str, Any]) -> Known:
    """Return what the options say of the roster's columns. Faults in them are told later."""
    naming = (o for o in map(all_options().get, values) if o and o.control.kind == "columns")
    columns = tuple((pattern, o.flag[2:]) for o in naming for pattern in values[o.name])
    given, projects = values.get(PROJECTS.name), []
    with suppress(InputError):
        if _is_table(given) and _can_read_twice(given):
            from teamgain.read.inputs.projects import ProjectBook

            return Known(columns, ProjectBook(given).names(values.get(PROJECT_COLUMN.name, ())))
        projects = [] if given is None or _is_table(given) else _named(given, Project)
    return Known(columns, tuple(text for p in projects for text in (p.name, p.code) if text))


def as_problem(roster: RosterLike, need: Names, options: Mapping[str, Any]) -> Problem:
    return make_request("form", roster, {"need": need, **options}).problem


def as_roster(roster: RosterLike, values: Mapping[str, Any]) -> Roster:
    """`values` are validated options. Those for reading apply."""
    reading = {o.name: values[o.name] for o in READING if values.get(o.name) not in (None, (), [])}
    if isinstance(roster, Mapping):
        roster = Roster(roster)
    if isinstance(roster, Roster) and not reading:
        return roster
    from teamgain.read.roster import read_knowing, with_wishes

    if not isinstance(roster, Roster):
        reading["alias"] = dict(reading.get("alias", ()))
        return read_knowing(roster, _known(values), cast("ReadOptions", reading))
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


def _named(given: Any, kind: type[Task]) -> list[Any]:
    if isinstance(given, Mapping):
        given = [kind(str(name), need) for name, need in given.items()]
    if not given or not all(isinstance(task, Task) for task in given):
        raise InputError(say("Give at least one, as {kind}(name, need, size).", kind=kind.__name__))
    if len({task.name for task in given}) < len(given):
        raise InputError(say("every task needs a name of its own."))
    return [task if isinstance(task, kind) else kind(**vars(task)) for task in given]


def as_tasks(tasks: Any) -> list[Task]:
    """Return the tasks in a list of `Task`, a mapping of names to needs, or a table."""
    from teamgain.read.inputs.tasks import read_tasks

    return read_tasks(tasks) if _is_table(tasks) else _named(tasks, Task)


def _as_supervisors(given: Any, _: Roster) -> dict[str, int | None]:
    """Return each supervisor's capacity, from a mapping or a table."""
    from teamgain.read.inputs.supervisors import capacity_of, read_supervisors

    if isinstance(given, Mapping):
        return {str(n): None if most is None else capacity_of(n, most) for n, most in given.items()}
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
    "supervisors": _as_supervisors,
    "teams": _as_earlier,
    "rounds": _as_rounds,
    "ties": _as_ties,
    "network": _as_network,
}
