"""Several rows for each person, one for each aspect: current and target, or self and manager."""

import re
from collections.abc import Sequence
from dataclasses import replace

from teamgain.read.table import content
from teamgain.read.table.siblings import is_aspect_word, under_aspect
from teamgain.read.table.table import Column, Table, with_unique_headers

_MOST_ASPECTS, _LABELS_WITHIN = 4, 6


def with_aspect_rows_joined(table: Table) -> Table:
    """Return a record for each person, in which each skill has a column for each aspect."""
    found = ((column, _cycle(column)) for column in table.columns[:_LABELS_WITHIN])
    labels, aspects = next(((c, cycle) for c, cycle in found if cycle), (None, []))
    if labels is None:
        return table
    count = len(aspects)
    others = [column for column in table.columns if column is not labels]
    whole = {c: cells for c in others if (cells := _one_each(c.cells, count)) is not None}
    graded = [c for c in others if c.kind is None and (not c.sample or content.is_graded(c))]
    if len(graded) < 2 or all(column in graded for column in whole):
        return table
    columns = []
    for column in others:
        if column in whole and column not in graded:
            columns.append(replace(column, cells=whole[column]))
            continue
        for at, aspect in enumerate(aspects):
            part = Column(f"{column.header} [{aspect}]", column.cells[at::count])
            columns.append(under_aspect(part, column.header, aspect))
    columns = [replace(column, position=at) for at, column in enumerate(columns)]
    return replace(table, columns=with_unique_headers(columns), rows=table.rows[::count])


def _cycle(column: Column) -> list[str]:
    """Return the labels that a column repeats in turn, if one of them names an aspect."""
    labels = list(dict.fromkeys(column.cells[: 2 * _MOST_ASPECTS]))
    if not 1 < len(labels) <= min(_MOST_ASPECTS, len(column.cells) // 2):
        return []
    aspects = [re.sub(r"\s*[(\[（].*", "", label).strip() for label in labels]
    if not (all(aspects) and any(map(is_aspect_word, aspects))) or column.level_share > 0.5:
        return []
    return aspects if list(column.cells) == labels * (len(column.cells) // len(labels)) else []


def _one_each(cells: Sequence[str], count: int) -> list[str] | None:
    """Return the value in each run of `count` cells; or None if some run has two."""
    runs = [set(cells[at : at + count]) - {""} for at in range(0, len(cells), count)]
    return ["".join(run) for run in runs] if all(len(run) < 2 for run in runs) else None
