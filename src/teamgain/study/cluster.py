"""Work on an existing Dask cluster."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

from distributed import Client, KilledWorker, WorkerPlugin, as_completed, get_worker

from teamgain.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
SECONDS_TO_CONNECT = 10
MOST_QUEUED = 2000


class Shared(WorkerPlugin):  # type: ignore[misc]
    """A plugin reaches each worker once, also one that joins or restarts later."""

    def __init__(self, value: Any) -> None:
        self.value = value


def _call(function: Callable[[Any, Item], Outcome], name: str, item: Item) -> Outcome:
    return function(get_worker().plugins[name].value, item)


def on_cluster(
    function: Callable[[Any, Item], Outcome], shared: Any, items: Sequence[Item], address: str
) -> Iterator[Outcome]:
    try:
        client = Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Check that it is running."
        ) from None
    name, waiting = f"teamgain-{uuid.uuid4()}", iter(items)

    def submit(count: int) -> list[Any]:
        return [client.submit(_call, function, name, i, pure=False) for i in islice(waiting, count)]

    with client:
        try:
            client.register_plugin(Shared(shared), name=name)
            running = as_completed(submit(MOST_QUEUED), loop=client.loop)
            for finished in running.batches():
                yield from client.gather(finished)
                running.update(submit(len(finished)))
        except (KilledWorker, CancelledError, OSError, ImportError) as error:
            message = (
                f"The cluster failed ({type(error).__name__}). "
                f"Check that it has teamgain, then run the command again."
            )
            raise InputError(message) from None
        finally:
            with suppress(Exception):
                client.unregister_worker_plugin(name)
