import random
import subprocess
import sys

import pytest

from teamgain.solve.common.run import Run
from teamgain.solve.jit.interpreter import INTERPRETER
from teamgain.solve.jit.kernel import Kernel
from teamgain.solve.single.driver import best
from tests.oracle import mixed_case, with_size
from tests.solve.problems import problem_of


def test_plain_python_finds_the_very_team_that_compiled_code_finds(monkeypatch):
    generator = random.Random(0)
    cases = [with_size(generator, mixed_case(generator, 13, 12)) for _ in range(80)]
    problems = list(map(problem_of, cases))
    monkeypatch.setattr(INTERPRETER, "seconds", 0.0)
    compiled = [best(problem, Run()) for problem in problems]
    monkeypatch.setattr(INTERPRETER, "seconds", 600.0)
    monkeypatch.setattr(Kernel, "loaded", False)
    monkeypatch.setattr(Kernel, "__call__", lambda *_: pytest.fail("ran compiled code"))
    assert [best(problem, Run()) for problem in problems] == compiled
    assert sum(answer.team is not None for answer in compiled) > 30


def test_a_small_roster_needs_no_numba():
    script = """
import sys, teamgain
from teamgain.examples import bundled
from teamgain.solve.jit.interpreter import INTERPRETER
INTERPRETER.seconds = 600
assert teamgain.form(bundled("example"), "SQL,React", size=4).status == "optimal"
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
