"""The trade-off as a picture, and what all plots share."""

import io
import warnings
from typing import TYPE_CHECKING

from teamgain.model.result import Tradeoff
from teamgain.report import wording
from teamgain.text.language import language

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GREEN, GREY = "#0f6b57", "#8a9491"
MOST_LABELLED = 16


def picture(figure: "Figure", kind: str) -> bytes:
    """Return a figure as png, svg or pdf."""
    data = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):
        figure.savefig(
            data, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None
        )
    return data.getvalue()


def tradeoff_picture(result: Tradeoff, kind: str) -> bytes:
    """The labels are in English, because a font with Chinese characters cannot be counted on."""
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
    with language("en"):
        for option, gain in winners[:: 1 + len(winners) // MOST_LABELLED]:
            label, point = f"λ {wording.wins(option)}", (option.size, gain)
            axes.annotate(
                label, point, (-6, 6), textcoords="offset points", ha="right", size=8, color=GREEN
            )
    axes.set(xlabel="Team size", ylabel="Gain (chances to learn)")
    axes.set_title("The best team of each size, and the λ for which it wins")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.margins(0.2, 0.1)
    axes.spines[["top", "right"]].set_visible(False)
    return picture(figure, kind)
