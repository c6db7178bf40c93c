"""Aggregation of the groups that take mostly the same teams, against symmetry.

Tasks with common needs can swap their teams in countless ways, each of which a search would try.
So it picks only the teams, and a bipartite matching then gives them their places, if that is
possible. Invariant: each solution of the given problem is one of the merged problem.
"""

from copy import copy

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import (
    MasterColumns,
    MasterProblem,
    joined,
)
from teamgain.solve.partition.column_generation.params import INTEGER


class MergedGroups:
    """`problem`, `columns` and `duals` are those after merging. The duals stay feasible."""

    def __init__(self, problem: MasterProblem, columns: MasterColumns, duals: Floats) -> None:
        self._given_problem, self._given = problem, columns
        self.problem, self.columns, self.duals = problem, columns, duals
        self._merged = np.empty(0, np.int64)
        if len(problem.groups) > 1 and len(columns.score):
            self._keys = self._keys_of(columns)
            _, team, suited = np.unique(self._keys, return_inverse=True, return_counts=True)
            sharing = np.bincount(columns.group_row, suited[team] - INTEGER.least_sharing + 1e-9)
            shared = np.flatnonzero(sharing > 0)
            gap = float(columns.reduced_costs(duals).max())
            spread = INTEGER.dual_spread * gap + problem.error(duals)
            alike = shared[duals[shared] >= duals[shared].max(initial=-np.inf) - spread]
            if len(alike) > 1:
                self._merged = alike
                self._merge(team)

    def _keys_of(self, columns: MasterColumns) -> Ints:
        """Return values that are equal for columns that differ only in their group."""
        first = self.problem.first_member_entry
        members = np.where(columns.amount > 0, columns.row, -1)[:, first:]
        score = columns.score.round(6) + 0.0  # The sum turns −0.0, whose bytes differ, into 0.0.
        table = np.column_stack([np.sort(members), columns.amount[:, :first], score])
        return np.ascontiguousarray(table).view(f"V{table.shape[1] * table.itemsize}").ravel()

    def _merge(self, team: Ints) -> None:
        given, merged, kept = self._given, self._merged, self._merged[0]
        self.problem, self.duals = copy(self.problem), self.duals.copy()
        self.problem.least, self.problem.most = self.problem.least.copy(), self.problem.most.copy()
        for limit in (self.problem.least, self.problem.most):
            limit[merged], limit[kept] = 0, limit[merged].sum()
        self.duals[kept] = self.duals[merged].max()
        is_merged = np.isin(given.group_row, merged)
        by_score = np.flatnonzero(is_merged)[np.argsort(-given.score[is_merged], kind="stable")]
        once = given.take(by_score[np.unique(team[by_score], return_index=True)[1]])
        once.group_row[:] = kept
        self.columns = joined([given.take(np.flatnonzero(~is_merged)), once])
        self._by_key = np.flatnonzero(is_merged)[np.argsort(team[is_merged], kind="stable")]
        self._keys = self._keys[self._by_key]

    def unmerged(self, solution: MasterColumns, run: Run) -> MasterColumns | None:
        """Return a solution with each team in a group that it suits, if there is a way."""
        is_merged = np.isin(solution.group_row, self._merged)
        if not is_merged.any():
            return solution
        with run.paused():
            from scipy.optimize import linear_sum_assignment

        least = self._given_problem.least[self._merged].astype(int)
        most = self._given_problem.most[self._merged].astype(int)
        place = np.repeat(self._merged, most)
        is_required = np.concatenate([np.arange(b) < a for a, b in zip(least, most, strict=True)])
        keys, groups = self._keys_of(solution)[is_merged], self._given.group_row
        starts, ends = self._keys.searchsorted(keys), self._keys.searchsorted(keys, "right")
        runs = zip(starts, ends, strict=True)
        suits = np.array([np.isin(place, groups[self._by_key[a:b]]) for a, b in runs])
        teams, taken = linear_sum_assignment(suits * (len(place) + 1 + is_required), maximize=True)
        if not suits[teams, taken].all() or is_required[taken].sum() < is_required.sum():
            return None
        placed = solution._replace(row=solution.row.copy())
        placed.group_row[is_merged] = place[taken]
        return placed
