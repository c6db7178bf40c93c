"""Which of a survey's columns a typed pattern names."""

import os
import re
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.text.language import listing, say
from teamgain.text.strings import fold

if TYPE_CHECKING:
    from teamgain.model.roster import Roster

_OPPOSITES = {"work-with": "not-with", "not-with": "work-with", "free": "busy", "busy": "free"}


def columns_matching(roster: "Roster", pattern: str, kind: str) -> list[str]:
    """Return the columns that `pattern` names whole, or else the one question that has its words.

    "Work with" is part of "Whom do you not want to work with?", so a column that was read as the
    opposite of `kind` is taken only by its start, and only if nothing else matches.
    "First..Last" names those two and all between them.
    """
    keys = {header: fold(header) for header in roster.columns}
    if exact := [header for header, key in keys.items() if key == fold(pattern)]:
        return exact
    if span := _between(list(keys), pattern):
        return span
    wild = ".*".join(map(re.escape, re.split(r"\*+", fold(pattern))))
    opposite = {h for h, its in roster.reading.kinds.items() if its == _OPPOSITES.get(kind)}
    for form in (f"(){wild}", f"(){wild}(?![a-z]).*", f"(.*?)(?<![a-z]){wild}.*", f"(.*?){wild}.*"):
        matches = {h: found for h, key in keys.items() if (found := re.fullmatch(form, key))}
        meant = [h for h in matches if h not in opposite] or [
            h for h in matches if not matches[h][1]
        ]
        if len({re.sub(r"\d", "", matches[header][1]) for header in meant}) == 1:
            return meant
        if matches:
            message = '"{pattern}" is unclear for --{flag}. Give the full header: {columns}.'
            columns = listing([f'"{header}"' for header in matches], 4)
            raise InputError(say(message, pattern=pattern, flag=kind, columns=columns))
    return [roster.column(pattern)]


def _between(headers: list[str], pattern: str) -> list[str]:
    """Return the columns of "First..Last", where both are whole headers."""
    keys, (first, _, last) = list(map(fold, headers)), map(fold, pattern.partition(".."))
    if first not in keys or last not in keys:
        return []
    return headers[keys.index(first) : keys.index(last) + 1]


def patterns_for(columns: list[str], everything: list[str]) -> list[str]:
    """Return one pattern that names just these columns, if there is one, and else their names."""
    stem = os.path.commonprefix(columns).rstrip(" [(（【:：-_")
    if len(columns) > 1 and stem and [c for c in everything if c.startswith(stem)] == columns:
        return [stem + "*"]
    return columns
