"""A table of existing teams: a row for each person, a row for each team, or a column for each."""

import re
from typing import Any

from teamgain.model.escape import unescape_cell
from teamgain.model.roster import Roster
from teamgain.model.text import fold, tidy
from teamgain.read.cells import NOTHING, split_cell
from teamgain.read.files import from_first_sheet
from teamgain.read.grid import ITEM
from teamgain.read.headers import kind_of, words
from teamgain.read.options import headers
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import say


def read_teams(source: Any, roster: Roster) -> dict[str, list[str]]:
    """Return each team's members. Names that are not in the roster are returned as they stand."""
    return from_first_sheet(source, lambda table: _teams(table, roster))


def _teams(table: Table, roster: Roster) -> dict[str, list[str]]:
    labels = table.of_kind("team")
    if labels and labels[0].cells and labels[0].cells[0].startswith(ITEM):  # our own JSON
        titles = table.of_kind("name")
        return {
            (titles[0].texts[record] if titles else "") or str(record + 1): split_cell(cell)
            for record, cell in enumerate(labels[0].cells)
            if cell
        }
    if len(labels) > 1 and all(roster.count_known(column.texts) for column in labels):
        return {column.header: [text for text in column.texts if text] for column in labels}
    labels = labels or table.of_kind("task")
    others = [column for column in table.columns if column not in labels[:1]]
    members = _members(roster, others, table)
    if not labels or members is None:
        problem = (
            'a table of teams needs the columns "team" and "name", with people of the roster. '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    teams: dict[str, list[str]] = {}
    shown: dict[str, str] = {}
    for label, names in zip(labels[0].texts, members, strict=True):
        if fold(label) not in NOTHING:
            name = shown.setdefault(fold(label).rstrip("."), unescape_cell(label))
            found = ((text, roster.find_person(text)) for text in names)
            teams.setdefault(name, []).extend(t if p is None else roster.names[p] for t, p in found)
    if not teams:
        raise in_file(table.source, say("there are no teams in it."))
    return teams


def _members(roster: Roster, columns: list[Column], table: Table) -> list[list[str]] | None:
    """Return each row's people, from the reading that finds the most of the roster."""

    def listed(text: str) -> list[str]:
        # Our own files escape their cells. Other people's do not.
        own = unescape_cell(text)
        as_typed = roster.find_person(own) is None and roster.find_person(text) is not None
        return roster.split_names(text if as_typed else own)

    def plain(text: str) -> list[str]:
        names = listed(text)
        return names if roster.count_known(names) or not text else [text]

    numbered = [
        c for c in columns if c.untitled or re.search(r"(member|成员) ?\d", words(c.header))
    ]
    groups = [[c] for c in sorted(columns, key=lambda c: c.kind != "name") if c.kind != "fact"]
    groups.append([*table.of_kind("name")[:1], *numbered])
    readings = [
        [[n for c in group for n in plain(c.texts[record])] for record in range(len(table.rows))]
        for group in groups
        if group and any(roster.count_known(plain(text)) for text in group[0].texts[:200])
    ]
    if (first := table.of_kind("first")) and (last := table.of_kind("last")):
        pairs = zip(first[0].texts, last[0].texts, strict=True)
        readings.append([[tidy(f"{a} {b}")] for a, b in pairs])
    for column in columns:
        if column.kind in ("id", "email"):
            readings += _by_id(roster, column)

    def found(reading: list[list[str]]) -> int:
        return roster.count_known({name for row in reading for name in row})

    best = max(readings, key=found, default=None)
    return best if best and found(best) else None


def _by_id(roster: Roster, column: Column) -> list[list[list[str]]]:
    readings = []
    for header, values in roster.columns.items():
        if kind_of(header) in ("id", "email"):
            name = dict(zip(map(fold, values), roster.names, strict=True))
            readings.append([[name.get(fold(t), t)] if t else [] for t in column.texts])
    return readings
