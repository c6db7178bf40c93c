"""Column generation: the prices that give the lowest bound."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple, Protocol

import numpy as np

from teamgain.arrays import Floats
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import Columns, Rows
from teamgain.solve.partition.column_generation.master import Master, Optimum
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Priced

# Shares of a team's usual score.
FIRST_BOX, LEAST_PROFIT, NEARLY = 0.005, 1e-8, 0.002
LARGEST_BOX = 1e5
TOLERANCES = 0.12, 0.04, 0.015, 0.005, 0.002
# The box widens after a step that kept half of its promise, and more after one that kept all.
GROWTH, FREE_GROWTH = 1.5, 3
# A group that cannot be filled costs this many usual scores for each place of the cohort.
PENALTY = 100
COLUMNS_PER_ROW, LEAST_COLUMNS = 6, 1_000


class Bound(NamedTuple):
    """No column makes a profit at `prices`, so no solution scores more than `value`."""

    value: float
    prices: Floats


class Pricing(Protocol):
    @property
    def rows(self) -> Rows: ...

    def best(self, prices: Floats, above: float, width: int, run: Run) -> Priced: ...


class Generation:
    """The master's prices stay in a box around the best so far, of which `guess` is the first.

    `unit` is a team's usual score. Only an exact search for columns lowers `bound`.
    """

    def __init__(self, pricer: Pricing, guess: Floats, unit: float, run: Run) -> None:
        self._pricer, self.rows, self.unit = pricer, pricer.rows, unit
        self.master, self.bound = Master(pricer.rows, unit, run), Bound(inf, guess)
        self._centre, self._box = guess, FIRST_BOX * unit
        self._estimate = inf  # the bound at the centre, if no better columns are found
        self._lowest = -PENALTY * unit * len(self.rows.cohort.places)

    def converge(self, target: float, widths: Sequence[int], run: Run) -> None:
        """Go on until the bound is below `target`, or no width finds more."""
        for width in widths:
            share = 2 * LEAST_PROFIT if width == EXACT else NEARLY
            self._estimate = inf
            # Once even a narrow search puts the bound below the target, an exact one is due.
            while (self.bound.value if width == EXACT else self._estimate) >= target:
                if run.over or not (optimum := self.solve()):
                    return
                if self._step(optimum, width, run) <= share * self.unit * self.rows.teams_left:
                    break

    def reserve(self, columns: Columns) -> None:
        """From now on, look only at solutions with these columns. The bound is for the rest."""
        self.rows.reserve(columns)
        self.master.drop(np.flatnonzero(~self.rows.fit(self.master.columns)))
        self.bound = Bound(inf, self._centre)

    def solve(self) -> Optimum | None:
        low, high, rows = self._centre - self._box, self._centre + self._box, self.rows
        # A row that may stay empty gains nothing from a negative price.
        low[rows.least == 0] = np.maximum(0, low[rows.least == 0])
        low[rows.first_group :] = self._lowest
        return self.master.solve(low, np.maximum(low, high))

    def _step(self, optimum: Optimum, width: int, run: Run) -> float:
        """Price once. Return by how much the bound may still fall, as far as `width` sees."""
        (prices, _, value, is_boxed), above = optimum, LEAST_PROFIT * self.unit
        self._thin_out(prices)
        found = self._price(prices, above, width, run)
        new, old = (self.rows.value(self._settled(each)) for each in (prices, self._centre))
        if (new <= old or not found) and not run.over:
            self._centre = prices
            if is_boxed and old - new >= new - value - above:
                self._box *= GROWTH if found else FREE_GROWTH
        self._estimate = min(new, old) if found else new
        self._lowest = min(self._lowest, -PENALTY * self._box)
        if is_boxed:
            return inf if self._box < LARGEST_BOX * self.unit else 0
        return (self.bound.value if width == EXACT else self._estimate) - value if found else 0

    def _price(self, prices: Floats, above: float, width: int, run: Run) -> int:
        columns, most = self._pricer.best(prices, above, width, run)
        if most.max() < inf:
            safe = prices + most
            value = self.rows.value(safe) + self.rows.error(safe)
            self.bound = Bound(value, safe) if value < self.bound.value else self.bound
        self.master.add(columns)
        return len(columns.score)

    def _settled(self, prices: Floats) -> Floats:
        """Give each group the lowest price at which no known column makes a profit."""
        prices, groups, known = (
            prices.copy(),
            slice(self.rows.first_group, None),
            self.master.columns,
        )
        prices[groups] = 0
        profit = known.profit(prices)
        prices[groups] = np.where(self.rows.least[groups] > 0, self._lowest, 0)
        np.maximum.at(prices, known.row[:, 0], profit)
        return prices

    def _thin_out(self, prices: Floats) -> None:
        most, columns = LEAST_COLUMNS + COLUMNS_PER_ROW * len(prices), self.master.columns
        if len(columns.score) > most:
            profit = np.maximum(columns.profit(prices), columns.profit(self._settled(self._centre)))
            worst = np.argsort(-profit)[most // 2 :]
            self.master.drop(np.sort(worst[profit[worst] < -NEARLY * self.unit]))

    def bound_roughly(self, run: Run) -> None:
        """Show that no team beats the known ones by much at the best prices, and then by less."""
        for above in (tolerance * self.unit for tolerance in TOLERANCES):
            prices = self._settled(self._centre)
            if self.rows.value(prices) + above * self.rows.teams_left < self.bound.value:
                self._price(prices, above, EXACT, run)
