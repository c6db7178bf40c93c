"""The tuning values of column generation. None of them can make a bound wrong.

A `share` is of the time that is left. A `unit` is the usual score of one team.
"""

from dataclasses import dataclass


@dataclass
class ProofParams:
    """Which cohorts are tried, and how their time is spent."""

    most_in_split: int = 200  # people
    most_to_staff: int = 2_000
    most_places: int = 300
    most_words: int = 400_000  # of packed skills, over all people
    most_cohorts: int = 12  # with one number of places
    # Possible teams. Pricing prunes more of them where they have up to `small_size` members.
    most_teams: int = 10**10
    most_small_teams: int = 10**17
    small_size: int = 8
    # The share of a split, by its most people. The more they are, the more annealing gains from it.
    split_shares: tuple[tuple[int, float], ...] = (64, 0.9), (100, 0.4)
    staff_share: float = 0.9
    measure_share: float = 0.55  # for an earlier measure that is still open
    count_share: float = 0.7  # for each number of places but the last
    generation_share: float = 0.45
    rough_bound_share: float = 0.5


@dataclass
class StabilisationParams:
    """The box around the duals, when generation stops, and the size of the restricted master."""

    first_box: float = 0.005  # units. A wider one lets the first duals swing
    largest_box: float = 1e5
    growth: float = 1.5  # of the box, after a step that kept half of its promise
    free_growth: float = 3  # and after one for which pricing found no column
    exact_tolerance: float = 1e-8  # units of reduced cost that count as none
    heuristic_tolerance: float = 0.002  # units of gap per team at which a narrow search stops
    # Units of reduced cost that exact pricing ignores, in turn, if there was no time to converge.
    rough_tolerances: tuple[float, ...] = 0.12, 0.04, 0.015, 0.005, 0.002
    penalty: float = 100  # units for each place of the cohort, that an unfilled group costs
    # Beyond so many columns, the half with the highest reduced costs is dropped.
    base_columns: int = 1_000
    columns_per_row: int = 6
    pivots_per_slice: int = 300  # between two looks at the clock


@dataclass
class PricingParams:
    """The search for columns."""

    width: int = 3  # branches at each node of heuristic pricing
    root_width: int = 12  # times as many first members, so that the teams differ
    many_people: int = 400  # from here on, exact pricing is too slow to repeat until convergence
    need_bias: float = 2.0  # a need's holders are the branches if they are this many times fewer
    # From this many groups on, one enumeration without needs spares most of their searches.
    least_groups_to_share: int = 16
    most_shared_teams: int = 100_000
    most_lesson_words: int = 50_000  # for a table of what each person can teach each other
    slice_work: int = 5_000_000  # some milliseconds
    teams_per_slice: int = 20_000


@dataclass
class IntegerParams:
    """Diving, enumeration and the exact cover."""

    dive_share: float = 0.9
    sure_usage: float = 0.9  # a round of diving fixes each column that is used this much
    fixed_per_round: float = 0.12  # and at least this part of the teams left
    # For each round's new columns. With more, the last rounds get no time, and the dive is lost.
    round_share: float = 0.07
    most_enumerated: int = 300_000  # columns
    # Their number grows steeply with the gap, so that is widened by this part at a time.
    gap_growth: float = 0.3
    least_gap_growth: float = 0.001  # units
    slice_work: int = 3_000_000  # of the exact-cover search, between looks at the clock
    # A group is merged if its teams suit this many groups on average, and if its dual is within
    # this part of the gap from the highest. A lower dual shows that its needs are hard to meet.
    least_sharing: float = 2.0
    dual_spread: float = 0.5


PROOF = ProofParams()
STABILISATION = StabilisationParams()
PRICING = PricingParams()
INTEGER = IntegerParams()
