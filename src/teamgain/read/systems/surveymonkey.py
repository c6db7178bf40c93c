"""SurveyMonkey: a row of questions, and under it a row of options or of the kind of answer.

A question spans the blank cells after it. The first four columns are the respondent's and the
collector's numbers and two dates, and have nothing in the second row.
"""

from itertools import groupby, zip_longest

from teamgain.read.cells.headers import IDENTITY, kind_of
from teamgain.read.cells.likeness import is_date
from teamgain.read.systems.export import RECORD, Label, SystemExport, Top, holds

_OWN = ("serial", RECORD, "time", "time", RECORD, "email", "first", "last", RECORD)


def recognise(top: Top, at: int) -> SystemExport | None:
    if len(top) < at + 3 or len(top[at]) < 5 or not all(top[at][:4]) or any(top[at + 1][:4]):
        return None
    tests = (str.isascii, str.isascii, is_date, is_date)
    if not all(holds(top, at + 1, column, test) for column, test in enumerate(tests)):
        return None
    pairs = list(zip_longest(top[at], top[at + 1], fillvalue=""))
    own = next((i for i, (_, option) in enumerate(pairs) if option), len(pairs))
    kinds = _OWN if own >= len(_OWN) else _OWN[:4]
    labels = [Label(text, kind=kind) for text, kind in zip(top[at], kinds, strict=False)]
    question, spread = "", []
    for above, option in pairs[len(labels) :]:
        question = above or question
        spread.append((question, option))
    for question, group in groupby(spread, key=lambda pair: pair[0]):
        options = [option for _, option in group]
        # Under a question with one column stands only the kind of its answer.
        labels += [_label(question, o) for o in options] if options[1:] else [Label(question)]
    return SystemExport("SurveyMonkey", at, at + 2, labels)


def _label(question: str, option: str) -> Label:
    if not option:
        return Label("")
    if option.lower() in ("response", "open-ended response"):
        return Label(question)
    return Label(option if kind_of(option) in IDENTITY else f"{question} [{option}]")
