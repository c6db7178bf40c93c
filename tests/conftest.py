import signal
import subprocess
import sys
from pathlib import Path

import pytest

from teamgain.cli.app import run

SHARED = Path(__file__).parents[2] / "shared"


def pytest_sessionstart(session):
    """Compile once, before any worker starts. Otherwise a split would go on without its kernels."""
    # A shell starts a background job with Ctrl-C ignored, and the commands would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if not hasattr(session.config, "workerinput"):
        subprocess.run([sys.executable, "-m", "teamgain.solve.partition.precompile"], check=True)


@pytest.fixture
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the real rosters in ../shared, which are not part of the project")
    return SHARED


@pytest.fixture
def write(tmp_path):
    def write(content, name="roster.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        err = "".join(
            line for line in err.splitlines(True) if not line.startswith(("Compiling", "Read "))
        )
        return subprocess.CompletedProcess(arguments, status, out, err)

    return command


@pytest.fixture(scope="session")
def launch():
    """Start the command as a process of its own."""
    started = []

    def launch(*arguments, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        words = [sys.executable, "-m", "teamgain", *map(str, arguments)]
        started.append(subprocess.Popen(words, **pipes | options))
        return started[-1]

    yield launch
    for process in started:
        process.kill()
        process.wait()
