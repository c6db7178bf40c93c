"""Searches that prove nothing, but find good teams where the trees are slow to."""

import sys
from abc import ABC, abstractmethod

import numpy as np

from teamgain.solve.single.anneal import Walk, anneal, new_walk
from teamgain.solve.single.cover import Cover, new_cover, shrink
from teamgain.solve.single.forest import LANES, LONGEST_SLICE, Forest

# A scout's share of the work grows while the trees fail to finish, and is whole after this much.
FULL_SHARE_AFTER = 200_000_000


class Scout(ABC):
    """`share` is its work for each unit of the trees' work."""

    share: float
    _spent = 0.0

    def follow(self, forest: Forest) -> None:
        """Catch up with the trees, for as long as the scout suits the problem."""
        allowed = self.share * forest.work * min(1, forest.work / FULL_SHARE_AFTER)
        # What a scout passes up is not owed to it later.
        self._spent = max(self._spent, allowed - (1 + self.share * LANES) * LONGEST_SLICE)
        while allowed - self._spent >= LONGEST_SLICE and len(forest.cases.open):
            if forest.run.over or not self.suits(forest):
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


class Annealer(Scout):
    """Cools from the best team, each time more slowly, until that has long brought nothing."""

    share = 1.5
    least_size, patience = 10, 2
    # The heat at the start and the end, in what a typical unit is worth to the whole team.
    hottest, coolest = 0.5, 0.12

    def __init__(self) -> None:
        self._walks: list[Walk] = []
        self._heats: list[float] = []
        self._turns = self._failures = 0

    def suits(self, forest: Forest) -> bool:
        big = len(forest.team or ()) >= self.least_size
        return big and self._failures <= self.patience and forest.encoding.is_plain

    def search(self, forest: Forest) -> int:
        encoding, team, score = forest.encoding, forest.team or (), forest.score
        unit = len(team) * encoding.typical_weight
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
