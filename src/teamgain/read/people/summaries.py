"""Rows at the foot of a matrix that count or sum the people above, whatever their label."""

from collections import Counter
from collections.abc import Collection, Sequence

from teamgain.read.cells.levels import parse_level
from teamgain.read.cells.likeness import person_likeness, person_share
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import cell_is

_LAST_ROWS, _FEWEST_PEOPLE = 6, 4
_ENOUGH_ROWS, _ENOUGH_COLUMNS = 300, 20


def summary_rows(table: Table, names: Sequence[Column], nobody: Collection[int]) -> list[int]:
    """Return such records, among those that are not yet known to be `nobody`."""

    def name(at: int) -> str:
        return " ".join(column.cells[at] for column in names).strip()

    count, found = len(table.rows), list[int]()
    columns = [c for c in table.columns[: 5 * _ENOUGH_COLUMNS] if c not in names and not c.kind]
    people = [at for at in range(min(count, _ENOUGH_ROWS)) if at not in nobody]
    for at in range(max(0, count - _LAST_ROWS), count):
        filled = [column for column in columns if column.cells[at].strip()][:_ENOUGH_COLUMNS]
        figures = [_figure(column.cells[at]) for column in filled]
        if at in nobody or len(filled) < 2 or min(figures) < 0 or person_likeness(name(at)) == 1:
            continue
        above = [n for n in people if n < at and n not in found]
        if len(above) < _FEWEST_PEOPLE:
            continue
        cells = [Counter(map(column.cells.__getitem__, above)) for column in filled]
        top = max(map(_level, set().union(*cells)))
        higher = sum(figure > top for figure in figures)
        is_unlike = person_likeness(name(at)) <= 0 and person_share([*map(name, above[:20])]) > 0.4
        follows = at - 1 in found or any(cell_is(k, name(at - 1)) for k in ("total", "summary"))
        # A person may be the best at something, or match a count by chance, but hardly both.
        if not (higher or is_unlike or follows):
            continue
        is_derived = (higher > 0 or len(set(figures)) > 1) and _is_derived(figures, cells)
        is_set_off = table.rows[at] > table.rows[at - 1] + 1
        is_high = higher > 1 or (higher > 0 and (is_set_off or is_derived))
        is_phrase = " " in name(at) or not name(at).isascii()
        signs = is_derived + is_unlike + is_high + follows
        if signs > 1 and (is_derived or is_phrase or is_set_off or follows):
            found.append(at)
    return found


def _figure(cell: str) -> float:
    level = parse_level(cell)
    return level.value if level and level.form == "number" else -1


def _level(cell: str) -> float:
    """An answer that is not understood counts as some level."""
    level = parse_level(cell)
    return level.value if level else 1


def _is_derived(figures: Sequence[float], cells: Sequence[Counter[str]]) -> bool:
    """Whether each figure is its column's sum or mean, or counts those at or above one level."""
    if len(figures) < 3:
        return False
    levels = [list(map(_level, column.elements())) for column in cells]
    steps = sorted({level for column in levels for level in column if level})[:10]
    ways: list[Sequence[float]] = [[sum(column) for column in levels]]
    ways += [[sum(column) / len(column) for column in levels]]
    ways += [[sum(level >= step for level in column) for column in levels] for step in steps]
    return any(all(abs(a - b) <= 0.051 for a, b in zip(figures, way, strict=True)) for way in ways)
