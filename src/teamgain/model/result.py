"""What the library returns. Results print themselves, as the command prints them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from teamgain.model.numbers import Number, plain
from teamgain.model.plan import Member, learning_plan
from teamgain.model.problem import Exact, Problem, Team


class _Report:
    def to_dict(self) -> dict[str, Any]:
        """Return what `--json` prints."""
        from teamgain.report.json import as_dict

        return as_dict(self)

    def __str__(self) -> str:
        from teamgain.report.text import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from teamgain.report.html import as_fragment

        return as_fragment(self)


@dataclass(frozen=True)
class Result(_Report):
    """One team.

    No team that keeps the rules scores above `bound`. `status` is "optimal" only when that proves
    this team best, and "infeasible" when the team breaks the rules listed in `unmet`.
    """

    team: list[str]
    score: Number
    gain: Number
    cost: Number
    bound: Number | None
    status: str
    method: str
    seconds: float
    unmet: list[str]
    _problem: Problem = field(repr=False, compare=False)
    _people: Team = field(repr=False)
    _exact: tuple[Exact, Exact] = field(repr=False)  # gain and cost
    name: str | None = None
    alternatives: list["Comparison"] = field(default_factory=list)
    why: list["Comparison"] = field(default_factory=list)

    @property
    def feasible(self) -> bool:
        return not self.unmet

    @cached_property
    def members(self) -> list[Member]:
        """The learning plan, member by member."""
        return learning_plan(self._problem, self._people)

    @cached_property
    def coverage(self) -> dict[str, list[str]]:
        """The members who meet each need."""
        inside, roster = set(self._people), self._problem.roster
        return {
            need.label: roster.names_of(sorted(inside & need.people))
            for need in self._problem.needs
        }

    @property
    def sole_holders(self) -> dict[str, str]:
        """The needs that rest on one member."""
        return {need: names[0] for need, names in self.coverage.items() if len(names) == 1}


@dataclass(frozen=True)
class Comparison:
    """Another team beside the chosen one. Where there is none, `reason` says why."""

    result: Result | None
    joins: list[str]
    leaves: list[str]
    loss: Number | None
    person: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Teams(_Report):
    """Several teams, with their totals. No arrangement under the rules scores above `bound`."""

    teams: list[Result]
    score: Number
    gain: Number
    cost: Number
    bound: Number | None
    status: str
    method: str
    seconds: float
    unplaced: list[str] = field(default_factory=list)
    unstaffed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    gain_bound: Number | None = None
    random_gain: Number | None = None
    moved: list[str] | None = None
    repeated_pairs: int | None = None
    # The rules of the arrangement as a whole, in the user's words.
    _settings: Sequence[str] = field(default=(), repr=False)

    @property
    def feasible(self) -> bool:
        return not self.unstaffed and all(team.feasible for team in self.teams)


@dataclass(frozen=True)
class SizeOption:
    """The best team of one size. It wins for λ in `wins`, where None is "and above"."""

    size: int
    result: Result | None
    wins: tuple[Number, Number | None] | None
    reason: str | None = None


@dataclass(frozen=True)
class Tradeoff(_Report):
    """The best team of each size."""

    sizes: list[SizeOption]
    seconds: float


def describe_team(
    problem: Problem, team: Team, method: str, seconds: float = 0.0, more_unmet: Sequence[str] = ()
) -> Result:
    """Return `team` with its plain score, and no claim about other teams."""
    team = tuple(sorted(team))
    gain, cost = sum(problem.gains(team)), problem.cost(team)
    unmet = [*problem.unmet(team), *more_unmet]
    return Result(
        team=problem.roster.names_of(team),
        score=plain(gain - problem.lam * cost),
        gain=plain(gain),
        cost=plain(cost),
        bound=None,
        status="infeasible" if unmet else "feasible",
        method=method,
        seconds=seconds,
        unmet=unmet,
        _problem=problem,
        _people=team,
        _exact=(gain, cost),
    )


def exact_totals(teams: Sequence[Result]) -> tuple[Exact, Exact]:
    """Return the total gain and cost."""
    return sum(team._exact[0] for team in teams), sum(team._exact[1] for team in teams)


def total_of(teams: Sequence[Result], method: str) -> Teams:
    """Return `teams` with their totals, and no claim about other arrangements."""
    gain, cost = exact_totals(teams)
    score = gain - teams[0]._problem.lam * cost
    status = "feasible" if all(team.feasible for team in teams) else "infeasible"
    return Teams(list(teams), plain(score), plain(gain), plain(cost), None, status, method, 0.0)
