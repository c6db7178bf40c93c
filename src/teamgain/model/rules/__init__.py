"""The rules. Each has a file of its own here, and is found without being listed anywhere."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from teamgain.model.rules.rule import Rule


@cache
def rule_kinds() -> list[type[Rule]]:
    for module in iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")
    kinds = (kind for kind in Rule.__subclasses__() if kind.__module__.startswith(__name__))
    return sorted(kinds, key=lambda kind: (kind.measure.position, kind.order, kind.__name__))
