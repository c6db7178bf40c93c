"""A team's members share a value in a column."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Share
from teamgain.model.measure import Measure
from teamgain.model.options.display import Control, Group, Offer
from teamgain.model.options.option import SPLITS, TEXTS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place, of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.rules.base import Rule, headers
from teamgain.text.language import later, say, say_count
from teamgain.text.strings import fold, split_column

SAME = Option(
    "same",
    TEXTS,
    SPLITS,
    later("Members share a value in this column."),
    "COLUMN",
    '["section"]',
    label=later("Members share a value in"),
    group=Group.MIX,
    control=Control("columns"),
    offer=Offer(
        later("Do not mix “{column}”"), later("Members of a team have it in common"), "place"
    ),
)


@dataclass(frozen=True, eq=False)
class Same(Rule):
    """A cell may list several values. An empty one suits any team."""

    measure = Measure("same", 20, later("Same section or value"))
    options = (SAME,)

    column: str
    values: Mapping[int, frozenset[int]]

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        for column in request.columns(SAME):
            cells, number = split_column(request.roster.columns[column]), dict[str, int]()
            values = {
                person: frozenset(number.setdefault(fold(v), len(number)) for v in cells[person])
                for person in request.people
                if cells[person]
            }
            yield cls(column, values)

    def violations(self, team: Set[int], place: Place) -> int:
        stated = [self.values[person] for person in team if person in self.values]
        return bool(stated) and not frozenset.intersection(*stated)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Share(self.measure, self.values)]

    def describe(self, roster: Roster) -> str:
        return say("members share a value in {column}", column=headers([self.column]))

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        return [say("the members share no {column}", column=headers([self.column]))]

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        columns = headers(rule.column for rule in of_kind(cohort.rules, Same))
        if not value:
            return say("every team has one {column}", column=columns)
        return say_count(
            "{count} team is mixed in {column}",
            "{count} teams are mixed in {column}",
            value,
            column=columns,
        )
