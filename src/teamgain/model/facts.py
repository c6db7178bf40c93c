"""What solvers find out, without words. `report.words.reasons` words each fact."""

from dataclasses import dataclass
from enum import Enum, auto


class Fact:
    """The base of all facts."""


class Halt(Exception):
    """A solver has no answer, because of `fact`."""

    def __init__(self, fact: Fact) -> None:
        super().__init__(fact)
        self.fact = fact


class Limit(Enum):
    PRECISION = auto()
    LEVELS = auto()
    WIDTH = auto()
    SUBSETS = auto()
    SIZES = auto()
    PEOPLE = auto()
    WISHES_OR_TIES = auto()
    NETWORK = auto()
    DISTANCES = auto()


@dataclass(frozen=True)
class PastLimit(Fact):
    """The input is more than `method` can take. `count` is the number that its message names."""

    limit: Limit
    count: int = 0
    method: str = ""


@dataclass(frozen=True)
class OutOfTime(Fact):
    """No team was found, though one may exist."""
