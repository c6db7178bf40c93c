"""Any input as tables, whatever its type. The content decides, not the file's name."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from teamgain.errors import InputError
from teamgain.read.cells.grid import Book
from teamgain.read.formats.decode import decode, no_encoding_option
from teamgain.read.formats.delimited import read_delimited
from teamgain.read.formats.structured import is_frame, read_frame, read_json
from teamgain.read.formats.workbook import OLE, ZIP, read_workbook, unzipped
from teamgain.read.source import in_file, load
from teamgain.read.table.footer import without_notes
from teamgain.read.table.table import Table
from teamgain.read.table.tabulate import make_table
from teamgain.text.language import say

T = TypeVar("T")
_JSON = re.compile(r'((?:\s*(?://|#)[^\n]*\n){0,20})\s*(\{\s*["}\']|\[\s*[\[\]{"\d])')
_FENCE = re.compile(r"\A\s*```\w*[ \t]*(?=[\r\n])|(?<=[\r\n])```\s*\Z")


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
    source = unzipped(load(given))
    if source.data.startswith((ZIP, OLE)):
        return read_workbook(source, sheet)
    decoded = decode(source, encoding)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", decoded.text[:200], re.IGNORECASE):
        raise in_file(source.name, say("this is not a table. Save it as CSV or xlsx."))
    if decoded.text[:100].lstrip().startswith("```"):
        decoded = decoded._replace(text=_FENCE.sub("", decoded.text))
    if opening := _JSON.match(decoded.text):
        # Comment lines are blanked, not cut, so that errors name the right line.
        grid = read_json(source.name, re.sub(".", "", opening[1]) + decoded.text[opening.end(1) :])
        grid.warnings = decoded.warnings
        return Book([grid])
    return Book([read_delimited(source.name, decoded)])


def from_each_sheet(
    given: Any, read: Callable[[Table], T], keep_totals: bool = False
) -> Iterator[T]:
    """Yield what `read` makes of each sheet that it accepts. Refuse a file with none."""
    errors = []
    with no_encoding_option():
        grids = open_book(given).grids
    for grid in grids:
        try:
            yield read(without_notes(make_table(grid), keep_totals))
        except InputError as error:
            errors.append(error)
    if len(errors) == len(grids):
        raise errors[0]


def from_first_sheet(given: Any, read: Callable[[Table], T], keep_totals: bool = False) -> T:
    return next(from_each_sheet(given, read, keep_totals))
