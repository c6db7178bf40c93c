"""From one table to a roster."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from teamgain.errors import InputError
from teamgain.model.directory import Directory
from teamgain.model.reading import Reading
from teamgain.model.roster import Roster
from teamgain.read.cells.likeness import person_share
from teamgain.read.columns.classify import Roles, classify, shape_of
from teamgain.read.columns.description import describe, scale_words, unclassified
from teamgain.read.columns.finding import GRID, LIST
from teamgain.read.columns.identity import ROW, ask_about_names, find_identity, with_row_numbers
from teamgain.read.doubts import (
    ReadingError,
    ask_about_roles,
    ask_about_scales,
    beyond_legend,
    leave_out_unread,
    refuse_codes,
)
from teamgain.read.people.claims import ClaimReader
from teamgain.read.people.records import People, find_people
from teamgain.read.people.rows import only_people
from teamgain.read.scales.grading import Graded, grade, noted_scales
from teamgain.read.scales.scale import Scale
from teamgain.read.source import in_file
from teamgain.read.systems.export import RECORD
from teamgain.read.table.aspect_rows import with_aspect_rows_joined
from teamgain.read.table.blocks import split_blocks, stacked
from teamgain.read.table.edges import trimmed
from teamgain.read.table.orders import Orders, matching
from teamgain.read.table.orientation import upright
from teamgain.read.table.separators import with_unusual_separators
from teamgain.read.table.siblings import with_siblings
from teamgain.read.table.table import Column, Table
from teamgain.text.language import say
from teamgain.text.strings import fold


class Assembly:
    """Reads one table. `aliased` collects the aliases that changed something."""

    def __init__(self, table: Table, orders: Orders) -> None:
        self._table, self._orders = table, orders
        self._roles: Roles | None = None
        self._graded: dict[Column, Graded] = {}
        self.aliased: set[str] = set()

    def roster(self) -> Roster:
        try:
            return self._read()
        except InputError as error:
            raise ReadingError(str(error), replace(self._reading(), doubts=error.doubts)) from None

    def _read(self) -> Roster:
        table = self._table = with_siblings(with_aspect_rows_joined(trimmed(self._table)))
        table = upright(table, _with_legends(self._orders, table))
        orders = replace(self._orders, layout="matrix") if table.is_turned else self._orders
        table, orders = _with_people(table, orders)
        table = self._table = with_unusual_separators(table)
        orders = _with_legends(orders, table)
        given = orders.given(table)
        identity = find_identity(table, given)
        roles = self._roles = classify(table, identity, given, orders)
        people = find_people(table, roles, orders.layout)
        # Names nearly all differ, unless each person has several rows.
        repeat = not people.is_long and len(people.shared_names) > max(4, len(people.names) // 3)
        # Under another header, a name's shape is not enough: "Data Analyst" has it too.
        least = 0.3 if identity.names[0].kind else 0.6
        repeat = repeat and person_share([*people.shared_names.values()][:50]) < least
        if identity.rivals or (repeat and identity.names[0] not in given):
            ask_about_names(table, [identity.names, *identity.rivals], by_row=repeat)
        kept = None if people.person.min() >= 0 else np.flatnonzero(people.person >= 0).tolist()
        self._graded = grade(
            table, [*roles.skills(GRID), *roles.levels.values()], orders.scales, kept
        )
        if error := leave_out_unread(table, roles, self._graded) or refuse_codes(table, roles):
            raise error
        roster, scales = self._build(roles, people, orders)
        layout = "long" if people.is_long else "matrix" if roles.skills(GRID) else "list"
        ask_about_roles(table, roles, self._graded)
        ask_about_scales(table, self._graded.values())
        beyond = beyond_legend(table, self._graded.values())
        roster.reading = replace(
            self._reading(),
            layout="transposed" if table.is_turned else layout,
            scale=scale_words(scales.values()),
            warnings=tuple(filter(None, [*table.warnings, beyond])),
        )
        return roster

    def _build(
        self, roles: Roles, people: People, orders: Orders
    ) -> tuple[Roster, Mapping[str, Scale]]:
        table, graded = self._table, self._graded
        held, wished = (
            ClaimReader(table, people.person, orders.alias, orders.scales) for _ in "12"
        )
        for column in roles.skills(LIST):
            held.add_list(column, graded[roles.levels[column]] if column in roles.levels else None)
        for column in roles.skills(GRID):
            held.add_grid(graded[column])
            if graded[column].scale.wished:
                wished.add_grid(graded[column], only_wished=True)
        try:
            roster = Roster.from_claims(people.names, held.claims(), _facts(table, roles, people))
        except InputError as error:
            raise in_file(table.source, str(error)) from None
        _keep_scales(roster, held.scales)
        tags = [
            roster.columns[c.header] for c, kind in roles.identity.tags.items() if kind != "serial"
        ]
        roster.directory = Directory(roster.names, tags, people.shared_names)
        roster.set_wishes(read_wishes(table, wished, roles.wishes, orders))
        self.aliased = held.aliased | wished.aliased
        return roster, held.scales

    def _reading(self) -> Reading:
        table, roles = self._table, self._roles
        columns = (
            describe(table, roles, self._graded) if roles else map(unclassified, table.columns)
        )
        return Reading(
            table.source, system=table.system, columns=tuple(columns), doubts=tuple(table.doubts)
        )


def _with_legends(orders: Orders, table: Table) -> Orders:
    return replace(orders, scales=[*orders.scales, *noted_scales(table)])


def _with_people(table: Table, orders: Orders) -> tuple[Table, Orders]:
    """Return a table with a person in each record, and the orders that are left to follow."""
    blocks = split_blocks(table, orders.named(table)) if table.rows and table.columns else []
    if len(blocks) > 1:
        orders.matched.update(pattern for pattern, role in orders.roles if role == "name")
        orders = replace(orders, roles=[each for each in orders.roles if each[1] != "name"])
    elif blocks and (ROW, "name") in orders.roles and not matching(table.columns, ROW):
        blocks = [with_row_numbers(table, orders.named(table))]
    found = [only_people(block, find_identity(block, orders.given(block))) for block in blocks]
    groups = [block.columns[0].group for block in found]
    if not found or not (table := stacked(found, say("block"), groups)).rows:
        raise in_file(table.source, say("the roster is empty. Add a row for each person."))
    return table, orders


def _keep_scales(roster: Roster, scales: Mapping[str, Scale]) -> None:
    """Let a need name a level as the file does: "SQL>=3", or "SQL>=Maybe"."""
    worded: dict[int, dict[str, float]] = {}
    for name, scale in scales.items():
        if (skill := roster.find_skill(name)) is None:
            continue
        if scale.none:
            roster.none_level[skill] = scale.none
        if scale.form in ("words", "own"):
            if id(scale) not in worded:
                worded[id(scale)] = {fold(answer): step for answer, step in scale.steps.items()}
            roster.level_words[skill] = worded[id(scale)]


def read_wishes(
    table: Table, reader: ClaimReader, columns: Sequence[Column], orders: Orders
) -> dict[int, list[str]]:
    grid = [column for column in columns if shape_of(column, replace(orders, layout=None)) == GRID]
    for column in columns:
        if column not in grid:
            reader.add_list(column)
    for graded in grade(table, grid, orders.scales, None).values():
        reader.add_wishes(graded)
    claims, wishes = reader.claims(), defaultdict(list)
    wanted = claims.level > 0
    for person, at in zip(claims.person[wanted].tolist(), claims.spelling[wanted], strict=True):
        wishes[person].append(claims.spellings[at])
    return wishes


def _facts(table: Table, roles: Roles, people: People) -> dict[str, list[str]]:
    """Return the columns that are no skills. A person's differing values are listed."""
    names = roles.identity.names
    used = {*roles.skills(LIST), *roles.skills(GRID), *roles.levels.values()}
    used.update(column for column in names if column.kind == RECORD)
    if len(names) == 1 and names[0] not in roles.identity.tags:
        used.add(names[0])
    facts = {}
    for column in table.columns:
        if column in used:
            continue
        texts = column.list_texts()
        if column in roles.identity.tags and "'" in "".join(texts):
            texts = [text.lstrip("'") for text in texts]
        facts[column.header] = _by_person(texts, people)
    return facts


def _by_person(texts: list[str], people: People) -> list[str]:
    if len(texts) == len(people.names):
        return texts
    values = [""] * len(people.names)
    for person, text in dict.fromkeys(zip(people.person.tolist(), texts, strict=True)):
        if person >= 0 and text:
            values[person] = f"{values[person]}; {text}" if values[person] else text
    return values
