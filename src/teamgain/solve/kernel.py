"""How kernels are compiled.

Kernels never allocate. That spares reference counting, halves the time to compile, and leaves
every array in the caller's sight. They pass a zero to a helper as `n - n`, because Numba compiles
the helper once more for a literal argument.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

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

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


@cache
def _sources_stamp() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return f"{crc32(b''.join(map(Path.read_bytes, sources))):08x}"


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. The code is kept on disk if any folder allows it."""
    # Numba sees a change only in the kernel's own file, not in the helpers that it calls.
    function.__qualname__ += f"_{_sources_stamp()}"
    try:
        compiled = numba.njit(function, cache=True, nogil=True, **_OPTIONS)
    except RuntimeError:
        return cast(Function, numba.njit(function, nogil=True, **_OPTIONS))
    _load_without_compiler(compiled)
    return cast(Function, compiled)


def _load_without_compiler(compiled: Any) -> None:
    """Numba imports its whole compiler before it reads its cache, which takes a third of a second.

    Code that never allocates needs none of that. If Numba's insides change, this does nothing.
    """
    store: Any = getattr(compiled, "_cache", None)
    if hasattr(store, "_load_overload"):
        usual = store.load_overload

        def load(signature: Any, context: Any) -> Any:
            try:
                return store._load_overload(signature, context)
            except Exception:
                return usual(signature, context)

        store.load_overload = load


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def inlined(function: Function) -> Function:
    """Compile a small helper into its callers, so that its tuples of arrays are not copied."""
    options = {"no_cpython_wrapper": True, "forceinline": True, **_OPTIONS}
    return cast(Function, numba.njit(function, **options))


def spliced(function: Function) -> Function:
    """Paste a step into its one caller. Each level of calls compiles all below it once more."""
    return cast(Function, numba.njit(function, inline="always", **_OPTIONS))


def _popcount(context: Any, word: Any) -> Any:
    return numba.int64(numba.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


popcount: Callable[[Any], int] = intrinsic(_popcount)


def record(**fields: int | float) -> NDArray[Any]:
    """Return an array of one record, with each field's type taken from its first value."""
    kinds = [(name, type(value)) for name, value in fields.items()]
    return np.array([tuple(fields.values())], kinds)
