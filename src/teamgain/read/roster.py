"""From a file or a frame to a roster."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from teamgain.errors import InputError
from teamgain.model.directory import Directory
from teamgain.model.reading import ColumnReading, Reading
from teamgain.model.roster import Roster
from teamgain.model.spelling import near_spellings
from teamgain.model.text import check_keywords, fold
from teamgain.read.claims import ClaimReader
from teamgain.read.files import no_collection, open_book
from teamgain.read.headers import WISH, words
from teamgain.read.options import LAYOUTS, ReadOptions, select
from teamgain.read.orientation import upright
from teamgain.read.people import People, find_people
from teamgain.read.roles import Roles, assign_roles, is_grid_column
from teamgain.read.skill_columns import warn_unread
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table, make_table
from teamgain.text.language import listing, say


def read_roster(source: Any, **options: Unpack[ReadOptions]) -> Roster:
    """Read a roster from a path, "-" (standard input), an open file, or a pandas or Polars frame.

    The file's type, encoding and layout are recognised. Where a file has two readings, the
    `InputError` names the option that chooses. See `Roster.warnings` for what deserves a look.
    """
    check_keywords(options, ReadOptions)
    if options.get("layout") not in (None, *LAYOUTS):
        raise InputError(say("The layout must be one of: {layouts}.", layouts=listing(LAYOUTS)))
    sheet = options.get("sheet")
    with no_collection():
        book = open_book(source, None if sheet is None else str(sheet), options.get("encoding"))
        found, errors = [], []
        for grid in book.grids:
            table = None
            try:
                table = make_table(grid)
                found.append((_standing(table), grid, _read_table(table, options)))
            except InputError as error:
                errors.append((_standing(table) if table else 0, error))
    standing = max([entry[0] for entry in found] + [rank for rank, _ in errors])
    found = [entry for entry in found if entry[0] == standing]
    if not found:
        raise next(error for rank, error in errors if rank == standing)
    if len(found) > 1:
        problem = "several sheets could be the roster: {sheets}. Choose with --sheet."
        sheets = listing([grid.sheet for _, grid, _ in found])
        raise in_file(book.grids[0].source, say(problem, sheets=sheets))
    _, grid, roster = found[0]
    warnings = roster.reading.warnings
    if sum(rank == standing for rank, _ in errors):
        message = 'The sheet "{sheet}" was read. To read another, use --sheet.'
        warnings += (say(message, sheet=grid.sheet),)
    path = Path(source).absolute() if isinstance(source, str | os.PathLike) else None
    roster.reading = replace(
        roster.reading,
        path=path,
        paths=(path,) if path else (),
        file_type=grid.file_type,
        sheets=book.sheets,
        warnings=warnings,
    )
    return roster


def with_wishes(roster: Roster, patterns: str | Iterable[str]) -> Roster:
    """Return a copy of `roster` whose wishes are in those of its other columns."""
    columns = [Column(header, cells) for header, cells in roster.columns.items()]
    table = Table(roster.reading.source or say("The input"), columns, range(1, len(roster) + 1), 0)
    wishing = copy(roster)
    wishing.wishes = {}
    reader = ClaimReader(table, np.arange(len(roster)), roster.reading.alias)
    wishing.set_wishes(_wishes(reader, select(table, patterns)))
    return wishing


def _standing(table: Table) -> int:
    """Rank a sheet by how plainly it is about people, so that a cover or a legend never wins."""
    if table.of_kind("task"):
        return int(bool(table.of_kind("name", "first", "email")))
    named = table.of_kind("name", "first", "last", "id", "email", "skills")
    return int(bool(named) or any(c.sample and c.level_share > 0.5 for c in table.columns))


def _read_table(table: Table, options: ReadOptions) -> Roster:
    table, turned = upright(table, options)
    if not table.rows:
        raise in_file(table.source, say("the roster is empty. Add a row for each person."))
    if turned:
        options = {**options, "layout": "matrix"}
    roles = assign_roles(table, options)
    people = find_people(table, roles, options.get("layout"))
    alias = options.get("alias") or {}
    held, wished = (ClaimReader(table, people.person, alias) for _ in range(2))
    for column in roles.lists:
        held.add_list(column, roles.levels.get(column))
    held.add_grid(roles.grid)
    try:
        roster = Roster.from_claims(people.names, held.claims(), _facts(table, roles, people))
    except InputError as error:
        raise in_file(table.source, str(error)) from None
    for name, none in held.none_level.items():
        if (skill := roster.find_skill(name)) is not None:
            roster.none_level[skill] = none
    tags = [roster.columns[c.header] for c in roles.ids + roles.emails if c.kind != "serial"]
    roster.directory = Directory(roster.names, tags)
    roster.set_wishes(_wishes(wished, roles.wishes))
    unused = [wrong for wrong in alias if fold(wrong) not in held.aliased | wished.aliased]
    layout = "long" if people.is_long else "matrix" if roles.grid else "list"
    roster.reading = Reading(
        source=table.source,
        layout="transposed" if turned else layout,
        columns=tuple(ColumnReading(*pair) for pair in _role_names(table, roles).items()),
        alias=alias,
        warnings=(*table.warnings, *_doubts(roster, unused)),
    )
    return roster


def _wishes(reader: ClaimReader, columns: Sequence[Column]) -> dict[int, list[str]]:
    for column in columns:
        if not is_grid_column(column):
            reader.add_list(column)
    reader.add_grid([column for column in columns if is_grid_column(column)])
    claims, wishes = reader.claims(), defaultdict(list)
    wanted = claims.level > 0
    for person, at in zip(claims.person[wanted].tolist(), claims.spelling[wanted], strict=True):
        wishes[person].append(claims.spellings[at])
    return wishes


def _facts(table: Table, roles: Roles, people: People) -> dict[str, list[str]]:
    """Return the other columns. Where a person's rows differ, their values are listed."""
    used = {*roles.lists, *roles.grid, *roles.levels.values()}
    if len(roles.names) == 1 and roles.names[0] not in roles.ids + roles.emails:
        used.add(roles.names[0])
    facts: dict[str, list[str]] = {}
    listed = []
    for column in table.columns:
        if column not in used:
            header, texts = column.header, column.texts
            while header in facts:
                header += "'"
            facts[header] = [
                "; ".join(dict.fromkeys(filter(None, map(texts.__getitem__, records))))
                if len(records) > 1
                else texts[records[0]]
                for records in people.records
            ]
            unknown = column.kind is None and not WISH.search(words(header))
            if people.is_long and unknown and not set(facts[header]) <= {"", *texts}:
                listed.append(column)
    warn_unread(table, [c for c in listed if c not in roles.wishes and roles.guessed])
    return facts


def _role_names(table: Table, roles: Roles) -> dict[str, str]:
    named = {
        **dict.fromkeys(roles.ids + roles.emails, "id"),
        **dict.fromkeys(roles.lists + roles.grid, "skills"),
        **dict.fromkeys(roles.levels.values(), "level"),
        **dict.fromkeys(roles.wishes, "wishes"),
        **dict.fromkeys(roles.names, "name"),
    }
    return {column.header: named.get(column, "other") for column in table.columns}


def _doubts(roster: Roster, unused_aliases: Sequence[str]) -> list[str]:
    doubts = []
    if not roster.skills:
        doubts.append(say("Nobody has any skill. Check the columns with --skills-column."))
    if unused_aliases:
        message = "No skill is spelt {names}, so that alias changed nothing."
        doubts.append(say(message, names=listing(unused_aliases)))
    if pairs := near_spellings(roster):
        message = 'Similar spellings were kept apart: {pairs}. To merge, use --alias "{a}={b}".'
        shown = listing([f"{a} / {b}" for a, b in pairs], 4)
        doubts.append(say(message, pairs=shown, a=pairs[0][0], b=pairs[0][1]))
    return doubts
