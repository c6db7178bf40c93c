"""One cohort's best score within caps on the earlier measures: bounded, searched and proved."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf

import numpy as np

from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.diving import WIDTH, dive
from teamgain.solve.partition.column_generation.enumeration import narrow
from teamgain.solve.partition.column_generation.formulation import Columns, Rows
from teamgain.solve.partition.column_generation.generation import Generation
from teamgain.solve.partition.column_generation.initial_duals import guess_prices
from teamgain.solve.partition.column_generation.lattice import make_lattice
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Pricer
from teamgain.solve.partition.incumbent import Incumbent, Value

# Among so many people, an exact search for columns is too slow to be repeated until the end.
MANY_PEOPLE = 400


class Attempt:
    """No arrangement within the caps scores more than `ceiling`, which is −∞ if there is none."""

    def __init__(self, cohort: Cohort, caps: Sequence[Value], encoding: Encoding) -> None:
        self._rows, self._lattice = Rows(cohort, caps, encoding), make_lattice(cohort, encoding)
        self._pricer = Pricer(self._rows, encoding)
        self._ceiling: Value = inf
        pools, pairs = self._pricer.pools, cohort.most_open * cohort.largest**2
        ties = pools.each[0].pair
        dearest = pools.pair_cost + ties[np.isfinite(ties)].max(initial=0)
        self._lowest = self._lattice.at_most(-dearest * pairs - 1)

    @property
    def ceiling(self) -> Value:
        return -inf if self._ceiling < self._lowest else self._ceiling / self._rows.scale

    def solve(self, incumbent: Incumbent, to_beat: Callable[[], Value], run: Run) -> None:
        """Offer arrangements, and lower the ceiling until it is no more than `to_beat()`."""
        generation = Generation(self._pricer, *guess_prices(self._pricer), run)
        generation.master.add(self._known(incumbent.best))
        widths = [WIDTH, EXACT] if self._rows.people < MANY_PEOPLE else [WIDTH - 1, WIDTH + 1]
        generation.converge(float(self._target(to_beat())), widths, run.part(0.45))
        if generation.bound.value >= self._target(to_beat()):
            generation.bound_roughly(run.part(0.5))
        bound = generation.bound
        self._ceiling = self._lattice.at_most(bound.value) if bound.value < inf else inf
        if self._ceiling >= self._target(to_beat()):
            self._offer(incumbent, dive(generation, float(self._lowest), run.part(0.9)))
        if bound.value < inf:
            aim = self._lattice, self._target(to_beat()), generation.unit
            for solution, ceiling in narrow(self._pricer, bound, *aim, run):
                self._ceiling = ceiling
                self._offer(incumbent, solution)

    def _target(self, to_beat: Value) -> Fraction:
        """Return the lowest score of interest, in the encoding's scale."""
        if to_beat == inf:
            return self._lattice.above(Fraction(2**63))
        if to_beat == -inf:
            return self._lowest
        return self._lattice.above(Fraction(to_beat) * self._rows.scale)

    def _known(self, best: Arrangement) -> Columns:
        is_here = best.cohort.places == self._rows.cohort.places
        return self._rows.columns_of(best.teams) if is_here else self._rows.no_columns()

    def _offer(self, incumbent: Incumbent, solution: Columns | None) -> None:
        if solution is not None:
            incumbent.offer(self._rows.cohort, self._rows.teams(solution))
