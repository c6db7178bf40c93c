"""The error cells of ods and xls files, which calamine gives as empty."""

import io
import re
import zipfile

from teamgain.text.language import listing, say

_ODS_ERROR = re.compile(rb'<table:table-cell\b[^>]*?:value-type="error"[^>]*>')
_ODS_VALUE = re.compile(rb' (office:string-value=""|\w+:value-type="error")')
# The records BOOLERR and FORMULA of an xls file: row, column, style, and an error's code.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(....)..(.)\x01|\x06\x00.\x00(....)..\x02\x00(.)\x00\x00\x00\xff\xff",
    re.DOTALL,
)
_XLS_CODES = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}


def with_errors_as_text(ods: bytes) -> bytes:
    """Make each error cell a plain one, so that the text which it shows is read."""
    with zipfile.ZipFile(io.BytesIO(ods)) as archive:
        content = archive.read("content.xml")
        if b':value-type="error"' not in content:
            return ods
        shown = _ODS_ERROR.sub(lambda cell: _ODS_VALUE.sub(b"", cell[0]), content)
        with zipfile.ZipFile(changed := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, shown if name == "content.xml" else archive.read(name))
    return changed.getvalue()


def xls_warnings(xls: bytes) -> tuple[str, ...]:
    """Name the error cells. Their records do not say which sheet they are on."""
    cells = []
    for found in _XLS_ERROR.finditer(xls):
        place, code = found[1] or found[3], (found[2] or found[4])[0]
        if code in _XLS_CODES:
            row, column = (int.from_bytes(half, "little") + 1 for half in (place[:2], place[2:]))
            cell = say(
                "{error} in row {row}, column {column}",
                error=_XLS_CODES[code],
                row=row,
                column=column,
            )
            cells.append(cell)
    message = "The workbook has errors, which were read as empty cells: {cells}. Correct them."
    return (say(message, cells=listing(cells)),) if cells else ()
