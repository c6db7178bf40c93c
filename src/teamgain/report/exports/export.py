"""A file for someone other than the person who formed the teams."""

from collections.abc import Sequence
from dataclasses import dataclass

# Each export, with the endings that its file may have.
EXPORTS = {
    "students": ("html", "csv", "xlsx"),
    "canvas": ("csv",),
    "moodle": ("csv",),
    "moodle-groups": ("csv",),
}


@dataclass(frozen=True)
class Export:
    """`kind` is one of `EXPORTS`, or None for the full result.

    `course` is Moodle's short name for the course. `show` adds roster columns to the students'
    handout. `id_column` is the roster's column that a course system knows people by.
    """

    kind: str | None = None
    course: str | None = None
    show: Sequence[str] = ()
    id_column: str | None = None
