"""A question about how a file was read, with the answers that were tried."""

from typing import NamedTuple

MOST_ANSWERS = 4


class Answer(NamedTuple):
    """`label` says what the file gave when it was read with `flags`, which are shell words."""

    label: str
    flags: tuple[str, ...]


class Doubt(NamedTuple):
    """The likeliest answer comes first."""

    question: str
    columns: tuple[str, ...]
    answers: tuple[Answer, ...]
