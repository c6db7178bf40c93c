"""The team has the skills that its task needs."""

import re
import unicodedata
from collections.abc import Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from teamgain.errors import InputError
from teamgain.model.constraints import Row, row
from teamgain.model.measure import Measure
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, TeamRule
from teamgain.model.task import Names
from teamgain.text.language import later, listing, say, say_count
from teamgain.text.numbers import parse_number, plain, whole
from teamgain.text.strings import split_known

if TYPE_CHECKING:
    from teamgain.arrays import Ints

MOST_HOLDERS_NAMED = 6


@dataclass(frozen=True, eq=False)
class Need(TeamRule):
    """`count` members hold a skill, at `level` or more where one is given.

    Needs differ from task to task, so they belong to each team's `Problem`. The measure counts the
    teams that miss any.
    """

    measure = Measure("need", 10, later("Needed skills"))

    name: str
    skill: int | None
    level: Fraction | None
    count: int
    holders: "Ints"

    @cached_property
    def people(self) -> frozenset[int]:
        return frozenset(self.holders.tolist())

    @property
    def label(self) -> str:
        count = f"{self.count}x" if self.count > 1 else ""
        return count + self.name + ("" if self.level is None else f">={plain(self.level)}")

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self.people & team) < self.count

    def rows(self, roster: Roster) -> list[Row]:
        return [row(self.holders, 1, self.count)]

    def describe(self, roster: Roster) -> str:
        count = len(self.holders)
        if count == 0:
            return say("{need} is needed, and nobody has it", need=self.label)
        if count > MOST_HOLDERS_NAMED and count >= self.count:
            return say("{need} is needed", need=self.label)
        names = listing(roster.names_of(self.holders[:MOST_HOLDERS_NAMED].tolist()))
        return say_count(
            "{need} is needed, and only {names} has it",
            "{need} is needed, and only {names} have it",
            count,
            need=self.label,
            names=names if count <= MOST_HOLDERS_NAMED else say("{count} people", count=count),
        )

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        return [say("{need} is not covered", need=self.label)]


_PARSED: WeakKeyDictionary[Roster, dict[str, Need]] = WeakKeyDictionary()


def need_texts(roster: Roster, need: Names | None) -> list[str]:
    """Split lists such as "SQL>=3, 2xReact". A skill's own name wins over its separators."""
    return split_known(
        () if need is None else need,
        lambda text: roster.find_skill(_parts(roster, text)[0]) is not None,
    )


def parse_need(roster: Roster, text: str) -> Need:
    """A thousand tasks ask for the same few skills, so they share each need and its holders."""
    known = _PARSED.setdefault(roster, {})
    if text not in known:
        known[text] = _parse(roster, text)
    return known[text]


def _parse(roster: Roster, text: str) -> Need:
    name, level_text, count_text = _parts(roster, text)
    count = whole(count_text, say("The number of holders in {need}", need=text))
    skill = roster.find_skill(name)
    if skill is None:
        return Need(name, None, None, count, roster.holdings.owner[:0])
    if level_text is None:
        return Need(roster.skills[skill], skill, None, count, roster.holders(skill))
    none, level = Fraction(roster.none_level.get(skill, 0)), parse_number(level_text)
    if level is None and (steps := roster.level_named(skill, level_text)) is not None:
        level = Fraction(steps) + none
    if level is None or level < 0:
        raise InputError(say('The level in "{need}" must be a number, as in SQL>=3.', need=text))
    holders = roster.holders(skill, float(level - none))
    return Need(roster.skills[skill], skill, level, count, holders)


def _parts(roster: Roster, text: str) -> tuple[str, str | None, str]:
    """Return (skill, level, count): the least decorated reading that names a known skill."""
    readings: list[tuple[str, str | None, str]] = [(text.strip(), None, "1")]
    narrow = unicodedata.normalize("NFKC", text).strip()
    if counted := re.fullmatch(r"(\d{1,9})\s*[xX×*]\s*(.+)", narrow):
        readings.append((counted[2], None, counted[1]))
    for name, _, holders in readings.copy():
        if graded := re.fullmatch(r"(.+?)\s*(?:>=|≥)\s*([^,;]+)", name):
            readings.append((graded[1], graded[2], holders))
    return next((r for r in readings if roster.find_skill(r[0]) is not None), readings[-1])
