"""Merge people with equal skills."""

import numpy as np

from teamgain.solve.encoding import Encoding
from teamgain.solve.kernel import Index
from teamgain.solve.matrix import Matrix
from teamgain.solve.units import ranges


def merge_twins(encoding: Encoding, largest: int) -> tuple[Matrix, Index]:
    """Return a matrix and candidates that have the same best value for each size to `largest`.

    Among people whom no rule, wish or tie concerns, the first with some set of skills can stand
    for all who have that set. The others bring nothing new, so they lose their columns, and they
    are needed only if they are among the `largest` cheapest ways to fill a seat.
    """
    matrix, people = encoding.matrix, encoding.people
    if len(matrix.pairs.table):
        return matrix, people
    start = matrix.start.astype(np.int64)
    length, special = np.diff(start), matrix.listed.copy()
    special[encoding.owner[matrix.column >= len(encoding.units.skill)]] = True
    special[matrix.pairs.other] = True
    plain = people[~special[people]]
    mixed = np.arange(1, len(matrix.least) + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed ^= mixed >> np.uint64(32)
    sums = np.append(np.uint64(0), mixed[matrix.column].cumsum())
    _, first, kind = np.unique(np.diff(sums[start])[plain], return_index=True, return_inverse=True)
    leader = plain[first[kind]]
    later = (leader != plain) & (length[leader] == length[plain])
    twins, leader = plain[later], leader[later]
    theirs, leaders = ranges(start[twins], length[twins]), ranges(start[leader], length[twins])
    # The hash only proposes twins.
    if not len(twins) or (matrix.column[theirs] != matrix.column[leaders]).any():
        return matrix, people
    wanted = np.zeros(len(length), np.bool_)
    wanted[people], wanted[twins] = True, False
    wanted[plain[np.argsort(matrix.own[plain], kind="stable")[:largest]]] = True
    length[twins] = 0
    kept = np.ones(len(matrix.column), np.bool_)
    kept[theirs] = False
    merged = matrix._replace(
        start=np.append(0, length.cumsum()).astype(np.uint32),
        column=matrix.column[kept],
        amount=matrix.amount[kept],
    )
    return merged, np.flatnonzero(wanted).astype(np.uint32)
