"""Weigh one person's swaps with hundreds of others at once.

Near a good split, about one swap in ten thousand is accepted. So the tickets are laid out word by
word, which lets the compiler turn the scan into vector instructions.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints, Words
from teamgain.solve.jit.kernel import inlined, popcount
from teamgain.solve.partition.annealing.moves import Lot, draw, someone, suits
from teamgain.solve.partition.annealing.neighbourhood import Ways
from teamgain.solve.partition.annealing.seating import Seating, members
from teamgain.solve.partition.compiled.learning import Skills

SCAN, MOST_CANDIDATES = 512, 4


class SwapTable(NamedTuple):
    """Column i is about `ticket[i]`, and `column` is the reverse."""

    ticket: Ints
    column: Ints
    bits: Words
    rest: Words  # the units of the ticket's teammates
    size: Floats  # of its team, or 0 on the bench
    debit: Floats  # what that team's size × covered weight must reach for it to be no worse
    hope: Floats  # scratch
    candidates: Ints  # scratch


def new_swap_table(skills: Skills, tickets: int) -> SwapTable:
    count = tickets if len(skills.weight) else 0
    words = np.zeros((len(skills.weight), count), np.uint64)
    indices, numbers = np.zeros(count, np.int64), np.zeros(count)
    scratch = np.zeros(SCAN), np.zeros(MOST_CANDIDATES, np.int64)
    return SwapTable(
        indices, indices.copy(), words, words.copy(), numbers, numbers.copy(), *scratch
    )


@inlined
def post_team(skills: Skills, seating: Seating, table: SwapTable, team: int, worth: float) -> None:
    """Bring the columns of a team up to date. `worth` is the gain that it has to keep."""
    people, first, debit = members(seating, team), seating.first[team], worth
    for person in people:
        debit += skills.held[person]
    for word in range(len(skills.weight)):
        union = twice = np.uint64(0)
        for person in people:
            twice |= union & skills.bits[person, word]
            union |= skills.bits[person, word]
        for seat in range(len(people)):
            at, own = table.column[seating.ticket[first + seat]], skills.bits[people[seat], word]
            table.size[at], table.debit[at] = len(people), debit
            table.bits[word, at], table.rest[word, at] = own, union & ~(own & ~twice)


@inlined
def post_benched(skills: Skills, seating: Seating, table: SwapTable, ticket: int) -> None:
    """A team that takes someone from the bench gains nothing from the units that they bring."""
    at, person = table.column[ticket], seating.member[seating.seat[ticket]]
    table.size[at], table.debit[at] = 0, skills.held[person]
    for word in range(len(skills.weight)):
        table.bits[word, at] = skills.bits[person, word]


@inlined
def _scan(weight: Floats, table: SwapTable, one: int, held: float, first: int, end: int) -> None:
    """Set `hope` to the most that gain can rise if column `one` swaps with each of first:end."""
    hope, size, debit = table.hope, table.size[first:end], table.debit[first:end]
    own_size, own_debit = table.size[one], table.debit[one]
    for at in range(len(size)):
        hope[at] = (0.0 if size[at] else held) - own_debit - debit[at]
    for word in range(len(weight)):
        bits, rest = table.bits[word][first:end], table.rest[word][first:end]
        own_bits, own_rest, worth = table.bits[word, one], table.rest[word, one], weight[word]
        for at in range(len(size)):
            ours = np.int32(popcount(own_rest | bits[at]))
            theirs = np.int32(popcount(rest[at] | own_bits))
            hope[at] += worth * (own_size * ours + size[at] * theirs)


@inlined
def find_swaps(
    skills: Skills,
    ways: Ways,
    seating: Seating,
    table: SwapTable,
    lot: Lot,
    ticket: int,
    columns: int,
    loss: float,
) -> int:
    """Put tickets in `candidates` whose swap with `ticket` may lose at most `loss`. Count them."""
    # Scans start anywhere and end at the edge, so half of them go the other way.
    edge, forwards, found = draw(lot.random, columns + 1), draw(lot.random, 2), 0
    first, end = (edge, min(edge + SCAN, columns)) if forwards else (max(0, edge - SCAN), edge)
    held = skills.held[seating.member[seating.seat[ticket]]]
    _scan(skills.weight, table, table.column[ticket], held, first, end)
    for step in range(end - first):
        at = step if forwards else end - first - 1 - step
        if table.hope[at] < -loss:
            continue
        other = table.ticket[first + at]
        mate = someone(seating, lot.random, seating.team[other])
        if seating.team[other] != seating.team[ticket] and suits(ways, seating, ticket, mate):
            table.candidates[found] = other
            found += 1
            if found == MOST_CANDIDATES:
                break
    return found
