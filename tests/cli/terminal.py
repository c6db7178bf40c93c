"""The command on a pseudo-terminal."""

import os
import select

import pytest

PATIENCE = 120  # seconds of silence, after which the command is taken to hang


class Terminal:
    def __init__(self, launch, *arguments, term="xterm", **streams):
        pty = pytest.importorskip("pty", reason="needs a pseudo-terminal")
        self._own, theirs = pty.openpty()
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs) | streams
        environment = os.environ | {"TERM": term, "COLUMNS": "80"}
        self.process, self._seen = launch(*arguments, env=environment, **streams), b""
        os.close(theirs)

    def until(self, text):
        """Return what is shown up to `text`, or with None up to the end."""
        while text is None or text.encode() not in self._seen:
            assert select.select([self._own], [], [], PATIENCE)[0], self._seen
            try:
                more = os.read(self._own, 4096)
            except OSError:  # This is how Linux reports the end.
                more = b""
            if not more:
                assert text is None, self._seen
                os.close(self._own)
                return self._seen.decode()
            self._seen += more
        before, _, self._seen = self._seen.partition(text.encode())
        return before.decode()

    def type(self, text):
        os.write(self._own, text.encode())

    def end(self):
        """Return the rest of what is shown, and the exit status."""
        return self.until(None), self.process.wait()
