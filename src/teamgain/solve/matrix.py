"""A problem as the kernels see it, and the exact value of a team."""

from typing import NamedTuple

import numpy as np

from teamgain.model.roster import Flags, Floats
from teamgain.solve.kernel import Index, helper


class Matrix(NamedTuple):
    """People by columns. Every number is whole, though held in a float.

    A column is met when the members' amounts in it add up to `least`. The first columns are
    units: one step of one skill, which is worth `weight` to each member who wants and lacks it.
    The rest are the rows of rules. A team must meet every `hard` column.
    """

    start: Index  # person p has the entries start[p]:start[p + 1] of `column` and `amount`
    column: Index
    amount: Floats
    weight: Floats
    least: Floats
    hard: Flags
    signed: Flags  # the column has a negative amount, so a new member can break it
    span: Floats  # the column's largest amount, sign aside
    own: Floats  # the weight of the units that a person both has and wants
    listed: Flags  # the person wants only wish[wish_start[p]:wish_start[p + 1]]
    wish_start: Index
    wish: Index
    ties: Floats  # empty, or what each pair costs above the cheapest pair
    nearest: Floats  # nearest[p, i] is the sum of p's i cheapest ties


@helper
def tally(matrix: Matrix, team: Index, size: int, short: Floats) -> float:
    """Set how far `team[:size]` falls `short` in each column. Return its own weight and ties."""
    for column in range(len(short)):
        short[column] = matrix.least[column]
    debit = 0.0
    for seat in range(size):
        person = team[seat]
        debit += matrix.own[person]
        for entry in range(matrix.start[person], matrix.start[person + 1]):
            short[matrix.column[entry]] -= matrix.amount[entry]
        if len(matrix.ties):
            for other in range(seat):
                debit += matrix.ties[person, team[other]]
    return debit


@helper
def team_value(matrix: Matrix, team: Index, size: int, short: Floats) -> float:
    """Return the team's gain less its ties, or −∞ if it breaks a rule. `short` is scratch."""
    value = -tally(matrix, team, size, short)
    covered = 0.0
    for column in range(len(short)):
        if short[column] <= 0:
            covered += matrix.weight[column]
        elif matrix.hard[column]:
            return -np.inf
    for seat in range(size):
        person = team[seat]
        if not matrix.listed[person]:
            value += covered
        for entry in range(matrix.wish_start[person], matrix.wish_start[person + 1]):
            if short[matrix.wish[entry]] <= 0:
                value += matrix.weight[matrix.wish[entry]]
    return value
