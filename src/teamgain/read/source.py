"""Where input comes from: a path, standard input, an open file, or bytes."""

import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from teamgain.errors import InputError
from teamgain.text.language import say

MOST_BYTES = 300_000_000
MOST_CELLS = 150_000_000
PROJECT_ENDING = ".teamgain"
_PROJECT = re.compile(rb'[^{]{0,8}\{\s*"teamgain"\s*:\s*"project"')


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes


def load(source: Any) -> Source:
    if isinstance(source, Source):
        return source
    if isinstance(source, bytes | bytearray):
        return _checked(say("The input"), bytes(source))
    if isinstance(source, str) and source == "-":
        return _checked(say("Standard input"), sys.stdin.buffer.read(MOST_BYTES + 1))
    if hasattr(source, "read"):
        data = source.read(MOST_BYTES + 1)
        name = str(getattr(source, "name", say("The input")))
        return _checked(name, data.encode() if isinstance(data, str) else data)
    if not isinstance(source, str | os.PathLike):
        raise InputError(say("Give a file or a table, not {kind}.", kind=type(source).__name__))
    path = Path(source)
    try:
        if path.stat().st_size > MOST_BYTES:
            raise too_large(str(path))
        with path.open("rb") as file:
            return _checked(str(path), file.read(MOST_BYTES + 1))
    except FileNotFoundError:
        raise InputError(say("{file}: there is no such file. Check the path.", file=path)) from None
    except OSError as error:
        message = say("{file} cannot be opened: {cause}.", file=path, cause=error.strerror)
        raise InputError(message) from None


def is_project_file(path: str) -> bool:
    """Tell by its name or its first words. A pipe is not looked into: it can be read only once."""
    with suppress(OSError):
        if Path(path).is_file() and not path.endswith(PROJECT_ENDING):
            with Path(path).open("rb") as file:
                return bool(_PROJECT.match(file.read(100)))
    return path.endswith(PROJECT_ENDING)


def _checked(name: str, data: bytes) -> Source:
    if len(data) > MOST_BYTES:
        raise too_large(name)
    return Source(name, data)


def too_large(name: str) -> InputError:
    return InputError(
        say(
            "{file} is too large. The limits are {size} MB (unpacked) and {cells:,} cells. "
            "Remove the rows and columns that you do not need.",
            file=name,
            size=MOST_BYTES // 10**6,
            cells=MOST_CELLS,
        )
    )


def at_row(source: str, row: int, problem: str) -> InputError:
    return InputError(say("{file}, row {row}: {problem}", file=source, row=row, problem=problem))


def in_file(source: str, problem: str) -> InputError:
    return InputError(say("{file}: {problem}", file=source, problem=problem))
