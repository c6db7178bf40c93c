"""Why a task got no team."""

from collections import Counter
from collections.abc import Sequence

from teamgain.model.cohort import Cohort
from teamgain.model.errors import NoTeamError
from teamgain.model.language import listing, say
from teamgain.model.problem import Team
from teamgain.solve.best.method import any_team
from teamgain.solve.conflict import check_holders, explain
from teamgain.solve.run import Run

MOST_EXPLAINED = 10


def shortfalls(cohort: Cohort, teams: Sequence[Team], exact: bool, run: Run) -> list[str]:
    """Return a reason for each of the first tasks without a team, and the names of the rest."""
    waiting, notes = [at for at, team in enumerate(teams) if not team], []
    for at in waiting[:MOST_EXPLAINED]:
        problem = cohort.problems[at]
        try:
            check_holders(problem)
            alone = any_team(problem, run.part(0.2, quiet=True))
            if alone.proved and not alone.team:
                raise explain(problem, run.part(0.3, quiet=True))
            notes.append(_competition(cohort, teams, at, exact))
        except NoTeamError as error:
            notes.append(f"{cohort.names[at]}: {error}")
    if rest := [cohort.names[at] for at in waiting[MOST_EXPLAINED:]]:
        notes.append(say("Also without a team: {tasks}.", tasks=listing(rest)))
    return notes


def _competition(cohort: Cohort, teams: Sequence[Team], at: int, exact: bool) -> str:
    """Name the needs whose holders are all taken, and the tasks that took them."""
    problem, load = cohort.problems[at], Counter(person for team in teams for person in team)
    causes, wanted = [], set[int]()
    for need in problem.needs:
        holders = need.people.intersection(cohort.people)
        if sum(load[person] < cohort.most_teams for person in holders) < need.count:
            wanted |= holders
            names = listing(problem.roster._names(sorted(holders)), 5)
            causes.append(say("{need} runs short (only {names})", need=need.label, names=names))
    staffed = [(name, team) for name, team in zip(cohort.names, teams, strict=True) if team]
    if not staffed:
        return f"{cohort.names[at]}: " + say("none found in time") + say(".")
    values = {
        "task": cohort.names[at],
        "others": listing([name for name, team in staffed if not wanted or wanted & set(team)]),
        "causes": say("; ").join(causes) or say("too few suitable people are left"),
    }
    if exact:
        return say("{task} cannot be staffed together with {others}: {causes}.", **values)
    return say("No way was found to staff {task} together with {others}: {causes}.", **values)
