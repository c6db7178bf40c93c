"""A table of tasks or projects: a name, the skills needed, and perhaps a size."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from teamgain.errors import InputError
from teamgain.model.task import Project, Task, parse_size
from teamgain.read.cells.grid import ITEM, LEVEL
from teamgain.read.cells.headers import asks_about_skill, skill_in
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL, is_error, is_nothing, parse_level
from teamgain.read.cells.lists import written_list
from teamgain.read.columns.evidence import weigh
from teamgain.read.columns.finding import GRID, Lean
from teamgain.read.files import from_first_sheet
from teamgain.read.scales.grading import grade
from teamgain.read.source import at_row, in_file
from teamgain.read.table import content
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.read.vocabulary import is_about, is_known_skill, pattern, words
from teamgain.text.language import say
from teamgain.text.numbers import plain, whole

T = TypeVar("T")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d+-[A-Za-z]{3}$|[A-Za-z]{3}-\d+$|\d+月|\d+\. [A-Za-zä]{3}$")
_RANGE_WORD = re.compile(r"(?<=\d)\s*(?:bis|à|a)\s*(?=\d)")


def read_tasks(source: Any) -> list[Task]:
    return from_first_sheet(source, _tasks)


def read_projects(source: Any) -> list[Project]:
    return from_first_sheet(source, _projects)


def _tasks(table: Table) -> list[Task]:
    sheet = _Sheet(table)
    if not sheet.names or not (sheet.lists or sheet.graded):
        problem = (
            'a task table needs the columns "task" and "skills", and may have "size". '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    return sheet.each(sheet.names[0], lambda name, at: Task(name, sheet.need(at), sheet.size(at)))


def _projects(table: Table) -> list[Project]:
    sheet = _Sheet(table)
    # With no column that is known, the first row is a project and not a header.
    if not sheet.names or not (any(c.kind for c in table.columns) or sheet.lists or sheet.sizes):
        problem = (
            'a table of projects needs the column "project", and may have "skills", "size", '
            '"teams" and "required". It has: {columns}.'
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))

    def project(name: str, at: int) -> Project:
        return Project(name, sheet.need(at), sheet.size(at), sheet.teams(at), sheet.is_required(at))

    # People choose projects by their titles.
    return sheet.each(min(sheet.names, key=lambda c: "id" in words(c.header).split()), project)


class _Sheet:
    """The columns of a table of tasks, by what they say."""

    def __init__(self, table: Table) -> None:
        self._table, rest = table, list(table.columns)

        def take(test: Callable[[Column], object]) -> list[Column]:
            taken = list(filter(test, rest))
            rest[:] = [column for column in rest if column not in taken]
            return taken

        self._teams = take(lambda c: is_about("teams", c.header) and c is not rest[0])
        self._required = take(
            lambda c: is_about("required", c.header) and (not c.sample or content.is_graded(c))
        )
        self.sizes = take(_is_size)
        self.lists = take(_lists_needs)
        last = self.lists[-1].position if self.lists else len(table.columns)
        self.lists += take(lambda c: c.untitled and c.position > last)
        self.names = (
            take(lambda c: c.kind == "task")
            or take(lambda c: c.kind in ("name", "team") and not content.is_graded(c))
            or take(lambda c: is_about("title", c.header) or c.kind == "id")
            or take(lambda c: c is rest[0] and not (rest[1:] and content.is_graded(c)))
        )
        grid = [c for c in rest if _is_skill(c, beside_lists=bool(self.lists))]
        self.graded = grade(table, grid, (), None)

    def each(self, names: Column, make: Callable[[str, int], T]) -> list[T]:
        if not self._table.rows:
            raise in_file(self._table.source, say("there are no tasks. Add a row for each."))
        made: dict[str, T] = {}
        for at, name in enumerate(names.texts):
            try:
                if not name or name in made:
                    raise InputError(say("every task needs a name of its own."))
                if is_error(name):
                    raise InputError(unreadable(names, at))
                made[name] = make(name, at)
            except InputError as error:
                raise at_row(self._table.source, self._table.rows[at], str(error)) from None
        return list(made.values())

    def need(self, at: int) -> tuple[str, ...]:
        need = []
        for column in self.lists:
            cell = column.cells[at]
            if is_error(cell):
                raise InputError(unreadable(column, at))
            items = written_list(cell)
            need += [
                i.replace(LEVEL, ">=")
                for i in ([cell] if items is None else items)
                if not is_nothing(i)
            ]
        for column, graded in self.graded.items():
            step = graded.scale.steps.get(graded.answer[column.cells[at]])
            if step is None:
                raise InputError(unreadable(column, at))
            if step:
                skill = skill_in(column.heading)
                need.append(skill if step == 1 else f"{skill}>={plain(step + graded.scale.none)}")
        return tuple(need)

    def size(self, at: int) -> tuple[int, int | None] | None:
        given = {c: c.texts[at] for c in self.sizes if not is_nothing(c.texts[at])}
        if not given:
            return None
        if dates := [text for text in given.values() if _DATE.match(text)]:
            problem = (
                'the size "{size}" was turned into a date by the spreadsheet. Write it as "4 to 6".'
            )
            raise InputError(say(problem, size=dates[0]))
        least = [text for c, text in given.items() if is_about("least", c.header)]
        most = [text for c, text in given.items() if _is_upper_limit(c, text)]
        column, text = next(iter(given.items()))
        if (least or most) and not (least == most == [text] and len(given) == 1):
            return parse_size(
                f"{least[0] if least and least[0] != '0' else 1}-{most[0] if most else ''}"
            )
        text = text.replace("; ", "-") if ITEM in column.cells[at] else text
        return parse_size(_RANGE_WORD.sub("-", text).removesuffix("人"))

    def teams(self, at: int) -> int:
        text = self._teams[0].texts[at] if self._teams else ""
        return 1 if is_nothing(text) else whole(text, say("The number of teams"), 0)

    def is_required(self, at: int) -> bool:
        text = self._required[0].texts[at] if self._required else ""
        level = parse_level(text)
        if level is None or level.value not in (0, 1):
            problem = 'write yes or no under "{column}", not "{value}".'
            raise InputError(say(problem, column=self._required[0].header, value=text))
        # Beside ticks, a cross means no.
        return not _has_ticks(self._required[0]) if level.form == "cross" else bool(level.value)


def _has_ticks(column: Column) -> bool:
    return any(level.value and level.form != "cross" for level in column.levels.values())


def _is_size(column: Column) -> bool:
    title = words(column.header)
    if any(pattern("topic", end).fullmatch(title) for end in ("least", "most")):
        return content.share(column, str.isdecimal) > 0.5 or title in ("min", "max")
    if not is_about("size", title) or is_about("skill-name", title):
        return False
    # "Students" may list people, and "People skills" is a skill.
    has_figures = not column.sample or content.share(column, re.compile(r"\d").search) > 0.5
    return "size" in title or (has_figures and not is_about("skill", title))


def _is_upper_limit(column: Column, text: str) -> bool:
    is_capacity = is_about("capacity", column.header) and "seats" not in words(column.header)
    is_plain = text.isdecimal() and not is_about("least", column.header)
    return is_about("most", column.header) or (is_capacity and is_plain)


def _lists_needs(column: Column) -> bool:
    if column.kind == "skills":
        return True
    asks = is_about("needs", column.header) or asks_about_skill(column.header)
    is_text = not content.is_graded(column) and not is_about("prose", column.header)
    return asks and is_text and not column.heading.item and column.kind != "task"


def _is_skill(column: Column, beside_lists: bool) -> bool:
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
