"""GTGA: add whoever gives the highest score."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.problem import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.run import Answer, Run
from teamgain.solve.jit.kernel import interpretable
from teamgain.solve.single.paper.growth import (
    SIZE,
    Growth,
    Pool,
    add,
    best_addition,
    covers_task,
    empty_teams,
    make_pool,
)

WORK_PER_CALL = 20_000_000


class Limits(NamedTuple):
    """The size range, and the cost of a pair as `numerator / denominator`."""

    least: int
    most: int
    numerator: float
    denominator: float


def gtga(encoding: Encoding, run: Run) -> Answer:
    return Answer(greedy_team(encoding, run))


def greedy_team(encoding: Encoding, run: Run) -> Team:
    """Return the team, which may break a rule."""
    pool, teams, cost = make_pool(encoding), empty_teams(encoding, 1), encoding.pair_cost
    least = encoding.problem.size[0]
    limits = Limits(least, encoding.largest, float(cost.numerator), float(cost.denominator))
    first, steps = np.array(encoding.included, np.int64), 1 + WORK_PER_CALL // encoding.count
    while not run.call(_grow, encoding.matrix, pool, teams, first, limits, steps) and not run.over:
        pass
    return tuple(np.flatnonzero(teams.inside[0]).tolist())


@interpretable
def _grow(
    matrix: Matrix, pool: Pool, teams: Growth, first: Ints, limits: Limits, steps: int
) -> bool:
    """Add `first`, then go on until the task is covered and the best addition lowers the score."""
    row = len(teams.sums) - 1
    for _ in range(steps):
        size = int(teams.sums[row, SIZE])
        if size < len(first):
            person = first[size]
        elif size >= limits.most:
            return True
        else:
            person, rise = best_addition(matrix, pool, teams, row)
            lowers = rise * limits.denominator < limits.numerator * size
            if lowers and size >= limits.least and covers_task(pool, teams, row):
                return True
        add(matrix, pool, teams, row, person)
    return False
