"""Users' text in a cell of a saved table: harmless there, and the same when it is read back."""

import re

_CONTROL = (
    "\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff"
)
_CODE = "x0[0-8b-f]|x[189][0-9a-f]|x7f|u202[89a-e]|u206[6-9]|ud[89a-f][0-9a-f]{2}|ufff[ef]"
# Backslashes are doubled only where they could be taken for an escape, so CORP\tom stays as it is.
_TO_ESCAPE = re.compile(rf"(\\*+)([{_CONTROL}])|(\\++)(?={_CODE})|\\++")
_SUSPECT = re.compile(rf"[\\{_CONTROL}]")
_ESCAPED = re.compile(rf"(\\++)({_CODE})?")
# Spreadsheets skip blanks before a formula. A signed number is none.
_FORMULA = re.compile(r"('*+)[\s\u200b-\u200f\ufeff]*+(?:[=@＝＠]|[-+－＋](?![\d.]*\Z))")


def escape_cell(text: str, typed: bool = False) -> str:
    """Write control characters as escapes, and put an apostrophe before what could be a formula.

    A `typed` cell, as in a workbook, is text by its type and needs no apostrophe. In both kinds,
    text that already looks guarded gets one more, so that `unescape_cell` can always take one off.
    """
    if _SUSPECT.search(text):
        text = _TO_ESCAPE.sub(_escaped, text)
    formula = _FORMULA.match(text)
    return "'" + text if formula and (formula[1] or not typed) else text


def unescape_cell(cell: str) -> str:
    """Return the text that `escape_cell` was given."""
    if cell.startswith("'") and _FORMULA.match(cell):
        cell = cell[1:]
    return _ESCAPED.sub(_unescaped, cell) if "\\" in cell else cell


def _escaped(found: re.Match[str]) -> str:
    before, control, before_code = found.groups()
    if control is None:
        return found[0] * (2 if before_code else 1)
    code = ord(control)
    return before * 2 + (f"\\x{code:02x}" if code < 256 else f"\\u{code:04x}")


def _unescaped(found: re.Match[str]) -> str:
    slashes, code = found.groups()
    if code is None:
        return slashes
    kept, is_escape = divmod(len(slashes), 2)
    return "\\" * kept + (chr(int(code[1:], 16)) if is_escape else code)
