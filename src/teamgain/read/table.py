"""From a grid to a table: find the header, and leave out titles, blanks, totals and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, zip_longest

from teamgain.model.numbers import parse_number
from teamgain.model.text import are_tidy, fold, tidy
from teamgain.read.cells import NOTHING, Level, parse_level, split_cell
from teamgain.read.grid import ITEM, Grid
from teamgain.read.headers import SKILL, WISH, header_kinds, kind_of, words
from teamgain.read.source import MOST_CELLS, at_row, in_file, too_large
from teamgain.text.language import say

Row = tuple[int, list[str]]
HEADER_WITHIN = 40
_TOTAL = re.compile(r"(grand |sub ?-?)?total|合计|总计|小计|合計|總計", re.IGNORECASE)
_NOTE = re.compile(r"^[#*]|[:：=]|^(notes?|legend|key|source|注)\b|.{60}", re.IGNORECASE)


@dataclass(eq=False)
class Column:
    header: str
    cells: Sequence[str]
    untitled: bool = False
    position: int = 0

    @cached_property
    def kind(self) -> str | None:
        return None if self.untitled else kind_of(self.header)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(self.cells)

    @cached_property
    def sample(self) -> dict[str, int]:
        """The first different cells that say something, each with its count."""
        filled = ((cell, n) for cell, n in self.counts.items() if fold(cell) not in NOTHING)
        return dict(islice(filled, 300))

    @cached_property
    def levels(self) -> dict[str, Level]:
        """Those of the sample that are levels."""
        return {cell: level for cell in self.sample if (level := parse_level(cell))}

    @cached_property
    def level_share(self) -> float:
        """The share of filled cells that are levels; 1 in an empty column."""
        filled = sum(self.sample.values())
        return sum(self.sample[cell] for cell in self.levels) / filled if filled else 1.0

    @cached_property
    def has_lists(self) -> bool:
        """Whether any cell holds several items."""

        def holds_several(cell: str) -> bool:
            items = split_cell(cell)
            several = len(items) > 1 and sum(bool(item.strip()) for item in items) > 1
            return cell.startswith(ITEM) or (several and parse_level(cell) is None)

        return any(map(holds_several, self.counts))

    @cached_property
    def is_list(self) -> bool:
        """Whether cells hold several items that recur, unlike "Lee, Ann" or free text."""
        lists = [[i.strip().lower() for i in split_cell(cell) if i.strip()] for cell in self.sample]
        items = [item for cell in lists for item in cell]
        several = [len(cell) for cell in lists if len(cell) > 1]
        if not several or len("".join(items)) > 40 * len(items):
            return False
        return (
            max(several) > 2
            or len(set(items)) < 0.8 * len(items)
            or not any(", " in c for c in self.sample)
        )

    @cached_property
    def texts(self) -> list[str]:
        """The cells as they are shown."""
        if are_tidy(self.cells):
            return list(self.cells)
        shown = {cell: tidy(cell.lstrip(ITEM).replace(ITEM, "; ")) for cell in self.counts}
        return list(map(shown.__getitem__, self.cells))


@dataclass
class Table:
    """`rows` gives each record's row number in the file."""

    source: str
    columns: list[Column]
    rows: Sequence[int]
    header_row: int
    warnings: list[str] = field(default_factory=list)

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]

    def with_header_as_data(self) -> "Table":
        columns = [
            Column(_untitled(i), ("" if c.untitled else c.header, *c.cells), True, c.position)
            for i, c in enumerate(self.columns)
        ]
        return Table(self.source, columns, [self.header_row, *self.rows], 0, self.warnings)

    def transposed(self, labels: Column) -> "Table":
        """Return the table whose headers are `labels`, with a record for each later column."""
        later = self.columns[self.columns.index(labels) + 1 :]
        people = [c for c in later if c.kind not in ("total", "fact") and not c.untitled]
        rows = zip(*(column.cells for column in people), strict=True)
        columns = [Column("name", [column.header for column in people])]
        columns += [
            Column(text, row) for text, row in zip(labels.texts, rows, strict=False) if text
        ]
        numbers = [self.columns.index(column) + 1 for column in people]
        return Table(self.source, columns, numbers, self.header_row, self.warnings)


def make_table(grid: Grid) -> Table:
    source = f"{grid.source} [{grid.sheet}]" if grid.sheet else grid.source
    rows = [
        row
        for row in enumerate(grid.rows, 0 if grid.headed else 1)
        if "".join(row[1]).strip(" \t\xa0\u3000\0")
    ]
    top = [[tidy(cell) for cell in cells] for _, cells in rows[:HEADER_WITHIN]]
    if not any(map(any, top)):
        raise in_file(source, say("it is empty. It needs a header row, and a row for each entry."))
    first, end, header = _find_header(top, grid.headed)
    warnings = list(grid.warnings)
    body = rows[end:] if grid.headed else _records(rows[end:], rows[first][1], warnings)
    _fold_overflow(source, header, body, warnings)
    if len(header) * len(body) > MOST_CELLS:
        raise too_large(source)
    cells = list(zip_longest(*(row for _, row in body), fillvalue=""))
    cells += [("",) * len(body)] * (len(header) - len(cells))
    columns = [
        Column(title or _untitled(i), column, not title, i)
        for i, (title, column) in enumerate(zip(header, cells, strict=True))
        if title or "".join(column).strip()
    ]
    return Table(source, columns, [number for number, _ in body], rows[first][0], warnings)


def _untitled(index: int) -> str:
    return say("column {number}", number=index + 1)


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _find_header(top: list[list[str]], headed: bool) -> tuple[int, int, list[str]]:
    """Return the header's row, the first row after it, and its titles."""
    for at, row in enumerate(top[:8]):
        if at and any(cell.startswith('{"ImportId"') for cell in row):  # Qualtrics
            return at - 1, at + 1, [re.sub(" - Selected Choice", "", cell) for cell in top[at - 1]]
    if headed:
        return 0, 1, top[0]
    usual = sorted(map(_filled, top))[len(top) // 2]

    def merit(at: int) -> tuple[bool, int, bool]:
        row = top[at]
        labels = (
            [cell for cell in row if not cell.endswith((":", "："))] if _filled(row) < 3 else row
        )
        kinds = header_kinds(labels) - {"time", "level"}
        # Lines such as "Project, Apollo" above a table have two cells and name nobody.
        aside = _filled(row) < 3 and not kinds & {"name", "skills"} and usual > 2
        numbers = sum(parse_number(cell) is not None for cell in row)
        data = numbers * 2 >= _filled(row) and len(kinds) < 2
        return _filled(row) > 1, 0 if aside or data else len(kinds), _filled(row) >= usual - 1

    first = max(range(len(top)), key=merit)
    header, end = top[first], first + 1
    if end < len(top) and _continues_header(header, top[end]):
        header, end = _joined(header, top[end]), end + 1
    elif first and (_filled(top[first - 1]) > 1 or top[first - 1][0] == ""):
        header = _joined(top[first - 1], header, fill_blanks=not header_kinds(header))
    return first, end, header


def _continues_header(header: list[str], row: list[str]) -> bool:
    """Whether `row` holds the titles under merged headers, and nothing under the name."""
    pairs = list(zip_longest(header, row, fillvalue=""))
    keys = [(a, b) for a, b in pairs if kind_of(a) in ("name", "first", "last", "id", "email")]
    titles = [b for a, b in pairs if b and b != a]
    return (
        all(b in ("", a) for a, b in keys)
        and bool(
            keys
            or header_kinds(row)
            or (not header[0] and not row[0] and _filled(header) < len(titles))
        )
        and any(b and not a for a, b in pairs)
        and all(len(title) < 3 or parse_level(title) is None for title in titles)
        and not any(parse_number(title) is not None for title in titles)
    )


def _joined(upper: list[str], lower: list[str], fill_blanks: bool = True) -> list[str]:
    """Return the lower titles, as "upper [lower]" where the group above changes their meaning."""
    repeats, group, header = Counter(lower), "", []
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        telling = repeats[below] > 1 or WISH.search(words(group))
        if below and group and group != below and telling and kind_of(below) in (None, "level"):
            header.append(f"{group} [{below}]")
        else:
            header.append(below or (above if fill_blanks or kind_of(above) else ""))
    return header


def _records(rows: list[Row], header: list[str], warnings: list[str]) -> list[Row]:
    """Leave out repeated headers, rules, units, totals, and the notes below the table."""
    if rows and all(re.fullmatch(r"\s*(:?-{3,}:?|[(\[（].*[)\]）])?\s*", c) for c in rows[0][1]):
        rows = rows[1:]
    tail = max(1, len(rows) - 12)
    for at in range(tail, len(rows)):
        after_gap = rows[at][0] > rows[at - 1][0] + 1
        opening = next(cell for cell in rows[at][1] if cell.strip(" \t\xa0\u3000\0"))
        sparse = all(_filled(row) <= 2 for _, row in rows[at:]) and _filled(rows[at][1]) == 1
        if sparse and _NOTE.search(opening) and (after_gap or opening.startswith("#")):
            warnings.append(say("From row {row} on, the text was read as notes.", row=rows[at][0]))
            rows = rows[:at]
            break
    last = {number for number, _ in rows[-3:]}
    totals = {number: row for number, row in rows if _is_total(row, number in last)}
    for number, row in totals.items():
        # Sum and Count are also names.
        if not _TOTAL.search("".join(row)):
            warnings.append(say("Row {row} was read as totals, and left out.", row=number))
    return [each for each in rows if each[1] != header and each[0] not in totals]


def _is_total(row: list[str], near_end: bool) -> bool:
    if not near_end and not _TOTAL.match(row[0].strip() or row[min(1, len(row) - 1)].strip()):
        return False
    cells = [text for cell in row if (text := tidy(cell))]
    labels = [cell for cell in cells if parse_number(cell.rstrip("%")) is None]
    if len(labels) != 1:
        return bool(labels) and fold(labels[0]).rstrip(":") in ("total", "totals", "合计", "总计")
    if fold(labels[0]) in ("sum", "count", "mean"):
        return len(cells) > 1
    return kind_of(labels[0]) == "total"


def _fold_overflow(source: str, header: list[str], body: list[Row], warnings: list[str]) -> None:
    """Join cells past the header to the last column if that is a list. Refuse them otherwise."""
    width = len(header)
    long = [(number, row) for number, row in body if len(row) > width]
    spilt = [number for number, row in long if "".join(row[width:]).strip()]
    if spilt:
        is_list = SKILL.search(words(header[-1])) or re.search("need|需", words(header[-1]))
        if not is_list and header_kinds(header):
            problem = (
                'it has more cells than the header. Put text that holds a separator in "quotes".'
            )
            raise at_row(source, spilt[0], say(problem))
        message = (
            "Row {row} has more cells than the header. They were read as more of the last column."
        )
        warnings.append(say(message, row=spilt[0]))
    for _, row in long:
        row[width - 1 :] = [",".join(row[width - 1 :]).rstrip(", ")]
