"""The linear program over the columns found so far, whose duals are the next prices to try."""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.run import Run
from teamgain.solve.highs import SECONDS_TO_STOP, new_solver, run_solver
from teamgain.solve.partition.column_generation.rows import Columns, Rows, joined

PRIMAL_SIMPLEX = 4
# So small a program is solved in milliseconds, and a thread would only add to them.
FEW_ROWS = 150


class Optimum(NamedTuple):
    """`is_boxed` means that the box kept the prices from going where they would."""

    prices: Floats
    usage: Floats  # of each column
    value: float
    is_boxed: bool


def _add_columns(highs: Any, columns: Columns, unit: float) -> None:
    """HiGHS minimises, so scores and prices change their sign."""
    count, filled = len(columns.score), columns.amount != 0
    starts = (filled.sum(axis=1).cumsum() - filled.sum(axis=1)).astype(np.int32)
    entries = filled.sum(), starts, columns.row[filled], columns.amount[filled].astype(float)
    highs.addCols(count, -columns.score / unit, np.zeros(count), np.full(count, np.inf), *entries)


class Master:
    """Any row but a group's can be bought and sold. That keeps its price in a box.

    Without the box, prices swing wildly until nearly all columns are known. `unit` is a usual
    score. Once `run` is over HiGHS may still be at work, so nothing may be changed.
    """

    def __init__(self, rows: Rows, unit: float, run: Run) -> None:
        self._rows, self._unit, self._highs = rows, unit, new_solver(run)
        self._run, none = run, np.empty(0, np.int32)
        self._highs.addRows(len(rows.least), rows.least, rows.most, 0, none, none, np.empty(0))
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        self._highs.setOptionValue("dual_feasibility_tolerance", 1e-9)
        row = np.append(np.arange(len(rows.least)), np.arange(rows.first_group)).astype(np.int32)
        sign = np.where(np.arange(len(row)) < len(rows.least), 1, -1).astype(np.int32)
        _add_columns(self._highs, Columns(row[:, None], sign[:, None], np.zeros(len(row))), unit)
        self._trades, self.columns = len(row), rows.no_columns()

    def add(self, columns: Columns) -> None:
        if len(columns.score):
            _add_columns(self._highs, columns, self._unit)
            self.columns = joined([self.columns, columns])

    def drop(self, which: Ints) -> None:
        self._highs.deleteCols(len(which), (which + self._trades).astype(np.int32))
        self.columns = self.columns.take(np.delete(np.arange(len(self.columns.score)), which))

    def solve(self, low: Floats, high: Floats) -> Optimum | None:
        """Return the optimum with prices from `low` to `high`, or None if HiGHS has none."""
        rows, highs = self._rows, self._highs
        if self._run.over:
            return None
        cost = np.append(-low, high[: rows.first_group]) / self._unit
        highs.changeColsCost(self._trades, np.arange(self._trades, dtype=np.int32), cost)
        highs.changeRowsBounds(len(low), np.arange(len(low), dtype=np.int32), rows.least, rows.most)
        if not self._run_solver() or highs.getModelStatus().name != "kOptimal":
            return None
        solution = highs.getSolution()
        traded, usage = np.split(np.array(solution.col_value), [self._trades])
        prices = np.maximum(low, -np.array(solution.row_dual) * self._unit)
        value = -highs.getObjectiveValue() * self._unit
        traded[: len(low)][(low == 0) & (rows.least == 0)] = 0  # These would not go lower.
        return Optimum(prices, usage, value, bool(traded.max() > 1e-7))

    def _run_solver(self) -> bool:
        if len(self._rows.least) > FEW_ROWS:
            return run_solver(self._highs, self._run)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + SECONDS_TO_STOP)
        self._highs.run()
        return True
