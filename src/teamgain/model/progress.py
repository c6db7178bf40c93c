"""What a search tells a progress callback."""

from typing import NamedTuple

from teamgain.text.numbers import Number


class Progress(NamedTuple):
    """The best score so far and the bound on it, each None until it is known."""

    score: Number | None
    bound: Number | None
    seconds: float
