import os
import sys

import pytest

from teamgain.errors import SystemFault
from teamgain.study.workers import each_outcome, process_count


@pytest.mark.parametrize(("platform", "count"), [("win32", 61), ("linux", 96)])
def test_windows_gets_no_more_workers_than_its_pool_takes(monkeypatch, platform, count):
    monkeypatch.setattr(sys, "platform", platform)
    assert (process_count(96), process_count(3)) == (count, 3)


class Fatal:
    """Ends the process that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_worker_is_a_fault_of_the_system():
    with pytest.raises(SystemFault, match="worker was killed"):
        list(each_outcome(pow, 2, [Fatal(), Fatal()], 2, None, []))
