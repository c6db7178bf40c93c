"""MRGTGA: beam search. Each team branches into GTGA's pick and the outsider with fewest skills.

Invariant: level k holds at most `width` distinct teams of k, the highest gain first.
"""

import random
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.jit.kernel import helper, kernel
from teamgain.solve.single.paper.growth import (
    COVERED,
    OWN,
    SIZE,
    Candidates,
    Growth,
    add,
    best_addition,
    covers_task,
    empty_teams,
    make_pool,
)

MOST_CELLS = 50_000_000


class Children(NamedTuple):
    """Child c is team `parent[c]` plus `person[c]`. Its gain is −∞ once it is taken or merged."""

    parent: Ints
    person: Ints
    gain: Floats


def mrgtga(encoding: Encoding, run: Run, width: int) -> SearchResult:
    matrix, pool = encoding.matrix, make_pool(encoding)
    if width * (encoding.count + len(matrix.least)) > MOST_CELLS:
        raise Halt(PastLimit(Limit.WIDTH))
    if not len(encoding.people):
        return SearchResult(None)
    first = encoding.included or [random.Random(run.seed).choice(encoding.people.tolist())]
    teams, spare = empty_teams(encoding, width), empty_teams(encoding, width)
    parent = np.zeros(2 * width, np.int64)
    children = Children(parent, parent.copy(), np.zeros(2 * width))
    sizes = np.arange(1, len(pool.people) + 1)
    costs = float(encoding.pair_cost) * sizes * (sizes - 1) / 2
    bounds = sizes * encoding.total - matrix.own[pool.people].cumsum() - costs
    # Levels that cannot beat the best team so far are not built. The result is the same.
    bound_ahead = np.maximum.accumulate(bounds[::-1])[::-1] + 1 + 1e-9 * costs
    best, best_score, count = None, None, 1
    for size in range(1, encoding.largest + 1):
        given = first[size - 1] if size <= len(first) else -1
        count, team = run.call(_level, matrix, pool, teams, spare, children, count, given)
        teams, spare = spare, teams
        if team >= 0 and size >= max(encoding.problem.size[0], len(first)):
            score = encoding.score(size * teams.sums[team, COVERED] - teams.sums[team, OWN], size)
            if best_score is None or score > best_score:
                best, best_score = teams.inside[team].copy(), score
        if best_score is not None and bound_ahead[size - 1] < float(best_score) * encoding.scale:
            break
        if run.over:
            break
    found = teams.inside[0] if best is None else best
    return SearchResult(tuple(np.flatnonzero(found).tolist()))


@helper
def _branch(matrix: Matrix, pool: Candidates, teams: Growth, children: Children, team: int) -> None:
    fewest = 0
    while teams.inside[team, pool.people[fewest]]:
        fewest += 1
    children.person[2 * team] = best_addition(matrix, pool, teams, team)[0]
    children.person[2 * team + 1] = pool.people[fewest]
    for child in range(2 * team, 2 * team + 2):
        person = children.person[child]
        covered = teams.sums[team, COVERED] + teams.fresh[team, person]
        own = teams.sums[team, OWN] + matrix.own[person]
        children.parent[child] = team
        children.gain[child] = (teams.sums[team, SIZE] + 1) * covered - own


@helper
def _same(teams: Growth, children: Children, one: int, other: int) -> bool:
    a, b = children.parent[one], children.parent[other]
    for person in range(teams.inside.shape[1]):
        in_one = teams.inside[a, person] or person == children.person[one]
        if in_one != (teams.inside[b, person] or person == children.person[other]):
            return False
    return True


@helper
def _copy(teams: Growth, team: int, target: Growth, to: int) -> None:
    for person in range(teams.inside.shape[1]):
        target.inside[to, person] = teams.inside[team, person]
        target.fresh[to, person] = teams.fresh[team, person]
    for row in range(teams.short.shape[1]):
        target.short[to, row] = teams.short[team, row]
    for field in range(teams.sums.shape[1]):
        target.sums[to, field] = teams.sums[team, field]


@kernel
def _level(
    matrix: Matrix,
    pool: Candidates,
    teams: Growth,
    kept: Growth,
    children: Children,
    count: int,
    given: int,
) -> tuple[int, int]:
    """Put the best distinct children of `count` teams in `kept`, best first.

    Return how many there are, and the first that covers the task, or −1.
    """
    for team in range(count):
        _branch(matrix, pool, teams, children, team)
    if given >= 0:
        children.person[0], children.gain[0], children.gain[1] = given, 0, -np.inf
    filled, feasible = 0, -1
    for to in range(len(kept.sums)):
        best = 0
        for child in range(2 * count):
            if children.gain[child] > children.gain[best]:
                best = child
        gain = children.gain[best]
        if gain == -np.inf:
            break
        for child in range(best, 2 * count):
            if children.gain[child] == gain and _same(teams, children, best, child):
                children.gain[child] = -np.inf
        _copy(teams, children.parent[best], kept, to)
        add(matrix, pool, kept, to, children.person[best])
        filled += 1
        if feasible < 0 and covers_task(pool, kept, to):
            feasible = to
    return filled, feasible
