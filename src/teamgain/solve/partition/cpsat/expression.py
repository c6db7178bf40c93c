"""Exact values as CP-SAT's linear expressions, which have whole coefficients."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, floor, gcd, isinf, lcm
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import LinearExpr

from teamgain.model.problem import Exact
from teamgain.solve.partition.cpsat.solver import Solution

# A variable, a literal or a linear expression of CP-SAT.
Term = Any
# CP-SAT refuses a model in which a sum could overflow, and reports objectives as floats.
LARGEST = 2**52


class NoModel(Exception):
    """The model is given up: its time has run out, or its numbers are too large for CP-SAT."""


class Expression(NamedTuple):
    """The value `unit` × `whole` + `offset`."""

    whole: Term
    unit: Fraction
    offset: Fraction

    def bound(self, solution: Solution) -> Exact | float:
        """Return the least value that a solve with the objective `whole` has left possible."""
        if isinf(solution.bound):
            return solution.bound
        value = self.unit * ceil(solution.bound - 1e-6) + self.offset
        return int(value) if value.denominator == 1 else value

    def most_below(self, value: Exact) -> int:
        """Return the largest `whole` whose value is less than `value`."""
        return max(-LARGEST, min(LARGEST, ceil((value - self.offset) / self.unit) - 1))

    def most_within(self, cap: Exact) -> int:
        """Return the largest `whole` whose value is at most `cap`."""
        return max(-LARGEST, min(LARGEST, floor((cap - self.offset) / self.unit)))


def linear(terms: Iterable[tuple[Term, Exact]], offset: Exact = 0) -> Expression:
    """Return Σ weight × term + offset."""
    used = [(term, weight) for term, weight in terms if weight]
    weights = {weight for _, weight in used}
    unit = Fraction(
        gcd(*(w.numerator for w in weights)) or 1, lcm(*(w.denominator for w in weights))
    )
    whole = {weight: int(weight / unit) for weight in weights}
    if any(abs(factor) >= LARGEST for factor in whole.values()):
        raise NoModel
    factors = [whole[weight] for _, weight in used]
    return Expression(
        LinearExpr.weighted_sum([t for t, _ in used], factors), unit, Fraction(offset)
    )


def weighted_sum(parts: Iterable[tuple[Expression, Exact]]) -> Expression:
    parts = list(parts)
    offset = sum(weight * part.offset for part, weight in parts)
    return linear(((part.whole, weight * part.unit) for part, weight in parts), offset)
