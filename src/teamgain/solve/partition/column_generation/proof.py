"""The stage that proves the score, and any earlier measure that is still open, or beats them."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from math import comb, inf

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.packed import make_packing
from teamgain.solve.common.run import Run
from teamgain.solve.partition.incumbent import Incumbent, Value

MOST_IN_SPLIT, MOST_TO_STAFF, MOST_WORDS, MOST_PLACES = 200, 2_000, 400_000, 300
# The search for columns leaves out most teams, and more of them the smaller they are.
MOST_TEAMS, MOST_SMALL_TEAMS, SMALL = 10**10, 10**17, 8
MOST_COHORTS = 12
# By the most people in a split. The more they are, the more annealing gains from its time.
SHARES = {64: 0.9, 100: 0.4}


def is_in_reach(cohort: Cohort, encoding: Encoding) -> bool:
    people, largest = len(cohort.people), cohort.largest
    if people > (MOST_IN_SPLIT if cohort.everyone else MOST_TO_STAFF):
        return False
    # Tasks that count only their own skills each have their own bits.
    copies = len({frozenset(problem.weights) for problem in cohort.problems})
    if (
        people * len(make_packing(encoding).weight) * copies > MOST_WORDS
        or len(cohort.places) > MOST_PLACES
    ):
        return False
    teams = comb(people, min(largest, people // 2))
    return teams <= (MOST_SMALL_TEAMS if largest <= SMALL else MOST_TEAMS)


def proof_share(cohort: Cohort, encoding: Encoding) -> float:
    """Return the share of the time that the stage is worth. With none, it gets what is left."""
    if not is_in_reach(cohort, encoding):
        return 0
    shares = (share for most, share in SHARES.items() if len(cohort.people) <= most)
    return next(shares, 0) if cohort.everyone else max(SHARES.values())


class Prover:
    def __init__(self, layouts: Layouts, incumbent: Incumbent, encoding: Encoding) -> None:
        self._layouts, self._incumbent, self._encoding = layouts, incumbent, encoding
        self._score = incumbent.order.index(SCORE)

    def prove(self, run: Run) -> None:
        incumbent, given = self._incumbent, None
        if incumbent.objective[0]:
            return
        while (column := incumbent.proved) < self._score and not run.over:
            before = column, incumbent.objective[: column + 1]
            self._prove_earlier(column, run.part(0.55))
            if before == (incumbent.proved, incumbent.objective[: column + 1]):
                break
        while given != incumbent.objective[: self._score] and not run.over:
            given = incumbent.objective[: self._score]
            self._prove_score(given, run)

    def _prove_earlier(self, column: int, run: Run) -> None:
        """Find an arrangement that is better in this measure, at any score, or rule it out."""
        incumbent, objective = self._incumbent, self._incumbent.objective
        # Two teams' gains per member differ by more than this, if at all.
        least_share = Fraction(1, 2 * len(incumbent.best.cohort.people) ** 2 * self._encoding.scale)
        caps = [
            *objective[:column],
            objective[column] - (least_share if incumbent.order[column] == FAIRNESS else 1),
        ]

        def to_beat() -> Value:
            return inf if incumbent.objective[: column + 1] < objective[: column + 1] else -inf

        for count in self._open_counts(column):
            if self._ceiling(count, caps, to_beat, run) > -inf:
                return
            incumbent.add_bound(count, column, objective[column], objective[:column])

    def _prove_score(self, given: Sequence[Value], run: Run) -> None:
        incumbent, counts = self._incumbent, self._open_counts(self._score)

        def to_beat() -> Value:
            return (
                -incumbent.objective[self._score]
                if incumbent.objective[: self._score] == given
                else inf
            )

        for count in counts:
            part = run.part(1 if count == counts[-1] else 0.7)
            incumbent.add_bound(
                count, self._score, -self._ceiling(count, given, to_beat, part), given
            )
            if (floor := incumbent.lower_bounds[self._score]) > -inf:
                run.report(Fraction(-incumbent.objective[self._score]), Fraction(-floor))

    def _open_counts(self, column: int) -> list[int]:
        """Return the numbers of places that may do better, the nearest to the best one's first."""
        incumbent, objective = self._incumbent, self._incumbent.objective
        counts = [
            c
            for c in self._layouts.counts
            if incumbent.lower_bounds_at(c, objective)[column] < objective[column]
        ]
        return sorted(counts, key=lambda count: abs(count - len(incumbent.best.teams)))

    def _ceiling(
        self, count: int, caps: Sequence[Value], to_beat: Callable[[], Value], run: Run
    ) -> Value:
        """Return a score that no cohort with `count` places exceeds within the caps."""
        with run.paused():
            from teamgain.solve.partition.column_generation.solver import Attempt

        cohorts, ceiling = list(islice(self._layouts.cohorts(count), MOST_COHORTS + 1)), []
        if len(cohorts) > MOST_COHORTS or not is_in_reach(cohorts[0], self._encoding):
            return inf
        for cohort in cohorts:
            if run.over or to_beat() == inf:
                return inf
            attempt = Attempt(cohort, caps, self._encoding)
            attempt.solve(self._incumbent, to_beat, run)
            ceiling.append(attempt.ceiling)
        return max(ceiling)
