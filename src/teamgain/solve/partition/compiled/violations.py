"""One team's violations, for the annealer.

A violation that is yes or no comes with a hint: a little more for a team that is further from
repair. Hints grow as a square root, so that it pays to gather what cannot be mended in few teams.
"""

from math import sqrt
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints, Words
from teamgain.solve.common.lists import items
from teamgain.solve.jit.kernel import inlined, popcount
from teamgain.solve.partition.compiled.constraints import (
    EVERYWHERE,
    Demands,
    Pairs,
    Personal,
    Shares,
    Staffing,
    Sums,
)

HARD_COLUMN = 0
HINT = 0.5


class Scratch(NamedTuple):
    """Everything is 0 between calls."""

    sums: Floats  # of each tag
    inside: Flags  # of each person
    seen: Flags  # of each unit
    planes: Words  # counters of 64 values at once: bit i of each count is in planes[i]


def new_scratch(demands: Demands, units: int) -> Scratch:
    return Scratch(
        np.zeros(len(demands.sums.table.start)),
        np.zeros(len(demands.staffing.included), np.bool_),
        np.zeros(units, np.bool_),
        np.zeros(32, np.uint64),
    )


@inlined
def _add_limits(
    sums: Sums, total: Floats, size: int, owner: int, violations: Floats, hints: Floats
) -> None:
    for limit in items(sums.limits, owner):
        short = 0.0
        for at in range(sums.rows.start[limit], sums.rows.start[limit + 1]):
            lack = sums.terms[at, 0] - total[sums.rows.item[at]] - size * sums.terms[at, 1]
            short += lack / sums.terms[at, 2] if lack > 0 else 0.0
        if short > 0:
            violations[sums.limit_column[limit]] += 1
            hints[sums.limit_column[limit]] += HINT * sqrt(short)


@inlined
def _add_sums(
    sums: Sums, total: Floats, people: Ints, place: int, violations: Floats, hints: Floats
) -> None:
    for person in people:
        for at in range(sums.tags.start[person], sums.tags.start[person + 1]):
            total[sums.tags.item[at]] += sums.amount[at]
    for owner in (place, len(sums.limits.start) - 2):
        _add_limits(sums, total, len(people), owner, violations, hints)
    for person in people:
        for tag in items(sums.tags, person):
            if tag < len(sums.tag_column):
                at = min(sums.table.start[tag] + int(total[tag]), sums.table.start[tag + 1] - 1)
                violations[sums.tag_column[tag]] += sums.table.item[at]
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
    shares: Shares, planes: Words, people: Ints, violations: Floats, hints: Floats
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
            violations[shares.column[share]] += 1
            hints[shares.column[share]] += HINT * sqrt(len(people) - most + short - 1)


@inlined
def _add_personal(
    personal: Personal, inside: Flags, people: Ints, place: int, violations: Floats
) -> None:
    project = len(personal.project) + personal.project[place]
    for person in people:
        violations[HARD_COLUMN] += inside[
            person
        ]  # Someone with several seats may not take two here.
        inside[person] = True
        for at in range(personal.seats.start[person], personal.seats.start[person + 1]):
            key = personal.seats.item[at]
            if (key == place) | (key == project) | (key == EVERYWHERE):
                violations[personal.seat_terms[at, 0]] += personal.seat_terms[at, 1]
    for person in people:
        for ask in items(personal.asks, person):
            met = False
            for named in items(personal.named, ask):
                met |= inside[named]
            violations[personal.ask_column[ask]] += not met
    for person in people:
        inside[person] = False


@inlined
def _add_clashes(pairs: Pairs, people: Ints, violations: Floats) -> None:
    for table in range(len(pairs.terms)):
        column, start, width = pairs.terms[table, 0], pairs.terms[table, 1], pairs.terms[table, 2]
        for at in range(len(people)):
            row = pairs.position[table, people[at]]
            for other in people[: at if row >= 0 else 0]:
                if pairs.position[table, other] >= 0:
                    violations[column] += pairs.clash[
                        start + row * width + pairs.position[table, other]
                    ]


@inlined
def _add_staffing(
    staffing: Staffing, people: Ints, place: int, violations: Floats, hints: Floats
) -> None:
    """A task may hold people while it is not staffed yet. They are dropped from the answer."""
    if len(people) < staffing.least[place]:
        violations[staffing.need] = 1
        hints[staffing.need] += HINT * sqrt(staffing.least[place] - len(people))
    if violations[staffing.need]:
        promised = int(staffing.required[place])
        for person in people:
            promised += staffing.included[person]
        violations[HARD_COLUMN] += promised
        hints[HARD_COLUMN] += hints[staffing.need] if promised else 0.0


@inlined
def find_quick_violations(
    demands: Demands, scratch: Scratch, people: Ints, place: int, violations: Floats, hints: Floats
) -> None:
    """Set `violations` and `hints`, by column, from the terms that are quick to check."""
    for column in range(len(violations)):
        violations[column] = hints[column] = 0.0
    _add_shares(demands.shares, scratch.planes, people, violations, hints)
    _add_personal(demands.personal, scratch.inside, people, place, violations)


@inlined
def add_other_violations(
    demands: Demands, scratch: Scratch, people: Ints, place: int, violations: Floats, hints: Floats
) -> None:
    if len(people) or demands.staffing.need >= 0:
        for column in range(len(violations)):
            violations[column] += demands.sums.absent[column]
        _add_sums(demands.sums, scratch.sums, people, place, violations, hints)
        _add_clashes(demands.pairs, people, violations)
    if demands.staffing.need >= 0:
        _add_staffing(demands.staffing, people, place, violations, hints)
