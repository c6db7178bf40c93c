"""The role of each column in a table of tasks or projects.

TaskRoles are given in turn, each to columns that have none yet: first by the user, then by headers
and cells. A table of projects is also held against the roster, which says what the skills and the
other facts about people are called. `rivals` keeps the roles between which a column is in doubt.
"""

import re
from collections.abc import Callable, Mapping

from teamgain.model.roster import Roster
from teamgain.read.cells.headers import asks_about_skill, skill_in
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL
from teamgain.read.columns.evidence import weigh
from teamgain.read.columns.finding import GRID, Lean
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, is_known_skill, pattern, words

ROLES = (
    *("project", "id", "skills", "size", "min", "max", "teams", "required"),
    *("supervisor", "supervisor-capacity", "each", "other"),
)
SIZES = ("size", "min", "max")

LEAST = re.compile(r"\b(fewest|smallest|lowest|lb)\b|最低|不低于|不少于")
_MOST = re.compile(r"\b(largest|highest|ub|maxi)\b|不超过|限")
_SEATS = re.compile(r"\b(quotas?|cap|slots|vacancies|openings|positions|intake)\b|可接[收纳]|招收")
_PEOPLE = re.compile(r"\b(pupils?|students?|persons?|participants|learners|children|kids)\b|学生")
_CODE = re.compile(
    r"\b(ids?|code|no|nr|number|num|ref|reference|key|acronym|pid)$|#|[编序代]号|代码"
)
_TITLE = re.compile(r"\b(topic|proposal|theme|subject|activity|workshop|club)s?$")
_SUPERVISOR = re.compile(
    r"\b(supervisors?|advis[eo]rs?|lecturers?|teachers?|tutors?|mentors?|prof(essor)?s?|faculty|"
    r"staff|instructors?|academic|betreuer\w*|encadrants?|tuteurs?|profesor)\b|导师|教师|老师"
)
_LOAD = re.compile(r"\b(load|workload|total|in all|overall)\b|总")
_EACH = re.compile(
    r"^each( member| student)?( needs| must have)?$|^eligib\w+|^conditions?$|^每[人位]"
)
_OFFERED = re.compile(
    r"^(is )?(offered|running|runs|available|active|open)( this \w+| in \d+| \d+)?$|^status$|"
    r"是否(开设|开放)|^状态$"
)
OPEN = re.compile(r"open|active|offered|running|available|approved|开设|开放")
CLOSED = re.compile(
    r"closed|full|cancell?ed|withdrawn|inactive|unavailable|paused|no (seats|places)( .*)?|"
    r"not (offered|running|available)( .*)?|停开|取消|不开设?|已满|关闭"
)


class TaskRoles:
    def __init__(self, table: Table, given: Mapping[Column, str]) -> None:
        self.table, self.of = table, dict(given)
        self.rivals: dict[Column, list[str]] = {}

    def __getitem__(self, role: str) -> list[Column]:
        return [column for column in self.table.columns if self.of.get(column) == role]

    @property
    def rest(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.of]

    def give(self, role: str, test: Callable[[Column], object]) -> None:
        self.of |= dict.fromkeys(filter(test, self.rest), role)

    def give_one(self, role: str, *tests: Callable[[Column], object]) -> None:
        """Unless a column has `role`, give it to the first that passes the earliest test."""
        found = (column for test in tests for column in self.rest if test(column))
        if not self[role] and (column := next(found, None)):
            self.of[column] = role

    def doubt(self, column: Column, *roles: str) -> None:
        """Give `column` the first of `roles`, and keep the others as its rivals."""
        self.of[column], self.rivals[column] = roles[0], list(roles)


def task_roles(table: Table) -> TaskRoles:
    roles = TaskRoles(table, {})
    _counts(roles)
    _lists(roles)
    _name(roles)
    has_lists = bool(roles["skills"])
    roles.give("skills", lambda column: looks_like_skill(column, has_lists))
    return roles


def project_roles(table: Table, given: Mapping[Column, str]) -> TaskRoles:
    """Return the roles that the table shows by itself."""
    roles = TaskRoles(table, given)
    # Counts that recur name no project, even under a header such as "Mission".
    counts = [c for c in roles.rest if c.kind == "task" and is_count(c) and not are_distinct(c)]
    roles.of |= dict.fromkeys(counts, "other")
    roles.give("each", lambda c: _EACH.search(words(c.header)) and _holds_conditions(c))
    roles.give_one("supervisor-capacity", _is_supervisor_capacity)
    _counts(roles)
    roles.give_one("teams", _says_if_offered)
    _lists(roles)
    if any(map(_is_title, roles.rest)):
        roles.give_one("id", lambda c: c.kind == "task" and _holds_codes(c) and not _is_title(c))
    roles.give_one("project", lambda c: c.kind == "task" and not _is_code(c), _is_title)
    _name(roles)
    roles.give_one("id", lambda c: _is_code(c) and c.kind != "serial", _is_code)
    roles.give_one(
        "supervisor",
        lambda c: _is_supervisor(c) and not _CODE.search(words(c.header)),
        _is_supervisor,
    )
    _title_beside_code(roles, given)
    if not roles["supervisor"]:  # Then people choose the supervisors themselves.
        roles.of |= {c: "max" for c in roles["supervisor-capacity"] if c not in given}
    return roles


def _title_beside_code(roles: TaskRoles, given: Mapping[Column, str]) -> None:
    """Beside "No.", the first column of different texts is the title, whatever its header."""
    codes = [c for c in roles["project"] if c not in given and c.kind != "task" and _is_code(c)]
    titles = [
        column
        for column in roles.rest
        if 2 * len(set(column.texts)) > len(column.texts) == column.filled
        if content.share(column, re.compile(r"[^\W\d]{3}|[一-鿿]{2}").search) > 0.8
        if column.kind is None and not content.is_graded(column) and not content.is_prose(column)
    ]
    if codes and titles and not roles["id"]:
        roles.of |= {codes[0]: "id", titles[0]: "project"}


def is_count(column: Column) -> bool:
    return content.share(column, str.isdecimal) > 0.5


def are_distinct(column: Column) -> bool:
    return column.filled > 0 and len(set(column.texts) - {""}) == column.filled


def holds_levels(column: Column) -> bool:
    is_levels = not column.sample or column.level_share >= 0.3 or content.is_graded(column)
    return column.kind != "skills" and is_levels


def needs_known_skill(column: Column, roster: Roster) -> bool:
    """Whether a column gives the level that each project needs of one of the roster's skills."""
    return roster.find_skill(skill_in(column.heading)) is not None and holds_levels(column)


def _counts(roles: TaskRoles) -> None:
    first = roles.table.columns[0]
    roles.give_one("teams", lambda c: is_about("teams", c.header) and c is not first)
    roles.give_one("required", lambda c: is_about("required", c.header) and holds_levels(c))
    found = {column: role for column in roles.rest if (role := _size_role(column))}
    for role in SIZES:
        roles.give_one(role, lambda column, role=role: found.get(column) == role)  # type: ignore[misc]


def _lists(roles: TaskRoles) -> None:
    roles.give("skills", _lists_needs)
    if lists := roles["skills"]:
        roles.give("skills", lambda c: c.untitled and c.position > lists[-1].position)


def _name(roles: TaskRoles) -> None:
    rest = roles.rest
    roles.give_one(
        "project",
        lambda c: c.kind == "task",
        lambda c: c.kind in ("name", "team") and not content.is_graded(c),
        lambda c: is_about("title", c.header) and not _is_supervisor(c),
        lambda c: c.kind == "id",
        lambda c: c is rest[0] and (not rest[1:] or not content.is_graded(c) or _is_code(c)),
    )


def _is_title(column: Column) -> bool:
    title = words(column.header)
    is_named = is_about("title", title) or _TITLE.search(title)
    is_other = is_about("someone-else", title) and not is_about("project", title)
    return bool(is_named and not is_other and not _SUPERVISOR.search(title) and column.filled)


def _is_code(column: Column) -> bool:
    title = words(column.header)
    is_named = column.kind in ("id", "serial") or _CODE.search(title)
    return bool(is_named and not _SUPERVISOR.search(title) and are_distinct(column))


def _holds_codes(column: Column) -> bool:
    return content.share(column, re.compile(r"[^\W\d]{0,8}[ _-]?\d[\w.-]*|[A-Z]").fullmatch) == 1


def _is_supervisor(column: Column) -> bool:
    is_named = _SUPERVISOR.search(words(column.header)) and column.filled
    return bool(is_named) and not content.holds_addresses(column)


def _is_supervisor_capacity(column: Column) -> bool:
    title = words(column.header)
    limits = _is_most(title) or _is_capacity(title) or _LOAD.search(title)
    of_projects = is_about("project", title) and not _counts_people(title)
    return bool(_SUPERVISOR.search(title) and limits and not of_projects and is_count(column))


def _holds_conditions(column: Column) -> bool:
    is_plain = words(column.header) == "each"
    return is_plain or content.share(column, re.compile("[=≥]").search) > 0.5


def _says_if_offered(column: Column) -> bool:
    def is_answer(cell: str) -> bool:
        level = column.levels.get(cell)
        is_mark = level is not None and level.form == "mark"
        return is_mark or bool(OPEN.fullmatch(words(cell)) or CLOSED.fullmatch(words(cell)))

    return bool(_OFFERED.search(words(column.header))) and content.share(column, is_answer) == 1


def is_least(title: str) -> bool:
    return is_about("least", title) or bool(LEAST.search(title))


def _is_most(title: str) -> bool:
    return is_about("most", title) or bool(_MOST.search(title))


def _is_capacity(title: str) -> bool:
    return (is_about("capacity", title) and "seats" not in title) or bool(_SEATS.search(title))


def _counts_people(title: str) -> bool:
    return is_about("size", title) or bool(_PEOPLE.search(title) or _SEATS.search(title))


def _size_role(column: Column) -> str | None:
    title = words(column.header)
    least, most = is_least(title), _is_most(title)
    ends = (pattern("topic", "least"), pattern("topic", "most"), LEAST, _MOST)
    bare = re.sub(r"\b(number|no|num|n|of|bound|team|group|per|allowed|[a-z])\b|#", "", title)
    for end in ends:
        bare = end.sub("", bare)
    if (least or most) and not bare.strip() and not is_about("teams", title):
        fits = is_count(column) or title in ("min", "max")
    else:
        # "Students" may list people, and "People skills" is a skill.
        has_figures = not column.sample or content.share(column, re.compile(r"\d").search) > 0.5
        is_other = is_about("skill", title) or re.search(r"\b(ids?|year|age)\b", title)
        fits = _counts_people(title) and not is_about("skill-name", title)
        fits = fits and ("size" in title or (has_figures and not is_other))
    if not fits:
        return None
    if least != most:
        return "min" if least else "max"
    return "max" if _is_capacity(title) and not least else "size"


def _lists_needs(column: Column) -> bool:
    if column.kind == "skills":
        return True
    asks = is_about("needs", column.header) or asks_about_skill(column.header)
    is_text = not content.is_graded(column) and not is_about("prose", column.header)
    return asks and is_text and not column.heading.item and column.kind != "task"


def looks_like_skill(column: Column, beside_lists: bool = True) -> bool:
    """Whether a column gives the level that each task needs of one skill."""
    if column.untitled or column.top > HIGHEST_PLAIN_LEVEL:
        return False
    subject, is_known = column.heading.subject, is_known_skill(skill_in(column.heading))
    if column.level_share >= 0.3 and (
        is_known or (column.heading.item and is_about("needs", subject))
    ):
        return True
    if not column.sample:
        return False
    found = weigh(column, ())
    leans = (Lean.YES,) if beside_lists else (Lean.YES, Lean.LIKELY, Lean.OPEN)
    return found.shape == GRID and found.lean in leans and not is_about("task-fact", column.header)
