"""What every rule has: its options, its check, its words and its constraints."""

import re
from abc import abstractmethod
from collections.abc import Collection, Iterable, Sequence, Set
from typing import Any, ClassVar, Self

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Linear
from teamgain.model.options.option import Option
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS
from teamgain.model.problem import Exact
from teamgain.model.rule import Place, TeamRule
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Project
from teamgain.text.language import listing, quoted, say

_NEEDS_QUOTES = re.compile(r" .* |[?？]$|[、，；,;]|^[Qq]?\d+[.:：．)）]")


class Rule(TeamRule):
    """A rule needs `options`, `asked`, `violations`, `describe`, and `rows` or `constraints`."""

    options: ClassVar[tuple[Option[Any], ...]] = ()
    order: ClassVar[int] = 99  # among the rules of its measure
    tells_teams_apart: ClassVar[bool] = False  # it looks at a place's name
    only_if_named: ClassVar[bool] = False  # it is used only where --priority names its measure

    @classmethod
    def asked(cls, request: Settings) -> Iterable["Rule"]:
        """Return the rules of this kind that `request` holds."""
        return ()

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        """Return the rule for the solvers of several teams."""
        return [Linear(self.measure, self.rows(cohort.roster))]

    @classmethod
    def joint_constraints(cls, rules: Sequence[Self], cohort: SeatPlan) -> Sequence[Constraint]:
        """Return the constraints of several rules of this kind, which together may need fewer."""
        return [constraint for rule in rules for constraint in rule.constraints(cohort)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        """Return the scorecard's sentence on this rule's measure."""
        return say("{what}: {count} not met", what=say(self.measure.title), count=value)

    def obstacle(self, cohort: SeatPlan) -> str | None:
        """Say why no arrangement of `cohort` keeps this rule, where counting shows it."""
        return None

    def lower_bound(self, cohort: SeatPlan) -> Exact:
        """Return a number of violations that every split of `cohort` has."""
        return 0


class AcrossRule(Rule):
    """A rule that no single team can break. It needs an `AcrossTeams` constraint."""

    def violations(self, team: Set[int], place: Place) -> int:
        return 0

    def concerns(self) -> Collection[int]:
        return ()

    @abstractmethod
    def violations_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> int:
        """Return what the teams together add to the measure."""

    def unmet_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> list[str]:
        """Say what teams with violations get wrong."""
        return [self.describe(cohort.roster)]


def projects_for(request: Settings, option: Option[Any]) -> Sequence[Project]:
    """Return the projects, without which `option` means nothing."""
    projects: Sequence[Project] | None = request[PROJECTS]
    if projects is None:
        raise InputError(say("{flag} needs --projects.", flag=option.flag))
    return projects


def filled(teams: Sequence[Sequence[int]]) -> int:
    """Return the number of teams that have a member."""
    return sum(map(bool, teams))


def headers(columns: Iterable[str]) -> str:
    """List columns for a sentence, in which a whole question, or its number, needs quotes."""
    return listing([quoted(c) if _NEEDS_QUOTES.search(c) else c for c in columns])
