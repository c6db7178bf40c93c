"""Serve the page on this computer only."""

import socket
import threading
import warnings
import webbrowser
from contextlib import suppress
from importlib import import_module

import uvicorn

import teamgain
from teamgain.errors import InputError
from teamgain.examples import bundled
from teamgain.web.app import create_app

USUAL_PORT = 8765
LOOPBACK = "127.0.0.1"


def serve(port: int | None, open_browser: bool) -> None:
    listener = _listen(port)
    address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
    print(f"teamgain is at {address} (Ctrl-C stops it)", flush=True)
    # FastAPI silences this for a moment at a time, which the warm-up's thread can undo.
    warnings.filterwarnings("ignore", "The 'alias' attribute with value", module="pydantic")
    threading.Thread(target=_warm_up, daemon=True).start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    # No log: addresses hold file names, and tracebacks could quote a roster.
    config = uvicorn.Config(
        create_app(), log_level="critical", access_log=False, timeout_graceful_shutdown=1
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((LOOPBACK, USUAL_PORT))
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except (OSError, OverflowError):
        raise InputError(f"Port {port} cannot be used. Choose another with --port.") from None


def _warm_up() -> None:
    """Load and compile the solvers while the user is still choosing a file."""
    from teamgain.solve.jit import background
    from teamgain.solve.partition.driver import PRECOMPILE

    background.start(PRECOMPILE)
    import_module("teamgain.solve.partition.constraint_search")
    teamgain.form(bundled("example"), size=4)
