"""Nobody gets a choice worse than their Nth."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass

from teamgain.model.constraints import Constraint, Seat
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, Option, count, optional
from teamgain.model.options.settings import Settings
from teamgain.model.roster import Roster
from teamgain.model.rule import Place
from teamgain.model.seat_plan import SeatPlan
from teamgain.read.survey.choices import Choices
from teamgain.rules.base import Rule
from teamgain.rules.min_choices import accepted_choices, needs_choices
from teamgain.text.language import later, listing, say

WORST_CHOICE = Option(
    "worst_choice",
    optional(count(1)),
    SPLITS,
    later("Nobody gets a choice worse than their Nth."),
    "N",
    "3",
    label=later("Worst choice that anyone may get"),
    group=Group.PROJECTS,
    control=Control("count", least=1, requires=("projects",)),
)


@dataclass(frozen=True, eq=False)
class WorstChoice(Rule):
    """It does not bind someone who chose nothing."""

    options = (WORST_CHOICE,)
    order = 7

    choices: Choices
    worst: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        worst = request[WORST_CHOICE]
        if worst is None:
            return []
        choices = request.once(accepted_choices)
        if choices is None:
            raise needs_choices(WORST_CHOICE)
        return [cls(choices, worst)]

    def _allowed(self, person: int) -> list[int]:
        return [at for at, rank in self.choices.ranks[person].items() if rank <= self.worst]

    def _below_limit(self, team: Set[int], place: Place) -> list[int]:
        choosers = (person for person in team if person in self.choices.ranks)
        return sorted(p for p in choosers if place.project not in self._allowed(p))

    def violations(self, team: Set[int], place: Place) -> int:
        return len(self._below_limit(team, place))

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [
            Seat(self.measure, person, 1, projects=dict.fromkeys(self._allowed(person), 0))
            for person in self.choices.ranks
        ]

    def describe(self, roster: Roster) -> str:
        return say("nobody gets a choice worse than number {worst}", worst=self.worst)

    def unmet(self, roster: Roster, team: Set[int], place: Place) -> list[str]:
        names = listing(roster.names_of(self._below_limit(team, place)))
        return [say("worse than choice {worst} for {names}", worst=self.worst, names=names)]

    def obstacle(self, cohort: SeatPlan) -> str | None:
        """Find a set of projects that more people depend on than it has seats for."""
        seats = Counter[int]()
        for place, problem in zip(cohort.places, cohort.problems, strict=True):
            seats[place.project] += problem.largest
        allowed = {person: self._allowed(person) for person in self.choices.ranks}
        if stranded := [person for person, own in allowed.items() if not own]:
            names = listing(cohort.roster.names_of(stranded))
            message = "none of the first {worst} choices of {names} is a project"
            return say(message, worst=self.worst, names=names)
        people, projects = _hall_violator(allowed, seats)
        if not people:
            return None
        message = (
            "{rule}, but {names} ({count} in all) would have to be on {projects}, "
            "with seats for {seats}"
        )
        return say(
            message,
            rule=self.describe(cohort.roster),
            names=listing(cohort.roster.names_of(people), 4),
            count=len(people),
            projects=listing([self.choices.projects[at] for at in projects]),
            seats=sum(seats[at] for at in projects),
        )


def _hall_violator(
    allowed: Mapping[int, Sequence[int]], seats: Mapping[int, int]
) -> tuple[list[int], list[int]]:
    """Return people whose projects have too few seats for them all, from a minimum cut."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    people, first = list(allowed), 2 + len(allowed)
    edges = [(0, 2 + at, 1) for at in range(len(people))]
    edges += [(2 + at, first + j, 2) for at, p in enumerate(people) for j in allowed[p]]
    edges += [(first + project, 1, min(most, len(people))) for project, most in seats.items()]
    source, target, room = zip(*edges, strict=True)
    nodes = first + max(seats) + 1
    graph = csr_array((room, (source, target)), (nodes, nodes), "int32")
    graph.indices, graph.indptr = graph.indices.astype("int32"), graph.indptr.astype("int32")
    left = graph - maximum_flow(graph, 0, 1).flow
    left.eliminate_zeros()
    reached = sorted(breadth_first_order(left, 0, return_predecessors=False).tolist())
    projects = [node - first for node in reached if node >= first]
    return [people[node - 2] for node in reached if 2 <= node < first], projects
