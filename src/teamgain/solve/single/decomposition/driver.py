"""Closes the gap of the most promising size by enumeration within a reduced-cost threshold.

A team within δ of the bound has only subteams within δ of their cluster's best. So each step lists
those, and searches all their combinations. It finds the best team, or lowers the bound by δ.
"""

from collections.abc import Generator, Iterator

import numpy as np

from teamgain.solve.single.branch_and_bound.node import new_node
from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.branch_and_bound.tree import new_tree, split_off
from teamgain.solve.single.decomposition.knapsack import new_subteams, with_new_scratch
from teamgain.solve.single.decomposition.lagrangian import Clusters, Prices
from teamgain.solve.single.decomposition.louvain import find_clusters
from teamgain.solve.single.decomposition.params import DecompositionParams
from teamgain.solve.single.decomposition.search import combine
from teamgain.solve.single.subsolver import Subsolver

# It yields the work that it does, and returns whether the clusters are of more use.
Step = Generator[int, None, bool]


class Decomposition(Subsolver):
    def __init__(self, params: DecompositionParams) -> None:
        super().__init__(params)
        self._params = params
        self._steps: Iterator[int] | None = None
        self._given_up = False

    def suits(self, shared: SharedState) -> bool:
        params, people, rows = self._params, shared.encoding.count, len(shared.matrix.least)
        small = people <= params.most_people and people * rows <= params.most_cells
        repaid = shared.work >= params.work_to_detect + params.work_per_pair * people**2
        apt = shared.encoding.is_plain and shared.team is not None and not shared.is_set_cover
        return small and repaid and apt and not self._given_up

    def search(self, shared: SharedState) -> int:
        self._steps = self._steps or _steps(shared, self._params)
        work = next(self._steps, None)
        self._given_up = work is None
        return work or 0


def _steps(shared: SharedState, params: DecompositionParams) -> Iterator[int]:
    matrix, cases = shared.matrix, shared.cases
    holds = np.zeros((len(matrix.own), len(matrix.least)), np.bool_)
    holds[np.repeat(np.arange(len(holds)), np.diff(matrix.start)), matrix.row] = True
    cluster = find_clusters((holds[shared.people] & (matrix.weight > 0)).astype(float))
    if cluster is None:
        return
    clusters, priced = Clusters(shared, holds, cluster, params), dict[int, Prices]()
    while True:
        case = int(cases.open[cases.scores().argmax()])
        step = _descend if case in priced else _price
        if not (yield from step(shared, clusters, priced, case)):
            return
        yield 0


def _price(shared: SharedState, clusters: Clusters, priced: dict[int, Prices], case: int) -> Step:
    """Find prices for `case`, from those of the nearest size. They bound the other sizes too."""
    cases = shared.cases
    if priced:
        near = min(priced, key=lambda other: abs(other - case))
        growth = cases.size[case] / cases.size[near]
        row, seat = priced[near].row * growth, priced[near].seat * growth
    else:
        row = cases.price[case]
        profits = (clusters.holds @ row - shared.matrix.own)[shared.people]
        seat = np.sort(profits)[-cases.size[case]]
    prices = yield from clusters.improve(case, row, seat)
    if prices is None:
        return False
    priced[case], bounds = prices, clusters.bound(cases.size[cases.open], prices)
    cases.bound[cases.open] = np.minimum(cases.bound[cases.open], bounds)
    return True


def _descend(shared: SharedState, clusters: Clusters, priced: dict[int, Prices], case: int) -> Step:
    """Search all teams of `case` whose value is just below its bound."""
    cases, prices, size = shared.cases, priced[case], int(shared.cases.size[case])
    cutoff, descent = (
        cases.cutoff(case, shared.score),
        clusters.params.descent * size * shared.encoding.typical_weight,
    )
    aim = np.floor(cases.bound[case] - descent)
    aim = aim if aim > cutoff + descent else cutoff
    if not clusters.list_near_best(prices, clusters.bound(np.array([size]), prices)[0] - aim):
        return False
    yield clusters.work
    yield from _combine(shared, clusters, prices, case, aim)
    cases.bound[case] = min(cases.bound[case], aim - 1)
    return True


def _combine(
    shared: SharedState, clusters: Clusters, prices: Prices, case: int, aim: float
) -> Iterator[int]:
    """Offer the best team of the listed subteams, if it reaches `aim` and is an improvement."""
    cases, matrix, size = shared.cases, shared.matrix, int(shared.cases.size[case])
    subteams = new_subteams(clusters.listing, matrix, clusters.holds, clusters.needed, size)
    count = len(subteams.size)
    entries = int(np.append(clusters.holds.sum(1), 0).astype(np.int32)[subteams.member].sum())
    shape = max(count, len(matrix.own)), len(matrix.least), entries, True
    lanes = [(with_new_scratch(subteams), new_node(*shape)) for _ in range(shared.slices.at_once)]
    trees = [new_tree(size, np.arange(count, dtype=np.uint32), prices.row)]
    yield clusters.params.work_per_subteam * count
    while trees and case in cases.open:
        if len(trees) < shared.slices.at_once:
            trees += filter(None, [split_off(trees[0])])
        calls = []
        for tree, (own_subteams, node) in zip(trees, lanes, strict=False):
            tree.state["cutoff"], tree.state["work"] = max(aim, cases.cutoff(case, shared.score)), 0
            calls.append((matrix, own_subteams, tree, node, shared.slices.longest))
        shared.run.call_each(combine, calls, True)
        for tree in trees:
            shared.collect(tree)
        yield sum(int(tree.state[0]["work"]) for tree in trees)
        trees = [tree for tree in trees if tree.state[0]["depth"] >= 0]
