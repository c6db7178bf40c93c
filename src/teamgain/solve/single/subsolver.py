"""Searches that prove nothing, but find good teams where the trees are slow to."""

import sys
from abc import ABC, abstractmethod

import numpy as np

from teamgain.solve.single.branch_and_bound.state import LANES, LONGEST_SLICE, Forest
from teamgain.solve.single.heuristics.annealing import Walk, anneal, new_walk
from teamgain.solve.single.heuristics.row_weighting import Cover, new_cover, shrink


class Scout(ABC):
    """`share` is its work for each unit of work that goes into a proof.

    The share starts small, and is whole once `full_share_after` units have brought no proof.
    """

    share: float
    full_share_after = 200_000_000
    work = 0
    _passed_up = 0.0

    def follow(self, forest: Forest, proving: int) -> None:
        """Catch up with the work that went into `proving`, if the scout suits the problem now."""
        allowed = self.share * proving * min(1, proving / self.full_share_after)
        while allowed - self._passed_up - self.work >= LONGEST_SLICE:
            if forest.run.over or not len(forest.cases.open) or not self.suits(forest):
                self._passed_up = allowed - self.work
                return
            self.work += self.search(forest)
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
        least, most = self._sizes(forest)
        return least <= most and (forest.team is None or forest.wants_fewer)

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


class Annealer(Scout):
    """Cools from the best team, each time more slowly, until that has long brought nothing."""

    share, full_share_after = 0.25, 1_000_000_000
    least_size, patience = 10, 2
    # The heat at the start and the end, in what a typical unit is worth to the whole team.
    hottest, coolest = 0.5, 0.12

    def __init__(self) -> None:
        self._walks: list[Walk] = []
        self._heats: list[float] = []
        self._turns = self._failures = 0

    def suits(self, forest: Forest) -> bool:
        big = len(forest.team or ()) >= self.least_size
        return big and self._failures <= self.patience and forest.encoding.total > 0

    def search(self, forest: Forest) -> int:
        encoding, team, score = forest.encoding, forest.team or (), forest.score
        learners = len(team) - int(encoding.matrix.listed[list(team)].sum())
        unit = max(1, learners) * encoding.typical_weight
        if not self._heats:
            self._turns, self._failures = self._turns + 1, self._failures + 1
            self._heats = np.geomspace(self.coolest, self.hottest, 4 << self._turns).tolist()
            seeds = ([forest.run.seed, self._turns, lane] for lane in range(LANES))
            self._walks = [new_walk(encoding, team, seed) for seed in seeds]
        heat = self._heats.pop() * unit
        for walk in self._walks:
            # The penalty follows what it takes to keep the rules about half of the time.
            factor = 1.5 if walk.state[0]["shortfall"] else 0.8
            walk.state["penalty"] = max(unit, walk.state[0]["penalty"] * factor)
        calls = [(encoding.matrix, walk, heat, LONGEST_SLICE // 2) for walk in self._walks]
        forest.run.call_each(anneal, calls, True)
        for walk in self._walks:
            if size := walk.state[0]["found"]:
                forest.offer_members(walk.best[:size])
        self._failures *= forest.score == score
        return LANES * LONGEST_SLICE // 2


class Rebuilder(Scout):
    """Keeps most of the best team and searches for the rest, in open cases of about its size.

    Depth-first search is slow to undo an early choice in a big team.
    """

    share = 0.2
    # Without wishes and ties, annealing does better on all but the biggest teams.
    least_size, least_plain_size = 12, 25
    _freed, _turn = 10.0, 0

    def suits(self, forest: Forest) -> bool:
        least = self.least_plain_size if forest.encoding.is_plain else self.least_size
        return len(forest.team or ()) >= least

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
