"""From the cells of skill columns to who claims what, at which level."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count

import numpy as np

from teamgain.model.roster import Claims, Floats, Ints
from teamgain.model.text import fold, tidy
from teamgain.read.cells import END, SHEET_ERROR, Level, parse_item, parse_level, split_cells
from teamgain.read.headers import level_in, skill_in
from teamgain.read.source import at_row
from teamgain.read.table import Column, Table
from teamgain.text.language import say

# 问卷星 writes these codes for an empty and a skipped answer.
_UNANSWERED = ("-2", "-3")


class ClaimReader:
    """Collects claims column by column. `person` gives each record's person, or −1."""

    def __init__(self, table: Table, person: Ints, alias: Mapping[str, str]) -> None:
        self._table, self._person = table, person
        self._alias = {fold(wrong): tidy(right) for wrong, right in alias.items()}
        self._spellings: list[str] = []
        self._parts: list[tuple[Ints, Ints, Floats]] = []
        self.aliased: set[str] = set()
        # By spelling: the number that "none" has on a scale such as "1. Never" to "4. Often".
        self.none_level: dict[str, float] = {}

    def claims(self) -> Claims:
        empty = (np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))
        record, spelling, level = map(np.concatenate, zip(empty, *self._parts, strict=True))
        person = self._person[record]
        kept = person >= 0
        return Claims(self._spellings, person[kept], spelling[kept], level[kept])

    def add_list(self, column: Column, levels: Column | None = None) -> None:
        index: defaultdict[str, int] = defaultdict(count().__next__)
        end = index[END]
        item = np.fromiter(map(index.__getitem__, split_cells(column.cells)), np.int64)
        record, item = np.cumsum(item == end)[item != end], item[item != end]
        parsed = [parse_item(text) for text in index]
        for at, (name, given) in enumerate(parsed):
            if (given and given.value < 0) or SHEET_ERROR.fullmatch(name.lower()):
                self._refuse(column, int(record[np.argmax(item == at)]))
        default = level_in(column.header)
        default = 1 if default is None else default
        level = np.array([given.value if given else default for _, given in parsed], float)[item]
        names = [self._renamed(name) for name, _ in parsed]
        if levels is not None:
            scale = self._scale(levels)
            none = _none_of([scale])
            values = self._values(levels, scale, none)
            # A skill that is named with no level beside it is held, at the lowest level.
            values[[not text for text in levels.texts]] = 1
            level = values[record]
            self.none_level |= dict.fromkeys(names, none) if none else {}
        self._parts.append((record, item + len(self._spellings), level))
        self._spellings += names

    def add_grid(self, columns: Sequence[Column]) -> None:
        scales = [self._scale(column) for column in columns]
        forms = {level.form for scale in scales for level in scale.values() if level.value}
        none = _none_of(scales)
        for column, scale in zip(columns, scales, strict=True):
            if len(forms) > 1:  # Beside ticks or levels, a cross means no.
                scale = {c: Level(0, "mark") if v.form == "cross" else v for c, v in scale.items()}
            name = self._renamed(skill_in(column.header))
            offset = none if any(level.form == "answer" for level in scale.values()) else 0
            if offset:
                self.none_level[name] = offset
            values = self._values(column, scale, offset)
            record = np.flatnonzero(values > 0)
            self._parts.append((record, np.full(len(record), len(self._spellings)), values[record]))
            self._spellings.append(name)

    def _renamed(self, name: str) -> str:
        seen = set()
        while self._alias and (key := fold(name)) in self._alias and key not in seen:
            seen.add(key)
            name = self._alias[key]
        self.aliased |= seen
        return name

    def _scale(self, column: Column) -> dict[str, Level]:
        """Return the level of each different cell."""
        scale, own_name = {}, fold(skill_in(column.header))
        coded = column.header[:1].isdigit()
        for cell in column.counts:
            level = parse_level("" if coded and cell in _UNANSWERED else cell)
            if level is None and fold(cell) == own_name:
                level = Level(1, "mark")
            if level is None or level.value < 0:
                for record, text in enumerate(column.cells):
                    if text == cell and self._person[record] >= 0:
                        self._refuse(column, record)
                level = Level(0, "mark")
            scale[cell] = level
        return scale

    def _values(self, column: Column, scale: Mapping[str, Level], none: float) -> Floats:
        value = {cell: 0 if v.none else max(0, v.value - none) for cell, v in scale.items()}
        return np.fromiter(map(value.__getitem__, column.cells), float, len(column.cells))

    def _refuse(self, column: Column, record: int) -> None:
        problem = say(
            '"{value}" under "{column}" cannot be read as a skill or a level. '
            "Use a number, yes/no, or a word such as beginner.",
            value=column.texts[record][:60],
            column=column.header,
        )
        raise at_row(self._table.source, self._table.rows[record], problem)


def _none_of(scales: Sequence[Mapping[str, Level]]) -> float:
    """Return 1 if the scales number their "none" 1, else 0."""
    return min((v.value for scale in scales for v in scale.values() if v.none), default=0)
