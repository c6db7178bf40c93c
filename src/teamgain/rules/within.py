"""A path of the network joins every two members, and none is longer than a limit."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from math import floor, inf
from sys import float_info
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.model.constraints import Clashes, Constraint, Row, row
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import TEAM_JOBS, Option, amount, optional
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule
from teamgain.text.language import later, say, say_count
from teamgain.text.numbers import plain

if TYPE_CHECKING:
    from teamgain.arrays import Flags
    from teamgain.model.ties.network import Network

WITHIN = Option(
    "within",
    optional(amount(Fraction(0))),
    TEAM_JOBS,
    later("No two members are further apart than this in the network."),
    "DISTANCE",
    "2",
    label=later("Greatest distance between members"),
    group=Group.TIES,
    control=Control("number", requires=("network",)),
)
MOST_PAIRS_NAMED = 10


@dataclass(frozen=True, eq=False)
class Within(Rule):
    """Each pair that is too far apart is a violation. With no `limit`, any path will do."""

    options = (WITHIN,)
    order = 6

    network: Network
    limit: Fraction | None

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        from teamgain.model.options.objective import make_objective  # It loads NumPy.

        network, limit = request.once(make_objective).network, request[WITHIN]
        if network is None and limit is not None:
            raise InputError(say("--within is a distance in a network. Give one with --network."))
        if network is None or (limit is None and network.joins_everyone):
            return []
        return [cls(network, limit)] * (request.places_everyone == (cls is WithinIfPossible))

    @property
    def reach(self) -> float:
        """The greatest distance allowed, in the network's whole numbers. It is finite."""
        if self.limit is None:
            return float_info.max
        return float(floor(self.limit * self.network.scale))

    def clashes(self, people: Sequence[int]) -> Flags:
        if self.limit is not None:
            return self.network.distances(people) > self.reach
        groups = self.network.groups[list(people)]
        apart: Flags = groups[:, None] != groups
        return apart

    def violations(self, team: Set[int], place: Place) -> int:
        return int(self.clashes(list(team)).sum()) // 2

    def rows(self, roster: Roster) -> list[Row]:
        return clash_rows(self.clashes(range(len(roster))))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Clashes(self.measure, cohort.people, self.clashes(cohort.people))]

    def describe(self, roster: Roster) -> str:
        if self.limit is None:
            return say("a path in the network joins every two members")
        return say("no two members are more than {limit} apart", limit=plain(self.limit))

    def _pairs(self, team: Set[int]) -> list[tuple[int, int, float]]:
        people = sorted(team)
        table, ends = self.network.distances(people), self.clashes(people).nonzero()
        return [(people[a], people[b], table[a, b]) for a, b in zip(*ends, strict=True) if a < b]

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        pairs, names = self._pairs(team), roster.names
        said = [
            say("no path joins {a} and {b}", a=names[a], b=names[b])
            if distance == inf
            else say(
                "{a} and {b} are {distance} apart, more than {limit}",
                a=names[a],
                b=names[b],
                distance=plain(self.network.length(distance)),
                limit=plain(self.limit or 0),
            )
            for a, b, distance in pairs[:MOST_PAIRS_NAMED]
        ]
        return said + [_too_far(len(pairs))] * (len(pairs) > len(said))

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        return _too_far(value) if value else self.describe(cohort.roster)


class WithinIfPossible(Within):
    """Where everyone needs a seat, even someone with no link, such pairs are kept few and named."""

    measure = Measure("within", 5, later("Near in the network"), always_listed=False)

    def lower_bound(self, cohort: SeatPlan) -> int:
        """Each member has so many mates, and only some people near enough to be one."""
        mates = min(problem.size[0] for problem in cohort.problems) - 1
        near = (~self.clashes(cohort.people)).sum(axis=1) - 1
        lacking = (mates - near).clip(0)
        # A pair counts from both ends only if both lack mates.
        both = int(lacking.clip(0, max(0, int((lacking > 0).sum()) - 1)).sum())
        return int(lacking.sum()) - both // 2


def clash_rows(clash: Flags) -> list[Row]:
    """Return, for each person, that they are out or else everyone they clash with is."""
    rows = []
    for person, flags in enumerate(clash):
        if count := len(others := flags.nonzero()[0]):
            rows.append(row([person, *others.tolist()], -1, -count))
            rows[-1].amounts[0] = -count
    return rows


def _too_far(count: int) -> str:
    return say_count(
        "{count} pair is too far apart in the network",
        "{count} pairs are too far apart in the network",
        count,
    )
