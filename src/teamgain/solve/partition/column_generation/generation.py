"""Column generation, stabilised by the boxstep method.

The duals stay in a box around the stability centre, which is the best duals so far. Without the
box they swing wildly until nearly all columns are known. Invariant: the duals of `bound` are
feasible. They are the master's, with each group's dual raised by the most negative reduced cost
that exact pricing left possible in it, which gives the Lagrangian bound.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import MasterColumns
from teamgain.solve.partition.column_generation.master import MasterOptimum, RestrictedMaster
from teamgain.solve.partition.column_generation.params import STABILISATION
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Pricer


class DualBound(NamedTuple):
    """No column has a negative reduced cost at `duals`, so no solution scores more than `value`."""

    value: float
    duals: Floats


class ColumnGeneration:
    """`centre` is the first stability centre, and `unit` the usual score of a team."""

    def __init__(self, pricer: Pricer, centre: Floats, unit: float, run: Run) -> None:
        self._pricer, self.problem, self.unit = pricer, pricer.problem, unit
        self.master, self.bound = RestrictedMaster(self.problem, unit, run), DualBound(inf, centre)
        self._centre, self._box = centre, STABILISATION.first_box * unit
        self._estimate = inf  # the bound at the centre, if no better columns are found
        self._least_group_dual = -STABILISATION.penalty * unit * len(self.problem.cohort.places)

    def converge(self, target: float, widths: Sequence[int], run: Run) -> None:
        """Go on until the bound is below `target`, or pricing at no width finds more."""
        exact, heuristic = 2 * STABILISATION.exact_tolerance, STABILISATION.heuristic_tolerance
        for width in widths:
            close = (exact if width == EXACT else heuristic) * self.unit * self.problem.teams_left
            self._estimate = inf
            # Once even heuristic pricing puts the bound below the target, exact pricing is due.
            while (self.bound.value if width == EXACT else self._estimate) >= target:
                if run.over or not (optimum := self.solve()):
                    return
                if self._step(optimum, width, run) <= close:
                    break

    def bound_roughly(self, run: Run) -> None:
        """Show that no team beats the known ones by much at the centre, and then by less."""
        for tolerance in (units * self.unit for units in STABILISATION.rough_tolerances):
            duals = self._with_group_duals(self._centre)
            hoped = self.problem.dual_value(duals) + tolerance * self.problem.teams_left
            if hoped < self.bound.value:
                self._price(duals, tolerance, EXACT, run)

    def fix(self, columns: MasterColumns) -> None:
        """From now on, look only at solutions with these columns. The bound is for the rest."""
        self.problem.fix(columns)
        self.master.drop(np.flatnonzero(~self.problem.fits(self.master.columns)))
        self.bound = DualBound(inf, self._centre)

    def solve(self) -> MasterOptimum | None:
        low, high, problem = self._centre - self._box, self._centre + self._box, self.problem
        # A row that may stay empty gains nothing from a negative dual.
        low[problem.least == 0] = np.maximum(0, low[problem.least == 0])
        low[problem.first_group :] = self._least_group_dual
        return self.master.solve(low, np.maximum(low, high))

    def _step(self, optimum: MasterOptimum, width: int, run: Run) -> float:
        """Price once. Return by how much the bound may still fall, as far as `width` sees."""
        (duals, _, value, is_boxed), params = optimum, STABILISATION
        tolerance = params.exact_tolerance * self.unit
        self._drop_poor_columns(duals)
        found = self._price(duals, tolerance, width, run)
        new = self.problem.dual_value(self._with_group_duals(duals))
        old = self.problem.dual_value(self._with_group_duals(self._centre))
        if (new <= old or not found) and not run.over:
            self._centre = duals
            if is_boxed and old - new >= new - value - tolerance:
                self._box *= params.growth if found else params.free_growth
        self._estimate = min(new, old) if found else new
        self._least_group_dual = min(self._least_group_dual, -params.penalty * self._box)
        if is_boxed:
            return inf if self._box < params.largest_box * self.unit else 0
        return (self.bound.value if width == EXACT else self._estimate) - value if found else 0

    def _price(self, duals: Floats, tolerance: float, width: int, run: Run) -> int:
        """Add columns to the master, and count them. Lower the bound if pricing was exact."""
        columns, infeasibility = self._pricer.price(duals, tolerance, width, run)
        if infeasibility.max() < inf:
            feasible = duals + infeasibility
            value = self.problem.dual_value(feasible) + self.problem.error(feasible)
            self.bound = DualBound(value, feasible) if value < self.bound.value else self.bound
        self.master.add(columns)
        return len(columns.score)

    def _with_group_duals(self, duals: Floats) -> Floats:
        """Give each group the lowest dual at which no known column has a negative reduced cost."""
        duals, known = duals.copy(), self.master.columns
        groups = slice(self.problem.first_group, None)
        duals[groups] = 0
        needed = -known.reduced_costs(duals)
        duals[groups] = np.where(self.problem.least[groups] > 0, self._least_group_dual, 0)
        np.maximum.at(duals, known.group_row, needed)
        return duals

    def _drop_poor_columns(self, duals: Floats) -> None:
        columns, params = self.master.columns, STABILISATION
        most = params.base_columns + params.columns_per_row * len(duals)
        if len(columns.score) > most:
            centre = self._with_group_duals(self._centre)
            cost = np.minimum(columns.reduced_costs(duals), columns.reduced_costs(centre))
            worst = np.argsort(cost)[most // 2 :]
            self.master.drop(np.sort(worst[cost[worst] > params.heuristic_tolerance * self.unit]))
