"""A table of columns under their headers, before anything is known about their roles."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, islice

from teamgain.errors import InputError
from teamgain.model.doubt import Answer, Doubt
from teamgain.read.cells.grid import ITEM, LEVEL, NO_VALUE
from teamgain.read.cells.headers import Heading, heading_of, kind_of
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL, Level, is_error, is_nothing, parse_level
from teamgain.read.cells.lists import is_broken_list, split_cell, written_list
from teamgain.text.language import say
from teamgain.text.lists import Splitter
from teamgain.text.strings import are_tidy, tidy

_SAMPLED_CELLS, _SAMPLED_VALUES = 1000, 300
_AS_TEXT = re.compile(r'="(.*)"')


@dataclass(eq=False)
class Column:
    """`header` is unique in its table. `title` is the question, where the header holds more.

    `group` is the heading above several columns. `given_kind` comes from a known system. `framed`
    is the heading as the column's siblings explain it, and `aspect` the "Level" of "SQL - Level".
    """

    header: str
    cells: Sequence[str]
    untitled: bool = False
    position: int = 0
    title: str = ""
    group: str = ""
    given_kind: str | None = None
    framed: Heading | None = None
    aspect: str = ""

    @cached_property
    def heading(self) -> Heading:
        return self.framed or heading_of("" if self.untitled else self.title or self.header)

    @cached_property
    def kind(self) -> str | None:
        """What the whole header names."""
        if self.given_kind or self.untitled or self.aspect:
            return self.given_kind
        kind = kind_of(self.title or self.header)
        # Over levels, "Skill 2" and "Skills [S3]" are one skill each, and no list of skills.
        if kind == "skills" and self.sample and self.level_share == 1:
            is_one = self.heading.item or self.heading.text[-1:].isdigit()
            are_words = all(
                len(c) > 1 and v.form in ("mark", "word") for c, v in self.levels.items()
            )
            return None if are_words or (is_one and self.top <= HIGHEST_PLAIN_LEVEL) else kind
        return kind

    @cached_property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @cached_property
    def sample(self) -> dict[str, int]:
        """Different cells that say something, with their counts among cells from all over."""
        cells = list(filter(None, self.cells))
        counts = Counter(cells[:: (len(cells) // _SAMPLED_CELLS) | 1])
        said = ((cell, n) for cell, n in counts.items() if not is_nothing(cell))
        return dict(islice(said, _SAMPLED_VALUES))

    @cached_property
    def levels(self) -> dict[str, Level]:
        """Those of the sample that are levels."""
        return {cell: level for cell in self.sample if (level := parse_level(cell))}

    @cached_property
    def top(self) -> float:
        """The highest level in the sample."""
        return max((level.value for level in self.levels.values()), default=0)

    def share(self, cells: Iterable[str]) -> float:
        """Return the share that some cells of the sample have in it."""
        return sum(self.sample[cell] for cell in cells) / max(1, sum(self.sample.values()))

    @cached_property
    def level_share(self) -> float:
        """The share of filled cells that are levels; 1 in an empty column."""
        return self.share(self.levels) if self.sample else 1.0

    @cached_property
    def splitter(self) -> Splitter:
        return Splitter(self.cells)

    @cached_property
    def lists(self) -> dict[str, list[str]]:
        """The items in each cell of the sample."""
        split = ((cell, split_cell(cell, self.splitter)) for cell in self.sample)
        return {cell: list(filter(None, map(tidy, items))) for cell, items in split}

    @cached_property
    def has_lists(self) -> bool:
        """Whether any cell of the sample holds several items."""
        return any(
            cell.startswith(ITEM) or LEVEL in "".join(split_cell(cell)) or len(items) > 1
            for cell, items in self.lists.items()
            if cell not in self.levels
        )

    @cached_property
    def texts(self) -> list[str]:
        """The cells as they are shown."""
        if are_tidy(self.cells) and '="' not in "".join(self.cells):
            return list(self.cells)
        shown = {cell: shown_text(cell) for cell in set(self.cells)}
        return list(map(shown.__getitem__, self.cells))

    def list_texts(self) -> list[str]:
        """Return the cells as they are shown, with "; " between the items of a written list."""
        whole = "".join(self.cells)
        if not any(mark in whole for mark in ("[", "{", "('", "\n", "\r", "\\,")):
            return self.texts
        shown = {}
        for cell in set(self.cells):
            items = written_list(cell)
            if items is None and re.search(r"[\r\n]|\\,", cell):
                items = self.splitter.split(cell) if "\\," in cell else cell.splitlines()
            shown[cell] = shown_text(cell if items is None else ITEM.join(filter(str.strip, items)))
        return list(map(shown.__getitem__, self.cells))


def shown_text(cell: str) -> str:
    text = tidy(cell.lstrip(ITEM).replace(ITEM, "; ").replace(LEVEL, ": "))
    # This formula keeps an ID from being taken for a number.
    return found[1] if text.startswith('="') and (found := _AS_TEXT.fullmatch(text)) else text


@dataclass
class Table:
    """`rows` gives each record's row number in the file. `notes` are the rows around the table.

    `left_out` says why a row is no record, and `unfinished` has the rows of abandoned answers.
    `extent` is the first row, the columns to the left, and the last row and column. `is_bounded`
    says that the user gave it. The answers of `doubts` are yet to be tried.
    """

    source: str
    columns: list[Column]
    rows: Sequence[int]
    header_row: int = 0
    system: str = ""
    notes: list[Sequence[str]] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    unfinished: set[int] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    extent: tuple[int, int, int, int] = (1, 0, 1, 1)
    is_bounded: bool = False
    is_turned: bool = False

    def ask(self, question: str, columns: Iterable[Column], answers: Iterable[Answer]) -> None:
        """Note a doubt. The first answer is the one that the reading goes on with."""
        self.doubts.append(Doubt(question, tuple(c.header for c in columns), tuple(answers)))

    def refusal(self, error: InputError) -> InputError:
        """Return `error` with the doubt that was noted last, whose answers may settle it."""
        return InputError(str(error), self.doubts[-1:])

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def record(self, at: int) -> list[str]:
        return [shown_text(column.cells[at]) for column in self.columns]

    def without(self, records: Collection[int]) -> "Table":
        if not records:
            return self
        kept = [True] * len(self.rows)
        for at in records:
            kept[at] = False
        columns = [replace(c, cells=tuple(compress(c.cells, kept))) for c in self.columns]
        return replace(self, columns=columns, rows=list(compress(self.rows, kept)))

    def with_header_as_data(self) -> "Table":
        columns = [
            Column(
                untitled(i), ("" if c.untitled else c.title or c.header, *c.cells), True, c.position
            )
            for i, c in enumerate(self.columns)
        ]
        return replace(self, columns=columns, rows=[self.header_row, *self.rows], header_row=0)


def untitled(index: int) -> str:
    return say("column {number}", number=index + 1)


def with_unique_headers(columns: list[Column]) -> list[Column]:
    """Mark each header that repeats, so that every column can be named."""
    seen = Counter[str]()
    for column in columns:
        written = column.header
        while column.header in seen:
            seen[written] += 1
            column.title = column.title or written
            column.header = written + ("'" if seen[written] == 1 else f"'{seen[written]}")
        seen[column.header] = 0
    return columns


def unreadable(column: Column, record: int) -> str:
    value, header = column.texts[record][:60], column.header
    if value == NO_VALUE:
        problem = (
            'the formula under "{column}" has no stored value. '
            "Open the workbook in a spreadsheet program, and save it again."
        )
        return say(problem, column=header)
    if is_error(value):
        problem = (
            '"{value}" under "{column}" is a spreadsheet error. Correct the cell, or empty it.'
        )
        return say(problem, value=value, column=header)
    if is_broken_list(column.cells[record]):
        return say('the list under "{column}" is cut off or malformed. Correct it.', column=header)
    problem = '"{value}" under "{column}" cannot be read as a skill or a level.'
    return say(problem, value=value, column=header)
