"""Few pairs of earlier teams come together again."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from teamgain.model.constraints import Constraint, Count, pair_violations
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import FILES, SPLITS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Team
from teamgain.rules.base import Rule
from teamgain.text.language import later, say, say_count

AVOID = Option(
    "avoid",
    FILES,
    SPLITS,
    later("Repeat few pairs of these earlier teams."),
    "FILE",
    '["round1.csv"]',
    label=later("Avoid the pairs of earlier teams"),
    group=Group.ROUNDS,
    control=Control("file"),
    file="rounds",
)


@dataclass(frozen=True, eq=False)
class Avoid(Rule):
    """A pair counts once for each earlier team that it was on."""

    measure = Measure("avoid", 110, later("New teammates"), wish=True)
    options = (AVOID,)

    teams: Sequence[Team]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        rounds = [request.still_here(earlier)[0] for earlier in request[AVOID] or ()]
        return [cls([team for teams in rounds for team in teams.values()])] if rounds else []

    @cached_property
    def _teams_of(self) -> dict[int, list[int]]:
        teams = defaultdict(list)
        for at, team in enumerate(self.teams):
            for person in team:
                teams[person].append(at)
        return teams

    def violations(self, team: Set[int], place: Place) -> int:
        again = Counter(at for person in team for at in self._teams_of.get(person, ()))
        return sum(people * (people - 1) // 2 for people in again.values())

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Count(self.measure, team, pair_violations(len(team))) for team in self.teams]

    def lower_bound(self, cohort: SeatPlan) -> int:
        """At best each earlier team is dealt out evenly."""
        deals = (divmod(len(team), cohort.most_open) for team in self.teams)
        return sum(cohort.most_open * each * (each - 1) // 2 + more * each for each, more in deals)

    def describe(self, roster: Roster) -> str:
        return say("few earlier pairs repeat")

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        if not value:
            return say("no earlier pair is together again")
        return say_count(
            "{count} earlier pair is together again",
            "{count} earlier pairs are together again",
            value,
        )
