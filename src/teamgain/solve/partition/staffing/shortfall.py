"""Why a task got no team."""

from collections import Counter

from teamgain.evaluate.cohort import Arrangement
from teamgain.model.facts import Fact, Halt, OutOfTime
from teamgain.model.infeasibility import Competition
from teamgain.model.need import Need
from teamgain.model.problem import Problem
from teamgain.solve.common.run import Run
from teamgain.solve.partition.staffing.params import STAFFING
from teamgain.solve.partition.staffing.stages import alone
from teamgain.solve.single.conflict import check_holders, find_conflict


def shortfall(arrangement: Arrangement, at: int, exact: bool, run: Run) -> Fact:
    """`exact` tells that no arrangement staffs more tasks."""
    from teamgain.solve.single.exact import any_team

    problem = alone(arrangement.cohort, at)
    try:
        check_holders(problem)
    except Halt as halt:
        return halt.fact
    if not run.over:
        answer = any_team(problem, run.part(STAFFING.any_team_share, quiet=True))
        if answer.proved and not answer.team:
            return find_conflict(problem, run.part(STAFFING.conflict_share, quiet=True))
    return _competition(arrangement, at, exact)


def _competition(arrangement: Arrangement, at: int, exact: bool) -> Fact:
    """Find what runs short, and the tasks that took it. Counting can prove that it must."""
    cohort, teams = arrangement
    load = Counter(person for team in teams for person in team)
    staffed = [other for other, team in enumerate(teams) if team]
    short, rivals, counted = [], set[int](), False
    for need in cohort.problems[at].needs:
        holders = cohort.holders(need)
        if sum(load[person] < cohort.most_teams for person in holders) < need.count:
            rivals.update(other for other in staffed if not need.people.isdisjoint(teams[other]))
            asked = sum(_asks(cohort.problems[other], need) for other in staffed)
            counted |= asked + need.count > len(holders) * cohort.most_teams
            short.append((need, holders))
    if short and rivals and counted:
        return Competition(sorted(rivals), short, True)
    seats = sum(cohort.problems[other].size[0] for other in [*staffed, at])
    too_few = seats > len(cohort.people) * cohort.most_teams
    if staffed and (exact or too_few):  # That is proved only of all the staffed tasks together.
        return Competition(staffed, short if exact else [], True)
    return Competition(sorted(rivals), short, False) if rivals else OutOfTime()


def _asks(problem: Problem, need: Need) -> int:
    """Return how many holders of `need` a team for `problem` must have."""
    return max((own.count for own in problem.needs if own.people <= need.people), default=0)
