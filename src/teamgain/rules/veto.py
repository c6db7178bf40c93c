"""Nobody is on a project that they cannot do."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Seat
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import VETO
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.choices import read_vetoes
from teamgain.rules.base import Rule, projects_for
from teamgain.text.language import listing, say


@dataclass(frozen=True, eq=False)
class Veto(Rule):
    """One person's vetoes. They hold even for a project that the person also chose."""

    options = (VETO,)
    order = 8

    person: int
    vetoed: Mapping[int, str]  # the names of the projects

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        if not request[VETO]:
            return
        projects = projects_for(request, VETO)
        for person, own in sorted(read_vetoes(request, request.matching(VETO)).items()):
            yield cls(person, {at: projects[at].name for at in sorted(own)})

    def violations(self, team: Set[int], place: Place) -> int:
        return self.person in team and place.project in self.vetoed

    def concerns(self) -> Collection[int]:
        return (self.person,)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Seat(self.measure, self.person, 0, projects=dict.fromkeys(self.vetoed, 1))]

    def describe(self, roster: Roster) -> str:
        return self._cannot_do(roster, list(self.vetoed.values()))

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        return [self._cannot_do(roster, [self.vetoed[place.project]])]

    def _cannot_do(self, roster: Roster, projects: Sequence[str]) -> str:
        name = roster.names[self.person]
        return say("{name} cannot do {projects}", name=name, projects=listing(projects, 4))

    def obstacle(self, cohort: SeatPlan) -> str | None:
        if any(project not in self.vetoed for project in cohort.places_of):
            return None
        return self.describe(cohort.roster) + say("; ") + say("there is no other project")
