"""Workbooks. Text is written as text, never as a formula or a link."""

import io
from collections.abc import Iterable, Mapping
from itertools import islice

from rich.cells import cell_len

from teamgain.model.text import printable
from teamgain.report.tables import Row
from teamgain.text.language import say

MOST_ROWS, WIDEST = 1_048_575, 60


def as_xlsx(sheets: Mapping[str, Iterable[Row]]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    # In memory, because the default would put personal data in temporary files.
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bg_color": "#E3F0EC", "bottom": 1})
        for name, given in sheets.items():
            sheet, rest = book.add_worksheet(name), iter(given)
            rows = list(islice(rest, MOST_ROWS))
            if left := sum(1 for _ in rest):
                rows.append(
                    [say("{count} more rows do not fit. The JSON output has them.", count=left)]
                )
            for number, row in enumerate(rows):
                for at, cell in enumerate(row):
                    if not isinstance(cell, str):
                        sheet.write_number(number, at, cell)
                    elif cell:
                        sheet.write_string(number, at, printable(cell), None if number else heading)
            for at, column in enumerate(zip(*rows[:200], strict=False)):
                sheet.set_column(
                    at, at, min(WIDEST, 3 + max(cell_len(str(cell)) for cell in column))
                )
            sheet.freeze_panes(1, 0)
    return data.getvalue()
