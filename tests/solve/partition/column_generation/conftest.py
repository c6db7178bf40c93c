import random
import threading
from dataclasses import replace
from itertools import count

import pytest

from teamgain.solve.partition.column_generation import solver
from teamgain.solve.partition.column_generation.params import INTEGER, PRICING, STABILISATION


@pytest.fixture(params=["enumeration", "merging", "diving", "interrupted"])
def stage(request, monkeypatch):
    """Make small cases depend on one part of the method, which they would hardly reach."""
    if request.param != "diving":
        monkeypatch.setattr(solver, "dive", lambda *_: None)
        monkeypatch.setattr(PRICING, "least_groups_to_share", 2)
    if request.param == "enumeration":
        monkeypatch.setattr(STABILISATION, "base_columns", 0)
        monkeypatch.setattr(STABILISATION, "columns_per_row", 1)
    if request.param in ("merging", "interrupted"):
        monkeypatch.setattr(INTEGER, "slice_work", 50)
        monkeypatch.setattr(INTEGER, "least_sharing", 1)
        monkeypatch.setattr(INTEGER, "dual_spread", 1e6)
    if request.param == "interrupted":
        monkeypatch.setattr(solver.ColumnSolver, "solve", cut_short(solver.ColumnSolver.solve))
        monkeypatch.setattr(PRICING, "slice_work", 200)
    return request.param


def cut_short(solve):
    """Let half of the solves be cancelled after a random number of looks."""
    generator = random.Random(0)

    class Fuse(threading.Event):
        def __init__(self):
            self.looks = count(-generator.choice([generator.randint(0, 200), 10**9]))

        def is_set(self):
            return next(self.looks) > 0

    return lambda self, incumbent, to_beat, part: solve(
        self, incumbent, to_beat, replace(part, cancel=Fuse())
    )
