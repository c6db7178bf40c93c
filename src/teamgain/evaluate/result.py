"""What the library returns. Results print themselves, as the command prints them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.plan import Member, PlannedLesson, learning_plan, plan_lessons
from teamgain.evaluate.views import Printable
from teamgain.model.measure import Measured
from teamgain.model.problem import Exact, Problem
from teamgain.model.task import Team
from teamgain.request.request import Request
from teamgain.text.numbers import Number


class Letdown(NamedTuple):
    """Something that a person asked for and does not get. `text` follows their name."""

    name: str
    measure: str
    text: str


@dataclass(frozen=True)
class Result(Printable):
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
    project: str | None = None
    shared_times: list[str] = field(default_factory=list)

    @property
    def feasible(self) -> bool:
        return not self.unmet

    @cached_property
    def members(self) -> list[Member]:
        """Every chance to learn, member by member."""
        return learning_plan(self._problem, self._people)

    @cached_property
    def plan(self) -> list[PlannedLesson]:
        """The most lessons that fit the caps for each learner and teacher."""
        problem = self._problem
        return plan_lessons(problem, self._people, problem.lessons, problem.teach)

    @cached_property
    def coverage(self) -> dict[str, list[str]]:
        """The members who meet each need."""
        inside, roster = set(self._people), self._problem.roster
        return {
            need.label: roster.names_of(sorted(inside & need.people))
            for need in self._problem.needs
        }

    @cached_property
    def _paths(self) -> list[list[int]]:
        network = self._problem.network
        return network.connecting_paths(self._people) if network else []

    @property
    def connectors(self) -> list[str]:
        """In a network: who is not on the team, and on the shortest paths that hold it together."""
        network, nodes = self._problem.network, {node for path in self._paths for node in path}
        return [network.names[node] for node in sorted(nodes - {*self._people})] if network else []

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
class Teams(Printable):
    """Several teams, with their totals.

    No arrangement that does as well on the measures before the score scores above `bound`.
    """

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
    measures: list[Measured] = field(default_factory=list)
    unmet: list[str] = field(default_factory=list)  # the broken rules that are no one team's
    _request: Request = field(repr=False, compare=False, kw_only=True)
    _arrangement: Arrangement = field(repr=False, compare=False, kw_only=True)

    @property
    def feasible(self) -> bool:
        return not (self.unstaffed or self.unmet) and all(team.feasible for team in self.teams)

    @property
    def _problem(self) -> Problem:
        """The first team's. All share its roster, λ and ties."""
        return self.teams[0]._problem

    @property
    def disappointed(self) -> list[Letdown]:
        """What people asked for and do not get, in roster order."""
        (cohort, teams), found = self._arrangement, []
        for at, team in enumerate(teams):
            for rule in cohort.violated_rules(at, team):
                texts = rule.letdowns(cohort.roster, set(team), cohort.places[at])
                found += [(p, cohort.level[rule.measure], text) for p, text in texts]
        names = cohort.roster.names
        return [Letdown(names[p], cohort.order[at].name, text) for p, at, text in sorted(found)]


@dataclass(frozen=True)
class SizeOption:
    """The best team of one size. It wins for λ in `wins`, where None is "and above"."""

    size: int
    result: Result | None
    wins: tuple[Number, Number | None] | None
    reason: str | None = None


@dataclass(frozen=True)
class Tradeoff(Printable):
    """The best team of each size."""

    sizes: list[SizeOption]
    seconds: float

    @property
    def _problem(self) -> Problem:
        """The first team's. The others differ only in size."""
        return next(option.result._problem for option in self.sizes if option.result)
