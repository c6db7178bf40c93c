"""Every member of a team meets the conditions of its project, such as "Average mark>=70"."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cache, partial
from typing import Self

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Seat
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule
from teamgain.rules.conditions import (
    Condition,
    UnknownValueError,
    parse_condition,
    split_conditions,
    who_meets,
)
from teamgain.text.language import listing, say, say_count, titled


@dataclass(frozen=True, eq=False)
class Each(Rule):
    """One condition of one project. Each member who fails it is a violation."""

    order = 9

    project: int
    name: str
    condition: Condition
    failing: frozenset[int]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        """Many projects have the same conditions, so each is worked out once."""
        conditions = cache(partial(_conditions, request.roster))
        failing = cache(partial(_failing, request))
        for at, project in enumerate(request[PROJECTS] or ()):
            try:
                yield from (cls(at, project.name, c, failing(c)) for c in conditions(project.each))
            except InputError as error:
                raise InputError(titled(project.name, error)) from None

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self.failing & team) if place.project == self.project else 0

    def concerns_project(self) -> int:
        return self.project

    @classmethod
    def joint_constraints(cls, rules: Sequence[Self], cohort: SeatPlan) -> Sequence[Constraint]:
        """One constraint for each person, and not for each person and project."""
        failed = defaultdict[int, Counter[int]](Counter)
        for rule in rules:
            for person in rule.failing:
                failed[person][rule.project] += 1
        return [Seat(cls.measure, p, 0, projects=dict(failed[p])) for p in sorted(failed)]

    def describe(self, roster: Roster) -> str:
        message = "everyone on {project} must have {condition}"
        return say(message, project=self.name, condition=self.condition)

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        names = roster.names_of(sorted(self.failing & team))
        return [
            say_count(
                "{names} does not have {condition}",
                "{names} do not have {condition}",
                len(names),
                names=listing(names),
                condition=self.condition,
            )
        ]

    def obstacle(self, cohort: SeatPlan) -> str | None:
        able, least = len(cohort.people) - len(self.failing), cohort.fewest_on(self.project)
        if able >= least:
            return None
        message = "{rule}, which leaves {count} of the {least} people that it must have"
        return say(message, rule=self.describe(cohort.roster), count=able, least=least)


def _conditions(roster: Roster, text: str) -> list[Condition]:
    return list(dict.fromkeys(parse_condition(roster, t) for t in split_conditions(roster, text)))


def _failing(request: Settings, condition: Condition) -> frozenset[int]:
    """A value that nobody has closes a project, and does not stop the class."""
    try:
        return frozenset(request.people) - who_meets(request, condition)
    except UnknownValueError as error:
        request.warn(str(error))
        return frozenset(request.people if condition.sign == "=" else ())
