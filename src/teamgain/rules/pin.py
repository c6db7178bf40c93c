"""Someone has a fixed seat: in a team, by its name or number, or on a project."""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Seat
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import PAIRS, SEVERAL, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.team_names import alias
from teamgain.rules.apart import Apart
from teamgain.rules.base import Rule
from teamgain.text.language import later, listing, say
from teamgain.text.strings import tidy

PIN = Option(
    "pin",
    PAIRS,
    SEVERAL,
    later("Give someone a fixed team, or project."),
    '"NAME=Team 3"',
    '{ Ann = "Team 3" }',
    label=later("Fixed seats"),
    group=Group.PEOPLE,
    control=Control("seats"),
    merges=True,
)


@dataclass(frozen=True)
class Pin(Rule):
    options = (PIN,)
    order = 6
    tells_teams_apart = True

    person: int
    target: str

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        targets: dict[int, str] = {}
        for name, target in request[PIN]:
            person, team = request.roster.person(name), tidy(str(target))
            if alias(targets.setdefault(person, team)) != alias(team):
                raise InputError(say("{name} is pinned to two teams. Keep one.", name=name))
            if person in request.excluded and not request.places_everyone:
                raise InputError(say("{name} is both pinned and excluded.", name=name))
        return [cls(person, targets[person]) for person in request.present(targets)]

    @cached_property
    def key(self) -> str:
        return alias(self.target)

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person in team and self.key not in place.aliases

    def concerns(self) -> Collection[int]:
        return (self.person,)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        allowed = dict.fromkeys(cohort.places_called.get(self.key, ()), 0)
        return [Seat(self.measure, self.person, 1, allowed)]

    def describe(self, roster: Roster) -> str:
        team = say("Team {number}", number=self.target) if self.target.isdecimal() else self.target
        return say("{name} stays in {team}", name=roster.names[self.person], team=team)

    def obstacle(self, cohort: SeatPlan) -> str | None:
        """Find someone who must stay apart from this person, and is pinned to the same team."""
        if len(cohort.places_called.get(self.key, ())) > 1:  # a project of several teams
            return None
        for apart in of_kind(cohort.rules_on(0, (self.person,)), Apart):
            pins = [p for p in of_kind(cohort.rules_on(0, apart.people), Pin) if p.key == self.key]
            if len(pins) > 1:
                return say("; ").join(rule.describe(cohort.roster) for rule in (*pins, apart))
        return None

    def misplaced(self, roster: Roster, names: Sequence[str]) -> InputError:
        """Return the error for a pin on a team that does not exist."""
        message = '{name} is pinned to "{team}", but the teams are: {teams}.'
        name = roster.names[self.person]
        return InputError(say(message, name=name, team=self.target, teams=listing(names)))
