"""A team has all of a group, or none."""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from typing import Any, ClassVar

from teamgain.model.constraints import Constraint, Count, Row, row
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import GROUPS, TEAM_JOBS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import Rule
from teamgain.text.language import later, listing, say

TOGETHER = Option(
    "together",
    GROUPS,
    TEAM_JOBS,
    later("A team has all of these people, or none. Repeat it for each group."),
    "NAMES",
    '[["Ann", "Bo"]]',
    label=later("Keep together"),
    group=Group.PEOPLE,
    control=Control("groups"),
)


@dataclass(frozen=True)
class Together(Rule):
    options: ClassVar[tuple[Option[Any], ...]] = (TOGETHER,)
    order = 3

    people: Team

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, request.groups(TOGETHER))

    def violations(self, team: Set[int], place: Place) -> int:
        return 0 < sum(person in team for person in self.people) < len(self.people)

    def concerns(self) -> Collection[int]:
        return self.people

    def drags_in(self) -> int:
        return len(self.people)

    def rows(self, roster: Roster) -> list[Row]:
        ring = zip(self.people, self.people[1:] + self.people[:1], strict=True)
        return [row(pair, [1, -1], 0) for pair in ring]

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        size = len(self.people)
        return [Count(self.measure, self.people, [c * (size - c) for c in range(size + 1)])]

    def describe(self, roster: Roster) -> str:
        return say("{names} must stay together", names=listing(roster.names_of(self.people)))

    def obstacle(self, cohort: SeatPlan) -> str | None:
        block = cohort.blocks[self.people[0]]
        if len(block) <= cohort.largest:
            return None
        size = say("no team has more than {most} members", most=cohort.largest)
        whole = self if block == self.people else Together(block)
        return whole.describe(cohort.roster) + say("; ") + size
