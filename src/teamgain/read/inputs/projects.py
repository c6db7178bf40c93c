"""A table of projects: tasks with codes, teams, supervisors and conditions on each member."""

import re
from collections import Counter
from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from teamgain.errors import InputError
from teamgain.model.levels import LEVEL_WORDS
from teamgain.model.options.settings import Settings
from teamgain.model.task import Project, parse_size
from teamgain.read.cells.levels import is_error, is_nothing, parse_level
from teamgain.read.files import from_each_sheet
from teamgain.read.inputs.flags import PROJECT_COLUMN
from teamgain.read.inputs.project_sense import answers_of, check_sense, least_in, times_named
from teamgain.read.inputs.supervisors import capacities_in, capacity_of
from teamgain.read.inputs.task_columns import (
    CLOSED,
    OPEN,
    ROLES,
    SIZES,
    TaskRoles,
    is_least,
    looks_like_skill,
    project_roles,
)
from teamgain.read.inputs.task_rows import TaskRows
from teamgain.read.source import in_file
from teamgain.read.survey.answers import says_nothing
from teamgain.read.survey.doubts import Candidate, OpenQuestion, ask, quoted, refusal
from teamgain.read.table.orders import headers, matching, no_column
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.read.vocabulary import is_about, words
from teamgain.text.language import later, listing, say, say_count
from teamgain.text.numbers import plain, whole
from teamgain.text.strings import fold, split_list

_ASSIGNMENT = re.compile(r"(.+?)\s*[=＝]\s*(?:each\s*[:：]\s*(.+)|([^=＝]+))", re.IGNORECASE)
_MEANINGS = {
    "project": later("The project's name"),
    "skills": later("Skills that the team needs"),
    "size": later("The exact team size"),
    "max": later("The most people"),
    "teams": later("The most teams"),
    "each": later("What each member must have"),
    "other": later("Nothing that matters here"),
}


class ProjectBook:
    """The sheets of a file, of which one holds the projects."""

    def __init__(self, source: Any) -> None:
        self._tables = list(from_each_sheet(source, lambda table: table))

    def names(self, assignments: Sequence[str]) -> tuple[str, ...]:
        """Return the titles and the codes, which the roster's reader has to know beforehand."""
        roles, _ = self._chosen(assignments, set())
        return tuple(text for c in roles["project"] + roles["id"] for text in c.texts if text)

    def headers(self, assignments: Sequence[str]) -> list[str]:
        """Return the headers that --project-column can name."""
        roles, _ = self._chosen(assignments, set())
        return [column.header for column in roles.table.columns]

    def alone(self) -> list[Project]:
        roles, _ = self._chosen((), set())
        has_lists = bool(roles["skills"])
        roles.give("skills", partial(looks_like_skill, beside_lists=has_lists))
        return _projects(roles, _names(roles))

    def are_named_in(self, request: Settings) -> bool:
        """Whether a sheet is headed as one of projects, and the roster's answers name them."""
        answers = answers_of(request.roster)
        with suppress(InputError):
            roles, _ = self._chosen(request[PROJECT_COLUMN], answers)
            return all(_evidence(roles, answers)[:2])
        return False

    def read(self, request: Settings) -> list[Project]:
        roles, given = self._chosen(request[PROJECT_COLUMN], answers_of(request.roster))
        check_sense(roles, given, request)
        try:
            projects = _projects(roles, _told_apart(roles, request))
        except InputError as error:
            raise refusal(request, str(error), self._way_out(roles, given)) from None
        for column, rivals in roles.rivals.items():
            ask(request, self._question(column, rivals))
        if len(self._tables) > 1:
            request.notes.append(say("The projects are those of {file}.", file=roles.table.source))
        if not roles["supervisor-capacity"] and not request.values.get("supervisors"):
            projects = self._with_capacities(request, projects, roles.table)
        _tell_what_is_unused(request, roles, given, projects)
        return projects

    def _with_capacities(
        self, request: Settings, projects: list[Project], own: Table
    ) -> list[Project]:
        """Take the supervisors' capacities from another sheet, if one lists them all."""
        named = {fold(project.supervisor) for project in projects} - {""}
        for table in (table for table in self._tables if named and table is not own):
            with suppress(InputError):
                limits = {fold(name): most for name, most in capacities_in(table).items()}
                if named <= limits.keys():
                    message = "The supervisors' capacities, in people, are those of {file}."
                    request.notes.append(say(message, file=table.source))
                    return [
                        replace(p, supervisor_capacity=limits.get(fold(p.supervisor)))
                        for p in projects
                    ]
        return projects

    def _chosen(
        self, assignments: Sequence[str], answers: Set[str]
    ) -> tuple[TaskRoles, Set[Column]]:
        """Return the roles on the likeliest sheet, and the columns whose roles the user gave."""
        parsed, sheets, errors = list(map(_parsed, assignments)), [], []
        for table in self._tables:
            try:
                given = _given(table, parsed)
                sheets.append((_roles(table, given), given.keys()))
            except InputError as error:
                errors.append(error)
        if not sheets and assignments and len(errors) > 1:
            # The message should list the columns of the sheet that was meant.
            with suppress(InputError):
                meant = self._chosen([], answers)[0].table
                errors = [e for e, t in zip(errors, self._tables, strict=True) if t is meant]
        if not sheets:
            raise errors[0]
        return max(sheets, key=lambda sheet: _evidence(sheet[0], answers))

    def _question(self, column: Column, rivals: Sequence[str]) -> OpenQuestion:
        text = say("What is {column} in the table of projects?", column=quoted([column.header]))
        candidates = [_candidate(column, role) for role in rivals]
        return OpenQuestion(text, [column.header], candidates, self._outcome)

    def _way_out(self, roles: TaskRoles, given: Set[Column]) -> OpenQuestion:
        """A row that cannot be read may well stand under a column that was misunderstood."""
        guessed = [c for c in roles.of if c not in given and roles.of[c] != "project"]
        candidates = [
            *(_candidate(column, "other", named=True) for column in guessed[:20]),
            *(_candidate(column, "project", named=True) for column in roles.rest[:20]),
        ]
        text = say("Is a column of the projects something else?")
        return OpenQuestion(text, [], candidates, self._outcome)

    def _outcome(self, request: Settings) -> str:
        projects = [project for project in self.read(request) if project.teams]
        parts = [say_count("{count} project", "{count} projects", len(projects))]
        sizes = [parse_size(project.size)[1] for project in projects]
        if all(sizes):
            seats = sum((size or 0) * p.teams for size, p in zip(sizes, projects, strict=True))
            parts.append(say_count("{count} seat", "{count} seats", seats))
        if asking := sum(bool(project.need or project.each) for project in projects):
            parts.append(say("{count} with needs", count=asking))
        return listing(parts)


def _candidate(column: Column, role: str, named: bool = False) -> Candidate:
    fact = role.partition(":")[2]
    meaning = (
        say("What each member must have in {column}", column=quoted([fact]))
        if fact
        else say(_MEANINGS[role])
    )
    meaning = f"{quoted([column.header])} → {meaning}" if named else meaning
    return Candidate(meaning, PROJECT_COLUMN, [f"{column.header}={role}"])


def _parsed(text: str) -> tuple[str, str]:
    found = _ASSIGNMENT.fullmatch(text)
    role = re.sub("[ _]", "-", fold(found[3] or "")) if found else ""
    if found and (found[2] or role in ROLES):
        return found[1], role or f"each:{found[2].strip()}"
    message = 'Write a column and its role, as in "{example}", not "{text}". Roles: {roles}.'
    known = listing([*ROLES, "each:COLUMN"], None)
    raise InputError(say(message, example="Quota=max", text=text, roles=known))


def _given(table: Table, assignments: Sequence[tuple[str, str]]) -> dict[Column, str]:
    given: dict[Column, str] = {}
    for pattern, role in assignments:
        if not (found := matching(table.columns, pattern)):
            raise no_column(table.source, pattern, [column.header for column in table.columns])
        given |= dict.fromkeys(found, role)
    for role, count in Counter(given.values()).items():
        if count > 1 and not role.startswith(("skills", "each", "other")):
            problem = "only one column can be {role}, not {columns}."
            columns = headers(column for column in given if given[column] == role)
            raise in_file(table.source, say(problem, role=role, columns=columns))
    return given


def _roles(table: Table, given: dict[Column, str]) -> TaskRoles:
    roles = project_roles(table, given)
    # With no column that is known, the first row is a project and not a header.
    is_headed = given or len(roles.of) > 1 or any(_is_heading(c) for c in table.columns)
    if not roles["project"] or not is_headed:
        problem = (
            'a table of projects needs the column "project", and may have "skills", "size", '
            '"teams" and "required". It has: {columns}.'
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    return roles


def _is_heading(column: Column) -> bool:
    is_short = len(words(column.header).split()) < 3 and not re.search(r"\d", column.header)
    says_so = is_about("project", column.header) or is_about("title", column.header)
    return bool(column.kind) or (is_short and says_so)


def _evidence(roles: TaskRoles, answers: Set[str]) -> tuple[bool, bool, bool, int]:
    """How plainly a sheet is the projects'. The first that differs between two sheets decides."""
    names, table = roles["project"][0], roles.table
    named = max(times_named(column, answers) for column in [names, *roles["id"]])
    is_sized = any(roles[role] for role in SIZES)
    is_titled = is_about("project", names.header) or is_about(
        "project", table.source.rpartition("[")[2]
    )
    return named > 0, is_sized or is_titled, is_titled, named


def _projects(roles: TaskRoles, names: Sequence[str]) -> list[Project]:
    sheet = TaskRows(roles)

    def cell(role: str, at: int) -> str:
        text = roles[role][0].texts[at] if roles[role] else ""
        if is_error(text):
            raise InputError(unreadable(roles[role][0], at))
        return "" if is_nothing(text) else text

    def project(name: str, at: int) -> Project:
        supervisor, capacity = cell("supervisor", at), cell("supervisor-capacity", at)
        has_seats = not any(_is_closed(cell(role, at)) for role in ("size", "max"))
        return Project(
            name,
            sheet.need(at),
            sheet.size(at) if has_seats else None,
            _teams(roles, cell("teams", at)) if has_seats else 0,
            _is_required(roles, cell("required", at)),
            cell("id", at),
            supervisor,
            capacity_of(supervisor, capacity) if capacity and supervisor else None,
            _conditions(roles, at),
        )

    return sheet.each(names, project)


def _names(roles: TaskRoles) -> list[str]:
    """A code stands for a missing title, and tells apart projects that share one."""
    titles = roles["project"][0].texts
    codes = roles["id"][0].texts if roles["id"] else [""] * len(titles)
    count = Counter(titles)
    return [
        f"{title} ({code})" if title and code and count[title] > 1 else title or code
        for title, code in zip(titles, codes, strict=True)
    ]


def _told_apart(roles: TaskRoles, request: Settings) -> list[str]:
    """A title in several rows runs once for each, under its supervisor's name or its row's."""
    names = _names(roles)
    count = Counter(names)
    if not (repeated := [name for name in count if name and count[name] > 1]):
        return names
    message = (
        "{projects} stand in several rows of the projects. Each row counts as a project, and a "
        "choice of the title as a choice of all."
    )
    request.warn(say(message, projects=quoted(repeated)))
    tags = [say("row {row}", row=row) for row in roles.table.rows]
    for column in roles["supervisor"]:
        pairs = Counter(zip(names, column.texts, strict=True))
        named = zip(names, column.texts, tags, strict=True)
        tags = [who if who and pairs[name, who] == 1 else row for name, who, row in named]
    return [f"{n} ({tag})" if n in repeated else n for n, tag in zip(names, tags, strict=True)]


def _is_closed(text: str) -> bool:
    return bool(re.fullmatch(r"0( ?(-|to) ?0)?|0\.0", text) or CLOSED.fullmatch(words(text)))


def _teams(roles: TaskRoles, text: str) -> int:
    """The column may also say whether a project runs at all."""
    level = parse_level(text)
    if not text:
        column = next(iter(roles["teams"]), None)
        is_ticked = column and column.sample and all(map(_is_tick, column.sample))
        return 0 if is_ticked else 1
    if level and level.form == "mark":
        return int(level.value)
    if _is_closed(text) or OPEN.fullmatch(words(text)):
        return int(not _is_closed(text))
    return whole(text, say("The number of teams"), 0)


def _is_tick(cell: str) -> bool:
    return (level := parse_level(cell)) is not None and level[:2] == (1, "mark")


def _is_required(roles: TaskRoles, text: str) -> bool:
    level = parse_level(text)
    if level is None or level.value not in (0, 1):
        problem = 'write yes or no under "{column}", not "{value}".'
        raise InputError(say(problem, column=roles["required"][0].header, value=text))
    if level.form != "cross":
        return bool(level.value)
    # Beside ticks, a cross means no.
    return not any(v.value and v.form != "cross" for v in roles["required"][0].levels.values())


def _conditions(roles: TaskRoles, at: int) -> str:
    found = []
    for column, role in roles.of.items():
        text, fact = column.texts[at], role.partition(":")[2]
        if not role.startswith("each") or says_nothing(text):
            continue
        if is_error(text):
            raise InputError(unreadable(column, at))
        if not fact:
            found.append(text)
        elif (least := least_in(text)) is not None:
            found.append(f"{fact}>={plain(least)}")
        elif is_least(words(column.header)) or fold(text) in LEVEL_WORDS:
            found.append(f"{fact}>={text}")
        else:
            found.append(f"{fact}={' or '.join(map(str.strip, split_list(text)))}")
    return "; ".join(found)


def _tell_what_is_unused(
    request: Settings, roles: TaskRoles, given: Set[Column], projects: Sequence[Project]
) -> None:
    is_limited = any(project.supervisor_capacity is not None for project in projects)
    if roles["supervisor"] and not is_limited and not request.values.get("supervisors"):
        message = "{column} is not used. To limit each supervisor's people, add --supervisors."
        request.notes.append(say(message, column=headers(roles["supervisor"])))
    idle = (None, "other")
    unused = [c for c in roles.table.columns if roles.of.get(c) in idle and c not in given]
    if filled := [column.header for column in unused if column.filled]:
        message = (
            "Not used in the table of projects: {columns}. --project-column gives them a role."
        )
        request.notes.append(say(message, columns=quoted(filled, len(filled))))
    if closed := [project.name for project in projects if not project.teams]:
        request.notes.append(
            say("With no seats, and so closed: {projects}.", projects=listing(closed))
        )
