"""From the cells of skill columns to who claims what, at which level."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.model.roster import Claims
from teamgain.read.cells.grid import ITEM
from teamgain.read.cells.headers import level_in, skill_in
from teamgain.read.cells.levels import OwnScale, is_error
from teamgain.read.cells.lists import END, is_broken_list, parse_item, split_cells
from teamgain.read.scales.grading import Graded
from teamgain.read.scales.scale import Scale, make_scale
from teamgain.read.source import at_row
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.text.language import following, say
from teamgain.text.strings import fold, tidy


class ClaimReader:
    """Collects claims column by column. `person` gives each record's person, or −1."""

    def __init__(
        self, table: Table, person: Ints, alias: Mapping[str, str], own: Sequence[OwnScale] = ()
    ) -> None:
        self._table, self._person, self._own = table, person, own
        self._alias = {fold(wrong): tidy(right) for wrong, right in alias.items()}
        self._spellings: list[str] = []
        self._parts: list[tuple[Ints, Ints, Floats]] = []
        self.aliased: set[str] = set()
        # The scale of each spelling that has one.
        self.scales: dict[str, Scale] = {}

    def claims(self) -> Claims:
        """Hand over what was collected. The parts are let go: they can fill gigabytes."""
        parts, self._parts = self._parts, []
        parts = parts or [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
        whole = parts.pop() if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
        record, spelling, level = whole
        del parts, whole
        person = self._person[record]
        if (self._person < 0).any():
            kept = person >= 0
            person, spelling, level = person[kept], spelling[kept], level[kept]
        return Claims(self._spellings, person, spelling, level)

    def add_list(self, column: Column, levels: Graded | None = None) -> None:
        if _has_written_lists("".join(column.cells)):
            broken = [at for at, cell in enumerate(column.cells) if is_broken_list(cell)]
            self._refuse(column, np.array(broken, np.int64))
        index: defaultdict[str, int] = defaultdict(count().__next__)
        if self._is_whole(column, levels):
            item = np.fromiter(map(index.__getitem__, column.cells), np.int64)
            record = np.arange(len(item))
        else:
            end, items = index[END], split_cells(column.cells, column.splitter)
            item = np.fromiter(map(index.__getitem__, items), np.int64)
            counts = np.diff(np.flatnonzero(item == end), prepend=-1) - 1
            record, item = np.repeat(np.arange(len(counts)), counts), item[item != end]
        parsed = [parse_item(text) for text in index]
        scale = make_scale({given: None for _, given in parsed if given is not None}, self._own)
        for at, (name, given) in enumerate(parsed):
            if is_error(name) or (given is not None and given not in scale.steps):
                self._refuse(column, record[item == at], scale)
        default = level_in(column.heading)
        plain = 1 if default is None else default
        level = np.array([plain if g is None else scale.steps.get(g, 0) for _, g in parsed], float)[
            item
        ]
        names = [self._renamed(name) for name, _ in parsed]
        if levels is not None:
            # A skill that is named with no level beside it is held, at the lowest level.
            level, scale = self._values(levels, {**levels.scale.steps, "": 1})[record], levels.scale
        if scale.steps:
            self.scales |= dict.fromkeys(names, scale)
        item += len(self._spellings)
        self._parts.append((record, item, level))
        self._spellings += names

    @staticmethod
    def _is_whole(column: Column, levels: Graded | None) -> bool:
        """Beside its own level, "Planning, budgeting" is one skill."""
        return levels is not None and not re.search(f"[;|；、┋\n{ITEM}]", "".join(column.cells))

    def add_grid(self, graded: Graded, only_wished: bool = False) -> None:
        scale = graded.scale
        values = self._values(
            graded, dict.fromkeys(scale.wished, 1) if only_wished else scale.steps
        )
        name = self._renamed(skill_in(graded.column.heading) or graded.column.header)
        record = np.flatnonzero(values > 0)
        self._parts.append((record, np.full(len(record), len(self._spellings)), values[record]))
        self._spellings.append(name)
        self.scales[name] = scale

    def add_wishes(self, graded: Graded) -> None:
        """Read a grid of wishes, in which any answer above "none" is one."""
        odd = set(graded.odd)
        if odd:
            records = [at for at, cell in enumerate(graded.column.cells) if cell in odd]
            self._refuse(graded.column, np.array(records), graded.scale)
        self.add_grid(graded)
        self.add_grid(graded, only_wished=True)

    def _renamed(self, name: str) -> str:
        seen = set()
        while self._alias and (key := fold(name)) in self._alias and key not in seen:
            seen.add(key)
            name = self._alias[key]
        self.aliased |= seen
        return name

    def _values(self, graded: Graded, steps: Mapping[str, float]) -> Floats:
        value = defaultdict(float, {c: steps.get(answer, 0) for c, answer in graded.answer.items()})
        cells = graded.column.cells
        return np.fromiter(map(value.__getitem__, cells), float, len(cells))

    def _refuse(self, column: Column, records: Ints, scale: Scale | None = None) -> None:
        for record in records[self._person[records] >= 0][:1].tolist():
            problem = unreadable(column, record)
            if scale and scale.unknown:
                hint = 'If its levels are a scale, sort them in --scale "{scale}", lowest first.'
                problem += following(say(hint, scale="<".join(scale.answers[:12])))
            raise at_row(self._table.source, self._table.rows[record], problem)


def _has_written_lists(text: str) -> bool:
    """Looking for one character is many times quicker than the pattern."""
    return ("[" in text or "{" in text) and bool(re.search(r"[\[{]\s*['\"]", text))
