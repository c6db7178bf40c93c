"""Fills the kernels' cache in a process of its own, so that no search waits for the compiler.

At most one such process works on a cache. It holds a lock on a file there, and the system
releases that lock when the process ends, however it ends.
"""

import os
import runpy
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import IO

_LOCK_NAME = "compiling.lock"
# `is_running` takes the lock for an instant, so a new process tries more than once.
_LOCK_ATTEMPTS, _LOCK_PAUSE = 10, 0.02
_NICENESS = 10
# Each waits for a process that was started here, which may not hold the lock yet.
_watchers: list[Thread] = []


def start(module_name: str) -> bool:
    """Run `python -m module_name` silently, at low priority, and let it outlive this process.

    Return whether such a process is now at work, be it this one or an earlier one.
    """
    lock = _lock_path()
    # In a frozen program, `sys.executable` is the program and not Python.
    if lock is None or not sys.executable or getattr(sys, "frozen", False):
        return False
    if is_running():
        return True
    try:
        process = _spawn([sys.executable, "-P", "-m", __name__, str(lock), module_name], lock)
    except OSError:
        return False
    _watchers[:] = [Thread(target=process.wait, daemon=True)]
    _watchers[0].start()
    return True


def is_running() -> bool:
    """Whether a process from `start`, of this command or another, is at work."""
    if any(watcher.is_alive() for watcher in _watchers):
        return True
    lock = _lock_path()
    if lock is None:
        return False
    try:
        with lock.open("rb") as file:
            return not _try_lock(file)
    except OSError:
        return False


def _lock_path() -> Path | None:
    from teamgain.solve.jit.compiler import cache_folder

    folder = cache_folder()
    return folder and folder / _LOCK_NAME


def _spawn(command: list[str], lock: Path) -> "subprocess.Popen[bytes]":
    """Start it in a group of its own, out of the reach of Ctrl-C, with none of our pipes."""
    lock.touch()
    # It leaves the user's folder, which Windows could not delete meanwhile: so no relative paths.
    paths = {"PYTHONPATH": os.pathsep.join(str(Path(path).absolute()) for path in sys.path)}
    if folder := os.environ.get("NUMBA_CACHE_DIR"):
        paths["NUMBA_CACHE_DIR"] = str(Path(folder).absolute())
    flags, group = 0, None
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
        flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS
    else:
        group = 0
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        cwd=lock.parent,
        env=os.environ | paths,
        creationflags=flags,
        process_group=group,
    )


def _try_lock(file: IO[bytes]) -> bool:
    """Take the lock if it is free. Closing the file releases it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _work(lock: str, module_name: str) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(_NICENESS)
    with Path(lock).open("ab") as file:
        for _ in range(_LOCK_ATTEMPTS):
            if _try_lock(file):
                del sys.argv[1:]
                runpy.run_module(module_name, run_name="__main__", alter_sys=True)
                return
            time.sleep(_LOCK_PAUSE)


if __name__ == "__main__":
    _work(*sys.argv[1:])
