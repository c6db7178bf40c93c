"""The rules of a split, as tags on people, with the faults for each count of them in a team."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from teamgain.errors import InputError
from teamgain.model.numbers import parse_number, show
from teamgain.model.roster import Roster
from teamgain.model.text import fold, split_list, suggest, tidy
from teamgain.text.language import listing, say

MOST_NUMBERS_AS_VALUES = 8
BANDS = 4


class Fault(IntEnum):
    """What an arrangement can get wrong. Fewer of one outweighs any number of the later ones."""

    RULE = 0  # together, apart, budget, pin
    UNCOVERED = 1  # teams that miss a need
    MISSING = 2  # holders that those teams miss
    MIXED = 3  # teams that share no value
    MISFIT = 4  # members outside their team's commonest value
    ALONE = 5
    UNEVEN = 6
    MOVED = 7
    REPEAT = 8


@dataclass(frozen=True, eq=False)
class Tag:
    """A team with c of `people` has `faults[c]` faults of `kind`. The last entry holds for more."""

    people: tuple[int, ...]
    kind: Fault
    faults: tuple[int, ...]
    label: str = ""

    def at(self, count: int) -> int:
        return self.faults[min(count, len(self.faults) - 1)]

    def describe(self, count: int) -> str:
        if self.kind == Fault.ALONE:
            return say("one member is alone with {value}", value=self.label)
        fair = [str(count) for count, faults in enumerate(self.faults) if not faults]
        message = "{count} with {value}, where an even spread has {fair}"
        return say(message, count=count, value=self.label, fair="–".join(fair))


@dataclass(frozen=True, eq=False)
class Shared:
    """A column in which a team's members should share a value. No value at all suits any team."""

    column: str
    values: dict[int, frozenset[str]]

    def misfits(self, team: Iterable[int]) -> int:
        stated = [self.values[person] for person in team if person in self.values]
        counts = [sum(value in other for other in stated) for own in stated for value in own]
        return len(stated) - max(counts, default=0)


def pairs_tag(people: Sequence[int], kind: Fault) -> Tag:
    return Tag(tuple(people), kind, tuple(c * (c - 1) // 2 for c in range(len(people) + 1)))


def whole_tag(people: Sequence[int]) -> Tag:
    size = len(people)
    return Tag(tuple(people), Fault.RULE, tuple(c * (size - c) for c in range(size + 1)))


def spread_tags(roster: Roster, column: str, people: Sequence[int], teams: int) -> list[Tag]:
    """Ask each team for its share of each value, rounded down or up."""
    tags = []
    for value, holders in _by_value(roster.columns[column], people).items():
        low, high = len(holders) // teams, -(-len(holders) // teams)
        counts = range(min(len(holders), -(-len(people) // teams) + 1) + 2)
        faults = tuple(max(0, low - count, count - high) for count in counts)
        tags.append(Tag(tuple(holders), Fault.UNEVEN, faults, f"{column}: {value}"))
    return tags


def _by_value(cells: Sequence[str], people: Sequence[int]) -> dict[str, list[int]]:
    """Group people by their cell. Many different numbers, such as marks, go into four bands."""
    stated = [person for person in people if cells[person]]
    numbers = {cell: parse_number(cell) for cell in {cells[person] for person in stated}}
    ranked = sorted(n for person in stated if (n := numbers[cells[person]]) is not None)
    banded = len(set(ranked)) > MOST_NUMBERS_AS_VALUES
    cuts = [ranked[len(ranked) * i // BANDS] for i in range(BANDS)] if banded else []
    shown: dict[str, str] = {}
    groups = defaultdict(list)
    for person in stated:
        cell, number = cells[person], numbers[cells[person]]
        if banded and number is not None:
            low, higher = max(c for c in cuts if c <= number), [c for c in cuts if c > number]
            cell = f"{show(low)}–{show(min(higher, default=ranked[-1]))}"
        groups[shown.setdefault(fold(cell), cell)].append(person)
    return groups


def alone_tag(roster: Roster, wanted: str, value: str, people: Sequence[int]) -> Tag:
    column = roster.column(wanted)
    cells, key = roster.columns[column], fold(value)
    matching = {cell for cell in set(cells) if key == fold(cell) or key in _values(cell)}
    if not matching:
        known = sorted(set(cells) - {""})
        message = say('Nobody has "{value}" under "{column}".', value=value, column=column)
        hint = suggest(value, known) or " " + say("It has: {values}.", values=listing(known))
        raise InputError(message + hint)
    holders = tuple(person for person in people if cells[person] in matching)
    return Tag(holders, Fault.ALONE, (0, 1, 0), f"{column}: {tidy(value)}")


def shared_column(roster: Roster, column: str, people: Sequence[int]) -> Shared:
    cells = roster.columns[column]
    known = {cell: _values(cell) for cell in set(cells)}
    return Shared(column, {p: known[cells[p]] for p in people if known[cells[p]]})


def _values(cell: str) -> frozenset[str]:
    """Split at commas only where no other separator is used: "Mon, 9:00; Tue, 9:00" is two."""
    parts = cell.split(";") if ";" in cell else split_list(cell)
    return frozenset(map(fold, parts)) - {""}
