"""The scores that a cohort's arrangements can have. A bound may be rounded down to one of them."""

from fractions import Fraction
from math import floor, gcd
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.solve.common.encoding import Encoding


class Lattice(NamedTuple):
    """Each score, times the encoding's scale, is `offset` plus a whole number of steps."""

    offset: Fraction
    step: Fraction

    def at_most(self, value: float | Fraction) -> Fraction:
        return self.offset + self.step * floor((Fraction(value) - self.offset) / self.step)

    def above(self, value: Fraction) -> Fraction:
        return self.at_most(value) + self.step


def make_lattice(cohort: Cohort, encoding: Encoding) -> Lattice:
    """Without wishes, a split gains each team's size times its units, less what all people hold."""
    problem, offset = cohort.problems[0], Fraction(0)
    gain = gcd(*map(int, set(encoding.matrix.weight[: len(encoding.units.skill)].tolist())))
    problems = dict.fromkeys(cohort.problems)
    alike = all(each.weights == problem.weights for each in problems)
    if cohort.everyone and alike and not cohort.roster.wishes:
        gain *= gcd(*{size for p in problems for size in range(p.size[0], p.largest + 1)})
        offset -= sum(map(int, encoding.held[list(cohort.people)]))
    cost = problem.lam * encoding.scale / (problem.ties.scale if problem.ties else 1)
    if not problem.ties and (even := cohort.places[0].among):
        size, larger = divmod(len(cohort.people), even)
        offset, cost = (
            offset - cost * (even * (size * (size - 1) // 2) + larger * size),
            Fraction(0),
        )
    return Lattice(
        offset,
        Fraction(gcd(gain * cost.denominator, cost.numerator), cost.denominator) or Fraction(1),
    )
