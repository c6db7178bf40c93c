"""CSV in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable

from teamgain.model.text import printable
from teamgain.report.tables import Row

_FORMULA = re.compile(r"[=@＝＠]|[-+－＋](?![\d.]*$)")


def as_csv(rows: Iterable[Row], for_excel: bool = True) -> bytes:
    """Excel needs a byte-order mark to read UTF-8. Other programs may take it for text."""
    text = io.StringIO()
    csv.writer(text).writerows(list(map(_guarded, row)) for row in rows)
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def _guarded(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    return ("'" if _FORMULA.match(cell) else "") + printable(cell)
