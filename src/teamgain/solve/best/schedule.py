"""Share the time between the open cases, so that a team and a valid bound exist at every moment.

Work is counted, not timed, and each round has the same two slices on any number of threads. So a
search that ends in a proof always ends with the same team.
"""

import math
from fractions import Fraction

import numpy as np

from teamgain.model.problem import Team
from teamgain.solve.best.bound import E
from teamgain.solve.best.branch import explore
from teamgain.solve.best.cases import Cases
from teamgain.solve.best.tree import Tree, new_node, new_tree, split_off, tree_bound
from teamgain.solve.best.twins import merge_twins
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Answer, Run

# A unit of work takes about a nanosecond.
FIRST_SLICE = E("FIRST", 300_000)
LONG_SLICE = 500_000
LONGEST_SLICE = 10_000_000
MOST_TREES = 64
DEBUG = E("DEBUG", 0)
POWER = E("POWER", 2.0)
LNS = E("LNS", 3)
LNSW = E("LNSW", 20_000_000)


class Search:
    def __init__(self, encoding: Encoding, run: Run) -> None:
        self.encoding, self.run = encoding, run
        self.team: Team | None = None
        self.score: Fraction | None = None
        self.cases = Cases(encoding)
        self._trees: dict[int, list[Tree]] = {}
        self._spent = np.zeros(len(self.cases.size))
        self._nodes = [new_node(encoding.matrix), new_node(encoding.matrix)]
        self._first_slice = FIRST_SLICE + 30 * len(encoding.matrix.column)
        self._rounds = 0
        self._random: np.random.Generator | None = None
        self._freed = 10.0
        self._lns_work = 0

    def offer(self, team: Team, score: Fraction) -> None:
        if self.score is None or score > self.score:
            self.team, self.score = team, score
            if DEBUG: print(f"{self.run.seconds:.4f} found {score} k={len(team)}")

    def solve(self, first_will_do: bool = False) -> Answer:
        self.cases.close(self.score)
        if len(self.cases.open):
            self._matrix, self._people = merge_twins(self.encoding, int(self.cases.size[self.cases.open].max()))
        while len(self.cases.open) and not (self._rounds and self.run.over):
            if first_will_do and self.team is not None:
                break
            self._round()
            if self.run.due:
                self.run.report(self.score, self._bound())
        return Answer(self.team, self._bound(), not len(self.cases.open))

    def _bound(self) -> Fraction | None:
        return self.cases.highest() if len(self.cases.open) else self.score

    def _round(self) -> None:
        self._rounds += 1
        cases = self.cases
        picked = self._pick()
        work = int(min(LONGEST_SLICE, self._first_slice + self._spent[picked[0][0]] / 4))
        for case, tree in picked:
            tree.state["goal"] = cases.goal(case, self.score)
        at_root = [tree.state[0]["nodes"] == 0 for _, tree in picked]
        calls = [
            (self._matrix, tree, node, work)
            for (_, tree), node in zip(picked, self._nodes, strict=False)
        ]
        self.run.call_each(explore, calls, work >= LONG_SLICE)
        for case, tree in picked:
            self._collect(tree)
            self._spent[case] += work
            trees = self._trees[case] = [t for t in self._trees[case] if t.state[0]["depth"] >= 0]
            cases.bound[case] = min(cases.bound[case], max(map(tree_bound, trees), default=-np.inf))
            if DEBUG > 1: print(f"{self.run.seconds:.4f} k={cases.size[case]} q={cases.most_unlisted[case]} gap={cases.bound[case]-cases.goal(case,self.score)+1:.2f} open={len(cases.open)}", tree.state[["fixed","free","depth","nodes","pace","work"]])
        cases.close(self.score)
        for (_, tree), root in zip(picked, at_root, strict=True):
            if root and len(cases.open) > 2:
                cases.share(tree.price)
                cases.close(self.score)
        if self._trees.keys() - set(cases.open.tolist()):
            still_open = set(cases.open.tolist())
            self._trees = {c: trees for c, trees in self._trees.items() if c in still_open}
        if LNS and self.team is not None and len(cases.open) and len(self.team) > 12 and self._spent.sum() > LNSW + LNS * self._lns_work:
            self._improve()

    def _collect(self, tree: Tree) -> None:
        value = float(tree.state[0]["found"])
        if value > -math.inf:
            tree.state["found"] = -np.inf
            self.offer(tuple(sorted(tree.best.tolist())), self.encoding.score(value, len(tree.best)))

    def _pick(self) -> list[tuple[int, Tree]]:
        """Return two trees. A case's turn comes sooner the higher it ranks and the less it has had."""
        ranked = self.cases.open[np.argsort(-self.cases.scores(), kind="stable")[:MOST_TREES]]
        wait = (self._spent[ranked] + self._first_slice) * np.arange(1, len(ranked) + 1) ** POWER
        first, *others = ranked[np.argsort(wait, kind="stable")[:2]].tolist()
        trees = self._trees_of(first)
        if len(trees) == 1 and self._spent[first] > 4 * LONG_SLICE:
            trees += filter(None, [split_off(trees[0])])
        picked = [(first, tree) for tree in trees]
        if len(picked) == 1 and others and (self._rounds > 1):
            picked.append((others[0], self._trees_of(others[0])[0]))
        return picked

    def _trees_of(self, case: int) -> list[Tree]:
        if case not in self._trees:
            people = self._people
            self._trees[case] = [self._plant(case, people, people[:0])]
        return self._trees[case]

    def _plant(self, case, candidates, fixed) -> Tree:
        cases = self.cases
        tree = new_tree(int(cases.size[case]), candidates, fixed, cases.price(case))
        tree.state["least_unlisted"] = cases.least_unlisted[case]
        tree.state["most_unlisted"] = cases.most_unlisted[case]
        tree.state["bound"] = cases.bound[case]
        return tree

    def _improve(self) -> None:
        """Keep most of the best team, and search the rest of it anew."""
        cases, people = self.cases, self._people
        random = self._random = self._random or np.random.default_rng(self.run.seed)
        team = np.array(self.team, np.uint32)
        trees = []
        for _ in range(2):
            distance = np.abs(cases.size[cases.open] - len(team) + random.normal(0, 1.0))
            case = int(cases.open[np.argmin(distance + random.random(len(distance)) * 1e-3)])
            kept = random.permutation(team)[: max(0, min(len(team), cases.size[case]) - int(self._freed))]
            tree = self._plant(case, people[~np.isin(people, kept)], kept)
            tree.state["goal"] = cases.goal(case, self.score)
            trees.append(tree)
        calls = [(self._matrix, t, n, LONGEST_SLICE) for t, n in zip(trees, self._nodes, strict=True)]
        self.run.call_each(explore, calls, True)
        for tree in trees:
            self._collect(tree)
            self._lns_work += tree.state[0]["work"] + 200_000
            self._freed = min(len(team), max(3, self._freed * (1.1 if tree.state[0]["depth"] < 0 else 0.9)))
        if DEBUG > 1: print("lns", self._freed)
        cases.close(self.score)
