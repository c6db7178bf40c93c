import io
import sys

import pytest

from teamgain.cli import terminal
from teamgain.model.progress import Progress


class Screen(io.StringIO):
    def isatty(self):
        return True


def shown(monkeypatch, term):
    for name in ("NO_COLOR", "FORCE_COLOR", "TTY_COMPATIBLE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", term)
    monkeypatch.setenv("COLUMNS", "24")
    monkeypatch.setattr(sys, "stderr", Screen())
    with terminal.watching() as watch:
        watch["progress"](Progress(5, 9, 2.0))
        terminal.tell("[bold]Ann")
        watch["progress"](Progress(6, 9, 3.0))
    return sys.stderr.getvalue()


@pytest.mark.skipif(sys.platform == "win32", reason="Rich may use the console's own calls")
def test_progress_fits_one_line_and_is_erased(monkeypatch):
    assert shown(monkeypatch, "xterm").split("\r\x1b[2K") == [
        "2 s: score 5, bound 9. ",
        "[bold]Ann\n3 s: score 6, bound 9. ",
        "",
    ]


def test_a_console_without_escape_codes_gets_none(monkeypatch):
    assert shown(monkeypatch, "dumb") == "[bold]Ann\n"
