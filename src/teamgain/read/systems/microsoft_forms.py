"""Microsoft Forms: a running number, two times, and the account's address and name.

In an anonymous form the address says so and the name is empty. A question with the title of one of
these columns gets a digit, as in "Name2". A quiz adds "Points - …" and "Feedback - …" to each.
"""

from teamgain.read.cells.headers import kind_of
from teamgain.read.cells.likeness import is_date
from teamgain.read.systems.export import RECORD, Label, SystemExport, Top, holds

_OWN = ("serial", "time", "time", "email", "name")


def recognise(top: Top, at: int) -> SystemExport | None:
    header = top[at]
    if len(header) <= len(_OWN) or header[0].lower() not in ("id", "编号", "識別碼"):
        return None
    if not (holds(top, at, 0, str.isdecimal) and all(holds(top, at, i, is_date) for i in (1, 2))):
        return None
    if kind_of(header[3]) != "email" and not holds(top, at, 3, lambda cell: " " not in cell):
        return None
    labels = [Label(text, kind=kind) for text, kind in zip(header, _OWN, strict=False)]
    titles = set(header)
    for text in header[len(_OWN) :]:
        stem = text.rstrip("123456789")
        if text.partition(" - ")[2] in titles - {""}:
            labels.append(Label(text, kind=RECORD))
        elif stem != text and stem in header[3:5]:
            labels.append(Label(text, stem, kind=_OWN[header.index(stem)]))
        else:
            labels.append(Label(text))
    return SystemExport("Microsoft Forms", at, at + 1, labels)
