"""Run one function over many items, on local cores or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, ProcessPoolExecutor, wait
from functools import partial
from itertools import islice
from time import perf_counter
from typing import Any, TypeVar

from teamgain.api.one import form
from teamgain.errors import InputError, SystemFault
from teamgain.solve.common.run import cores
from teamgain.text.language import current_language, language, say
from teamgain.text.numbers import whole

Item = TypeVar("Item")
Output = TypeVar("Output")
QUEUED_PER_WORKER = 4
# A process pool refuses more than this on Windows.
MOST_WORKERS_ON_WINDOWS = 61
# A process takes about this long to start, so work that ends sooner stays in this one.
SECONDS_TO_START = 0.3

_shared: Any = None


def each_outcome(
    function: Callable[[Any, Item], Output],
    shared: Any,
    items: Sequence[Item],
    workers: int | None,
    scheduler: str | None,
    methods: Iterable[str],
) -> Generator[Output, None, None]:
    """Yield each `function(shared, item)` as it comes. `shared` goes once to each worker."""
    function = partial(_in_language, current_language(), function)
    if scheduler is not None:
        try:
            from teamgain.study.cluster import on_cluster
        except ImportError:
            message = '--scheduler needs Dask. Install teamgain with the extra "[dask]".'
            raise InputError(say(message)) from None
        yield from on_cluster(function, shared, items, scheduler)
        return
    count = process_count(workers)
    _compile(methods)
    began, done = perf_counter(), 0
    while done < len(items) and (
        count == 1 or (not workers and perf_counter() - began < SECONDS_TO_START)
    ):
        yield function(shared, items[done])
        done += 1
    if done < len(items):
        yield from _on_processes(function, shared, items[done:], min(count, len(items) - done))


def process_count(workers: int | None) -> int:
    count = cores() if workers is None else whole(workers, "--workers")
    return min(count, MOST_WORKERS_ON_WINDOWS) if sys.platform == "win32" else count


def _in_language(
    code: str, function: Callable[[Any, Item], Output], shared: Any, item: Item
) -> Output:
    with language(code):
        return function(shared, item)


def _compile(methods: Iterable[str]) -> None:
    """Compile here, once, so that the workers find the code on disk."""
    people = {"a": ["x", "y"], "b": ["y", "z"], "c": ["w"], "d": ["z"], "e": ["x", "z", "v"]}
    for method in methods:
        form(people, ["x"], method=method, size=(1, 5), lam=2)


def _on_processes(
    function: Callable[[Any, Item], Output], shared: Any, items: Sequence[Item], count: int
) -> Iterator[Output]:
    context, waiting = multiprocessing.get_context("spawn"), iter(items)
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, context, _start, (shared,))
    try:
        running = {
            pool.submit(_call, function, i) for i in islice(waiting, count * QUEUED_PER_WORKER)
        }
        while running:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            running |= {pool.submit(_call, function, i) for i in islice(waiting, len(finished))}
            yield from (future.result() for future in finished)
    except BrokenExecutor:
        message = "A worker was killed, perhaps for lack of memory. Run the command again."
        raise SystemFault(say(message)) from None
    except OSError as error:
        message = "The workers failed: {cause}. Run the command again, with fewer --workers."
        raise SystemFault(say(message, cause=error.strerror or error)) from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown(cancel_futures=True)


def _start(shared: Any) -> None:
    global _shared
    _shared = shared
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _call(function: Callable[[Any, Item], Output], item: Item) -> Output:
    return function(_shared, item)
