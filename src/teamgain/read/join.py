"""Another file's columns and skills, added to the people of a roster."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from teamgain.model.reading import IDENTIFYING, ColumnReading
from teamgain.model.roster import Claims, Roster
from teamgain.read.source import in_file
from teamgain.text.language import listing, say
from teamgain.text.strings import fold


def _tags(roster: Roster) -> list[Sequence[str]]:
    kinds = roster.reading.kinds
    return [cells for header, cells in roster.columns.items() if kinds.get(header) in IDENTIFYING]


def matches(roster: Roster, other: Roster) -> list[int]:
    """Return the person of `roster` that each of `other` is, or −1."""
    found = [-1] * len(other)
    by_name = [_only(roster.candidates(other.directory.written(p))) for p in range(len(other))]
    for cells in _tags(other):
        by_tag = [_only(roster.candidates(text)) if text else -1 for text in cells]
        both = [(a, b) for a, b in zip(by_tag, by_name, strict=True) if min(a, b) >= 0]
        # Two files may each number their people from 1. Then the names contradict the numbers.
        if 2 * sum(a == b for a, b in both) >= len(both):
            found = [known if known >= 0 else new for known, new in zip(found, by_tag, strict=True)]
    taken = set(found)
    return [
        known if known >= 0 or named in taken else named
        for known, named in zip(found, by_name, strict=True)
    ]


def _only(people: Sequence[int]) -> int:
    return people[0] if len(people) == 1 else -1


def joined(roster: Roster, other: Roster) -> Roster:
    source, person = other.reading.source, matches(roster, other)
    if max(person) < 0:
        problem = (
            "nobody in it is in the roster. Both files need a name, an ID, an e-mail address or "
            'a user name in common. To point one out, add --column "HEADER=id".'
        )
        raise in_file(source, say(problem))
    if twice := [p for p, count in Counter(person).items() if p >= 0 and count > 1]:
        problem = "several of its rows match {names}. Add IDs or e-mail addresses, or delete a row."
        raise in_file(source, say(problem, names=listing(roster.names_of(twice))))
    columns, described = _added_columns(roster, other, person)
    both = Roster.from_claims(roster.names, _claims(roster, other, person), columns)
    for part, people in ((roster, range(len(roster))), (other, person)):
        _carry_over(both, part, people)
    more = [columns[c.header] for c in described if c.kind in IDENTIFYING]
    both.directory = roster.directory.with_tags(more)
    own = [w if source in w else str(in_file(source, w)) for w in other.reading.warnings]
    both.reading = replace(
        roster.reading,
        paths=roster.reading.paths + other.reading.paths,
        columns=(*roster.reading.columns, *described),
        scale=roster.reading.scale or other.reading.scale,
        warnings=(*roster.reading.warnings, *own, *_gaps(roster, other, person)),
    )
    return both


def _claims(roster: Roster, other: Roster, person: Sequence[int]) -> Claims:
    own, more = roster.holdings, other.holdings
    owner = np.array(person, np.int64)[more.owner]
    kept = owner >= 0
    return Claims(
        [*roster.skills, *other.skills],
        np.concatenate([own.owner, owner[kept]]),
        np.concatenate([own.skill, more.skill[kept] + len(roster.skills)]),
        np.concatenate([own.level, more.level[kept]]),
    )


def _carry_over(both: Roster, part: Roster, people: Sequence[int]) -> None:
    for old, name in enumerate(part.skills):
        if (skill := both.find_skill(name)) is not None:
            if old in part.none_level:
                both.none_level[skill] = part.none_level[old]
            if old in part.level_words:
                both.level_words[skill] = part.level_words[old]
    both.set_wishes({people[p]: wish for p, wish in part.wished.items() if people[p] >= 0})


def _added_columns(
    roster: Roster, other: Roster, person: Sequence[int]
) -> tuple[dict[str, Sequence[str]], list[ColumnReading]]:
    """Return all columns, and what the new ones are. One that only repeats another is left out."""
    columns, described = dict(roster.columns), []
    taken = {column.header for column in roster.reading.columns}
    for column in other.reading.columns:
        header, cells = column.header, [""] * len(roster)
        for at, text in zip(person, other.columns.get(header, ()), strict=False):
            if at >= 0:
                cells[at] = text
        is_repeat = header in columns and all(
            not new or fold(new) == fold(old)
            for new, old in zip(cells, columns[header], strict=True)
        )
        if (column.role == "name" and not column.kind) or (is_repeat and header in other.columns):
            continue
        if header in taken:
            header = f"{header} ({Path(other.reading.source).stem})"
        while header in taken:
            header += "'"
        taken.add(header)
        if column.header in other.columns:
            columns[header] = cells
        described.append(column._replace(header=header, role=column.role.replace("name", "id")))
    return columns, described


def _gaps(roster: Roster, other: Roster, person: Sequence[int]) -> list[str]:
    source, gaps = other.reading.source, []
    if strangers := [name for name, at in zip(other.names, person, strict=True) if at < 0]:
        message = "In {file} but not in the roster, and left out: {names}."
        gaps.append(say(message, file=source, names=listing(strangers)))
    if missing := sorted(set(range(len(roster))) - set(person)):
        message = "In the roster but not in {file}: {names}."
        gaps.append(say(message, file=source, names=listing(roster.names_of(missing))))
    return gaps
