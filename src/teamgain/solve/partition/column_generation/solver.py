"""One cohort's best score within caps on the earlier measures.

Column generation gives an upper bound, diving a good solution, and enumeration closes the gap.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

import numpy as np

from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.diving import dive
from teamgain.solve.partition.column_generation.enumeration import close_gap
from teamgain.solve.partition.column_generation.formulation import MasterColumns, MasterProblem
from teamgain.solve.partition.column_generation.generation import ColumnGeneration
from teamgain.solve.partition.column_generation.initial_duals import initial_duals
from teamgain.solve.partition.column_generation.lattice import make_lattice
from teamgain.solve.partition.column_generation.params import INTEGER, PRICING, PROOF
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Pricer
from teamgain.solve.partition.incumbent import Incumbent, Value

BEYOND_ANY_SCORE = Fraction(2**63)


class ColumnSolver:
    """No arrangement within the caps scores more than `upper_bound`: −∞ if there is none."""

    def __init__(self, cohort: Cohort, caps: Sequence[Value], encoding: Encoding) -> None:
        self._problem = problem = MasterProblem(cohort, caps, encoding)
        self._pricer, self._lattice = Pricer(problem, encoding), make_lattice(cohort, encoding)
        self._upper_bound: Value = inf
        data, pairs = self._pricer.data, cohort.most_open * problem.largest**2
        ties = data.by_group[0].pair
        dearest = data.pair_cost + ties[np.isfinite(ties)].max(initial=0)
        # Every arrangement scores more than this.
        self._infeasible = self._lattice.at_most(-dearest * pairs - 1)

    @property
    def upper_bound(self) -> Value:
        is_infeasible = self._upper_bound < self._infeasible
        return -inf if is_infeasible else self._upper_bound / self._problem.scale

    def solve(self, incumbent: Incumbent, to_beat: Callable[[], Value], run: Run) -> None:
        """Offer arrangements, and lower the bound until it is no more than `to_beat()`."""
        problem, target = self._problem, self._target(to_beat())
        generation = ColumnGeneration(self._pricer, *initial_duals(self._pricer), run)
        if incumbent.best.cohort.places == problem.cohort.places:
            generation.master.add(problem.columns_of(incumbent.best.teams))
        width, is_large = PRICING.width, problem.people >= PRICING.many_people
        widths = [width - 1, width + 1] if is_large else [width, EXACT]
        generation.converge(float(target), widths, run.part(PROOF.generation_share))
        if generation.bound.value >= target:
            generation.bound_roughly(run.part(PROOF.rough_bound_share))
        bound = generation.bound
        self._upper_bound = self._lattice.at_most(bound.value) if bound.value < inf else inf
        if self._upper_bound >= target:
            part = run.part(INTEGER.dive_share)
            self._offer(incumbent, dive(generation, float(self._infeasible), part))
        if bound.value < inf:
            target, unit = self._target(to_beat()), generation.unit
            for solution, upper in close_gap(self._pricer, bound, self._lattice, target, unit, run):
                self._upper_bound = upper
                self._offer(incumbent, solution)

    def _target(self, to_beat: Value) -> Fraction:
        """Return the lowest score of interest, in the encoding's scale."""
        if to_beat == inf:
            return self._lattice.above(BEYOND_ANY_SCORE)
        if to_beat == -inf:
            return self._infeasible
        return self._lattice.above(Fraction(to_beat) * self._problem.scale)

    def _offer(self, incumbent: Incumbent, solution: MasterColumns | None) -> None:
        if solution is not None:
            incumbent.offer(self._problem.cohort, self._problem.teams(solution))
