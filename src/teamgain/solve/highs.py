"""Integer programs for HiGHS, which runs on a thread so that the clock and Ctrl-C hold."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.common.run import Run

THREAD_NAME = "teamgain-highs"
# HiGHS is asked to stop, but some of its steps do not look up. Then it is left to end by itself.
SECONDS_TO_STOP, SECONDS_BETWEEN_LOOKS = 0.3, 0.02

# A coefficient for each variable.
Sum = Mapping[int, float]


class Solution(NamedTuple):
    """`values` are the best found, if any. No solution is below `bound`, which may be infinite."""

    values: Floats | None
    bound: float


class Program:
    """Variables are numbered as they are made, and are never negative."""

    def __init__(self) -> None:
        self._lower, self._upper, self._whole = list[float](), list[float](), list[bool]()
        self._rows: list[tuple[Sum, float, float]] = []
        self.entries = 0

    def variable(self, upper: float = 1, lower: float = 0, whole: bool = True) -> int:
        self._lower.append(lower)
        self._upper.append(upper)
        self._whole.append(whole)
        return len(self._upper) - 1

    def row(self, terms: Sum, least: float = -inf, most: float = inf) -> None:
        self._rows.append((terms, least, most))
        self.entries += len(terms)

    def minimise(self, cost: Sum, caps: Iterable[tuple[Sum, float]], run: Run) -> Solution:
        """Minimise `cost`, which is always whole, with each sum of `caps` at most its cap."""
        highs = new_solver(run)
        count = len(self._upper)
        highs.addVars(count, np.array(self._lower, float), np.array(self._upper, float))
        highs.changeColsIntegrality(
            count, np.arange(count, dtype=np.int32), np.array(self._whole, np.uint8)
        )
        highs.changeColsCost(
            len(cost), np.array(list(cost), np.int32), np.array([*cost.values()], float)
        )
        _add_rows(highs, [*self._rows, *((terms, -inf, cap) for terms, cap in caps)])
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 0.99)
        return _solve(highs, run)


def new_solver(run: Run) -> Any:
    with run.paused():
        import highspy

    highs: Any = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("random_seed", run.seed % 2**31)
    return highs


def _add_rows(highs: Any, rows: Sequence[tuple[Sum, float, float]]) -> None:
    terms, least, most = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, terms)], dtype=np.int32)
    index = np.fromiter((variable for each in terms for variable in each), np.int32)
    value = np.fromiter((factor for each in terms for factor in each.values()), float)
    highs.addRows(
        len(rows), np.array(least, float), np.array(most, float), len(index), starts, index, value
    )


def run_solver(highs: Any, run: Run) -> bool:
    """Run HiGHS until it ends or the run does. If this returns False, `highs` is still in use."""
    if run.over:
        return False
    highs.setOptionValue("time_limit", highs.getRunTime() + run.left)
    thread = threading.Thread(target=highs.run, name=THREAD_NAME)
    thread.start()
    try:
        while thread.is_alive() and not run.over:
            thread.join(SECONDS_BETWEEN_LOOKS)
    finally:
        if thread.is_alive():
            highs.setOptionValue("time_limit", 0.0)
    thread.join(SECONDS_TO_STOP)
    return not thread.is_alive()


def _solve(highs: Any, run: Run) -> Solution:
    found: list[Floats] = []
    highs.cbMipImprovingSolution.subscribe(
        lambda event: found.append(np.array(event.data_out.mip_solution))
    )
    if not run_solver(highs, run):
        return Solution(found[-1] if found else None, -inf)
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status in ("kInfeasible", "kUnboundedOrInfeasible"):
        return Solution(None, inf)
    values = np.array(highs.getSolution().col_value) if info.primal_solution_status == 2 else None
    if status == "kOptimal":
        return Solution(values, info.objective_function_value)
    return Solution(values, info.mip_dual_bound if status == "kTimeLimit" else -inf)
