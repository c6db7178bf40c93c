"""What a row says of its task or project: the skills needed, and the size."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from teamgain.errors import InputError
from teamgain.model.task import Size, parse_size
from teamgain.read.cells.grid import ITEM, LEVEL
from teamgain.read.cells.headers import skill_in
from teamgain.read.cells.levels import is_error, is_nothing
from teamgain.read.cells.lists import written_list
from teamgain.read.inputs.task_columns import SIZES, TaskRoles, holds_levels
from teamgain.read.scales.grading import grade
from teamgain.read.source import at_row, in_file
from teamgain.read.table.table import Column, unreadable
from teamgain.text.language import say
from teamgain.text.numbers import plain
from teamgain.text.strings import fold

T = TypeVar("T")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d+-[A-Za-z]{3}$|[A-Za-z]{3}-\d+$|\d+月|\d+\. [A-Za-zä]{3}$")
_UNIT = re.compile(r"(?<=\d) ?(students?|pupils?|people|persons?|members?|places|seats|人|名)")
# Each way to word a size, with what it means.
_WORDINGS = (
    (r"(?:between )?(\d+) ?(?:bis|à|a|or|and|/|或) ?(\d+)", r"\1-\2"),
    (r"(?:up to|at most|max(?:imum|\.)?|<=|≤|最多|不超过|至多) ?(\d+)", r"1-\1"),
    (r"(\d+) ?(?:max|or fewer|or less|以[内下])", r"1-\1"),
    (r"(?:at least|min(?:imum|\.)?|>=|≥|至少|最少) ?(\d+)", r"\1-"),
    (r"(\d+) ?(?:\+|or more|以上)", r"\1-"),
)


class TaskRows:
    """What each row of a table of tasks or projects says, given the roles of its columns."""

    def __init__(self, roles: TaskRoles) -> None:
        self._table, self._names = roles.table, roles["project"][0]
        self._sizes = {role: roles[role][0] for role in SIZES if roles[role]}
        self._lists = [column for column in roles["skills"] if not holds_levels(column)]
        grid = [column for column in roles["skills"] if column not in self._lists]
        self._graded = grade(roles.table, grid, (), None)

    def each(self, names: Sequence[str], make: Callable[[str, int], T]) -> list[T]:
        if not self._table.rows:
            raise in_file(self._table.source, say("there are no tasks. Add a row for each."))
        made: dict[str, T] = {}
        for at, name in enumerate(names):
            try:
                if not name or name in made:
                    raise InputError(say("every task needs a name of its own."))
                if is_error(name):
                    raise InputError(unreadable(self._names, at))
                made[name] = make(name, at)
            except InputError as error:
                raise at_row(self._table.source, self._table.rows[at], str(error)) from None
        return list(made.values())

    def need(self, at: int) -> tuple[str, ...]:
        need = []
        for column in self._lists:
            cell = column.cells[at]
            if is_error(cell):
                raise InputError(unreadable(column, at))
            items = written_list(cell)
            need += [
                i.replace(LEVEL, ">=")
                for i in ([cell] if items is None else items)
                if not is_nothing(i)
            ]
        for column, graded in self._graded.items():
            step = graded.scale.steps.get(graded.answer[column.cells[at]])
            if step is None:
                raise InputError(unreadable(column, at))
            if step:
                skill = skill_in(column.heading)
                need.append(skill if step == 1 else f"{skill}>={plain(step + graded.scale.none)}")
        return tuple(need)

    def size(self, at: int) -> Size | None:
        """A least and a most size stand before a size that is given beside them."""
        given = {
            r: _size_text(c, at) for r, c in self._sizes.items() if not is_nothing(c.texts[at])
        }
        least, most = parse_size(given.get("size"))
        if "min" in given and given["min"] != "0":
            least, most = parse_size(given["min"])[0], None if most == least else most
        if "max" in given:
            fewest, most = parse_size(given["max"])
            if "min" not in given:
                least = fewest if fewest != most else min(least, most or least)
        return parse_size(f"{least}-{most or ''}") if given else None


def _size_text(column: Column, at: int) -> str:
    text = column.texts[at]
    if _DATE.match(text):
        problem = (
            'the size "{size}" was turned into a date by the spreadsheet. Write it as "4 to 6".'
        )
        raise InputError(say(problem, size=text))
    text = _UNIT.sub("", fold(text.replace("; ", "-") if ITEM in column.cells[at] else text))
    found = (each.expand(meant) for form, meant in _WORDINGS if (each := re.fullmatch(form, text)))
    return re.sub(r"^0 ?(?=-|to)", "1", next(found, text))
