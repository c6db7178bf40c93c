"""A supervisor takes only so many people, over all their projects."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from teamgain.errors import InputError
from teamgain.model.constraints import Capacity, Constraint
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import FILE, SPLITS, Option
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import PROJECTS
from teamgain.model.roster import Roster
from teamgain.model.rule import of_kind
from teamgain.model.seat_plan import SeatPlan
from teamgain.model.task import Project
from teamgain.rules.base import AcrossRule, Rule, projects_for
from teamgain.text.language import later, listing, say, say_count
from teamgain.text.strings import fold, split_known, suggest, tidy

SUPERVISORS = Option(
    "supervisors",
    FILE,
    SPLITS,
    later("A table of supervisor, capacity: the most people over all their projects."),
    "FILE",
    '"supervisors.csv"',
    file="supervisors",
    label=later("Supervisors and their capacities"),
    group=Group.PROJECTS,
    control=Control(
        "file",
        hint=later("A table with a supervisor, and the most people that they take, in each row."),
        requires=("projects",),
    ),
)


@dataclass(frozen=True, eq=False)
class Supervisor(AcrossRule):
    """Each person beyond `most` is a violation. A shared project counts in full for each."""

    options = (SUPERVISORS,)
    order = 10

    name: str
    projects: Sequence[int]
    most: int

    @classmethod
    def asked(cls, request: Settings) -> Iterable[Rule]:
        listed = request[SUPERVISORS]
        projects = request[PROJECTS] or () if listed is None else projects_for(request, SUPERVISORS)
        in_file = {fold(name): most for name, most in (listed or {}).items()}
        supervised = _supervised(projects, in_file)
        if listed is not None:
            _check_names(request, supervised, projects)
        for name, own in supervised.items():
            most = in_file.get(fold(name))
            most = _stated(name, [projects[at] for at in own]) if most is None else most
            if most is not None:
                yield cls(name, own, most)

    def _places(self, cohort: SeatPlan) -> list[int]:
        return [at for project in self.projects for at in cohort.places_of.get(project, ())]

    def _load(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> int:
        return sum(len(teams[at]) for at in self._places(cohort))

    def violations_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> int:
        return max(0, self._load(cohort, teams) - self.most)

    def constraints(self, cohort: SeatPlan) -> Sequence[Constraint]:
        return [Capacity(self.measure, self._places(cohort), self.most)]

    def describe(self, roster: Roster) -> str:
        return say_count(
            "{name} supervises at most {count} person",
            "{name} supervises at most {count} people",
            self.most,
            name=self.name,
        )

    def unmet_across(self, cohort: SeatPlan, teams: Sequence[Sequence[int]]) -> list[str]:
        rule, load = self.describe(cohort.roster), self._load(cohort, teams)
        return [say("{rule}, and has {count}", rule=rule, count=load)]

    def obstacle(self, cohort: SeatPlan) -> str | None:
        if (least := sum(map(cohort.fewest_on, self.projects))) > self.most:
            message = "{rule}, but their required projects need {count}"
            return say(message, rule=self.describe(cohort.roster), count=least)
        everyone = of_kind(cohort.rules, Supervisor)
        return _too_few_seats(cohort, everyone) if self is everyone[0] else None


def _too_few_seats(cohort: SeatPlan, supervisors: Sequence[Supervisor]) -> str | None:
    """A shared project is counted under its first supervisor alone, which can only add seats."""
    seats = {at: problem.largest for at, problem in enumerate(cohort.problems)}
    total, limiting = 0, []
    for supervisor in supervisors:
        own = sum(seats.pop(at, 0) for at in supervisor._places(cohort))
        total += min(own, supervisor.most)
        limiting += [supervisor.name] * (own > supervisor.most)
    if (total := total + sum(seats.values())) >= len(cohort.people):
        return None
    message = "the capacities of {names} leave seats for {seats} of the {people} people"
    return say(message, names=listing(limiting), seats=total, people=len(cohort.people))


def _supervised(projects: Sequence[Project], known: Collection[str]) -> dict[str, list[int]]:
    """Return each supervisor's projects. "Lee, Ann" is one name, and "Lee; Ann" two."""
    shown, supervised = dict[str, str](), defaultdict(list)
    for at, project in enumerate(projects):
        names = split_known(project.supervisor, lambda name: fold(name) in known)
        if not all(fold(name) in known for name in names):
            names = list(filter(None, map(tidy, re.split("[;；、]", project.supervisor))))
        for name in dict.fromkeys(shown.setdefault(fold(name), name) for name in names):
            supervised[name].append(at)
    return supervised


def _check_names(
    request: Settings, supervised: Mapping[str, Sequence[int]], projects: Sequence[Project]
) -> None:
    """A misspelt name would lift a limit in silence."""
    listed = list(request[SUPERVISORS])
    if not supervised:
        message = '--supervisors needs a column "supervisor" in the table of projects.'
        raise InputError(say(message))
    known, used = set(map(fold, listed)), set(map(fold, supervised))
    idle = [name for name in listed if fold(name) not in used]
    for name, own in supervised.items():
        if fold(name) not in known and _stated(name, [projects[at] for at in own]) is None:
            message = (
                '"{name}", who supervises {project}, is not in the table of supervisors. '
                "Add them, with an empty capacity if they have no limit."
            )
            said = say(message, name=name, project=projects[own[0]].name)
            raise InputError(said + suggest(name, idle))
    if idle:
        message = "No project names these supervisors, so their capacity is not used: {names}."
        request.warn(say(message, names=listing(idle)) + suggest(idle[0], list(supervised)))


def _stated(name: str, projects: Sequence[Project]) -> int | None:
    """Return the capacity that the table of projects gives."""
    stated = sorted({p.supervisor_capacity for p in projects if p.supervisor_capacity is not None})
    if len(stated) > 1:
        message = "The projects give {name} different capacities: {values}. Keep one."
        raise InputError(say(message, name=name, values=listing(list(map(str, stated)))))
    return next(iter(stated), None)
