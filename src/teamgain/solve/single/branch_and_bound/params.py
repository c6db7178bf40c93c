"""Tuning values of the branch and bound. None of them affects what a proof is worth.

Those that kernels read are named tuples, which Numba compiles in as constants.
"""

from dataclasses import dataclass
from typing import NamedTuple


class SubgradientParams(NamedTuple):
    """The steps of the prices. More of them give a lower bound at each node, and fewer nodes."""

    steps_per_pass: int = 9
    # A large node takes fewer steps, so that a pass does not hold up the clock.
    work_per_pass: int = 20_000_000
    # The factor on Polyak's step at a new node. At the root it grows with each better bound.
    first_step_size: float = 0.8
    grow: float = 1.1
    # It shrinks after `stall` steps without a better bound.
    shrink: float = 0.7
    stall: int = 2
    # How much of its last direction a step keeps. This damps the zigzag.
    deflection: float = 0.6
    # Steps aim this far below the cutoff, so that they do not dwindle as the bound nears it.
    aim: float = 2.0


class BranchingParams(NamedTuple):
    """When a node stops lowering its bound, and branches."""

    # A pass makes headway if it leaves less than this share of the gap between bound and cutoff.
    root_headway: float = 0.95
    node_headway: float = 0.9
    # The root branches after this many passes in a row without headway.
    root_patience: int = 3


class TabuParams(NamedTuple):
    """The search for good teams at a node."""

    # Whoever leaves stays out for this many steps.
    tenure: int = 3
    # The search ends about this many steps after its last rise.
    patience: int = 10
    # A row's penalty starts at this multiple of its price, and grows while the row is unmet.
    first_penalty: float = 2.5
    penalty_growth: float = 1.3
    # Below the root, the tree gets this many times the work of the tabu search.
    tree_share: int = 20


@dataclass(frozen=True)
class WorkParams:
    """How much a search does between two looks at the clock. A unit of work takes about 1 ns."""

    # A case starts with slices of about this much, so that an easy problem ends at once.
    first: int = 300_000
    first_per_entry: int = 30  # of the matrix
    # They grow by this share of the work that the case has had.
    growth: float = 0.25
    # A slice of this length is worth a thread of its own.
    long: int = 500_000
    longest: int = 10_000_000
    # Slices that run side by side. The number is fixed, so that threads do not change the result.
    at_once: int = 2
    # Only so many cases with the highest bounds compete for the next slice.
    most_cases: int = 64
    # The case with the r-th highest bound gets 1 / r to this power of the first one's work.
    rank_power: float = 1.5


SUBGRADIENT, BRANCHING, TABU = SubgradientParams(), BranchingParams(), TabuParams()
