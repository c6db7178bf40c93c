"""A vectorised scan of the swap neighbourhood: one person against hundreds of others at once.

Near a good split, about one swap in ten thousand is accepted. So the elements are laid out word by
word, and each swap gets an upper bound on what it adds to the score, in constant time. Only swaps
whose bound the Metropolis rule would accept are evaluated in full.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints, Words
from teamgain.solve.common.random import draw
from teamgain.solve.common.ties import charge
from teamgain.solve.jit.kernel import blank, inlined, popcount, unsigned
from teamgain.solve.partition.annealing.moves import Region, someone, suits
from teamgain.solve.partition.annealing.neighbourhood import Neighbourhood
from teamgain.solve.partition.annealing.seating import Seating, members
from teamgain.solve.partition.annealing.ties import TieTable
from teamgain.solve.partition.compiled.learning import Costs, Skills

SCAN, MOST_CANDIDATES = 512, 4


class SwapTable(NamedTuple):
    """Position i is about `element[i]`, and `position` is the reverse."""

    element: Ints
    position: Ints
    person: Ints
    team: Ints
    bits: Words
    rest: Words  # the units of the element's teammates
    size: Floats  # of its team, or 0 on the bench
    debit: Floats  # what its successor's team must reach to be no worse: size × units − their ties
    bound: Floats  # scratch
    candidates: Ints  # scratch
    row: Floats  # scratch, 0 between scans: one person's ties with everyone


def new_swap_table(skills: Skills, elements: int) -> SwapTable:
    words = np.zeros((len(skills.weight), elements), np.uint64)
    return SwapTable(
        **blank("element position person team", elements, np.int64),
        **blank("size debit row", elements),
        bits=words,
        rest=words.copy(),
        bound=np.zeros(SCAN),
        candidates=np.zeros(MOST_CANDIDATES, np.int64),
    )


@inlined
def post_team(
    skills: Skills,
    costs: Costs,
    ties: TieTable,
    seating: Seating,
    table: SwapTable,
    team: int,
    worth: float,
) -> None:
    """Bring the positions of a team up to date. `worth` is the gain that it has to keep."""
    people, first, debit = members(seating, team), seating.first[team], worth
    for person in people:
        debit += skills.held[person]
    for seat in range(len(people)):
        at = table.position[seating.element[first + seat]]
        saved = costs.factor * ties.load[team, people[seat]] if len(ties.load) else 0.0
        table.team[at], table.size[at], table.debit[at] = team, len(people), debit - saved
    for word in range(len(skills.weight)):
        union = twice = np.uint64(0)
        for person in people:
            twice |= union & skills.bits[person, word]
            union |= skills.bits[person, word]
        for seat in range(len(people)):
            at, own = table.position[seating.element[first + seat]], skills.bits[people[seat], word]
            table.bits[word, at], table.rest[word, at] = own, union & ~(own & ~twice)


@inlined
def post_benched(skills: Skills, seating: Seating, table: SwapTable, element: int) -> None:
    """A team that takes someone from the bench gains nothing from the units that they bring."""
    at, person = table.position[element], seating.member[seating.seat[element]]
    table.team[at], table.size[at], table.debit[at] = seating.team[element], 0, skills.held[person]
    for word in range(len(skills.weight)):
        table.bits[word, at] = skills.bits[person, word]


@inlined
def _scan_gain(skills: Skills, table: SwapTable, one: int, first: int, end: int) -> None:
    """Set `bound` to the most that gain can rise if position `one` swaps with each of first:end."""
    bound, size, debit = table.bound, table.size[first:end], table.debit[first:end]
    own_size, own_debit, held = table.size[one], table.debit[one], skills.held[table.person[one]]
    for at in range(len(size)):
        bound[at] = (0.0 if size[at] else held) - own_debit - debit[at]
    for word in range(len(skills.weight)):
        bits, rest = table.bits[word][first:end], table.rest[word][first:end]
        own_bits, own_rest = table.bits[word, one], table.rest[word, one]
        worth = skills.weight[word]
        for at in range(len(size)):
            ours = np.int32(popcount(own_rest | bits[at]))
            theirs = np.int32(popcount(rest[at] | own_bits))
            bound[at] += worth * (own_size * ours + size[at] * theirs)


@inlined
def _scan_ties(
    costs: Costs, ties: TieTable, table: SwapTable, one: int, first: int, end: int
) -> None:
    """Take from `bound` what the two people of each swap would cost in their new teams."""
    pairs, person, ours = costs.pairs, table.person[one], ties.load[table.team[one]]
    others, teams, size = table.person[first:end], table.team[first:end], table.size[first:end]
    row = pairs.table[person] if len(pairs.table) else table.row
    if not len(pairs.table):
        charge(pairs, person, 1.0, ties.everyone, row)
    for at in range(len(others)):
        other, team = unsigned(others[at]), unsigned(teams[at])
        cost = ours[other] + ties.load[team, unsigned(person)]
        table.bound[at] -= costs.factor * (cost - (2.0 if size[at] else 1.0) * row[other])
    if not len(pairs.table):
        charge(pairs, person, -1.0, ties.everyone, row)


@inlined
def find_swaps(
    skills: Skills,
    costs: Costs,
    ties: TieTable,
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
    _scan_gain(skills, table, table.position[element], first, end)
    if len(ties.load):
        _scan_ties(costs, ties, table, table.position[element], first, end)
    for step in range(end - first):
        at = step if forwards else end - first - 1 - step
        if table.bound[at] < -loss or table.team[first + at] == seating.team[element]:
            continue
        mate = someone(seating, region.random, table.team[first + at])
        if suits(neighbourhood, seating, element, mate):
            table.candidates[found] = table.element[first + at]
            found += 1
            if found == MOST_CANDIDATES:
                break
    return found
