"""Which records belong to which person."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from teamgain.model.numbers import parse_number
from teamgain.model.roster import Ints
from teamgain.model.text import fold, fold_all
from teamgain.read.cells import NOTHING, SHEET_ERROR
from teamgain.read.headers import words
from teamgain.read.roles import Roles
from teamgain.read.source import at_row
from teamgain.read.table import Column, Table
from teamgain.read.times import Timeline
from teamgain.text.language import listing, say

_CHINESE = re.compile("[一-鿿]+")


class People(NamedTuple):
    """`person[r]` is the person of record r, or −1. `records[p]` are the ones that count for p."""

    names: list[str]
    person: Ints
    records: list[list[int]]
    is_long: bool


def find_people(table: Table, roles: Roles, layout: str | None) -> People:
    names = _written_names(roles.names)
    keys = fold_all(names)
    offered = {
        column: _marks(column, column in roles.emails) for column in roles.emails + roles.ids
    }
    tags = [column for column, mark in offered.items() if _can_identify(column, mark, keys)]
    marks = [offered[column] for column in tags]
    is_long = layout == "long" if layout else _is_long(table, roles, keys, marks)
    if is_long:
        # A column that is new in every row numbers the rows, not the people.
        repeats = len(set(keys)) <= 0.6 * len(keys)
        marks = [
            mark
            for column, mark in zip(tags, marks, strict=True)
            if len(set(mark)) < len(mark) or not (repeats or column.kind == "serial")
        ]
    _name_the_nameless(table, names, keys, tags, is_long)
    groups = _groups(keys, marks, by_name=is_long)
    if not is_long:
        groups = _latest_answers(table, names, groups)
    person = np.full(len(names), -1, np.int64)
    records = [record for group in groups for record in group]
    person[records] = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    return People(_distinct_names(table, names, keys, groups, tags), person, groups, is_long)


def _written_names(columns: Sequence[Column]) -> list[str]:
    if len(columns) == 1:
        return list(columns[0].texts)
    family_first = columns[0].kind == "first"
    return [
        "".join(parts[::-1] if family_first else parts)
        if _CHINESE.fullmatch("".join(parts))
        else " ".join(filter(None, parts))
        for parts in zip(*(column.texts for column in columns), strict=True)
    ]


def _marks(column: Column, is_email: bool) -> list[str]:
    """Return each record's e-mail address or ID, and "" for a placeholder such as "anonymous"."""
    marks = fold_all(column.texts)
    if is_email:
        return [mark if "@" in mark else "" for mark in marks]
    return ["" if mark in NOTHING or mark in ("?", "tbd", "unknown") else mark for mark in marks]


def _can_identify(column: Column, marks: Sequence[str], keys: Sequence[str]) -> bool:
    """A value that many different people share, such as a manager's address, identifies nobody."""
    if re.search("manager|teacher|parent|supervisor", words(column.header)):
        return False
    values = set(marks) - {""}
    if len(values) == len(marks):
        return True
    pairs = sum(bool(mark) for mark, _ in set(zip(marks, keys, strict=True)))
    return pairs - len(values) <= (0 if column.kind == "serial" else max(1, pairs // 4))


def _is_long(table: Table, roles: Roles, keys: list[str], marks: list[list[str]]) -> bool:
    """Whether a person's rows add up, one skill in each, rather than replace each other."""
    if roles.grid or any(column.has_lists for column in roles.lists):
        return False
    singular = [
        re.fullmatch(r"skill( name)?|competency|技能名称", words(c.header)) for c in roles.lists
    ]
    if len(roles.lists) == 1 and (roles.levels or singular[0]):
        return True
    people = min(len(set(values)) for values in [keys, *(mark for mark in marks if all(mark))])
    if people == len(keys) and all(keys):
        return False
    # Rows of one person that were sent at different times are answers, not parts of one.
    times = table.of_kind("time")
    if marks and times and len(set(zip(keys, times[0].cells, strict=True))) == len(keys):
        return False
    if people <= 0.6 * len(keys) and len(keys) > 3:
        return True
    if marks or times:
        return False
    message = "Rows with the same name were read as one person. If they are not, use --layout list."
    table.warnings.append(say(message))
    return True


def _name_the_nameless(
    table: Table, names: list[str], keys: list[str], tags: Sequence[Column], is_long: bool
) -> None:
    """Use the address or ID, or the name above in a long table. A row of sums has no person."""
    for record, name in enumerate(names):
        if name and not (name[0] == "#" and SHEET_ERROR.fullmatch(keys[record])):
            continue
        tag = next((c.texts[record] for c in tags if c.kind != "serial" and c.texts[record]), "")
        cells = [c.texts[record] for c in table.columns if c.kind != "serial" and c.texts[record]]
        figures = all(parse_number(cell) is not None for cell in cells)
        if not name and is_long and record and names[record - 1] and not tag:
            names[record] = names[record - 1]
        elif tag and not (figures and record == len(names) - 1):
            names[record] = tag
        elif (
            not name and figures and (record == len(names) - 1 or not any(map(parse_number, cells)))
        ):
            if any(map(parse_number, cells)):
                message = "Row {row} has figures but no name, and was read as totals."
                table.warnings.append(say(message, row=table.rows[record]))
        else:
            problem = say("the name is missing. Fill it in, or delete the row.")
            raise at_row(table.source, table.rows[record], problem)
        keys[record] = fold(names[record])


def _groups(keys: list[str], marks: list[list[str]], by_name: bool) -> list[list[int]]:
    """Group the records that share an address or an ID; `by_name`, those without any too."""
    if all(len(set(values)) == len(keys) for values in marks + [keys] * by_name):
        return [[record] for record, key in enumerate(keys) if key]
    if not marks:
        by_key = defaultdict(list)
        for record, key in enumerate(keys):
            by_key[key].append(record)
        return [records for key, records in by_key.items() if key]
    groups: list[list[int]] = []
    seen: list[dict[str, list[int]]] = [{} for _ in marks]
    named: dict[str, list[int]] = {}
    for record, (key, *own) in enumerate(zip(keys, *marks, strict=True)):
        if not key:
            continue
        group = next((known[m] for known, m in zip(seen, own, strict=True) if m in known), None)
        if group is None and by_name and not any(own):
            group = named.get(key)
        if group is None:
            group = []
            groups.append(group)
        group.append(record)
        if by_name:
            named[key] = group
        for known, mark in zip(seen, own, strict=True):
            if mark:
                known[mark] = group
    return groups


def _latest_answers(table: Table, names: list[str], groups: list[list[int]]) -> list[list[int]]:
    if all(len(group) == 1 for group in groups):
        return groups
    times = [column for column in table.of_kind("time") if column.sample]
    times.sort(key=lambda column: "start" in words(column.header))
    timeline = Timeline(times[0].cells) if times else None
    kept, notes = [], []
    for group in groups:
        latest = timeline.latest(group) if timeline and len(group) > 1 else group[-1]
        kept.append([latest])
        if len(group) > 1:
            written = " / ".join(dict.fromkeys(names[record] for record in group))
            notes.append(say("{name} (row {row})", name=written, row=table.rows[latest]))
    message = (
        "Answered more than once (same e-mail or ID), so only the latest answer counts: {names}."
    )
    table.warnings.append(say(message, names=listing(notes)))
    return sorted(kept)


def _distinct_names(
    table: Table, names: list[str], keys: list[str], groups: list[list[int]], tags: Sequence[Column]
) -> list[str]:
    """Tell namesakes apart by their ID or address, or else by a number."""
    shown = [names[group[0]] for group in groups]
    count = Counter(keys[group[0]] for group in groups)
    if len(count) == len(groups):
        return shown
    taken, turn, changed = set(shown), Counter[str](), []
    tags = sorted(tags, key=lambda column: (column.kind == "serial", column.kind != "id"))
    for person, (record, *_) in enumerate(groups):
        if count[keys[record]] > 1:
            turn[keys[record]] += 1
            tag = next((c.texts[record] for c in tags if c.texts[record]), None)
            if tag or turn[keys[record]] > 1:
                name = f"{shown[person]} ({tag or turn[keys[record]]})"
                while name in taken:
                    name += "'"
                taken.add(name)
                shown[person] = name
            changed.append(say("{name} (row {row})", name=shown[person], row=table.rows[record]))
    message = "The same name is in several rows. They were read as different people: {names}."
    table.warnings.append(say(message, names=listing(changed)))
    return shown
