"""The rules that a team must keep.

Each is a set of linear rows over "is this person on the team", so every solver treats all alike.
"""

from collections.abc import Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, lcm
from typing import NamedTuple, Protocol

import numpy as np

from teamgain.model.numbers import plain, show
from teamgain.model.roster import Ints, Roster
from teamgain.text.language import listing, say

MOST_HOLDERS_NAMED = 6


class Row(NamedTuple):
    """The sum of `amounts` over those of `people` who are on the team is at least `least`."""

    people: Ints
    amounts: Ints
    least: int


class Rule(Protocol):
    def drags_in(self) -> int:
        return 0

    def rows(self, roster: Roster) -> list[Row]: ...

    def holds(self, team: Set[int]) -> bool: ...

    def describe(self, roster: Roster) -> str: ...


def _row(people: tuple[int, ...] | Ints, amount: int, least: int) -> Row:
    return Row(np.asarray(people, np.int64), np.full(len(people), amount, np.int64), least)


@dataclass(frozen=True, eq=False)
class Need(Rule):
    """`count` members hold a skill, at `level` or more where one is given."""

    name: str
    skill: int | None
    level: Fraction | None
    count: int
    holders: Ints

    @cached_property
    def people(self) -> frozenset[int]:
        return frozenset(self.holders.tolist())

    @property
    def label(self) -> str:
        count = f"{self.count}x" if self.count > 1 else ""
        return count + self.name + ("" if self.level is None else f">={plain(self.level)}")

    def rows(self, roster: Roster) -> list[Row]:
        return [_row(self.holders, 1, self.count)]

    def holds(self, team: Set[int]) -> bool:
        return len(self.people & team) >= self.count

    def describe(self, roster: Roster) -> str:
        names = listing(roster.names_of(self.holders[:MOST_HOLDERS_NAMED].tolist()))
        if len(self.holders) == 0:
            return say("{need} is needed, and nobody has it", need=self.label)
        if len(self.holders) == 1:
            return say("{need} is needed, and only {names} has it", need=self.label, names=names)
        if len(self.holders) <= MOST_HOLDERS_NAMED:
            return say("{need} is needed, and only {names} have it", need=self.label, names=names)
        if len(self.holders) < self.count:
            names = say("{count} people", count=len(self.holders))
            return say("{need} is needed, and only {names} have it", need=self.label, names=names)
        return say("{need} is needed", need=self.label)


@dataclass(frozen=True)
class Include(Rule):
    person: int

    def rows(self, roster: Roster) -> list[Row]:
        return [_row((self.person,), 1, 1)]

    def holds(self, team: Set[int]) -> bool:
        return self.person in team

    def describe(self, roster: Roster) -> str:
        return say("{name} must be on the team", name=roster.names[self.person])


@dataclass(frozen=True)
class Exclude(Rule):
    person: int

    def rows(self, roster: Roster) -> list[Row]:
        return [_row((self.person,), -1, 0)]

    def holds(self, team: Set[int]) -> bool:
        return self.person not in team

    def describe(self, roster: Roster) -> str:
        return say("{name} is excluded", name=roster.names[self.person])


@dataclass(frozen=True)
class Together(Rule):
    people: tuple[int, ...]

    def drags_in(self) -> int:
        return len(self.people)

    def rows(self, roster: Roster) -> list[Row]:
        ring = zip(self.people, self.people[1:] + self.people[:1], strict=True)
        return [Row(np.array(pair), np.array([1, -1]), 0) for pair in ring]

    def holds(self, team: Set[int]) -> bool:
        return sum(person in team for person in self.people) in (0, len(self.people))

    def describe(self, roster: Roster) -> str:
        return say("{names} must stay together", names=listing(roster.names_of(self.people)))


@dataclass(frozen=True)
class Apart(Rule):
    people: tuple[int, ...]

    def rows(self, roster: Roster) -> list[Row]:
        return [_row(self.people, -1, -1)]

    def holds(self, team: Set[int]) -> bool:
        return sum(person in team for person in self.people) <= 1

    def describe(self, roster: Roster) -> str:
        return say("{names} must stay apart", names=listing(roster.names_of(self.people)))


@dataclass(frozen=True, eq=False)
class Budget(Rule):
    column: str
    limit: Fraction
    amounts: tuple[Fraction, ...]

    def rows(self, roster: Roster) -> list[Row]:
        scale = lcm(*{amount.denominator for amount in self.amounts})
        amounts = np.array([-a.numerator * scale // a.denominator for a in self.amounts], np.int64)
        people = np.flatnonzero(amounts)
        return [Row(people, amounts[people], -floor(self.limit * scale))]

    def holds(self, team: Set[int]) -> bool:
        return sum(self.amounts[person] for person in team) <= self.limit

    def describe(self, roster: Roster) -> str:
        return say(
            "{column} may add up to {limit} at most", column=self.column, limit=show(self.limit)
        )


@dataclass(frozen=True)
class OtherThan(Rule):
    """The team is not exactly this one."""

    team: tuple[int, ...]

    def drags_in(self) -> int:
        return 1

    def rows(self, roster: Roster) -> list[Row]:
        amounts = np.ones(len(roster), np.int64)
        amounts[list(self.team)] = -1
        return [Row(np.arange(len(roster)), amounts, 1 - len(self.team))]

    def holds(self, team: Set[int]) -> bool:
        return team != set(self.team)

    def describe(self, roster: Roster) -> str:
        return say("the team is not {names}", names=listing(roster.names_of(self.team)))
