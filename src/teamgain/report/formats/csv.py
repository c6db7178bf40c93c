"""CSV in which text stays text."""

import csv
import io
from collections.abc import Iterable

from teamgain.report.formats.tables import Row
from teamgain.text.escape import escape_cell


def as_csv(rows: Iterable[Row], for_excel: bool = True) -> bytes:
    """Excel needs a byte-order mark to read UTF-8. Other programs may take it for text.

    Lines end in CR LF, so write these bytes as they are: a text stream adds a CR on Windows.
    """
    text = io.StringIO(newline="")
    csv.writer(text).writerows(
        [escape_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")
