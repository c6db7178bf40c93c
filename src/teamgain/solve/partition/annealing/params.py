"""The annealer's tuning values."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass
class SliceParams:
    """A slice is one call of the kernel. Between slices, the temperature and the regions change."""

    per_run: int = 200
    """More slices cool more smoothly, and spend more time in Python."""
    fewest_steps: int = 500
    most_steps: int = 8_000
    """People of two regions meet only when those are drawn anew, so slices stay short."""
    work: int = 50_000_000
    """Ends a slice of dear steps, so that the clock is read. A unit takes about a nanosecond."""
    work_per_element: int = 2_000
    """Lengthens the slices of a large class, to repay laying out its table of swaps."""
    least_teams_to_share: int = 16
    """With fewer teams, two regions would leave too little choice of moves."""
    shortest_shared: int = 1_500
    """Fewer steps do not repay the hand-over to a second thread."""
    quench: float = 0.04
    """The last share of a run, in which the temperature drops to nearly 0."""
    grace: float = 0.05
    """The share of a run's time before the clock may hurry it. Runs that fit repeat exactly."""


class Round(NamedTuple):
    """One run of cooling. In a `soft` one, earlier levels are penalties and not constraints."""

    temperature: float  # at the start, in violations
    later: float  # the weight of the next level
    soft: bool = False


@dataclass
class RepairParams:
    """For lowering one level's violations. Steps "each" are for each seat."""

    rounds: tuple[Round, ...] = (
        Round(0.05, 0.3),
        Round(0.15, 0.1),
        Round(0.25, 0.1, soft=True),
        Round(0.3, 0.03),
        Round(0.4, 0.03, soft=True),
        Round(0.2, 0.0),
    )
    """Taken in turn. The first disturbs little, so that a good start stays good."""
    blend: Round = Round(0.15, 0.5, soft=True)  # noqa: RUF009
    """The one round for a start that seats people well, but breaks earlier levels."""
    blend_steps_each: int = 1_500
    steps: float = 250
    """n people get `least_steps` and this many times n² in all. So a small class ends early."""
    least_steps: int = 200_000
    first_steps_each: int = 30
    growth: float = 2.5
    """Each round is this much longer than the last, so that easy repairs end soon."""
    most_steps_each: int = 4_000
    patience: int = 9
    """After this many rounds in a row that bring nothing, the level is left."""
    coolest: float = 0.04
    """The lowest temperature before the quench."""
    penalties: tuple[float, float, float] = (0.7, 4.0, 100.0)
    """On a violation of an earlier level in a soft round: at first, before the quench and last."""
    decay: float = 0.6
    """Each later level weighs this share of the one before it."""


@dataclass
class ScoreParams:
    """For raising the score. Temperatures are in what one more skill is worth to a team."""

    hot: float = 0.33
    cold: float = 0.1
    tie_worth: float = 1.4
    """That worth for ties, in standard deviations of a person's cost towards a team."""
    steps: float = 1 / 80
    """n people get this many times n⁵, beyond which a run rarely finds more."""
    least_steps: int = 200_000
    staffing_steps: int = 500
    """For each seat and person, where not everyone is placed."""
    steps_without_skills: int = 500
    """For each person, where only the teams' sizes matter."""
    restarts: int = 4
    restart_up_to: int = 60
    """Up to this many people, several short runs do better than one long one."""
    scans: int = 7
    """Scans of swaps for each other move, where no rule ties people to places."""
    scans_one_size: int = 15
    """The same among teams of one size, where swaps alone reach every split."""
    most_tie_cells: int = 8_000_000
    """Bounds the table of each person's cost towards each team, to 64 MB."""


SLICES, REPAIR, SCORING = SliceParams(), RepairParams(), ScoreParams()
