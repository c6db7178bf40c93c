"""Which records belong to which person."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.doubt import Answer
from teamgain.read.cells.levels import is_error
from teamgain.read.columns.classify import Roles
from teamgain.read.columns.finding import GRID, LIST
from teamgain.read.columns.identity import ROW
from teamgain.read.people.times import Timeline
from teamgain.read.source import at_row
from teamgain.read.systems.export import RECORD
from teamgain.read.table.edges import range_flags
from teamgain.read.table.orders import column_flags
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.read.vocabulary import is_about, listed, words
from teamgain.text.language import listing, say
from teamgain.text.strings import fold, fold_all

_CHINESE = re.compile("[一-鿿]+")
_ROUNDED = re.compile(r"^\d(?:[.,]\d+)?e\+\d+$", re.MULTILINE)
_ONE_SKILL = re.compile(r"skill( name| id)?|competency|技能名称")
_PLACEHOLDERS = frozenset(("?", "tbd", "unknown", "anonymous"))
Groups = list[list[int]]


class People(NamedTuple):
    """`person[r]` is the person of record r, or −1. `shared_names` has namesakes' own names."""

    names: list[str]
    person: Ints
    is_long: bool
    shared_names: Mapping[int, str]


def find_people(table: Table, roles: Roles, layout: str | None) -> People:
    names = _written_names(roles.identity.names)
    keys = fold_all(names)
    offered = {c: _identifiers(table, c, kind) for c, kind in roles.identity.tags.items()}
    kinds = {c: roles.identity.tags[c] for c, m in offered.items() if _can_identify(c, m, keys)}
    is_named = all(keys) and "#" not in "".join(keys)
    if is_named and all(map(_all_differ, [keys, *(offered[column] for column in kinds)])):
        return People(names, np.arange(len(names)), _has_long_shape(roles, layout), {})
    identifiers = [offered[column] for column in kinds]
    is_long = layout == "long" if layout else _is_long(table, roles, keys, identifiers)
    if is_long:
        # A column that is new in every row numbers the rows, not the people.
        repeats = len(set(keys)) <= 0.6 * len(keys)
        identifiers = [
            offered[column]
            for column, kind in kinds.items()
            if not _all_differ(offered[column]) or not (repeats or kind == "serial")
        ]
    tags = sorted(kinds, key=lambda column: (kinds[column] == "serial", kinds[column] != "id"))
    real = [column for column in reversed(tags) if kinds[column] != "serial"]
    if not is_named:
        _name_the_nameless(table, roles, names, keys, real, is_long)
    if is_long and not identifiers:
        return _by_name(names, keys)
    is_trusted = any(c in roles.given for c in kinds) or roles.identity.names[0].kind == RECORD
    groups, at_odds = _groups(keys, identifiers, is_long, is_trusted)
    if at_odds and roles.identity.names[0] not in roles.given:
        answers = [
            Answer(say("No"), column_flags(roles.identity.names, "name", table)),
            Answer(say("Yes"), column_flags(sorted(kinds, key=table.columns.index), "id", table)),
        ]
        one, other = (names[record][:40] for record in at_odds)
        question = "{one} and {other} have the same ID or address. Are they one person?"
        table.ask(say(question, one=one, other=other), kinds, answers)
    if not is_long:
        groups = _latest_answers(table, names, _with_retries(table, keys, identifiers, groups))
        are_many = len(names) > max(10, len(groups) * (2 if table.of_kind("time") else 1.25))
        if are_many and roles.skills(LIST) and not layout:
            latest = ("--layout", "matrix" if roles.skills(GRID) else "list")
            answers = [Answer(say("No"), latest), Answer(say("Yes"), ("--layout", "long"))]
            table.ask(say("Do a person's rows add up?"), roles.identity.names, answers)
    person = np.full(len(names), -1, np.int64)
    records = [record for group in groups for record in group]
    person[records] = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
    written = [names[group[0]] for group in groups]
    shown = _distinct_names(table, written, keys, groups, tags)
    own = roles.identity.names
    if (
        shown != written
        and not real
        and len(own) == 1
        and own[0].kind == "name"
        and own[0] not in roles.given
    ):
        flags = (column_flags(own, role, table) for role in ("name", "id"))
        answers = list(map(Answer, (say("No"), say("Yes")), flags))
        table.ask(say("Are rows with the same name one person?"), own, answers)
    shared = {at: name for at, name in enumerate(written) if name != shown[at]}
    return People(shown, person, is_long, shared)


def _by_name(names: list[str], keys: list[str]) -> People:
    index: defaultdict[str, int] = defaultdict(count().__next__)
    person = np.fromiter(map(index.__getitem__, keys), np.int64, len(keys))
    first = np.unique(person, return_index=True)[1].tolist()
    return People(list(map(names.__getitem__, first)), person, True, {})


def _all_differ(identifiers: Sequence[str]) -> bool:
    return len(set(identifiers)) == len(identifiers)


def _written_names(columns: Sequence[Column]) -> list[str]:
    if len(columns) == 1:
        return list(columns[0].texts)
    if all(c.filled == len(c.cells) and not _CHINESE.search("".join(c.cells)) for c in columns):
        return list(map(str.strip, map(" ".join, zip(*(c.texts for c in columns), strict=True))))
    family_first = columns[0].kind == "first" or columns[-1].kind == "last"
    return [
        "".join(parts[::-1] if family_first else parts)
        if _CHINESE.fullmatch("".join(parts))
        else " ".join(filter(None, parts))
        for parts in zip(*(column.texts for column in columns), strict=True)
    ]


def _identifiers(table: Table, column: Column, kind: str) -> list[str]:
    """Return each record's e-mail address or ID, and "" for a placeholder such as "anonymous"."""
    identifiers = fold_all(column.texts)
    if kind == "email":
        return [identifier if "@" in identifier else "" for identifier in identifiers]
    whole = "\n".join(identifiers)
    rounded = set(_ROUNDED.findall(whole)) if "e+" in whole else set()
    if rounded:
        message = (
            'A spreadsheet has cut the IDs under "{column}" short, as in {value}. They tell nobody '
            "apart. Export the file again, or format that column as text."
        )
        table.warnings.append(say(message, column=column.header, value=min(rounded).upper()))
    errors = set(filter(is_error, identifiers)) if "#" in whole else set()
    void = listed("nothing") | _PLACEHOLDERS | rounded | errors
    if "'" in whole:
        identifiers = [identifier.lstrip("'") for identifier in identifiers]
    return (
        identifiers
        if void.isdisjoint(identifiers)
        else ["" if identifier in void else identifier for identifier in identifiers]
    )


def _can_identify(column: Column, identifiers: Sequence[str], keys: Sequence[str]) -> bool:
    """A value that many different people share, such as a manager's address, identifies nobody."""
    values = set(identifiers) - {""}
    if len(values) == len(identifiers):
        return True
    if is_about("someone-else", column.header):
        return False
    pairs = sum(bool(identifier) for identifier, _ in set(zip(identifiers, keys, strict=True)))
    return pairs - len(values) <= (0 if column.kind == "serial" else max(1, pairs // 4))


def _has_long_shape(roles: Roles, layout: str | None) -> bool:
    if layout:
        return layout == "long"
    lists = roles.skills(LIST)
    if roles.skills(GRID) or len(lists) != 1:
        return False
    return bool(
        roles.levels or (_ONE_SKILL.fullmatch(words(lists[0].header)) and not lists[0].has_lists)
    )


def _is_long(table: Table, roles: Roles, keys: list[str], identifiers: list[list[str]]) -> bool:
    """Whether a person's rows add up, one skill in each, rather than replace each other."""
    lists = roles.skills(LIST)
    if _has_long_shape(roles, None):
        return True
    if roles.skills(GRID) or not lists or table.system or any(c.has_lists for c in lists):
        return False
    people = min(
        len(set(values))
        for values in [keys, *(identifier for identifier in identifiers if all(identifier))]
    )
    if people == len(keys) and all(keys):
        return False
    # Rows of one person that were sent at different times are answers, not parts of one.
    times = table.of_kind("time")
    if identifiers and times and len(set(zip(keys, times[0].cells, strict=True))) == len(keys):
        return False
    if people <= 0.6 * len(keys) and len(keys) > 3:
        return True
    if identifiers or times:
        return False
    answers = [Answer(say("Yes"), ("--layout", "long")), Answer(say("No"), ("--layout", "list"))]
    table.ask(say("Are rows with the same name one person?"), roles.identity.names, answers)
    return True


def _name_the_nameless(
    table: Table,
    roles: Roles,
    names: list[str],
    keys: list[str],
    tags: Sequence[Column],
    is_long: bool,
) -> None:
    """Use the address or ID, or the name above in a long table."""
    for record, name in enumerate(names):
        if name and not is_error(name):
            continue
        tag = next((c.texts[record] for c in tags if c.texts[record]), "")
        if name:
            raise at_row(
                table.source, table.rows[record], unreadable(roles.identity.names[0], record)
            )
        if not tag and not (is_long and record):
            flags = column_flags(roles.identity.names, "name", table)
            answers = [Answer(say("Yes"), (*flags, "--column", f"{ROW}=name"))]
            if record and not any(names[record:]):
                label = say("No, the table ends before them")
                answers.append(Answer(label, range_flags(table, table.rows[record - 1])))
            question = say("Shall people with no name go by their row?")
            table.ask(question, roles.identity.names, answers)
            problem = say("the name is missing. Fill it in, or delete the row.")
            raise table.refusal(at_row(table.source, table.rows[record], problem))
        names[record] = tag or names[record - 1]
        keys[record] = fold(names[record])


def _groups(
    keys: list[str], identifiers: list[list[str]], by_name: bool, is_trusted: bool
) -> tuple[Groups, tuple[int, ...]]:
    """Group the records that share an address or an ID; `by_name`, those without any too.

    Unless those are trusted, the names must agree. Two records whose names do not are returned.
    """
    if all(map(_all_differ, identifiers + [keys] * by_name)):
        return [[record] for record in range(len(keys))], ()
    groups: Groups = []
    at_odds: tuple[int, ...] = ()
    seen: list[dict[str, Groups]] = [{} for _ in identifiers]
    named: dict[str, list[int]] = {}
    for record, (key, *own) in enumerate(zip(keys, *identifiers, strict=True)):
        met = [g for known, m in zip(seen, own, strict=True) for g in known.get(m, ())[-5:]]
        group = next((g for g in met if is_trusted or _agree(key, keys[g[0]], own)), None)
        if group is None and met:
            at_odds = at_odds or (met[0][0], record)
        if group is None and by_name and not any(own):
            group = named.get(key)
        if group is None:
            group = []
            groups.append(group)
        group.append(record)
        if by_name:
            named[key] = group
        for known, identifier in zip(seen, own, strict=True):
            if identifier and not any(group is g for g in known.setdefault(identifier, [])[-5:]):
                known[identifier].append(group)
    return groups, at_odds


def _agree(one: str, other: str, identifiers: Sequence[str]) -> bool:
    """Whether two names are one but for order, initials, parts left out, or a slip."""
    if one == other or one in identifiers or other in identifiers:
        return True
    from rapidfuzz.distance import OSA

    fewer, more = sorted((words(one).split(), words(other).split()), key=len)
    return "".join(fewer) == "".join(more) or all(
        any(
            a.startswith(b) or b.startswith(a) or (len(a) > 3 and OSA.distance(a, b) < 2)
            if a.isalpha()
            else a == b
            for b in more
        )
        for a in fewer
    )


def _with_retries(
    table: Table, keys: list[str], identifiers: list[list[str]], groups: Groups
) -> Groups:
    """An unfinished answer belongs to the one finished answer of its name, unless an ID differs."""
    if not table.unfinished:
        return groups
    finished = defaultdict(list)
    cut = [all(table.rows[record] in table.unfinished for record in group) for group in groups]
    for group, is_cut in zip(groups, cut, strict=True):
        if not is_cut:
            finished[keys[group[0]]].append(group)
    # A column in which all rows differ may only number the answers.
    personal = [
        identifier
        for identifier in identifiers
        if "@" in "".join(identifier[:50]) or not all(identifier)
    ]
    kept = []
    for group, is_cut in zip(groups, cut, strict=True):
        same = finished[keys[group[0]]] if is_cut else []
        if len(same) == 1 and not any(m[group[0]] and m[same[0][0]] for m in personal):
            same[0] += group
        else:
            kept.append(group)
    return kept


def _latest_answers(table: Table, names: list[str], groups: Groups) -> Groups:
    if all(len(group) == 1 for group in groups):
        return groups
    times = [column for column in table.of_kind("time") if column.sample]
    times.sort(key=lambda column: "start" in words(column.header))
    timeline = Timeline(times[0].cells) if times else None
    kept, notes = [], []
    for group in groups:
        whole = _complete(table, sorted(group)) if len(group) > 1 else group
        latest = timeline.latest(whole) if timeline and len(whole) > 1 else whole[-1]
        kept.append([latest])
        if len(group) > 1:
            written = " / ".join(dict.fromkeys(names[record] for record in group))
            notes.append(say("{name} (row {row})", name=written, row=table.rows[latest]))
    message = "Answered more than once, so only the latest complete answer counts: {names}."
    table.warnings.append(say(message, names=listing(notes)))
    return sorted(kept)


def _complete(table: Table, records: list[int]) -> list[int]:
    """Leave out the tries that the system calls unfinished, or that stop before any answer."""
    records = [r for r in records if table.rows[r] not in table.unfinished] or records
    answers = [c for c in table.columns if c.kind in (None, "skills") and not c.given_kind]
    return [r for r in records if any(c.cells[r] for c in answers)] or records


def _distinct_names(
    table: Table, written: list[str], keys: list[str], groups: Groups, tags: Sequence[Column]
) -> list[str]:
    """Tell namesakes apart by their ID or address, or else by a number."""
    uses = Counter(keys[group[0]] for group in groups)
    if len(uses) == len(groups):
        return written
    shown, taken, turn, changed = list(written), set(written), Counter[str](), []
    for person, (record, *_) in enumerate(groups):
        if uses[keys[record]] > 1:
            turn[keys[record]] += 1
            tag = next((c.texts[record] for c in tags if c.texts[record]), None)
            if tag or turn[keys[record]] > 1:
                name = f"{shown[person]} ({tag or turn[keys[record]]})"
                while name in taken:
                    name += "'"
                taken.add(name)
                shown[person] = name
            changed.append((shown[person], table.rows[record]))
    message = "The same name is in several rows. They were read as different people: {names}."
    notes = [say("{name} (row {row})", name=name, row=row) for name, row in changed[:9]]
    table.warnings.append(say(message, names=listing(notes + [""] * (len(changed) - 9))))
    return shown
