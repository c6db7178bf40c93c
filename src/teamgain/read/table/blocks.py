"""Several people on a row: a list that is set in blocks, or a form that signs up a pair."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain

from teamgain.model.doubt import Answer
from teamgain.read.cells.headers import IDENTITY, NAMING, kind_of
from teamgain.read.cells.likeness import is_full_name
from teamgain.read.table import content
from teamgain.read.table.orders import column_flags
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.table.topics import survey_kind
from teamgain.read.vocabulary import pattern, words
from teamgain.text.language import say
from teamgain.text.strings import tidy

# What tells the blocks apart in "Member 2 name" or "Second student's e-mail".
_WHICH_ONE = re.compile(r"\d+(st|nd|rd|th)?|#|\b(second|third|fourth|fifth|first(?! name))\b")


_MOST_COLUMNS = 500


def split_blocks(table: Table, named: Collection[Column]) -> list[Table]:
    """Return a table for each block of people. Naming one block's names reads that block alone."""
    repeated = _repeated(table)
    blocks = [[_retitled(c) for c in block] for block in repeated] or _only_names(table)
    own = [[c for c in block if kind_of(_title(c)) in NAMING] for block in repeated]
    if not blocks or (named and not (own and all(set(names) & set(named) for names in own))):
        return [table]
    names = [[c for c in block if c.kind in NAMING] for block in blocks]
    people = [set(filter(any, zip(*(c.cells for c in each), strict=True))) for each in names]
    # Where the same people come again, the second block holds their partners.
    if not named and len(set().union(*people)) < 0.9 * sum(map(len, people)):
        return [table]
    shared = [c for c in table.columns if repeated and not any(c in block for block in repeated)]
    if shared and not named:
        every = column_flags([column for each in own for column in each], "name", table)
        answers = [
            Answer(say("Yes"), every),
            Answer(say("No"), column_flags(own[0], "name", table)),
        ]
        table.ask(say("Does each row hold several people?"), [each[0] for each in own], answers)
    elif not named:
        message = (
            "The people stand in {count} blocks side by side, which were read as one list. "
            "To read only one, give its names with --name-column."
        )
        table.warnings.append(say(message, count=len(blocks)))
    return [
        replace(table, columns=[*block, *shared]).without(
            [at for at in range(len(table.rows)) if not any(c.cells[at].strip() for c in block)]
        )
        for block in blocks
    ]


def _title(column: Column) -> str:
    """Return a header without what says whose it is."""
    text = column.title or column.header
    if column.untitled or kind_of(column.heading.item):
        return "" if column.untitled else column.heading.item
    plain = tidy(_WHICH_ONE.sub(" ", words(text)))
    return tidy(pattern("topic", "whose").sub(" ", plain)) or "name" * (plain != "")


def _retitled(column: Column) -> Column:
    """Keep the header's own spelling: it may name a skill."""
    text, kept = column.heading.item or column.title or column.header, _title(column).split()
    own = [word for word in text.split() if set(words(word).split()) & set(kept)]
    header = " ".join(own).strip(":-") or _title(column) or column.header
    return replace(column, header=header, title="", framed=None)


def _repeated(table: Table) -> list[list[Column]]:
    """Return the columns whose headers come as often as that of the names, block by block."""
    alike = defaultdict(list)
    for column in table.columns[:_MOST_COLUMNS]:
        if not column.given_kind:
            alike[_title(column)].append(column)
    names = next((same for title, same in alike.items() if kind_of(title) in NAMING), [])
    if len(names) < 2 or any(c.level_share > 0.5 for c in names if c.sample):
        return []
    repeated = {title: same for title, same in alike.items() if len(same) == len(names)}
    kinds = {kind_of(title) for title in repeated}
    # Beside the person's own name, others with nothing but an address are requests.
    is_request = names[0].kind in NAMING and names[0].heading.text != names[1].heading.text
    if kinds <= set(IDENTITY) and (is_request or table.system or survey_kind(names[0])):
        return []
    if table.of_kind(*NAMING) and not any(c in names for c in table.of_kind(*NAMING)):
        return []
    return [list(block) for block in zip(*repeated.values(), strict=True)]


def _only_names(table: Table) -> list[list[Column]]:
    """Return a block for each column, where all hold names under headers such as "9A"."""

    def is_group(column: Column) -> bool:
        if column.kind not in (None, "team", "fact") or content.share(column, is_full_name) < 0.5:
            return False
        is_long = column.untitled or len(column.sample) > 2
        return is_long and not (content.is_shared(column) or survey_kind(column))

    columns = table.columns
    if table.system or len(columns) < 2 or not all(map(is_group, columns)):
        return []
    if sum(content.share(column, is_full_name) for column in columns) < 0.8 * len(columns):
        return []
    if any(content.known_share(column) > 0.2 for column in columns):
        return []
    return [
        [Column(say("name"), c.cells, group="" if c.untitled else c.header, given_kind="name")]
        for c in columns
    ]


def stacked(blocks: Sequence[Table], header: str, groups: Sequence[str]) -> Table:
    """Return one table. Each block's group, such as its class, goes into a column `header`."""
    first = blocks[0]
    if len(blocks) == 1:
        return first
    columns = [
        replace(column, cells=tuple(chain.from_iterable(b.columns[at].cells for b in blocks)))
        for at, column in enumerate(first.columns)
    ]
    if len(set(groups)) > 1:
        cells = [group for group, block in zip(groups, blocks, strict=True) for _ in block.rows]
        after = max(column.position for column in columns) + 1
        columns.append(Column(header, cells, position=after, given_kind="fact"))
    rows = [row for block in blocks for row in block.rows]
    return replace(first, columns=with_unique_headers(columns), rows=rows)
