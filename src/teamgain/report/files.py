"""Writing files so that nothing is lost."""

import os
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from teamgain.errors import InputError
from teamgain.text.language import say

PathLike = str | os.PathLike[str]


def check_target(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse a path that is an input, or that cannot be written, before any work is done."""
    target = Path(path)
    for source in filter(None, inputs):
        with suppress(OSError):
            if target.samefile(source):
                raise InputError(
                    say(
                        "{file} is an input, and is never overwritten. Choose another name.",
                        file=path,
                    )
                )
    with suppress(OSError):
        if not target.is_dir() and os.access(target.resolve().parent, os.W_OK):
            return
    raise InputError(
        say(
            "{file} cannot be written. Name a file in a folder that exists and is writable.",
            file=path,
        )
    )


def write_file(path: PathLike, data: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole."""
    target = Path(path).resolve()
    draft = target.with_name(f".teamgain-{secrets.token_hex(6)}")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device
            Path(path).write_bytes(data)
            return
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(target.stat().st_mode)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        message = (
            "{file} cannot be written: {cause}. Close it if it is open, or choose another name."
        )
        raise InputError(say(message, file=path, cause=error.strerror)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
