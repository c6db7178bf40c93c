"""Searches that prove nothing, but find good teams where the trees are slow to."""

import sys
from abc import ABC, abstractmethod

import numpy as np

from teamgain.solve.single.cover import Cover, new_cover, shrink
from teamgain.solve.single.forest import LANES, LONGEST_SLICE, Forest

# A scout's share of the work grows while the trees fail to finish, and is whole after this much.
FULL_SHARE_AFTER = 200_000_000


class Scout(ABC):
    """`share` is its work for each unit of the trees' work."""

    share: float
    _spent = 0

    def follow(self, forest: Forest, tree_work: float) -> None:
        """Catch up with the trees, for as long as the scout suits the problem."""
        allowed = self.share * tree_work * min(1, tree_work / FULL_SHARE_AFTER)
        for _ in range(int(self.share) + 1):
            due = allowed - self._spent >= LONGEST_SLICE
            if not due or forest.run.over or not len(forest.cases.open) or not self.suits(forest):
                return
            self._spent += self.search(forest)
            forest.cases.close(forest.score)

    @abstractmethod
    def suits(self, forest: Forest) -> bool: ...

    @abstractmethod
    def search(self, forest: Forest) -> int:
        """Search for one slice on each lane, and offer what is found. Return the work done."""


class Shrinker(Scout):
    """Looks for a smaller team that keeps the rules, where that is what counts most."""

    share = 3

    def __init__(self) -> None:
        self._covers: list[Cover] = []
        self._smallest = sys.maxsize

    def suits(self, forest: Forest) -> bool:
        """Whether there is no team yet, or its last member costs more than all skills are worth."""
        least, most = self._sizes(forest)
        if least > most or forest.team is None:
            return least <= most
        return forest.encoding.pair_cost * most >= forest.encoding.total

    def search(self, forest: Forest) -> int:
        least, most = self._sizes(forest)
        for lane in range(len(self._covers), LANES):
            self._covers.append(new_cover(forest.encoding, [forest.run.seed, lane]))
        for cover in self._covers:
            cover.state["least"], cover.state["most"] = least, most
        forest.run.call_each(shrink, [(cover, LONGEST_SLICE) for cover in self._covers], True)
        for cover in self._covers:
            if 0 < (size := int(cover.state[0]["found"])) <= most:
                self._smallest = min(self._smallest, size)
                forest.offer_members(cover.best[:size])
        return LANES * LONGEST_SLICE

    def _sizes(self, forest: Forest) -> tuple[int, int]:
        """Return the range of open sizes below any team that is known."""
        team, sizes = forest.team, forest.cases.size[forest.cases.open]
        known = min(self._smallest, len(team)) if team else self._smallest
        return int(sizes.min()), min(int(sizes.max()), known - 1)


class Rebuilder(Scout):
    """Keeps most of the best team and searches for the rest, in open cases of about its size.

    Depth-first search is slow to undo an early choice in a big team.
    """

    share = 1 / 3
    least_size = 12
    _freed, _turn = 10.0, 0

    def suits(self, forest: Forest) -> bool:
        return len(forest.team or ()) >= self.least_size

    def search(self, forest: Forest) -> int:
        cases, team = forest.cases, np.array(forest.team, np.uint32)
        self._turn += 1
        random, picked = np.random.default_rng([forest.run.seed, self._turn]), []
        for _ in range(LANES):
            distance = np.abs(cases.size[cases.open] - len(team) + random.normal())
            case = int(cases.open[np.argmin(distance + random.random(len(distance)) / 1000)])
            kept = max(0, min(len(team), cases.size[case]) - int(self._freed))
            picked.append((case, forest.plant(case, random.permutation(team)[:kept])))
        forest.explore(picked, LONGEST_SLICE)
        for _, tree in picked:
            # Free as many seats as one slice can search to the end about half of the time.
            finished = tree.state[0]["depth"] < 0
            self._freed = min(len(team), max(3, self._freed * (1.1 if finished else 0.9)))
        return sum(int(tree.state[0]["work"]) + LONGEST_SLICE // 30 for _, tree in picked)
