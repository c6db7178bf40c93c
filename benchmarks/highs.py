"""Integer programs for HiGHS, as SciPy ships it: a rival in the benchmarks."""

from math import inf

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


class Program:
    """Variables are numbered as they are made. A sum is a coefficient for each variable."""

    def __init__(self):
        self._lower, self._whole, self._entries, self._limits = [], [], [], []

    def variable(self, lower=0, whole=True):
        self._lower.append(lower)
        self._whole.append(whole)
        return len(self._lower) - 1

    def row(self, terms, least=-inf, most=inf):
        self._entries += [(factor, len(self._limits), at) for at, factor in terms.items()]
        self._limits.append((least, most))

    def minimise(self, terms, seconds):
        """Return the best values found, if any, and a lower bound."""
        cost = np.zeros(len(self._lower))
        cost[list(terms)] = list(terms.values())
        factors, *cells = zip(*self._entries, strict=True)
        matrix = coo_array((factors, cells), shape=(len(self._limits), len(cost)))
        found = milp(
            cost,
            integrality=self._whole,
            bounds=Bounds(self._lower, 1),
            constraints=LinearConstraint(matrix, *zip(*self._limits, strict=True)),
            options={"time_limit": seconds, "mip_rel_gap": 0},
        )
        return found.x, -inf if found.x is None else found.mip_dual_bound
