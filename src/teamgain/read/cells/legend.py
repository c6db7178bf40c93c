"""A scale that is spelt out in a header or a note, as in "1 = never, 5 = daily"."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from teamgain.read.cells.strength import strength
from teamgain.read.vocabulary import is_about
from teamgain.text.strings import fold, tidy

_LABEL = r"([^\W\d_][^\d,;，；、|)）\[\]=]*)"
_NUMBERED = re.compile(
    r"(?<![A-Za-z\d.])(\d{1,2})\s*"
    r"(?:[=:：＝(（–—-]|(?<=\d)[.)](?= )|being|means|is|分?(?:表示|为|代表)|分(?![钟鐘])|\s|(?=最))"
    rf"\s*[\"“']?{_LABEL}"
)
# Words are only tried whole, which keeps the search of a long text quick.
_LABEL_FIRST = re.compile(
    r"(?<![^\W\d_])([^\W\d_]++(?: [^\W\d_]++){0,3}+) ?(?:[=＝] ?(\d)\b|[(（](\d)[)）])"
)
# A letter or a sign, and what introduces its label.
_KEY = re.compile(
    r"(?<![^\s,;:(|，；：（、])([^\s\d,;:(=一-鿿]{1,2}(?=\s*[=＝])|[A-Z]|[^\w\s,;:(=–—-])"
    r"\s*(?:[=＝:：–—]|-(?![a-z])|表示|代表)\s*"
)
_LEAD_IN = re.compile(
    r"([\s(\[（,，;:：–-]|\b(where|with|from|scale|on a scale( of| from)?)\b|"
    r"(?<=[(\[（])[01] ?(?:[-–~]|to) ?\d\d?分?)+$"
)
_KEY_CELL = re.compile(r"(?i)(?:(?:level|stufe|niveau|nivel) ?)?(\d\d?)[分级]?|([^\s\d一-鿿]{1,2})")
_GERMAN_MARKS = {"1": "sehr gut", "6": "ungenügend"}
MOST_LEGEND_ROWS = 40


def find_legend(header: str) -> tuple[dict[str, str], str]:
    """Return the label of each number or letter that `header` explains, and the rest of it."""
    legend, start, end = _numbers(header)
    if not legend:
        legend, start, end = _letters(header)
        if len(_understood(legend)) < 2:
            return _spelt_out(header)
    before, after = _LEAD_IN.sub("", header[:start]), header[end:].lstrip(")）],， ")
    return legend, tidy(f"{before} {after}") or header


def _spelt_out(header: str) -> tuple[dict[str, str], str]:
    """Find "1 = …, 2 = …", whatever the labels say."""
    before, *parts = re.split(r"(?<![\w.])(\d\d?) ?[=＝] ?", header)
    text = tidy(_LEAD_IN.sub("", before))
    if len(parts) < 4 or parts[0] not in "01" or not text:
        return _implied(header), header
    return dict(zip(parts[::2], (p.strip(" ,;)") for p in parts[1::2]), strict=True)), text


def _understood(legend: dict[str, str]) -> set[float]:
    return {value for value in map(strength, legend.values()) if value is not None}


def _numbers(text: str) -> tuple[dict[str, str], int, int]:
    pairs = list(_NUMBERED.finditer(text))
    legend = {pair[1]: tidy(pair[2]).rstrip(' .-–/"”…') for pair in pairs}
    understood = _understood(legend)
    is_whole = len(legend) > 1 and (len(understood) > 1 or 0 in understood)
    # "1 = best" is enough, but "1 good reason" is no legend.
    is_stated = "1" in legend and all(
        re.search("[=＝]|表示|代表|最| (being|is) ", p[0]) for p in pairs
    )
    is_telling = len(legend) > 1 or understood - {strength("yes")}
    if is_whole or (is_stated and understood and is_telling):
        return legend, pairs[0].start(), pairs[-1].end()
    return _labels_first(text)


def _labels_first(text: str) -> tuple[dict[str, str], int, int]:
    """Find "none = 1, expert = 5". Levels are in order, unlike the counts of "Expert (7)"."""
    pairs = list(_LABEL_FIRST.finditer(text))
    legend = {pair[2] or pair[3]: tidy(pair[1]) for pair in pairs}
    in_order = [strength(legend[key]) for key in sorted(legend)]
    known = [value for value in in_order if value is not None]
    is_scale = len(set(known)) == len(pairs) > 1 and known in (sorted(known), sorted(known)[::-1])
    if is_scale and min(legend) in "01":
        return legend, pairs[0].start(), pairs[-1].end()
    return {}, 0, 0


def _letters(text: str) -> tuple[dict[str, str], int, int]:
    keys, legend, end = list(_KEY.finditer(text)), {}, 0
    for key, limit in zip(keys, [*(k.start() for k in keys[1:]), len(text)], strict=False):
        label = re.split(r"[,;，；、|)）\[\]。]", text[key.end() : limit])[0]
        if label[:1].isalpha():
            legend[fold(key[1])], end = tidy(label), key.end() + len(label)
    return legend, keys[0].start() if keys else 0, end


def _implied(text: str) -> dict[str, str]:
    return dict(_GERMAN_MARKS) if is_about("one-is-best", text) else {}


def legend_in_notes(rows: Iterable[Sequence[str]]) -> dict[str, str]:
    """Return the label of each number or letter that the rows around a table explain."""
    notes = list(rows)[:100]
    across = [pair for keys, labels in pairwise(notes) for pair in _in_columns(keys, labels)]
    text = "; ".join(map(_as_line, across or notes))
    return _letters(text)[0] | (_numbers(text)[0] or _implied(text))


def _in_columns(keys: Sequence[str], labels: Sequence[str]) -> list[Sequence[str]]:
    """Return the pairs of a legend whose numbers stand in a row, above their labels."""
    pairs = [(key, label) for key, label in zip(keys[:20], labels, strict=False) if key.isdecimal()]
    is_run = "".join(key for key, _ in pairs) in "0123456789"
    return [*pairs] if len(pairs) > 2 and is_run and len(_understood(dict(pairs))) > 1 else []


def _as_line(row: Sequence[str]) -> str:
    """Join each cell that holds only a key with the label in the next."""
    cells = [tidy(cell)[:300] for cell in row[:50] if cell.strip()]
    keys = [_KEY_CELL.fullmatch(cell) for cell in cells]
    return "".join(
        f"{key[1] or key[2]} = " if key and not following else f"{cell}; "
        for cell, key, following in zip(cells, keys, [*keys[1:], True], strict=False)
    )


def legend_in_table(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Return, as notes, the legend that fills most of a small table; or nothing."""
    said = [cells for row in rows if (cells := [tidy(cell) for cell in row if cell.strip()])]
    for reading in (said, [row[1::-1] for row in said]):
        legend = legend_in_notes(reading)
        # In a column of people's levels, the same key comes again and again.
        keys = [row[0] for row in reading if len(row) > 1 and _KEY_CELL.fullmatch(row[0])]
        if len(_understood(legend)) > 1 and len(set(keys)) == len(keys):
            return [[f"{key} = {label}"] for key, label in legend.items()]
    return []
