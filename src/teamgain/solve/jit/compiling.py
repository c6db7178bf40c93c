"""Whether code is being compiled. This can be asked without the cost of importing Numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Compiling:
    """`compiler` reports to it. It is true from the start of a compilation to its end."""

    def __init__(self) -> None:
        self._depth = 0
        self._waiting: list[Callable[[], None]] = []

    def __bool__(self) -> bool:
        return self._depth > 0

    def start(self) -> None:
        self._depth += 1
        while self._waiting:
            self._waiting.pop()()

    def end(self) -> None:
        self._depth -= 1

    @contextmanager
    def announced(self, announce: Callable[[], None]) -> Iterator[None]:
        """Call `announce` at the first compilation, if there is one."""
        self._waiting.append(announce)
        try:
            yield
        finally:
            self._waiting = [other for other in self._waiting if other is not announce]


COMPILING = Compiling()
