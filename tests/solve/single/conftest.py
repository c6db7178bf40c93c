from itertools import count

import pytest


@pytest.fixture(autouse=True)
def counted_clock(monkeypatch):
    """Let a run's time pass by 0.1 ms at each look, so that a busy machine changes no result."""
    looks = count()
    monkeypatch.setattr("teamgain.solve.common.run.perf_counter", lambda: next(looks) / 10_000)
