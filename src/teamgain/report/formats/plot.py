"""The trade-off as a picture, and what all plots share."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import TYPE_CHECKING

from teamgain.evaluate.result import Tradeoff
from teamgain.report.words import wording
from teamgain.text.language import current_language, language, say

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GREEN, GREY = "#0f6b57", "#8a9491"
MOST_LABELLED = 16
USUAL_FONT = "DejaVu Sans"
# Parts of the names of good Chinese fonts, best first. Any font with the letters will do.
LIKELY_FONTS = ("YaHei", "PingFang", "Sans CJK SC", "Sans SC", "Sans CJK", "Hei")


@contextmanager
def lettering() -> Iterator[None]:
    """Make and save figures in this block: in the user's language if a font has its letters."""
    from matplotlib import rc_context

    sample = say("Team size") + say("Score") + say("Gain (chances to learn)")
    font = _font_with(sample)
    with (
        rc_context({"font.family": [USUAL_FONT, font or USUAL_FONT]}),
        language(current_language() if font else "en"),
    ):
        yield


@cache
def _font_with(sample: str) -> str | None:
    from matplotlib import font_manager

    def order(name: str) -> tuple[bool, ...]:
        return name != USUAL_FONT, *(word not in name for word in LIKELY_FONTS), "Mono" in name

    files = {font.name: font.fname for font in font_manager.fontManager.ttflist}
    for name in sorted(sorted(files), key=order):
        with suppress(OSError, RuntimeError):  # a font that is damaged, or gone
            face = font_manager.get_font(files[name])
            # A font of last resort has a box for every letter.
            if "last" not in name.lower() and all(face.get_char_index(ord(c)) for c in sample):
                return name
    return None


def picture(figure: "Figure", kind: str) -> bytes:
    """Return a figure as png, svg or pdf."""
    data = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        figure.savefig(
            data, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None
        )
    return data.getvalue()


def tradeoff_picture(result: Tradeoff, kind: str) -> bytes:
    with lettering():
        return picture(_tradeoff_figure(result), kind)


def _tradeoff_figure(result: Tradeoff) -> "Figure":
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    figure = Figure(figsize=(8, 4.6), layout="constrained")
    axes = figure.subplots()
    found = [(option, option.result.gain) for option in result.sizes if option.result]
    axes.plot(
        [o.size for o, _ in found], [gain for _, gain in found], "o-", color=GREY, mfc="white"
    )
    winners = [(option, gain) for option, gain in found if option.wins]
    axes.plot([o.size for o, _ in winners], [gain for _, gain in winners], "o", color=GREEN)
    for option, gain in winners[:: 1 + len(winners) // MOST_LABELLED]:
        label, point = f"λ {wording.wins(option)}", (option.size, gain)
        axes.annotate(
            label, point, (-6, 6), textcoords="offset points", ha="right", size=8, color=GREEN
        )
    axes.set(xlabel=say("Team size"), ylabel=say("Gain (chances to learn)"))
    axes.set_title(say("The best team of each size, and the λ for which it wins"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.margins(0.2, 0.1)
    axes.spines[["top", "right"]].set_visible(False)
    return figure
