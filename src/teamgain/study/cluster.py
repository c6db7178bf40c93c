"""Work on an existing Dask cluster. Dask waits for ever by default, so each wait has a limit."""

import asyncio
import hashlib
import logging
import time
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

import distributed
from distributed import Client, Security, WorkerPlugin, as_completed, get_worker
from distributed.comm import connect
from distributed.versions import VersionMismatchWarning

from teamgain.errors import InputError, SystemFault
from teamgain.text.language import say

Item = TypeVar("Item")
Output = TypeVar("Output")
SECONDS_TO_CONNECT, SECONDS_WITHOUT_WORKERS, SECONDS_TO_ANSWER = 10, 15, 120
SECONDS_BETWEEN_LOOKS, SECONDS_BETWEEN_CHECKS = 0.02, 1.0
MOST_QUEUED = 2000
_NOT_INSTALLED = ("ModuleNotFoundError", "ImportError", "AttributeError")


class Shared(WorkerPlugin):  # type: ignore[misc]
    """A plugin reaches each worker once, also one that joins or restarts later."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _call(function: Callable[[Any, Item], Output], name: str, item: Item) -> Output:
    return function(get_worker().plugins[name].value, item)


@cache
def source_digest() -> str:
    """Tell copies of teamgain apart, even two with one version number."""
    sources = (path.read_text("utf-8") for path in Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256("".join(sorted(sources)).encode()).hexdigest()


def on_cluster(
    function: Callable[[Any, Item], Output], shared: Any, items: Sequence[Item], address: str
) -> Iterator[Output]:
    name, waiting = f"teamgain-{uuid.uuid4()}", iter(items)

    def submit(count: int) -> list[Any]:
        return [client.submit(_call, function, name, i, pure=False) for i in islice(waiting, count)]

    with _connection(address) as client:
        _wait_for_a_worker(client, address)
        _check_dask(client)
        _check_teamgain(client)
        try:
            _ask(client, client.register_plugin, Shared(shared), name)
            running = as_completed(submit(MOST_QUEUED), loop=client.loop)
            while not running.is_empty():
                finished = _next_finished(running, client, address)
                yield from _ask(client, client.gather, finished)
                running.update(submit(len(finished)))
        finally:
            with suppress(Exception):
                _ask(client, client.unregister_worker_plugin, name, seconds=SECONDS_TO_CONNECT)


@contextmanager
def _connection(address: str) -> Iterator[Any]:
    """Yield a client. Whatever goes wrong becomes one line, in the place of Dask's own log."""
    log = logging.getLogger("distributed")
    level, client = log.level, None
    log.setLevel(logging.CRITICAL + 1)
    try:
        client = _connect(address)
        yield client
    except (InputError, SystemFault):
        raise
    except Exception as error:
        message = "The Dask cluster failed ({cause}). Check its log, then run the command again."
        cause = f"{type(error).__name__}: {error}".splitlines()[0][:160].rstrip(": .")
        raise SystemFault(say(message, cause=cause)) from None
    finally:
        if client is not None:
            with suppress(Exception):
                client.close(timeout=SECONDS_TO_CONNECT)
        log.setLevel(level)


async def _shake_hands(address: str) -> None:
    """A client waits for ever on a port that is open but silent, whatever its timeout."""
    async with asyncio.timeout(SECONDS_TO_CONNECT):
        line = await connect(address, **Security().get_connection_args("client"))
        await line.close()


def _connect(address: str) -> Any:
    try:
        asyncio.run(_shake_hands(address))
    except ValueError:
        message = '--scheduler takes an address such as tcp://127.0.0.1:8786, not "{address}".'
        raise InputError(say(message, address=address)) from None
    except OSError:
        message = "No Dask scheduler answers at {address}. Check that it is running."
        raise SystemFault(say(message, address=address)) from None
    try:
        with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
            return Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except Exception:  # a scheduler of another version fails on the very first request
        message = (
            "The scheduler at {address} does not work with Dask {version}. Install that there."
        )
        raise SystemFault(say(message, address=address, version=distributed.__version__)) from None


def _ask(client: Any, method: Any, *arguments: object, seconds: float = SECONDS_TO_ANSWER) -> Any:
    return client.sync(partial(method, *arguments), callback_timeout=seconds)


def _wait_for_a_worker(client: Any, address: str) -> None:
    deadline = time.monotonic() + SECONDS_WITHOUT_WORKERS
    while not _ask(client, client.nthreads):
        if time.monotonic() > deadline:
            message = (
                "The Dask scheduler at {address} has had no workers for {seconds} s. "
                'Start one with "dask worker {address}", then run the command again.'
            )
            raise SystemFault(say(message, address=address, seconds=SECONDS_WITHOUT_WORKERS))
        time.sleep(SECONDS_BETWEEN_CHECKS / 5)


def _next_finished(running: Any, client: Any, address: str) -> list[Any]:
    """A task may take long, so what is timed is the time without workers."""
    checked = time.monotonic()
    while not running.has_ready():
        time.sleep(SECONDS_BETWEEN_LOOKS)
        if time.monotonic() > checked + SECONDS_BETWEEN_CHECKS:
            _wait_for_a_worker(client, address)
            checked = time.monotonic()
    return list(running.next_batch(block=False))


def _check_dask(client: Any) -> None:
    """Dask only warns of a mismatch, and may then fail anywhere or hang."""
    found = _ask(client, client.get_versions)
    for place, versions in {
        client.scheduler.address: found["scheduler"],
        **found["workers"],
    }.items():
        for package in ("python", "distributed", "dask"):
            ours, theirs = (
                str(each["packages"].get(package)) for each in (found["client"], versions)
            )
            if ours.split(".")[:2] != theirs.split(".")[:2]:
                message = (
                    "The cluster has {package} {theirs} at {place}, but this machine has {ours}. "
                    "Install the same version everywhere."
                )
                raise SystemFault(
                    say(message, package=package, theirs=theirs, place=place, ours=ours)
                )


def _check_teamgain(client: Any) -> None:
    """The scheduler unpacks the tasks, so it needs teamgain too."""
    try:
        theirs = {*_ask(client, client.run, source_digest).values()}
        theirs.add(_ask(client, client.run_on_scheduler, source_digest))
    except Exception as error:
        # Dask hands some errors back as a plain Exception that quotes the real one.
        if not any(kind in repr(error) for kind in _NOT_INSTALLED):
            raise
        theirs = set()
    if theirs != {source_digest()}:
        message = (
            "The cluster lacks teamgain, or has another version. "
            "Install this one for the scheduler and every worker, and restart them."
        )
        raise SystemFault(say(message))
