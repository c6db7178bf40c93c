"""The restricted master problem: the linear program over the columns so far, solved by GLOP.

Its duals are stabilised by the boxstep method. Slack variables, whose costs are the ends of the
box, can add to any row and take from any row but a group's. So the program always has a solution,
and its duals stay in the box.
"""

from typing import Any, NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import (
    MasterColumns,
    MasterProblem,
    joined,
)
from teamgain.solve.partition.column_generation.params import STABILISATION

# Presolve and scaling would spoil the warm start. No bound relies on GLOP's precision.
GLOP_OPTIONS = """
    use_preprocessing: false use_scaling: false initial_basis: NONE
    provide_strong_optimal_guarantee: false change_status_to_imprecise: false
    dual_feasibility_tolerance: 1e-9 max_number_of_iterations: {pivots}
"""
# A variable below this is zero but for rounding.
ZERO = 1e-6


class MasterOptimum(NamedTuple):
    duals: Floats
    usage: Floats  # of each column
    value: float
    is_boxed: bool  # the box kept the duals from going where they would


class RestrictedMaster:
    """GLOP minimises, in multiples of `unit`: the usual score of a team."""

    def __init__(self, problem: MasterProblem, unit: float, run: Run) -> None:
        with run.paused():
            from ortools.linear_solver.pywraplp import Solver

        self._problem, self._unit, self._run = problem, unit, run
        self._glop: Any = Solver.CreateSolver("GLOP")
        options = GLOP_OPTIONS.format(pivots=STABILISATION.pivots_per_slice)
        self._glop.SetSolverSpecificParametersAsString(options)
        self._constraints = [self._glop.Constraint() for _ in problem.least]
        self._objective = self._glop.Objective()
        self._slacks = [self._slack(row, 1) for row in range(len(problem.least))]
        self._slacks += [self._slack(row, -1) for row in range(problem.first_group)]
        self.columns, self._variables = problem.no_columns(), np.empty(0, np.int64)
        # GLOP cannot delete a variable. So that of a dropped column serves the next new one.
        self._spare: list[tuple[int, list[int]]] = []

    def _slack(self, row: int, sign: int) -> Any:
        variable = self._glop.NumVar(0, np.inf, "")
        self._constraints[row].SetCoefficient(variable, sign)
        return variable

    def add(self, columns: MasterColumns) -> None:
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

    def solve(self, low: Floats, high: Floats) -> MasterOptimum | None:
        """Return the optimum with duals from `low` to `high`, or None if GLOP has none."""
        problem = self._problem
        costs = np.append(-low, high[: problem.first_group]) / self._unit
        for variable, cost in zip(self._slacks, costs.tolist(), strict=True):
            self._objective.SetCoefficient(variable, cost)
        limits = zip(self._constraints, problem.least.tolist(), problem.most.tolist(), strict=True)
        for constraint, least, most in limits:
            constraint.SetBounds(least, most)
        if (response := self._optimise()) is None:
            return None
        values = np.array(response.variable_value)
        slack, usage = values[: len(costs)], values[self._variables]
        duals = np.maximum(low, -np.array(response.dual_value) * self._unit)
        slack[: len(low)][(low == 0) & (problem.least == 0)] = 0  # These would not go lower.
        value = -response.objective_value * self._unit
        return MasterOptimum(duals, usage, value, bool(slack.max() > ZERO))

    def _optimise(self) -> Any:
        """Pivot in slices, each from the last one's basis, so that the clock and Ctrl-C hold."""
        from ortools.linear_solver.linear_solver_pb2 import MPSolutionResponse

        while not self._run.over:
            if self._glop.Solve() == self._glop.OPTIMAL:
                self._glop.FillSolutionResponseProto(response := MPSolutionResponse())
                return response
            if self._glop.iterations() < STABILISATION.pivots_per_slice:
                break
        return None
