"""A table of ties: rows of a, b and cost, or bare pairs. The header is optional."""

from typing import Any

from teamgain.errors import InputError
from teamgain.model.roster import Roster
from teamgain.read.files import from_first_sheet
from teamgain.read.source import at_row, in_file
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Table
from teamgain.text.language import say
from teamgain.text.numbers import non_negative, parse_amounts, parse_number


def read_ties(source: Any, roster: Roster) -> list[tuple[object, ...]]:
    return from_first_sheet(source, lambda table: _ties(table, roster))


def _ties(table: Table, roster: Roster) -> list[tuple[object, ...]]:
    titles = [column.header for column in table.columns]
    # People may be called A and B, so a third title that is no number marks a header too.
    worded = len(titles) > 2 and not any(parse_number(title) is not None for title in titles)
    if roster.count_known(titles) and not (worded and any(c.levels for c in table.columns[2:])):
        table = table.with_header_as_data()
    ranked = sorted(table.columns, key=lambda column: roster.count_known(column.texts[:50]) == 0)
    ends, rest = ranked[:2], [column for column in ranked[2:] if column.sample]
    costs = [c for c in rest if "cost" in c.header.lower()] or [c for c in rest if c.levels] or rest
    if len(ends) < 2 or len(costs) > 1 or not table.rows:
        problem = "ties need two columns of names, and may have one of costs. It has: {columns}."
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    # Whether "1,200" is 1.2 or 1200 depends on the rest of its column.
    amounts = [
        [text if n is None else n for text, n in zip(c.texts, parse_amounts(c.texts), strict=True)]
        for c in costs
    ]
    rows: list[tuple[object, ...]] = []
    for record, number in enumerate(table.rows):
        try:
            pair = [roster.names[roster.person(column.texts[record])] for column in ends]
            rows.append((*pair, *(non_negative(a[record], say("The cost")) for a in amounts)))
        except InputError as error:
            raise at_row(table.source, number, str(error)) from None
    return rows
