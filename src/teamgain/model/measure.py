"""What an arrangement of several teams is judged by."""

from typing import NamedTuple

from teamgain.text.language import later
from teamgain.text.numbers import Number


class Measure(NamedTuple):
    """Measures are compared by `position`, unless the user reorders them."""

    name: str
    position: int
    title: str
    wish: bool = False  # falling short leaves a team feasible, and passes --strict
    sign: int = 1  # −1 if more is better
    always_listed: bool = True  # also where no rule uses it


class Measured(NamedTuple):
    """A measure's value. With the earlier ones no worse, nothing beats `bound`."""

    name: str
    value: Number
    bound: Number | None = None
    optimal: bool = False
    asked: bool = True


HARD = Measure("rule", 0, later("Rules that must hold"))
FAIRNESS = Measure("fair", 900, later("The weakest team's gain"), wish=True, sign=-1)
SCORE = Measure("score", 1000, later("Learning from each other"), wish=True, sign=-1)
