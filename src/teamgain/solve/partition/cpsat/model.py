"""The constraint model of some of a split's teams, or of all.

It has a boolean for each candidate seat. A measure is encoded only when it is capped or minimised,
and its value is always that of the whole split: the teams outside the scope add a constant.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.problem import Exact
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.encodings import Violations, encode
from teamgain.solve.partition.cpsat.expression import Expression, NoModel, linear, weighted_sum
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.learning import Learning
from teamgain.solve.partition.cpsat.seats import Scope, SeatVariables


class SplitModel:
    """The splits that differ from the given one only within `scope`, and keep `caps`, by level."""

    def __init__(
        self, index: ConstraintIndex, scope: Scope, caps: Mapping[int, Exact], run: Run
    ) -> None:
        self._index, self._cohort, self._caps = index, index.cohort, caps
        self._fixed = [(self._cohort.verdict(*item), len(item[1])) for item in scope.fixed.items()]
        self._run = run
        self._values: dict[int, Expression] = {}
        self.seats = SeatVariables(index, scope)
        self.model = self.seats.model
        for level, cap in caps.items():
            self.cap(self.value(level), cap)

    def cap(self, expression: Expression, cap: Exact) -> None:
        self.model.add(expression.whole <= expression.most_within(cap))

    def beat(self, level: int, value: Exact) -> None:
        """Allow only splits that are below `value` in a level."""
        self.model.add(self.value(level).whole <= self.value(level).most_below(value))

    def seats_at(self, level: int, value: Exact) -> Expression:
        """Return how many of the scope's people have a seat as bad as `value` in a bottleneck."""
        index, seats = self._index, self.seats.of
        return linear(
            (literal, 1)
            for seat in index.bottleneck(level)
            for place, literal in seats.get(seat.person, {}).items()
            if index.seat_violations(seat, place) >= value
        )

    def value(self, level: int) -> Expression:
        """Return a level's value, signed so that less is better."""
        if level not in self._values:
            self._values[level] = self._encoded(level)
        return self._values[level]

    def minimise(self, weights: Mapping[int, Exact], *more: tuple[Expression, Exact]) -> Expression:
        """Make the weighted sum of these levels and of `more` the objective, and return it."""
        objective = weighted_sum([*((self.value(at), w) for at, w in weights.items()), *more])
        self.model.minimize(objective.whole)
        return objective

    @cached_property
    def _learning(self) -> Learning:
        return Learning(self.seats)

    def _encoded(self, level: int) -> Expression:
        cohort, measure = self._cohort, self._cohort.order[level]
        if measure.parts:
            return weighted_sum((self.value(cohort.level[part]), w) for part, w in measure.parts)
        if measure == SCORE:
            lam, inside = cohort.problems[0].lam, self._learning.score()
            others = sum(lam * verdict.cost - verdict.gain for verdict, _ in self._fixed)
            return inside._replace(offset=inside.offset + others)
        if measure == FAIRNESS:
            shares = (Fraction(verdict.gain, size) for verdict, size in self._fixed)
            return self._learning.fairness(min(shares, default=None))
        outside = sum(verdict.violations[level] for verdict, _ in self._fixed)
        violations = Violations(self.seats, hard=self._caps.get(level) == outside)
        for constraint in self._index.constraints(level, self.seats.of, self.seats.at):
            if self._run.over:
                raise NoModel
            encode(constraint, violations)
        return linear(violations.terms, outside)


def whole_model(
    index: ConstraintIndex, people: Sequence[int], caps: Mapping[int, Exact], most: int, run: Run
) -> SplitModel | None:
    """Return the model of all splits within `caps`, or None if it has more than `most` seats.

    Teams at alike places can be ordered by their first members. So the k-th of the `people` who
    could sit there needs seats only at the first k.
    """
    cohort, hard = index.cohort, [level for level, cap in caps.items() if cap == 0]
    position = {at: (n, k) for n, group in enumerate(cohort.alike) for k, at in enumerate(group)}
    candidates, earlier = dict[int, list[int]](), [0] * len(cohort.alike)
    for person in people:
        places = index.admissible(person, hard)
        if (most := most - len(places)) < 0:
            return None
        candidates[person] = [at for at in places if position[at][1] <= earlier[position[at][0]]]
        for number in {position[at][0] for at in places}:
            earlier[number] += 1
    model = SplitModel(index, Scope(range(len(cohort.places)), candidates), caps, run)
    for group in cohort.alike if cohort.optional else ():
        for before, after in pairwise(group):
            model.model.add_implication(model.seats.is_open[after], model.seats.is_open[before])
    return model
