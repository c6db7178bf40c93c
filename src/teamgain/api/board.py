"""The rules of a piece of work, kept ready to judge one hand edit after another."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from teamgain.api.inputs import RosterLike, make_request
from teamgain.errors import InputError
from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.evaluate.judge import evaluate, evaluate_team, given_teams
from teamgain.evaluate.layouts import layouts, make_cohort, project_problem
from teamgain.evaluate.result import Result, Teams
from teamgain.model.measure import Measure
from teamgain.model.options.standard import PROJECTS, SIZE, TEAMS
from teamgain.model.rule import ANYWHERE
from teamgain.model.task import Task, Team
from teamgain.request.project_file import TeamEntry
from teamgain.request.request import Request
from teamgain.rules import rule_kinds
from teamgain.rules.listed import Listed
from teamgain.rules.rank import Rank
from teamgain.rules.work_with import WorkWith
from teamgain.rules.worst import Worst
from teamgain.text.language import say, say_count


class Board:
    """Making one reads every rule, so it raises `InputError` for a rule that cannot be used."""

    def __init__(
        self, job: str, roster: RosterLike, options: Mapping[str, Any], tasks: Sequence[Task] | None
    ) -> None:
        self.request = request = _with_even_size(make_request(job, roster, options, tasks))
        if job == "staff":
            self._cohort: Cohort = next(layouts(request).cohorts(len(request.tasks)))
        else:
            own = [project_problem(request, project) for project in request[PROJECTS] or ()]
            problems = own or [request.problem_for(Task(""))]
            cohort = make_cohort(request, [ANYWHERE] * len(problems), problems)
            self._cohort = replace(cohort, everyone=job == "split")
        self._last: tuple[object, Cohort] | None = None

    @property
    def levels(self) -> Sequence[Measure]:
        """The measures and sums that are in use, the weightiest first."""
        return [level for level in self.request.levels if level in self._cohort.order]

    @property
    def optional(self) -> dict[Measure, bool]:
        """The measures that count only once a priority names them, and whether each then would."""
        kinds = (kind for kind in rule_kinds() if kind.only_if_named)
        return {kind.measure: any(kind.asked(self.request)) for kind in kinds}

    def members(self, teams: Sequence[TeamEntry]) -> list[Team]:
        person = self.request.roster.person
        return [tuple(sorted(set(map(person, team.members)))) for team in teams]

    def arrangement(self, teams: Sequence[TeamEntry]) -> tuple[Arrangement, list[int | None]]:
        """Return the teams for the judge, and the place of each. An empty one may have none."""
        members = self.members(teams)
        if self.request.job == "form":
            return Arrangement(self._cohort, members[:1]), [0]
        if self.request.job == "staff":
            cohort = self._cohort
        else:
            cohort = self._cohort_of([(t, m) for t, m in zip(teams, members, strict=True) if m])
        places = {place.name: at for at, place in enumerate(cohort.places)}
        by_name = {team.name: own for team, own in zip(teams, members, strict=True) if own}
        if lost := [name for name in by_name if name not in places]:
            raise InputError(say('"{team}" is no longer a project. Solve again.', team=lost[0]))
        seated = [by_name.get(place.name, ()) for place in cohort.places]
        return Arrangement(cohort, seated), [places.get(team.name) for team in teams]

    def _cohort_of(self, filled: Sequence[tuple[TeamEntry, Team]]) -> Cohort:
        """A cohort remembers its verdicts, so an edit costs only the teams that it changes."""
        key, last = [(team.name, team.project) for team, _ in filled], self._last
        if last is None or last[0] != key:
            projects = {team.name: team.project for team, _ in filled if team.project}
            given = given_teams(self.request, {t.name: own for t, own in filled}, projects)
            last = self._last = key, given.cohort
        return last[1]

    def judge(self, teams: Sequence[TeamEntry]) -> Result | Teams:
        if not any(team.members for team in teams):
            raise InputError(say("A team needs at least one member."))
        arrangement, _ = self.arrangement(teams)
        if self.request.job == "form":
            return evaluate_team(self.request.problem, arrangement.teams[0], "given")
        result, places = evaluate(self.request, arrangement), arrangement.cohort.places
        empty = [p.name for p, team in zip(places, arrangement.teams, strict=True) if not team]
        return replace(result, unstaffed=empty, unmet=[*result.unmet, *self._counts(arrangement)])

    def _counts(self, arrangement: Arrangement) -> list[str]:
        """Say what breaks the rules that a search keeps by its very layout."""
        (cohort, teams), asked = arrangement, self.request[TEAMS]
        found = [
            say_count(
                "{name} may be on {count} team, and is on {has}",
                "{name} may be on {count} teams, and is on {has}",
                cohort.most_teams,
                name=cohort.roster.names[person],
                has=seats,
            )
            for person, seats in Counter(chain.from_iterable(teams)).items()
            if seats > cohort.most_teams
        ]
        if asked and asked != len(teams):
            message = "The rules ask for {asked} teams, and there are {count}."
            found.append(say(message, asked=asked, count=len(teams)))
        return found


def left_out_by(measure: Measure) -> str:
    """Name the measure that counts whom this one leaves out: someone off their list has no rank."""
    return Listed.measure.name if measure in (Rank.measure, Worst.measure) else ""


def with_unmet_wishes(result: Teams) -> list[str]:
    """Return those who can ask "why not?": they lack their first choice, or whom they asked for."""
    wishes = {rule.measure.name for rule in (Listed, Rank, WorkWith)}
    return list(dict.fromkeys(each.name for each in result.disappointed if each.measure in wishes))


def _with_even_size(request: Request) -> Request:
    """To ask for a number of teams is to ask for sizes that differ by at most one."""
    count, people = request[TEAMS], len(request.people)
    if not count or request[SIZE] or request[PROJECTS] or count > people:
        return request
    size = people // count, -(-people // count)
    return replace(request, values={**request.values, SIZE.name: size})
