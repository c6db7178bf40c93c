"""The bound by clusters, and prices that make it low.

With a price on each column and on a seat, no team of k has a value above

    Σ (k·weight − price) + k·seat + the sum of each cluster's best squad,

where a column that is not needed counts 0 if that is more.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints
from teamgain.solve.single.branch_and_bound.lagrangian import ROUNDING
from teamgain.solve.single.branch_and_bound.state import Forest
from teamgain.solve.single.decomposition.enumeration import list_squads, new_listing

MOST_SQUADS = 500_000
MOST_WORK_TO_PRICE, MOST_WORK_TO_LIST, WORK_PER_STEP = 30_000_000, 300_000_000, 150_000
MOST_STEPS, MOST_FAILURES = 300, 10
# The pace shrinks after STALL steps without a better bound, until it is the SLOWEST.
SHRINK, STALL, SLOWEST = 0.7, 8, 0.02
DEFLECTION = 0.7
# A step aims at most this far below the best bound, in the worth of a typical unit.
FARTHEST_AIM = 3


class Prices(NamedTuple):
    column: Floats
    seat: float
    best: Floats  # what each cluster's best squad is worth at these prices


Pricing = Generator[int, None, Prices | None]


class Clusters:
    """`holds` is people × columns, for the units and the columns of which a team needs a holder."""

    def __init__(self, forest: Forest, holds: Flags, cluster: Ints) -> None:
        self._forest, matrix = forest, forest.matrix
        self.needed = matrix.hard & ~matrix.signed & (matrix.least > 0)
        self.holds = holds & (self.needed | (matrix.weight > 0))
        holders = np.eye(cluster.max() + 1)[cluster].T @ self.holds[forest.people]
        self._shared = (holders > 0).sum(0) > 1
        self.listing = new_listing(matrix, forest.people, cluster, holders.argmax(0), MOST_SQUADS)

    @property
    def work(self) -> int:
        """The work of the latest listing."""
        return int(self.listing.state[0]["work"]) + WORK_PER_STEP

    def bound(self, sizes: Ints, prices: Prices) -> Floats:
        rest = sizes[:, None] * self._forest.matrix.weight - prices.column
        columns = np.where(self.needed, rest, np.maximum(rest, 0)).sum(1)
        spread = sizes * (self._forest.encoding.total + abs(prices.seat) + prices.column.sum())
        bound: Floats = columns + sizes * prices.seat + prices.best.sum()
        bound += ROUNDING * (1 + spread)
        return bound

    def list_near_best(self, prices: Prices, slack: float) -> bool:
        """List each squad that is within `slack` of its cluster's best. False if too many are."""
        self.listing.floor[:] = prices.best - slack
        return self._list(prices.column, prices.seat, only_best=False)

    def _list(self, column: Floats, seat: float, only_best: bool) -> bool:
        self.listing.price[:], self.listing.base[:] = column, -self._forest.matrix.own - seat
        work = MOST_WORK_TO_PRICE if only_best else MOST_WORK_TO_LIST
        return self._forest.run.call(list_squads, self.listing, only_best, work)

    def improve(self, case: int, column: Floats, seat: float) -> Pricing:
        """Take subgradient steps from these prices. Yield the work of each, and return the best."""
        forest, sizes = self._forest, self._forest.cases.size[case : case + 1]
        size, unit = int(sizes[0]), sizes[0] * forest.encoding.typical_weight
        # A unit that only one cluster holds is worth its full value to that cluster.
        low = np.where(self._shared, 0, size * forest.matrix.weight)
        high = np.where(self.needed, np.inf, size * forest.matrix.weight)
        low, high = np.append(low, -np.inf), np.append(high, np.inf)
        price, heading = np.append(column, seat).clip(low, high), np.zeros(len(low))
        best, lowest, pace, stalled, failures = None, np.inf, 1.0, 0, 0
        for _ in range(MOST_STEPS):
            listed = self._list(price[:-1], price[-1], only_best=True)
            yield self.work
            if not listed:
                # Seats are so cheap that the squads grow too large to search.
                price[-1], pace, failures = price[-1] + unit / 2, pace * SHRINK, failures + 1
                if failures > MOST_FAILURES:
                    break
                continue
            prices = Prices(price[:-1].copy(), float(price[-1]), self.listing.floor.copy())
            bound, goal = self.bound(sizes, prices)[0], forest.cases.goal(case, forest.score)
            stalled += 1
            if bound < lowest:
                best, lowest, stalled = prices, bound, 0
            elif stalled >= STALL:
                pace, stalled = pace * SHRINK, 0
            heading = self._gaps(size) + DEFLECTION * heading
            heading[((heading < 0) & (price <= low)) | ((heading > 0) & (price >= high))] = 0
            if lowest < goal or pace < SLOWEST or heading @ heading < 1e-9:
                break
            distance = pace * (bound - max(goal - 1, lowest - FARTHEST_AIM * unit))
            price = (price + distance / (heading @ heading) * heading).clip(low, high)
        return best

    def _gaps(self, size: int) -> Floats:
        """Return how far the best squads fall short in each column, and their members too many."""
        member = self.listing.member[: len(self.listing.floor)]
        seated = member < len(self.holds)
        held = (self.holds.take(member, 0, mode="clip") & seated[:, :, None]).any(1).sum(0)
        return np.append(1.0 - held, seated.sum() - size)
