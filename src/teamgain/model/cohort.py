"""Several teams at once, and the plain judgement that their solvers are held to."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from teamgain.model.problem import Problem, Team
from teamgain.model.rules import Budget
from teamgain.model.tags import Fault, Shared, Tag
from teamgain.text.language import say

Faults = tuple[int, ...]
NO_FAULTS: Faults = (0,) * len(Fault)


class Standing(NamedTuple):
    """How good an arrangement is: the least standing is the best."""

    faults: Faults
    unfairness: Fraction  # minus the weakest team's gain per member, where that matters
    loss: Fraction  # minus the score


@dataclass(frozen=True, eq=False)
class Cohort:
    """Team t is called `names[t]`, and has the needs and size of `problems[t]`.

    With `everyone`, each of `people` is on exactly one team. Otherwise each is on at most
    `most_teams`, and a team that misses its needs stays empty.
    """

    people: Team
    names: Sequence[str]
    problems: Sequence[Problem]
    everyone: bool
    most_teams: int = 1
    tags: Sequence[Tag] = ()
    shared: Sequence[Shared] = ()
    home: Mapping[int, int] = field(default_factory=dict)  # earlier team; −1 if it is gone
    pins: Mapping[int, int] = field(default_factory=dict)
    included: Team = ()
    fair: bool = False

    @cached_property
    def tags_of(self) -> Mapping[int, list[Tag]]:
        tags = defaultdict(list)
        for tag in self.tags:
            for person in tag.people:
                tags[person].append(tag)
        return tags

    @cached_property
    def _wanted_tags(self) -> list[Tag]:
        return [tag for tag in self.tags if tag.faults[0]]

    def tag_counts(self, team: Team) -> Counter[Tag]:
        counts = Counter(dict.fromkeys(self._wanted_tags, 0))
        counts.update(tag for person in team for tag in self.tags_of.get(person, ()))
        return counts

    def faults(self, index: int, team: Team) -> Faults:
        problem, inside, faults = self.problems[index], set(team), list(NO_FAULTS)
        missing = sum(max(0, need.count - len(need.people & inside)) for need in problem.needs)
        faults[Fault.UNCOVERED] = int(missing > 0 or not team)
        faults[Fault.MISSING] = missing if self.everyone else 0
        for tag, count in self.tag_counts(team).items():
            faults[tag.kind] += tag.at(count)
        for column in self.shared:
            misfits = column.misfits(team)
            faults[Fault.MIXED] += misfits > 0
            faults[Fault.MISFIT] += misfits
        faults[Fault.MOVED] = sum(self.home.get(person, index) != index for person in team)
        faults[Fault.RULE] += sum(
            not r.holds(inside) for r in problem.rules if isinstance(r, Budget)
        )
        faults[Fault.RULE] += sum(p not in inside for p, at in self.pins.items() if at == index)
        return tuple(faults)

    def total_faults(self, teams: Sequence[Team]) -> Faults:
        each = map(self.faults, range(len(teams)), teams)
        faults = [sum(kind) for kind in zip(*each, strict=True)]
        faults[Fault.RULE] += len(set(self.included).difference(*teams))
        return tuple(faults)

    def standing(self, teams: Sequence[Team]) -> Standing:
        filled = [(p, team) for p, team in zip(self.problems, teams, strict=True) if team]
        shares = (Fraction(sum(problem.gains(team)), len(team)) for problem, team in filled)
        score = sum((problem.score(team) for problem, team in filled), Fraction(0))
        return Standing(
            self.total_faults(teams), -min(shares) if self.fair else Fraction(0), -score
        )

    def unmet(self, team: Team) -> list[str]:
        """Return the rules on columns that `team` does not meet, in the user's words."""
        unmet = [
            say("the members share no {column}", column=shared.column)
            for shared in self.shared
            if shared.misfits(team)
        ]
        return unmet + [
            tag.describe(count)
            for tag, count in self.tag_counts(team).items()
            if tag.label and tag.at(count)
        ]
