"""People are put with at least one of those whom they asked to work with."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Company, Constraint
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.read.survey.namings import read_namings
from teamgain.rules.base import Rule
from teamgain.text.language import later, listing, say, say_count

WORK_WITH = Option(
    "work_with",
    TEXTS,
    SPLITS,
    later("The column in which people name whom they want to work with."),
    "COLUMN",
    '"Work with"',
    label=later("Whom to work with"),
    group=Group.PEOPLE,
    control=Control("columns"),
    offer=Offer(later("Honour requests to be together")),
)


@dataclass(frozen=True, eq=False)
class WorkWith(Rule):
    measure = Measure("work-with", 100, later("With a chosen teammate"), wish=True)
    options = (WORK_WITH,)

    named: Mapping[int, Team]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        columns = request.matching(WORK_WITH)
        return [cls(read_namings(request, columns))] if columns else []

    def _alone(self, team: Set[int]) -> list[int]:
        return [p for p in team if p in self.named and team.isdisjoint(self.named[p])]

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self._alone(team))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Company(self.measure, asker, named) for asker, named in self.named.items()]

    def describe(self, roster: Roster) -> str:
        return say("people are with someone whom they asked for")

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        return [
            (
                person,
                say_count(
                    "is not with {names}",
                    "is with none of {names}",
                    len(self.named[person]),
                    names=listing(roster.names_of(self.named[person])),
                ),
            )
            for person in self._alone(team)
        ]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        message = "{met} of {total} who asked for a teammate have one"
        return say(message, met=len(self.named) - value, total=len(self.named))
