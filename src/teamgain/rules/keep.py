"""Few people move from the team that they were on."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from teamgain.errors import InputError
from teamgain.model.constraints import Constraint, Seat
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import FILE, SPLITS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import Rule
from teamgain.text.language import later, listing, say, say_count
from teamgain.text.strings import fold

KEEP = Option(
    "keep",
    FILE,
    SPLITS,
    later("Start from earlier teams, and move few people."),
    "FILE",
    '"round1.csv"',
    label=later("Start from earlier teams"),
    group=Group.ROUNDS,
    control=Control("file"),
    file="teams",
)


@dataclass(frozen=True, eq=False)
class Keep(Rule):
    """A team is the same as an earlier one if it has its name."""

    measure = Measure("keep", 70, later("Few people move"), wish=True)
    options = (KEEP,)
    tells_teams_apart = True

    teams: Mapping[str, Team]
    projects: Mapping[str, str]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        earlier = request[KEEP]
        if earlier is None:
            return []
        teams, leavers = request.still_here(earlier)
        if len(set().union(*teams.values())) < sum(map(len, teams.values())):
            raise InputError(say("To keep teams, nobody may be on two of them."))
        if leavers:
            request.notes.append(say("No longer in the roster: {names}.", names=listing(leavers)))
        sizes = [len(team) for team in earlier.members.values()]
        if request.job == "split" and request[PROJECTS] is None and max(sizes) > min(sizes) + 1:
            message = "Kept teams of {least} to {most} are evened out, as there are no projects."
            request.notes.append(say(message, least=min(sizes), most=max(sizes)))
        return [cls(teams, earlier.projects)]

    @cached_property
    def _home(self) -> dict[int, str]:
        return {person: fold(name) for name, team in self.teams.items() for person in team}

    def movers(self, team: Iterable[int], place: Place) -> list[int]:
        here = fold(place.name)
        return [person for person in team if self._home.get(person, here) != here]

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self.movers(team, place))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        stay = {fold(place.name): {at: 0} for at, place in enumerate(cohort.places)}
        return [Seat(self.measure, p, 1, stay.get(home, {})) for p, home in self._home.items()]

    def lower_bound(self, cohort: SeatPlan) -> int:
        """At best the fullest teams go on, and the larger seats go to those who need them."""
        if cohort.places[0].among:
            size, larger = divmod(len(cohort.people), len(cohort.places))
            fullest = sorted(map(len, self.teams.values()), reverse=True)[: len(cohort.places)]
            staying = sum(min(had, size + (at < larger)) for at, had in enumerate(fullest))
            return len(self._home) - staying
        pairs = zip(cohort.places, cohort.problems, strict=True)
        room = {fold(place.name): problem.largest for place, problem in pairs}
        return sum(max(0, len(t) - room.get(fold(name), 0)) for name, t in self.teams.items())

    def describe(self, roster: Roster) -> str:
        return say("few people move from their earlier team")

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return say("nobody moves from their earlier team")
        return say_count(
            "{count} person moves to another team", "{count} people move to another team", value
        )
