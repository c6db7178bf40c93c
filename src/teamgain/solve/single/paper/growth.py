"""A team that grows one person at a time, with incremental counts. The greedy methods share it."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import helper

SIZE, COVERED, OWN = range(3)


class Candidates(NamedTuple):
    """Who can be picked, fewest skills first, and who has each row."""

    people: Index
    holder_start: Index
    holder: Index
    needs: Index
    total: float


class Growth(NamedTuple):
    """Teams side by side, along the first axis of each array."""

    inside: Flags
    fresh: Floats  # the weight that each person would add to the team's skills
    short: Floats  # how far the team falls short in each row
    sums: Floats  # SIZE, the weight COVERED, and the sum of the members' OWN weights


def make_pool(encoding: Encoding) -> Candidates:
    needs = np.array(sorted(set(encoding.needs)), np.uint32)
    return Candidates(encoding.by_weight, *encoding.holders, needs, encoding.total)


def empty_teams(encoding: Encoding, count: int) -> Growth:
    return Growth(
        np.zeros((count, encoding.count), np.bool_),
        np.repeat(encoding.held[None], count, axis=0),
        np.repeat(encoding.matrix.least[None], count, axis=0),
        np.zeros((count, 3)),
    )


@helper
def add(matrix: Matrix, pool: Candidates, teams: Growth, team: int, person: int) -> None:
    teams.inside[team, person] = True
    teams.sums[team, SIZE] += 1
    teams.sums[team, COVERED] += teams.fresh[team, person]
    teams.sums[team, OWN] += matrix.own[person]
    for entry in range(matrix.start[person], matrix.start[person + 1]):
        row = matrix.row[entry]
        if teams.short[team, row] == 1 and matrix.weight[row] > 0:
            for at in range(pool.holder_start[row], pool.holder_start[row + 1]):
                teams.fresh[team, pool.holder[at]] -= matrix.weight[row]
        teams.short[team, row] -= matrix.amount[entry]


@helper
def covers_task(pool: Candidates, teams: Growth, team: int) -> bool:
    missing = 0
    for row in pool.needs:
        missing += teams.short[team, row] > 0
    return missing == 0


@helper
def best_addition(matrix: Matrix, pool: Candidates, teams: Growth, team: int) -> tuple[int, float]:
    """Return the outsider who raises the gain most, first in the roster on a tie, and by how much.

    With k members who cover the weight C, person p adds C + (k + 1)·fresh(p) − own(p).
    """
    size, covered = teams.sums[team, SIZE] + 1, teams.sums[team, COVERED]
    most_new = size * (pool.total - covered)
    pick, most = -1, -np.inf
    for person in pool.people:
        if most_new - matrix.own[person] < most or (most_new == 0 and pick >= 0):
            break
        rise = size * teams.fresh[team, person] - matrix.own[person]
        if (rise > most or (rise == most and person < pick)) and not teams.inside[team, person]:
            pick, most = person, rise
    return pick, covered + most
