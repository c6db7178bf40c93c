"""Weigh one person's swaps with hundreds of others at once.

Near a good split, about one swap in ten thousand is accepted. So the people are laid out word by
word, which lets the compiler turn the scan into vector instructions.
"""

from typing import NamedTuple

import numpy as np

from teamgain.model.roster import Floats, Ints
from teamgain.solve.kernel import Words, inlined, popcount
from teamgain.solve.teams.seating import Seating
from teamgain.solve.teams.tables import Skills

SCAN = 512


class Board(NamedTuple):
    """Column i is about `person[i]`, and `place` is the reverse."""

    person: Ints
    place: Ints
    bits: Words
    rest: Words  # the units of the person's teammates
    size: Floats  # of the person's team
    debit: Floats  # what that team's size × covered weight must reach to keep its merit
    hope: Floats  # scratch


def new_board(skills: Skills, count: int) -> Board:
    words = np.zeros((len(skills.weight), count), np.uint64)
    people, numbers = np.zeros(count, np.int64), np.zeros(count)
    return Board(
        people, people.copy(), words, words.copy(), numbers, numbers.copy(), np.zeros(SCAN)
    )


@inlined
def post(skills: Skills, seating: Seating, board: Board, team: int) -> None:
    """Bring the columns of a team's members up to date."""
    size = seating.size[team]
    debit = seating.merit[team] + seating.held[team] + skills.pair_cost * (size * (size - 1) // 2)
    for person in seating.member[seating.first[team] :][:size]:
        at = board.place[person]
        board.size[at], board.debit[at] = size, debit
        for word in range(len(skills.weight)):
            own = board.bits[word, at] = skills.bits[person, word]
            board.rest[word, at] = seating.union[team, word] & ~(seating.once[team, word] & own)


@inlined
def scan(weight: Floats, board: Board, one: int, first: int, end: int) -> None:
    """Set `hope` to the most that merit can rise if column `one` swaps with each of first:end."""
    hope, size, debit = board.hope, board.size[first:end], board.debit[first:end]
    own_size, own_debit = board.size[one], board.debit[one]
    for at in range(len(size)):
        hope[at] = -own_debit - debit[at]
    for word in range(len(weight)):
        bits, rest = board.bits[word][first:end], board.rest[word][first:end]
        own_bits, own_rest, worth = board.bits[word, one], board.rest[word, one], weight[word]
        for at in range(len(size)):
            ours = np.int32(popcount(own_rest | bits[at]))
            theirs = np.int32(popcount(rest[at] | own_bits))
            hope[at] += worth * (own_size * ours + size[at] * theirs)
