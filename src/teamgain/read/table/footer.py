"""Where any table ends: the totals and the notes below it."""

import re
from collections.abc import Sequence

from teamgain.read.cells.headers import kind_of
from teamgain.read.cells.legend import legend_in_notes
from teamgain.read.cells.levels import is_error, is_nothing
from teamgain.read.cells.likeness import has_name_shape, length_in_words
from teamgain.read.table.table import Table
from teamgain.read.vocabulary import cell_is, is_about
from teamgain.text.numbers import parse_number

# A footer is looked for in this many of the last rows.
FOOTER_ROWS = 15
MARKED_AS_NOTE = re.compile(r"^[#*※©]|^[-=_]{3}|[:：=]")


def without_notes(table: Table, keep_totals: bool) -> Table:
    """Return any table without its totals, and without the notes set off below it."""
    first = first_note(table)
    ends = () if keep_totals else range(max(0, first - 3), first)
    totals = [at for at in ends if is_total(said_in(table, at))]
    return table.without([*totals, *range(first, len(table.rows))])


def said_in(table: Table, at: int) -> list[str]:
    return list(filter(None, table.record(at)))


def first_note(table: Table) -> int:
    """Return where the notes begin that stand below an empty row, or the number of records."""
    count = len(table.rows)
    for at in range(max(1, count - FOOTER_ROWS), count):
        is_comment = table.columns[0].cells[at].startswith("#")
        is_set_off = is_comment or table.rows[at] > table.rows[at - 1] + 1
        if not is_set_off and sum(bool(column.cells[at]) for column in table.columns) > 1:
            continue
        block = [said_in(table, below) for below in range(at, count)]
        if not block[0] or is_error(block[0][0]):
            continue
        width = len(table.columns)
        is_sparse = all(len(row) <= max(2, width // 2) for row in block)
        is_sparse = is_sparse and all(len(r) < max(2, width) or is_note(r[0]) for r in block)
        opens_note = len(block[0]) == 1 and is_note(block[0][0])
        is_legend = len(table.columns) > 2 and len(legend_in_notes(block)) >= max(2, len(block) - 1)
        is_legend = is_legend and max(map(len, block)) <= 3
        if (is_set_off and is_sparse and opens_note) or (is_legend and (is_set_off or opens_note)):
            return at
    return count


def is_note(text: str) -> bool:
    if MARKED_AS_NOTE.search(text) or (length_in_words(text) > 6 and not text.istitle()):
        return True
    return is_about("note", text) and not has_name_shape(text)


def is_figure(text: str) -> bool:
    return parse_number(text.rstrip("% ")) is not None or is_error(text) or is_nothing(text)


def is_total(cells: Sequence[str]) -> bool:
    """Whether a row has a label such as "Sum", and otherwise only figures."""
    labels = [cell for cell in cells if not is_figure(cell)]
    if len(labels) != 1:
        return False
    return cell_is("total", labels[0]) or (kind_of(labels[0]) == "total" and len(cells) > 1)
