"""The one problem type, and the plain score that every solver is held to."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Self

from teamgain.model.constraints import Row
from teamgain.model.need import Need
from teamgain.model.roster import Roster
from teamgain.model.rule import ANYWHERE, TeamRule, of_kind
from teamgain.model.task import ANY_SIZE, Size, describe_size
from teamgain.text.numbers import DECIMALS

if TYPE_CHECKING:  # These load NumPy.
    from teamgain.model.ties.costs import Ties
    from teamgain.model.ties.network import Network

Exact = Fraction | int


@lru_cache(maxsize=1024)
def exact_level(level: float) -> Exact:
    return int(level) if level == int(level) else round(Fraction(level), DECIMALS)


@dataclass(frozen=True, eq=False)
class Problem:
    """A roster, what counts as gain and cost, and the rules. Skills and people are indices."""

    roster: Roster
    lam: Fraction = Fraction(1)
    size: Size = ANY_SIZE
    rules: tuple[TeamRule, ...] = ()
    weights: Mapping[int, Fraction] = field(default_factory=dict)
    default_weight: int = 1
    ties: "Ties | None" = None
    # The most lessons that the plan gives to a learner, and to a teacher.
    lessons: int = 3
    teach: int | None = None

    @cached_property
    def needs(self) -> list[Need]:
        return of_kind(self.rules, Need)

    @cached_property
    def included(self) -> list[int]:
        return [person for rule in self.rules for person in rule.includes()]

    @cached_property
    def excluded(self) -> list[int]:
        return [person for rule in self.rules for person in rule.excludes()]

    @property
    def can_learn(self) -> bool:
        """Whether any skill is worth learning."""
        return bool((self.default_weight and self.roster.skills) or any(self.weights.values()))

    @property
    def network(self) -> "Network | None":
        from teamgain.model.ties.network import Network

        return self.ties if isinstance(self.ties, Network) else None

    def other_rows(self) -> list[Row]:
        """Return the rows of all rules but the needs and the exclusions."""
        rest = [rule for rule in self.rules if not (type(rule) is Need or rule.excludes())]
        return [row for rule in rest for row in rule.rows(self.roster)]

    @property
    def largest(self) -> int:
        return min(self.size[1] or len(self.roster), len(self.roster))

    @property
    def most_members_needed(self) -> int:
        """Any team that keeps the rules has a part of at most this size that keeps them too.

        Take the holders and those who must be on it, fill up to the least size, add one more for
        each team that it must differ from, and complete the groups that stay together.
        """
        core = sum(need.count for need in self.needs) + len(self.included)
        extra = sum(rule.drags_in() for rule in self.rules)
        return min(self.largest, max(core, self.size[0]) + extra)

    def with_rules(self, rules: Iterable[TeamRule]) -> Self:
        return replace(self, rules=(*self.rules, *rules))

    def weight(self, skill: int) -> Exact:
        return self.weights.get(skill, self.default_weight)

    def top_levels(self, team: Sequence[int]) -> dict[int, float]:
        """Return the highest level in the team of each skill that it has."""
        return self._top(map(self.roster.levels_of, team))

    def _top(self, held: Iterable[dict[int, float]]) -> dict[int, float]:
        top: dict[int, float] = {}
        rises = self.roster.has_levels
        for own in held:
            top |= {s: level for s, level in own.items() if level > top.get(s, 0)} if rises else own
        return top

    def gains(self, team: Sequence[int]) -> list[Exact]:
        """Return each member's Σ weight × (the team's top level − theirs) over wished skills."""
        held = list(map(self.roster.levels_of, team))
        top = self._top(held)
        everything = self.worth(top)
        gains = []
        for person, own in zip(team, held, strict=True):
            wishes = self.roster.wishes.get(person)
            if wishes is None:
                gains.append(everything - self.worth(own))
            else:
                offered = self.worth({s: top[s] for s in wishes if s in top})
                gains.append(offered - self.worth({s: own[s] for s in wishes if s in own}))
        return gains

    def worth(self, levels: Mapping[int, float]) -> Exact:
        if self.weights or self.default_weight != 1:
            return sum(self.weight(skill) * exact_level(level) for skill, level in levels.items())
        return sum(map(exact_level, levels.values())) if self.roster.has_levels else len(levels)

    def cost(self, team: Sequence[int]) -> Exact:
        return self.ties.cost(team) if self.ties else len(team) * (len(team) - 1) // 2

    def score(self, team: Sequence[int]) -> Fraction:
        return sum(self.gains(team)) - self.lam * self.cost(team)

    def broken_rules(self, team: Sequence[int]) -> list[TeamRule]:
        inside = set(team)
        return [rule for rule in self.rules if not rule.holds(inside)]

    def fits(self, team: Sequence[int]) -> bool:
        return self.size[0] <= len(team) <= self.largest

    def allows(self, team: Sequence[int]) -> bool:
        return self.fits(team) and not self.broken_rules(team)

    def unmet(self, team: Sequence[int]) -> list[str]:
        """Return each rule that `team` breaks, in the user's words."""
        inside, broken = set(team), self.broken_rules(team)
        unmet = [text for rule in broken for text in rule.unmet(self.roster, inside, ANYWHERE)]
        return unmet if self.fits(team) else [*unmet, self.describe_size()]

    def describe_size(self) -> str:
        return describe_size(self.size)
