"""Someone is on the team or, of several teams, on one."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Row, row
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import TEAM_JOBS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.rules.base import Rule
from teamgain.text.language import later, say

INCLUDE = Option(
    "include",
    TEXTS,
    TEAM_JOBS,
    later("People who must be on a team."),
    "NAMES",
    '["Ann", "Bo"]',
    label=later("Must be on a team"),
    group=Group.PEOPLE,
    control=Control("people"),
)


@dataclass(frozen=True)
class Include(Rule):
    options = (INCLUDE,)
    order = 2

    person: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        return map(cls, request.present(request.roster.people(request[INCLUDE])))

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person not in team

    def includes(self) -> Sequence[int]:
        return (self.person,)

    def rows(self, roster: Roster) -> list[Row]:
        return [row([self.person], 1, 1)]

    def describe(self, roster: Roster) -> str:
        return say("{name} must be on the team", name=roster.names[self.person])
