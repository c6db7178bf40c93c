"""What an arrangement of several teams is judged by."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from teamgain.text.language import later
from teamgain.text.numbers import Number, plain


class Measure(NamedTuple):
    """Measures are compared by `position`, unless the user reorders them."""

    name: str
    position: int
    title: str
    wish: bool = False  # falling short leaves a team feasible, and passes --strict
    sign: int = 1  # −1 if more is better
    always_listed: bool = True  # also where no rule uses it
    counts: bool = True  # it counts violations, so 0 is "met". Otherwise it is an amount.
    # A weighted sum of other measures, each signed so that less is better. Weights are positive.
    parts: tuple[tuple["Measure", Fraction], ...] = ()

    @property
    def members(self) -> tuple["Measure", ...]:
        """The parts of a sum, or else the measure itself."""
        return tuple(part for part, _ in self.parts) or (self,)

    @property
    def is_learning(self) -> bool:
        """Whether it depends on the gain, and not on rules alone."""
        return self in (SCORE, FAIRNESS) or any(part.is_learning for part, _ in self.parts)


def weighted_sum(parts: Iterable[tuple[Measure, Fraction]]) -> Measure:
    """Return a sum, whose name is how --priority takes it. Its parts are in the default order."""
    ordered = tuple(sorted(parts, key=lambda part: part[0].position))
    if [weight for _, weight in ordered] == [1]:
        return ordered[0][0]
    name = "".join(
        "+-"[part.sign < 0] + (f"{plain(weight)}*" if weight != 1 else "") + part.name
        for part, weight in ordered
    )
    title, position = later("A weighted sum"), ordered[0][0].position
    return Measure(name.removeprefix("+"), position, title, wish=True, counts=False, parts=ordered)


class Slack(NamedTuple):
    """How much worse than its best value a measure may get, for the sake of later ones."""

    amount: Fraction
    relative: bool = False  # `amount` is a share of the best value

    def cap(self, best: Fraction | int) -> Fraction:
        """Return the worst value allowed. Both are signed so that less is better."""
        return best + (abs(self.amount * best) if self.relative else self.amount)


class Measured(NamedTuple):
    """A measure's value. With the earlier ones no worse, nothing beats `bound`."""

    name: str
    value: Number
    bound: Number | None = None
    optimal: bool = False
    asked: bool = True


HARD = Measure("rule", 0, later("Rules that must hold"))
FAIRNESS = Measure("fair", 900, later("The weakest team's gain"), wish=True, sign=-1, counts=False)
SCORE = Measure("score", 1000, later("Learning from each other"), wish=True, sign=-1, counts=False)
