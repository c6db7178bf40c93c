"""Runs kernels as plain Python while that is quicker than loading them, let alone compiling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from time import perf_counter
from types import SimpleNamespace
from typing import Any

import numpy as np

MOST_CELLS = 20_000


@dataclass
class Interpreter:
    """Once it has used up its `seconds`, about what importing Numba takes, it accepts no more."""

    seconds: float = 0.3

    def takes(self, kernel: Any, args: Sequence[Any]) -> bool:
        if self.seconds <= 0 or not kernel.interpretable or kernel.loaded:
            return False
        return sum(array.size for array in _arrays(args)) <= MOST_CELLS

    def call(self, kernel: Any, args: Sequence[Any]) -> Any:
        """Leave the arrays, and return the value, exactly as the compiled kernel would."""
        began = perf_counter()
        records = {id(a): (a, _as_objects(a)) for a in _arrays(args) if a.dtype.names}
        result = kernel.py_func(*(_as_python(arg, records) for arg in args))
        for array, objects in records.values():
            array[:] = [tuple(vars(fields).values()) for fields in objects]
        self.seconds -= perf_counter() - began
        return result


INTERPRETER = Interpreter()


def _arrays(values: Sequence[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, tuple):
            yield from _arrays(value)
        elif isinstance(value, np.ndarray):
            yield value


def _as_objects(records: Any) -> list[SimpleNamespace]:
    names = records.dtype.names
    return [SimpleNamespace(**dict(zip(names, row, strict=True))) for row in records.tolist()]


def _as_python(value: Any, records: dict[int, tuple[Any, list[SimpleNamespace]]]) -> Any:
    """A memoryview gives Python's numbers, which are quicker than NumPy's and never overflow."""
    if isinstance(value, tuple):
        return type(value)(*(_as_python(field, records) for field in value))
    if id(value) in records:
        return records[id(value)][1]
    return value.data if isinstance(value, np.ndarray) else value
