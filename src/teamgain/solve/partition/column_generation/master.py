"""The linear program over the columns found so far, whose duals are the next prices to try."""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import Columns, Rows, joined

PIVOTS_PER_SLICE = 300
# Presolve and scaling would spoil the warm start. No bound relies on GLOP's precision.
GLOP = f"""
    use_preprocessing: false use_scaling: false initial_basis: NONE
    provide_strong_optimal_guarantee: false change_status_to_imprecise: false
    dual_feasibility_tolerance: 1e-9 max_number_of_iterations: {PIVOTS_PER_SLICE}
"""


class Optimum(NamedTuple):
    """`is_boxed` means that the box kept the prices from going where they would."""

    prices: Floats
    usage: Floats  # of each column
    value: float
    is_boxed: bool


class Master:
    """Any row but a group's can be bought and sold. That keeps its price in a box.

    Without the box, prices swing wildly until nearly all columns are known. `unit` is a usual
    score. GLOP minimises, so scores and prices change their sign.
    """

    def __init__(self, rows: Rows, unit: float, run: Run) -> None:
        with run.paused():
            from ortools.linear_solver.pywraplp import Solver

        self._rows, self._unit, self._run = rows, unit, run
        self._glop: Any = Solver.CreateSolver("GLOP")
        self._glop.SetSolverSpecificParametersAsString(GLOP)
        self._constraints = [self._glop.Constraint() for _ in rows.least]
        self._objective = self._glop.Objective()
        self._trades = [self._trade(row, 1) for row in range(len(rows.least))]
        self._trades += [self._trade(row, -1) for row in range(rows.first_group)]
        self.columns, self._variables = rows.no_columns(), np.empty(0, np.int64)
        # GLOP cannot delete a variable. So that of a dropped column serves the next new one.
        self._spare: list[tuple[int, list[int]]] = []

    def _trade(self, row: int, sign: int) -> Any:
        variable = self._glop.NumVar(0, np.inf, "")
        self._constraints[row].SetCoefficient(variable, sign)
        return variable

    def add(self, columns: Columns) -> None:
        numbers = []
        for rows, amounts, score in zip(*(field.tolist() for field in columns), strict=True):
            variable = self._blank_variable()
            self._objective.SetCoefficient(variable, -score / self._unit)
            for row, amount in zip(rows, amounts, strict=True):
                if amount:
                    self._constraints[row].SetCoefficient(variable, amount)
            numbers.append(variable.index())
        self._variables = np.append(self._variables, np.array(numbers, np.int64))
        self.columns = joined([self.columns, columns])

    def _blank_variable(self) -> Any:
        if not self._spare:
            return self._glop.NumVar(0, np.inf, "")
        number, rows = self._spare.pop()
        variable = self._glop.variable(number)
        variable.SetUb(np.inf)
        for row in rows:
            self._constraints[row].SetCoefficient(variable, 0)
        return variable

    def drop(self, which: Ints) -> None:
        numbers = self._variables[which].tolist()
        for number in numbers:
            self._glop.variable(number).SetUb(0)
        self._spare += zip(numbers, self.columns.row[which].tolist(), strict=True)
        kept = np.delete(np.arange(len(self._variables)), which)
        self.columns, self._variables = self.columns.take(kept), self._variables[kept]

    def solve(self, low: Floats, high: Floats) -> Optimum | None:
        """Return the optimum with prices from `low` to `high`, or None if GLOP has none."""
        rows = self._rows
        costs = np.append(-low, high[: rows.first_group]) / self._unit
        for variable, cost in zip(self._trades, costs.tolist(), strict=True):
            self._objective.SetCoefficient(variable, cost)
        limits = zip(self._constraints, rows.least.tolist(), rows.most.tolist(), strict=True)
        for constraint, least, most in limits:
            constraint.SetBounds(least, most)
        if (response := self._optimise()) is None:
            return None
        values = np.array(response.variable_value)
        traded, usage = values[: len(costs)], values[self._variables]
        prices = np.maximum(low, -np.array(response.dual_value) * self._unit)
        traded[: len(low)][(low == 0) & (rows.least == 0)] = 0  # These would not go lower.
        value = -response.objective_value * self._unit
        return Optimum(prices, usage, value, bool(traded.max() > 1e-7))

    def _optimise(self) -> Any:
        """Pivot in slices, each from the last one's basis, so that the clock and Ctrl-C hold."""
        from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

        while not self._run.over:
            if self._glop.Solve() == self._glop.OPTIMAL:
                self._glop.FillSolutionResponseProto(response := MPSolutionResponse())
                return response
            if self._glop.iterations() < PIVOTS_PER_SLICE:
                break
        return None
