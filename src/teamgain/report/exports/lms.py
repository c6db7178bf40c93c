"""Group imports for course systems. A file that the system would not import is refused."""

import html
import re
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.evaluate.result import Result, Teams
from teamgain.model.roster import Roster
from teamgain.report.exports import identity
from teamgain.report.exports.export import Export
from teamgain.report.formats.tables import Row, teams_in
from teamgain.text.escape import escape_cell
from teamgain.text.language import listing, say
from teamgain.text.strings import bare, fold

LONGEST_GROUP_NAME = 254
# Each field of an import, with the roster headers that mean it.
_CANVAS = {
    "canvas_user_id": ("canvasuserid", "canvasid"),
    "user_id": ("userid", "sisuserid", "sisid"),
    "login_id": ("loginid", "sisloginid"),
}
_MOODLE = {"username": ("username", "moodleusername", "用户名"), "email": ()}
_BLACKBOARD = {"username": ("username", "blackboardusername", "用户名")}
# In Canvas's exports, one of these follows its own ID.
_AFTER_CANVAS_ID = ("sisid", "sisuserid", "sisloginid", "sectionid", "sectionids")
_ANY = re.compile(r"(?!\d(\.\d+)?[eE]\+\d+$).+")  # but not 1.2E+11, which a spreadsheet made
_SHAPES = {
    "canvas_user_id": re.compile(r"\d+"),
    "username": re.compile(rf"(?!.*\s){_ANY.pattern}"),
    "email": re.compile(r"[^@\s]+@[^@\s]+"),
}
_CODE = re.compile(r"(?=.*[\d@._])\S+")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")

Fields = dict[str, str]  # the roster's column for each field


def _by_header(roster: Roster, fields: Mapping[str, Sequence[str]]) -> Fields:
    """Where two columns mean one field, the fuller one is taken. An empty one is none."""
    headers = [*roster.columns, *filter(None, [identity.name_header(roster)])]
    filled = {h: sum(map(bool, identity.cells_of(roster, h))) for h in headers}
    found = {
        field: [h for h in headers if bare(fold(h)) in names and filled[h]]
        for field, names in fields.items()
    }
    return {field: max(each, key=filled.__getitem__) for field, each in found.items() if each}


def _chosen(roster: Roster, wanted: str, fields: Iterable[str]) -> tuple[str, str | None]:
    """Return the column of --id-column, and the field if it was given as COLUMN=FIELD."""
    column, _, field = wanted.rpartition("=")
    if column and fold(field) in fields:
        return identity.find_column(roster, column), fold(field)
    column = identity.find_column(roster, wanted)
    if _holds_names(roster, column):
        message = (
            '"{column}" holds names, and the import needs IDs. Choose another with --id-column.'
        )
        raise InputError(say(message, column=column))
    return column, None


def _holds_names(roster: Roster, column: str) -> bool:
    cells = [cell.strip() for cell in identity.cells_of(roster, column) if cell.strip()]
    if column in identity.identifying(roster):
        return False
    if roster.reading.roles.get(column) == "name" or column not in roster.columns:
        return 2 * sum(bool(_CODE.fullmatch(cell)) for cell in cells) <= len(cells)
    return 2 * sum(" " in cell for cell in cells) > len(cells)


def _canvas_s_own_id(roster: Roster) -> Fields:
    """Canvas heads it "ID", as do many others. A joined file's "ID" may have been renamed."""
    headers, kinds = list(roster.columns), roster.reading.kinds
    keys = [bare(fold(re.sub(r" \(.*\)$", "", header))) for header in headers]
    found = [
        header
        for at, header in reversed(list(enumerate(headers)))
        if keys[at] == "id" and not set(keys[at + 1 : at + 3]).isdisjoint(_AFTER_CANVAS_ID)
    ]
    if roster.reading.system == "Canvas":  # in any language
        found += [header for header in headers[:2] if kinds.get(header) == "id"][:1]
    elif len(roster.reading.paths) < 2 and {"sisuserid", "sisloginid"} & set(keys):
        found += [header for header, key in zip(headers, keys, strict=True) if key == "id"]
    numbers = [header for header in found if "".join(roster.columns[header]).isdecimal()]
    return {"canvas_user_id": numbers[0]} if numbers else {}


def _canvas_fields(roster: Roster, id_column: str | None) -> Fields:
    found = _canvas_s_own_id(roster) | _by_header(roster, _CANVAS)
    if id_column:
        column, field = _chosen(roster, id_column, _CANVAS)
        is_login = identity.identifying(roster).get(column) in ("email", "username")
        known = next((field for field, header in found.items() if header == column), None)
        return {field or known or ("login_id" if is_login else "user_id"): column}
    if not found:
        message = (
            "The Canvas export needs a roster column called {columns}. Choose the column of "
            "SIS IDs or logins with --id-column, or add Canvas's gradebook with --join."
        )
        raise InputError(say(message, columns=" / ".join(_CANVAS)))
    return {field: found[field] for field in _CANVAS if field in found}


def _moodle_fields(roster: Roster, id_column: str | None) -> Fields:
    kinds = identity.identifying(roster)
    found = _by_header(roster, _MOODLE)
    if id_column:
        column, field = _chosen(roster, id_column, _MOODLE)
        is_email = kinds.get(column) == "email" and column not in found.values()
        return {field or ("email" if is_email else "username"): column}
    if found:
        return found
    message = (
        'Moodle\'s "Upload users" needs a column called username, which its participants file '
        "lacks. Add one, or choose it with --id-column. If your site can match on e-mail "
        "addresses, give their column to --id-column. A teacher without a manager can import "
        "only empty groups: --export moodle-groups."
    )
    raise InputError(say(message))


def _blackboard_fields(roster: Roster, id_column: str | None) -> Fields:
    if id_column:
        return {"username": _chosen(roster, id_column, _BLACKBOARD)[0]}
    if found := _by_header(roster, _BLACKBOARD):
        return found
    message = (
        "The Blackboard export needs a roster column called Username. Choose the column of user "
        "names with --id-column, or add Blackboard's gradebook with --join."
    )
    raise InputError(say(message))


def _course_column(roster: Roster) -> str:
    if found := _by_header(roster, {"course1": ("course1", "course")}):
        return found["course1"]
    message = (
        "The Moodle export needs the course's short name: give --course, or add a column course1."
    )
    raise InputError(say(message))


def _ids(roster: Roster, fields: Fields, people: Sequence[int]) -> list[list[str]]:
    """Return each person's IDs. One is enough, since Canvas tries them in turn."""
    columns = []
    for field, header in fields.items():
        cells, shape = identity.cells_of(roster, header), _SHAPES.get(field, _ANY)
        ids = {person: cells[person].strip() for person in people}
        bad = [p for p, x in ids.items() if x and (not shape.fullmatch(x) or escape_cell(x) != x)]
        if bad:
            message = '"{value}" in "{column}" cannot be the {field} of {name}. Correct it.'
            name, value = roster.names[bad[0]], ids[bad[0]]
            raise InputError(say(message, value=value, column=header, field=field, name=name))
        count = Counter(text.lower() for text in ids.values() if text)
        if shared := [person for person, text in ids.items() if count[text.lower()] > 1]:
            message = '"{column}" is the same for {names}. Each needs their own.'
            raise InputError(say(message, column=header, names=listing(roster.names_of(shared))))
        columns.append([ids[person] for person in people])
    rows = [list(row) for row in zip(*columns, strict=True)]
    _refuse_gaps(roster, " / ".join(fields.values()), people, map(any, rows))
    return rows


def _refuse_gaps(
    roster: Roster, column: str, people: Sequence[int], filled: Iterable[object]
) -> None:
    if missing := [roster.names[p] for p, cell in zip(people, filled, strict=True) if not cell]:
        message = '"{column}" is empty for {names}. Fill it in.'
        raise InputError(say(message, column=column, names=listing(missing)))


class _Seats(NamedTuple):
    roster: Roster
    groups: list[str]
    people: list[int]


def _refuse_doubles(seats: _Seats) -> None:
    if twice := [person for person, count in Counter(seats.people).items() if count > 1]:
        message = "In a group set nobody can be in two groups, as {names} would be."
        raise InputError(say(message, names=listing(seats.roster.names_of(twice))))


def _canvas_rows(seats: _Seats, export: Export) -> list[Row]:
    roster, groups, people = seats
    _refuse_doubles(seats)
    fields = _canvas_fields(roster, export.id_column)
    rows = zip(_ids(roster, fields, people), groups, strict=True)
    return [[*fields, "group_name"], *([*ids, group] for ids, group in rows)]


def _moodle_rows(seats: _Seats, export: Export) -> list[Row]:
    roster, groups, people = seats
    fields = _moodle_fields(roster, export.id_column)
    if export.course:
        courses = [export.course] * len(people)
    else:
        column = _course_column(roster)
        courses = [roster.columns[column][person] for person in people]
        _refuse_gaps(roster, column, people, courses)
    rows = zip(_ids(roster, fields, people), courses, map(_moodle_name, groups), strict=True)
    return [[*fields, "course1", "group1"], *([*ids, *rest] for ids, *rest in rows)]


def _moodle_group_rows(seats: _Seats, _: Export) -> list[Row]:
    """The description, which Moodle shows as HTML, lists whom the teacher has to add."""
    names, _who = identity.told_apart(seats.roster, identity.bare_names(seats.roster))
    members: dict[str, list[str]] = {}
    for group, person in zip(seats.groups, seats.people, strict=True):
        members.setdefault(_moodle_name(group), []).append(names[person])
    rows = ([group, html.escape("; ".join(each), False)] for group, each in members.items())
    return [["groupname", "description"], *rows]


def _moodle_name(group: str) -> str:
    """Moodle would take a bare number for the ID of an existing group."""
    return say("Team {number}", number=group) if _NUMBER.fullmatch(group) else group


def _blackboard_rows(seats: _Seats, export: Export) -> list[Row]:
    roster, groups, people = seats
    _refuse_doubles(seats)
    ids = _ids(roster, _blackboard_fields(roster, export.id_column), people)
    codes = (_group_code(export, group) for group in groups)
    return [["Group Code", "User Name"], *([c, *each] for c, each in zip(codes, ids, strict=True))]


def _blackboard_group_rows(seats: _Seats, export: Export) -> list[Row]:
    groups = dict.fromkeys(seats.groups)
    rows = ([_group_code(export, group), group, "", _group_set(export), "N"] for group in groups)
    return [["Group Code", "Title", "Description", "Group Set", "Self Enroll"], *rows]


def _group_set(export: Export) -> str:
    return export.group_set or say("Teams")


def _group_code(export: Export, group: str) -> str:
    """Return letters and digits that are the same in both files, and in no other set of groups."""
    check = zlib.crc32(f"{_group_set(export)}\n{group}".encode(errors="replace"))
    return f"G{re.sub('[^A-Za-z0-9]', '', group)[:20]}x{check:08x}"


_ROWS: dict[str | None, Callable[[_Seats, Export], list[Row]]] = {
    "canvas": _canvas_rows,
    "moodle": _moodle_rows,
    "moodle-groups": _moodle_group_rows,
    "blackboard": _blackboard_rows,
    "blackboard-groups": _blackboard_group_rows,
}


def group_rows(result: Result | Teams, export: Export) -> list[Row]:
    teams = teams_in(result)
    if long := [name for name, _ in teams if len(name) > LONGEST_GROUP_NAME]:
        message = 'The name "{name}…" is too long for a group. Keep it to {most} characters.'
        raise InputError(say(message, name=long[0][:30], most=LONGEST_GROUP_NAME))
    groups = [name for name, team in teams for _ in team._people]
    people = [person for _, team in teams for person in team._people]
    return _ROWS[export.kind](_Seats(teams[0][1]._problem.roster, groups, people), export)


def check_groups(roster: Roster, export: Export, placed: Sequence[int]) -> None:
    """Refuse what would not import once `placed` have teams."""
    _ROWS[export.kind](_Seats(roster, [""] * len(placed), list(placed)), export)


def how_to_import(roster: Roster, export: Export) -> list[str]:
    header = _ROWS[export.kind](_Seats(roster, [], []), export)[0]
    if export.kind == "canvas":
        message = (
            "In Canvas, open People, add a group set, and choose Import. It matches on: {ids}."
        )
        return [say(message, ids=listing([str(field) for field in header[:-1]]))]
    if export.kind in ("blackboard", "blackboard-groups"):
        message = (
            'In Blackboard, open Groups, "Import Group Set", and give it the file of '
            "--export blackboard-groups. Then import the members into that set, from the file of "
            "--export blackboard. Make both files from the same saved teams."
        )
        return [say(message)]
    if export.kind == "moodle-groups":
        message = (
            'In Moodle, open Participants, Groups, "Import groups". This makes empty groups: '
            "add the members whom each description lists."
        )
        _, changed = identity.told_apart(roster, identity.bare_names(roster))
        who = say(
            "The descriptions hold no IDs, so they list: {names}.", names=listing(changed, None)
        )
        return [say(message), *[who] * bool(changed)]
    message = (
        'In Moodle, "Upload users" needs a manager, who must choose the upload type '
        '"Update existing users only". A teacher alone can use --export moodle-groups.'
    )
    by_email = say('The manager must also set "Match on email address", which old sites lack.')
    return [say(message), *[by_email] * ("email" in header)]


def cautions(roster: Roster, export: Export) -> list[str]:
    """Return what an import may do that its user does not expect."""
    found, fields = [], dict[str, str]()
    if export.kind == "moodle":
        message = "The upload also enrols each person in the course, if they are not in it yet."
        found, fields = [say(message)], _moodle_fields(roster, export.id_column)
    elif export.kind == "blackboard":
        fields = _blackboard_fields(roster, export.id_column)
    # Google Forms heads the addresses that it collects "Username".
    if (column := fields.get("username")) and "@" in "".join(identity.cells_of(roster, column)):
        message = (
            '"{column}" holds e-mail addresses, and is written as the user name. '
            "That finds people only if they log in with their address."
        )
        way_out = 'If they do not, add --id-column "{column}=email".'
        hint = " " + say(way_out, column=column) if export.kind == "moodle" else ""
        found.append(say(message, column=column) + hint)
    return found
