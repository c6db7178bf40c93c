"""The paper's eight figures, drawn from our runs. Bands are 95% intervals of the mean."""

from collections import defaultdict
from statistics import fmean, stdev
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from teamgain.study.claims import runs_of
from teamgain.study.experiments import Runs
from teamgain.study.generate import DISTRIBUTIONS
from teamgain.text.language import later, say

# Colours that the colour-blind can tell apart, each with its own marker.
STYLES = {
    "best": ("best", "#009e73", "o", "-"),
    "be": ("BE", "#000000", "x", ":"),
    "mrgtga": ("MRGTGA", "#0072b2", "^", "--"),
    "gtga": ("GTGA", "#e69f00", "s", "-."),
    "gsca": ("GSCA", "#cc79a7", "v", "-"),
    "uniform": (later("uniform"), "#56b4e9", "o", "-"),
    "gaussian": (later("Gaussian"), "#d55e00", "s", "--"),
    "pareto": (later("Pareto"), "#555555", "^", "-."),
}
AXES = {
    "people": later("People (N)"),
    "skills": later("Skills (M)"),
    "lam": "λ",
    "score": later("Score"),
    "seconds": later("Time (ms)"),
    "size": later("Team size"),
}
# Student's t at 97.5%, for 4 and for 10 tasks; more tasks come near the normal value.
_T = {4: 3.182, 10: 2.262, 12: 2.201}


class Panel(NamedTuple):
    """`field` against `axis`: a line for each method or, with `method`, for each distribution."""

    axis: str
    field: str
    title: str = ""
    distribution: str | None = None
    method: str | None = None
    source: int | None = None


FIGURES = {
    1: (later("Score on small rosters (N = 24, Gaussian)"), [Panel("skills", "score")]),
    2: (later("Time on small rosters (M = 32, Gaussian)"), [Panel("people", "seconds")]),
    3: (
        later("Score as people are added (M = 64)"),
        [Panel("people", "score", STYLES[d][0], d) for d in DISTRIBUTIONS],
    ),
    4: (
        later("Score as skills are added (N = 128)"),
        [Panel("skills", "score", STYLES[d][0], d) for d in DISTRIBUTIONS],
    ),
    5: (
        later("GTGA's score by distribution"),
        [
            Panel("people", "score", "M = 64", method="gtga", source=3),
            Panel("skills", "score", "N = 128", method="gtga", source=4),
        ],
    ),
    6: (later("Time by method (M = 64, all distributions)"), [Panel("people", "seconds")]),
    7: (later("GTGA's time by distribution (M = 64)"), [Panel("people", "seconds", method="gtga")]),
    8: (later("Team size against λ (N = 128, M = 64, Gaussian)"), [Panel("lam", "size")]),
}


def draw(number: int, runs: Runs) -> Figure:
    title, panels = FIGURES[number]
    figure = Figure(figsize=(3.6 + 2.9 * len(panels), 4), layout="constrained")
    figure.suptitle(say("Figure {number}. {title}", number=number, title=say(title)))
    row = figure.subplots(1, len(panels), squeeze=False, sharey=True)[0]
    for axes, panel in zip(row, panels, strict=True):
        _draw_panel(axes, panel, runs_of(number, runs))
    row[0].set_ylabel(say(AXES[panels[0].field]))
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    return figure


def _samples(panel: Panel, runs: Runs) -> dict[str, dict[float, list[float]]]:
    """Return the values of each line at each point."""
    lines: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    scale = 1000 if panel.field == "seconds" else 1
    for trial, outcomes in runs:
        if panel.distribution in (None, trial.distribution) and panel.source in (
            None,
            trial.figure,
        ):
            for method in [panel.method] if panel.method else outcomes:
                line = lines[trial.distribution if panel.method else method]
                line[getattr(trial, panel.axis)].append(
                    scale * getattr(outcomes[method], panel.field)
                )
    return lines


def _draw_panel(axes: Any, panel: Panel, runs: Runs) -> None:
    lines, logarithmic = _samples(panel, runs), panel.field != "score" and not panel.method
    for key in (key for key in STYLES if key in lines):
        label, colour, marker, dashes = STYLES[key]
        xs, samples = zip(*sorted(lines[key].items()), strict=True)
        means = [fmean(sample) for sample in samples]
        errors = [_T.get(len(s), 2.045) * stdev(s) / len(s) ** 0.5 for s in samples]
        axes.plot(
            xs, means, color=colour, marker=marker, ls=dashes, ms=4.5, lw=1.4, label=say(label)
        )
        lows = [
            max(mean - error, mean / 4 if logarithmic else -float("inf"))
            for mean, error in zip(means, errors, strict=True)
        ]
        axes.fill_between(
            xs,
            lows,
            list(map(sum, zip(means, errors, strict=True))),
            color=colour,
            alpha=0.13,
            lw=0,
        )
    if logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
    elif panel.field == "seconds":
        axes.set_ylim(bottom=0)
    if panel.axis == "lam":
        axes.set_xscale("symlog", linthresh=0.5, base=2, linscale=0.5)
        axes.set_xlim(-0.1, 160)
    axes.set_xticks(xs, [f"{x:g}" for x in xs])
    axes.set(xlabel=say(AXES[panel.axis]), title=panel.title and say(panel.title))
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
