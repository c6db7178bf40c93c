"""A team has at most one of a group."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Count, Row, pair_violations, row
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import GROUPS, TEAM_JOBS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import Rule
from teamgain.rules.together import Together
from teamgain.text.language import later, listing, say

APART = Option(
    "apart",
    GROUPS,
    TEAM_JOBS,
    later("A team has at most one of these people. Repeat it for each group."),
    "NAMES",
    '[["Ann", "Bo"]]',
    label=later("Keep apart"),
    group=Group.PEOPLE,
    control=Control("groups"),
)


@dataclass(frozen=True)
class Apart(Rule):
    options = (APART,)
    order = 4

    people: Team

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, request.groups(APART))

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(person in team for person in self.people) > 1

    def concerns(self) -> Collection[int]:
        return self.people

    def rows(self, roster: Roster) -> list[Row]:
        return [row(self.people, -1, -1)]

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Count(self.measure, self.people, pair_violations(len(self.people)))]

    def describe(self, roster: Roster) -> str:
        return say("{names} must stay apart", names=listing(roster.names_of(self.people)))

    def obstacle(self, cohort: SeatPlan) -> str | None:
        blocks = Counter(cohort.blocks[p] for p in self.people if p in cohort.blocks)
        if joined := [block for block, members in blocks.items() if members > 1]:
            together = Together(joined[0]).describe(cohort.roster)
            return together + say("; ") + self.describe(cohort.roster)
        if len(self.people) > cohort.most_open:
            return self.describe(cohort.roster) + say("; ") + cohort.describe_count()
        return None
