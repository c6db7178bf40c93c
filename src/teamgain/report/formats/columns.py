"""Text in columns that line up, also with Chinese names."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

from teamgain.text.strings import printable

WIDEST_PADDED, NARROWEST_TITLES, NARROWEST_HEADING = 48, 16, 10
_HAN = "\u4e00-\u9fff"
# A line neither starts with a closing mark nor ends with an opening one.
_OPENING, _CLOSING = "“（", "，。、；：？！”）"
_PIECE = re.compile(rf"\s*[{_OPENING}]*(?:[^\s{_HAN}{_OPENING}{_CLOSING}]+|\S)[{_CLOSING}]*")


def aligned(
    rows: Sequence[Sequence[str]], right: Sequence[int] = (), indent: str = "  "
) -> list[str]:
    """Return a line for each row. The columns numbered in `right` are aligned right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [min(WIDEST_PADDED, max(map(cell_len, column))) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        padded = [
            g + c if i in right else c + g for i, (c, g) in enumerate(zip(row, gaps, strict=True))
        ]
        lines.append((indent + "  ".join(padded)).rstrip())
    return lines


def fitted(header: Sequence[str], rows: Sequence[Sequence[str]], width: int) -> list[str]:
    """Return a table of titles and figures that is no wider than `width`.

    Its headings wrap first, then its titles. Columns that still do not fit go on below.
    """
    titles, *columns = zip(header, *rows, strict=True)
    needed = [
        max(map(cell_len, [*wrapped(column[0], NARROWEST_HEADING), *column[1:]])) + 2
        for column in columns
    ]
    room = min(max(map(cell_len, titles)), max(NARROWEST_TITLES, width - 2 - sum(needed)))
    if len(columns) > 1 and 2 + room + sum(needed) > width:
        half = 1 + (len(columns) + 1) // 2
        left, right = (
            [[r[0], *r[part]] for r in (header, *rows)]
            for part in (slice(1, half), slice(half, None))
        )
        return [*fitted(left[0], left[1:], width), "", *fitted(right[0], right[1:], width)]
    spare = max(0, width - 2 - room - sum(needed)) // len(columns)
    widths = [room, *(least - 2 + spare for least in needed)]
    lines = [
        line
        for row in (header, *rows)
        for line in zip_longest(*map(wrapped, row, widths), fillvalue="")
    ]
    return aligned(lines, range(1, len(header)))


def wrapped(text: str, width: int) -> list[str]:
    """Break at spaces and between Chinese characters, which are two cells wide."""
    lines: list[str] = []
    for piece in _PIECE.findall(text):
        if lines and cell_len(lines[-1] + piece) <= width:
            lines[-1] += piece
        else:
            lines += chop_cells(piece.lstrip(), width)
    return lines


def paragraphs(*parts: Sequence[str]) -> str:
    """Join groups of lines, with a blank line between them, safe for a terminal."""
    return "\n\n".join("\n".join(map(printable, lines)) for lines in parts if lines)
