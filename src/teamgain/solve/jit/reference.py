"""Teaches Numba `by_reference`: a named tuple that helpers receive as one pointer.

Numba passes a tuple by value, seven words for each array in it, and copies it whole to read one
field. For large tuples that is half of the time to compile, and slows every call.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_builtin, models, register_model, type_callable

from teamgain.solve.jit.intrinsics import by_reference


class Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Reference) -> None:
        super().__init__(manager, kind, manager[kind.target].get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:
        return dict(zip(kind.target.fields, kind.target.types, strict=True)).get(name)


def _refer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    pointer = cgutils.alloca_once_value(builder, args[0])
    # Reads are marked as constant. This empty barrier keeps them behind the one write above.
    barrier = ir.FunctionType(pointer.type, [pointer.type])
    return builder.asm(barrier, "", "=r,0,~{memory}", [pointer], side_effect=True)


def _read(context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    place = cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name))
    return _load_constant(builder, place)


def _load_constant(builder: Any, place: Any) -> Any:
    value = builder.load(place)
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


# What this file adds to a kernel's code, for the key of its cache.
LOWERINGS = _refer, _read

register_model(Reference)(_Pointer)
infer_getattr(_Fields)
type_callable(by_reference)(lambda _: lambda target: Reference(target))
lower_builtin(by_reference, types.BaseNamedTuple)(_refer)
lower_getattr_generic(Reference)(_read)
