"""The heuristics and bounds of `staff` that take one task at a time.

A greedy cover gives the first teams. The search for one team then re-optimises each task while the
others stay, and bounds the score by what each task could reach with nobody taken.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import permutations

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.measure import SCORE
from teamgain.model.need import Need
from teamgain.model.problem import Problem
from teamgain.model.task import Team
from teamgain.rules.exclude import Exclude
from teamgain.rules.include import Include
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.staffing.params import STAFFING


def first_staffing(cohort: Cohort, incumbent: Incumbent, run: Run) -> list[Team]:
    """Staff the tasks one by one. If some go without, settle who gets the scarce holders first."""
    teams = _one_by_one(cohort, {}, run)
    bounds = incumbent.lower_bounds_at(len(teams), [0] * len(cohort.order))
    if teams.count(()) <= bounds[cohort.level[Need.measure]]:
        return teams
    with run.paused():
        from teamgain.solve.partition.staffing.staffable import most_cores

    if cores := most_cores(cohort, incumbent, run.part(STAFFING.cores_share)):
        teams = min(teams, _one_by_one(cohort, _trimmed(cohort, cores), run), key=cohort.objective)
    return teams


def _trimmed(cohort: Cohort, cores: Mapping[int, Team]) -> dict[int, Team]:
    """Free those whom a core can do without."""
    trimmed = {}
    for at, core in cores.items():
        problem, kept = cohort.problems[at], set(core)
        met = [need for need in problem.needs if need.holds(kept)]
        for person in kept.difference(problem.included):
            if all(need.holds(kept - {person}) for need in met):
                kept.remove(person)
        trimmed[at] = tuple(kept)
    return trimmed


def _one_by_one(cohort: Cohort, cores: Mapping[int, Team], run: Run) -> list[Team]:
    """Give each task a small team, the easiest first, from those whom others need least."""
    seats = np.zeros(len(cohort.roster), np.int64)
    seats[list(cohort.people)] = cohort.most_teams
    asked, needs = Counter[str](), dict[str, Need]()
    for need in (need for problem in cohort.problems for need in problem.needs):
        asked[need.label] += need.count
        needs[need.label] = need
    pressure = {label: asked[label] / max(1, len(need.holders)) for label, need in needs.items()}
    wanted = np.zeros(len(seats))
    for label, need in needs.items():
        wanted[need.holders] += pressure[label]
    starts = [cores.get(at, problem.included) for at, problem in enumerate(cohort.problems)]
    np.subtract.at(seats, [person for start in starts for person in start], 1)
    wanted[list(cohort.included)] = 0
    teams, scarcity = [tuple[int, ...]()] * len(cohort.places), wanted / (wanted.max() + 1)

    def hardness(at: int) -> tuple[bool, float]:
        may_wait = at in cohort.optional and at not in cores
        return may_wait, sum(pressure[need.label] for need in cohort.problems[at].needs)

    for at in sorted(range(len(teams)), key=hardness):
        if run.over and any(teams):
            break
        team = _cover(cohort, cohort.problems[at], starts[at], seats, scarcity)
        if not any(cohort.violations(at, team)):
            teams[at] = team
            seats[[person for person in team if person not in starts[at]]] -= 1
    return teams


def _cover(
    cohort: Cohort, problem: Problem, start: Sequence[int], seats: Ints, scarcity: Floats
) -> Team:
    team, free = set(start), seats > 0
    while len(team) <= problem.largest:
        missing = [need for need in problem.needs if not need.holds(team)]
        if not missing and len(team) >= problem.size[0]:
            return tuple(sorted(team))
        free[list(team)] = False
        use = (
            np.bincount(np.concatenate([n.holders for n in missing]), minlength=len(free))
            if missing
            else 1
        )
        pick = int(np.argmax((use - scarcity) * free))
        block = list(cohort.blocks.get(pick, (pick,)))
        if not free[pick] or not all(any(free[need.holders]) for need in missing[:1]):
            break
        team.update(block if all(free[p] or p in team for p in block) else ())
        free[block] = False
    return ()


def count_shortages(cohort: Cohort, incumbent: Incumbent, impossible: Sequence[int] = ()) -> None:
    """Claim how many tasks must go without: the impossible ones, and those beyond the seats."""
    problems, seats = dict(enumerate(cohort.problems)), dict[str, int]()
    askers: dict[str, list[int]] = {"": []}
    seats[""] = len(cohort.people) * cohort.most_teams
    for at in impossible:
        del problems[at]
    for at, problem in list(problems.items()):
        if any(len(need.holders) < need.count for need in problem.needs):
            del problems[at]
            continue
        askers[""].append(problem.size[0])
        for need in problem.needs:
            askers.setdefault(need.label, []).append(need.count)
            if need.label not in seats:
                seats[need.label] = len(cohort.holders(need)) * cohort.most_teams
    beyond = max(int((np.cumsum(sorted(each)) > seats[key]).sum()) for key, each in askers.items())
    count = len(cohort.places)
    incumbent.add_bound(count, cohort.level[Need.measure], count - len(problems) + beyond)


def alone(cohort: Cohort, index: int) -> Problem:
    """Return a task's problem, with the rules that all teams share."""
    return cohort.problems[index].with_rules(cohort.rules)


def _best_for(cohort: Cohort, index: int, teams: Sequence[Team], run: Run) -> SearchResult:
    """Return the best team for one task, from those whom the other `teams` leave free."""
    with run.paused():
        from teamgain.solve.single.exact import best

    others = (at for at in range(len(teams)) if at != index)
    load = Counter(p for at in others for p in teams[at] or cohort.problems[at].included)
    busy = [Exclude(person) for person, count in load.items() if count >= cohort.most_teams]
    stay = [Include(p) for p in teams[index] if p in cohort.included and p not in load]
    return best(alone(cohort, index).with_rules([*busy, *stay]), run)


def bound_by_tasks(cohort: Cohort, incumbent: Incumbent, run: Run) -> list[int]:
    """Claim the sum of each task's best team on its own. Return the tasks that may be possible."""
    count, nobody = len(cohort.places), [tuple[int, ...]()] * len(cohort.places)
    answers = [SearchResult(None)] * count
    for at in range(count):
        if not run.over:
            answers[at] = _best_for(
                cohort, at, nobody, run.part(min(1, 3 / (count - at)), quiet=True)
            )
    possible = [at for at, answer in enumerate(answers) if answer.team or not answer.proved]
    count_shortages(cohort, incumbent, sorted(set(range(count)).difference(possible)))
    bounds = _upper_bounds(cohort, {at: answers[at].bound for at in possible})
    # Another arrangement may leave out any tasks, also those whose score is negative.
    score, need = cohort.level[SCORE], cohort.level[Need.measure]
    incumbent.add_bound(count, score, -sum(bound for bound in bounds if bound > 0))
    incumbent.add_bound(count, score, -sum(bounds), [0] * need + [count - len(possible)])
    load, teams = Counter[int](), nobody.copy()
    for at in possible:
        if all(load[person] < cohort.most_teams for person in answers[at].team or ()):
            teams[at] = answers[at].team or ()
            load.update(teams[at])
    incumbent.offer(cohort, teams)
    return possible


def _upper_bounds(cohort: Cohort, bounds: dict[int, Fraction | None]) -> list[Fraction]:
    """Where no search gave a bound, each member learns everything at most."""
    everything = cohort.problems[0].top_levels(cohort.people) if None in bounds.values() else {}
    problems = map(cohort.problems.__getitem__, bounds)
    return [
        Fraction(problem.largest * problem.worth(everything)) if bound is None else bound
        for problem, bound in zip(problems, bounds.values(), strict=True)
    ]


def polished(cohort: Cohort, teams: Sequence[Team], order: Sequence[int], run: Run) -> list[Team]:
    """Give each task in `order` its best team while the others stay as they are."""
    teams = list(teams)
    for done, at in enumerate(order):
        if run.over:
            break
        problem, part = cohort.problems[at], run.part(min(1, 2 / (len(order) - done)), quiet=True)
        team = _best_for(cohort, at, teams, part).team
        if team and (not teams[at] or problem.score(team) > problem.score(teams[at])):
            teams[at] = team
    return teams


def trade_tasks(cohort: Cohort, incumbent: Incumbent, possible: Sequence[int], run: Run) -> None:
    """Try each task that has no team in the place of each that has one."""
    for waiting, staffed in permutations(possible, 2):
        teams = incumbent.best.teams
        if run.over:
            break
        if teams[staffed] and not teams[waiting]:
            freed = [() if at == staffed else team for at, team in enumerate(teams)]
            incumbent.offer(cohort, polished(cohort, freed, [waiting, *possible], run.part(0.5)))


def one_by_one(cohort: Cohort, run: Run) -> Incumbent:
    """Staff with the search for one team alone, which needs no table of every pair's cost."""
    count = len(cohort.places)
    incumbent, teams = Incumbent(cohort, [count]), [tuple[int, ...]()] * count
    for at in range(count):
        if run.over and any(teams):
            break
        waiting = sorted(set(cohort.included).difference(*teams))
        # Those who must be on some team are shared out, where the task can take them.
        for wanted in dict.fromkeys([tuple(waiting[:: count - at]), ()]):
            asked, part = [*teams[:at], wanted, *teams[at + 1 :]], run.part(1 / (count - at), True)
            teams[at] = teams[at] or _best_for(cohort, at, asked, part).team or ()
    incumbent.offer(cohort, teams)
    bound_by_tasks(cohort, incumbent, run)
    return incumbent
