"""Whom people name, as they type it. A name that is unknown or ambiguous is never guessed."""

import re
from collections.abc import Sequence

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.task import Team
from teamgain.read.survey.answers import meanings, says_nothing
from teamgain.text.language import listing, say
from teamgain.text.strings import fold, split_known, suggest

_AND = re.compile(r"\s+(?:and|or|und|oder|et|ou|y|o)\s+|\s*[&/+和与及或]\s*", re.IGNORECASE)
_ADDRESS = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_NUMBERING = re.compile(r"^(?:\d{1,2}[.)]|[-•*])\s+")
_REMARK = re.compile(r"\s*[(（].*|\s+[-–—]\s+.*|,?\s+(?:please|if possible)$|同学$", re.IGNORECASE)
# Looking for a near spelling reads the whole roster, so only the first few get one.
MOST_SUGGESTED = 50


def read_namings(request: Settings, columns: Sequence[str]) -> dict[int, Team]:
    """Return whom each person names in `columns`, and warn of each name that cannot be placed."""
    roster, present, namings, doubts = request.roster, set(request.people), {}, 0
    told, by_first_name = meanings(request), dict[str, None]()
    for asker in request.people:
        named = set[int]()
        for column in columns:
            for text in _names_in(roster, roster.columns[column][asker]):
                if says_nothing(text := told.get(fold(text), text)) and not roster.candidates(text):
                    continue
                in_full = roster.candidates(text)
                meant = in_full or roster.directory.by_first_name(text)
                others = [person for person in meant if person != asker]
                if len(others) == 1:
                    named.update(present.intersection(others))
                    by_first_name |= (
                        {} if in_full else {f"{text} → {roster.names[others[0]]}": None}
                    )
                elif others or not meant:
                    doubts += 1
                    request.warn(_doubt(roster, asker, column, text, others, doubts))
        if named:
            namings[asker] = tuple(sorted(named))
    if not namings and doubts > max(2, len(present) // 2):
        message = "Nothing under {columns} names someone in the roster. Choose another column."
        raise InputError(say(message, columns=listing([f'"{column}"' for column in columns])))
    if by_first_name:
        message = "A first name that only one person has counts as that person: {names}."
        request.notes.append(say(message, names=listing(list(by_first_name))))
    return namings


def _names_in(roster: Roster, cell: str) -> list[str]:
    def known(text: str) -> bool:
        return bool(roster.candidates(text))

    def is_name(text: str) -> bool:
        return known(text) or bool(roster.directory.by_first_name(text))

    def parts(text: str) -> list[str]:
        if known(text):
            return [text]
        text = _NUMBERING.sub("", text).strip(" .。")
        if known(plain := _REMARK.sub("", text)):
            return [plain]
        if addresses := list(filter(known, _ADDRESS.findall(text))):
            return addresses
        # "Ann Smith" is a stranger, even if there are an Ann and a Smith.
        if len(words := text.split()) > 1 and all(map(known, words)):
            return words
        joined = _AND.split(re.sub(r"^(?:and|or|&) ", "", text))
        return [plain] if is_name(plain) else joined if any(map(is_name, joined)) else [text]

    if says_nothing(cell) and not (cell and known(cell)):
        return []
    return [part for text in split_known(cell, known) for part in parts(text)]


def _doubt(
    roster: Roster, asker: int, column: str, text: str, meant: Sequence[int], number: int
) -> str:
    values = {"name": roster.names[asker], "text": text, "column": column}
    if meant:
        message = '{name} wrote "{text}" under "{column}", which could be {people}. It is not used.'
        return say(message, people=listing(roster.names_of(meant)), **values)
    message = '{name} wrote "{text}" under "{column}", and nobody is called that. It is not used.'
    return say(message, **values) + (
        suggest(text, roster.names) if number <= MOST_SUGGESTED else ""
    )
