"""The subproblems into which the search falls, and a Lagrangian bound on each.

A case is a team size, which makes the gain linear in the units covered. With wishes, it is also a
range for the number of members who want everything. Any prices bound all cases at once, so what
one tree learns closes its neighbours. Invariant: no closed case has a team above the incumbent.
"""

from fractions import Fraction

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.units import ranges
from teamgain.solve.single.branch_and_bound.lagrangian import ROUNDING

MOST_CASES = 20_000


class Cases:
    """`open` lists the cases that may still hold a better team. `bound` is in kernel values."""

    def __init__(self, encoding: Encoding, matrix: Matrix, people: Index) -> None:
        self._encoding, self._matrix, self._people = encoding, matrix, people
        self.size, self.least_unlisted, self.most_unlisted = _grid(encoding)
        self.open: Ints = np.arange(len(self.size))
        self.bound: Floats = np.full(len(self.size), np.inf)
        # The shared prices that bound each case best.
        self.price = np.empty(len(self.size), object)
        pairs = self.size * (self.size - 1) // 2
        self._cost, self._lowest = float(encoding.pair_cost) * pairs, -encoding.dearest_tie * pairs
        self._base = matrix.pairs.savings(encoding.count) - matrix.own
        if len(matrix.wish):
            self._base += _sums(matrix.weight[matrix.wish], matrix.wish_start)
        self._soft = np.flatnonzero(~matrix.hard)
        if len(self.size):
            self._bound_plainly()

    def _bound_plainly(self) -> None:
        """Start from the prices 0, at which a team has every unit, and the weights."""
        matrix, size, total = self._matrix, self.size, self._encoding.total
        held = self._encoding.held * (matrix.start[1:] > matrix.start[:-1])
        unlisted, margin = self.most_unlisted, ROUNDING * (1 + 3 * size * total)
        for price, paid, learners in (
            (np.zeros_like(matrix.weight), 0.0, unlisted),
            (matrix.weight, held, np.maximum(unlisted - 1, 0)),
        ):
            self._lower(self._best_profits(paid)[size - 1] + learners * total + margin, price)

    def share(self, price: Floats) -> None:
        """Bound every open case by `price`."""
        matrix, cases, soft = self._matrix, self.open, self._soft
        size, unlisted = self.size[cases], self.most_unlisted[cases]
        paid = price.take(matrix.row)
        paid = _sums(paid if matrix.plain else paid * matrix.amount, matrix.start)
        bound = self._best_profits(paid)[size - 1]
        # A row counts q·weight − price·least. One that is not hard counts 0 if that is more.
        bound += unlisted * self._encoding.total - price @ matrix.least
        bound -= self.least_unlisted[cases] * price[-1:].sum()
        ratio = price[soft] / matrix.weight[soft]
        dear = np.flatnonzero(ratio > unlisted.min())
        if len(dear):
            dear = dear[np.argsort(-ratio[dear])]
            count = np.searchsorted(-ratio[dear], -unlisted)
            bound += np.append(0, price[soft[dear]].cumsum())[count]
            bound -= np.append(0, matrix.weight[soft[dear]].cumsum())[count] * unlisted
        spread = price @ np.abs(matrix.least) + size * (price.sum() + self._encoding.total)
        self._lower(bound + ROUNDING * (1 + spread), price.copy())

    def _best_profits(self, paid: Floats | float) -> Floats:
        """Return the sum of the largest profit, of the two largest, and so on."""
        profits = (self._base + paid).take(self._people)
        profits.sort()
        return profits[: -self._encoding.largest - 1 : -1].cumsum()

    def _lower(self, bound: Floats, price: Floats) -> None:
        better = bound < self.bound[self.open]
        source = np.empty(1, object)
        source[0] = price
        self.bound[self.open[better]], self.price[self.open[better]] = bound[better], source

    def scores(self) -> Floats:
        """Return the bound of each open case as a score times the scale, up to rounding."""
        return np.floor(self.bound[self.open]) - self._cost[self.open]

    def cutoff(self, case: int, score: Fraction | None) -> float:
        """Return the least value that would make a team of `case` the best so far."""
        lowest = float(self._lowest[case])
        if score is None:
            return lowest
        return max(lowest, float(self._encoding.value_above(score, int(self.size[case]))))

    def close(self, score: Fraction | None) -> None:
        """Close the cases that cannot beat `score`. Floats decide only the clear ones."""
        self.open = self.open[(self.bound >= self._lowest)[self.open]]
        if score is not None and len(self.open):
            best = float(score) * self._encoding.scale
            lead, doubt = self.scores() - best, 1e-12 * (1 + abs(best) + self._cost[self.open])
            keep = lead > doubt
            for at in (np.abs(lead) <= doubt).nonzero()[0]:
                keep[at] = self.bound[self.open[at]] >= self.cutoff(self.open[at], score)
            self.open = self.open[keep]

    def highest(self) -> Fraction:
        """Return the highest score that an open case may hold."""
        scores = self.scores()
        doubt = 1e-12 * (1 + np.abs(scores) + self._cost[self.open])
        near = self.open[scores + doubt >= (scores - doubt).max()]
        return max(self._encoding.score(self.bound[c], int(self.size[c])) for c in near)


def _sums(values: Floats, start: Index) -> Floats:
    """Return the sum of each run of `values`."""
    sums: Floats = np.add.reduceat(np.append(values, 0), start)[:-1]
    return sums * (start[1:] > start[:-1])


def _grid(encoding: Encoding) -> tuple[Ints, Ints, Ints]:
    sizes = np.arange(max(encoding.problem.size[0], len(encoding.included)), encoding.largest + 1)
    if not encoding.matrix.listed.any():
        return sizes, np.zeros_like(sizes), sizes
    listed = int(encoding.matrix.listed[encoding.people].sum())
    fewest, most = np.maximum(sizes - listed, 0), np.minimum(sizes, len(encoding.people) - listed)
    step = 1 + int((most - fewest).sum()) // MOST_CASES
    count = (most - fewest) // step + 1
    least = np.repeat(fewest, count) + step * ranges(np.zeros_like(count), count)
    return np.repeat(sizes, count), least, np.minimum(least + step - 1, np.repeat(most, count))
