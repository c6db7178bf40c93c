"""Tables that stand side by side: a matrix and its legend, or one list in several blocks."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, pairwise

from teamgain.read.cells.headers import NAMING
from teamgain.read.cells.legend import MOST_LEGEND_ROWS, legend_in_table
from teamgain.read.cells.likeness import is_full_name
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.table.topics import survey_kind
from teamgain.read.vocabulary import cell_is
from teamgain.text.language import say
from teamgain.text.strings import fold

_WIDEST_LEGEND = 3


def without_side_legend(table: Table) -> Table:
    """Move a legend from beside the table to its notes."""
    for block in _margins(table.columns):
        if any(column.filled > MOST_LEGEND_ROWS or column.kind in NAMING for column in block):
            continue
        head = ["" if column.untitled else column.title or column.header for column in block]
        rows = [head, *zip(*(column.cells[:MOST_LEGEND_ROWS] for column in block), strict=True)]
        notes = legend_in_table(rows)
        if notes and sum(map(any, rows)) <= len(notes) + 3:
            rest = [column for column in table.columns if column not in block]
            return replace(table, columns=rest, notes=[*table.notes, *notes])
    return table


def _margins(columns: list[Column]) -> list[list[Column]]:
    """Return the few columns at either edge that a gap, or their headers, set off."""
    found = []
    for at, (before, column) in enumerate(pairwise(columns), 1):
        is_gap, rest = column.position > before.position + 1, len(columns) - at
        if at > 1 and rest <= _WIDEST_LEGEND:
            is_headed = any(cell_is("legend", c.header) for c in columns[at : at + 2])
            found += [columns[at:]] if is_gap or is_headed or column.untitled else []
        if is_gap and at <= _WIDEST_LEGEND and rest > 1:
            found.append(columns[:at])
    return found[::-1]


def split_blocks(table: Table) -> list[Table]:
    """Return the blocks in which a list of people is set, each under the same headers."""
    blocks = [] if table.system else _repeated(table.columns) or _only_names(table.columns)
    names = [[c for c in block if c.kind in NAMING] or block for block in blocks]
    people = [set(filter(any, zip(*(c.cells for c in each), strict=True))) for each in names]
    # Where the same people come again, the second block holds their partners.
    if not blocks or len(set().union(*people)) < 0.9 * sum(map(len, people)):
        return [table]
    return [replace(table, columns=block) for block in blocks]


def _title(column: Column) -> str:
    return column.heading.item or column.title or column.header


def _repeated(columns: list[Column]) -> list[list[Column]]:
    named = [at for at, column in enumerate(columns) if column.kind in NAMING]
    if len(named) < 2:
        return []
    titles = ["" if column.untitled else fold(_title(column)) for column in columns]
    width = next((at - named[0] for at in named[1:] if titles[at] == titles[named[0]]), 0)
    if not width or titles != titles[:width] * (len(titles) // width):
        return []
    plain = [replace(column, header=_title(column), title="") for column in columns]
    return [plain[at : at + width] for at in range(0, len(columns), width)]


def _only_names(columns: list[Column]) -> list[list[Column]]:
    """Return a block for each column, where all hold names under headers such as "9A"."""

    def is_group(column: Column) -> bool:
        if column.kind not in (None, "team", "fact") or content.share(column, is_full_name) < 0.5:
            return False
        is_long = column.untitled or len(column.sample) > 2
        return is_long and not (content.is_shared(column) or survey_kind(column))

    if len(columns) < 2 or not all(map(is_group, columns)):
        return []
    if sum(content.share(column, is_full_name) for column in columns) < 0.8 * len(columns):
        return []
    if any(content.known_share(column) > 0.2 for column in columns):
        return []
    return [
        [Column(say("name"), c.cells, group="" if c.untitled else c.header, given_kind="name")]
        for c in columns
    ]


def stacked(blocks: Sequence[Table]) -> Table:
    """Return one table. What stood above each block, such as its class, becomes a column."""
    first = blocks[0]
    if len(blocks) == 1:
        return first
    columns = [
        replace(column, cells=tuple(chain.from_iterable(b.columns[at].cells for b in blocks)))
        for at, column in enumerate(first.columns)
    ]
    groups = [block.columns[0].group for block in blocks]
    if len(set(groups)) > 1:
        cells = [group for group, block in zip(groups, blocks, strict=True) for _ in block.rows]
        after = columns[-1].position + 1
        columns.append(Column(say("block"), cells, position=after, given_kind="fact"))
    message = (
        "The people stand in {count} blocks side by side, which were read as one list. "
        "To read only one, give its names with --name-column."
    )
    first.warnings.append(say(message, count=len(blocks)))
    rows = [row for block in blocks for row in block.rows]
    return replace(first, columns=with_unique_headers(columns), rows=rows)
