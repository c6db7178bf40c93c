"""One team's violations, by level, exactly as the judge counts them.

A violation that is yes or no also has a violation degree, as in constraint-based local search: it
says how far the team is from repair. Degrees grow as a square root, so that it pays to gather what
cannot be repaired in few teams.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints, Words
from teamgain.solve.common.lists import items
from teamgain.solve.jit.kernel import inlined, popcount, spliced
from teamgain.solve.partition.compiled.constraints import (
    EVERYWHERE,
    Asks,
    ClashTables,
    ConstraintArrays,
    Ranges,
    SeatCosts,
    Shares,
    Staffing,
    Sums,
)

HARD_LEVEL = 0
DEGREE_WEIGHT = 0.5


class Scratch(NamedTuple):
    """Everything is 0 between calls."""

    sums: Floats  # of each tag
    inside: Flags  # of each person
    seen: Flags  # of each unit
    planes: Words  # counters of 64 values at once: bit i of each count is in planes[i]


def new_scratch(constraints: ConstraintArrays, units: int) -> Scratch:
    return Scratch(
        np.zeros(len(constraints.sums.table.start)),
        np.zeros(len(constraints.staffing.included), np.bool_),
        np.zeros(units, np.bool_),
        np.zeros(32, np.uint64),
    )


@inlined
def _add_limits(
    sums: Sums, total: Floats, size: int, owner: int, violations: Floats, degrees: Floats
) -> None:
    for limit in items(sums.limits, owner):
        short = 0.0
        for at in range(sums.rows.start[limit], sums.rows.start[limit + 1]):
            lack = (
                sums.coefficients[at, 0]
                - total[sums.rows.item[at]]
                - size * sums.coefficients[at, 1]
            )
            short += lack / sums.coefficients[at, 2] if lack > 0 else 0.0
        if short > 0:
            violations[sums.limit_level[limit]] += 1
            degrees[sums.limit_level[limit]] += DEGREE_WEIGHT * sqrt(short)


@inlined
def _add_sums(
    sums: Sums, total: Floats, people: Ints, place: int, violations: Floats, degrees: Floats
) -> None:
    for person in people:
        for at in range(sums.tags.start[person], sums.tags.start[person + 1]):
            total[sums.tags.item[at]] += sums.amount[at]
    for owner in (place, len(sums.limits.start) - 2):
        _add_limits(sums, total, len(people), owner, violations, degrees)
    for person in people:
        for tag in items(sums.tags, person):
            if tag < len(sums.tag_level):
                at = min(sums.table.start[tag] + int(total[tag]), sums.table.start[tag + 1] - 1)
                violations[sums.tag_level[tag]] += sums.table.item[at]
            total[tag] = 0


@inlined
def _most_holders(values: Words, people: Ints, word: int, planes: Words) -> int:
    """Return the most members who have one of the word's values, among those not had by all."""
    depth, candidates = 0, np.uint64(0)
    for person in people:
        carry, plane = values[person, word], 0
        candidates |= ~carry
        while carry:
            planes[plane], carry = planes[plane] ^ carry, planes[plane] & carry
            plane += 1
        depth = plane if plane > depth else depth
    most = 0
    for plane in range(depth - 1, -1, -1):
        if candidates & planes[plane]:
            candidates &= planes[plane]
            most += 1 << plane
        planes[plane] = 0
    return most


@inlined
def _add_shares(
    shares: Shares, planes: Words, people: Ints, violations: Floats, degrees: Floats
) -> None:
    for share in range(len(shares.least)):
        short = shares.least[share]
        for word in range(shares.first[share], shares.first[share + 1]):
            common = ~np.uint64(0)
            for person in people:
                common &= shares.values[person, word]
            short -= popcount(common)
        if short > 0:
            most = 0
            for word in range(shares.first[share], shares.first[share + 1]):
                most = max(most, _most_holders(shares.values, people, word, planes))
            violations[shares.level[share]] += 1
            degrees[shares.level[share]] += DEGREE_WEIGHT * sqrt(len(people) - most + short - 1)


@spliced
def applies(seats: SeatCosts, entry: int, place: int) -> bool:
    key = seats.keys.item[entry]
    return bool((key == place) | (key == seats.project[place]) | (key == EVERYWHERE))


@inlined
def _add_seats(seats: SeatCosts, people: Ints, place: int, violations: Floats) -> None:
    for person in people:
        for at in range(seats.keys.start[person], seats.keys.start[person + 1]):
            if applies(seats, at, place):
                violations[seats.costs[at, 0]] += seats.costs[at, 1]


@inlined
def _add_asks(asks: Asks, inside: Flags, people: Ints, violations: Floats) -> None:
    for person in people:
        # Someone with several seats may not take two here.
        violations[HARD_LEVEL] += inside[person]
        inside[person] = True
    for person in people:
        for ask in items(asks.own, person):
            met = False
            for named in items(asks.named, ask):
                met |= inside[named]
            violations[asks.level[ask]] += not met
    for person in people:
        inside[person] = False


@inlined
def _add_ranges(ranges: Ranges, people: Ints, violations: Floats) -> None:
    for at in range(len(ranges.level)):
        low, high = np.inf, -np.inf
        for person in people:
            value = ranges.values[at, person]  # NaN fails both comparisons.
            low, high = value if value < low else low, value if value > high else high
        if high > low:
            violations[ranges.level[at]] += ranges.unit[at] * (high - low)


@inlined
def _add_clashes(clashes: ClashTables, people: Ints, violations: Floats) -> None:
    for table in range(len(clashes.layout)):
        level, start, width = (
            clashes.layout[table, 0],
            clashes.layout[table, 1],
            clashes.layout[table, 2],
        )
        for at in range(len(people)):
            row = clashes.position[table, people[at]]
            for other in people[: at if row >= 0 else 0]:
                if clashes.position[table, other] >= 0:
                    violations[level] += clashes.clash[
                        start + row * width + clashes.position[table, other]
                    ]


@inlined
def _add_staffing(
    staffing: Staffing, people: Ints, place: int, violations: Floats, degrees: Floats
) -> None:
    """A task may hold people while it is not staffed yet. They are dropped from the answer."""
    if len(people) < staffing.least[place]:
        violations[staffing.need] = 1
        degrees[staffing.need] += DEGREE_WEIGHT * sqrt(staffing.least[place] - len(people))
    if violations[staffing.need]:
        promised = int(staffing.required[place])
        for person in people:
            promised += staffing.included[person]
        violations[HARD_LEVEL] += promised
        degrees[HARD_LEVEL] += degrees[staffing.need] if promised else 0.0


@inlined
def find_quick_violations(
    constraints: ConstraintArrays,
    scratch: Scratch,
    people: Ints,
    place: int,
    violations: Floats,
    degrees: Floats,
) -> None:
    """Set `violations` and `degrees`, by level, from the constraints that are quick to check."""
    for level in range(len(violations)):
        violations[level] = degrees[level] = 0.0
    _add_shares(constraints.shares, scratch.planes, people, violations, degrees)
    _add_seats(constraints.seats, people, place, violations)
    _add_asks(constraints.asks, scratch.inside, people, violations)


@inlined
def add_other_violations(
    constraints: ConstraintArrays,
    scratch: Scratch,
    people: Ints,
    place: int,
    violations: Floats,
    degrees: Floats,
) -> None:
    if len(people) or constraints.staffing.need >= 0:
        for level in range(len(violations)):
            violations[level] += constraints.sums.absent[level]
        _add_sums(constraints.sums, scratch.sums, people, place, violations, degrees)
        _add_clashes(constraints.clashes, people, violations)
        _add_ranges(constraints.ranges, people, violations)
    if constraints.staffing.need >= 0:
        _add_staffing(constraints.staffing, people, place, violations, degrees)
