"""GSCA: the greedy algorithm for set cover.

Add whoever covers the most missing task skills, until none is missing.
"""

import numpy as np

from teamgain.arrays import Flags, Index, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.jit.kernel import helper, kernel
from teamgain.solve.single.paper.growth import Candidates, make_pool


def gsca(encoding: Encoding, run: Run) -> SearchResult:
    matrix, pool = encoding.matrix, make_pool(encoding)
    missing = np.zeros(len(matrix.least), np.int64)
    missing[pool.needs] = np.minimum(matrix.least[pool.needs], encoding.count + 1)
    inside, useful = np.zeros(encoding.count, np.bool_), np.zeros(encoding.count, np.int64)
    first = np.array(encoding.included, np.int64)
    run.call(_cover, matrix, pool, encoding.people, first, missing, useful, inside)
    return SearchResult(tuple(np.flatnonzero(inside).tolist()))


@helper
def _count(pool: Candidates, row: int, useful: Ints, change: int) -> None:
    for at in range(pool.holder_start[row], pool.holder_start[row + 1]):
        useful[pool.holder[at]] += change


@kernel
def _cover(
    matrix: Matrix,
    pool: Candidates,
    people: Index,
    first: Ints,
    missing: Ints,
    useful: Ints,
    inside: Flags,
) -> None:
    """`useful[p]` is kept as the number of needs that p has and that still miss a holder."""
    for row in pool.needs:
        _count(pool, row, useful, 1)
    for size in range(len(people)):
        # A team has a member even when the task needs nothing.
        pick, most = -1, 0 if size else -1
        for person in people:
            if useful[person] > most and not inside[person]:
                pick, most = person, useful[person]
        if size < len(first):
            pick = first[size]
        if pick < 0:
            return
        inside[pick] = True
        for entry in range(matrix.start[pick], matrix.start[pick + 1]):
            missing[matrix.row[entry]] -= 1
            if missing[matrix.row[entry]] == 0:
                _count(pool, matrix.row[entry], useful, -1)
