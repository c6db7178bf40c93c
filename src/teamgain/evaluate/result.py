"""What the library returns. Results print themselves, as the command prints them."""

from dataclasses import dataclass, field
from functools import cached_property

from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.plan import Member, PlannedLesson, learning_plan, plan_lessons
from teamgain.evaluate.unmet_wishes import UnmetWish, unmet_wishes
from teamgain.evaluate.views import Printable
from teamgain.model.doubt import Doubt
from teamgain.model.measure import Measured
from teamgain.model.problem import Exact, Problem
from teamgain.model.task import Team
from teamgain.request.request import Request
from teamgain.text.numbers import Number


@dataclass(frozen=True)
class Result(Printable):
    """One team. `str` gives the command's report, and `to_dict` its JSON.

    Attributes:
        team: The members' names, in roster order.
        score: The gain, less λ times the cost.
        gain: What the members can learn from each other.
        cost: The sum over all pairs of members. A pair costs 1, unless ties say otherwise.
        bound: No team that keeps the rules scores more. None where the method has no bound.
        status: "optimal" if the bound proves this team best, "infeasible" if it breaks a rule,
            and otherwise "feasible".
        method: What formed it, or "given".
        seconds: The time for solving alone.
        unmet: The rules that it breaks, in words.
        name: Its name, as one of several teams.
        alternatives: The next best teams, if they were asked for.
        why: For each person asked about, the best team with them in, or out.
        project: The project that it is on.
        shared_times: When all members are free.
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
        """Whether it keeps every rule."""
        return not self.unmet

    @property
    def doubts(self) -> list[Doubt]:
        """The open questions about how the roster was read."""
        return list(self._problem.roster.reading.doubts)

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
    """Another team beside the chosen one.

    Attributes:
        result: The other team, or None.
        joins: Who is only on the other team.
        leaves: Who is only on the chosen team.
        loss: How much less the other team scores.
        person: Whom `why` asked about.
        reason: Why there is no such team.
    """

    result: Result | None
    joins: list[str]
    leaves: list[str]
    loss: Number | None
    person: str | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Teams(Printable):
    """Several teams, with their totals. `str` gives the command's report, and `to_dict` its JSON.

    Attributes:
        teams: Each team, with its name.
        score: The sum of the teams' scores.
        gain: The sum of their gains.
        cost: The sum of their costs.
        bound: No arrangement that does as well on the measures before the score scores more.
        status: "optimal" if no arrangement does better in the order of the measures,
            "infeasible" if given teams break a rule, and otherwise "feasible".
        method: "split", "staff" or "given".
        seconds: The time for solving alone.
        unplaced: Who is on no team.
        unstaffed: The tasks that have no team.
        notes: What else to know, such as each answer in the roster that could not be used.
        gain_bound: No split into this many teams gains more.
        random_gain: The mean gain of a random split into teams of the same sizes.
        moved: With `keep`, who changed teams.
        repeated_pairs: With `avoid`, how many pairs were together before.
        measures: Each measure, the weightiest first, with `name`, `value`, `bound`, `optimal`
            (proved) and `asked` (a rule uses it).
        unmet: The broken rules that are no one team's.
        alternatives: Other splits, if they were asked for. Each is better than this one on some
            measure, and worse on another.
        why: For each unmet wish of the people asked about, the best split that meets it.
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
    unmet: list[str] = field(default_factory=list)
    alternatives: list["Alternative"] = field(default_factory=list)
    why: list["WhatIf"] = field(default_factory=list)
    _request: Request = field(repr=False, compare=False, kw_only=True)
    _arrangement: Arrangement = field(repr=False, compare=False, kw_only=True)

    @property
    def feasible(self) -> bool:
        """Whether every task has a team, and every rule is kept. Wishes may still be unmet."""
        return not (self.unstaffed or self.unmet) and all(team.feasible for team in self.teams)

    @property
    def doubts(self) -> list[Doubt]:
        """The open questions about how the roster, the projects and the answers were read."""
        return [*self._request.roster.reading.doubts, *self._request.doubts]

    @property
    def _problem(self) -> Problem:
        """The first team's. All share its roster, λ and ties."""
        return self.teams[0]._problem

    @property
    def disappointed(self) -> list[UnmetWish]:
        """What people asked for and do not get, in roster order."""
        return unmet_wishes(self._arrangement)


@dataclass(frozen=True)
class Alternative:
    """Another split of the same class.

    Attributes:
        label: What it puts first, such as "Most learning".
        flags: The flags that ask for it, in place of any `--priority` and `--slack`.
        result: The split, judged by the same measures as the one that it stands beside.
        proved: Whether it is proved the best for those flags.
    """

    label: str
    flags: list[str]
    result: Teams
    proved: bool = False

    @property
    def measures(self) -> list[Measured]:
        """Those of `result`."""
        return self.result.measures

    @property
    def teams(self) -> list[Result]:
        """Those of `result`."""
        return self.result.teams


@dataclass(frozen=True)
class WhatIf:
    """The best split that meets one unmet wish.

    Attributes:
        person: Whose wish it is.
        wish: "choice" for their first choice, or "work-with".
        wanted: The projects or the people, any one of which would meet it.
        result: The split, or None.
        proved: Whether the split is proved the best of those that meet the wish or, without a
            split, whether none exists.
        reason: Why there is no split.
        losses: Who would be worse off, each with `name`, `measure` and `text`.
        flags: The flags that make the wish a rule.
    """

    person: str
    wish: str
    wanted: list[str]
    result: Teams | None = None
    proved: bool = False
    reason: str | None = None
    losses: list[UnmetWish] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)

    @property
    def measures(self) -> list[Measured] | None:
        """Those of `result`."""
        return self.result.measures if self.result else None

    @property
    def teams(self) -> list[Result] | None:
        """Those of `result`."""
        return self.result.teams if self.result else None


@dataclass(frozen=True)
class SizeOption:
    """The best team of one size. It wins for λ in `wins`, where None is "and above"."""

    size: int
    result: Result | None
    wins: tuple[Number, Number | None] | None
    reason: str | None = None


@dataclass(frozen=True)
class Tradeoff(Printable):
    """The best team of each size. `str` gives the command's report, and `to_dict` its JSON.

    Attributes:
        sizes: For each `size`, its best team as `result` and the range of λ in which it `wins`, or
            the `reason` that there is none.
        seconds: The time for solving alone.
    """

    sizes: list[SizeOption]
    seconds: float

    @property
    def _problem(self) -> Problem:
        """The first team's. The others differ only in size."""
        return next(option.result._problem for option in self.sizes if option.result)

    @property
    def doubts(self) -> list[Doubt]:
        """The open questions about how the roster was read."""
        return list(self._problem.roster.reading.doubts)
