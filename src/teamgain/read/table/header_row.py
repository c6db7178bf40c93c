"""Where a table's header is, among titles and legends, and what it says if it spans two rows."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from teamgain.read.cells.headers import IDENTITY, header_kinds, kind_of
from teamgain.read.cells.legend import find_legend
from teamgain.read.cells.levels import parse_level
from teamgain.read.systems.export import Label, SystemExport, Top
from teamgain.read.vocabulary import is_about
from teamgain.text.numbers import parse_number

# Under a heading on one of these topics, "Monday" or "SQL" means something else.
_TELLING = ("wish", "choices", "free", "busy", "target", "grade")


def filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def likeliest_header(top: Top) -> int:
    usual = sorted(map(filled, top))[len(top) // 2]
    widest = sorted(map(filled, top))[-min(3, len(top))]

    def merit(at: int) -> tuple[bool, int, bool]:
        row, count = top[at], filled(top[at])
        labels = [cell for cell in row if not cell.endswith((":", "："))] if count < 3 else row
        kinds = header_kinds(labels) - {"time", "level"}
        # Lines such as "Project, Apollo" above a table have two cells and name nobody.
        aside = count < 3 and not kinds & {"name", "skills"} and max(usual, widest) > 2
        levels = sum(bool(cell) and parse_level(cell) is not None for cell in row[:200])
        data = (levels * 2 >= min(count, 200) and len(kinds) < 2) or any("@" in c for c in row[:9])
        # Far down, a word such as "Student" or "Team 2" is a value. So is one that repeats.
        repeats = any(_names_kind(above, row) for above in top[max(0, at - 1) : at])
        named = 0 if aside or data or repeats or _is_within_table(top, at) else len(kinds)
        is_legend = count < len(row) and bool(find_legend("; ".join(row[:20]))[0]) and not named
        # The corner above the labels of a matrix may be several cells wide.
        corner = next(i for i, cell in enumerate([*row, "x"]) if cell)
        width = count + (min(corner, 3) if count > 2 and all(row[corner : corner + count]) else 0)
        is_row = count > 1 or (named > 0 and corner + count >= widest)
        return is_row, named, width >= usual - 1 and not is_legend

    if usual == 1 and widest == 1:  # A list of names, perhaps under a title.
        named = [at for at, row in enumerate(top[:5]) if header_kinds(row) & set(IDENTITY)]
        return max(named or [0], key=lambda at: filled(top[at]))
    # A header with its people straight below it wins over that of any table further down.
    opening = (at for at in range(len(top) - 3) if merit(at)[1] and _heads_levels(top, at))
    return max(range(next(opening, len(top) - 1) + 1), key=merit)


def _heads_levels(top: Top, at: int) -> bool:
    """Whether a row names the people, and has words above several columns of levels."""
    columns = zip(top[at][:50], *top[at + 1 : at + 4], strict=False)
    graded = sum(
        bool(header) and not parse_level(header) and all(c and parse_level(c) for c in cells)
        for header, *cells in columns
    )
    return graded > 1 and bool(header_kinds(top[at]) & set(IDENTITY))


def _names_kind(above: Sequence[str], row: Sequence[str]) -> bool:
    """Whether a cell of `row` stands under a header of its own kind, as "Team 1" under "Team"."""
    pairs = zip(above[:20], row, strict=False)
    return any(kind_of(a) == kind_of(b) == "team" and a != b for a, b in pairs if a and b)


def _is_within_table(top: Top, at: int) -> bool:
    """Whether three rows as full as this one come straight before it."""
    return at >= 3 and all(filled(row) >= max(3, filled(top[at])) for row in top[at - 3 : at])


def plain_header(top: Top, first: int) -> SystemExport:
    """Return the header in row `first`, joined with a row of groups above or of titles below."""
    header = top[first]
    if first + 1 < len(top) and _continues_header(header, top[first + 1]):
        return SystemExport("", first, first + 2, _joined(header, top[first + 1]))
    above = top[first - 1] if first else []
    # One text above the names and all that follows them is a title.
    heads = [at for at, cell in enumerate(above) if cell]
    is_title = len(heads) == 1 and not any(header[: heads[0]])
    if heads and not is_title and not find_legend("; ".join(above[:20]))[0]:
        return SystemExport("", first, first + 1, _joined(above, header, not header_kinds(header)))
    return SystemExport("", first, first + 1, list(map(Label, header)))


def _continues_header(header: list[str], row: list[str]) -> bool:
    """Whether `row` holds the titles under merged headers, and nothing under the name."""
    pairs = list(zip_longest(header, row, fillvalue=""))
    keys = [(a, b) for a, b in pairs[:200] if kind_of(a) in IDENTITY]
    titles = [b for a, b in pairs if b and b != a]
    has_no_corner = not header[0] and not row[0] and filled(header) < len(titles)
    is_spread = any(b and not a for a, b in pairs) or len(set(header)) < len(header) - 1
    # The same few levels may stand under each skill.
    are_boxes = len(titles) >= 2 * len(set(titles)) > 2 and 2 * sum(
        not a for a, b in pairs if b
    ) >= len(titles)
    return (
        all(b in ("", a) for a, b in keys)
        and bool(keys or header_kinds(row) or has_no_corner or (are_boxes and not row[0]))
        and is_spread
        and bool(titles)
        and (are_boxes or not any(map(_is_value, titles)))
    )


def _is_value(title: str) -> bool:
    return parse_number(title) is not None or (len(title) > 2 and parse_level(title) is not None)


def _joined(upper: list[str], lower: list[str], fill_blanks: bool = True) -> list[Label]:
    """Return the lower titles, as "upper [lower]" where the group above changes their meaning."""
    repeats, group, labels = Counter(lower), "", []
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        is_repeated = group not in ("", below) and repeats[below] > 1
        is_telling = group != below and any(is_about(topic, group) for topic in _TELLING)
        is_item = kind_of(below) in (None, "level") or bool(parse_level(below))
        is_item = is_item or bool(re.match(r"(?i)projec?t|score", below))
        if below and (
            (is_repeated and kind_of(below) not in IDENTITY)
            or ((is_repeated or is_telling) and is_item)
        ):
            labels.append(Label(f"{group} [{below}]", group=group * is_repeated))
        elif below:
            labels.append(Label(below, group=group))
        else:
            labels.append(Label(above if fill_blanks or kind_of(above) else ""))
    return labels
