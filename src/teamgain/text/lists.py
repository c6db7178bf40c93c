"""Where a list splits: in one text, and in a whole column."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

# An item may hold a weak separator, as "Mon, 9:00" does. It never holds a strong one.
_STRONG, _WEAK = ";|；┋\r\n", ",，、"
_ALL = _STRONG + _WEAK
_SAMPLE = 3000
_BRACKETED = (
    r"\([^()]*(?:\([^()]*\)[^()]*)*\)|\[[^\[\]]*\]|[（(][^（()）]*[）)]|【[^【】]*】|〖[^〖〗]*〗"
)
# A bracket that is never closed protects nothing. "SQL:2,5" is one item with a decimal comma.
_PROTECTED = rf"{_BRACKETED}|\\,|(?<!\d)[:：=] ?\d+,\d+(?=\s*(?:[{_ALL}]|$))"
_ITEM = re.compile(rf"(?:{_PROTECTED}|[^{_ALL}])+")
_CHUNK = re.compile(rf"(?:{_BRACKETED}|[^{_STRONG}])+")
_OPENING = "([（【〖"
_DAY = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(days?)?\.?|mo|di|mi|do|fr|sa|so|"
    r"(mon|diens|donners|frei|sams|sonn)tag|mittwoch|(lun|mar|mercre|jeu|vendre|same)di|dimanche|"
    r"lunes|martes|miércoles|jueves|viernes|sábado|domingo|(周|週|星期)[一二三四五六日天]",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(
    r"\d|[a-z]{3,9}\.? \d{1,2}(st|nd|rd|th)?$|morning|afternoon|evening|noon|night|[ap]m\b|"
    r"(vor|nach)mittag|abend|matin|après|soir|mañana|tarde|noche|[上下中]午|晚上",
    re.IGNORECASE,
)
_JOINING_WORD = re.compile(r"(^| )(and|or|&|etc|und|oder|et|ou|y|o)\b")


def split_list(text: str) -> list[str]:
    """Split at any list separator outside brackets. The items are not cleaned."""
    return _ITEM.findall(text)


def item_spans(text: str) -> list[tuple[int, int]]:
    return [found.span() for found in _ITEM.finditer(text) if found.group().strip()]


class Splitter:
    """Splits the cells of one column, at the separators that the column as a whole uses."""

    def __init__(self, cells: Sequence[str]) -> None:
        sample = [cell for cell in cells[:: 1 + len(cells) // _SAMPLE] if cell.strip()]
        has_commas = any(mark in "".join(sample) for mark in _WEAK)
        self._at_commas = not has_commas or _commas_separate(sample)
        self._glued = _glued_pairs(sample) if has_commas and self._at_commas else set()

    def split(self, cell: str) -> list[str]:
        """Return the items of a cell, not yet cleaned."""
        if not self._at_commas:
            items = _CHUNK.findall(cell)
        elif self._glued:
            items = [item for chunk in _CHUNK.findall(cell) for item in self._with_glue(chunk)]
        else:
            items = _ITEM.findall(cell)
        return [item.replace("\\,", ",") for item in items] if "\\" in cell else items

    def split_plain(self, cells: Sequence[str], end: str) -> list[str] | None:
        """Return the items of all `cells`, with `end` after each; None if one needs more care."""
        whole = f";{end};".join([*cells, ""])
        has_commas = any(mark in whole for mark in _WEAK)
        if self._glued or "\\" in whole or (has_commas and re.search(r"[:：=] ?\d+,\d", whole)):
            return None
        separators = _ALL if self._at_commas else _STRONG
        if any(bracket in whole for bracket in _OPENING) and re.search(
            rf"[(\[（【〖][^)\]）】〗{separators}]*[(\[（【〖{separators}]", whole
        ):
            return None
        for separator in separators:
            whole = whole.replace(separator, ";")
        return whole.split(";")[:-1]

    def _with_glue(self, chunk: str) -> list[str]:
        spans: list[tuple[int, int]] = []
        before = ""
        for start, stop in item_spans(chunk):
            piece = chunk[start:stop].strip()
            is_glued = (before, piece) in self._glued or _is_slot(before, piece)
            spans.append((spans.pop()[0] if is_glued else start, stop))
            before = piece
        return [chunk[start:stop] for start, stop in spans]


def _pieces(chunk: str) -> list[str]:
    return [piece.strip() for piece in _ITEM.findall(chunk) if piece.strip()]


def _commas_separate(cells: Sequence[str]) -> bool:
    """Beside a strong separator, commas split only if what they part also stands alone."""
    if all(cell.rstrip().endswith(";") for cell in cells):
        return False
    rows = [[_pieces(chunk) for chunk in _CHUNK.findall(cell) if chunk.strip()] for cell in cells]
    if not any(len(row) > 1 and any(len(chunk) > 1 for chunk in row) for row in rows):
        return True
    alone = {chunk[0].lower() for row in rows for chunk in row if len(chunk) == 1}
    parted = {piece.lower() for row in rows for chunk in row if len(chunk) > 1 for piece in chunk}
    # A list that was typed over several lines has commas all through it.
    wrapped = sum(len(chunk) > 3 for row in rows for chunk in row) > len(rows) / 2
    return wrapped or len(parted & alone) > len(parted) / 2


def _glued_pairs(cells: Sequence[str]) -> set[tuple[str, str]]:
    """Return the neighbours that are one item: a day and its time, or the parts of an option."""
    chunks = [_pieces(chunk) for cell in cells for chunk in _CHUNK.findall(cell)]
    count = Counter(piece for chunk in chunks for piece in chunk)
    pairs = Counter(pair for chunk in chunks for pair in pairwise(chunk))
    inseparable = {(a, b) for (a, b), n in pairs.items() if 1 < n == count[a] == count[b]}
    glued = {pair for pair in pairs if _is_slot(*pair)}
    whole = "\n".join(cells)
    if len(re.findall(r",\S", whole)) > 1:  # Some systems put no space between options.
        glued |= {(a, b) for a, b in inseparable if f"{a},{b}" not in whole and ", " + b in whole}
    before = {b: a for a, b in inseparable if b[0].islower()}
    for last in [piece for piece in before if _JOINING_WORD.search(piece)]:
        run = [last]
        while run[-1] in before and len(run) < 10:
            run.append(before[run[-1]])
        if run[-1][0].isupper():
            glued |= set(pairwise(run[::-1]))
    return glued


def _is_slot(day: str, time: str) -> bool:
    is_time = _TIME_OF_DAY.match(time) and not _DAY.fullmatch(time.split()[0])
    return bool(is_time and _DAY.fullmatch(day))
