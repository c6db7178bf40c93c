"""Tuning values of the heuristics. Those that kernels read are named tuples."""

from dataclasses import dataclass
from typing import NamedTuple

from teamgain.solve.single.subsolver import ShareParams


@dataclass(frozen=True)
class SetCoverParams(ShareParams):
    # On set covers the trees rarely find a team, so this search gets most of the work.
    share: float = 3


class RowWeightingParams(NamedTuple):
    # A new member stays for fewer steps than this, at random.
    tenure: int = 4


@dataclass(frozen=True)
class ReheatingParams(ShareParams):
    share: float = 0.25
    full_share_after: int = 1_000_000_000
    # The trees find smaller teams sooner by themselves.
    least_size: int = 10
    # Annealing ends once more rounds than this in a row have brought nothing.
    patience: int = 2
    # The temperature at the start and the end, in what a typical unit is worth to the whole team.
    hottest: float = 0.5
    coolest: float = 0.12
    # The factors on a chain's penalty, after a slice that ends with a rule broken, and with none.
    penalty_growth: float = 1.5
    penalty_decay: float = 0.8


class MoveParams(NamedTuple):
    """The annealer's steps."""

    # A step weighs this many people for one seat.
    tried: int = 48
    # One step in so many may add or drop a seat.
    resize_every: int = 4


ROW_WEIGHTING, MOVES = RowWeightingParams(), MoveParams()
