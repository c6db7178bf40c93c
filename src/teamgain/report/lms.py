"""Group imports for Canvas and Moodle."""

from teamgain.errors import InputError
from teamgain.model.result import Result, Teams
from teamgain.model.roster import Roster
from teamgain.model.text import bare, fold
from teamgain.report.tables import Row, teams_in
from teamgain.text.language import listing, say

EXPORTS = ("canvas", "moodle")
# Each ID that an import takes, with the roster headers that mean it. Canvas's own gradebook
# export calls them ID, SIS User ID and SIS Login ID.
_IDS: dict[str, dict[str, tuple[str, ...]]] = {
    "canvas": {
        "canvas_user_id": ("canvasuserid", "canvasid"),
        "user_id": ("userid", "sisuserid", "sisid"),
        "login_id": ("loginid", "sisloginid"),
    },
    "moodle": {"username": ("username", "moodleusername", "用户名")},
}


def id_column(roster: Roster, export: str) -> tuple[str, str]:
    """Return the import's name for an ID, and the roster's column that holds it."""
    if export not in EXPORTS:
        raise InputError(say("The export must be one of: {exports}.", exports=listing(EXPORTS)))
    headers = {bare(fold(header)): header for header in roster.columns}
    found = [
        (key, headers[n]) for key, names in _IDS[export].items() for n in names if n in headers
    ]
    if not found:
        message = (
            "The {export} export needs a roster column called {columns}. "
            "Add it, or rename the one with these IDs."
        )
        raise InputError(say(message, export=export.title(), columns=" / ".join(_IDS[export])))
    return min(found, key=lambda pair: list(roster.columns[pair[1]]).count(""))


def course_column(roster: Roster) -> str:
    found = [header for header in roster.columns if bare(fold(header)) in ("course1", "course")]
    if not found:
        raise InputError(
            say(
                "The Moodle export needs the course's short name: "
                "give --course, or add a column course1."
            )
        )
    return found[0]


def group_rows(result: Result | Teams, export: str, course: str | None) -> list[Row]:
    teams = teams_in(result)
    roster = teams[0][1]._problem.roster
    key, column = id_column(roster, export)
    seats = [(name, person) for name, team in teams for person in team._people]

    def filled(header: str) -> list[str]:
        cells = roster.columns[header]
        if missing := [roster.names[person] for _, person in seats if not cells[person]]:
            raise InputError(
                say(
                    '"{column}" is empty for {names}. Fill it in.',
                    column=header,
                    names=listing(missing),
                )
            )
        return [cells[person] for _, person in seats]

    if export == "canvas":
        return [
            [key, "group_name"],
            *([i, name] for i, (name, _) in zip(filled(column), seats, strict=True)),
        ]
    courses = [course] * len(seats) if course else filled(course_column(roster))
    # Moodle would take a bare number for the ID of an existing group.
    groups = [say("Team {number}", number=name) if name.isdecimal() else name for name, _ in seats]
    return [
        [key, "course1", "group1"],
        *map(list, zip(filled(column), courses, groups, strict=True)),
    ]
