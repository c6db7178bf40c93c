"""Tuning values of the decomposition. A unit is what a typical skill is worth to the whole team."""

from dataclasses import dataclass
from typing import NamedTuple

from teamgain.solve.single.subsolver import ShareParams


@dataclass(frozen=True)
class DecompositionParams(ShareParams):
    share: float = 6
    # Finding the clusters takes tables of people × people and people × rows.
    most_people: int = 1500
    most_cells: int = 2_000_000
    # They are looked for once the trees have had as much work as that takes.
    work_to_detect: int = 100_000_000
    work_per_pair: int = 500
    # Each search aims this many units below the bound. More lists many more subteams.
    descent: float = 0.4
    # It gives up on a list that is longer, or takes more work.
    most_subteams: int = 500_000
    most_work_to_list: int = 300_000_000
    # What Python's part counts as, for each listed subteam and for each step of the prices.
    work_per_subteam: int = 500
    work_per_step: int = 150_000

    # The subgradient method takes at most so many steps.
    most_steps: int = 300
    # A step fails if the best subteams take more work to find, and so many steps may fail.
    most_work_to_price: int = 30_000_000
    most_failures: int = 10
    # The step size shrinks after `stall` steps without a better bound, down to the least.
    shrink: float = 0.7
    stall: int = 8
    least_step_size: float = 0.02
    # How much of its last direction a step keeps.
    deflection: float = 0.7
    # A step aims at most this many units below the best bound.
    farthest_aim: float = 3


class CombiningParams(NamedTuple):
    """The branch and bound over subteams. It is a named tuple because kernels read it."""

    steps_per_pass: int = 12
    # A node branches once a pass leaves at least this share of the subteams.
    headway: float = 0.4


@dataclass(frozen=True)
class LouvainParams:
    """The search for clusters."""

    most_sweeps: int = 12
    # Rosters whose skills are spread at random stay below this modularity.
    least_modularity: float = 0.4


COMBINING, LOUVAIN = CombiningParams(), LouvainParams()
