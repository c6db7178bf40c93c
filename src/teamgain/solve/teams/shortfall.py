"""Why a task got no team."""

from collections import Counter
from collections.abc import Sequence

from teamgain.errors import NoTeamError
from teamgain.model.cohort import Cohort
from teamgain.model.problem import Problem, Team
from teamgain.model.rules import Need
from teamgain.solve.conflict import check_holders, explain
from teamgain.solve.one import out_of_time
from teamgain.solve.run import Run
from teamgain.solve.single.method import any_team
from teamgain.text.language import listing, say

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
    """Name what runs short, and the tasks that took it. Counting can prove that it must."""
    problem, load = cohort.problems[at], Counter(person for team in teams for person in team)
    staffed = [other for other, team in enumerate(teams) if team]
    causes, rivals, proved = [], set[int](), exact
    for need in problem.needs:
        holders = need.people.intersection(cohort.people)
        if sum(load[person] < cohort.most_teams for person in holders) < need.count:
            rivals.update(other for other in staffed if not holders.isdisjoint(teams[other]))
            asked = sum(_asks(cohort.problems[other], need) for other in staffed)
            proved |= asked + need.count > len(holders) * cohort.most_teams
            names = listing(problem.roster.names_of(sorted(holders)), 5)
            causes.append(say("{need} runs short (only {names})", need=need.label, names=names))
    seats = sum(cohort.problems[other].size[0] for other in [*staffed, at])
    if not (causes and proved) and (exact or seats > len(cohort.people) * cohort.most_teams):
        causes, rivals, proved = [say("too few suitable people are left")], set(staffed), True
    if not (causes and rivals):
        return f"{cohort.names[at]}: {out_of_time()}"
    values = {
        "task": cohort.names[at],
        # A full search proves it only of all the staffed tasks together.
        "others": listing(
            [cohort.names[other] for other in (staffed if exact else sorted(rivals))]
        ),
        "causes": say("; ").join(causes),
    }
    if proved:
        return say("{task} cannot be staffed together with {others}: {causes}.", **values)
    return say("No way was found to staff {task} together with {others}: {causes}.", **values)


def _asks(problem: Problem, need: Need) -> int:
    """Return how many holders of `need` a team for `problem` must have."""
    return max((own.count for own in problem.needs if own.people <= need.people), default=0)
