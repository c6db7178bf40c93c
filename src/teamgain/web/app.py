"""The routes. docs/web.md describes them."""

import mimetypes
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles

from teamgain import __version__
from teamgain.errors import InputError, NoTeamError
from teamgain.examples import bundled
from teamgain.read.inputs.tasks import read_tasks
from teamgain.read.source import Source, load
from teamgain.report.save import EXPORTS, Export
from teamgain.text.catalogue import phrase_book
from teamgain.text.language import language, say
from teamgain.web.controls import for_page
from teamgain.web.guard import guard
from teamgain.web.jobs import Outcome, Workspace
from teamgain.web.memory import Refusal
from teamgain.web.page_routes import board_routes, file_routes
from teamgain.web.reading_view import task_view
from teamgain.web.replies import as_json, error_view, result_file
from teamgain.web.roster_view import refusal_view, roster_view
from teamgain.web.schema import JobRequest, Language, RosterRequest

SECONDS_TO_WAIT = 0.25
Download = Literal[
    "xlsx",
    "csv",
    "html",
    "json",
    "canvas",
    "moodle",
    "moodle-groups",
    "blackboard",
    "blackboard-groups",
]
Example = Literal["example", "example-tasks", "example-class", "example-projects"]


def create_app() -> FastAPI:
    # FastAPI's own documentation pages load scripts from a CDN, so only the schema is served.
    app = FastAPI(
        title="teamgain",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        openapi_url="/api/openapi.json",
    )
    workspace = Workspace()
    app.middleware("http")(guard)
    for kind in (InputError, NoTeamError, Refusal, RequestValidationError):
        app.add_exception_handler(kind, _as_error)
    for routes in (_input_routes, _job_routes, board_routes, file_routes):
        app.include_router(routes(workspace), prefix="/api")
    # Windows may have registered another type, and browsers refuse a module with it.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True))
    return app


async def _as_error(_: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        return as_json({"error": f"{'.'.join(map(str, first['loc']))}: {first['msg']}"}, 400)
    return as_json(error_view(error), error.status if isinstance(error, Refusal) else 400)


def _input_routes(workspace: Workspace) -> APIRouter:
    routes = APIRouter()

    @routes.post("/files")
    async def upload(request: Request, name: str = "roster") -> Response:
        """Hold the request's body as a file."""
        return as_json({"id": workspace.hold(Source(name[:200], await request.body()))})

    @routes.post("/examples/{name}")
    def example(name: Example) -> Response:
        """Hold a bundled example as a file."""
        return as_json({"id": workspace.hold(Source(name, load(bundled(name)).data))})

    @routes.get("/examples/{name}", include_in_schema=False)
    def example_file(name: Example) -> Response:
        return Response(load(bundled(name)).data, media_type="text/csv")

    @routes.post("/inspect")
    def inspect(request: RosterRequest) -> Response:
        """Say how a roster is read; or why not, with the sheets and columns to choose from."""
        with language(request.lang):
            try:
                return as_json(roster_view(workspace.roster(request)))
            except InputError as error:
                return as_json(refusal_view(error))

    @routes.get("/files/{file_id}/tasks")
    def tasks(file_id: str) -> Response:
        """Read a file as a table of tasks."""
        return as_json(list(map(task_view, read_tasks(workspace.files.get(file_id)))))

    @routes.get("/words/{lang}")
    def words(lang: Language) -> Response:
        """Return the page's translations."""
        return as_json(phrase_book(lang))

    return routes


def _job_routes(workspace: Workspace) -> APIRouter:
    routes = APIRouter(prefix="/jobs")

    def result_of(job_id: str) -> Outcome:
        job = workspace.jobs.get(job_id)
        if job.result is None:
            raise Refusal(409, job.error or say("The search has not ended yet."))
        return job.result

    @routes.post("")
    def start(request: JobRequest) -> Response:
        """Start a solve."""
        with language(request.lang):
            return as_json({"id": workspace.start(request)})

    @routes.get("/{job_id}")
    def state(job_id: str) -> Response:
        """Say how far a job is, after waiting a moment for it to end."""
        job = workspace.jobs.get(job_id)
        ended = job.ended.wait(SECONDS_TO_WAIT)
        found: dict[str, Any] = {
            "state": "running" if not ended else "failed" if job.error else "done"
        }
        found["progress"] = job.progress and job.progress._asdict()
        return as_json({**found, "error": job.error and for_page(job.error)})

    @routes.post("/{job_id}/stop")
    def stop(job_id: str) -> Response:
        """End a job with its best result so far."""
        workspace.jobs.get(job_id).cancel.set()
        return as_json({})

    @routes.get("/{job_id}/view", include_in_schema=False)
    def view(job_id: str) -> Response:
        return as_json(workspace.jobs.get(job_id).view(result_of(job_id)))

    @routes.get("/{job_id}/result")
    def download(
        job_id: str,
        kind: Download = "json",
        export: Literal["students"] | None = None,
        show: Annotated[list[str] | None, Query()] = None,
        id_column: str | None = None,
        course: str | None = None,
        group_set: str | None = None,
        lang: Language = "en",
    ) -> Response:
        """Return the result as the command's -o or --export writes it."""
        ending, chosen = ("csv", kind) if kind in EXPORTS else (kind, export)
        with language(lang):
            return result_file(
                result_of(job_id), ending, Export(chosen, course, show or (), id_column, group_set)
            )

    return routes
