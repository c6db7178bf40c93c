"""Blackboard: the results of a test or a survey, downloaded by user.

Each question has several columns. The first is headed "Question ID 1" and repeats that in every
row. The question's text and the answer follow, and in a test the points.
"""

import html
import re

from teamgain.read.cells.headers import kind_of
from teamgain.read.systems.export import RECORD, Label, SystemExport, Top, cells_under
from teamgain.text.strings import tidy


def recognise(top: Top, at: int) -> SystemExport | None:
    header = top[at]
    starts = [
        i
        for i, text in enumerate(header[:-2])
        if (ending := re.search(r" \d+$", text))
        and header[i + 2].endswith(ending[0])
        and set(cells_under(top, at, i)) == {text}
    ]
    if not starts or len(top) < at + 3:
        return None
    labels = [Label(t, kind=kind_of(t) if i < starts[0] else RECORD) for i, t in enumerate(header)]
    for number, i in enumerate(starts, 1):
        # Questions that are drawn at random differ from row to row, and head no column.
        if len(texts := set(cells_under(top, at, i + 1))) == 1:
            question = tidy(html.unescape(re.sub("<[^<>]*>", " ", texts.pop())))
            labels[i + 2] = Label(f"{number}: {question}", question)
    return SystemExport("Blackboard", at, at + 1, labels)
