"""The routes that serve the page alone. Each takes the whole work, so a restart loses nothing."""

import base64
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response

from teamgain.api.controls import for_controls, with_flags
from teamgain.api.renewal import renewed
from teamgain.api.work import seats_kept
from teamgain.errors import InputError
from teamgain.evaluate.result import Teams
from teamgain.read.flags import READING
from teamgain.read.source import PROJECT_ENDING, Source
from teamgain.report.exports.export import ID_FIELDS
from teamgain.report.exports.handout import unfit_to_post
from teamgain.report.project_file import as_project_file
from teamgain.report.save import EXPORTS, Export, check_export
from teamgain.report.words.scorecard import before_handing_out
from teamgain.request.project_file import Handout, read_project_file, with_files
from teamgain.text.language import say
from teamgain.web.controls import for_page, options_view
from teamgain.web.jobs import Workspace
from teamgain.web.reading_view import reading_view
from teamgain.web.replies import as_json, attachment, or_error, result_file
from teamgain.web.schema import AnswerRequest, PageWork, PersonRequest, RenewalRequest
from teamgain.web.views import (
    judged_view,
    person_view,
    rules_view,
    splits_view,
    team_view,
    wishes_view,
)


def board_routes(workspace: Workspace) -> APIRouter:
    routes = APIRouter(include_in_schema=False)

    @routes.get("/options")
    def options() -> Response:
        return as_json(options_view())

    @routes.post("/reading")
    def reading(work: PageWork) -> Response:
        return as_json(reading_view(work, workspace))

    @routes.post("/answer")
    def answer(answered: AnswerRequest) -> Response:
        """Return the options, with the flags of an answer to a doubt."""
        options = with_flags(answered.read | answered.rules, answered.flags)
        read = {
            option.name: options.pop(option.name) for option in READING if option.name in options
        }
        return as_json({"read": read, "rules": options})

    @routes.post("/searches")
    def search(work: PageWork, again: bool = False, repair: bool = False) -> Response:
        job_id, seconds = workspace.search(work, again, repair)
        return as_json({"id": job_id, "seconds": seconds})

    @routes.post("/alternatives")
    def alternatives(work: PageWork, count: int) -> Response:
        teams = workspace.split(work)
        job_id = workspace.compare(teams, splits_view, alternatives=count)
        return as_json(splits_view(teams) | {"id": job_id})

    @routes.post("/why")
    def why(question: PersonRequest) -> Response:
        """Everyone else who is pinned keeps their seat."""
        teams, person = workspace.split(question.work), question.person
        seats = seats_kept(question.work, teams._request, person)
        return as_json({"id": workspace.compare(teams, wishes_view, why=[person], **seats)})

    @routes.post("/board")
    def board(work: PageWork) -> Response:
        view = or_error(lambda: rules_view(workspace.board(work)))
        if work.teams and "error" not in view:
            view["judged"] = or_error(lambda: judged_view(workspace.judge(work)))
        return as_json(view)

    @routes.post("/team")
    def team(work: PageWork, name: str) -> Response:
        judged = workspace.judge(work)
        found = [t for t in judged.teams if t.name == name] if isinstance(judged, Teams) else []
        if not found:
            raise InputError(say("A team needs at least one member."))
        return as_json(team_view(found[0]))

    @routes.post("/person")
    def person(question: PersonRequest) -> Response:
        return as_json(or_error(lambda: person_view(workspace.board(question.work), question)))

    @routes.post("/renewal")
    def renewal(asked: RenewalRequest) -> Response:
        old, new = workspace.roster(asked.earlier), workspace.roster(asked.work)
        work, news = renewed(asked.work, old, new, workspace.board)
        kept = work and work.model_dump(include={"rules", "teams", "pinned"})
        return as_json({"kept": kept, "news": news})

    return routes


def _export(kind: str | None, chosen: Handout) -> Export:
    """Give each export only the choices that it takes."""
    show = chosen.show if kind == "students" else []
    column = chosen.id_column if kind in ID_FIELDS else None
    field = chosen.id_fields.get(kind or "")
    id_column = f"{column}={field}" if column and field else column
    group_set = chosen.group_set if (kind or "").startswith("blackboard") else None
    return Export(kind, chosen.course or None, show, id_column or None, group_set or None)


def file_routes(workspace: Workspace) -> APIRouter:
    routes = APIRouter(include_in_schema=False)

    @routes.post("/exports")
    def exports(work: PageWork) -> Response:
        """Say what is wrong with the teams, and of each export how to use it or why it fails."""
        roster = workspace.board(work).request.roster
        placed = [roster.person(name) for team in work.teams for name in team.members]

        def notes(kind: str) -> dict[str, Any]:
            found = check_export(roster, EXPORTS[kind][0], _export(kind, work.handout), placed)
            return {"notes": list(map(for_page, found)), "safe": not unfit_to_post(roster)}

        files = {kind: or_error(partial(notes, kind)) for kind in EXPORTS}
        return as_json(files | {"warnings": before_handing_out(workspace.judge(work))})

    @routes.post("/download")
    def download(work: PageWork, ending: str, export: str | None = None) -> Response:
        return result_file(workspace.judge(work), ending, _export(export or None, work.handout))

    @routes.post("/project")
    def save(work: PageWork) -> Response:
        return attachment(f"teams{PROJECT_ENDING}", as_project_file(work, workspace.files.get))

    @routes.post("/project/open")
    async def open_project(request: Request, name: str = "project") -> Response:
        """Return the work with ids for keys, and its files for the browser to keep."""
        work, files = read_project_file(Source(name[:200], await request.body()))
        ids = {key: workspace.hold(files[key]) for key in work.file_keys()}
        work.roster = ids[work.roster]
        both = (with_files(options, ids.__getitem__) for options in (work.read, work.rules))
        work.read, work.rules = map(for_controls, both)
        held = [(ids[k], files[k].name, base64.b64encode(files[k].data).decode()) for k in ids]
        return as_json({"work": work.model_dump(), "files": held})

    return routes
