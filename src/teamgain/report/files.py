"""Writing files so that nothing is lost."""

import errno
import os
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from teamgain.errors import InputError, SystemFault
from teamgain.text.language import say

PathLike = str | os.PathLike[str]
# What the user mends by naming another file, or by closing this one.
_BAD_PLACE = {
    *(errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.ETXTBSY, errno.EEXIST),
    *(errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.ENAMETOOLONG, errno.ELOOP),
    *(errno.EINVAL, errno.EILSEQ, errno.ENXIO, errno.ESPIPE),
}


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


def write_error(path: PathLike, error: OSError) -> InputError | SystemFault:
    """Tell a place that cannot be written from a fault of the system, such as a full disk."""
    cause = error.strerror or error
    if error.errno in _BAD_PLACE:
        message = (
            "{file} cannot be written: {cause}. Close it if it is open, or choose another name."
        )
        return InputError(say(message, file=path, cause=cause))
    return SystemFault(say("The system failed to write {file}: {cause}.", file=path, cause=cause))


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
        raise write_error(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
