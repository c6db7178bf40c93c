"""Units as packed bits. All the bits of one word weigh the same, so a popcount weighs it."""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints, Words
from teamgain.solve.common.encoding import Encoding


class Packing(NamedTuple):
    """Unit u is bit `place[u]` of a row of words, and each bit of word w is worth `weight[w]`."""

    place: Ints
    weight: Floats

    def pack(self, rows: int, row: Ints, unit: Ints) -> Words:
        """Return `rows` rows of words, with `unit[i]` set in `row[i]`."""
        words = np.zeros((rows, len(self.weight)), np.uint64)
        place = self.place[unit]
        np.bitwise_or.at(words, (row, place // 64), np.uint64(1) << (place % 64).astype(np.uint64))
        return words


def make_packing(encoding: Encoding) -> Packing:
    weight = encoding.matrix.weight[: len(encoding.units.skill)]
    weights, counts = np.unique(weight, return_counts=True)
    words = -(-counts // 64)
    padding = words * 64 - counts
    place = np.empty(len(weight), np.int64)
    skipped = np.repeat(padding.cumsum() - padding, counts)
    place[np.argsort(weight, kind="stable")] = np.arange(len(weight)) + skipped
    return Packing(place, np.repeat(weights, words))
