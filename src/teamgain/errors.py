"""The ways in which a request can fail."""

from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """The input cannot be used. The message gives the cause and what to do.

    Each of `doubts` is a `Doubt`: a question about the file,
    with the answers under which it can be read.
    """

    def __init__(self, message: str = "", doubts: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.doubts = tuple(doubts)


class SystemFault(OSError):
    """The machine failed, not the input: a full disk, a closed pipe, dead workers or cluster."""


class NoTeamError(Exception):
    """There is no team to return.

    `proved` tells "none exists" from "none was found". `conflict` lists rules that cannot hold
    together, and `smallest_size` is the smallest team that would do without the size limit.
    """

    def __init__(
        self,
        message: str,
        proved: bool = False,
        conflict: tuple[str, ...] = (),
        smallest_size: int | None = None,
    ) -> None:
        super().__init__(message)
        self.proved = proved
        self.conflict = conflict
        self.smallest_size = smallest_size
