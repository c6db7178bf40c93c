"""A sheet that only explains the levels of the others."""

from collections.abc import Iterable
from itertools import islice

from teamgain.read.cells.grid import Grid
from teamgain.read.cells.headers import NAMING, header_kinds
from teamgain.read.cells.legend import MOST_LEGEND_ROWS, legend_in_table
from teamgain.read.vocabulary import cell_is


def legend_on_sheets(grids: Iterable[Grid]) -> list[list[str]]:
    """Return, as notes, the first sheet that is a legend; or nothing."""
    for grid in grids:
        rows = list(islice(filter(any, grid.rows), MOST_LEGEND_ROWS + 1))
        if len(rows) > MOST_LEGEND_ROWS or any(header_kinds(row) & {*NAMING} for row in rows[:1]):
            continue
        notes = legend_in_table(rows)
        if notes and (cell_is("legend", grid.sheet) or len(rows) <= len(notes) + 3):
            return notes
    return []
