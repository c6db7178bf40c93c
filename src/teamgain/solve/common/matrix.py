"""A problem as the kernels see it, and the exact value of a team."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index
from teamgain.solve.common.ties import Pairs, charge
from teamgain.solve.jit.kernel import by_reference, helper, interpretable


class Matrix(NamedTuple):
    """People by columns. Every sum of its numbers is exact, though held in a float.

    A column is met when the members' amounts in it add up to `least`. The first columns are
    units: one step of one skill, which is worth `weight` to each member who wants and lacks it.
    The rest are the rows of rules, halved until no amount is beyond ±1. A team must meet every
    `hard` column.
    """

    start: Index  # person p has the entries start[p]:start[p + 1] of `column` and `amount`
    column: Index
    amount: Floats
    plain: bool  # every amount is 1
    weight: Floats
    least: Floats
    hard: Flags
    signed: Flags  # the column has a negative amount, so a new member can break it
    own: Floats  # the weight of the units that a person both has and wants
    listed: Flags  # the person wants only wish[wish_start[p]:wish_start[p + 1]]
    wish_start: Index
    wish: Index
    pairs: Pairs


@helper
def tally(matrix: Matrix, team: Index, short: Floats, load: Floats) -> float:
    """Set how far `team` falls `short` in each column. Return its own weight and its ties.

    `load` is scratch, with a place for each person.
    """
    least, column, amount = matrix.least, matrix.column, matrix.amount
    for at in range(len(least)):
        short[at] = least[at]
    debit = 0.0
    for person in team:
        debit += matrix.own[person]
        load[person] = 0.0
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            short[column[entry]] -= amount[entry]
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
    for column in range(len(matrix.least)):
        if short[column] <= 0:
            covered += matrix.weight[column]
        elif matrix.hard[column]:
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
