import re
import shlex
import subprocess
import sys

import pytest
from rich.cells import cell_len

from teamgain.cli.help import MANUALS
from teamgain.report.formats.columns import wrapped
from teamgain.request.validation import options_of


def sections(text):
    parts = (part.split("\n", 1) for part in text.split("\n\n")[2:])
    return {head: re.findall(r"^  (?:-\w, )?(--[\w-]+)", body, re.M) for head, body in parts}


@pytest.mark.parametrize("name", [name for name in MANUALS if MANUALS[name].common])
def test_each_flag_stands_once_under_a_heading(command, name):
    found = sections(command(name, "--help").stdout)
    flags = [flag for own in found.values() for flag in own]
    assert len(flags) == len(set(flags)) and {o.flag for o in options_of(name)} <= set(flags)
    assert list(found)[:3] == ["Examples:", "Arguments:", "Most used:"]
    assert max(map(len, found.values())) <= 16


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_help_fits_the_terminal(command, monkeypatch, lang):
    monkeypatch.setenv("COLUMNS", "60")
    for arguments in ([], ["split"], ["generate"]):
        lines = command(*arguments, "--help", "--lang", lang).stdout.splitlines()
        assert max(cell_len(line) for line in lines if "teamgain " not in line) <= 60


def test_the_examples_run(command):
    for line in (line for manual in MANUALS.values() for line in manual.examples):
        words = shlex.split(line)[1:]
        quick = {"batch": ["--workers", 1], "split": ["--time-limit", 0.5]}.get(words[0], [])
        done = command(*words, *quick)
        assert done.returncode == 0, (line, done.stderr)


def test_help_loads_nothing_heavy():
    heavy = "numpy", "scipy", "numba", "ortools", "rich.console"
    code = "import sys; from teamgain.cli.app import run; run(['split', '-h']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8").split()
    assert [name for name in heavy if name in loaded] == []


def test_a_chinese_list_breaks_between_its_words():
    assert wrapped("用途：project、required、other。", 12) == [
        "用途：",
        "project、",
        "required、",
        "other。",
    ]
