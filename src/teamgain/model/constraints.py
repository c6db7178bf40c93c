"""The few forms in which rules reach the solvers of several teams.

Each constraint adds violations to its measure, team by team unless it says otherwise. A team that
stays empty has none.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from teamgain.model.measure import Measure

if TYPE_CHECKING:
    from teamgain.arrays import Flags, Ints


class Row(NamedTuple):
    """The sum of `amounts` over those of `people` who are on the team is at least `least`."""

    people: "Ints"
    amounts: "Ints"
    least: int


def row(people: "Sequence[int] | Ints", amounts: Sequence[int] | int, least: int) -> Row:
    """Return a row. One number is everyone's amount."""
    import numpy as np

    return Row(np.asarray(people, np.int64), np.full(len(people), amounts, np.int64), least)


class Linear(NamedTuple):
    """One violation for a team that breaks any of `rows`. Each member adds `each` to every row."""

    measure: Measure
    rows: Sequence[Row]
    places: Collection[int] | None = None  # all of them
    each: Sequence[int] = ()


class Count(NamedTuple):
    """A team with c of `people` has `violations[c]`. The last entry holds for more."""

    measure: Measure
    people: Sequence[int]
    violations: Sequence[int]


class Share(NamedTuple):
    """One violation for a team with fewer than `least` values in common. Others suit any value."""

    measure: Measure
    values: Mapping[int, frozenset[int]]
    least: int = 1


class Company(NamedTuple):
    """One violation if `asker` is with none of `named`."""

    measure: Measure
    asker: int
    named: Sequence[int]


class Seat(NamedTuple):
    """`person` has the violations of their place, or else of their project, or else `elsewhere`."""

    measure: Measure
    person: int
    elsewhere: int
    places: Mapping[int, int] = {}
    projects: Mapping[int, int] = {}

    def violations(self, place: int, project: int) -> int:
        return self.places.get(place, self.projects.get(project, self.elsewhere))


class Clashes(NamedTuple):
    """One violation for each pair of members `people[i]`, `people[j]` with `clash[i, j]`."""

    measure: Measure
    people: Sequence[int]
    clash: "Flags"


class Range(NamedTuple):
    """A team has `unit` × (its largest value − its smallest). Others have no value."""

    measure: Measure
    values: Mapping[int, int]
    unit: Fraction = Fraction(1)


class Capacity(NamedTuple):
    """Across teams: one violation for each person beyond `most` on these places together."""

    measure: Measure
    places: Collection[int]
    most: int


class Sizes(NamedTuple):
    """Across teams: one violation for each team of a size beyond the `counts[size]` allowed."""

    measure: Measure
    counts: Mapping[int, int]


class Bottleneck(NamedTuple):
    """Across teams: the largest of the `seats`' violations, and not their sum."""

    measure: Measure
    seats: Sequence[Seat]


AcrossTeams = Capacity | Sizes | Bottleneck
Constraint = Linear | Count | Share | Company | Seat | Clashes | Range | AcrossTeams


def pair_violations(people: int) -> list[int]:
    """Return the table of a `Count` in which each pair is a violation."""
    return [count * (count - 1) // 2 for count in range(people + 1)]
