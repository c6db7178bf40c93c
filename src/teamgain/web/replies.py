"""The shapes of the server's answers."""

import mimetypes
from collections.abc import Callable, Iterable
from typing import Any

from fastapi import Response
from fastapi.responses import JSONResponse

from teamgain.errors import InputError, NoTeamError
from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.model.doubt import Doubt
from teamgain.report.formats.json import dumps
from teamgain.report.save import Export, as_bytes
from teamgain.web.controls import for_page


def as_json(data: object, status: int = 200) -> Response:
    return Response(dumps(data, one_line=True), status, media_type=JSONResponse.media_type)


def or_error(view: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """Half-made rules are a usual state of the page, so their fault is an answer like any other."""
    try:
        return view()
    except (InputError, NoTeamError) as error:
        return error_view(error)


def error_view(error: Exception) -> dict[str, Any]:
    return {"error": for_page(str(error)), "doubts": doubts_view(getattr(error, "doubts", ()))}


def doubts_view(doubts: Iterable[Doubt]) -> list[dict[str, Any]]:
    return [
        doubt._asdict() | {"answers": [answer._asdict() for answer in doubt.answers]}
        for doubt in doubts
    ]


def attachment(name: str, data: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(data, 200, headers, mimetypes.guess_type(name)[0])


def result_file(result: Result | Teams | Tradeoff, ending: str, export: Export) -> Response:
    name = f"teams-{export.kind}.{ending}" if export.kind else f"teams.{ending}"
    return attachment(name, as_bytes(result, ending, export))
