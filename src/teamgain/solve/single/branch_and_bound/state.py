"""What all subsolvers of one search share: the incumbent, the open cases, and their trees."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from teamgain.arrays import Index
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import value_of
from teamgain.solve.common.run import Run
from teamgain.solve.common.units import small_argsort
from teamgain.solve.single.branch_and_bound.cases import Cases
from teamgain.solve.single.branch_and_bound.duplicates import merge_duplicates
from teamgain.solve.single.branch_and_bound.node import Node, new_node
from teamgain.solve.single.branch_and_bound.params import WorkParams
from teamgain.solve.single.branch_and_bound.search import explore
from teamgain.solve.single.branch_and_bound.tree import Tree, new_tree


class SharedState:
    """`team` is the incumbent, which keeps every rule, and `score` is its exact score."""

    def __init__(self, encoding: Encoding, run: Run, slices: WorkParams) -> None:
        self.encoding, self.run, self.slices = encoding, run, slices
        self.team: Team | None = None
        self.score: Fraction | None = None
        self.matrix, spare_to = merge_duplicates(encoding, run)
        people = encoding.people[spare_to[encoding.people] < encoding.largest]
        self.cases = Cases(encoding, self.matrix, people)
        # Loops over entries run faster when neighbours have equally many.
        self.people = people[small_argsort(np.diff(self.matrix.start)[people])]
        self._spare_to = spare_to[self.people]
        self.work = 0  # given to the trees of the open cases
        self._nodes: list[Node] = []

    @property
    def is_set_cover(self) -> bool:
        """Whether the last member costs far more than all skills are worth, as in set cover."""
        encoding = self.encoding
        return 2 * encoding.pair_cost * (len(self.team or ()) - 1) >= 3 * encoding.total

    def offer(self, team: Team, score: Fraction) -> None:
        if self.score is None or score > self.score:
            self.team, self.score = team, score

    def offer_members(self, members: Index) -> None:
        """Offer a team of an allowed size, if it keeps the rules."""
        matrix = self.encoding.matrix
        scratch = matrix.least.copy(), np.zeros(len(matrix.own))
        if (value := self.run.call(value_of, matrix, members, *scratch)) > -np.inf:
            self.offer(tuple(sorted(members.tolist())), self.encoding.score(value, len(members)))

    def open_tree(self, case: int) -> Tree:
        """Return a new tree for the teams of `case`."""
        cases = self.cases
        people = self.people[self._spare_to < cases.size[case]]
        tree = new_tree(int(cases.size[case]), people, cases.price[case])
        tree.state["least_unlisted"] = cases.least_unlisted[case]
        tree.state["most_unlisted"] = cases.most_unlisted[case]
        tree.state["bound"] = cases.bound[case]
        return tree

    def explore(self, picked: Sequence[tuple[int, Tree]], work: int) -> None:
        """Give each tree, which comes with its case, one slice."""
        matrix = self.matrix
        shape = len(matrix.own), len(matrix.least), len(matrix.row), matrix.plain
        self._nodes += [new_node(*shape) for _ in picked[len(self._nodes) :]]
        calls = []
        for (case, tree), node in zip(picked, self._nodes, strict=False):
            tree.state["cutoff"] = self.cases.cutoff(case, self.score)
            calls.append((self.matrix, tree, node, work))
        self.run.call_each(explore, calls, work >= self.slices.long)
        for _, tree in picked:
            self.collect(tree)

    def collect(self, tree: Tree) -> None:
        """Take the team that the tree has found since it was last asked, if any."""
        value = float(tree.state[0]["found"])
        if value > -np.inf:
            team = tuple(sorted(tree.best.tolist()))
            self.offer(team, self.encoding.score(value, len(team)))
            tree.state["found"] = -np.inf
