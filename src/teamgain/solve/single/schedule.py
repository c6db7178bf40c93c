"""Share the time between the open cases, so that a team and a valid bound exist at every moment.

Work is counted, not timed, and each round has the same two slices on any number of threads. So a
search that ends in a proof always ends with the same team.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

import numpy as np

from teamgain.model.problem import Team
from teamgain.solve.encoding import Encoding
from teamgain.solve.kernel import Index
from teamgain.solve.matrix import Matrix
from teamgain.solve.run import Answer, Run
from teamgain.solve.single.branch import explore
from teamgain.solve.single.cases import Cases
from teamgain.solve.single.node import new_node
from teamgain.solve.single.tree import Tree, new_tree, split_off, tree_bound
from teamgain.solve.single.twins import merge_twins

# A unit of work takes about a nanosecond. A long slice is worth a thread of its own.
FIRST_SLICE, LONG_SLICE, LONGEST_SLICE = 300_000, 500_000, 10_000_000
MOST_CASES_AT_ONCE = 64
# Depth-first search is slow to undo an early choice in a big team. So from this size on, and
# after this much work, one part in TREE_SHARE + 1 goes to rebuilding parts of the best team.
REBUILD_FROM_SIZE, REBUILD_AFTER, TREE_SHARE = 12, 20_000_000, 3


class Search:
    def __init__(self, encoding: Encoding, run: Run) -> None:
        self.encoding, self.run = encoding, run
        self.team: Team | None = None
        self.score: Fraction | None = None
        self.cases = Cases(encoding)
        self.rounds = 0
        self._trees: dict[int, list[Tree]] = {}
        self._spent = np.zeros(len(self.cases.size))
        self._nodes = [new_node(encoding.matrix), new_node(encoding.matrix)]
        self._rebuilt = 0
        self._freed = 10.0

    def offer(self, team: Team, score: Fraction) -> None:
        if self.score is None or score > self.score:
            self.team, self.score = team, score

    def solve(self, pause: Callable[[], bool] = lambda: False) -> Answer:
        """Search until there is a proof, the run is over, or `pause` says so."""
        self.cases.close(self.score)
        while len(self.cases.open) and not pause():
            if self.run.over and (self.rounds or self.team):
                break
            self._round()
            due = self._spent.sum() > REBUILD_AFTER + TREE_SHARE * self._rebuilt
            if due and len(self.team or ()) >= REBUILD_FROM_SIZE and len(self.cases.open):
                self._rebuild()
            if self.run.due:
                self.run.report(self.score, self._bound())
        return Answer(self.team, self._bound(), not len(self.cases.open))

    def _bound(self) -> Fraction | None:
        return self.cases.highest() if len(self.cases.open) else self.score

    @cached_property
    def _merged(self) -> tuple[Matrix, Index]:
        matrix, people = merge_twins(self.encoding, int(self.cases.size[self.cases.open].max()))
        # Loops over entries run faster when neighbours have equally many.
        return matrix, people[np.argsort(np.diff(matrix.start)[people], kind="stable")]

    def _round(self) -> None:
        self.rounds += 1
        cases, first_slice = self.cases, FIRST_SLICE + 30 * len(self.encoding.matrix.column)
        picked = self._pick(first_slice)
        work = int(min(LONGEST_SLICE, first_slice + self._spent[picked[0][0]] / 4))
        roots = [tree for _, tree in picked if tree.state[0]["nodes"] == 0]
        self._explore(picked, work)
        for case, _ in picked:
            self._spent[case] += work
            trees = self._trees[case] = [t for t in self._trees[case] if t.state[0]["depth"] >= 0]
            highest = max(map(tree_bound, trees), default=-np.inf)
            cases.bound[case] = min(cases.bound[case], highest)
        cases.close(self.score)
        for tree in roots:
            if len(cases.open) > 2:
                cases.share(tree.price)
                cases.close(self.score)
        for case in self._trees.keys() - set(cases.open.tolist()):
            del self._trees[case]

    def _explore(self, picked: list[tuple[int, Tree]], work: int) -> None:
        calls = []
        for (case, tree), node in zip(picked, self._nodes, strict=False):
            tree.state["goal"] = self.cases.goal(case, self.score)
            calls.append((self._merged[0], tree, node, work))
        self.run.call_each(explore, calls, work >= LONG_SLICE)
        for _, tree in picked:
            value = float(tree.state[0]["found"])
            if value > -math.inf:
                team = tuple(sorted(tree.best.tolist()))
                self.offer(team, self.encoding.score(value, len(team)))
                tree.state["found"] = -np.inf

    def _pick(self, first_slice: int) -> list[tuple[int, Tree]]:
        """Return up to two trees. A case comes sooner if it ranks high and has had little time."""
        by_bound = np.argsort(-self.cases.scores(), kind="stable")
        ranked = self.cases.open[by_bound[:MOST_CASES_AT_ONCE]]
        wait = (self._spent[ranked] + first_slice) * np.arange(1, len(ranked) + 1) ** 1.5
        first, *others = ranked[np.argsort(wait, kind="stable")[:2]].tolist()
        trees = self._trees_of(first)
        if len(trees) == 1 and self._spent[first] > 4 * LONG_SLICE:
            trees += filter(None, [split_off(trees[0])])
        picked = [(first, tree) for tree in trees]
        if len(picked) == 1 and others and self.rounds > 1:
            picked.append((others[0], self._trees_of(others[0])[0]))
        return picked

    def _trees_of(self, case: int) -> list[Tree]:
        if case not in self._trees:
            self._trees[case] = [self._plant(case, np.empty(0, np.uint32))]
        return self._trees[case]

    def _plant(self, case: int, fixed: Index) -> Tree:
        cases, people = self.cases, self._merged[1]
        candidates = people[~np.isin(people, fixed)] if len(fixed) else people
        tree = new_tree(int(cases.size[case]), candidates, fixed, cases.price(case))
        tree.state["least_unlisted"] = cases.least_unlisted[case]
        tree.state["most_unlisted"] = cases.most_unlisted[case]
        tree.state["bound"] = cases.bound[case]
        return tree

    def _rebuild(self) -> None:
        """Keep most of the best team and search for the rest, in open cases of about its size."""
        cases, team = self.cases, np.array(self.team, np.uint32)
        random = np.random.default_rng([self.run.seed, self.rounds])
        picked = []
        for _ in self._nodes:
            distance = np.abs(cases.size[cases.open] - len(team) + random.normal())
            case = int(cases.open[np.argmin(distance + random.random(len(distance)) / 1000)])
            kept = max(0, min(len(team), cases.size[case]) - int(self._freed))
            picked.append((case, self._plant(case, random.permutation(team)[:kept])))
        self._explore(picked, LONGEST_SLICE)
        for _, tree in picked:
            # Free as many seats as one slice can search to the end about half of the time.
            finished = tree.state[0]["depth"] < 0
            self._freed = min(len(team), max(3, self._freed * (1.1 if finished else 0.9)))
            self._rebuilt += tree.state[0]["work"] + FIRST_SLICE
        cases.close(self.score)
