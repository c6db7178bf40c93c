"""A portfolio: the branch and bound of each open case, and the subsolvers, take turns in slices.

An incumbent and a valid bound exist at every moment. Work is counted, not timed, and each round
has the same two slices on any number of threads. So a search that ends in a proof always ends with
the same team.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.branch_and_bound.params import WorkParams
from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.branch_and_bound.tree import Tree, split_off, tree_bound
from teamgain.solve.single.decomposition.driver import Decomposition
from teamgain.solve.single.decomposition.params import DecompositionParams
from teamgain.solve.single.heuristics.params import ReheatingParams, SetCoverParams
from teamgain.solve.single.heuristics.reheating import Reheating
from teamgain.solve.single.heuristics.set_cover import SetCover


@dataclass(frozen=True)
class PortfolioParams:
    slices: WorkParams = field(default_factory=WorkParams)
    set_cover: SetCoverParams = field(default_factory=SetCoverParams)
    annealing: ReheatingParams = field(default_factory=ReheatingParams)
    decomposition: DecompositionParams = field(default_factory=DecompositionParams)
    # With no team after so many rounds, it is asked first whether there is any team at all.
    rounds_before_feasibility: int = 3


PARAMS = PortfolioParams()


class Portfolio(SharedState):
    def __init__(self, encoding: Encoding, run: Run, params: PortfolioParams = PARAMS) -> None:
        super().__init__(encoding, run, params.slices)
        self.rounds = 0
        self._heuristics = SetCover(params.set_cover), Reheating(params.annealing)
        self._decomposition = Decomposition(params.decomposition)
        self._trees: dict[int, list[Tree]] = {}
        self._spent = np.zeros(len(self.cases.size))

    def solve(self, pause: Callable[[], bool] = lambda: False) -> SearchResult:
        """Search until there is a proof, the run is over, or `pause` says so."""
        self.cases.close(self.score)
        while len(self.cases.open) and not pause():
            if self.run.over and (self.rounds or self.team):
                break
            self._round()
            self._decomposition.follow(self, self.work)
            for heuristic in self._heuristics:
                heuristic.follow(self, self.work + self._decomposition.work)
            if self.run.due:
                self.run.report(self.score, self._bound())
        return SearchResult(self.team, self._bound(), not len(self.cases.open))

    def _bound(self) -> Fraction | None:
        return self.cases.highest() if len(self.cases.open) else self.score

    def _round(self) -> None:
        self.rounds += 1
        cases, slices = self.cases, self.slices
        first_slice = slices.first + slices.first_per_entry * len(self.matrix.row)
        picked = self._pick(first_slice)
        work = int(min(slices.longest, first_slice + slices.growth * self._spent[picked[0][0]]))
        roots = [tree for _, tree in picked if tree.state[0]["unreduced"]]
        self.explore(picked, work)
        for case, _ in picked:
            self._spent[case] += work
            self.work += work
            trees = self._trees[case] = [t for t in self._trees[case] if t.state[0]["depth"] >= 0]
            highest = max(map(tree_bound, trees), default=-np.inf)
            cases.bound[case] = min(cases.bound[case], highest)
        cases.close(self.score)
        for tree in roots:
            if len(cases.open) > 1:
                cases.share(tree.root_price)
                cases.close(self.score)
        for case in self._trees.keys() - set(cases.open.tolist()):
            del self._trees[case]

    def _pick(self, first_slice: int) -> list[tuple[int, Tree]]:
        """Return up to two trees. A case comes sooner if it ranks high and has had little time."""
        by_bound = np.argsort(-self.cases.scores(), kind="stable")
        ranked = self.cases.open[by_bound[: self.slices.most_cases]]
        handicap = np.arange(1, len(ranked) + 1) ** self.slices.rank_power
        wait = (self._spent[ranked] + first_slice) * handicap
        first, *others = ranked[np.argsort(wait, kind="stable")[:2]].tolist()
        trees = self._trees_of(first)
        if len(trees) == 1 and self._spent[first] > 4 * self.slices.long:
            trees += filter(None, [split_off(trees[0])])
        picked = [(first, tree) for tree in trees]
        if len(picked) == 1 and others and self.rounds > 1:
            picked.append((others[0], self._trees_of(others[0])[0]))
        return picked

    def _trees_of(self, case: int) -> list[Tree]:
        if case not in self._trees:
            self._trees[case] = [self.open_tree(case)]
        return self._trees[case]
