"""Many short lists of numbers in two arrays, as kernels take them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Ints
from teamgain.solve.common.units import small_argsort, starts
from teamgain.solve.jit.kernel import spliced


class Lists(NamedTuple):
    """List i is item[start[i]:start[i + 1]]."""

    start: Ints
    item: Ints


def lists(rows: Iterable[Sequence[int]]) -> Lists:
    rows = list(rows)
    start = np.append(0, np.cumsum([len(row) for row in rows], dtype=np.int64))
    return Lists(start, np.fromiter(chain.from_iterable(rows), np.int64))


def keyed(rows: Mapping[int, Sequence[int]], count: int) -> Lists:
    """Return `count` lists, of which those that `rows` lacks are empty."""
    lengths = np.zeros(count + 1, np.int64)
    lengths[[key + 1 for key in rows]] = [len(row) for row in rows.values()]
    return Lists(lengths.cumsum(), lists(rows[key] for key in sorted(rows)).item)


def grouped(key: Ints, item: Ints, count: int) -> tuple[Lists, Ints]:
    """Return the items of each key, and the order into which that puts them."""
    order = small_argsort(key)
    return Lists(starts(key, count).astype(np.int64), item[order].astype(np.int64)), order


@spliced
def items(each: Lists, index: int) -> Ints:
    return each.item[each.start[index] : each.start[index + 1]]
