"""The stage that proves the score, and any earlier measure that is still open, or beats them.

The measures are lexicographic, so each is bounded with the earlier ones capped at the incumbent's
values. The score's bound is the master problem's. An earlier measure is proved best if the master
problem has no solution with that measure capped just below its value.
"""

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
from teamgain.solve.partition.column_generation.caps import can_state_caps, denominator
from teamgain.solve.partition.column_generation.params import PROOF
from teamgain.solve.partition.incumbent import Incumbent, Value


def is_in_reach(cohort: Cohort, encoding: Encoding) -> bool:
    """Whether the cohort is small enough, and the master problem can state its measures."""
    people = len(cohort.people)
    most_people = PROOF.most_in_split if cohort.everyone else PROOF.most_to_staff
    if people > most_people or len(cohort.places) > PROOF.most_places:
        return False
    # Tasks that count only their own skills each have their own bits.
    copies = len({frozenset(problem.weights) for problem in cohort.problems})
    if people * len(make_packing(encoding).weight) * copies > PROOF.most_words:
        return False
    most_teams = PROOF.most_small_teams if cohort.largest <= PROOF.small_size else PROOF.most_teams
    return comb(people, min(cohort.largest, people // 2)) <= most_teams and can_state_caps(cohort)


def proof_share(cohort: Cohort, encoding: Encoding) -> float:
    """Return the share of the time that the stage is worth. With none, it gets what is left."""
    if not is_in_reach(cohort, encoding):
        return 0
    shares = (share for most, share in PROOF.split_shares if len(cohort.people) <= most)
    return next(shares, 0) if cohort.everyone else PROOF.staff_share


class Prover:
    def __init__(self, layouts: Layouts, incumbent: Incumbent, encoding: Encoding) -> None:
        self._layouts, self._incumbent, self._encoding = layouts, incumbent, encoding
        self._score = incumbent.order.index(SCORE)

    def prove(self, run: Run) -> None:
        incumbent, caps = self._incumbent, None
        if incumbent.objective[0] or not can_state_caps(incumbent.best.cohort):
            return
        while (level := self._first_open()) < self._score and not run.over:
            before = level, incumbent.key[: level + 1]
            self._prove_earlier(level, run.part(PROOF.measure_share))
            if before == (self._first_open(), incumbent.key[: level + 1]):
                break
        while caps != incumbent.key[: self._score] and not run.over:
            caps = incumbent.key[: self._score]
            self._prove_score(caps, run)

    def _first_open(self) -> int:
        """Skip the settled levels with slack, in which a better value counts for nothing."""
        stages = self._incumbent.open_stages()
        return min(set(stages).difference(self._incumbent.caps), default=self._score)

    def _prove_earlier(self, level: int, run: Run) -> None:
        """Find an arrangement that is better in this measure, at any score, or rule it out."""
        incumbent, key = self._incumbent, self._incumbent.key
        caps = [*key[:level], key[level] - self._least_step(level)]

        def to_beat() -> Value:
            return inf if incumbent.key[: level + 1] < key[: level + 1] else -inf

        for count in incumbent.open_counts(level):
            if self._upper_bound(count, caps, to_beat, run) > -inf:
                return
            incumbent.add_bound(count, level, key[level], key[:level])

    def _least_step(self, level: int) -> Fraction:
        """Return an amount by which two values of a level differ at least, if at all."""
        cohort = self._incumbent.best.cohort
        if cohort.order[level] == FAIRNESS:
            return Fraction(1, 2 * len(cohort.people) ** 2 * self._encoding.scale)
        return Fraction(1, denominator(cohort, cohort.order[level]))

    def _prove_score(self, caps: Sequence[Value], run: Run) -> None:
        incumbent, score = self._incumbent, self._score
        counts = incumbent.open_counts(score)

        def to_beat() -> Value:
            return -incumbent.objective[score] if incumbent.key[:score] == caps else inf

        for count in counts:
            part = run.part(1 if count == counts[-1] else PROOF.count_share)
            incumbent.add_bound(count, score, -self._upper_bound(count, caps, to_beat, part), caps)
            if (lower_bound := incumbent.lower_bounds[score]) > -inf:
                run.report(Fraction(-incumbent.objective[score]), Fraction(-lower_bound))

    def _upper_bound(
        self, count: int, caps: Sequence[Value], to_beat: Callable[[], Value], run: Run
    ) -> Value:
        """Return a score that no cohort with `count` places exceeds within the caps."""
        with run.paused():
            from teamgain.solve.partition.column_generation.solver import ColumnSolver

        cohorts, bounds = list(islice(self._layouts.cohorts(count), PROOF.most_cohorts + 1)), []
        if len(cohorts) > PROOF.most_cohorts or not is_in_reach(cohorts[0], self._encoding):
            return inf
        for cohort in cohorts:
            if run.over or to_beat() == inf:
                return inf
            solver = ColumnSolver(cohort, caps, self._encoding)
            solver.solve(self._incumbent, to_beat, run)
            bounds.append(solver.upper_bound)
        return max(bounds)
