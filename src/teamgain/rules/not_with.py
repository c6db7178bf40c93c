"""People are not put with those whom they asked not to work with."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Count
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
from teamgain.text.language import later, say, say_count

NOT_WITH = Option(
    "not_with",
    TEXTS,
    SPLITS,
    later("The column in which people name whom to avoid."),
    "COLUMN",
    '"Not with"',
    label=later("Whom to avoid"),
    group=Group.PEOPLE,
    control=Control("columns"),
    offer=Offer(later("Honour requests to be apart")),
)


@dataclass(frozen=True, eq=False)
class NotWith(Rule):
    """Each naming that ends in one team is a violation, so a mutual one is two."""

    measure = Measure("not-with", 40, later("Not with someone"))
    options = (NOT_WITH,)

    named: Mapping[int, Team]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        columns = request.matching(NOT_WITH)
        return [cls(read_namings(request, columns))] if columns else []

    def _pairs(self, team: Set[int]) -> list[tuple[int, int]]:
        return [(a, b) for a in team for b in self.named.get(a, ()) if b in team]

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self._pairs(team))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        pairs = Counter((min(a, b), max(a, b)) for a, named in self.named.items() for b in named)
        return [Count(self.measure, pair, (0, 0, namings)) for pair, namings in pairs.items()]

    def describe(self, roster: Roster) -> str:
        return say("nobody is with someone whom they asked to avoid")

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        message = "{name} asked not to be with {other}"
        pairs = sorted(self._pairs(team))
        return [say(message, name=roster.names[a], other=roster.names[b]) for a, b in pairs]

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        message = "is with {other}, and asked not to be"
        return [(a, say(message, other=roster.names[b])) for a, b in self._pairs(team)]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return self.describe(cohort.roster)
        return say_count(
            "{count} request to avoid someone is not met",
            "{count} requests to avoid someone are not met",
            value,
        )
