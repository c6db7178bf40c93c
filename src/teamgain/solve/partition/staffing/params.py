"""The tuning values of `staff`. A `share` is of the time that is left when its step begins."""

from dataclasses import dataclass


@dataclass
class StaffingParams:
    """The stages, in their order. An `effort` is a part of the annealer's usual steps."""

    enumeration_share: float = 0.8
    construction_share: float = 0.6
    cores_share: float = 0.4  # of the construction, for sharing out scarce holders
    most_core_entries: int = 200_000  # of that model
    repair_share: float = 0.2
    repair_effort: float = 0.03
    needs_share: float = 0.7  # for annealing the number of staffed tasks
    tasks_share_before_proof: float = 0.15  # for the next two, if column generation follows
    task_bounds_share: float = 0.25
    waiting_tasks_share: float = 0.2
    share_before_proof: float = 0.1
    effort_before_proof: float = 0.1
    lagrangian_share: float = 0.4
    annealing_share: float = 0.7
    polishing_share: float = 0.4
    trading_share: float = 0.5
    # The parts of the time for explaining an unstaffed task: any team for it alone, or a conflict.
    any_team_share: float = 0.2
    conflict_share: float = 0.3


@dataclass
class LagrangianParams:
    """The bound for teams of any size."""

    most_cells: int = 8_000_000  # of one table
    most_work: int = 2_000_000_000  # of one step
    # Multipliers are tuned for the smallest sizes, and for some spread over the rest.
    close_sizes: int = 56
    spread_sizes: int = 20
    steps: int = 800
    # These two shrink from the first value to the second. A step is a part of a unit's weight.
    step_sizes: tuple[float, float] = 0.1, 0.0005
    # Sizes whose values differ by about this part of a team's score count as equally good.
    smoothing: tuple[float, float] = 0.05, 0.002
    person_step: float = 8  # times what they hold, which is about what a person is worth
    # Adam's rates of decay, for the mean of the subgradient and of its square.
    momentum: float = 0.9
    memory: float = 0.98


STAFFING = StaffingParams()
LAGRANGIAN = LagrangianParams()
