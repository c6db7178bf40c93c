"""A scale that is spelt out in a header or a note, as in "1 = never, 5 = daily"."""

import re
from collections.abc import Iterable, Sequence

from teamgain.model.text import fold, tidy
from teamgain.read.strength import strength

_LABEL = r"([^\W\d_][^\d,;，；、|)）\[\]=]*)"
_NUMBERED = re.compile(
    rf"(?<![A-Za-z\d.])(\d{{1,2}})\s*(?:[=:：＝(（–—-]|being|means|is|分?(?:表示|为|代表)|\s)\s*[\"“']?{_LABEL}"
)
_LETTERED = re.compile(rf"(?<![^\s,;:(])([^\s\d,;:(=]{{1,2}})\s*=\s*{_LABEL}(?=[,;)]|$)")
_LEAD_IN = re.compile(r"([\s(\[（,，:：–-]|\b(where|with|from|scale|on a scale( of| from)?)\b)+$")


def find_legend(header: str) -> tuple[dict[str, str], str]:
    """Return the label of each number that `header` explains, and the header without them."""
    pairs = list(_NUMBERED.finditer(header))
    legend = {pair[1]: tidy(pair[2]).rstrip(' .-–/"”') for pair in pairs}
    understood = [strength(label) for label in legend.values()]
    if len(legend) < 2 or (len(set(understood) - {None}) < 2 and 0 not in understood):
        return {}, header
    before, after = header[: pairs[0].start()], header[pairs[-1].end() :]
    return legend, tidy(_LEAD_IN.sub("", before) + " " + after.lstrip(")）],， ")) or header


def legend_in_notes(rows: Iterable[Sequence[str]]) -> dict[str, str]:
    """Return the label of each number or letter that the rows around a table explain."""
    lines = []
    for row in rows:
        cells = [tidy(cell)[:300] for cell in row[:50] if cell.strip()]
        is_pair = len(cells) > 1 and len(cells[-2]) <= 2
        lines.append(" = ".join(cells[-2:]) if is_pair and len(cells) <= 3 else "; ".join(cells))
    text = "; ".join(lines[:100])
    return {fold(key): tidy(label) for key, label in _LETTERED.findall(text)} | find_legend(text)[0]
