"""What no split can exceed, and what a random one gains."""

from fractions import Fraction

import numpy as np

from teamgain.solve.encoding import Encoding


class SplitBounds:
    """Counts, for each unit, those of the people to place who have it, and who want and lack it."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding, self._people = encoding, len(encoding.people)
        matrix, units = encoding.matrix, encoding.units
        count = len(units.skill)
        placed = np.zeros(encoding.count, np.bool_)
        placed[encoding.people] = True
        holders = np.bincount(units.unit[placed[units.owner]], minlength=count)
        wisher = np.repeat(np.arange(encoding.count), np.diff(matrix.wish_start))
        has = units.are_held(wisher, matrix.wish.astype(np.int64))
        learners = np.bincount(matrix.wish[placed[wisher] & ~has], minlength=count)
        unlisted = placed & ~matrix.listed
        learners += unlisted.sum() - np.bincount(units.unit[unlisted[units.owner]], minlength=count)
        self._holders, self._learners = holders, learners
        self._weight = matrix.weight[:count]

    def gain(self, teams: int) -> Fraction:
        """A unit with h holders reaches at most the others in the h largest teams."""
        size, larger = divmod(self._people, teams)
        reached = np.minimum(self._holders, teams)
        seats = reached * size + np.minimum(reached, larger)
        learnt = np.minimum(seats - self._holders, self._learners)
        return Fraction(int(learnt @ self._weight), self._encoding.scale)

    def score(self, teams: int) -> Fraction:
        size, larger = divmod(self._people, teams)
        pairs = teams * (size * (size - 1) // 2) + larger * size
        return self.gain(teams) - self._encoding.cheapest_pair * pairs / self._encoding.scale

    def random_gain(self, teams: int) -> float:
        """Return the mean over all splits: a learner gains a unit unless no teammate has it."""
        size, larger = divmod(self._people, teams)
        others, gain = self._people - 1, 0.0
        unlucky = np.ones(len(self._holders))
        for mates in range(size + (larger > 0)):
            if mates:
                rest = others - mates + 1
                unlucky *= np.maximum(0, rest - self._holders) / rest
            seats = (
                (teams - larger) * size
                if mates == size - 1
                else larger * (size + 1) * (mates == size)
            )
            if seats:
                gain += (
                    seats / self._people * float((self._learners * (1 - unlucky)) @ self._weight)
                )
        return gain / self._encoding.scale
