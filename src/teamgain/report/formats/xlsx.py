"""Workbooks. Text is written as text, never as a formula or a link.

XlsxWriter makes the workbook with its headings, widths and print settings. The other rows are
written here and put into its sheets: it takes 20 µs a cell, and either holds every cell as an
object or leaves personal data in temporary files.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

from rich.cells import cell_len

from teamgain.errors import InputError
from teamgain.report.formats.tables import HeaderRow, Row
from teamgain.text.escape import escape_cell
from teamgain.text.language import say

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS, MOST_PAGE_ENDS = 1_048_576, 16_384, 32_767, 1023
WIDEST, WIDEST_WRAPPED, ROWS_MEASURED = 60, 40, 200
LINE_HEIGHT, TALLEST = 15, 409
# A character may count twice towards the limit, which is in UTF-16.
_PIECE = 16_000
_LOOKS_CODED = re.compile(r"_(?=x[0-9a-fA-F]{4}_)")
_EXTENT = re.compile(rb'<dimension ref="[^"]*"/>')


class _SheetXml(NamedTuple):
    """`rows` is XML, which ends at the cell `corner`."""

    widths: list[int]
    rows: list[bytes]
    corner: str


def as_xlsx(
    sheets: Mapping[str, Iterable[Row]], to_read: Sequence[str] = (), page_ends: Sequence[int] = ()
) -> bytes:
    """The first row of a sheet is its heading. A printed page ends after each of `page_ends`.

    Text is wrapped where it is meant to be read: on such pages, and on the sheets `to_read`. The
    workbook opens on the first of those.
    """
    long: list[str] = []
    written = {
        name: _sheet(rows, long, bool(page_ends) or name in to_read)
        for name, rows in sheets.items()
    }
    if long:
        pieces: Iterable[Row] = (
            [number, text[at : at + _PIECE]]
            for number, text in enumerate(long, 1)
            for at in range(0, len(text), _PIECE)
        )
        written[say("Long cells")] = _sheet(chain([[say("Cell"), say("Text")]], pieces), [])
    return _filled(_frame(written, next(iter(to_read), None), page_ends), list(written.values()))


def _sheet(given: Iterable[Row], long: list[str], wrapped: bool = False) -> _SheetXml:
    from xlsxwriter.utility import xl_col_to_name

    @lru_cache(maxsize=50_000)
    def text_cell(text: str) -> str:
        return _text_cell(_fitted(escape_cell(text, typed=True), long))

    rest = iter(given)
    top = list(islice(rest, ROWS_MEASURED))
    if len(top[0]) > MOST_COLUMNS:
        message = "A workbook holds at most {most:,} columns. Save this as CSV."
        raise InputError(say(message, most=MOST_COLUMNS))
    letters = [xl_col_to_name(at) for at in range(len(top[0]))]
    widths, rows = _widths(top, WIDEST_WRAPPED if wrapped else WIDEST), []
    for number, row in enumerate(_within_limit(chain(top, rest)), 1):
        # Styles are numbered in the order of their first use: see `_frame`.
        style = 1 if number == 1 or type(row) is HeaderRow else 3 if wrapped else 2
        end = f'{number}" s="{style}"'
        cells = [
            f'<c r="{letter}{end}{text_cell(cell)}'
            if isinstance(cell, str)
            else f'<c r="{letter}{end}><v>{cell}</v></c>'
            for letter, cell in zip(letters, row, strict=False)
            if cell != ""
        ]
        height = f' ht="{_height(row, widths)}" customHeight="1"' if wrapped else ""
        rows.append(f'<row r="{number}"{height}>{"".join(cells)}</row>'.encode())
    return _SheetXml(widths, rows, f"{letters[-1]}{len(rows)}")


def _widths(rows: Sequence[Row], widest: int) -> list[int]:
    return [
        min(widest, 3 + max(cell_len(str(cell)[:widest]) for cell in column))
        for column in zip(*rows, strict=False)
    ]


def _height(row: Row, widths: Sequence[int]) -> int:
    """LibreOffice does not fit a row to wrapped text when it prints. Wrapping wastes some width."""
    cells = zip(row, widths, strict=False)
    lines = max(math.ceil(cell_len(str(cell)) / (width - 3)) for cell, width in cells if width > 3)
    return min(TALLEST, LINE_HEIGHT * max(1, lines))


def _within_limit(rows: Iterable[Row]) -> Iterable[Row]:
    rest = iter(rows)
    yield from islice(rest, MOST_ROWS - 1)
    if left := sum(1 for _ in rest):
        yield [say("{count} more rows do not fit. The JSON output has them.", count=left)]


def _fitted(text: str, long: list[str]) -> str:
    """Return `text` if a cell can hold it. Otherwise add it to `long`, and return its start."""
    if len(text) <= _PIECE or len(text.encode("utf-16-le")) <= 2 * MOST_CHARACTERS:
        return text
    long.append(text)
    message = '[Too long for a cell. All of it is number {number} on the sheet "{sheet}".] {start}…'
    return say(message, number=len(long), sheet=say("Long cells"), start=text[:200])


def _text_cell(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = _LOOKS_CODED.sub("_x005F_", text) if "_x" in text else text
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'


def _frame(
    sheets: Mapping[str, _SheetXml], opens_on: str | None, page_ends: Sequence[int]
) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E3F0EC", "bottom": 1})
        wrapped = book.add_format({"valign": "top", "text_wrap": True})
        plain = book.add_format({"valign": "top"})
        for name, sheet in sheets.items():
            page = book.add_worksheet(name)
            for at, style in enumerate((heading, plain, wrapped)):
                page.write_blank(at, 0, None, style)
            _lay_out(page, sheet.widths, page_ends)
            if name == opens_on:
                page.activate()
    return data.getvalue()


def _lay_out(page: Any, widths: Sequence[int], page_ends: Sequence[int]) -> None:
    for at, width in enumerate(widths):
        page.set_column(at, at, width)
    page.freeze_panes(1, 0)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    page.set_h_pagebreaks(list(page_ends[:MOST_PAGE_ENDS]))


def _filled(frame: bytes, sheets: Sequence[_SheetXml]) -> bytes:
    parts = {f"xl/worksheets/sheet{number}.xml": each for number, each in enumerate(sheets, 1)}
    data = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(frame)) as empty,
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as full,
    ):
        for name in empty.namelist():
            xml = empty.read(name)
            if sheet := parts.get(name):
                head, tail = re.split(rb"(?<=<sheetData>).*(?=</sheetData>)", xml)
                head = _EXTENT.sub(f'<dimension ref="A1:{sheet.corner}"/>'.encode(), head)
                xml = b"".join([head, *sheet.rows, tail])
            full.writestr(name, xml)
    return data.getvalue()
