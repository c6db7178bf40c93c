"""Treats groups that take mostly the same teams as one.

Tasks with common needs can swap their teams in countless ways, each of which a search would try.
So it picks only the teams, and a matching then gives them their places, if that is possible.
"""

from copy import copy

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import Columns, Rows, joined

# A group is merged if its teams suit this many groups on average, and if its price is within
# this share of the gap from the highest. A lower price shows that its needs are hard to meet.
LEAST_SHARING, PRICE_SPREAD = 2.0, 0.5


class Merger:
    """`rows`, `columns` and `prices` are those after merging. No column makes a profit."""

    def __init__(self, rows: Rows, columns: Columns, prices: Floats) -> None:
        self._given, self._limits, self._first = columns, rows, 2 + len(rows.counted)
        self.rows, self.columns, self.prices = rows, columns, prices
        self._merged = np.empty(0, np.int64)
        if len(rows.groups) > 1 and len(columns.score):
            self._keys = self._keys_of(columns)
            _, team, suited = np.unique(self._keys, return_inverse=True, return_counts=True)
            group = columns.row[:, 0]
            sharing = np.bincount(group, suited[team] - LEAST_SHARING + 1e-9)
            shared = np.flatnonzero(sharing > 0)
            slack = PRICE_SPREAD * float(-columns.profit(prices).min()) + rows.error(prices)
            alike = shared[prices[shared] >= prices[shared].max(initial=-np.inf) - slack]
            if len(alike) > 1:
                self._merged = alike
                self._merge(team)

    def _keys_of(self, columns: Columns) -> Ints:
        """Return values that are equal for columns that differ only in their group."""
        members = np.where(columns.amount > 0, columns.row, -1)[:, self._first :]
        parts = np.sort(members), columns.amount[:, : self._first], columns.score.round(6) + 0.0
        table = np.ascontiguousarray(np.column_stack(parts))
        return table.view(f"V{table.shape[1] * table.itemsize}").ravel()

    def _merge(self, team: Ints) -> None:
        given, merged, kept = self._given, self._merged, self._merged[0]
        self.rows, self.prices = copy(self.rows), self.prices.copy()
        self.rows.least, self.rows.most = self.rows.least.copy(), self.rows.most.copy()
        for limit in (self.rows.least, self.rows.most):
            limit[merged], limit[kept] = 0, limit[merged].sum()
        self.prices[kept] = self.prices[merged].max()
        is_merged = np.isin(given.row[:, 0], merged)
        by_score = np.flatnonzero(is_merged)[np.argsort(-given.score[is_merged], kind="stable")]
        once = given.take(by_score[np.unique(team[by_score], return_index=True)[1]])
        once.row[:, 0] = kept
        self.columns = joined([given.take(np.flatnonzero(~is_merged)), once])
        self._by_key = np.flatnonzero(is_merged)[np.argsort(team[is_merged], kind="stable")]
        self._keys = self._keys[self._by_key]

    def placed(self, solution: Columns, run: Run) -> Columns | None:
        """Return a solution with each team in a group that it suits, if there is a way."""
        is_merged = np.isin(solution.row[:, 0], self._merged)
        if not is_merged.any():
            return solution
        with run.paused():
            from scipy.optimize import linear_sum_assignment

        least, most = (
            limit[self._merged].astype(int) for limit in (self._limits.least, self._limits.most)
        )
        place = np.repeat(self._merged, most)
        is_required = np.concatenate([np.arange(b) < a for a, b in zip(least, most, strict=True)])
        keys = self._keys_of(solution)[is_merged]
        runs = zip(
            self._keys.searchsorted(keys), self._keys.searchsorted(keys, "right"), strict=True
        )
        suits = np.array([np.isin(place, self._given.row[self._by_key[a:b], 0]) for a, b in runs])
        teams, taken = linear_sum_assignment(suits * (len(place) + 1 + is_required), maximize=True)
        if not suits[teams, taken].all() or is_required[taken].sum() < is_required.sum():
            return None
        row = solution.row.copy()
        row[is_merged, 0] = place[taken]
        return solution._replace(row=row)
