"""Where a table ends on its sheet: at a given range, a legend beside it, or another table."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.read.cells.grid import Grid
from teamgain.read.cells.headers import NAMING, kind_of
from teamgain.read.cells.legend import MOST_LEGEND_ROWS, legend_in_table
from teamgain.read.cells.levels import parse_level
from teamgain.read.formats.xlsx import column_number
from teamgain.read.source import in_file
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import cell_is
from teamgain.text.language import say
from teamgain.text.strings import fold

_CORNER = r"\$?([a-z]{1,3})?\$?([1-9]\d{0,8})?"
_KEYED = re.compile(r"(\d\d?)(?:\s*[^\w\s]\s*|\s+)([^\W\d_].*)")
_WIDEST_LEGEND = 3
# Another table is looked for this far down.
_MOST_ROWS = 1000


class CellRange(NamedTuple):
    """Rows and columns, counted from 0."""

    rows: slice
    columns: slice


def parse_range(text: str) -> CellRange:
    """Read "A3:M40". What is left out, as in "A3:M" or "3:40", reaches to the sheet's edge."""
    found = re.fullmatch(f"{_CORNER}:{_CORNER}", fold(text).replace(" ", ""))
    if found and any(found.groups()):
        left, right = (column_number(c.upper().encode()) if c else None for c in found.group(1, 3))
        top, bottom = (int(row) if row else None for row in found.group(2, 4))
        cells = CellRange(slice((top or 1) - 1, bottom), slice((left or 1) - 1, right))
        if all(span.stop is None or span.start < span.stop for span in cells):
            return cells
    message = (
        "Write the range from its top left to its bottom right cell, as in A3:M40. Not: {text}"
    )
    raise InputError(say(message, text=text))


def cropped(grid: Grid, cells: CellRange) -> Grid:
    """Keep the rows' numbers. What stands around the range may still explain its levels."""
    rows, (down, across) = grid.rows, cells
    inside = [row[across] for row in rows[down]]
    if not any(map(any, inside)):
        raise in_file(grid.source, say("there is nothing in the range that you gave."))
    below = rows[down.stop :][:MOST_LEGEND_ROWS] if down.stop else []
    notes = [*grid.notes, *filter(any, rows[: down.start][-MOST_LEGEND_ROWS:] + below)]
    for side in (slice(across.start), slice(across.stop, None) if across.stop else slice(0)):
        notes += legend_in_table([row[side] for row in rows[down][:MOST_LEGEND_ROWS]])
    above: list[list[str]] = [[] for _ in range(down.start)]
    return replace(grid, rows=above + inside, notes=notes, left=across.start)


def range_flags(table: Table, last: int) -> tuple[str, str]:
    """Return the flag that ends the table with the record that is numbered `last`."""
    top, left, bottom, right = table.extent
    bottom, right = (bottom, left + last) if table.is_turned else (last, right)
    return "--range", f"{_letters(left + 1)}{top}:{_letters(right)}{bottom}"


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def trimmed(table: Table) -> Table:
    table = _without_side_legend(table)
    return table if table.system else _without_others(table)


def _without_others(table: Table) -> Table:
    """Cut off a table past an empty column that has few headers, or an empty row and new ones."""
    if table.is_bounded or not table.rows:
        return table
    columns, rows = table.columns, table.rows
    gaps = (
        at for at in range(2, len(columns)) if columns[at].position > columns[at - 1].position + 1
    )
    width = next((at for at in gaps if _is_apart(columns[at:], columns[:at])), len(columns))
    columns = columns[:width]
    filled = [at for at in range(min(len(rows), _MOST_ROWS)) if any(c.cells[at] for c in columns)]
    set_off = (b for a, b in pairwise(filled) if rows[b] > rows[a] + 1 and a > 1)
    end = next((at for at in set_off if _is_new_header(columns, at)), len(rows))
    if (width, end) == (len(table.columns), len(rows)):
        return table
    top, left, *_ = table.extent
    extent = top, left, rows[end - 1], left + columns[-1].position + 1
    cut = replace(table, columns=columns, extent=extent).without(range(end, len(rows)))
    message = "Only {cells} was read: the rest looks like another table. To choose, use --range."
    table.warnings.append(say(message, cells=range_flags(cut, rows[end - 1])[1]))
    return cut


def _is_apart(side: list[Column], own: list[Column]) -> bool:
    """Whether columns lack headers, list the table's own, or end early beside its levels."""
    if _is_unheaded(side, own):
        return True
    if any(column.kind in NAMING for column in side):  # More people, in a second block.
        return False
    first, headers = side[0], {column.header for column in own}
    if first.level_share > 0.5 or first.filled < 2 or not all(first.cells[: first.filled]):
        return False
    length = max(column.filled for column in own)
    is_short = first.filled < length and not any(any(c.cells[first.filled :]) for c in side)
    is_matrix = sum(bool(column.sample) and column.level_share > 0.5 for column in own) > 1
    return is_matrix and (is_short or first.sample.keys() <= headers)


def _is_unheaded(side: list[Column], own: list[Column]) -> bool:
    untitled = sum(column.untitled for column in side)
    return untitled > max(2, len(side) / 2) and not any(column.untitled for column in own[1:])


def _is_new_header(columns: list[Column], at: int) -> bool:
    """Whether a record heads something other than people: projects, say, or other skills."""
    if at + 1 < len(columns[0].cells) and sum(bool(c.cells[at]) for c in columns) == 1:
        at += 1  # Its title
    graded = [c for c in columns[:50] if any(c.cells[:at]) and all(map(parse_level, c.cells[:at]))]
    worded = [c for c in graded if parse_level(c.cells[at]) is None]
    is_same = all(column.cells[at] == column.header for column in worded)
    is_other = not is_same or kind_of(columns[0].cells[at]) == "task"
    return len(worded) > max(1, len(graded) / 2) and is_other and at + 1 < len(columns[0].cells)


def _without_side_legend(table: Table) -> Table:
    """Move a legend from beside the table to its notes."""
    for block in _margins(table.columns):
        if any(column.filled > MOST_LEGEND_ROWS or column.kind in NAMING for column in block):
            continue
        # Bare figures explain nothing, even under a question that spells out their scale.
        if all(c.heading.item or "".join(c.sample).isdecimal() for c in block):
            continue
        head = ["" if column.untitled else column.title or column.header for column in block]
        rows = [head, *zip(*(column.cells[:MOST_LEGEND_ROWS] for column in block), strict=True)]
        lines = [line for row in rows if (line := " ".join(row).strip())]
        notes = legend_in_table(rows) or _counted_off(lines, len(table.rows))
        if notes and len(lines) <= len(notes) + 3:
            rest = [column for column in table.columns if column not in block]
            return replace(table, columns=rest, notes=[*table.notes, *notes])
    return table


def _counted_off(lines: list[str], records: int) -> list[list[str]]:
    """Return a legend in words that are not known: its keys count up or down, each once."""
    keyed = (re.sub(r"^(\D+) (\d\d?)$", r"\2 \1", line) for line in lines)
    pairs = [found.groups() for line in keyed if (found := _KEYED.fullmatch(line))]
    steps = {int(b) - int(a) for (a, _), (b, _) in pairwise(pairs)}
    is_legend = len(pairs) > 2 and steps in ({1}, {-1}) and min(int(k) for k, _ in pairs) <= 1
    is_legend = is_legend and (len(pairs) != records or len(pairs) <= 5)
    return [[f"{key} = {label}"] for key, label in pairs] if is_legend else []


def _margins(columns: list[Column]) -> list[list[Column]]:
    """Return the few columns at either edge that a gap, or their headers, set off."""
    found = []
    for at, (before, column) in enumerate(pairwise(columns), 1):
        is_gap, rest = column.position > before.position + 1, len(columns) - at
        if at > 1 and rest <= _WIDEST_LEGEND:
            is_headed = any(cell_is("legend", c.header) for c in columns[at : at + 2])
            # Levels such as "2 - Good" are in the other columns too.
            is_short = column.filled < len(column.cells) and not any(
                column.sample.keys() & other.sample.keys() for other in columns[:at][-20:]
            )
            found += [columns[at:]] if is_gap or is_headed or is_short or column.untitled else []
        if is_gap and at <= _WIDEST_LEGEND and rest > 1:
            found.append(columns[:at])
    return found[::-1]
