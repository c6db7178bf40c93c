"""How functions are marked for compiling. Numba is imported only when one is first needed.

Kernels never allocate. That spares reference counting, halves the time to compile, and leaves
every array in the caller's sight.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from teamgain.solve.jit.intrinsics import by_reference as by_reference
from teamgain.solve.jit.intrinsics import popcount as popcount
from teamgain.solve.jit.intrinsics import unsigned as unsigned

Function = TypeVar("Function", bound=Callable[..., Any])
# One row of a structured array: the scalars that a kernel changes.
Record = Any


class Helper:
    """A function that is compiled into the kernels that call it. From Python it runs as it is.

    Numba reads the attributes `py_func`, `targetoptions` and `_numba_type_` by these names.
    """

    def __init__(self, function: Callable[..., Any], **options: object) -> None:
        self.py_func, self.targetoptions = function, options
        self.__name__, self.__doc__ = function.__name__, function.__doc__

    def __call__(self, *args: Any) -> Any:
        return self.py_func(*args)

    @cached_property
    def dispatcher(self) -> Any:
        from teamgain.solve.jit.compiler import compile_lazily

        return compile_lazily(self.py_func, self.targetoptions)

    @property
    def _numba_type_(self) -> Any:
        return self.dispatcher._numba_type_


class Kernel(Helper):
    """A function that Python calls in its compiled form."""

    interpretable = False

    def __call__(self, *args: Any) -> Any:
        return self.dispatcher(*args)

    @property
    def loaded(self) -> bool:
        return "dispatcher" in vars(self) and bool(self.dispatcher.overloads)

    def compile(self, signature: tuple[Any, ...]) -> None:
        """Load the code for `signature`, and compile it if the cache lacks it."""
        self.dispatcher.compile(signature)

    def load(self, signature: tuple[Any, ...]) -> bool:
        """Load the code for `signature` if the cache has it. This never compiles."""
        from teamgain.solve.jit.compiler import load_cached

        return load_cached(self.dispatcher, signature)


def signature_of(args: Sequence[Any]) -> tuple[Any, ...]:
    """Return the types for which a kernel must be compiled to take `args`."""
    from numba import typeof

    return tuple(map(typeof, args))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. The code is kept on disk if any folder allows it."""
    return cast(Function, Kernel(function, nogil=True))


def interpretable(function: Function) -> Function:
    """Mark a kernel whose calls on small arrays are so brief that `Run` may leave it uncompiled.

    It must not rely on integers that wrap around, or on dividing by zero.
    """
    marked = Kernel(function, nogil=True)
    marked.interpretable = True
    return cast(Function, marked)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, Helper(function, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """Compile a small helper into its callers, so that its tuples of arrays are not copied."""
    return cast(Function, Helper(function, no_cpython_wrapper=True, forceinline=True))


def spliced(function: Function) -> Function:
    """Paste a step into its one caller. Each level of calls compiles all below it once more."""
    return cast(Function, Helper(function, no_cpython_wrapper=True, inline="always"))


@spliced
def non_literal(constant: int) -> int:
    """Return a constant as an ordinary integer, to pass to a helper or to put in a tuple.

    Numba gives each constant a type of its own, and would compile the helper once more for it.
    """
    return constant + 0


def record(**fields: int | float) -> NDArray[Any]:
    """Return an array of one record, with each field's type taken from its first value."""
    kinds = [(name, type(value)) for name, value in fields.items()]
    return np.array([tuple(fields.values())], kinds)


def blank(names: str, length: int, kind: type = float) -> dict[str, Any]:
    """Return an array of zeros for each of the names, all from one allocation."""
    fields = names.split()
    return dict(zip(fields, np.zeros((len(fields), length), kind), strict=True))
