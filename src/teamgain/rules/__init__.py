"""The rules. Each has a file of its own here, and is found without being listed anywhere."""

from functools import cache
from importlib import import_module
from inspect import getmembers, isclass
from pkgutil import iter_modules

from teamgain.rules.base import Rule


@cache
def rule_kinds() -> list[type[Rule]]:
    modules = {import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)}
    kinds = (
        kind
        for module in modules
        for _, kind in getmembers(module, isclass)
        if issubclass(kind, Rule) and kind.__module__ == module.__name__
    )
    return sorted(kinds, key=lambda kind: (kind.measure.position, kind.order, kind.__name__))
