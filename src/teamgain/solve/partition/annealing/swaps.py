"""Weigh one person's swaps with hundreds of others at once.

Near a good split, about one swap in ten thousand is accepted. So the elements are laid out word by
word, which lets the compiler turn the scan into vector instructions.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints, Words
from teamgain.solve.jit.kernel import inlined, popcount
from teamgain.solve.partition.annealing.moves import Region, draw, someone, suits
from teamgain.solve.partition.annealing.neighbourhood import Neighbourhood
from teamgain.solve.partition.annealing.seating import Seating, members
from teamgain.solve.partition.compiled.learning import Skills

SCAN, MOST_CANDIDATES = 512, 4


class SwapTable(NamedTuple):
    """Position i is about `element[i]`, and `position` is the reverse."""

    element: Ints
    position: Ints
    bits: Words
    rest: Words  # the units of the element's teammates
    size: Floats  # of its team, or 0 on the bench
    debit: Floats  # what that team's size × covered weight must reach for it to be no worse
    bound: Floats  # scratch
    candidates: Ints  # scratch


def new_swap_table(skills: Skills, elements: int) -> SwapTable:
    count = elements if len(skills.weight) else 0
    words = np.zeros((len(skills.weight), count), np.uint64)
    indices, numbers = np.zeros(count, np.int64), np.zeros(count)
    scratch = np.zeros(SCAN), np.zeros(MOST_CANDIDATES, np.int64)
    return SwapTable(
        indices, indices.copy(), words, words.copy(), numbers, numbers.copy(), *scratch
    )


@inlined
def post_team(skills: Skills, seating: Seating, table: SwapTable, team: int, worth: float) -> None:
    """Bring the positions of a team up to date. `worth` is the gain that it has to keep."""
    people, first, debit = members(seating, team), seating.first[team], worth
    for person in people:
        debit += skills.held[person]
    for word in range(len(skills.weight)):
        union = twice = np.uint64(0)
        for person in people:
            twice |= union & skills.bits[person, word]
            union |= skills.bits[person, word]
        for seat in range(len(people)):
            at, own = table.position[seating.element[first + seat]], skills.bits[people[seat], word]
            table.size[at], table.debit[at] = len(people), debit
            table.bits[word, at], table.rest[word, at] = own, union & ~(own & ~twice)


@inlined
def post_benched(skills: Skills, seating: Seating, table: SwapTable, element: int) -> None:
    """A team that takes someone from the bench gains nothing from the units that they bring."""
    at, person = table.position[element], seating.member[seating.seat[element]]
    table.size[at], table.debit[at] = 0, skills.held[person]
    for word in range(len(skills.weight)):
        table.bits[word, at] = skills.bits[person, word]


@inlined
def _scan(weight: Floats, table: SwapTable, one: int, held: float, first: int, end: int) -> None:
    """Set `bound` to the most that gain can rise if position `one` swaps with each of first:end."""
    bound, size, debit = table.bound, table.size[first:end], table.debit[first:end]
    own_size, own_debit = table.size[one], table.debit[one]
    for at in range(len(size)):
        bound[at] = (0.0 if size[at] else held) - own_debit - debit[at]
    for word in range(len(weight)):
        bits, rest = table.bits[word][first:end], table.rest[word][first:end]
        own_bits, own_rest, worth = table.bits[word, one], table.rest[word, one], weight[word]
        for at in range(len(size)):
            ours = np.int32(popcount(own_rest | bits[at]))
            theirs = np.int32(popcount(rest[at] | own_bits))
            bound[at] += worth * (own_size * ours + size[at] * theirs)


@inlined
def find_swaps(
    skills: Skills,
    neighbourhood: Neighbourhood,
    seating: Seating,
    table: SwapTable,
    region: Region,
    element: int,
    positions: int,
    loss: float,
) -> int:
    """List in `candidates`, and count, the swaps with `element` that may lose at most `loss`."""
    # Scans start anywhere and end at the edge, so half of them go the other way.
    edge, forwards, found = draw(region.random, positions + 1), draw(region.random, 2), 0
    first, end = (edge, min(edge + SCAN, positions)) if forwards else (max(0, edge - SCAN), edge)
    held = skills.held[seating.member[seating.seat[element]]]
    _scan(skills.weight, table, table.position[element], held, first, end)
    for step in range(end - first):
        at = step if forwards else end - first - 1 - step
        if table.bound[at] < -loss:
            continue
        other = table.element[first + at]
        mate = someone(seating, region.random, seating.team[other])
        if seating.team[other] != seating.team[element] and suits(
            neighbourhood, seating, element, mate
        ):
            table.candidates[found] = other
            found += 1
            if found == MOST_CANDIDATES:
                break
    return found
