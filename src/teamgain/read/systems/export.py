"""What is known about a file from the system that exported it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

# The first rows of a file that are not blank, with tidy cells.
Top = Sequence[list[str]]
UNFINISHED = "unfinished"
# The kind of a column that the system keeps for itself, and of one with an assignment's marks.
RECORD, ASSIGNMENT = "record", "assignment"


class Label(NamedTuple):
    """A column's header, and what else is known of it. See `Column`."""

    header: str
    title: str = ""
    group: str = ""
    kind: str | None = None


class SystemExport(NamedTuple):
    """`header` and `start` index the header's first row and the first record.

    `judge` returns why a row is no person, or `UNFINISHED`, or "". The cells of the columns in
    `hashed` may start with a "#" that is no part of them.
    """

    system: str
    header: int
    start: int
    labels: list[Label]
    judge: Callable[[list[str]], str] | None = None
    hashed: tuple[int, ...] = ()


def cells_under(top: Top, at: int, column: int) -> list[str]:
    """Return the filled cells of a column below row `at`."""
    return [row[column] for row in top[at + 1 :] if column < len(row) and row[column]]


def holds(top: Top, at: int, column: int, test: Callable[[str], object]) -> bool:
    """Whether a column has cells below row `at`, and nearly all of them pass `test`."""
    cells = cells_under(top, at, column)
    return sum(bool(test(cell)) for cell in cells) > 0.7 * len(cells)


def labelled(header: Sequence[str], kinds: dict[int, str]) -> list[Label]:
    return [Label(text, kind=kinds.get(at)) for at, text in enumerate(header)]
