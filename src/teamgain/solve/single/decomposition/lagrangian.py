"""The Lagrangian bound by clusters, and the subgradient method that lowers it.

With a price on each row and on a seat, no team of k has a value above

    Σ (k·weight − price) + k·seat + the sum of each cluster's best subteam,

where a row that is not needed counts 0 if that is more.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints
from teamgain.solve.single.branch_and_bound.lagrangian import ROUNDING
from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.decomposition.enumeration import list_subteams, new_listing
from teamgain.solve.single.decomposition.params import DecompositionParams


class Prices(NamedTuple):
    row: Floats
    seat: float
    best: Floats  # what each cluster's best subteam is worth at these prices


Pricing = Generator[int, None, Prices | None]


class Clusters:
    """`holds` is people × rows, for the units and the rows of which a team needs a holder."""

    def __init__(
        self, shared: SharedState, holds: Flags, cluster: Ints, params: DecompositionParams
    ) -> None:
        self._shared, self.params, matrix = shared, params, shared.matrix
        self.needed = matrix.hard & ~matrix.signed & (matrix.least > 0)
        self.holds = holds & (self.needed | (matrix.weight > 0))
        holders = np.eye(cluster.max() + 1)[cluster].T @ self.holds[shared.people]
        self._linking = (holders > 0).sum(0) > 1
        self.listing = new_listing(
            matrix, shared.people, cluster, holders.argmax(0), params.most_subteams
        )

    @property
    def work(self) -> int:
        """The work of the latest listing."""
        return int(self.listing.state[0]["work"]) + self.params.work_per_step

    def bound(self, sizes: Ints, prices: Prices) -> Floats:
        rest = sizes[:, None] * self._shared.matrix.weight - prices.row
        rows = np.where(self.needed, rest, np.maximum(rest, 0)).sum(1)
        spread = sizes * (self._shared.encoding.total + abs(prices.seat) + prices.row.sum())
        bound: Floats = rows + sizes * prices.seat + prices.best.sum()
        bound += ROUNDING * (1 + spread)
        return bound

    def list_near_best(self, prices: Prices, slack: float) -> bool:
        """List each subteam that is within `slack` of its cluster's best. False if too many are."""
        self.listing.threshold[:] = prices.best - slack
        return self._list(prices.row, prices.seat, only_best=False)

    def _list(self, row: Floats, seat: float, only_best: bool) -> bool:
        self.listing.price[:], self.listing.base[:] = row, -self._shared.matrix.own - seat
        work = self.params.most_work_to_price if only_best else self.params.most_work_to_list
        return self._shared.run.call(list_subteams, self.listing, only_best, work)

    def improve(self, case: int, row: Floats, seat: float) -> Pricing:
        """Take subgradient steps from these prices. Yield the work of each, and return the best."""
        shared, params = self._shared, self.params
        sizes = shared.cases.size[case : case + 1]
        size, unit = int(sizes[0]), sizes[0] * shared.encoding.typical_weight
        # A unit that only one cluster holds is worth its full value to that cluster.
        low = np.where(self._linking, 0, size * shared.matrix.weight)
        high = np.where(self.needed, np.inf, size * shared.matrix.weight)
        low, high = np.append(low, -np.inf), np.append(high, np.inf)
        price, direction = np.append(row, seat).clip(low, high), np.zeros(len(low))
        best, lowest, step_size, stalled, failures = None, np.inf, 1.0, 0, 0
        for _ in range(params.most_steps):
            listed = self._list(price[:-1], price[-1], only_best=True)
            yield self.work
            if not listed:
                # Seats are so cheap that the subteams grow too large to search.
                price[-1], step_size, failures = (
                    price[-1] + unit / 2,
                    step_size * params.shrink,
                    failures + 1,
                )
                if failures > params.most_failures:
                    break
                continue
            prices = Prices(price[:-1].copy(), float(price[-1]), self.listing.threshold.copy())
            bound, cutoff = self.bound(sizes, prices)[0], shared.cases.cutoff(case, shared.score)
            stalled += 1
            if bound < lowest:
                best, lowest, stalled = prices, bound, 0
            elif stalled >= params.stall:
                step_size, stalled = step_size * params.shrink, 0
            direction = self._residuals(size) + params.deflection * direction
            direction[((direction < 0) & (price <= low)) | ((direction > 0) & (price >= high))] = 0
            if (
                lowest < cutoff
                or step_size < params.least_step_size
                or direction @ direction < 1e-9
            ):
                break
            distance = step_size * (bound - max(cutoff - 1, lowest - params.farthest_aim * unit))
            price = (price + distance / (direction @ direction) * direction).clip(low, high)
        return best

    def _residuals(self, size: int) -> Floats:
        """Return how far the best subteams fall short in each row, and their members too many."""
        member = self.listing.member[: len(self.listing.threshold)]
        seated = member < len(self.holds)
        held = (self.holds.take(member, 0, mode="clip") & seated[:, :, None]).any(1).sum(0)
        return np.append(1.0 - held, seated.sum() - size)
