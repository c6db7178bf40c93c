"""A table of tasks: a name, the skills needed, and perhaps a size."""

import re
from collections import Counter
from typing import Any

from teamgain.errors import InputError
from teamgain.model.request import Task, parse_size
from teamgain.model.text import fold
from teamgain.read.cells import NOTHING, SHEET_ERROR, split_cell
from teamgain.read.files import from_first_sheet
from teamgain.read.grid import ITEM, LEVEL
from teamgain.read.headers import SKILL, words
from teamgain.read.options import headers
from teamgain.read.source import at_row, in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import say

_NEED = re.compile(r"\b(needs?|needed|require\w*)\b|需要|需求|所需")
_SIZE = re.compile(r"\b(size|headcount|people|members|seats)\b|人数|规模|人數")
_LEAST, _MOST = re.compile(r"\bmin\w*|最少|最小"), re.compile(r"\bmax\w*|最多|最大")


def read_tasks(source: Any) -> list[Task]:
    return from_first_sheet(source, _tasks)


def _tasks(table: Table) -> list[Task]:
    titles = {column: words(column.header) for column in table.columns}
    sizes = [c for c, title in titles.items() if _SIZE.search(title) or title in ("min", "max")]
    rest = [column for column in table.columns if column not in sizes]
    needs = [c for c in rest if _NEED.search(titles[c]) or SKILL.search(titles[c])]
    names = table.of_kind("task") or table.of_kind("name", "team") or table.of_kind("id")
    names = names or [column for column in rest if column not in needs]
    if not names or not needs:
        problem = (
            'a task table needs the columns "task" and "skills", and may have "size". '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    needs += [c for c in rest[rest.index(needs[-1]) :] if c.untitled]
    if not table.rows:
        raise in_file(table.source, say("there are no tasks. Add a row for each."))
    tasks, count = [], Counter[str]()
    for record, name in enumerate(names[0].texts):
        count[name] += 1
        try:
            if not name or count[name] > 1:
                raise InputError(say("every task needs a name of its own."))
            need = [text for column in needs for text in _needs(column.cells[record])]
            tasks.append(Task(name, tuple(need), _size(sizes, record)))
        except InputError as error:
            raise at_row(table.source, table.rows[record], str(error)) from None
    return tasks


def _needs(cell: str) -> list[str]:
    if SHEET_ERROR.fullmatch(fold(cell)):
        raise InputError(say('"{value}" is a spreadsheet error. Mend the cell.', value=cell))
    items = split_cell(cell) if cell.startswith((ITEM, "[")) else [cell]
    return [item.replace(LEVEL, ">=") for item in items if fold(item) not in NOTHING]


def _size(columns: list[Column], record: int) -> tuple[int, int | None] | None:
    given = {c: c.texts[record] for c in columns if fold(c.texts[record]) not in NOTHING}
    if not given:
        return None
    least = [text for c, text in given.items() if _LEAST.search(words(c.header))]
    most = [text for c, text in given.items() if _MOST.search(words(c.header))]
    if least or most:
        return parse_size(f"{least[0] if least else 1}-{most[0] if most else ''}")
    text = next(iter(given.values()))
    if re.match(r"\d{4}-\d\d-\d\d|\d+-[A-Za-z]{3}$|\d+月", text):
        problem = (
            'the size "{size}" was turned into a date by the spreadsheet. Write it as "4 to 6".'
        )
        raise InputError(say(problem, size=text))
    return parse_size(text.replace("; ", "-") if ITEM in next(iter(given)).cells[record] else text)
