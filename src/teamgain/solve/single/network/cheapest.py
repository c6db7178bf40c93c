"""The team that keeps the rules with the least sum of distances: a quadratic set cover.

A few greedy dives give an incumbent, and branch and bound does the rest. The kernel hands control
back whenever it lacks someone's distances, so it needs no table of them all.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.problem import Problem
from teamgain.model.task import Team
from teamgain.model.ties.network import Network
from teamgain.solve.common.encoding import EXACT_BELOW
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.network.distance_table import DistanceTable
from teamgain.solve.single.network.params import COVER, TABLE
from teamgain.solve.single.network.rows import (
    cover_candidates,
    fewest_members,
    make_cover_rows,
    reach_of,
)
from teamgain.solve.single.network.search import advance
from teamgain.solve.single.network.tree import NOBODY, make_node, make_tree


class CheapestCover:
    """Scores here are −λ · cost: what is learnt is left out."""

    def __init__(self, problem: Problem, network: Network, run: Run) -> None:
        self._run, self._price = run, problem.lam / network.scale
        self._people, rows = cover_candidates(problem)
        count, depth = len(self._people), min(problem.most_members_needed, len(self._people))
        if count * max(depth, len(rows) / 2) > TABLE.most_cells:
            raise Halt(PastLimit(Limit.NETWORK, TABLE.most_cells // max(depth, len(rows) // 2)))
        sums = (np.abs(each.amounts.astype(float)).sum() for each in rows)
        if max(network.path_bound * depth**2, *sums) >= EXACT_BELOW:
            raise Halt(PastLimit(Limit.PRECISION))
        self._cover = make_cover_rows(rows, count)
        self._table = DistanceTable(network, self._people, len(rows), reach_of(problem), depth)
        self._table.find_nearest(rows, run)
        self._tree = make_tree(count, len(rows), depth)
        self._node = make_node(count, len(rows), len(self._cover.row))
        self._fewest = fewest_members(rows, count)
        self._state, self._bound = self._tree.state[0], 0.0

    @property
    def team(self) -> Team | None:
        members = self._people[self._tree.best[: self._state["size"]]]
        return tuple(sorted(members.tolist())) or None

    def solve(self, enough: Callable[[], bool] = lambda: False) -> SearchResult:
        """Search until it is proved, the time is up, or there is `enough`."""
        self._explore(COVER.dives, enough)
        if not (enough() or self._run.over):
            self._explore(0, enough)
        proved = bool(self._bound >= self._state["best_cost"])
        return SearchResult(self.team, self._score(self._bound), proved)

    def _explore(self, width: int, enough: Callable[[], bool]) -> None:
        tree, state, run, count = self._tree, self._state, self._run, len(self._people)
        tree.people[0], tree.load[0], tree.total[:], tree.helped[:] = np.arange(count), 0, 0, 0
        tree.levels[0]["count"], tree.levels[0]["tried"] = count, -1
        state["level"], state["width"], steps, late = 0, width, COVER.first_steps, 0
        while state["level"] >= 0 and not enough():
            late += run.over
            if late > (0 if self.team else COVER.late_calls):
                break
            lacking = run.call(advance, self._cover, self._table.distances, tree, self._node, steps)
            if lacking != NOBODY:
                # Each other member lies on a way between a pair, so k cost k − 1 times any pair.
                limit = state["best_cost"] / max(1, self._fewest - 1)
                self._table.add(lacking, self._likely(), limit)
            steps = min(2 * steps, COVER.late_steps if late else COVER.most_steps)
            self._bound = max(self._bound, self._lower_bound(width))
            if run.due:
                run.report(self._score(state["best_cost"]), self._score(self._bound))

    def _likely(self) -> Ints:
        """Return the candidates who may be taken soon: this level's, the likeliest first."""
        tree, found = self._tree, []
        for level in range(self._state["level"], -1, -1):
            left = slice(tree.levels[level]["tried"], tree.levels[level]["holders"])
            found.append(tree.people[level, left][np.argsort(tree.bound[level, left])])
        return np.array(list(dict.fromkeys(np.concatenate(found).tolist())), np.int64)

    def _lower_bound(self, width: int) -> float:
        """No team costs less than the best one and the root's children that are still open."""
        level, root = self._state["level"], self._tree.levels[0]
        done = 0 if width else root["holders"] if level < 0 else root["tried"] - (level > 0)
        return float(
            self._tree.bound[0, done : root["holders"]].min(initial=self._state["best_cost"])
        )

    def _score(self, cost: float) -> Fraction | None:
        return None if cost == np.inf else -self._price * int(cost)
