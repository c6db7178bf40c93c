"""The cases into which the search falls, and a bound on each.

A case is a team size. With wishes, it is also a range for the number of members who want
everything. Any prices bound all cases at once, so what one tree learns closes its neighbours.
"""

from fractions import Fraction

import numpy as np

from teamgain.model.roster import Floats, Ints
from teamgain.solve.encoding import Encoding
from teamgain.solve.single.bound import ROUNDING
from teamgain.solve.units import ranges

MOST_CASES = 20_000


class Cases:
    """`open` lists the cases that may still hold a better team. `bound` is in kernel values."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        matrix = encoding.matrix
        self.size, self.least_unlisted, self.most_unlisted = _grid(encoding)
        self.open: Ints = np.arange(len(self.size))
        self.bound: Floats = np.full(len(self.size), np.inf)
        self.prices: dict[int, Floats] = {}
        self._source: Ints = np.zeros(len(self.size), np.int64)
        self._cost = float(encoding.pair_cost) * (self.size * (self.size - 1) // 2)
        wished = np.append(0, matrix.weight[matrix.wish].cumsum())
        self._base = np.diff(wished[matrix.wish_start]) - matrix.own
        self._base += matrix.pairs.savings(encoding.count)
        if len(self.size):
            self.share(np.zeros(len(matrix.least)))
            self.share(matrix.weight)

    def price(self, case: int) -> Floats:
        """Return the shared prices that bound `case` best."""
        return self.prices[int(self._source[case])]

    def share(self, price: Floats) -> None:
        """Bound every open case by `price`."""
        matrix, cases = self._encoding.matrix, self.open
        size, unlisted = self.size[cases], self.most_unlisted[cases]
        paid = np.bincount(
            self._encoding.owner, price[matrix.column] * matrix.amount, len(matrix.own)
        )
        profits = np.sort((self._base + paid)[self._encoding.people])[::-1]
        bound = profits[: size.max()].cumsum()[size - 1]
        # A hard column counts q·weight − price·least. Any other counts that, or 0 if it is more.
        hard, soft = matrix.hard, np.flatnonzero(~matrix.hard)
        bound += unlisted * matrix.weight[hard].sum() - (price * matrix.least)[hard].sum()
        bound -= self.least_unlisted[cases] * price[-1:].sum()
        ratio = price[soft] / matrix.weight[soft]
        order = np.argsort(ratio)
        cheap = np.searchsorted(ratio[order], unlisted)
        bound += unlisted * np.append(0, matrix.weight[soft][order].cumsum())[cheap]
        bound -= np.append(0, price[soft][order].cumsum())[cheap]
        spread = (price * np.abs(matrix.least)).sum() + size * price.sum()
        bound += ROUNDING * (1 + size * self._encoding.total + spread)
        better = cases[bound < self.bound[cases]]
        if len(better):
            key = len(self.prices) and max(self.prices) + 1
            self.bound[cases] = np.minimum(self.bound[cases], bound)
            self._source[better], self.prices[key] = key, price.copy()
            used = set(self._source[cases].tolist())
            self.prices = {key: price for key, price in self.prices.items() if key in used}

    def scores(self) -> Floats:
        """Return the bound of each open case as a score times the scale, up to rounding."""
        return np.floor(self.bound[self.open]) - self._cost[self.open]

    def goal(self, case: int, score: Fraction | None) -> float:
        """Return the least value that would make a team of `case` the best so far."""
        size = int(self.size[case])
        lowest = -self._encoding.dearest_tie * (size * (size - 1) // 2)
        if score is None:
            return lowest
        return max(lowest, float(self._encoding.value_above(score, size)))

    def close(self, score: Fraction | None) -> None:
        """Close the cases that cannot beat `score`. Floats decide only the clear ones."""
        size = self.size[self.open]
        lowest = -self._encoding.dearest_tie * (size * (size - 1) // 2)
        self.open = self.open[self.bound[self.open] >= lowest]
        if score is not None:
            best = float(score * self._encoding.scale)
            lead, doubt = self.scores() - best, 1e-12 * (1 + abs(best) + self._cost[self.open])
            keep = lead > doubt
            for at in np.flatnonzero(np.abs(lead) <= doubt):
                keep[at] = self.bound[self.open[at]] >= self.goal(self.open[at], score)
            self.open = self.open[keep]

    def highest(self) -> Fraction:
        """Return the highest score that an open case may hold."""
        scores = self.scores()
        doubt = 1e-12 * (1 + np.abs(scores) + self._cost[self.open])
        near = self.open[scores + doubt >= (scores - doubt).max()]
        return max(self._encoding.score(self.bound[c], int(self.size[c])) for c in near)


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
