"""Lexicographic annealing: one level after another, never losing an earlier one."""

from collections.abc import Callable, Sequence

from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.annealer import Annealer
from teamgain.solve.partition.annealing.repair import repair
from teamgain.solve.partition.annealing.score import raise_score

# Up to this many, each level gets a moment even when the time is up. That takes milliseconds.
ALWAYS_UP_TO = 500

# For each level, a value in `Annealer.objective` that is known to be the best possible.
LowerBounds = Callable[[], Sequence[float]]


def improve(
    annealer: Annealer, lower_bounds: LowerBounds, levels: Sequence[int], effort: float, run: Run
) -> None:
    """Work on each of these levels that is above its bound and cap, with `effort` × the steps."""

    def is_open(at: int) -> bool:
        return annealer.objective[at] > annealer.capped(tuple(lower_bounds()))[at] + 1e-7

    for done, at in enumerate(levels):
        if not is_open(at) or (run.over and at and len(annealer.cohort.people) > ALWAYS_UP_TO):
            continue
        part = run.part(0.6 if any(map(is_open, levels[done + 1 :])) else 1)
        stage = raise_score if annealer.cohort.order[at].is_learning else repair
        stage(annealer, at, at, effort, part, lambda at=at: not is_open(at))  # type: ignore[misc]


def tighten(annealer: Annealer, at: int, effort: float, run: Run) -> None:
    """Lower a level that has a cap once more, while the later levels are held too."""
    order = annealer.cohort.order
    held = len(order) - annealer.cohort.only_parts
    stage = raise_score if order[at].is_learning else repair
    stage(annealer, at, held, effort, run, lambda: False)
