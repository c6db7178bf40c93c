"""Lower the bound of the most promising size, a step at a time, down to a proof.

A team just below the bound has only squads that are near their cluster's best. So each step lists
those, and searches all their combinations. It finds the best team, or lowers the bound.
"""

from collections.abc import Generator, Iterator

import numpy as np

from teamgain.solve.single.branch_and_bound.node import new_node
from teamgain.solve.single.branch_and_bound.state import LANES, LONGEST_SLICE, NOBODY, Forest
from teamgain.solve.single.branch_and_bound.tree import new_tree, split_off
from teamgain.solve.single.decomposition.knapsack import new_squads, with_new_scratch
from teamgain.solve.single.decomposition.lagrangian import Clusters, Prices
from teamgain.solve.single.decomposition.louvain import find_clusters
from teamgain.solve.single.decomposition.search import combine
from teamgain.solve.single.subsolver import Scout

# Finding the clusters takes tables of people × people and people × columns.
MOST_PEOPLE, MOST_CELLS = 1500, 2_000_000
WORK_TO_DETECT, WORK_PER_PAIR, WORK_PER_SQUAD = 100_000_000, 500, 500
# Each step aims this far below the bound, in the worth of a typical unit.
DESCENT = 0.4
# It yields the work that it does, and returns whether the clusters are of more use.
Step = Generator[int, None, bool]


class ClusterScout(Scout):
    share = 6

    def __init__(self) -> None:
        self._steps: Iterator[int] | None = None
        self._given_up = False

    def suits(self, forest: Forest) -> bool:
        people, columns = forest.encoding.count, len(forest.matrix.least)
        small = people <= MOST_PEOPLE and people * columns <= MOST_CELLS
        repaid = forest.work >= WORK_TO_DETECT + WORK_PER_PAIR * people**2
        apt = forest.encoding.is_plain and forest.team is not None and not forest.wants_fewer
        return small and repaid and apt and not self._given_up

    def search(self, forest: Forest) -> int:
        self._steps = self._steps or _steps(forest)
        work = next(self._steps, None)
        self._given_up = work is None
        return work or 0


def _steps(forest: Forest) -> Iterator[int]:
    matrix, cases = forest.matrix, forest.cases
    holds = np.zeros((len(matrix.own), len(matrix.least)), np.bool_)
    holds[np.repeat(np.arange(len(holds)), np.diff(matrix.start)), matrix.column] = True
    cluster = find_clusters((holds[forest.people] & (matrix.weight > 0)).astype(float))
    if cluster is None:
        return
    clusters, priced = Clusters(forest, holds, cluster), dict[int, Prices]()
    while True:
        case = int(cases.open[cases.scores().argmax()])
        step = _descend if case in priced else _price
        if not (yield from step(forest, clusters, priced, case)):
            return
        yield 0


def _price(forest: Forest, clusters: Clusters, priced: dict[int, Prices], case: int) -> Step:
    """Find prices for `case`, from those of the nearest size. They bound the other sizes too."""
    cases = forest.cases
    if priced:
        near = min(priced, key=lambda other: abs(other - case))
        growth = cases.size[case] / cases.size[near]
        column, seat = priced[near].column * growth, priced[near].seat * growth
    else:
        column = cases.price[case]
        profits = (clusters.holds @ column - forest.matrix.own)[forest.people]
        seat = np.sort(profits)[-cases.size[case]]
    prices = yield from clusters.improve(case, column, seat)
    if prices is None:
        return False
    priced[case], bounds = prices, clusters.bound(cases.size[cases.open], prices)
    cases.bound[cases.open] = np.minimum(cases.bound[cases.open], bounds)
    return True


def _descend(forest: Forest, clusters: Clusters, priced: dict[int, Prices], case: int) -> Step:
    """Search all teams of `case` whose value is just below its bound."""
    cases, prices, size = forest.cases, priced[case], int(forest.cases.size[case])
    goal, descent = cases.goal(case, forest.score), DESCENT * size * forest.encoding.typical_weight
    aim = np.floor(cases.bound[case] - descent)
    aim = aim if aim > goal + descent else goal
    if not clusters.list_near_best(prices, clusters.bound(np.array([size]), prices)[0] - aim):
        return False
    yield clusters.work
    yield from _combine(forest, clusters, prices, case, aim)
    cases.bound[case] = min(cases.bound[case], aim - 1)
    return True


def _combine(
    forest: Forest, clusters: Clusters, prices: Prices, case: int, aim: float
) -> Iterator[int]:
    """Offer the best team of the listed squads, if it reaches `aim` and is an improvement."""
    cases, matrix, size = forest.cases, forest.matrix, int(forest.cases.size[case])
    squads = new_squads(clusters.listing, matrix, clusters.holds, clusters.needed, size)
    count = len(squads.size)
    entries = int(np.append(clusters.holds.sum(1), 0).astype(np.int32)[squads.member].sum())
    shape = max(count, len(matrix.own)), len(matrix.least), entries, True
    lanes = [(with_new_scratch(squads), new_node(*shape)) for _ in range(LANES)]
    trees = [new_tree(size, np.arange(count, dtype=np.uint32), NOBODY, prices.column)]
    yield WORK_PER_SQUAD * count
    while trees and case in cases.open:
        if len(trees) < LANES:
            trees += filter(None, [split_off(trees[0])])
        calls = []
        for tree, (own_squads, node) in zip(trees, lanes, strict=False):
            tree.state["goal"], tree.state["work"] = max(aim, cases.goal(case, forest.score)), 0
            calls.append((matrix, own_squads, tree, node, LONGEST_SLICE))
        forest.run.call_each(combine, calls, True)
        for tree in trees:
            forest.harvest(tree)
        yield sum(int(tree.state[0]["work"]) for tree in trees)
        trees = [tree for tree in trees if tree.state[0]["depth"] >= 0]
