"""The one judge. Every solver's answer and every hand edit passes through it before it is shown."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from teamgain.errors import InputError
from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.evaluate.layouts import make_cohort, named_places, project_of, project_problem
from teamgain.evaluate.random_split import random_gain
from teamgain.evaluate.result import Result, Teams
from teamgain.model.measure import SCORE, Measure, Measured
from teamgain.model.options.standard import PROJECTS
from teamgain.model.problem import Exact, Problem
from teamgain.model.rule import of_kind
from teamgain.model.task import Task, Team
from teamgain.request.request import Request
from teamgain.rules.avoid import Avoid
from teamgain.rules.keep import Keep
from teamgain.rules.meet import Meet
from teamgain.text.language import listing, say, say_count
from teamgain.text.numbers import Number, plain


def evaluate_team(problem: Problem, team: Team, method: str) -> Result:
    """Return one team with its score and the rules that it breaks, and no claim about others."""
    team = tuple(sorted(team))
    gain, cost = sum(problem.gains(team)), problem.cost(team)
    return _result(problem, team, (gain, cost), problem.unmet(team), method)


def evaluate(request: Request, teams: Arrangement, method: str = "given") -> Teams:
    """Return the score, each team's unmet rules and the measures, and no claim about others."""
    cohort, members = teams
    objective, rules = cohort.objective(members), cohort.rules
    values = {m: m.sign * value for m, value in zip(cohort.order, objective, strict=True)}
    results = [_team(cohort, at, team, method) for at, team in enumerate(members) if team]
    seats = Counter(person for team in members for person in team)
    roster, unmet = request.roster, _unmet_as_a_whole(request, teams, seats)
    twice = roster.names_of(person for person, count in seats.items() if count > 1)
    notes = [say("On more than one team: {names}.", names=listing(twice))]
    moved = [
        person
        for keep in of_kind(rules, Keep)
        for place, team in zip(cohort.places, members, strict=True)
        for person in keep.movers(team, place)
    ]
    unplaced = (p for p in range(len(roster)) if p not in seats and p not in request.excluded)
    return Teams(
        teams=results,
        score=plain(values[SCORE]),
        gain=plain(sum(result._exact[0] for result in results)),
        cost=plain(sum(result._exact[1] for result in results)),
        bound=None,
        status="feasible" if not unmet and all(r.feasible for r in results) else "infeasible",
        method=method,
        seconds=0.0,
        unplaced=roster.names_of(unplaced),
        notes=notes[: bool(twice) and method == "given"] + request.warnings + request.notes,
        random_gain=None if request.tasks else _random_gain(teams),
        moved=roster.names_of(sorted(moved)) if of_kind(rules, Keep) else None,
        repeated_pairs=int(values[Avoid.measure]) if Avoid.measure in values else None,
        measures=[_measured(measure, values) for measure in request.measures],
        unmet=unmet,
        _request=request,
        _arrangement=teams,
    )


def _random_gain(teams: Arrangement) -> Number | None:
    gain = random_gain(teams)
    return None if gain is None else plain(round(gain, 2))


def given_teams(
    request: Request, teams: Mapping[str, Team], projects: Mapping[str, str]
) -> Arrangement:
    """Return teams that a user names as an arrangement. `projects` may say what each is on."""
    names = [name for name, team in teams.items() if team]
    if not names:
        raise InputError(say("A team needs at least one member."))
    if request[PROJECTS] is None:
        places, own = named_places(request, names), {task.name: task for task in request.tasks}
        tasks = [own.get(name) for name in names]
    else:
        owners = [project_of(request, name, projects.get(name)) for name in names]
        places, tasks = named_places(request, names, owners), [request[PROJECTS][o] for o in owners]
    known, keys = request.once(_problems), [task.name if task else None for task in tasks]
    for key, task in zip(keys, tasks, strict=True):
        if key not in known:
            known[key] = project_problem(request, task) if task else request.problem_for(Task(""))
    cohort = make_cohort(request, places, [known[key] for key in keys])
    return Arrangement(cohort, [tuple(sorted(teams[name])) for name in names])


def _problems(_: Request) -> dict[str | None, Problem]:
    """The problem of each task by its name, kept for the next edit of the same request."""
    return {}


def _measured(measure: Measure, values: Mapping[Measure, Exact]) -> Measured:
    return Measured(measure.name, plain(values.get(measure, 0)), asked=measure in values)


def _team(cohort: Cohort, index: int, team: Team, method: str) -> Result:
    verdict, place, problem = (
        cohort.verdict(index, team),
        cohort.places[index],
        cohort.problems[index],
    )
    inside, unmet = set(team), []
    for rule in cohort.violated_rules(index, team):
        if not rule.measure.wish:
            unmet += rule.unmet(cohort.roster, inside, place)
    unmet += [] if problem.fits(team) else [problem.describe_size()]
    result = _result(problem, team, verdict[1:], unmet, method)
    meets = of_kind(cohort.rules_on(index, ()), Meet)
    return replace(
        result,
        name=place.name,
        project=cohort.projects[place.project] if cohort.projects else None,
        shared_times=[time for rule in meets for time in rule.shared_times(team)],
    )


def _result(
    problem: Problem, team: Team, totals: Sequence[Exact], unmet: list[str], method: str
) -> Result:
    gain, cost = totals
    return Result(
        team=problem.roster.names_of(team),
        score=plain(gain - problem.lam * cost),
        gain=plain(gain),
        cost=plain(cost),
        bound=None,
        status="infeasible" if unmet else "feasible",
        method=method,
        seconds=0.0,
        unmet=unmet,
        _problem=problem,
        _people=team,
        _exact=(gain, cost),
    )


def _unmet_as_a_whole(request: Request, teams: Arrangement, seats: Mapping[int, int]) -> list[str]:
    cohort, members = teams
    left_out = request.roster.names_of(p for p in cohort.included if p not in seats)
    unmet = [say("{name} must be on a team", name=name) for name in left_out]
    for rule in cohort.rules_across:
        if not rule.measure.wish and rule.violations_across(cohort, members):
            unmet += rule.unmet_across(cohort, members)
    counts = Counter(place.project for place, t in zip(cohort.places, members, strict=True) if t)
    for at, project in enumerate(request[PROJECTS] or ()):
        if project.required and not counts[at]:
            unmet.append(say("{project} is required, and has no team", project=project.name))
        if counts[at] > project.teams:
            unmet.append(
                say_count(
                    "{project} may have {count} team, and has {has}",
                    "{project} may have {count} teams, and has {has}",
                    project.teams,
                    project=project.name,
                    has=counts[at],
                )
            )
    return unmet
