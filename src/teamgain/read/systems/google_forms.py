"""Google Forms: a timestamp, and then the questions, with a grid's rows in square brackets.

A quiz adds a total such as "3 / 5" and, after each question, the same header with "[Score]" and
with "[Feedback]".
"""

import re

from teamgain.read.cells.likeness import is_moment
from teamgain.read.systems.export import RECORD, SystemExport, Top, holds, labelled
from teamgain.read.vocabulary import listed, words

_MARK = re.compile(r"(--|[\d.,]+) / \d+")


def recognise(top: Top, at: int) -> SystemExport | None:
    header = top[at]
    is_stamped = words(header[0]) in listed("timestamp") and holds(top, at, 0, is_moment)
    if not is_stamped and not holds(top, at, 0, lambda cell: is_moment(cell) and "GMT" in cell):
        return None
    kinds = {0: "time"}
    for i, text in enumerate(header[1:], 1):
        follows = text.rpartition(" [")[0] in header[max(1, i - 2) : i]
        is_mark = (follows or i <= 2) and holds(top, at, i, _MARK.fullmatch)
        if is_mark or (follows and kinds.get(i - 1) == RECORD):
            kinds[i] = RECORD
    return SystemExport("Google Forms", at, at + 1, labelled(header, kinds))
