"""Qualtrics: a row of field IDs, a row of labels and, in CSV, a row of import IDs.

Only the labels are translated, so the IDs say what a column is.
"""

import re
from functools import partial

from teamgain.read.systems.export import RECORD, UNFINISHED, Label, SystemExport, Top
from teamgain.text.language import say

_FIELDS = {
    **dict.fromkeys(("startdate", "enddate", "recordeddate"), "time"),
    **dict.fromkeys(("responseid", "_recordid"), "serial"),
    **dict.fromkeys(("externalreference", "externaldatareference"), "id"),
    "recipientfirstname": "first",
    "recipientlastname": "last",
    "recipientemail": "email",
}
_OWN = re.compile(
    r"status|ipaddress|progress|duration.*|finished|location(latitude|longitude|accuracy)|q_\w+|"
    r"distributionchannel|userlanguage|responseset|sc\d+|.*_do(_\w+)?|"
    r".*_(first click|last click|page submit|click count|"
    r"browser|version|operating system|resolution)"
)
# Status is a sum of flags: 1 is a preview, 2 a test, 4 imported, 8 spam and 16 offline.
_NO_ANSWER = 1 | 2 | 8


def recognise(top: Top, at: int) -> SystemExport | None:
    fields = [cell.lower() for cell in top[at]]
    below = top[at + 1 : at + 3]
    imports = [i for i, row in enumerate(below, 1) if any(c.startswith('{"ImportId"') for c in row)]
    if not imports and len({"startdate", "enddate", "responseid", "finished"} & set(fields)) < 3:
        return None
    # Without import IDs, the labels are the row in which no date stands under the dates.
    dates = [c for f, c in zip(fields, below[0], strict=False) if "date" in f] if below else []
    has_labels = imports == [2] or (not imports and dates and not re.search(r"\d", dates[0]))
    texts = below[0] if has_labels else top[at]
    labels = [_label(field, text, fields) for field, text in zip(fields, texts, strict=False)]
    start = at + 1 + (imports[0] if imports else bool(has_labels))
    return SystemExport("Qualtrics", at, start, labels, partial(_judge, fields))


def _label(field: str, text: str, fields: list[str]) -> Label:
    if field in _FIELDS or _OWN.fullmatch(field):
        return Label(text or field, kind=_FIELDS.get(field, RECORD))
    header = text.replace(" - Selected Choice", "")
    question, dash, item = header.rpartition(" - ")
    if dash and field.endswith("_text"):
        return Label(header, f"{question.rpartition(' - ')[0] or question} [Other]")
    if dash and re.search(r"_\d+$", field):
        return Label(header, f"{question} [{item}]")
    # In other languages too, a question with a box to write in ends in "Selected Choice".
    has_box = header == text and any(
        re.fullmatch(rf"{re.escape(field)}_\d+_text", f) for f in fields
    )
    return Label(header or field, question if dash and has_box else "")


def _judge(fields: list[str], row: list[str]) -> str:
    cell = {field: text.strip().lower() for field, text in zip(fields, row, strict=False)}
    status = cell.get("status", "")
    flagged = int(status) & _NO_ANSWER if status.isdecimal() and len(status) < 5 else False
    tried = cell.get("distributionchannel") in ("preview", "test")
    if flagged or tried or re.search("preview|test|spam", status):
        return say("a preview, a test or spam")
    progress = cell.get("progress", "")
    is_cut = progress.isdecimal() and progress != "100"
    return UNFINISHED if is_cut or cell.get("finished") in ("false", "0") else ""
