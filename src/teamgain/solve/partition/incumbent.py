"""What a search knows: its best arrangement, and what has been proved about all others."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from operator import le
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement, Cohort, Objective
from teamgain.model.measure import FAIRNESS, SCORE, Measure
from teamgain.model.problem import Exact

Value = Exact | float  # a float is always an infinity


class Claim(NamedTuple):
    """No arrangement whose first measures are each at most `given` is below `lower_bound`."""

    lower_bound: Value
    given: Sequence[Value]


class Incumbent:
    """Values are signed as in `Cohort.objective`. A count is a cohort's number of places."""

    def __init__(self, order: Sequence[Measure], counts: Sequence[int]) -> None:
        self.order, self._counts = order, counts
        self.best: Arrangement
        self.objective: Objective = ()
        self._claims = defaultdict[tuple[int, int], list[Claim]](list)

    def offer(self, cohort: Cohort, teams: Sequence[Sequence[int]]) -> bool:
        """Have the judge look at an arrangement. Keep it, and say so, if it is the best so far."""
        tidy = cohort.tidied(teams)
        objective = cohort.objective(tidy)
        better = not self.objective or objective < self.objective
        if better:
            self.best, self.objective = Arrangement(cohort, tidy), objective
        return better

    def add_bound(
        self, count: int, level: int, lower_bound: Value, given: Sequence[Value] = ()
    ) -> None:
        """Record a proof. It must hold for every cohort with `count` places."""
        self._claims[count, level].append(Claim(lower_bound, tuple(given)))

    def add_optimum(self, count: int, objective: Objective) -> None:
        """Record that no arrangement with `count` places comes before `objective`."""
        for level, value in enumerate(objective):
            self.add_bound(count, level, value, objective[:level])

    def lower_bounds_at(self, count: int, objective: Sequence[Value]) -> list[Value]:
        """Return each measure's least value among arrangements no worse on the earlier ones."""
        lower_bounds: list[Value] = []
        for level, measure in enumerate(self.order):
            claims = self._claims.get((count, level), ())
            known = [c.lower_bound for c in claims if all(map(le, objective, c.given))]
            beaten = level and lower_bounds[-1] > objective[level - 1] + 1e-6
            unknown = -inf if measure in (SCORE, FAIRNESS) else 0
            lower_bounds.append(inf if beaten else max([unknown, *known]))
        return lower_bounds

    @property
    def lower_bounds(self) -> list[Value]:
        """The lower_bounds beside the best arrangement, over all counts."""
        each = [self.lower_bounds_at(count, self.objective) for count in self._counts]
        return list(map(min, zip(self.objective, *each, strict=True)))

    @property
    def proved(self) -> int:
        """How many of the first measures are known to be the best possible."""
        pairs = enumerate(zip(self.lower_bounds, self.objective, strict=True))
        return next(
            (at for at, (lower_bound, value) in pairs if lower_bound < value), len(self.order)
        )

    @property
    def is_optimal(self) -> bool:
        return bool(self.objective) and self.proved == len(self.order)
