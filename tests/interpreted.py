"""A pytest plugin that runs every kernel as plain Python: `python -m pytest -p tests.interpreted`.

Every index is then checked, and coverage sees the kernels' lines.
"""

import numpy as np
import pytest

from teamgain.solve.jit.kernel import Kernel


class Widened(np.ndarray):
    """Compiled code does sums of narrow integers and flags in 64 bits, as Python's numbers do."""

    def __getitem__(self, index):
        value = super().__getitem__(index)
        if isinstance(value, np.void):
            return Fields(value)
        is_narrow = isinstance(value, np.generic) and not isinstance(value, np.uint64 | np.float64)
        return value.item() if is_narrow else value

    def __iter__(self):
        return map(self.__getitem__, range(len(self)))


class Fields:
    """A record whose fields are attributes."""

    def __init__(self, record):
        vars(self)["record"] = record

    def __getattribute__(self, name):
        own = object.__getattribute__(self, "__dict__")
        return own if name == "__dict__" else own["record"][name].item()

    def __setattr__(self, name, value):
        vars(self)["record"][name] = value


def as_compiled(value):
    if isinstance(value, tuple):
        fields = map(as_compiled, value)
        return value._make(fields) if hasattr(value, "_make") else tuple(fields)
    return value.view(Widened) if isinstance(value, np.ndarray) else value


def call(kernel, *args):
    with np.errstate(all="ignore"):
        return kernel.py_func(*map(as_compiled, args))


@pytest.fixture(autouse=True)
def interpreted(monkeypatch):
    monkeypatch.setattr(Kernel, "__call__", call)
    monkeypatch.setattr(Kernel, "loaded", True)
