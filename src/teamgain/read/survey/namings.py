"""Whom people name, as they type it. A name that is unknown or ambiguous is never guessed."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.model.task import Team
from teamgain.read.survey.answers import says_nothing
from teamgain.text.language import listing, say
from teamgain.text.strings import split_known, suggest

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings
    from teamgain.model.roster import Roster

_AND = re.compile(r"\s+(?:and|or|und|oder|et|ou|y|o)\s+|\s*[&/+和与及或]\s*", re.IGNORECASE)
_ADDRESS = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_NUMBERING = re.compile(r"^(?:\d{1,2}[.)]|[-•*])\s+")
_REMARK = re.compile(r"\s*[(（].*|\s+[-–—]\s+.*|,?\s+(?:please|if possible)$|同学$", re.IGNORECASE)
# Looking for a near spelling reads the whole roster, so only the first few get one.
MOST_SUGGESTED = 50


def read_namings(request: "Settings", columns: Sequence[str]) -> dict[int, Team]:
    """Return whom each person names in `columns`, and warn of each name that cannot be placed."""
    roster, present, namings, doubts = request.roster, set(request.people), {}, 0
    for asker in request.people:
        named = set[int]()
        for column in columns:
            for text in _names_in(roster, roster.columns[column][asker]):
                meant = roster.candidates(text)
                others = [person for person in meant if person != asker]
                if len(others) == 1:
                    named.update(present.intersection(others))
                elif others or not meant:
                    doubts += 1
                    request.warn(_doubt(roster, asker, column, text, others, doubts))
        if named:
            namings[asker] = tuple(sorted(named))
    if not namings and doubts > max(2, len(present) // 2):
        message = "Nothing under {columns} names someone in the roster. Choose another column."
        raise InputError(say(message, columns=listing([f'"{column}"' for column in columns])))
    return namings


def _names_in(roster: "Roster", cell: str) -> list[str]:
    def known(text: str) -> bool:
        return bool(roster.candidates(text))

    def parts(text: str) -> list[str]:
        if known(text):
            return [text]
        text = _NUMBERING.sub("", text).strip(" .。")
        if known(plain := _REMARK.sub("", text)):
            return [plain]
        if addresses := list(filter(known, _ADDRESS.findall(text))):
            return addresses
        if len(words := text.split()) > 1 and not known(text) and all(map(known, words)):
            return words
        joined = [] if known(text) else _AND.split(re.sub(r"^(?:and|or|&) ", "", text))
        return joined if any(map(known, joined)) else [text]

    if says_nothing(cell) and not (cell and known(cell)):
        return []
    names = [part for text in split_known(cell, known) for part in parts(text)]
    return [name for name in names if known(name) or not says_nothing(name)]


def _doubt(
    roster: "Roster", asker: int, column: str, text: str, meant: Sequence[int], number: int
) -> str:
    values = {"name": roster.names[asker], "text": text, "column": column}
    if meant:
        message = '{name} wrote "{text}" under "{column}", which could be {people}. It is not used.'
        return say(message, people=listing(roster.names_of(meant)), **values)
    message = '{name} wrote "{text}" under "{column}", and nobody is called that. It is not used.'
    return say(message, **values) + (
        suggest(text, roster.names) if number <= MOST_SUGGESTED else ""
    )
