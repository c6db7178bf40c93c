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
    def _rules_by_person(self) -> Mapping[int | None, list[int]]:
        index = defaultdict[int | None, list[int]](list)
        for at, rule in enumerate(self.rules):
            concerned = rule.concerns()
            for person in (None,) if concerned is None else concerned:
                index[person].append(at)
        return dict(index)

    def rules_on(self, index: int, team: Team) -> list[TeamRule]:
        """Return the rules that may be broken by `team`."""
        by_person = self._rules_by_person
        shared = {at for person in (None, *team) for at in by_person.get(person, ())}
        return [*self.problems[index].rules, *(self.rules[at] for at in sorted(shared))]
