"""Keep other sites away from the server, and its page away from other sites."""

import re
from collections.abc import Awaitable, Callable

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from teamgain.text.language import language, say

MOST_UPLOAD = 30_000_000
MOST_REQUEST = 5_000_000
# A project file holds several uploads.
_MOST_BYTES = {"/api/files": MOST_UPLOAD, "/api/project/open": 4 * MOST_UPLOAD}
# A foreign name that points here is how a hostile page would read the answers (DNS rebinding).
_LOCAL = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d+)?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; frame-ancestors 'none'; "
    "base-uri 'none'; form-action 'self'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


async def guard(request: Request, call_next: Callable[[Request], Awaitable[Response]]) -> Response:
    with language("zh" if request.query_params.get("lang") == "zh" else "en"):
        response = _refusal(request) or await call_next(request)
    response.headers.update(_HEADERS)
    return response


def _refusal(request: Request) -> Response | None:
    headers = request.headers
    host = headers.get("host", "")
    foreign = headers.get("sec-fetch-site") == "cross-site" and request.url.path.startswith("/api")
    if (
        foreign
        or not _LOCAL.fullmatch(host)
        or headers.get("origin", f"http://{host}") != f"http://{host}"
    ):
        return JSONResponse({"error": "Only this computer's own teamgain page may ask."}, 403)
    length = headers.get("content-length", "0")
    if "transfer-encoding" in headers or not length.isdecimal():
        return JSONResponse({"error": "Send a Content-Length."}, 411)
    most = _MOST_BYTES.get(request.url.path, MOST_REQUEST)
    if int(length) > most:
        message = say(
            "The page takes up to {size} MB. For more, use the command line.", size=most // 10**6
        )
        return JSONResponse({"error": message}, 413)
    return None
