"""Tuning values of the searches in a network. Shares are of the time that is left."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class TableParams:
    """How much time and memory distances may take."""

    most_cells: int = 20_000_000
    # So much may be spent on distances under any time limit, and so much unasked in a lazy search.
    brief_seconds: float = 1.0
    # The share for a table of everyone, which several teams and the paper's methods need.
    whole_share: float = 0.7


@dataclass(frozen=True)
class CoverParams:
    """The search for the cheapest team."""

    # The steps between two looks at the clock double from the first number to the second.
    first_steps: int = 2_000
    most_steps: int = 20_000_000
    # How many dives look for a good team before the search in full.
    dives: int = 30
    # When the time is up and there is no team, so many brief calls may still finish a dive.
    late_calls: int = 24
    late_steps: int = 1_000_000


class AscentParams(NamedTuple):
    """The bound of the cheapest team. It is a named tuple because kernels read it."""

    # A covering problem for each candidate is left out where it would hold up the clock.
    most_steps_for_mates: int = 60_000_000
    # The bound is taken again while it drops at least this share of the candidates.
    worth_repeating: float = 0.3


@dataclass(frozen=True)
class LearningParams:
    """The search where members also learn. Each share caps one stage, in this order."""

    # For ruling out whoever is too far from every holder of some need.
    presolve_share: float = 0.2
    # For a table of the rest, and then for the branch and bound on it.
    table_share: float = 0.5
    exact_share: float = 0.9
    # With no table: for a bound that ignores distances. The local search has the rest.
    bound_share: float = 0.2
    # The local search ends after so many restarts in a row that find nothing better.
    patience: int = 300
    most_members: int = 1_000


TABLE, COVER, ASCENT, LEARNING = TableParams(), CoverParams(), AscentParams(), LearningParams()
