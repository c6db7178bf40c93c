"""Presolve for duplicates: people with equal skills, found by hashing, are merged.

This breaks their symmetry, and leaves the best value of each size as it was.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Index, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import inlined, interpretable


class Merged(NamedTuple):
    """Person p need only be a candidate for teams with more than `spare_to[p]` members."""

    matrix: Matrix
    spare_to: Ints


def merge_duplicates(encoding: Encoding, run: Run) -> Merged:
    """Return a matrix that has the same best value for each size.

    Among people whom no rule, wish or tie concerns, the first with some set of skills can stand
    for all who have that set. The others bring nothing new, so they lose their rows, and they
    are needed only if they are among the cheapest ways to fill the seats.
    """
    matrix, people, spare_to = encoding.matrix, encoding.people, np.zeros(encoding.count, np.int64)
    if len(matrix.pairs.table):
        return Merged(matrix, spare_to)
    special = matrix.listed.copy()
    special[matrix.pairs.other] = True
    if len(matrix.least) > len(encoding.units.skill):
        special[encoding.owner[matrix.row >= len(encoding.units.skill)]] = True
    plain, duplicate = people[~special[people]], np.zeros(encoding.count, np.bool_)
    table = np.full(2 << len(plain).bit_length(), -1, np.int64)
    if not run.call(_mark_duplicates, matrix.start, matrix.row, plain, table, duplicate):
        return Merged(matrix, spare_to)
    length = np.diff(matrix.start)
    kept = np.repeat(~duplicate, length)
    start = np.zeros_like(matrix.start)
    np.cumsum(length * ~duplicate, out=start[1:])
    amount = matrix.amount if matrix.plain else matrix.amount[kept]
    row = matrix.row[kept]
    spare_to[encoding.by_weight[~special[encoding.by_weight]]] = np.arange(len(plain))
    merged = matrix._replace(start=start, row=row, amount=amount[: len(row)])
    return Merged(merged, spare_to * duplicate)


@inlined
def _differ(start: Index, row: Index, one: int, other: int) -> bool:
    length = start[one + 1] - start[one]
    if length != start[other + 1] - start[other]:
        return True
    differences = 0
    for at in range(length):
        differences += row[start[one] + at] != row[start[other] + at]
    return differences > 0


@interpretable
def _mark_duplicates(start: Index, row: Index, people: Index, table: Ints, duplicate: Flags) -> int:
    """Count and mark those who repeat an earlier person. `table` is an empty hash table."""
    count, mask = 0, len(table) - 1
    for person in people:
        key = 0
        for entry in range(start[person], start[person + 1]):
            key = (key + row[entry] + 1) * 1_103_515_245 & 0x7FFFFFFF
            key ^= key >> 15
        while table[key & mask] >= 0 and _differ(start, row, person, table[key & mask]):
            key += 1
        if table[key & mask] < 0:
            table[key & mask] = person
        else:
            duplicate[person] = True
            count += 1
    return count
