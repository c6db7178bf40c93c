"""How kernels are compiled.

Kernels never allocate. That spares reference counting, halves the time to compile, and leaves
every array in the caller's sight.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
# Unsigned, so that compiled code skips the test for a negative index.
Index = NDArray[np.uint32]
Words = NDArray[np.uint64]
# One row of a structured array: the scalars that a kernel changes.
Record = Any

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. The code is kept on disk if any folder allows it."""
    try:
        return cast(Function, numba.njit(function, cache=True, nogil=True, **_OPTIONS))
    except RuntimeError:
        return cast(Function, numba.njit(function, nogil=True, **_OPTIONS))


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def inlined(function: Function) -> Function:
    """Compile a small helper into its callers, so that its tuples of arrays are not copied."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(Function, numba.njit(function, **options))


def _popcount(context: Any, word: Any) -> Any:
    return numba.int64(numba.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


popcount: Callable[[Any], int] = intrinsic(_popcount)


def record(**fields: int | float) -> NDArray[Any]:
    """Return an array of one record, with each field's type taken from its first value."""
    kinds = [(name, type(value)) for name, value in fields.items()]
    return np.array([tuple(fields.values())], kinds)
