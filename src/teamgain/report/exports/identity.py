"""Which of a roster's texts are IDs or addresses, and the names that may be posted without them."""

import re
from collections import Counter
from collections.abc import Sequence

from teamgain.model.reading import IDENTIFYING
from teamgain.model.roster import Roster
from teamgain.text.language import say
from teamgain.text.strings import fold, tidy

_ADDRESS = re.compile(r"[<(\[]?[^\s<>()\[\],;:]+@[^\s<>()\[\],;]+\w[>)\]]?")
_MARK = re.compile(r"(.+?) \((.+)\)'*")
_BRACKETED = re.compile(r"[(\[（【<][^()\[\]（）【】<>]*[)\]）】>]")
_NUMBER = re.compile(
    r"#?(?P<letters>(?<![A-Za-z])(?:[a-z]{1,3}|[A-Z]{1,3}))?"
    r"\d(?:(?:[-/.]|[A-Z]{1,4})?\d)*(?:[A-Za-z](?![A-Za-z]))?"
)
_HEADERS = {
    "email": re.compile(r"e-?mail|邮箱|郵箱|电子邮件"),
    "username": re.compile(r"user ?_?name|login|用户名"),
    "id": re.compile(r"(?<![a-z])id(?![a-z])|idnumber|学号|學號|工号"),
}
SHORTEST_ID = 3
# The digits that make a number an ID, as in "Ann s1006", "Ann 20231" and "s202312".
DIGITS_AFTER_LETTERS, DIGITS_BESIDE_A_NAME, DIGITS_ALONE = 4, 5, 6


def name_header(roster: Roster) -> str | None:
    """Return the header of the names, if they come from one column."""
    headers = [column.header for column in roster.reading.columns if column.role == "name"]
    return headers[0] if len(headers) == 1 else None


def find_column(roster: Roster, wanted: str) -> str:
    """As `Roster.column`, but the names may be meant too: "name" must not find "username"."""
    own = name_header(roster) or "name"
    taken = fold(wanted) in map(fold, roster.columns)
    return own if fold(wanted) == fold(own) and not taken else roster.column(wanted)


def cells_of(roster: Roster, header: str) -> Sequence[str]:
    return roster.columns.get(header, roster.names)


def identifying(roster: Roster) -> dict[str, str]:
    """Return the columns that hold an "id", an "email" or a "username", the names' included."""
    kinds, found = roster.reading.kinds, {}
    for header in filter(None, [*roster.columns, name_header(roster)]):
        by_header = (kind for kind, words in _HEADERS.items() if words.search(fold(header)))
        kind = kinds[header] if kinds.get(header) in IDENTIFYING else next(by_header, None)
        if kind:
            found[header] = kind
    return found


def bare_names(roster: Roster) -> list[str]:
    """Return each name without any ID or address. One that is nothing else becomes empty."""
    tags = [roster.columns[header] for header in identifying(roster) if header in roster.columns]
    marked = [_MARK.fullmatch(name) for name in roster.names]
    namesakes = Counter(
        fold(found[1] if found else name) for found, name in zip(marked, roster.names, strict=True)
    )
    names = []
    for person, (name, found) in enumerate(zip(roster.names, marked, strict=True)):
        # Namesakes are read with a mark, which is an ID or address where they have one.
        if found and namesakes[fold(found[1])] > 1 and _is_own_tag(roster, person, found[2]):
            name = found[1]
        names.append(_without(name, [tidy(cells[person]) for cells in tags]))
    return names


def _is_own_tag(roster: Roster, person: int, mark: str) -> bool:
    own = (tidy(cells[person]) for cells in roster.columns.values())
    return mark in own or any(map(str.isdigit, mark))


def _without(name: str, tags: Sequence[str]) -> str:
    bare = _ADDRESS.sub("", name) if "@" in name else name
    for tag in filter(None, tags):
        if tag == bare:
            return ""
        if len(tag) >= SHORTEST_ID and tag in bare and not tag.isalpha():
            bare = re.sub(rf"[(\[（]?{re.escape(tag)}[)\]）]?", "", bare)
    bare = _without_numbers(bare)
    return name if bare == name else tidy(bare).strip(" ,;:-_/+")


def _digits(text: str) -> int:
    return sum(map(str.isdecimal, text))


def _without_numbers(name: str) -> str:
    """Leave out what looks like a student number, though no column has it. "Student 12" stays."""

    def unless_id(found: re.Match[str]) -> str:
        least = DIGITS_AFTER_LETTERS if found["letters"] else DIGITS_BESIDE_A_NAME
        return " " if _digits(found[0]) >= least else found[0]

    if _digits(name) < SHORTEST_ID:
        return name
    bare = _BRACKETED.sub(lambda found: " " if _digits(found[0]) >= SHORTEST_ID else found[0], name)
    bare = _NUMBER.sub(unless_id, bare)
    return bare if bare.strip() or _digits(name) >= DIGITS_ALONE else name


def told_apart(roster: Roster, bare: Sequence[str]) -> tuple[list[str], list[str]]:
    """Number the namesakes among `bare` names. Also return who is who, as "was → is"."""
    names = [name or say("No name") for name in bare]
    count, turn, changed = Counter(map(fold, names)), Counter[str](), []
    for person, name in enumerate(names):
        if count[fold(name)] > 1:
            turn[fold(name)] += 1
            names[person] = f"{name} ({turn[fold(name)]})"
        if names[person] != roster.names[person] and (names[person] != name or not bare[person]):
            changed.append(f"{roster.names[person]} → {names[person]}")
    return names, changed
