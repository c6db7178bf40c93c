"""All use of Numba: its options, and the files in which compiled kernels are kept."""

import pickle
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import uuid4

import numba
import numpy as np
from numba.core import event
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps
from numba.extending import lower_builtin, type_callable

from teamgain.solve.jit.cache_key import cache_key
from teamgain.solve.jit.compiling import COMPILING
from teamgain.solve.jit.intrinsics import popcount, unsigned
from teamgain.solve.jit.reference import LOWERINGS

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "no_rewrites": True}


def compile_lazily(function: Callable[..., Any], options: Mapping[str, object]) -> Any:
    """Return Numba's dispatcher, which compiles or loads `function` at its first call."""
    if options.get("no_cpython_wrapper"):
        return numba.njit(function, pipeline_class=_HelperCompiler, **_OPTIONS, **options)
    dispatcher = numba.njit(function, **_OPTIONS, **options)
    # Numba raises this where no folder can be written.
    with suppress(RuntimeError):
        dispatcher._cache = _Store(dispatcher)
    return dispatcher


def load_cached(dispatcher: Any, signature: tuple[Any, ...]) -> bool:
    """Give the dispatcher its code for `signature` from the cache. Return whether it has it."""
    with global_compiler_lock:
        if signature not in dispatcher.overloads:
            compiled = dispatcher._cache.load_overload(signature, dispatcher.targetctx)
            if compiled is None:
                return False
            dispatcher.add_overload(compiled)
    return True


def cache_folder() -> Path | None:
    """Return where this package's code is cached, or None if no folder can be written."""
    try:
        return Path(CompileResultCacheImpl(cache_folder).locator.get_cache_path()).absolute()
    except RuntimeError:
        return None


class _HelperLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A helper's code is only linked into kernels, so it is optimised and emitted only there."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # Keeps the copy that kernels get.
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class _HelperCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _: None, *rest: Any) -> None:
        super().__init__(typing, target, _HelperLibrary(target.codegen(), "helper"), *rest)


class _Store(NullCache):  # type: ignore[misc]
    """One file for each kernel and signature, in the folder that Numba would use.

    Numba's own cache misses a change outside the kernel's file, and trusts a damaged file. Here a
    file starts with a digest of the kernel's key and the code, so both are simply not found.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._function, self._options = dispatcher.py_func, repr(dispatcher.targetoptions)
        self._format = CompileResultCacheImpl(self._function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            content = self._path(signature, context.codegen()).read_bytes()
            seal, code = content[:32], content[32:]
            if seal != self._seal(code):
                return None
            # Code that never allocates loads without Numba's compiler, which is slow to import.
            return self._format.rebuild(context, pickle.loads(code))
        except Exception:
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not self._format.check_cachable(compiled):
            return
        path, code = self._path(signature, compiled.codegen), dumps(self._format.reduce(compiled))
        draft = path.with_suffix(f".{uuid4().hex[:8]}")
        # A full disk costs only the time to compile again.
        with suppress(OSError):
            try:
                self._format.locator.ensure_cache_path()
                draft.write_bytes(self._seal(code) + code)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _path(self, signature: Any, codegen: Any) -> Path:
        machine = sys.implementation.cache_tag, codegen.magic_tuple()
        variant = cache_key(repr(machine), *map(_describe, signature))[:12]
        name = f"{Path(self._function.__code__.co_filename).stem}.{self._function.__name__}"
        return Path(self._format.locator.get_cache_path(), f"{name}-{variant}.nbc")

    def _seal(self, code: bytes) -> bytes:
        versions = sys.version, numba.__version__, np.__version__, self._options
        key = cache_key(self._function, versions, _count_bits, LOWERINGS)
        return sha256(key.encode() + code).digest()


class _Listener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        COMPILING.start()

    def on_end(self, _: object) -> None:
        COMPILING.end()


def _describe(kind: Any) -> tuple[object, ...]:
    """The name of a type leaves out the fields of a named tuple and the values of an enum."""
    parts = map(_describe, getattr(kind, "types", ()))
    return str(kind), getattr(kind, "instance_class", None), *parts


def _count_bits(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.ctpop(_as_unsigned(context, builder, signature, args))


def _as_unsigned(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return context.cast(builder, args[0], signature.args[0], numba.uint64)


event.register("numba:compile", _Listener())
type_callable(unsigned)(lambda _: lambda index: numba.uint64)
lower_builtin(unsigned, numba.types.Integer)(_as_unsigned)
type_callable(popcount)(lambda _: lambda word: numba.int64)
lower_builtin(popcount, numba.types.Integer)(_count_bits)
