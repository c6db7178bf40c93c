"""The routes. docs/web.md describes them."""

import mimetypes
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles

from teamgain import __version__
from teamgain.errors import InputError
from teamgain.examples import bundled
from teamgain.model.result import Tradeoff
from teamgain.model.task import parse_size
from teamgain.model.text import split_list
from teamgain.read.files import outline
from teamgain.read.source import Source, load
from teamgain.read.tasks import read_tasks
from teamgain.report.json import dumps
from teamgain.report.save import Export, as_bytes
from teamgain.text.catalogue import phrase_book
from teamgain.text.language import language, say
from teamgain.web.guard import guard
from teamgain.web.jobs import Outcome, Workshop
from teamgain.web.memory import Refusal
from teamgain.web.schema import JobRequest, Language, RosterRequest
from teamgain.web.views import for_page, result_view, roster_view

SECONDS_TO_WAIT = 0.25
Download = Literal["xlsx", "csv", "html", "json", "canvas", "moodle"]


def create_app() -> FastAPI:
    # FastAPI's own documentation pages load scripts from a CDN, so only the schema is served.
    app = FastAPI(
        title="teamgain",
        version=__version__,
        docs_url=None,
        redoc_url=None,
        openapi_url="/api/openapi.json",
    )
    workshop = Workshop()
    app.middleware("http")(guard)
    for kind in (InputError, Refusal, RequestValidationError):
        app.add_exception_handler(kind, _as_error)
    app.include_router(_input_routes(workshop), prefix="/api")
    app.include_router(_job_routes(workshop), prefix="/api")
    # Windows may have registered another type, and browsers refuse a module with it.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True))
    return app


def _json(data: object, status: int = 200) -> Response:
    return Response(dumps(data, one_line=True), status, media_type=JSONResponse.media_type)


async def _as_error(_: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        return _json({"error": f"{'.'.join(map(str, first['loc']))}: {first['msg']}"}, 400)
    return _json(
        {"error": for_page(str(error))}, error.status if isinstance(error, Refusal) else 400
    )


def _input_routes(workshop: Workshop) -> APIRouter:
    routes = APIRouter()

    @routes.post("/files")
    async def upload(request: Request, name: str = "roster") -> Response:
        """Hold the request's body as a file."""
        return _json({"id": workshop.files.put(Source(name[:200], await request.body()))})

    @routes.post("/examples/{name}")
    def example(name: Literal["example", "example-tasks"]) -> Response:
        """Hold a bundled example as a file."""
        return _json({"id": workshop.files.put(Source(name, load(bundled(name)).data))})

    @routes.post("/inspect")
    def inspect(request: RosterRequest) -> Response:
        """Say how a roster is read; or why not, with the sheets and columns to choose from."""
        with language(request.lang):
            try:
                return _json(roster_view(workshop.roster(request)))
            except InputError as error:
                source = workshop.files.get(request.roster)
                sheets, headers = outline(source, request.read.sheet, request.read.encoding)
                columns = [(header, "other") for header in headers]
                return _json(
                    {"error": for_page(str(error)), "sheets": sheets, "column_list": columns}
                )

    @routes.get("/files/{file_id}/tasks")
    def tasks(file_id: str) -> Response:
        """Read a file as a table of tasks."""
        return _json(
            [
                {
                    "name": task.name,
                    "need": [
                        item.strip()
                        for text in task.need
                        for item in split_list(text)
                        if item.strip()
                    ],
                    "size": task.size and parse_size(task.size),
                }
                for task in read_tasks(workshop.files.get(file_id))
            ]
        )

    @routes.get("/words/{lang}")
    def words(lang: Language) -> Response:
        """Return the page's translations."""
        return _json(phrase_book(lang))

    return routes


def _job_routes(workshop: Workshop) -> APIRouter:
    routes = APIRouter(prefix="/jobs")

    def result_of(job_id: str) -> Outcome:
        job = workshop.jobs.get(job_id)
        if job.result is None:
            raise Refusal(409, job.error or say("The search has not ended yet."))
        return job.result

    @routes.post("")
    def start(request: JobRequest) -> Response:
        """Start a solve."""
        with language(request.lang):
            return _json({"id": workshop.start(request)})

    @routes.get("/{job_id}")
    def state(job_id: str) -> Response:
        """Say how far a job is, after waiting a moment for it to end."""
        job = workshop.jobs.get(job_id)
        ended = job.ended.wait(SECONDS_TO_WAIT)
        found: dict[str, Any] = {
            "state": "running" if not ended else "failed" if job.error else "done"
        }
        found["progress"] = job.progress and job.progress._asdict()
        return _json({**found, "error": job.error and for_page(job.error)})

    @routes.post("/{job_id}/stop")
    def stop(job_id: str) -> Response:
        """End a job with its best result so far."""
        workshop.jobs.get(job_id).cancel.set()
        return _json({})

    @routes.get("/{job_id}/view", include_in_schema=False)
    def view(job_id: str) -> Response:
        return _json(result_view(result_of(job_id)))

    @routes.get("/{job_id}/result")
    def download(
        job_id: str, kind: Download = "json", course: str | None = None, lang: Language = "en"
    ) -> Response:
        """Return the result as the command's -o or --export writes it."""
        result, is_export = result_of(job_id), kind in ("canvas", "moodle")
        if is_export and isinstance(result, Tradeoff):
            raise InputError(say("A trade-off has no groups to export."))
        name = f"teams-{kind}.csv" if is_export else f"teams.{kind}"
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        with language(lang):
            return Response(
                as_bytes(
                    result,
                    "csv" if is_export else kind,
                    Export(kind if is_export else None, course),
                ),
                200,
                headers,
                mimetypes.guess_type(name)[0],
            )

    return routes
