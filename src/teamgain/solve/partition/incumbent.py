"""What a search knows: its best arrangement, and what has been proved about all others."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from operator import le
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement, Cohort, Standing
from teamgain.model.measure import FAIRNESS, SCORE, Measure
from teamgain.model.problem import Exact

Value = Exact | float  # a float is always an infinity


class Claim(NamedTuple):
    """No arrangement whose first measures are each at most `given` is below `floor`."""

    floor: Value
    given: Sequence[Value]


class Ledger:
    """Values are signed as in `Cohort.standing`. A count is a cohort's number of places."""

    def __init__(self, order: Sequence[Measure], counts: Sequence[int]) -> None:
        self.order, self._counts = order, counts
        self.best: Arrangement
        self.standing: Standing = ()
        self._claims = defaultdict[tuple[int, int], list[Claim]](list)

    def offer(self, cohort: Cohort, teams: Sequence[Sequence[int]]) -> bool:
        """Have the judge look at an arrangement. Keep it, and say so, if it is the best so far."""
        tidy = cohort.tidied(teams)
        standing = cohort.standing(tidy)
        better = not self.standing or standing < self.standing
        if better:
            self.best, self.standing = Arrangement(cohort, tidy), standing
        return better

    def claim(self, count: int, column: int, floor: Value, given: Sequence[Value] = ()) -> None:
        """Record a proof. It must hold for every cohort with `count` places."""
        self._claims[count, column].append(Claim(floor, tuple(given)))

    def claim_best(self, count: int, standing: Standing) -> None:
        """Record that no arrangement with `count` places comes before `standing`."""
        for column, value in enumerate(standing):
            self.claim(count, column, value, standing[:column])

    def floors_of(self, count: int, standing: Sequence[Value]) -> list[Value]:
        """Return each measure's least value among arrangements no worse on the earlier ones."""
        floors: list[Value] = []
        for column, measure in enumerate(self.order):
            claims = self._claims.get((count, column), ())
            known = [c.floor for c in claims if all(map(le, standing, c.given))]
            beaten = column and floors[-1] > standing[column - 1] + 1e-6
            unknown = -inf if measure in (SCORE, FAIRNESS) else 0
            floors.append(inf if beaten else max([unknown, *known]))
        return floors

    @property
    def floors(self) -> list[Value]:
        """The floors beside the best arrangement, over all counts."""
        each = [self.floors_of(count, self.standing) for count in self._counts]
        return list(map(min, zip(self.standing, *each, strict=True)))

    @property
    def proved(self) -> int:
        """How many of the first measures are known to be the best possible."""
        pairs = enumerate(zip(self.floors, self.standing, strict=True))
        return next((at for at, (floor, value) in pairs if floor < value), len(self.order))

    @property
    def is_optimal(self) -> bool:
        return bool(self.standing) and self.proved == len(self.order)
