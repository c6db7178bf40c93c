"""The cache, on a small package of its own. Importing it anew stands for another run."""

import sys
from importlib import import_module, invalidate_caches

import numpy as np
import pytest

from teamgain.solve.jit.kernel import helper, kernel, non_literal, popcount, signature_of

SOURCES = {
    "facts": """
from enum import IntEnum
from typing import NamedTuple
class Fault(IntEnum):
    NEED = 100
class Pair(NamedTuple):
    left: int
    right: int
STEP = 1000
FAR = 10000
UNUSED = 5
""",
    "steps": """
from teamgain.solve.jit.kernel import helper, popcount
from toy import facts
from toy.facts import STEP
@helper
def step(word):
    return STEP + facts.FAR + popcount(word)
def unused():
    return 5
""",
    "main": """
from teamgain.solve.jit.kernel import kernel
from toy.facts import Fault
from toy.steps import step
@kernel
def total(pair):
    return step(pair.left) + Fault.NEED
""",
}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """Return a function that edits the package, and gives the result and whether it compiled."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    (tmp_path / "toy").mkdir()
    sources = dict(SOURCES, __init__="")

    def run(old="", new="", only_load=False):
        for name in sources:
            sources[name] = sources[name].replace(old, new)
            (tmp_path / "toy" / f"{name}.py").write_text(sources[name])
        invalidate_caches()
        try:
            total = import_module("toy.main").total
            pair = import_module("toy.facts").Pair(7, 1)
            loaded = not only_load or total.load(signature_of([pair]))
            value = total(pair) if loaded else None
            return value, bool(total.dispatcher.stats.cache_misses)
        finally:
            for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
                del sys.modules[name]

    assert run() == (11103, True)
    return run


def test_whatever_is_compiled_in_is_part_of_the_key(toy):
    assert toy("NEED = 100", "NEED = 200") == (11203, True)
    assert toy("STEP = 1000", "STEP = 2000") == (12203, True)
    assert toy("FAR = 10000", "FAR = 20000") == (22203, True)
    assert toy("+ popcount", "- popcount") == (22197, True)
    assert toy("left: int\n    right: int", "right: int\n    left: int") == (22199, True)


def test_an_unrelated_edit_compiles_nothing(toy):
    assert toy() == (11103, False)
    assert toy("5", "6") == (11103, False)
    assert toy("@", "# A remark.\n@") == (11103, False)


def test_a_damaged_file_is_rebuilt(toy, tmp_path):
    [path] = tmp_path.rglob("*.nbc")
    whole = path.read_bytes()
    half = len(whole) // 2
    for damaged in (b"", whole[:half], whole[:half] + bytes([whole[half] ^ 1]) + whole[half + 1 :]):
        path.write_bytes(damaged)
        assert toy() == (11103, True)
        assert toy() == (11103, False)


def test_a_cache_that_cannot_be_written_is_no_fault(toy, tmp_path):
    [path] = tmp_path.rglob("*.nbc")
    path.unlink()
    path.mkdir()
    assert toy() == (11103, True)
    assert list(path.parent.iterdir()) == [path]


def test_loading_never_compiles(toy):
    assert toy(only_load=True) == (11103, False)
    assert toy("STEP = 1000", "STEP = 2000", only_load=True) == (None, False)


def test_constants_share_one_compiled_helper(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    @helper
    def double(number):
        return 2 * number

    @kernel
    def total(number):
        return double(number) + double(non_literal(3)) + double(non_literal(-1))

    assert total(10) == total.py_func(10) == 24
    assert len(double.dispatcher.overloads) == 1


def test_popcount_runs_in_python_too():
    assert popcount(np.uint64(2**64 - 1)) == 64
