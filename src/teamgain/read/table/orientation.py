"""Which way up a table is: whether it has a header, and whether the people run across the top."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from teamgain.model.doubt import Answer
from teamgain.read.cells.headers import IDENTITY, asks_about_skill, header_kinds, kind_of
from teamgain.read.cells.levels import parse_level
from teamgain.read.cells.likeness import (
    has_given_name,
    is_email,
    is_name_part,
    person_likeness,
    person_share,
)
from teamgain.read.cells.lists import split_cell
from teamgain.read.source import in_file
from teamgain.read.table import content
from teamgain.read.table.orders import Orders, headers
from teamgain.read.table.siblings import under_aspect
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.vocabulary import cell_is, is_about, is_known_skill
from teamgain.text.language import listing, say
from teamgain.text.strings import fold

_LABELS_WITHIN = 5
# The name of a database's field, such as "current_load", is no person.
_FIELD = re.compile(r"[a-z]+(_[a-z]+)+")


def lacks_header(table: Table) -> bool:
    """Whether the first row names nothing, and looks as the other rows do."""
    titled = [column for column in table.columns if not column.untitled]
    texts = [column.title or column.header for column in titled]
    if table.system or not titled or table.columns[0].untitled:
        return False
    if any(map(is_email, texts)) and any(map(content.holds_addresses, titled)):
        return "name" not in map(fold, texts)
    # "Student 1" or "Team 1" is a value where the cells below it are like it.
    naming = [t for at, t in enumerate(texts) if not (t[-1].isdigit() or (at and parse_level(t)))]
    if header_kinds(naming) or asks_about_skill(texts[0]):
        return False
    if any(map(_is_like_its_cells, titled, texts)) and not any(map(is_known_skill, texts)):
        return True
    if len(titled) > 1 and _starts_with_name_halves(titled, texts):
        return True
    if len(table.columns) == 1:
        return titled[0].kind is None and person_likeness(texts[0]) >= person_share(
            titled[0].texts[:50]
        )
    return _starts_with_values(titled[1:], texts[1:])


def _starts_with_name_halves(columns: Sequence[Column], texts: Sequence[str]) -> bool:
    """Whether the first row is "Lee, Ann", with nothing like a header after it."""
    for column, text in zip(columns, texts, strict=True):
        if column.kind or (content.is_graded(column) and not parse_level(text)):
            return False
    # Above nothing but well-known given names, another word is a header in some language.
    if content.share(columns[0], has_given_name) > 0.4 and not has_given_name(texts[0]):
        return False
    return all(map(is_name_part, texts[:2])) and content.are_name_halves(*columns[:2])


def _is_like_its_cells(column: Column, text: str) -> bool:
    if text.isdecimal() and len(text) > 2:
        return content.share(column, lambda cell: cell.isdecimal() and len(cell) == len(text)) > 0.5
    if person_likeness(text) == 1 and column.level_share < 0.5:
        return person_share(list(column.sample)[:50]) > 0.4
    is_tick = column.filled < len(column.cells) or parse_level(text) is not None
    return text in column.sample and not is_tick


def _starts_with_values(columns: Sequence[Column], texts: Sequence[str]) -> bool:
    pairs = list(zip(columns, texts, strict=True))
    graded = [text for column, text in pairs if content.is_graded(column)]
    if graded:
        counted = (list(map(str, range(first, first + len(texts)))) for first in (0, 1))
        numbered = len(texts) > 2 and list(texts) in counted
        return all(map(parse_level, graded)) and not numbered
    for column, text in pairs:
        items = {fold(item) for item in split_cell(text)} - {""}
        below = {fold(item) for item in content.items_of(column)}
        is_list = len(items) > 1 and "?" not in text
        if items & below or (not asks_about_skill(text) and column.kind is None and is_list):
            return True
    return (
        len(pairs) == 1
        and is_known_skill(texts[0])
        and not asks_about_skill(texts[0])
        and (content.known_share(columns[0]) > 0.3)
    )


def upright(table: Table, orders: Orders) -> Table:
    """Return the table with a record in each row."""
    if orders.layout not in (None, "transposed") or len(table.columns) < 2:
        return table
    if orders.layout is None and (
        table.system or orders.named(table) or orders.known_columns(table)
    ):
        return table
    leading = _leading(table, orders)
    labels, later = _labels(leading), table.columns[len(leading) :]
    if orders.layout is None and not _people_across(table, labels, later, orders):
        return table
    return _turned(table, labels, later)


def _name(column: Column) -> str:
    """Return the person that a column would be, if the people run across the top."""
    return column.heading.text if column.aspect else column.title or column.header


def _leading(table: Table, orders: Orders) -> list[Column]:
    """Return the columns before the first one of levels."""
    for at, column in enumerate(table.columns[1:_LABELS_WITHIN], 1):
        has_labels = any(c.level_share < 0.5 for c in table.columns[:at])
        if has_labels and (content.is_graded(column, orders.scales) or _is_person(column)):
            return table.columns[:at]
    return table.columns[:1]


def _is_person(column: Column) -> bool:
    return column.kind is None and not column.untitled and person_likeness(_name(column)) == 1


def _could_hold_levels(column: Column, orders: Orders) -> bool:
    is_own_scale = _is_person(column) and content.has_few_answers(column) and not column.has_lists
    return is_own_scale or content.is_graded(column, orders.scales)


def _labels(leading: Sequence[Column]) -> Column:
    """Of a category and a skill, the skill is the one that differs from row to row."""

    def merit(column: Column) -> tuple[bool, bool, int, bool, int]:
        is_text = column.level_share < 0.5 and column.kind not in ("fact", "id", "serial")
        is_text = is_text and not content.is_prose(column)
        is_known = content.known_share(column) > 0.3
        is_named = column.kind == "skills" and len(column.sample) >= column.filled / 2
        return is_named, is_text, len(column.sample), is_known, column.position

    return max(leading, key=merit) if len(leading) > 1 else leading[0]


def _people_across(table: Table, labels: Column, later: Sequence[Column], orders: Orders) -> bool:
    people = [c for c in table.of_kind(*IDENTITY) if c is not labels and c.level_share < 0.5]
    if [c for c in people if c.kind != "id"] or (
        labels.kind and labels.has_lists and _lists(labels)
    ):
        return False
    if any(c.has_lists and content.known_share(c) > 0.5 for c in later[: _LABELS_WITHIN * 2]):
        return False
    graded = [c for c in later[:300] if c.kind is None and _could_hold_levels(c, orders)]
    across = list({_name(c): None for c in graded if not (c.untitled or c.heading.is_sentence)})
    is_asked = any(c.heading.item and not c.aspect for c in graded)
    if not across or is_asked or content.holds_addresses(labels):
        return False
    # Each skill comes once. Labels that repeat are those of a long table, or answers.
    if len(labels.sample) < sum(labels.sample.values()) / 2:
        return False
    are_fields = 2 * sum(bool(_FIELD.fullmatch(header)) for header in across) > len(across)
    if are_fields and _sure_share(across) <= 0:
        return False
    if 4 * sum(is_about("slot", header) for header in across) > len(across):
        return False
    if labels.kind == "skills":
        return len(across) > 1 or person_likeness(across[0]) > 0 or len(later) == 1
    down, said = labels.texts[:300], _corner_says_across(labels)
    lean = _sure_share(across) - _sure_share(down)
    if abs(lean) >= (0.15 if said is None else 0.6):
        return lean > 0
    # "Name" may as well label the row of headers as the column below it.
    is_at_odds = said is False and lean >= 0.25
    if not is_at_odds and (said is not None or len(down) > 10 * len(across) or people):
        return bool(said)
    shapes = lean if is_at_odds else person_share(across) - person_share(down)
    if shapes <= -0.3:
        return False
    is_second = labels is not table.columns[0]
    if is_about("skill-label", labels.header) or (shapes >= 0.3 and is_second and not is_at_odds):
        return True
    answers = [
        Answer(listing(down, 2), ("--layout", "matrix")),
        Answer(listing(across, 2), ("--layout", "transposed")),
    ]
    table.ask(say("Who are the people?"), [labels], answers[:: -1 if shapes > 0 else 1])
    if shapes or len(down) > len(across):
        return shapes > 0
    problem = (
        "its people could be in its rows (--layout matrix) or its columns (--layout transposed)."
    )
    raise table.refusal(in_file(table.source, say(problem)))


def _lists(column: Column) -> bool:
    return (
        column.kind == "skills"
        and sum(len(i) > 1 for i in column.lists.values()) > len(column.lists) / 2
    )


def _corner_says_across(labels: Column) -> bool | None:
    corner = [kind_of(part) for part in re.split(r"[\\/|]", labels.header)]
    if len(corner) == 2 and corner.count("name") == 1:
        return corner[1] == "name"
    if labels.kind in IDENTITY:
        return False
    return True if not labels.untitled and asks_about_skill(labels.header) else None


def _sure_share(texts: Sequence[str]) -> float:
    """Return the share of what are surely people, less that of well-known skills."""
    return sum(int(person_likeness(text)) for text in texts) / max(1, len(texts))


def _turned(table: Table, labels: Column, later: Sequence[Column]) -> Table:
    """Return the table whose headers are `labels`, with a record for each person.

    Where each person has several columns, each skill gets a column for each of those aspects.
    """
    kept = [column for column in later if not column.untitled and not _is_aside(column)]
    # Among people who answered in words, a column of figures counts them.
    figures = [c for c in kept if "".join(c.sample).replace(".", "").isdecimal()]
    if 3 * len(figures) < sum(
        len(c.sample) > 0 and not re.search(r"\d", "".join(c.sample)) for c in kept
    ):
        kept = [c for c in kept if c not in figures or person_likeness(c.header) == 1 or c.top < 2]
    if any(column.aspect for column in kept):
        kept = [column for column in kept if column.aspect]
    if aside := [c for c in later if c not in kept and c.sample and c.kind != "total"]:
        table.warnings.append(say("Not read as people: {rows}.", rows=headers(aside)))
    people = defaultdict[object, dict[str, Column]](dict)
    for column in kept:
        people[_name(column) if column.aspect else column][column.aspect] = column
    own = [list(each.values()) for each in people.values()]
    columns, blank = [Column("name", [_name(each[0]) for each in own])], [""] * len(table.rows)
    for aspect in dict.fromkeys(column.aspect for column in kept):
        cells = (each[aspect].cells if aspect in each else blank for each in people.values())
        for text, row in zip(labels.texts, zip(*cells, strict=True), strict=False):
            header = f"{text} [{aspect}]" if aspect else text
            column = Column(header, row, position=len(columns), group=labels.header)
            columns += [under_aspect(column, text, aspect) if aspect else column] if text else []
    notes = [[column.header] for column in columns if not column.filled]
    return replace(
        table,
        columns=with_unique_headers(columns),
        rows=[each[-1].position + 1 for each in own],
        notes=[*table.notes, *notes],
        is_turned=True,
    )


def _is_aside(column: Column) -> bool:
    if column.aspect or person_likeness(column.header) == 1:
        return False
    is_named = column.kind in ("total", "fact", "level") or cell_is("summary", column.header)
    is_text = column.level_share < 0.5
    return is_named or (
        is_text and (is_about("prose", column.header) or is_about("note", column.header))
    )
