"""From a grid to a table: a header, and the rows under it."""

import re
from collections.abc import Sequence
from itertools import compress, repeat, takewhile, zip_longest
from operator import itemgetter

from teamgain.read.cells.grid import Grid
from teamgain.read.cells.headers import asks_about_skill, header_kinds
from teamgain.read.cells.likeness import is_full_name
from teamgain.read.source import MOST_CELLS, at_row, in_file, too_large
from teamgain.read.systems import recognise
from teamgain.read.systems.export import UNFINISHED, Label, SystemExport
from teamgain.read.table.header_row import filled, likeliest_header, plain_header
from teamgain.read.table.table import Column, Table, untitled, with_unique_headers
from teamgain.read.vocabulary import is_about
from teamgain.text.language import say
from teamgain.text.strings import tidy

HEADER_WITHIN = 40
_BLANK = " \t\r\n\xa0\u3000\0"
_RULE_OR_UNIT = re.compile(r"\s*(:?-+:?|[$€£¥%]|[(\[（].*[)\]）])?\s*")


def make_table(grid: Grid, headless: bool = False) -> Table:
    source = f"{grid.source} [{grid.sheet}]" if grid.sheet else grid.source
    said = list(map(bool, map(str.strip, map("".join, grid.rows), repeat(_BLANK))))
    rows = list(compress(grid.rows, said))
    numbers = list(compress(range(not grid.headed, len(said) + 1), said))
    top = [[tidy(cell) for cell in row] for row in rows[:HEADER_WITHIN]]
    if not any(map(any, top)):
        raise in_file(source, say("it is empty. It needs a header row, and a row for each entry."))
    export = _header(top, grid)
    if headless:
        first = len(list(takewhile(_is_title, top[: export.header])))
        export = SystemExport("", first, first, [Label("")] * max(map(len, rows)))
    table = Table(source, [], [], numbers[export.header], export.system)
    table.notes, table.warnings = [*grid.notes, *top[: export.header]], list(grid.warnings)
    start, left = export.start, grid.left or 0
    is_under_groups = start == export.header + 1 and any(label.group for label in export.labels)
    first_row = numbers[max(0, export.header - is_under_groups)]
    table.extent = first_row, left, numbers[-1], left + len(export.labels)
    table.is_bounded = grid.left is not None
    if not grid.headed and rows[start:] and all(map(_RULE_OR_UNIT.fullmatch, rows[start])):
        start += 1
    header, body, table.rows = rows[export.header], rows[start:], numbers[start:]
    if not (grid.headed or headless) and header in body:
        kept = [row != header for row in body]
        body, table.rows = list(compress(body, kept)), list(compress(table.rows, kept))
    table.columns = _columns(table, export.labels, body)
    for column in (column for column in table.columns if column.position in export.hashed):
        column.cells = [cell.removeprefix("#") for cell in column.cells]
    return _judged(table, export, body)


def _is_title(row: list[str]) -> bool:
    """Whether a row is no person who merely has nothing beside the name."""
    text = "".join(row)
    is_phrase = " " in text or is_about("list-title", text)
    return (
        filled(row) <= 1 and is_phrase and (not is_full_name(text) or is_about("list-title", text))
    )


def _header(top: list[list[str]], grid: Grid) -> SystemExport:
    headed = grid.headed
    first = 0 if headed else likeliest_header(top)
    if grid.left is not None:  # A range begins with the header, or else with a title.
        first = min(first, next((at for at, row in enumerate(top) if filled(row) > 1), 0))
    for at in range(max(0, first - 2), first + 1):
        if export := recognise(top, at):
            return export
    return SystemExport("", 0, 1, list(map(Label, top[0]))) if headed else plain_header(top, first)


def _columns(table: Table, labels: Sequence[Label], body: list[list[str]]) -> list[Column]:
    width, lengths = len(labels), set(map(len, body))
    if max(lengths, default=0) > width:
        _fold_overflow(table, [label.header for label in labels], body)
    if width * len(body) > MOST_CELLS:
        raise too_large(table.source)
    if lengths == {width} and width < 8:
        cells = [tuple(map(itemgetter(at), body)) for at in range(width)]
    else:
        cells = _turned(body, width)
    columns = [
        Column(header or untitled(at), column, not header, at, title, group, kind)
        for at, ((header, title, group, kind), column) in enumerate(zip(labels, cells, strict=True))
        if header or "".join(column).strip()
    ]
    return with_unique_headers(columns)


def _turned(body: list[list[str]], width: int) -> list[tuple[str, ...]]:
    """Return the columns. A block of rows at a time stays in the processor's cache."""
    columns: list[list[str]] = [[] for _ in range(width)]
    for first in range(0, len(body), 1000):
        block = zip_longest([""] * width, *body[first : first + 1000], fillvalue="")
        for column, (_, *cells) in zip(columns, block, strict=True):
            column += cells
    return list(map(tuple, columns))


def _judged(table: Table, export: SystemExport, body: list[list[str]]) -> Table:
    """Leave out the rows that the system marks as no answer, and note the unfinished ones."""
    if export.judge is None:
        return table
    dropped = []
    for at, row in enumerate(body):
        verdict = export.judge(row + [""] * (len(export.labels) - len(row)))
        if verdict == UNFINISHED:
            table.unfinished.add(table.rows[at])
        elif verdict:
            table.left_out[table.rows[at]] = verdict
            dropped.append(at)
    return table.without(dropped)


def _fold_overflow(table: Table, header: list[str], body: list[list[str]]) -> None:
    """Join cells past the header to the last column if that is a list. Refuse them otherwise."""
    width = len(header)
    long = [(number, row) for number, row in zip(table.rows, body, strict=True) if len(row) > width]
    spilt = [number for number, row in long if "".join(row[width:]).strip()]
    if spilt:
        is_list = asks_about_skill(header[-1]) or is_about("needs", header[-1])
        if not is_list and header_kinds(header):
            problem = (
                'it has more cells than the header. Put text that holds a separator in "quotes".'
            )
            raise at_row(table.source, spilt[0], say(problem))
        message = (
            "Row {row} has more cells than the header. They were read as more of the last column."
        )
        table.warnings.append(say(message, row=spilt[0]))
    for _, row in long:
        row[width - 1 :] = [",".join(row[width - 1 :]).rstrip(", ")]
