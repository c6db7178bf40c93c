"""One run of a solver: its clock, its threads, and the ways to watch and stop it."""

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from time import perf_counter, sleep
from typing import Any, NamedTuple, Self, TypeVar

from teamgain.model.options.methods import TIME_LIMIT
from teamgain.model.progress import Progress
from teamgain.model.task import Team
from teamgain.solve.jit.interpreter import INTERPRETER
from teamgain.solve.jit.kernel import signature_of
from teamgain.text.numbers import plain

T = TypeVar("T")
REPORT_EVERY = 0.1


class NotCompiled(Exception):
    """A kernel is being compiled by another process, and the run does not wait for it."""


class SearchResult(NamedTuple):
    """`proved` means that the team is best or, with no team, that none exists."""

    team: Team | None
    bound: Fraction | None = None
    proved: bool = False


@dataclass
class Run:
    """The clock starts when the run is made, and stands still while a kernel compiles or loads."""

    time_limit: float = TIME_LIMIT
    seed: int = 0
    threads: int | None = None
    progress: Callable[[Progress], object] | None = None
    cancel: threading.Event | None = None
    parent: "Run | None" = None
    # Starts the compiler in another process, and says whether that worked.
    compile_elsewhere: Callable[[], bool] | None = None
    # Ends the run early, once another search has made it needless.
    is_needless: Callable[[], bool] = bool

    def __post_init__(self) -> None:
        self._started = perf_counter()
        self._reported = -REPORT_EVERY
        self._pool: ThreadPoolExecutor | None = None

    @property
    def seconds(self) -> float:
        return perf_counter() - self._started

    @property
    def left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def over(self) -> bool:
        is_cancelled = self.cancel is not None and self.cancel.is_set()
        return self.left <= 0 or is_cancelled or self.is_needless()

    def part(self, share: float, quiet: bool = False) -> Self:
        """Return a run that may use `share` of the time that is left."""
        progress = None if quiet else self.progress
        return replace(self, time_limit=self.left * share, progress=progress, parent=self)

    def at_most(self, seconds: float) -> Self:
        """Return a run that may use `seconds` of the time that is left."""
        return replace(self, time_limit=min(self.left, seconds), parent=self)

    def wait(self) -> None:
        """Let the time pass."""
        while not self.over:
            sleep(min(REPORT_EVERY, max(0, self.left)))

    @property
    def root(self) -> "Run":
        return self.parent.root if self.parent else self

    @property
    def due(self) -> bool:
        """Whether it is time to report progress."""
        return self.progress is not None and self.seconds - self._reported >= REPORT_EVERY

    def report(self, score: Fraction | None, bound: Fraction | None) -> None:
        if self.progress is not None:
            self._reported = self.seconds
            known = [None if number is None else plain(number) for number in (score, bound)]
            self.progress(Progress(known[0], known[1], self.root.seconds))

    def call(self, kernel: Callable[..., T], *args: Any) -> T:
        return self.call_each(kernel, [args], False)[0]

    def call_each(self, kernel: Callable[..., T], calls: Sequence[Any], long: bool) -> list[T]:
        """Make independent calls, side by side if they are `long` enough to repay the hand-over."""
        if INTERPRETER.takes(kernel, calls[0]):
            with self.paused():
                return [INTERPRETER.call(kernel, args) for args in calls]
        self._load(kernel, calls[0])
        if not long or len(calls) == 1 or self.workers == 1:
            return [kernel(*args) for args in calls]
        root = self.root
        root._pool = root._pool or ThreadPoolExecutor(self.workers - 1)
        others = [root._pool.submit(kernel, *args) for args in calls[1:]]
        return [kernel(*calls[0]), *(other.result() for other in others)]

    @property
    def workers(self) -> int:
        return self.threads or min(2, cores())

    def _load(self, kernel: Any, args: Sequence[Any]) -> None:
        if kernel.loaded:
            return
        with self.paused():
            if kernel.load(signature := signature_of(args)):
                return
            if self.compile_elsewhere is not None and self.compile_elsewhere():
                raise NotCompiled
            kernel.compile(signature)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock while code is loaded, or for the moment in which it is run without."""
        began = perf_counter()
        yield
        run: Run | None = self
        while run is not None:
            run._started += perf_counter() - began
            run = run.parent


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
