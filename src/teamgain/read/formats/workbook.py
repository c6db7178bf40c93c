"""xlsx, xls and ods, and a zip archive that holds one table."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from teamgain.errors import InputError
from teamgain.read.cells.grid import ALL_SHEETS, Book, Grid, cell_text
from teamgain.read.formats.error_cells import with_errors_as_text, xls_warnings
from teamgain.read.formats.legend_sheet import legend_on_sheets
from teamgain.read.formats.xlsx import column_number, hidden_values
from teamgain.read.source import MOST_BYTES, Source, in_file, too_large
from teamgain.text.language import listing, say
from teamgain.text.strings import fold

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A sheet is unpacked as a full rectangle, so one far-off cell can fill the memory.
MOST_SHEET_CELLS = 50_000_000
_TABLE = re.compile(r"(^|/)[^./][^/]*\.(csv|tsv|xlsx?|ods)$", re.IGNORECASE)
_FAR_COLUMN = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{2,3})\d+"[^>]*(?<!/)>')
_ROW = re.compile(rb'r="[A-Z]{1,3}(\d+)"')


def unzipped(source: Source) -> Source:
    """Return the one file in a zip archive. A workbook, which is one too, stays as it is."""
    if not source.data.startswith(ZIP):
        return source
    with _as_input_error(source), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        names = archive.namelist()
        if "content.xml" in names or any(name.startswith("xl/") for name in names):
            return source
        tables = [name for name in names if _TABLE.search(name) and "__MACOSX" not in name]
        if len(tables) > 1:
            problem = "the archive holds several tables: {names}. Unpack it, and give one of them."
            raise in_file(source.name, say(problem, names=listing(tables, 4)))
        if tables and archive.getinfo(tables[0]).file_size > MOST_BYTES:
            raise too_large(source.name)
        return Source(source.name, archive.read(tables[0])) if tables else source


def read_workbook(source: Source, sheet: str | None) -> Book:
    """Return the chosen sheet, or else all visible sheets."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _as_input_error(source):
        kind = _inspect_archive(source) if source.data.startswith(ZIP) else "xls"
        data = with_errors_as_text(source.data) if kind == "ods" else source.data
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        names = tuple(s.name for s in sheets)
        chosen = visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        if sheet not in (None, ALL_SHEETS):
            chosen = [name for name in names if fold(name) == fold(sheet or "")]
            chosen = chosen or [name for i, name in enumerate(names, 1) if str(i) == sheet]
            if not chosen:
                problem = 'there is no sheet "{sheet}". Choose from: {sheets}.'
                raise in_file(source.name, say(problem, sheet=sheet, sheets=listing(names)))
        warnings = xls_warnings(data) if kind == "xls" else ()
        grids = [
            Grid(source.name, kind, _rows(book, name), name, warnings=warnings) for name in chosen
        ]
        for grid in grids if kind == "xlsx" else ():
            _fill_in(grid.rows, hidden_values(source.data, grid.sheet))
        # A legend on a sheet of its own also explains the sheet that was chosen.
        others = [Grid(source.name, kind, _rows(book, n), n) for n in visible if n not in chosen]
        legend = legend_on_sheets([*grids, *others]) if len(names) > 1 else []
        filled = [replace(grid, notes=legend) for grid in grids if any(map(any, grid.rows))]
        return Book(filled or [Grid(source.name, "", [])], names)


@contextmanager
def _as_input_error(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust reader is no `Exception`.
        problem = (
            "the workbook is damaged, locked with a password, or not a spreadsheet. "
            "Save it again as xlsx or CSV."
        )
        raise in_file(source.name, say(problem)) from None


def _inspect_archive(source: Source) -> str:
    """Refuse a workbook that unpacks past the limits. Return its type."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise too_large(source.name)
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_extent(source, archive.read(name))
        return "ods" if "content.xml" in archive.namelist() else "xlsx"


def _check_extent(source: Source, sheet: bytes) -> None:
    if not re.search(rb'r="[A-Z]{2}', sheet):
        return
    letters = max(set(_FAR_COLUMN.findall(sheet)), key=lambda c: (len(c), c), default=b"Z")
    columns = column_number(letters)
    last_value = max(sheet.rfind(b"v>"), sheet.rfind(b"is>"), sheet.rfind(b"f>"))
    last = _ROW.findall(sheet[max(0, last_value - 100_000) : last_value])
    if last and columns * int(last[-1]) > MOST_SHEET_CELLS:
        problem = (
            "a sheet reaches row {row} and column {column}, which is too far. "
            "Delete stray cells, or save it as CSV."
        )
        raise in_file(source.name, say(problem, row=int(last[-1]), column=letters.decode()))


def _fill_in(rows: list[list[str]], values: Iterable[tuple[int, int, str]]) -> None:
    for row, column, text in values:
        rows += ([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    width = max(map(len, rows), default=0)
    for cells in rows:
        cells += [""] * (width - len(cells))


def _rows(book: Any, name: str) -> list[list[str]]:
    """Return a sheet's rows. A cell that is merged down a column stands in each of its rows."""
    sheet = book.get_sheet_by_name(name)
    rows = [list(map(cell_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right and top < len(rows) and left < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return rows
