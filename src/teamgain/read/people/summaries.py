"""Rows at either end of a matrix that sum up its people or set targets, whatever their label."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from teamgain.read.cells.levels import parse_level
from teamgain.read.cells.likeness import is_full_name, person_likeness
from teamgain.read.table.table import Column, Table

_FIRST_ROWS, _LAST_ROWS, _FEWEST_PEOPLE = 2, 10, 4
_ENOUGH_ROWS, _ENOUGH_COLUMNS = 300, 20
# A word in lower case after one with a capital, and no "van" or "de" before a family name.
_PHRASE = re.compile(r"^[A-Z#%]\S* (\S+ )*[a-z]{2,}\W*$")


def summary_rows(
    table: Table, names: Sequence[Column], nobody: Collection[int], totals: Collection[int]
) -> tuple[list[int], int | None]:
    """Return such records among those not yet known to be `nobody`, and a last one that may be.

    `totals` are known to be such rows. It takes two signs: a person may have one by chance.
    """

    def name(at: int) -> str:
        return " ".join(column.cells[at] for column in names).strip()

    count, found, unsure = len(table.rows), list[int](), None
    others = [c for c in table.columns[: 5 * _ENOUGH_COLUMNS] if c not in names]
    people = [at for at in range(min(count, _ENOUGH_ROWS)) if at not in nobody]
    ends = {*range(min(count, _FIRST_ROWS)), *range(max(0, count - _LAST_ROWS), count)}
    for at in sorted(ends - set(nobody)):
        is_first = at < _FIRST_ROWS
        filled = [c for c in others if not c.kind and c.cells[at].strip() and c.level_share > 0.5]
        rest = [n for n in people if (n > at if is_first else n < at) and n not in found]
        if len(filled) < 2 or len(rest) < _FEWEST_PEOPLE or person_likeness(name(at)) == 1:
            continue
        if _stem(name(at)) == _stem(name(rest[0])):  # S7 after S1 to S6
            continue
        filled = filled[:_ENOUGH_COLUMNS]
        figures = [_figure(column.cells[at]) for column in filled]
        cells = [Counter(map(column.cells.__getitem__, rest)) for column in filled]
        answers = set().union(*cells)
        top = max(map(_level, answers))
        # Off the scale: a higher figure, or words where all others have a level.
        off = sum(figure > top for figure in figures)
        if all(map(parse_level, answers)):
            off += sum(parse_level(column.cells[at]) is None for column in filled)
        usual = sum(is_full_name(name(n)) for n in rest[:20]) / len(rest[:20])
        is_unlike = usual > 0.8 and not is_full_name(
            name(at).title() if name(at).islower() else name(at)
        )
        is_phrase = bool(_PHRASE.search(name(at))) and not any(
            _PHRASE.search(name(n)) for n in rest[:20]
        )
        follows = at - 1 in found or at - 1 in totals
        is_derived = (
            min(figures) >= 0 and (off or len(set(figures)) > 1) and _is_derived(figures, cells)
        )
        is_set_off = (
            not is_first and table.rows[at] - table.rows[at - 1] > table.rows[1] - table.rows[0]
        )
        is_high = off > 1 or (off > 0 and (is_set_off or is_derived))
        facts = [c for c in others if c.level_share < 0.5 or c.kind == "id"]
        is_bare = any(not c.cells[at] and all(c.cells[n] for n in rest) for c in facts)
        is_odd = is_unlike or is_phrase
        if is_first and not is_odd:
            continue
        signs = bool(is_derived) + is_odd + bool(is_high) + (follows and at > 0)
        signs += (is_bare or is_set_off) and bool(is_odd or is_derived)
        is_last = all(n in nobody for n in range(at + 1, count))
        is_next_odd = not is_last and not is_full_name(name(at + 1))
        if table.is_bounded and is_last and signs < 3:
            continue
        is_telling = is_derived or is_phrase or is_set_off or follows or is_bare
        if (signs > 1 and is_telling) or (
            is_unlike and is_phrase and (is_first or is_last or is_next_odd)
        ):
            found.append(at)
        elif signs and is_last and not table.is_bounded and (is_unlike or len(figures) > 4):
            unsure = at
    return found, unsure


def _stem(name: str) -> str:
    return re.sub(r"\d+", "0", name)


def _figure(cell: str) -> float:
    level = parse_level(cell)
    return level.value if level and level.form == "number" else -1


def _level(cell: str) -> float:
    """An answer that is not understood counts as some level."""
    level = parse_level(cell)
    return level.value if level else 1


def _is_derived(figures: Sequence[float], cells: Sequence[Counter[str]]) -> bool:
    """Whether each figure is its column's sum, mean or highest, or a count from one level up."""
    if len(figures) < 3:
        return False
    levels = [list(map(_level, column.elements())) for column in cells]
    steps = sorted({level for column in levels for level in column if level})[:10]
    summaries: list[Sequence[float]] = [[sum(column) for column in levels]]
    summaries += [[sum(column) / len(column) for column in levels], list(map(max, levels))]
    summaries += [[sum(level >= step for level in column) for column in levels] for step in steps]
    return any(
        all(abs(a - b) <= 0.051 for a, b in zip(figures, summary, strict=True))
        for summary in summaries
    )
