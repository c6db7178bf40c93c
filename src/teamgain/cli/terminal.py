"""Standard error while a command works: warnings, progress, and Ctrl-C."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING, Any

from teamgain.solve.jit.compiling import COMPILING
from teamgain.text.language import say
from teamgain.text.numbers import show
from teamgain.text.strings import printable

if TYPE_CHECKING:
    from rich.console import Console

    from teamgain.model.progress import Progress

NO_TEAM, BAD_INPUT, SYSTEM_FAULT, INTERRUPTED = 1, 2, 3, 130
QUIET_SECONDS = 1.0


class _StatusLine:
    """A line that is overwritten in place. Rich knows how each kind of console does that."""

    def __init__(self) -> None:
        self._console: Console | None = None  # while the line is there

    def show(self, text: str) -> None:
        from rich.console import Console

        console = self._console or Console(stderr=True, markup=False, highlight=False)
        if console.is_terminal and not console.is_dumb_terminal:
            self.erase()
            self._console = console
            # A line that wrapped could not be erased.
            console.print(text, end="", width=console.width - 1, no_wrap=True, overflow="crop")

    def erase(self) -> None:
        if self._console:
            from rich.control import Control
            from rich.segment import ControlType

            codes = Control(ControlType.CARRIAGE_RETURN, (ControlType.ERASE_IN_LINE, 2))
            self._console.control(codes)
            self._console = None


_STATUS = _StatusLine()


def tell(message: str) -> None:
    _STATUS.erase()
    print(printable(message), file=sys.stderr, flush=True)


def _show(progress: "Progress") -> None:
    if progress.seconds >= QUIET_SECONDS:
        score, bound = ("–" if n is None else show(n) for n in (progress.score, progress.bound))
        line = say(
            "{seconds:.0f} s: score {score}, bound {bound}. Ctrl-C stops here.",
            seconds=progress.seconds,
            score=score,
            bound=bound,
        )
        _STATUS.show(line)


def compile_notice() -> AbstractContextManager[None]:
    """Say once that code is being compiled."""
    notice = say("Compiling the solver for this machine. This happens once, and takes up to 30 s.")
    return COMPILING.announced(lambda: tell(notice))


@contextmanager
def watching() -> Iterator[dict[str, Any]]:
    """Yield `progress` and `cancel`. One Ctrl-C ends the search; a second ends the command."""
    cancel = threading.Event()
    with compile_notice():

        def interrupt(*_: object) -> None:
            if cancel.is_set() or COMPILING:
                raise KeyboardInterrupt
            cancel.set()

        before = signal.signal(signal.SIGINT, interrupt)
        try:
            yield {"progress": _show if sys.stderr.isatty() else None, "cancel": cancel}
        finally:
            signal.signal(signal.SIGINT, before)
            _STATUS.erase()
    if cancel.is_set():
        tell(say("Stopped early. This is the best so far."))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function of (done, total), which moves a bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
