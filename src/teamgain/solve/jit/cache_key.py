"""A digest of all that is compiled into a kernel: its code, and whatever that code reaches."""

import sys
from enum import EnumType
from hashlib import sha256
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# Their code changes only with their version, which the cache's key has.
_LIBRARIES = {"numpy", "numba", "llvmlite", *sys.stdlib_module_names}


def cache_key(*roots: object) -> str:
    """Return the digest. Comments, line numbers and what the roots do not use leave it alone."""
    digest, waiting, seen = sha256(), list(roots), dict[int, tuple[int, object]]()
    while waiting:
        value = waiting.pop()
        text, parts = _open(value)
        if callable(value):
            # Keeping the value keeps its id its own.
            place, _ = seen.get(id(value), (None, None))
            seen.setdefault(id(value), (len(seen), value))
            text, parts = (text, parts) if place is None else (f"again {place}", [])
        digest.update(f"{text}/{len(parts)}\n".encode())
        waiting += parts
    return digest.hexdigest()[:32]


def _open(value: Any) -> tuple[str, list[Any]]:
    """Return what describes `value` itself, and the values that it is made of."""
    match value:
        case FunctionType() if _is_library(value.__module__):
            return value.__qualname__, []
        case FunctionType():
            return value.__qualname__, [value.__code__, value.__defaults__, *_used_by(value)]
        case CodeType():
            names = value.co_names, value.co_varnames, value.co_argcount
            return f"{value.co_code!r}{names}", list(value.co_consts)
        case ModuleType():
            return value.__name__, []
        case EnumType():
            return repr(value.__members__), []
        case type():
            fields, defaults = getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
            return f"{value.__qualname__}{fields}", list(defaults.values())
        case tuple():
            return repr(getattr(value, "_fields", ())), list(value)
        case frozenset():
            return repr(sorted(map(repr, value))), []
        case np.ndarray():
            return f"{value.dtype}{value.shape}{value.tobytes()!r}", []
    if hasattr(value, "py_func"):  # a helper or a kernel
        return repr(value.targetoptions), [value.py_func]
    return (getattr(value, "__name__", "") if callable(value) else repr(value)), []


def _used_by(function: FunctionType) -> list[Any]:
    """Return the globals, closed-over values and members of our modules that it names."""
    names = _names(function.__code__)
    used = [function.__globals__[name] for name in names if name in function.__globals__]
    used += [cell.cell_contents for cell in function.__closure__ or ()]
    modules = {id(item) for item in used}
    # The list grows as it is read, so `package.module.NAME` is followed to its end.
    for item in used:
        if isinstance(item, ModuleType) and not _is_library(item.__name__):
            members = [vars(item)[name] for name in names if name in vars(item)]
            used += [m for m in members if not isinstance(m, ModuleType) or id(m) not in modules]
            modules.update(map(id, members))
    return used


def _names(code: CodeType) -> list[str]:
    inner = [name for part in code.co_consts if isinstance(part, CodeType) for name in _names(part)]
    return [*code.co_names, *inner]


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES
