"""The roster and the projects of a piece of work, read together as a command reads them."""

from dataclasses import asdict
from typing import Any

from teamgain.api.inputs import make_request
from teamgain.errors import InputError
from teamgain.model.options.standard import PROJECTS, VETO
from teamgain.model.task import Project, parse_size
from teamgain.read.inputs.flags import PROJECT_COLUMN
from teamgain.read.inputs.projects import ProjectBook
from teamgain.read.survey.choices import unused_vetoes
from teamgain.request.request import Request
from teamgain.request.validation import clean
from teamgain.text.strings import split_list
from teamgain.web.controls import for_page
from teamgain.web.jobs import Workspace
from teamgain.web.replies import doubts_view, error_view
from teamgain.web.roster_view import refusal_view, roster_view
from teamgain.web.schema import PageWork


def reading_view(work: PageWork, workspace: Workspace) -> dict[str, Any]:
    """A roster is shown even if its projects are refused."""
    try:
        request = make_request(work.job, *workspace.arguments(work))
        roster, projects = request.roster, _projects_view(request)
        vetoes = [*request.matching(VETO), *unused_vetoes(request)]
    except InputError as error:
        projects, vetoes = error_view(error), []
        try:
            roster = workspace.roster(work)
        except InputError as refusal:
            return refusal_view(refusal)
    columns = _project_columns(work, workspace)
    return roster_view(roster, vetoes) | {"projects": projects | {"columns": columns}}


def task_view(task: Any) -> dict[str, Any]:
    need = [item.strip() for text in task.need for item in split_list(text) if item.strip()]
    return {"name": task.name, "need": need, "size": task.size and parse_size(task.size)}


def _project_view(project: Project) -> dict[str, Any]:
    least, most = parse_size(project.size)
    size = project.size and f"{least}-{most or ''}"
    return asdict(project) | task_view(project) | {"size": size}


def _projects_view(request: Request) -> dict[str, Any]:
    return {
        "found": [_project_view(project) for project in request[PROJECTS] or ()],
        "doubts": doubts_view(request.doubts),
        "warnings": list(map(for_page, request.warnings)),
        "notes": list(map(for_page, request.notes)),
    }


def _project_columns(work: PageWork, workspace: Workspace) -> list[str]:
    """Return the headers of the table of projects, even of one that is refused."""
    if not (table := work.rules.get(PROJECTS.name)):
        return []
    try:
        roles = clean(PROJECT_COLUMN, work.rules.get(PROJECT_COLUMN.name) or [])
        return ProjectBook(workspace.files.get(table)).headers(roles)
    except InputError:
        return []
