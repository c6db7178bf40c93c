"""From a piece of work, on the page or in a project file, to the arguments of a job."""

from collections.abc import Callable, Mapping
from typing import Any

from teamgain.api.inputs import as_roster, make_request
from teamgain.evaluate.result import Teams
from teamgain.model.measure import FAIRNESS, Measure
from teamgain.model.options.standard import (
    LESSONS,
    MAX_TEAMS,
    PRIORITY,
    PROJECTS,
    SEARCH,
    SIZE,
    TEACH,
    TEAMS,
)
from teamgain.model.roster import Roster
from teamgain.model.task import ANY_SIZE, NamedTeams, Project, Task
from teamgain.read.flags import READING
from teamgain.read.inputs.flags import PROJECT_COLUMN
from teamgain.read.inputs.projects import ProjectBook
from teamgain.read.source import Source
from teamgain.read.survey.flags import CHOICES
from teamgain.request.project_file import Files, Work, read_project_file, with_files
from teamgain.request.request import Request
from teamgain.request.validation import all_options, overridden, validate
from teamgain.rules.include import INCLUDE
from teamgain.rules.keep import KEEP, Keep
from teamgain.rules.listed import Listed
from teamgain.rules.pin import PIN
from teamgain.rules.sizes import SIZES
from teamgain.text.language import listing, say

Options = dict[str, Any]
# These shape a search, and `score` does not take them.
_NOT_JUDGED = (TEAMS.name, MAX_TEAMS.name)
# Without projects these say the same thing, so a flag for one replaces them all.
_HOW_MANY = (SIZE.name, TEAMS.name, SIZES.name)


def options_of_work(work: Work, files: Files) -> Options:
    """Return the rules, with the projects of a split among them."""
    options = with_files(work.rules, files)
    if work.job == "split" and work.tasks:
        options[PROJECTS.name] = [Project(**task.model_dump()) for task in work.tasks]
    return options


def tasks_of(work: Work) -> list[Task] | None:
    return [Task(t.name, t.need, t.size) for t in work.tasks] if work.job == "staff" else None


def named_teams(work: Work) -> NamedTeams:
    filled = [team for team in work.teams if team.members]
    projects = {team.name: team.project for team in filled if team.project}
    return NamedTeams({team.name: team.members for team in filled}, projects)


def _pins(work: Work, request: Request) -> dict[str, str]:
    """Return the team of each person who is pinned by hand. A rule about them comes first."""
    person, seats = request.roster.person, {n: t.name for t in work.teams for n in t.members}
    ruled = {person(name) for name, _ in request[PIN]} | request.excluded
    return {
        name: seats[name] for name in work.pinned if name in seats and person(name) not in ruled
    }


def seats_kept(work: Work, request: Request, but: str | None = None) -> Options:
    """Return the option that keeps everyone who is pinned on their team, `but` for one person."""
    pins = {name: team for name, team in _pins(work, request).items() if name != but}
    return {PIN.name: {**dict(request[PIN]), **pins}}


def around_edits(work: Work, request: Request, options: Mapping[str, Any], repair: bool) -> Options:
    """Return the options of a search that keeps the edits. A split also moves few others.

    They move only for rules that must hold, since the cheapest `repair` of the other rules is
    often for a team to follow whoever was moved, which undoes the edit.
    """
    if work.job == "form":
        return {**options, INCLUDE.name: [*request[INCLUDE], *_pins(work, request)]}
    around = {**options, **seats_kept(work, request)}
    if work.job == "staff" or not any(team.members for team in work.teams):
        return around
    earlier = named_teams(work)
    order = _few_moves_first(request, work.unsettled, repair)
    around |= {KEEP.name: earlier, PRIORITY.name: order}
    # Another number of teams would break up teams, so it is left open only where it must change.
    (least, most), count, people = request[SIZE] or ANY_SIZE, len(earlier.members), request.people
    is_open = not (request[PROJECTS] or request[SIZES])
    if is_open and least * count <= len(people) <= (most or len(people)) * count:
        around.setdefault(TEAMS.name, count)
    return around


def _is_worth_a_move(level: Measure) -> bool:
    """Of the wishes, only a project from one's own list weighs like a rule.

    A rule that is added up with a wish may be traded for it, so it is a wish too.
    """
    return all(not measure.wish or measure == Listed.measure for measure in level.members)


def _few_moves_first(request: Request, unsettled: list[str], repair: bool) -> list[str]:
    """A repair moves people for a rule, but not for a wish, nor to better the last search.

    Each level keeps its name, and so its slack: a repair moves nobody for what is within that.
    """
    settled = [m for m in request.levels if {p.name for p in m.members}.isdisjoint(unsettled)]
    first = list(filter(_is_worth_a_move, settled)) if repair else []
    order = dict.fromkeys([*first, Keep.measure, *request.levels])
    return [level.name for level in order if level != FAIRNESS or request.fair]


def unsettled_in(result: Teams) -> list[str]:
    """Return the rules that another search might meet better, or that gave way to a wish."""
    measured = {each.name: each for each in result.measures if each.asked}
    found, behind_wish = [], False
    for level in result._request.levels:
        used = [measured[part.name] for part in level.members if part.name in measured]
        if used and not _is_worth_a_move(level):
            behind_wish = True
        else:
            found += [e.name for e in used if e.value and (behind_wish or not e.optimal)]
    return found


def open_project(
    job: str, path: str, typed: Mapping[str, Any], warn: Callable[[list[str]], None]
) -> tuple[Roster, Options]:
    """Return a project file's roster, and the arguments of `job` with `typed` in their place."""
    work, files = read_project_file(path)
    typed = {name: value for name, value in typed.items() if value is not None}
    reading = {o.name: typed.pop(o.name) for o in READING if o.name in typed}
    reading = overridden(with_files(work.read, files.__getitem__), reading)
    source, saved = files[work.roster], options_of_work(work, files.__getitem__)
    values = validate(work.job, saved) | validate(job, typed | reading)
    roster = as_roster(source, values)
    if job == "inspect":
        return roster, typed
    if job in PROJECTS.jobs and _holds_projects(source, Request(job, roster, values)):
        saved[PROJECTS.name] = source
    if job == "score":
        saved = {name: value for name, value in saved.items() if name not in _NOT_JUDGED}
        return roster, overridden(saved, typed) | _given(work)
    if unused := [name for name in saved if job not in all_options()[name].jobs]:
        flags = listing([all_options()[name].flag for name in unused])
        warn([say("{job} does not use the project's {flags}.", job=job, flags=flags)])
    if PROJECTS.name not in saved and not typed.keys().isdisjoint(_HOW_MANY):
        unused += _HOW_MANY
    options = overridden({n: value for n, value in saved.items() if n not in unused}, typed)
    if job != work.job:
        warn(_other_job(job, work))
        return roster, options
    has_new_rules = any(all_options()[name] not in (*SEARCH, LESSONS, TEACH) for name in typed)
    request = make_request(job, roster, options)
    options = overridden(around_edits(work, request, options, has_new_rules), typed)
    return roster, options | ({"tasks": tasks_of(work)} if job == "staff" else {})


def _holds_projects(workbook: Source, request: Request) -> bool:
    """Whether the projects are on another sheet. No path leads from the roster back to it."""
    if request[PROJECTS] is not None or len(request.roster.reading.sheets) < 2:
        return False
    is_asked = request[CHOICES] or request[PROJECT_COLUMN]
    return bool(is_asked) and ProjectBook(workbook).are_named_in(request)


def _other_job(job: str, work: Work) -> list[str]:
    message = (
        "The project was saved for {saved}, so {job} does not use its tasks or teams. "
        "To go on with them, run: teamgain {saved}"
    )
    return [say(message, saved=work.job, job=job)] if work.teams or tasks_of(work) else []


def _given(work: Work) -> Options:
    if not work.teams:
        return {}
    if work.job == "form":
        return {"team": work.teams[0].members}
    return {"teams": named_teams(work), "tasks": tasks_of(work)}
