"""GTGA: greedy ascent. Add whoever gives the highest score, the first in the roster on a tie.

It stops once the task is covered and the best addition would lower the score.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Ints
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.jit.kernel import interpretable
from teamgain.solve.single.paper.growth import (
    SIZE,
    Candidates,
    Growth,
    add,
    best_addition,
    covers_task,
    empty_teams,
    make_pool,
)

WORK_PER_CALL = 20_000_000


class StopRule(NamedTuple):
    """The size range, and the cost of a pair as `numerator / denominator`."""

    least: int
    most: int
    numerator: float
    denominator: float


def gtga(encoding: Encoding, run: Run) -> SearchResult:
    return SearchResult(greedy_team(encoding, run))


def greedy_team(encoding: Encoding, run: Run) -> Team:
    """Return the team, which may break a rule."""
    pool, teams, cost = make_pool(encoding), empty_teams(encoding, 1), encoding.pair_cost
    least = encoding.problem.size[0]
    stop = StopRule(least, encoding.largest, float(cost.numerator), float(cost.denominator))
    first, steps = np.array(encoding.included, np.int64), 1 + WORK_PER_CALL // encoding.count
    while not run.call(_grow, encoding.matrix, pool, teams, first, stop, steps) and not run.over:
        pass
    return tuple(np.flatnonzero(teams.inside[0]).tolist())


@interpretable
def _grow(
    matrix: Matrix, pool: Candidates, teams: Growth, first: Ints, stop: StopRule, steps: int
) -> bool:
    """Add `first`, then go on until the task is covered and the best addition lowers the score."""
    team = len(teams.sums) - 1
    for _ in range(steps):
        size = int(teams.sums[team, SIZE])
        if size < len(first):
            person = first[size]
        elif size >= stop.most:
            return True
        else:
            person, rise = best_addition(matrix, pool, teams, team)
            lowers = rise * stop.denominator < stop.numerator * size
            if lowers and size >= stop.least and covers_task(pool, teams, team):
                return True
        add(matrix, pool, teams, team, person)
    return False
