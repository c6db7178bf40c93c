"""Each team has at least, or at most, so many people of a kind."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Count
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import ANYWHERE, Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule, headers
from teamgain.rules.conditions import Condition, by_value, parse_condition, who_meets
from teamgain.text.language import later, say, say_count

AT_LEAST = Option(
    "at_least",
    TEXTS,
    SPLITS,
    later("Each team has this many such people. With no value, of each value."),
    "NxCOLUMN[=VALUE]",
    '["1xRole=Designer"]',
    label=later("Each team has at least"),
    group=Group.MIX,
    control=Control("quotas", least=1),
)
AT_MOST = Option(
    "at_most",
    TEXTS,
    SPLITS,
    later("No team has more such people. With no value, of any one value."),
    "NxCOLUMN[=VALUE]",
    '["2xSchool"]',
    label=later("Each team has at most"),
    group=Group.MIX,
    control=Control("quotas"),
)
MOST_KINDS_NAMED = 5
# By whether the count is a minimum, and whether it holds for each value of a column.
_DESCRIPTIONS = {
    (True, False): later("each team has at least {count} with {kind}"),
    (True, True): later("each team has at least {count} of every {kind}"),
    (False, False): later("no team has more than {count} with {kind}"),
    (False, True): later("no team has more than {count} with the same {kind}"),
}


@dataclass(frozen=True, eq=False)
class Quota(Rule):
    """In each team and for each kind, each person too few or too many is a violation."""

    measure = Measure("quota", 58, later("Enough, and not too many"), always_listed=False)
    options = (AT_LEAST, AT_MOST)

    is_minimum: bool
    count: int
    label: str  # the condition or, for `of_each_value`, the column
    of_each_value: bool
    kinds: Mapping[str, frozenset[int]]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        found = []
        for option in cls.options:
            quotas = dict.fromkeys(_parsed(request.roster, option, t) for t in request[option])
            for count, condition in quotas:
                if of_each_value := condition.is_column and not condition.sign:
                    column, values = condition.subject, by_value(request, condition.subject)
                    label = headers([column])
                    kinds = {f"{label}={value}": people for value, people in values.items()}
                else:
                    label = str(condition)
                    kinds = {label: who_meets(request, condition)}
                found.append(cls(option is AT_LEAST, count, label, of_each_value, kinds))
        if request.job == "split":
            _refuse_contradictions(request.roster, found)
        return found

    @cached_property
    def _kinds_of(self) -> dict[int, list[str]]:
        kinds = defaultdict(list)
        for kind, people in self.kinds.items():
            for person in people:
                kinds[person].append(kind)
        return kinds

    def _off_by(self, people: int, teams: int = 1) -> int:
        beyond = people - teams * self.count
        return max(0, -beyond if self.is_minimum else beyond)

    def _counts(self, team: Set[int]) -> Counter[str]:
        return Counter(kind for person in team for kind in self._kinds_of.get(person, ()))

    def violations(self, team: Set[int], place: Place) -> int:
        counts = self._counts(team)
        absent = len(self.kinds) - len(counts)
        return sum(map(self._off_by, counts.values())) + absent * self._off_by(0)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [
            Count(self.measure, sorted(people), list(map(self._off_by, range(most + 1))))
            for people in self.kinds.values()
            if (most := min(len(people), cohort.largest + 1)) > self.count or self.is_minimum
        ]

    def lower_bound(self, cohort: SeatPlan) -> int:
        teams = self._best_count(cohort)
        return sum(self._off_by(len(people), teams) for people in self.kinds.values())

    def _best_count(self, cohort: SeatPlan) -> int:
        """Return the number of teams with which the rule is easiest to keep."""
        return cohort.fewest_open if self.is_minimum else cohort.most_open

    def shortages(self, cohort: SeatPlan) -> list[str]:
        """Name each kind of which the class as a whole has too few, or too many."""
        teams = self._best_count(cohort)
        message = (
            later(
                "The class has {people} with {kind}: too few for {count} in each of {teams} teams."
            )
            if self.is_minimum
            else later(
                "The class has {people} with {kind}: too many for {count} in each of {teams} teams."
            )
        )
        return [
            say(message, people=len(people), kind=kind, count=self.count, teams=teams)
            for kind, people in self.kinds.items()
            if teams > 1 and self._off_by(len(people), teams)
        ][:MOST_KINDS_NAMED]

    def describe(self, roster: Roster) -> str:
        message = _DESCRIPTIONS[self.is_minimum, self.of_each_value]
        return say(message, count=self.count, kind=self.label)

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        counts = self._counts(team)
        message = (
            later("{count} with {kind}, where the least is {limit}")
            if self.is_minimum
            else later("{count} with {kind}, where the most is {limit}")
        )
        off = [kind for kind in self.kinds if self._off_by(counts[kind])]
        said = [say(message, count=counts[kind], kind=kind, limit=self.count) for kind in off]
        return said if len(said) <= MOST_KINDS_NAMED else [self.describe(roster)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        rules = of_kind(cohort.rules, Quota)
        if not value:
            return say("; ").join(rule.describe(cohort.roster) for rule in rules)
        filled = [set(team) for team in teams if team]
        broken = (r for r in rules if any(r.violations(team, ANYWHERE) for team in filled))
        return say_count(
            "{count} person too few or too many for the rule that {rules}",
            "{count} people too few or too many for the rule that {rules}",
            value,
            rules=say("; ").join(rule.describe(cohort.roster) for rule in broken),
        )


def _refuse_contradictions(roster: Roster, quotas: Sequence[Quota]) -> None:
    """Refuse quotas that are at odds with themselves. A shortage of people is only noted."""
    for most in (quota for quota in quotas if not quota.is_minimum):
        if most.of_each_value and most.kinds and not most.count:
            message = "Everyone gets a team, so it cannot hold that {rule}. Raise --at-most."
            raise InputError(say(message, rule=most.describe(roster)))
        # A most of 0 fails by the class's own numbers, which `shortages` gives.
        higher = (quota for quota in quotas if quota.is_minimum and quota.count > most.count > 0)
        for least in higher:
            if any({*least.kinds.values()} & {*most.kinds.values()}):
                message = "These contradict each other: {rules}. Change --at-least or --at-most."
                rules = say("; ").join(quota.describe(roster) for quota in (least, most))
                raise InputError(say(message, rules=rules))


def _parsed(roster: Roster, option: Option[Any], text: str) -> tuple[int, Condition]:
    if not (found := re.fullmatch(r"\s*(\d{1,6})\s*[xXｘＸ×*＊]\s*(\S.*)", text)):
        message = '"{text}" must look like {example}.'
        example = f"{option.flag} {option.example.strip('[]')}"
        raise InputError(say(message, text=text, example=example))
    return int(found[1]), parse_condition(roster, found[2])
