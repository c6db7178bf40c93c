"""Which columns share a scale, and what each of their cells is worth."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from teamgain.read.cells.legend import find_legend, legend_in_notes
from teamgain.read.cells.levels import MOST_ANSWERS, OwnScale, is_error, is_nothing, parse_level
from teamgain.read.cells.likeness import is_date
from teamgain.read.scales.scale import Scale, make_scale, scale_in_legend
from teamgain.read.systems.export import ASSIGNMENT, RECORD
from teamgain.read.table.content import holds_dates, is_own_name
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, words
from teamgain.text.strings import fold, tidy

# 问卷星 writes these codes for an empty and a skipped answer.
_UNANSWERED = ("-2", "-3")


class Graded:
    """A column of levels. `answer` gives the tidy answer in each different cell."""

    scale: Scale

    def __init__(self, column: Column, cells: Iterable[str]) -> None:
        self.column, self._is_dated = column, holds_dates(column)
        self.answer = {cell: self._answer(cell) for cell in cells}

    def _answer(self, cell: str) -> str:
        if cell in _UNANSWERED and self.column.header[:1].isdigit():
            return ""
        if cell == "EX" and self.column.kind == ASSIGNMENT:  # excused
            return ""
        if self._is_dated and is_date(cell):
            return "✓"
        is_tick = len(cell) > 1 and not parse_level(cell) and is_own_name(self.column, cell)
        return "✓" if is_tick else tidy(cell)

    @property
    def odd(self) -> list[str]:
        """The cells that have no place on the scale."""
        return [cell for cell, answer in self.answer.items() if answer not in self.scale.steps]


def grade(
    table: Table, columns: Sequence[Column], own: Sequence[OwnScale], kept: Sequence[int] | None
) -> dict[Column, Graded]:
    """Give each column its scale. Only the `kept` records count, where those are given."""
    graded = {}
    for column in columns:
        cells = column.cells if kept is None else map(column.cells.__getitem__, kept)
        graded[column] = Graded(column, sorted(set(cells)))
    noted = legend_in_notes(table.notes) if table.notes and columns else {}
    for group in _groups(list(graded.values())):
        answers = dict.fromkeys(
            a
            for each in group
            for a in each.answer.values()
            if not is_error(a) or any(fold(a) in scale for scale in own)
        )
        heading = group[0].column.heading
        legend = heading.legend or _fitting(noted, answers)
        # Where the question names "none" among its answers, that is the first of them.
        has_none = not legend and is_about("from-none", heading.subject)
        scale = make_scale(answers, own, _fitting({"1": "none"}, answers) if has_none else legend)
        is_coded = has_none or (not legend and _exports_codes(table))
        if is_coded and scale.form == "numbers" and "1" in answers and "0" not in answers:
            scale.are_codes = max(map(float, filter(str.isdecimal, answers))) > 1
            scale.sure = not scale.are_codes
        for each in group:
            each.scale = scale
    return graded


def _exports_codes(table: Table) -> bool:
    """Whether a form wrote even its own yes and no as numbers."""
    flags = [c for c in table.of_kind(RECORD) if words(c.header) == "finished"]
    return any(set(column.sample) <= {"0", "1"} for column in flags)


def noted_scales(table: Table) -> list[OwnScale]:
    """Return the scales of letters or signs that the notes and the headers spell out."""
    legends = {tuple(column.heading.legend.items()) for column in table.columns}
    # A footer is still among the records of a table that is yet to be turned.
    bare = [
        at
        for at in range(len(table.rows))[-10:]
        if not any(c.cells[at] for c in table.columns[-1:])
    ]
    legends |= {
        tuple(find_legend(c.cells[at][:500])[0].items()) for c in table.columns[:3] for at in bare
    }
    found = map(scale_in_legend, [legend_in_notes(table.notes), *map(dict, sorted(legends))])
    return [scale for scale in found if scale]


def _fitting(legend: Mapping[str, str], answers: Iterable[str]) -> Mapping[str, str]:
    """A legend that starts at 1 does not explain a matrix that also has zeros."""
    return {} if "0" in answers and "0" not in legend and "1" in legend else legend


def _groups(columns: Sequence[Graded]) -> list[list[Graded]]:
    """Join the columns that have an answer, or a sort of answer, in common."""
    leader = list(range(len(columns)))

    def root(at: int) -> int:
        while leader[at] != at:
            leader[at] = leader[leader[at]]
            at = leader[at]
        return at

    first: dict[object, int] = {}
    for at, each in enumerate(columns):
        heading = each.column.heading
        for link in _links(each):
            key = (heading.question, tuple(heading.legend.items()), link)
            leader[root(first.setdefault(key, at))] = root(at)
    groups = defaultdict(list)
    for at, each in enumerate(columns):
        groups[root(at)].append(each)
    return list(groups.values())


def _links(each: Graded) -> set[str]:
    answers = [a for a in list(each.answer.values())[: 10 * MOST_ANSWERS] if not is_nothing(a)]
    levels = list(filter(None, map(parse_level, answers)))
    forms = {level.form for level in levels}
    if "answer" in forms:
        return {"numbered from 0" if any(not v.value for v in levels) else "numbered from 1"}
    if any(level.form == "number" and level.value for level in levels):
        return {"numbers"}
    if each.column.heading.question:
        return {"one question"}
    is_marks = all(len(answer) <= 2 for answer in answers)
    said = {a.lower() for a in answers if (level := parse_level(a)) is None or level.value}
    return said | ({"marks"} if is_marks else set())
