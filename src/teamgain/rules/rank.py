"""People get a project that they ranked high."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Seat
from teamgain.model.measure import Measure
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.choices import Choices, read_choices
from teamgain.rules.base import Rule
from teamgain.rules.min_choices import accepted_choices
from teamgain.text.language import later, say, say_count
from teamgain.text.numbers import show


@dataclass(frozen=True, eq=False)
class Rank(Rule):
    """The measure is the sum of the ranks, where a first choice is 1 and no choice is 0."""

    measure = Measure("rank", 90, later("A high choice of project"), wish=True, counts=False)

    choices: Choices
    stated: Choices  # without what --min-choices adds

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        choices, stated = request.once(accepted_choices), request.once(read_choices)
        return [cls(choices, stated)] if choices and stated else []

    def _rank(self, person: int, place: Place) -> int:
        return self.choices.ranks.get(person, {}).get(place.project, 0)

    def violations(self, team: Set[int], place: Place) -> int:
        return sum(self._rank(person, place) for person in team)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Seat(self.measure, p, 0, projects=ranks) for p, ranks in self.choices.ranks.items()]

    def describe(self, roster: Roster) -> str:
        return say("higher choices come first")

    def unmet_wishes(self, roster: Roster, team: Set[int], place: Place) -> list[tuple[int, str]]:
        return [(p, self._unmet_wish(p, place)) for p in team if self._rank(p, place) > 1]

    def _unmet_wish(self, person: int, place: Place) -> str:
        rank, project = self._rank(person, place), self.choices.projects[place.project]
        if place.project in self.stated.ranks[person]:
            return say("has choice {rank} ({project})", rank=rank, project=project)
        message = "listed too few, and has {project}, which counts as choice {rank}"
        return say(message, rank=rank, project=project)

    def summary(self, value: int, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> str:
        counts = people_by_rank(self.choices, cohort, teams)
        message = "{first} of {total} have their first choice"
        first = say(message, first=counts[1], total=len(self.choices.ranks))
        lower = [
            say_count("{count} has choice {rank}", "{count} have choice {rank}", count, rank=rank)
            for rank, count in sorted(counts.items())
            if rank > 1
        ]
        message = "{counts}, and the ranks add up to {sum}"
        return say(message, counts=say(", ").join([first, *lower]), sum=show(value))


def people_by_rank(
    choices: Choices, cohort: SeatPlan, teams: Sequence[Sequence[int]]
) -> Counter[int]:
    """Count the people at each rank. Those who have none are left out."""
    seats = zip(cohort.places, teams, strict=True)
    ranks = (choices.ranks.get(p, {}).get(place.project) for place, team in seats for p in team)
    return Counter(filter(None, ranks))
