"""Objective integrality: the scores that a cohort's arrangements can have.

They are offset + n · step for whole n, where the step is the greatest common divisor of what one
unit and one pair are worth. A bound may be rounded down to one of them.
"""

from fractions import Fraction
from math import comb, floor, gcd
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.encoding import Encoding


class ScoreLattice(NamedTuple):
    """Each score, times the encoding's scale, is `offset` plus a whole number of steps."""

    offset: Fraction
    step: Fraction

    def at_most(self, value: float | Fraction) -> Fraction:
        return self.offset + self.step * floor((Fraction(value) - self.offset) / self.step)

    def above(self, value: Fraction) -> Fraction:
        return self.at_most(value) + self.step


def make_lattice(cohort: Cohort, encoding: Encoding) -> ScoreLattice:
    """Without wishes, a split gains each team's size times its units, less what all people hold."""
    problem, offset = cohort.problems[0], Fraction(0)
    gain = gcd(*map(int, set(encoding.matrix.weight[: len(encoding.units.skill)].tolist())))
    problems = dict.fromkeys(cohort.problems)
    alike = all(each.weights == problem.weights for each in problems)
    if cohort.everyone and alike and not cohort.roster.wishes:
        gain *= gcd(*{size for p in problems for size in range(p.size[0], p.largest + 1)})
        offset -= sum(map(int, encoding.held[list(cohort.people)]))
    cost = problem.lam * encoding.scale / (problem.ties.scale if problem.ties else 1)
    if not problem.ties and (pairs := _pairs_in_every_split(cohort)) is not None:
        offset, cost = offset - cost * pairs, Fraction(0)
    step = Fraction(gcd(gain * cost.denominator, cost.numerator), cost.denominator)
    return ScoreLattice(offset, step or Fraction(1))


def _pairs_in_every_split(cohort: Cohort) -> int | None:
    """Return the number of pairs of teammates, if the places' sizes leave no choice in it.

    That is so if each place has one size, or else k or k + 1 for the same k.
    """
    least = [problem.size[0] for problem in cohort.problems]
    spans = {(p.size[0], p.largest) for p in cohort.problems if p.size[0] != p.largest}
    low, high = min(spans, default=(0, 1))
    if not cohort.everyone or cohort.optional or len(spans) > 1 or high != low + 1:
        return None
    return sum(comb(size, 2) for size in least) + (len(cohort.people) - sum(least)) * low
