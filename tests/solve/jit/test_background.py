"""The process that fills the cache. Its stand-in here waits until a file tells it to end."""

import os
import subprocess
import sys
import time

import pytest

from teamgain.solve.jit import background

WAITER = """
import os, pathlib, time
here = pathlib.Path(__file__).parent
print("noise")
(here / f"{os.getpid()}.began").touch()
deadline = time.monotonic() + 300
while not (here / "end").exists() and time.monotonic() < deadline:
    time.sleep(0.02)
os._exit(1)
"""


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "waiter.py").write_text(WAITER)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(background, "_watchers", [])
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    yield tmp_path
    (tmp_path / "end").touch()


def test_one_process_works_at_a_time_and_its_lock_dies_with_it(folder):
    assert not background.is_running()
    assert background.start("waiter") and background.is_running() and background.start("waiter")
    eventually(lambda: any(folder.glob("*.began")))
    background._work(str(background._lock_path()), "a_module_that_must_not_be_run")
    (folder / "end").touch()
    eventually(lambda: not background.is_running())
    assert len(list(folder.glob("*.began"))) == 1


def test_it_outlives_the_command_and_says_nothing(folder):
    script = "from teamgain.solve.jit.background import start; assert start('waiter')"
    done = subprocess.run(
        [sys.executable, "-c", script],
        capture_output=True,
        cwd=folder,
        env=os.environ | {"NUMBA_CACHE_DIR": "cache"},
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    eventually(lambda: any(folder.glob("*.began")))
    assert background.is_running()


def test_it_says_when_it_cannot_start(folder, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(folder / "no-python"))
        assert not background.start("waiter")
    monkeypatch.setattr("teamgain.solve.jit.compiler.cache_folder", lambda: None)
    assert not background.start("waiter") and not background.is_running()
