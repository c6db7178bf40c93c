"""Caps on the measures before the score, as limits on each team and as side constraints.

Invariant: every arrangement within the caps keeps all that is stated here. Violations are never
negative, so to state less is a relaxation: it can weaken a bound, but not make it wrong.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import floor, inf, lcm
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import (
    Bottleneck,
    Capacity,
    Clashes,
    Company,
    Constraint,
    Count,
    Linear,
    Range,
    Seat,
    Share,
    Sizes,
)
from teamgain.model.measure import HARD, SCORE, Measure
from teamgain.model.need import Need
from teamgain.solve.partition.incumbent import Value

# The kinds whose violations pricing counts, team by team.
PerTeam = Linear | Count | Share | Company | Seat | Clashes | Range
# A column's entries have 32 bits, and one may be the sum of many parts that are each at their cap.
LARGEST_LIMIT = 2**26
# Pricing counts a fractional measure in floats, whose rounding must not take a team over its cap.
CAP_MARGIN = 1 + 1e-12


class SideConstraint(NamedTuple):
    """The teams' amounts, which are whole, add up to at most `most`.

    A team's amount is its violations times their `weights` (by level), plus its size if it is on
    one of `places`, plus one if it has `size`.
    """

    most: int
    weights: Mapping[int, int] = {}
    places: frozenset[int] = frozenset()
    size: int = 0


def can_state_caps(cohort: Cohort) -> bool:
    """Whether the master problem can hold all measures before the score to their caps exactly."""
    earlier = cohort.order[: cohort.level[SCORE]]
    sums = [measure for measure in earlier if measure.parts]
    if any(measure.is_learning or not cohort.everyone for measure in sums):
        return False
    summed = {part for measure in sums for part, _ in measure.parts}
    by_measure = defaultdict(list)
    for constraint in cohort.constraints:
        by_measure[constraint.measure].append(constraint)

    def is_stated(constraint: Constraint) -> bool:
        if isinstance(constraint, Bottleneck):
            return constraint.measure not in summed and len(by_measure[constraint.measure]) == 1
        if isinstance(constraint, Capacity | Sizes):
            return constraint.measure == HARD
        return isinstance(constraint, PerTeam)

    return all(is_stated(each) for measure in {*earlier, *summed} for each in by_measure[measure])


def denominator(cohort: Cohort, measure: Measure) -> int:
    """Return a number that makes each value of a measure of violations whole."""
    ranges = (each for each in cohort.constraints_of(Range) if each.measure == measure)
    parts = (Fraction(weight, denominator(cohort, part)) for part, weight in measure.parts)
    return lcm(*(each.unit.denominator for each in ranges), *(each.denominator for each in parts))


def level_caps(cohort: Cohort, given: Mapping[Measure, Value]) -> Floats:
    """Return the most violations of each level, in all teams and so in any one."""
    caps = np.full(len(cohort.order), inf)
    for measure, cap in _finite(given):
        for part, weight in measure.parts or [(measure, Fraction(1))]:
            level, whole = cohort.level[part], denominator(cohort, part)
            caps[level] = min(caps[level], floor(cap / weight * whole) / whole * CAP_MARGIN)
    caps[cohort.level[HARD]] = 0
    if not cohort.everyone:
        caps[cohort.level[Need.measure]] = 0  # A task whose needs are not met has no column.
    return caps


def side_constraints(cohort: Cohort, given: Mapping[Measure, Value]) -> list[SideConstraint]:
    """Return the caps that no single team can be held to."""
    counted = {each.measure for each in cohort.constraints if isinstance(each, PerTeam)}
    sides = []
    for measure, cap in _finite(given) if cohort.everyone else ():
        whole, parts = denominator(cohort, measure), measure.parts or [(measure, Fraction(1))]
        weights = {cohort.level[p]: weight * whole for p, weight in parts if p in counted}
        if weights and 0 < (most := floor(cap * whole)) <= LARGEST_LIMIT:
            sides.append(SideConstraint(most, {at: int(w) for at, w in weights.items()}))
    for each in cohort.constraints:
        if isinstance(each, Capacity) and each.measure == HARD:
            sides.append(SideConstraint(each.most, places=frozenset(each.places)))
        elif isinstance(each, Sizes) and each.measure == HARD:
            sides += [SideConstraint(most, size=size) for size, most in each.counts.items()]
    return sides


def allowed_sizes(cohort: Cohort, place: int) -> Sequence[int]:
    problem = cohort.problems[place]
    given = [each.counts for each in cohort.constraints_of(Sizes) if each.measure == HARD]
    sizes = range(problem.size[0], min(problem.largest, len(cohort.people)) + 1)
    return tuple(size for size in sizes if all(counts.get(size) for counts in given))


def _finite(given: Mapping[Measure, Value]) -> Iterator[tuple[Measure, Fraction]]:
    """Yield the caps on violations."""
    for measure, cap in given.items():
        if cap < inf and not measure.is_learning:
            yield measure, Fraction(cap)
