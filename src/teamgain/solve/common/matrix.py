"""A problem as the kernels see it, and the exact value of a team."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index
from teamgain.solve.common.ties import Pairs, charge
from teamgain.solve.jit.kernel import by_reference, helper, interpretable


class Matrix(NamedTuple):
    """A sparse matrix, stored person by person. Every sum of its floats is exact.

    A row is met when the members' amounts in it add up to `least`. The first rows are
    units: one step of one skill, which is worth `weight` to each member who wants and lacks it.
    The rest come from rules, halved until no amount is beyond ±1. A team must meet every
    `hard` row.
    """

    start: Index  # person p has the entries start[p]:start[p + 1] of `row` and `amount`
    row: Index
    amount: Floats
    plain: bool  # every amount is 1
    weight: Floats
    least: Floats
    hard: Flags
    signed: Flags  # the row has a negative amount, so a new member can break it
    own: Floats  # the weight of the units that a person both has and wants
    listed: Flags  # the person wants only wish[wish_start[p]:wish_start[p + 1]]
    wish_start: Index
    wish: Index
    pairs: Pairs


@helper
def tally(matrix: Matrix, team: Index, short: Floats, load: Floats) -> float:
    """Set how far `team` falls `short` in each row. Return its own weight and its ties.

    `load` is scratch, with a place for each person.
    """
    least, row, amount = matrix.least, matrix.row, matrix.amount
    for at in range(len(least)):
        short[at] = least[at]
    debit = 0.0
    for person in team:
        debit += matrix.own[person]
        load[person] = 0.0
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            short[row[entry]] -= amount[entry]
    if len(matrix.pairs.cost):
        for person in team:
            debit += load[person]
            charge(matrix.pairs, person, 1.0, team, load)
    return debit


@helper
def team_value(matrix: Matrix, team: Index, short: Floats, load: Floats) -> float:
    """Return the team's gain less its ties, or −∞ if it breaks a rule. The rest is scratch."""
    value = -tally(matrix, team, short, load)
    covered = 0.0
    for row in range(len(matrix.least)):
        if short[row] <= 0:
            covered += matrix.weight[row]
        elif matrix.hard[row]:
            return -np.inf
    for person in team:
        if not matrix.listed[person]:
            value += covered
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            if short[matrix.wish[entry]] <= 0:
                value += matrix.weight[matrix.wish[entry]]
    return value


@interpretable
def value_of(matrix: Matrix, team: Index, short: Floats, load: Floats) -> float:
    """`team_value`, for calls from Python."""
    return team_value(by_reference(matrix), team, short, load)
