"""A matrix with a column for each level of each skill, in which people tick one."""

from dataclasses import replace
from itertools import groupby

from teamgain.read.cells.headers import asks_about_skill
from teamgain.read.cells.levels import parse_level
from teamgain.read.cells.strength import strength
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.vocabulary import is_known_skill


def with_boxes_merged(table: Table) -> Table:
    """Return "SQL [Basic]" and "SQL [Expert]" as one column, which holds the ticked answers."""
    columns: list[Column] = []
    for skill, run in groupby(table.columns, _skill_above):
        boxes = list(run)
        columns += [_merged(skill, boxes)] if skill and len(boxes) > 1 else boxes
    if len(columns) == len(table.columns):
        return table
    return replace(table, columns=with_unique_headers(columns))


def _skill_above(column: Column) -> str:
    """Return the skill, if `column` is the box for one of its levels; else ""."""
    heading = column.heading
    answer = heading.item
    if not answer or heading.is_sentence or column.given_kind or is_known_skill(answer):
        return ""
    is_level = parse_level(answer) or strength(answer) is not None
    is_ticked = is_level and column.level_share == 1 and column.top <= 1
    return heading.question if is_ticked and not asks_about_skill(heading.question) else ""


def _merged(skill: str, boxes: list[Column]) -> Column:
    def answers(box: Column) -> list[str]:
        ticks = {cell for cell in set(box.cells) if not (v := parse_level(cell)) or v.value}
        return [box.heading.item if cell in ticks else "" for cell in box.cells]

    cells = [";".join(filter(None, row)) for row in zip(*map(answers, boxes), strict=True)]
    return Column(skill, cells, position=boxes[0].position)
