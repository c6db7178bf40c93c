"""Which row of a network's file is the header, and which columns hold the ends and the length."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from teamgain.model.roster import Roster
from teamgain.read.cells.grid import Grid
from teamgain.read.source import at_row, in_file
from teamgain.read.table.table import shown_text, untitled
from teamgain.text.language import listing, say
from teamgain.text.numbers import parse_amount
from teamgain.text.strings import fold, tidy

SAMPLED, MOST_COLUMNS = 2_000, 40
SEPARATOR = re.compile("[,;|，；、\n\x1f]")
_END = re.compile(
    r"(a|b|u|v|from|to|source|target|src|dst|von|nach|起点|终点|甲|乙|"
    r"(person|name|node|member|author|id|姓名|成员|人员)[ _]?[12ab一二])([ _]?(id|name|node))?"
)
_LENGTH = re.compile(r"len|dist|cost|länge|entfernung|kosten|longu|longit|coût|长度|距离|成本|代价")
# Numbers under these titles grow as people get closer, or say nothing of how close they are.
_NO_LENGTH = re.compile(
    r"\b(strength|closeness|similarity|count|times|frequency|number|projects|papers|meetings|"
    r"messages|year|date|since|timestamp|anzahl|jahr)\b|次数|强度|亲密|年份|日期"
)
_LABEL = re.compile(r"|#|id|no\.?|index|key|label|unnamed: 0|(edge|project)[ _]?id|序号|编号")
_COMMENT = re.compile(r"\s*(#|%|//)(\s|$)")
_RULE = re.compile(r"[\s:|]*---[\s:|-]*")

# A row's number in the file, and its cells.
Record = tuple[int, list[str]]


class EdgeList(NamedTuple):
    """Cells as they are written. `length` is empty if the file gives none."""

    source: str
    rows: Sequence[int]
    a: Sequence[str]
    b: Sequence[str]
    length: Sequence[str]
    notes: Sequence[str]


class _Column(NamedTuple):
    at: int
    title: str
    known: float  # the share of its cells that name someone in the roster
    numbers: float  # and that are numbers


def edge_list(grid: Grid, roster: Roster) -> EdgeList:
    source = f"{grid.source} [{grid.sheet}]" if grid.sheet else grid.source
    records, notes = _records(grid), list(grid.warnings)
    if not records:
        raise in_file(source, say("a network needs two people in each row, as in Ann,Bo."))
    titles: list[str] = []
    if _is_header(records, roster, grid.headed):
        titles = [tidy(cell) for cell in records.pop(0)[1]]
    elif all(_END.fullmatch(fold(cell)) for cell in records[0][1]):
        message = "The network's first row, {cells}, was read as a link and not as a header."
        notes.append(say(message, cells=",".join(records[0][1])))
    columns = _columns(records, titles, roster)
    ends = _ends(source, columns, titles, roster)
    rest = [column for column in columns if column not in ends]
    length = _length(source, [c for c in rest if not titles or not _LABEL.fullmatch(fold(c.title))])
    if length and titles and not _LENGTH.search(fold(length.title)):
        message = 'The network\'s column "{column}" was read as a length: more is further apart.'
        notes.append(say(message, column=length.title))
    _check_width(source, records, titles, length or ends[1])
    a, b, lengths = (
        [row[column.at] if column.at < len(row) else "" for _, row in records] if column else []
        for column in (*ends, length)
    )
    return EdgeList(source, [number for number, _ in records], a, b, lengths, notes)


def _records(grid: Grid) -> list[Record]:
    """Return the rows with two cells or more. The others are titles, notes or people alone."""
    rows = [
        (number, row)
        for number, row in enumerate(grid.rows, not grid.headed)
        if row and not (_COMMENT.match(row[0]) and (row[0].strip() != "#" or len(row) < 3))
    ]
    if all(len(row) == 1 for _, row in rows):  # Graph tools divide cells by spaces.
        rows = [(number, row[0].removesuffix("{}").split()) for number, row in rows]
    records = [each for each in rows if len(each[1]) - each[1].count("") > 1]
    if len(records) > 1 and _RULE.fullmatch("".join(records[1][1])):
        del records[1]
    # Files that were joined end to end repeat their header.
    if records and any(_END.fullmatch(fold(cell)) for cell in records[0][1]):
        records[1:] = [each for each in records[1:] if each[1] != records[0][1]]
    return records


def _is_header(records: Sequence[Record], roster: Roster, headed: bool) -> bool:
    first, body = [tidy(cell) for cell in records[0][1]], records[1:]
    worded = sum(bool(_END.fullmatch(fold(cell))) for cell in first) > 1
    over_numbers = any(
        at > 1 and cell and not _is_number(cell) and _is_number(_cell(body[0][1], at))
        for at, cell in enumerate(first if body else ())
    )
    if headed or (over_numbers and (worded or not roster.count_known(first[:2]))):
        return True
    if worded:
        # People may be called A and B.
        return not any(map(_is_number, first)) and len({*first} & {*roster.names}) < 2
    if any(map(roster.candidates, map(shown_text, filter(None, first)))):
        return not first[0] and roster.count_known(first) > 2  # the top of a matrix
    # If no other row has these names, then nothing is lost even if they are a link.
    names = {*[cell for cell in records[0][1] if cell][:2]}
    return not any(map(_is_number, first)) and all(names.isdisjoint(row) for _, row in body)


def _is_number(cell: str) -> bool:
    return parse_amount(cell) is not None


def _cell(row: Sequence[str], at: int) -> str:
    return shown_text(row[at]) if at < len(row) else ""


def _columns(records: Sequence[Record], titles: Sequence[str], roster: Roster) -> list[_Column]:
    """Return the columns that hold anything."""
    width = max((len(row) for _, row in records), default=0)
    columns, sample = [], [row for _, row in records[:: 1 + len(records) // SAMPLED]]
    for at in range(min(width, MOST_COLUMNS)):
        filled = [row[at] for row in sample if at < len(row) and row[at]]
        filled = filled or [row[at] for _, row in records if at < len(row) and row[at]][:SAMPLED]
        if cells := list(filter(None, map(shown_text, filled))):
            known = sum(_names_someone(cell, roster) for cell in cells) / len(cells)
            title = _cell(titles, at) if titles else untitled(at)
            columns.append(_Column(at, title, known, sum(map(_is_number, cells)) / len(cells)))
    return columns


def _names_someone(cell: str, roster: Roster) -> bool:
    """A list that starts with a name counts. "1,5" is a number, even where 1 is an ID."""
    first = SEPARATOR.split(cell)[0]
    return bool(roster.candidates(cell) or (not _is_number(cell) and roster.candidates(first)))


def _ends(
    source: str, columns: Sequence[_Column], titles: Sequence[str], roster: Roster
) -> Sequence[_Column]:
    if roster.count_known(titles) > 2 and sum(column.numbers > 0.5 for column in columns) > 1:
        problem = "this is a matrix. Give a row for each link, as in Ann,Bo or Ann,Bo,2."
        raise in_file(source, say(problem))
    named = [column for column in columns if _END.fullmatch(fold(column.title))]
    people = [column for column in columns if column.known > 0.5 > column.numbers]
    if len(people) > 2 and not (len(named) == 2 and all(titles[c.at : c.at + 1] for c in people)):
        problem = "it has people in more than two columns ({columns}). Give a row for each pair."
        raise in_file(source, say(problem, columns=listing([_title(c) for c in people])))

    def unlikeliness(column: _Column) -> tuple[bool, ...]:
        title = fold(column.title)
        return (
            column not in named,
            bool(_LENGTH.search(title) and column.numbers),
            bool(column.numbers and _LABEL.fullmatch(title)),
            column not in people,
            not column.known,
            not column.known and column.numbers > 0.5,
        )

    ends = sorted(sorted(columns, key=unlikeliness)[:2])
    if len(ends) < 2 or (ends[1].numbers > 0.5 > ends[0].numbers and not ends[1].known):
        raise in_file(source, say("a network needs two people in each row, as in Ann,Bo."))
    return ends


def _title(column: _Column) -> str:
    return column.title or untitled(column.at)


def _length(source: str, columns: Sequence[_Column]) -> _Column | None:
    titled = [column for column in columns if _LENGTH.search(fold(column.title))]
    found = titled or [column for column in columns if column.numbers > 0]
    likely = titled or [c for c in found if not _NO_LENGTH.search(fold(c.title).replace("_", " "))]
    if found and len(likely) != 1:
        problem = (
            "it is not clear whether {columns} is the length of a link, where more is further "
            'apart. Call the column of lengths "length", or remove the numbers.'
        )
        raise in_file(source, say(problem, columns=" / ".join(map(_title, found))))
    return likely[0] if found else None


def _check_width(
    source: str, records: Sequence[Record], titles: Sequence[str], last: _Column
) -> None:
    """An unquoted "Lee, Ann" or "0,5" would shift or cut the row's cells."""
    width = max(len(titles or records[0][1]), last.at + 1)
    for number, row in records:
        if len(row) > width and "".join(row[width:]).strip():
            problem = (
                'it has more cells than the header. Put text that holds a separator in "quotes".'
            )
            raise at_row(source, number, say(problem))
