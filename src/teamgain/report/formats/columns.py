"""Text in columns that line up, also with Chinese names."""

from collections.abc import Sequence

from rich.cells import cell_len

from teamgain.text.strings import printable

WIDEST_PADDED = 48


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


def paragraphs(*parts: Sequence[str]) -> str:
    """Join groups of lines, with a blank line between them, safe for a terminal."""
    return "\n\n".join("\n".join(map(printable, lines)) for lines in parts if lines)
