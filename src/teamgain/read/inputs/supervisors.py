"""A table of supervisors, with the most people that each takes over all their projects."""

from typing import Any

from teamgain.errors import InputError
from teamgain.read.cells.levels import is_nothing
from teamgain.read.files import from_first_sheet
from teamgain.read.source import at_row, in_file
from teamgain.read.table import content
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Table
from teamgain.read.vocabulary import is_about, words
from teamgain.text.language import say
from teamgain.text.numbers import whole
from teamgain.text.strings import fold


def read_supervisors(source: Any) -> dict[str, int | None]:
    """Someone whose capacity is left empty has no limit."""
    return from_first_sheet(source, capacities_in)


def capacity_of(supervisor: str, given: object) -> int:
    return whole(given, say("The capacity of {supervisor}", supervisor=supervisor), 0)


def capacities_in(table: Table) -> dict[str, int | None]:
    """A limit on the number of projects is no capacity."""
    numeric = [c for c in table.columns if content.share(c, str.isdecimal) > 0.5]
    limits = [c for c in table.columns if any(is_about(t, c.header) for t in ("capacity", "most"))]
    names = [c for c in table.columns if c not in numeric + limits and c.kind != "task"]
    limits = [
        c
        for c in limits or numeric
        if is_about("size", c.header) or not is_about("project", c.header)
    ]
    names.sort(key=lambda column: "id" in words(column.header).split())
    if not (names and table.rows) or len(limits) != 1 or table.of_kind("task"):
        problem = (
            'a table of supervisors needs the columns "supervisor" and "capacity". '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    capacities, seen = dict[str, int | None](), set[str]()
    for row, name, text in zip(table.rows, names[0].texts, limits[0].texts, strict=True):
        try:
            if not name or fold(name) in seen:
                raise InputError(say("every supervisor needs a name of their own."))
            seen.add(fold(name))
            capacities[name] = None if is_nothing(text) else capacity_of(name, text)
        except InputError as error:
            raise at_row(table.source, row, str(error)) from None
    return capacities
