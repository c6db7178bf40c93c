"""One team for each task. As many tasks as possible are staffed; then the total score counts."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

from teamgain.errors import NoTeamError
from teamgain.model.cohort import Cohort
from teamgain.model.numbers import plain
from teamgain.model.problem import Problem, Team
from teamgain.model.result import Teams, describe_team, total_of
from teamgain.model.rules import Exclude, Include
from teamgain.model.tags import Fault
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Answer, Run
from teamgain.solve.single.method import best
from teamgain.solve.teams.exact import is_small, solve_exactly
from teamgain.solve.teams.groups import available, people_tags, pinned, together_groups
from teamgain.solve.teams.shortfall import shortfalls
from teamgain.text.language import listing, say

STEPS_PER_SEAT_AND_PERSON = 4000
RESTARTS = 3


def staff_tasks(
    tasks: Mapping[str, Problem], most_teams: int, pins: Mapping[str, str], run: Run
) -> Teams:
    first = next(iter(tasks.values()))
    people, names = available(first), list(tasks)
    included = tuple(rule.person for rule in first.rules if isinstance(rule, Include))
    if both := set(included) - set(people):
        rules = [rule(min(both)).describe(first.roster) for rule in (Include, Exclude)]
        raise NoTeamError(say("No team is possible: {rules}.", rules=say("; ").join(rules)), True)
    problems = [
        replace(problem, rules=tuple(r for r in problem.rules if not isinstance(r, Include)))
        for problem in tasks.values()
    ]
    most_teams, pin = min(most_teams, len(names)), pinned(first.roster, pins, names, people)
    cohort = Cohort(
        people, names, problems, False, most_teams, people_tags(first), pins=pin, included=included
    )
    teams = solve_exactly(cohort, run.part(0.7)) if is_small(cohort) else None
    exact, bound = teams is not None, None
    if teams is None:
        teams, bound, exact = _search(cohort, run.part(0.9))
    if cohort.total_faults(teams)[Fault.RULE]:
        wanted = listing(first.roster.names_of(sorted({*included, *pin})))
        message = (
            say("No arrangement has a place for all of {names}.", names=wanted)
            if exact
            else say("No arrangement with a place for all of {names} was found.", names=wanted)
        )
        raise NoTeamError(message, exact)
    notes = shortfalls(cohort, teams, exact, run)
    if not any(teams):
        raise NoTeamError(" ".join(notes), exact)
    results = [
        replace(describe_team(problem, team, "staff"), name=name)
        for name, problem, team in zip(names, problems, teams, strict=True)
        if team
    ]
    total = total_of(results, "staff")
    return replace(
        total,
        bound=total.score if exact or bound is None else plain(bound),
        status="optimal" if exact else "feasible",
        seconds=run.seconds,
        unplaced=first.roster.names_of(sorted(set(people).difference(*teams))),
        unstaffed=[name for name, team in zip(names, teams, strict=True) if not team],
        notes=notes,
    )


def _best_for(cohort: Cohort, index: int, teams: Sequence[Team], run: Run) -> Answer:
    """Return the best team for one task, from those whom the other `teams` leave free."""
    load = Counter(p for at, team in enumerate(teams) if at != index for p in team)
    load.update(p for p, at in cohort.pins.items() if at != index and p not in teams[at])
    busy = [Exclude(person) for person, count in load.items() if count >= cohort.most_teams]
    stay = [p for p in teams[index] if p in cohort.included and p not in load]
    stay += [person for person, at in cohort.pins.items() if at == index]
    problem = cohort.problems[index]
    return best(replace(problem, rules=(*problem.rules, *busy, *map(Include, set(stay)))), run)


def _search(cohort: Cohort, run: Run) -> tuple[list[Team], Fraction, bool]:
    """Return the teams, a bound from each task's best team on its own, and whether they meet."""
    count = len(cohort.names)
    nobody: list[Team] = [()] * count
    alone, bounding = [Answer(None)] * count, run.part(0.25)
    for at in range(count):
        if not (at and bounding.over):
            alone[at] = _best_for(cohort, at, nobody, bounding.part(1 / (count - at), quiet=True))
        if bounding.due:
            bounding.report(None, None)
    possible = [at for at, answer in enumerate(alone) if answer.team or not answer.proved]
    tops = [alone[at].bound for at in possible]
    everything = cohort.problems[0].top_levels(cohort.people) if None in tops else {}
    ceilings = [
        Fraction(problem.largest * problem.worth(everything)) if top is None else top
        for problem, top in zip(map(cohort.problems.__getitem__, possible), tops, strict=True)
    ]
    bound = sum(ceilings, Fraction(0))

    def is_perfect(teams: Sequence[Team]) -> bool:
        standing = cohort.standing(teams)
        return (
            all(teams[at] for at in possible)
            and not standing.faults[Fault.RULE]
            and -standing.loss == bound
        )

    teams, load = nobody.copy(), Counter[int]()
    for at in possible:
        team = alone[at].team or ()
        if all(load[person] < cohort.most_teams for person in team):
            teams[at] = team
            load.update(team)
    teams = _polish(cohort, teams, [at for at in possible if not teams[at]], run.part(0.25))
    if not is_perfect(teams) and possible and (not run.over or cohort.included):
        teams = _anneal(cohort, teams, bound, run.part(0.8))
        teams = _polish(cohort, teams, possible, run.part(0.5))
        teams = _trade_tasks(cohort, teams, possible, run.part(1, quiet=True))
    if not all(teams[at] for at in possible):
        # Another arrangement may leave out other tasks, and one with a negative score among them.
        bound = sum((max(ceiling, Fraction(0)) for ceiling in ceilings), Fraction(0))
    return teams, bound, is_perfect(teams)


def _polish(cohort: Cohort, teams: list[Team], order: Sequence[int], run: Run) -> list[Team]:
    """Give each task in `order` its best team while the others stay as they are."""
    teams = teams.copy()
    for done, at in enumerate(order):
        if run.over:
            break
        problem = cohort.problems[at]
        team = _best_for(cohort, at, teams, run.part(1 / (len(order) - done), quiet=True)).team
        if team and (not teams[at] or problem.score(team) > problem.score(teams[at])):
            teams[at] = team
        if run.due:
            scores = (each.score(team) for each, team in zip(cohort.problems, teams, strict=True))
            run.report(sum(scores, Fraction(0)), None)
    return teams


def _trade_tasks(cohort: Cohort, teams: list[Team], possible: list[int], run: Run) -> list[Team]:
    """Try each task that has no team in the place of each that has one."""
    for waiting, staffed in permutations(possible, 2):
        if run.over:
            break
        if teams[staffed] and not teams[waiting]:
            freed = [() if at == staffed else team for at, team in enumerate(teams)]
            trial = _polish(cohort, freed, [waiting, *possible], run.part(0.5))
            teams = min(teams, trial, key=cohort.standing)
    return teams


def _anneal(cohort: Cohort, teams: list[Team], bound: Fraction, run: Run) -> list[Team]:
    from teamgain.solve.teams.anneal import Annealer
    from teamgain.solve.teams.tables import make_skills

    first = cohort.problems[0]
    # Where each task counts only its own skills, the annealer counts those of all tasks.
    weights = {skill: w for problem in cohort.problems for skill, w in problem.weights.items()}
    encoding = Encoding(replace(first, rules=(), size=(1, None), weights=weights))
    skills = make_skills(encoding, cohort.most_teams)
    annealer = Annealer(cohort, encoding, skills, together_groups(first), run.seed)
    seats = max(sum(map(len, teams)), sum(problem.size[0] for problem in cohort.problems))
    steps = STEPS_PER_SEAT_AND_PERSON * seats * len(cohort.people) / RESTARTS
    for done in range(RESTARTS):
        part = run.part(1 / (RESTARTS - done))
        annealer.run(_as_copies(cohort, teams), steps, part, bound, rough=done != 1)
        found = [tuple(sorted(p % encoding.count for p in team)) for team in annealer.teams[:-1]]
        valid = [
            team if len(set(team)) == len(team) and problem.allows(team) else ()
            for problem, team in zip(cohort.problems, found, strict=True)
        ]
        teams = min(teams, valid, key=cohort.standing)
        if run.over:
            break
    return teams


def _as_copies(cohort: Cohort, teams: Sequence[Team]) -> list[list[int]]:
    """Give each seat its own copy of the person. Those who must have a place get one."""
    count, wanted = len(cohort.problems[0].roster), {*cohort.pins, *cohort.included}
    places: dict[int, list[int]] = {person: [] for person in cohort.people}
    for at, team in enumerate(teams):
        for person in team:
            places[person].append(at)
    copies: list[list[int]] = [[] for _ in range(len(teams) + 1)]

    def has_room(at: int) -> bool:
        return len(copies[at]) < cohort.problems[at].largest

    for person in sorted(
        places, key=lambda person: (person not in cohort.pins, person not in wanted)
    ):
        own = [at for at in places[person] if has_room(at)]
        if person in wanted:
            anywhere = next(filter(has_room, [*own, *range(len(teams))]), 0)
            first = cohort.pins.get(person, anywhere)
            own = [first, *(at for at in own if at != first)]
        for copy in range(cohort.most_teams):
            copies[own[copy] if copy < len(own) else -1].append(person + count * copy)
    return copies
