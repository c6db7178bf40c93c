"""Large neighbourhood search."""

import numpy as np

from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.subsolver import Subsolver


class LargeNeighbourhoodSearch(Subsolver):
    """Keeps most of the best team and searches for the rest, in open cases of about its size.

    Depth-first search is slow to undo an early choice in a big team.
    """

    # Without wishes and ties, annealing does better on all but the biggest teams.
    least_size, least_plain_size = 12, 25
    _freed, _turn = 10.0, 0

    def suits(self, shared: SharedState) -> bool:
        least = self.least_plain_size if shared.encoding.is_plain else self.least_size
        return len(shared.team or ()) >= least

    def search(self, shared: SharedState) -> int:
        cases, team = shared.cases, np.array(shared.team, np.uint32)
        self._turn += 1
        random, picked = np.random.default_rng([shared.run.seed, self._turn]), []
        for _ in range(shared.slices.at_once):
            distance = np.abs(cases.size[cases.open] - len(team) + random.normal())
            case = int(cases.open[np.argmin(distance + random.random(len(distance)) / 1000)])
            kept = max(0, min(len(team), cases.size[case]) - int(self._freed))
            picked.append((case, shared.open_tree(case, random.permutation(team)[:kept])))
        shared.explore(picked, shared.slices.longest)
        for _, tree in picked:
            # Free as many seats as one slice can search to the end about half of the time.
            finished = tree.state[0]["depth"] < 0
            self._freed = min(len(team), max(3, self._freed * (1.1 if finished else 0.9)))
        return sum(int(tree.state[0]["work"]) + shared.slices.longest // 30 for _, tree in picked)
