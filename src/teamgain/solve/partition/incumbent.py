"""The best arrangement of a lexicographic search, and the lower bounds that it has proved.

The search has one stage for each level of the order, and then one more for each level with slack.
Once a level with slack is settled, any value up to its cap is as good as the cap.
"""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from math import inf
from operator import le
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement, Cohort, Objective
from teamgain.model.problem import Exact

Value = Exact | float  # a float is always an infinity


class _Bound(NamedTuple):
    """No arrangement whose first stages are each at most `given` is below `value`."""

    value: Value
    given: Sequence[Value]


class Incumbent:
    """Values are signed as in `Cohort.objective`. A count is a cohort's number of places."""

    def __init__(self, sample: Cohort, counts: Sequence[int]) -> None:
        self.order, self._slack, self._counts = sample.order, sample.slack, counts
        self.compared = len(sample.order) - sample.only_parts
        self.levels = [*range(self.compared), *sorted(sample.slack)]  # of each stage
        self.best: Arrangement
        self.objective: Objective = ()
        self.caps: dict[int, Exact] = {}  # of the settled levels with slack
        self._settled_at: dict[int, Exact] = {}
        self._offered: list[tuple[Objective, Arrangement]] = []  # while some slack is unsettled
        self._bounds = defaultdict[tuple[int, int], list[_Bound]](list)

    def fork(self) -> "Incumbent":
        """Return a copy, whose arrangements this one does not see."""
        fork = copy(self)
        fork._offered = []
        return fork

    def key_of(self, objective: Objective) -> Objective:
        """Return the value of each stage. The least key is the best."""
        values = [objective[level] for level in self.levels]
        for level, cap in self.caps.items():
            values[level] = max(values[level], cap)
        return tuple(values)

    @property
    def key(self) -> Objective:
        return self.key_of(self.objective)

    def caps_before(self, stage: int, objective: Objective = ()) -> dict[int, Exact]:
        """Return, by level, the worst values that the stages before this one allow."""
        return dict(
            zip(self.levels[:stage], self.key_of(objective or self.objective), strict=False)
        )

    def offer(self, cohort: Cohort, teams: Sequence[Sequence[int]]) -> bool:
        """Have the judge look at an arrangement. Keep it, and say so, if it is the best so far."""
        tidy = cohort.tidied(teams)
        objective = cohort.objective(tidy)
        if self._slack.keys() - self.caps.keys():
            self._offered.append((objective, Arrangement(cohort, tidy)))
        better = not self.objective or self.key_of(objective) < self.key
        if better:
            self.best, self.objective = Arrangement(cohort, tidy), objective
        return better

    def settle(self, stage: int) -> None:
        """End a stage. If its level has slack, later stages may use that from now on.

        An arrangement that lost in this level alone may then be the best.
        """
        if stage in self._slack:
            self._settled_at[stage] = self.objective[stage]
            self.caps[stage] = self._slack[stage].cap(self.objective[stage])
            self.objective, self.best = min(self._offered, key=lambda each: self.key_of(each[0]))

    def add_bound(self, count: int, stage: int, value: Value, given: Sequence[Value] = ()) -> None:
        """Record a proof. It must hold for every cohort with `count` places."""
        if stage < self.compared or len(given) >= self.compared:
            self._bounds[count, stage].append(_Bound(value, tuple(given)))

    def add_optimum(self, count: int, objective: Objective) -> None:
        """Record that no arrangement with `count` places comes before `objective`."""
        for level, value in enumerate(objective[: self.compared]):
            self.add_bound(count, level, value, objective[:level])

    def lower_bounds_at(self, count: int, key: Sequence[Value]) -> list[Value]:
        """Return each stage's least value among arrangements no worse in the earlier ones."""
        bounds: list[Value] = []
        for stage, level in enumerate(self.levels):
            proofs = self._bounds.get((count, stage), ())
            known = [proof.value for proof in proofs if all(map(le, key, proof.given))]
            usual = -inf if self.order[level].is_learning else 0
            is_beaten = 0 < stage <= len(key) and bounds[-1] > key[stage - 1] + 1e-6
            bounds.append(inf if is_beaten else max([usual, *known, *bounds[level : level + 1]]))
        return bounds

    @property
    def _reached(self) -> list[Exact]:
        """The best value that each stage has found."""
        values = [self.objective[level] for level in self.levels]
        for level, value in self._settled_at.items():
            values[level] = min(values[level], value)
        return values

    @property
    def lower_bounds(self) -> list[Value]:
        """The bound of each stage beside the best arrangement, over all counts."""
        each = [self.lower_bounds_at(count, self.key) for count in self._counts]
        return list(map(min, zip(self._reached, *each, strict=True)))

    def open_stages(self) -> list[int]:
        """Return the stages that a search might still improve."""
        pairs = enumerate(zip(self.lower_bounds, self._reached, strict=True))
        return [stage for stage, (bound, value) in pairs if bound < value]

    def open_counts(self, stage: int) -> list[int]:
        """Return the counts that may do better in a stage, the nearest to the best one's first."""
        key = self.key
        counts = (c for c in self._counts if self.lower_bounds_at(c, key)[stage] < key[stage])
        return sorted(counts, key=lambda count: abs(count - len(self.best.teams)))

    @property
    def proved(self) -> int:
        """How many of the first stages are known to be at their best."""
        return min(self.open_stages(), default=len(self.levels))

    @property
    def is_optimal(self) -> bool:
        return bool(self.objective) and not self.open_stages()
