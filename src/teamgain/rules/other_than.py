"""The team is not exactly a given one. This is how the next best teams are found."""

from collections.abc import Set
from dataclasses import dataclass

from teamgain.model.constraints import Row, row
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.task import Team
from teamgain.rules.base import Rule
from teamgain.text.language import listing, say


@dataclass(frozen=True)
class OtherThan(Rule):
    team: Team

    def violations(self, team: Set[int], place: Place) -> int:
        return team == set(self.team)

    def drags_in(self) -> int:
        return 1

    def rows(self, roster: Roster) -> list[Row]:
        differs = row(range(len(roster)), 1, 1 - len(self.team))
        differs.amounts[list(self.team)] = -1
        return [differs]

    def describe(self, roster: Roster) -> str:
        return say("the team is not {names}", names=listing(roster.names_of(self.team)))
