"""Canvas: the gradebook, a quiz's student analysis, and the table of a group set."""

import re

from teamgain.read.cells.likeness import is_date
from teamgain.read.systems.export import (
    ASSIGNMENT,
    RECORD,
    Label,
    SystemExport,
    Top,
    holds,
    labelled,
)
from teamgain.read.vocabulary import cell_is
from teamgain.text.language import say
from teamgain.text.numbers import parse_number

_ASSIGNMENT = re.compile(r".+ \(\d+\)")
_QUESTION = re.compile(r"\d+:(?!\d\d) ?(.*)")  # but not 9:30
_GRADEBOOK = {"ID": "id", "SIS User ID": "id", "SIS Login ID": "username", "Integration ID": "id"}
_GROUPS = {"canvas_user_id": "id", "user_id": "id", "login_id": "username", "group_name": "team"}


def recognise(top: Top, at: int) -> SystemExport | None:
    return _gradebook(top, at) or _quiz(top, at) or _groups(top, at)


def _gradebook(top: Top, at: int) -> SystemExport | None:
    """The names come before "ID". Rows with no ID give the posting policy and the points."""
    header = top[at]
    has_points = any(cell_is("summary", row[0]) for row in top[at + 1 : at + 3])
    has_work = has_points and any(map(_ASSIGNMENT.fullmatch, header))
    if "ID" not in header[1:3] or not ("SIS Login ID" in header or has_work):
        return None
    ids = header.index("ID")
    kinds = {i: _GRADEBOOK[text] for i, text in enumerate(header) if text in _GRADEBOOK}
    kinds |= {0: "name"} if ids == 1 else {0: "last", 1: "first"}
    work = [i for i, text in enumerate(header) if _ASSIGNMENT.fullmatch(text)]
    kinds |= dict.fromkeys(work, ASSIGNMENT)
    login = header.index("SIS Login ID") if "SIS Login ID" in header else ids
    start = at + 1
    while start < min(len(top), at + 3) and not "".join(top[start][ids : login + 1]):
        # The totals are marked "(read only)", in the user's language.
        kinds |= {i: "total" for i, text in enumerate(top[start]) if text.startswith(("(", "（"))}
        start += 1

    def judge(row: list[str]) -> str:
        is_test = cell_is("test-person", " ".join(row[:ids]))
        return say("a test student") if is_test or re.fullmatch("[0-9a-f]{40}", row[login]) else ""

    return SystemExport("Canvas", at, start, labelled(header, kinds), judge)


def _quiz(top: Top, at: int) -> SystemExport | None:
    """Each "123: question" is followed by its points, and the last of them by three totals."""
    header = top[at]
    asked = [
        i
        for i, text in enumerate(header[:-1])
        if _QUESTION.fullmatch(text)
        and (not header[i + 1] or parse_number(header[i + 1]) is not None)
    ]
    if not asked or not asked[0]:
        return None
    labels = [Label(text, kind=RECORD) for text in header]
    # An anonymous survey has only the section's two or three columns, the time and the attempt.
    is_named = asked[0] > 4 and not header[1].lower().startswith(header[0].lower())
    for i, text in enumerate(header[: asked[0]]):
        kind = ("name", "id")[i] if is_named and i < 2 else "id" if text == "sis_id" else None
        # The newest attempt comes first, so the time must be found in any language.
        labels[i] = Label(text, kind=kind or ("time" if holds(top, at, i, is_date) else RECORD))
    for i in asked:
        question = header[i].partition(":")[2].strip()
        labels[i] = Label(header[i], question)
        points = say("points for {question}", question=header[i].partition(":")[0])
        labels[i + 1] = Label(points, kind=RECORD)

    def judge(row: list[str]) -> str:
        return say("a test student") if cell_is("test-person", row[0]) else ""

    return SystemExport("Canvas", at, at + 1, labels, judge)


def _groups(top: Top, at: int) -> SystemExport | None:
    """Only the first header, the name's, and that of the sections are translated."""
    header = top[at]
    if not {"canvas_user_id", "group_name"} <= set(header):
        return None
    kinds = {i: _GROUPS[text] for i, text in enumerate(header) if text in _GROUPS}
    if header.index("canvas_user_id") == 1:
        kinds = {0: "name", **dict.fromkeys(range(1, header.index("group_name")), RECORD), **kinds}
    return SystemExport("Canvas", at, at + 1, labelled(header, kinds))
