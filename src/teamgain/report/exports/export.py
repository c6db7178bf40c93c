"""A file for someone other than the person who formed the teams."""

from collections.abc import Sequence
from dataclasses import dataclass

from teamgain.text.language import later

# Each export, with the endings that its file may have.
EXPORTS = {
    "students": ("html", "csv", "xlsx"),
    "canvas": ("csv",),
    "moodle": ("csv",),
    "moodle-groups": ("csv",),
    "blackboard-groups": ("csv",),
    "blackboard": ("csv",),
}
# What each file for a course system is called.
TITLES = {
    "canvas": later("Canvas"),
    "moodle": later("Moodle"),
    "moodle-groups": later("Moodle: empty groups"),
    "blackboard-groups": later("Blackboard: groups"),
    "blackboard": later("Blackboard: members"),
}
# The exports that take an `id_column`, with the fields that it may fill, and what each is called.
ID_FIELDS = {
    "canvas": {
        "canvas_user_id": later("Canvas's own ID"),
        "user_id": later("SIS ID"),
        "login_id": later("Login"),
    },
    "moodle": {"username": later("User name"), "email": later("E-mail address")},
    "blackboard": {"username": later("User name")},
}


@dataclass(frozen=True)
class Export:
    """`kind` is one of `EXPORTS`, or None for the full result.

    `course` is Moodle's short name for the course. `show` adds roster columns to the students'
    handout. `id_column` is the roster's column that a course system knows people by, as COLUMN
    or COLUMN=FIELD. `group_set` is the name of the teams together, in Blackboard.
    """

    kind: str | None = None
    course: str | None = None
    show: Sequence[str] = ()
    id_column: str | None = None
    group_set: str | None = None
