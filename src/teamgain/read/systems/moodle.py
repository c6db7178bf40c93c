"""Moodle: the participants or their grades, with their groups, and the answers to a feedback.

All headers are translated. Participants begin with the first and the last name, and reach the
address after the site's identity fields. A feedback begins with the full name, and has a date
between the identity fields and the questions, which may be headed "(label) question".
"""

import re

from teamgain.read.cells.headers import kind_of
from teamgain.read.cells.likeness import is_email, is_moment
from teamgain.read.systems.export import RECORD, SystemExport, Top, cells_under, holds, labelled
from teamgain.read.vocabulary import words

_LABELLED = re.compile(r"\([^()]*\) (.+)")
_FIELDS_WITHIN = 7


def recognise(top: Top, at: int) -> SystemExport | None:
    within = range(1, min(_FIELDS_WITHIN, len(top[at])))
    email = next((i for i in within if holds(top, at, i, is_email)), None)
    if email is None or not holds(top, at, 0, lambda cell: not re.search(r"\d", cell)):
        return None
    return _feedback(top, at, email) or _participants(top, at, email)


def _feedback(top: Top, at: int, email: int) -> SystemExport | None:
    header = top[at]

    def is_written_out(cell: str) -> bool:
        """Moodle's dates name the day, as in "Monday, 1 September 2025, 10:04 AM"."""
        return is_moment(cell) and bool(re.match(r"[^\W\d]{4}|\d+年", cell))

    later = range(email + 1, min(email + 5, len(header) - 1))
    date = next((i for i in later if holds(top, at, i, is_written_out)), None)
    if date is None:
        return None
    kinds = {i: kind_of(header[i]) or RECORD for i in range(1, date)}
    labels = labelled(header, kinds | {0: "name", email: "email", date: "time"})
    for i in range(date + 1, len(header)):
        if found := _LABELLED.fullmatch(header[i]):
            labels[i] = labels[i]._replace(title=found[1])
    return SystemExport("Moodle", at, at + 1, labels)


def _participants(top: Top, at: int, email: int) -> SystemExport | None:
    """In a language that the vocabulary lacks, the addresses show which columns are the name."""
    header = top[at]
    if email < 2 or kind_of(header[0]) or kind_of(header[1]):
        return None
    rows = [row for row in top[at + 1 :] if len(row) > email and row[0] and row[1]]
    spelt = sum(words(row[0])[:1] in row[email] and words(row[1])[:4] in row[email] for row in rows)
    if spelt * 2 <= len(cells_under(top, at, email)):
        return None
    return SystemExport(
        "Moodle", at, at + 1, labelled(header, {0: "first", 1: "last", email: "email"})
    )
