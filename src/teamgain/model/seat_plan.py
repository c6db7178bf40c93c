"""The people and the places of several teams."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from teamgain.model.measure import Measure, Slack
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, TeamRule
from teamgain.model.task import Team
from teamgain.text.language import say_count

_RuleIndex = Mapping[int | None, list[int]]


@dataclass(frozen=True, eq=False)
class SeatPlan:
    """Team t stands at `places[t]`, and has the size, the needs and the score of `problems[t]`.

    With `everyone`, each of `people` is on exactly one team. Otherwise each is on at most
    `most_teams`, and a place that stays empty counts as a team that misses its needs.
    """

    people: Team
    places: Sequence[Place]
    problems: Sequence[Problem]
    rules: Sequence[TeamRule]  # those that all teams share
    # HARD, the measures and sums in use, the weightiest first, and last the parts of the sums.
    order: Sequence[Measure]
    everyone: bool = True
    optional: frozenset[int] = frozenset()  # the places that may stay empty
    open_teams: int | None = None  # how many places must be filled, where that is given
    most_teams: int = 1
    included: Team = ()
    blocks: Mapping[int, Team] = field(default_factory=dict)  # all who stay with a person
    projects: Sequence[str] = ()
    slack: Mapping[int, Slack] = field(default_factory=dict)  # by level of `order`
    only_parts: int = 0  # so many at the end of `order` are only parts of sums, and no levels

    @property
    def roster(self) -> Roster:
        return self.problems[0].roster

    @cached_property
    def largest(self) -> int:
        problems = self.problems[:1] if self.places[0].among else self.problems
        return max(problem.largest for problem in problems)

    @property
    def most_open(self) -> int:
        return self.open_teams or len(self.places)

    @property
    def fewest_open(self) -> int:
        by_seats = -(-len(self.people) // self.largest)
        return self.open_teams or max(len(self.places) - len(self.optional), by_seats)

    def describe_count(self) -> str:
        return say_count(
            "there is only {count} team", "there are only {count} teams", self.most_open
        )

    @cached_property
    def places_called(self) -> Mapping[str, list[int]]:
        called = defaultdict(list)
        for at, place in enumerate(self.places):
            for key in place.aliases:
                called[key].append(at)
        return dict(called)

    @cached_property
    def places_of(self) -> Mapping[int, list[int]]:
        """The places of each project that has any."""
        places = defaultdict(list)
        for at, place in enumerate(self.places):
            places[place.project].append(at)
        return dict(places)

    def fewest_on(self, project: int) -> int:
        """Return how many people a project has at least."""
        required = (at for at in self.places_of.get(project, ()) if at not in self.optional)
        return sum(self.problems[at].size[0] for at in required)

    @cached_property
    def _rules_by_subject(self) -> tuple[_RuleIndex, _RuleIndex]:
        """The rules on each person, and those on each project. None stands for all projects."""
        by_person, by_project = defaultdict[int | None, list[int]](list), defaultdict(list)
        for at, rule in enumerate(self.rules):
            if (people := rule.concerns()) is None:
                by_project[rule.concerns_project()].append(at)
            for person in people or ():
                by_person[person].append(at)
        return dict(by_person), dict(by_project)

    def rules_on(self, index: int, team: Team) -> list[TeamRule]:
        """Return the rules that may be broken by `team`."""
        by_person, by_project = self._rules_by_subject
        shared = {at for person in team for at in by_person.get(person, ())}
        shared.update(by_project.get(None, ()), by_project.get(self.places[index].project, ()))
        return [*self.problems[index].rules, *(self.rules[at] for at in sorted(shared))]
