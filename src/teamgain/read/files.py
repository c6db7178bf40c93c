"""Any input as tables, whatever its type. The content decides, not the file's name."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, TypeVar

from teamgain.model.errors import InputError
from teamgain.model.language import say
from teamgain.read.decode import decode
from teamgain.read.delimited import read_delimited
from teamgain.read.grid import Grid
from teamgain.read.source import in_file, load
from teamgain.read.structured import is_frame, read_frame, read_json
from teamgain.read.table import Table, make_table
from teamgain.read.workbook import OLE, ZIP, read_workbook

T = TypeVar("T")
_JSON = re.compile(r'\s*(\{\s*["}\']|\[\s*[\[\]{"\d])')


class Book(NamedTuple):
    """The grids to choose from, and the names of all sheets."""

    grids: list[Grid]
    sheets: tuple[str, ...] = ()


@contextmanager
def no_collection() -> Iterator[None]:
    """Pause the cycle collector, which would scan the rows over and over as they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def open_book(given: Any, sheet: str | None = None, encoding: str | None = None) -> Book:
    if is_frame(given):
        return Book([read_frame(given)])
    source = load(given)
    if source.data.startswith((ZIP, OLE)):
        grids, names = read_workbook(source, sheet)
        filled = [grid for grid in grids if any(map(any, grid.rows))]
        return Book(filled or [Grid(source.name, "", [])], names)
    decoded = decode(source, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", decoded.text[:200], re.IGNORECASE):
        raise in_file(source.name, say("this is not a table. Save it as CSV or xlsx."))
    if _JSON.match(decoded.text):
        grid = read_json(source.name, decoded.text)
        grid.warnings = decoded.warnings
        return Book([grid])
    return Book([read_delimited(source.name, decoded)])


def from_first_sheet(given: Any, read: Callable[[Table], T], sheet: str | None = None) -> T:
    """Return what `read` makes of the first sheet that it accepts."""
    errors = []
    for grid in open_book(given, sheet).grids:
        try:
            return read(make_table(grid))
        except InputError as error:
            errors.append(error)
    raise errors[0]


def outline(
    given: Any, sheet: str | None, encoding: str | None
) -> tuple[tuple[str, ...], list[str]]:
    """Return the sheets and headers to choose from, as far as the file can be read."""
    sheets: tuple[str, ...] = ()
    with suppress(InputError):
        grids, sheets = open_book(given, sheet, encoding)
        if len(grids) == 1:
            return sheets, [column.header for column in make_table(grids[0]).columns]
    return sheets, []
