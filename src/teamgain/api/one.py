"""One team: form it, score it, and compare sizes."""

import threading
from collections import Counter
from dataclasses import replace
from typing import Any, Unpack, overload

from teamgain.api.inputs import Callback, RosterLike, as_problem, as_run, as_tasks, as_teams
from teamgain.errors import InputError
from teamgain.model.methods import EXACT_METHODS, METHODS, TIME_LIMIT, WIDTH
from teamgain.model.numbers import whole
from teamgain.model.problem import Problem
from teamgain.model.request import Names, Rules, Task, for_task
from teamgain.model.result import Result, Teams, Tradeoff, describe_team, total_of
from teamgain.text.language import listing, say

MOST_ALTERNATIVES = 100
USUAL_SIZES = (1, 12)


def form(
    roster: RosterLike,
    need: Names = (),
    *,
    method: str = "best",
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    width: int = WIDTH,
    alternatives: int = 0,
    why: Names = (),
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **rules: Unpack[Rules],
) -> Result:
    """Return the team that covers `need`, keeps `rules`, and scores highest.

    `progress` is called about ten times a second. When the time is up or `cancel` is set, the
    best team so far is returned. Raises `NoTeamError` if there is none, and `InputError`.
    """
    from teamgain.solve.compare import form_and_compare
    from teamgain.solve.one import form_team

    method = checked_method(method)
    problem = as_problem(roster, need, rules)
    asked_about, count = problem.roster.people(why), whole(alternatives, "--alternatives", 0)
    if count > MOST_ALTERNATIVES:
        raise InputError(say("Ask for at most {most} alternatives.", most=MOST_ALTERNATIVES))
    if (count or asked_about) and method not in EXACT_METHODS:
        message = "{method} cannot give alternatives or reasons. Use --method best."
        raise InputError(say(message, method=method.upper()))
    run = as_run(time_limit, seed, threads, progress, cancel)
    if count or asked_about:
        return form_and_compare(problem, method, run, count, asked_about)
    return form_team(problem, method, run, whole(width, "--width"))


def checked_method(method: str) -> str:
    if str(method).lower() not in METHODS:
        raise InputError(say("The method must be one of: {methods}.", methods=listing(METHODS)))
    return method.lower()


@overload
def score(roster: RosterLike, team: Names, need: Names = (), **rules: Unpack[Rules]) -> Result: ...


@overload
def score(
    roster: RosterLike, *, teams: Any, tasks: Any = None, need: Names = (), **rules: Unpack[Rules]
) -> Teams: ...


def score(
    roster: RosterLike,
    team: Names | None = None,
    need: Names = (),
    *,
    teams: Any = None,
    tasks: Any = None,
    **rules: Unpack[Rules],
) -> Result | Teams:
    """Score one given `team`, or `teams`: a mapping of team names to members, or a table.

    A team with the name of one of `tasks` has that task's needs. A team that breaks a rule is
    scored all the same; `unmet` lists what it breaks.
    """
    if (team is None) == (teams is None):
        raise InputError(say("Give either one team (--team) or a table of teams (--teams)."))
    if team is not None:
        return _score_team(as_problem(roster, need, rules), team)
    # A person is on one of several teams, so nobody must be on every one.
    base = as_problem(roster, (), {**rules, "include": (), "learn": "all"})
    named = {} if tasks is None else {task.name: task for task in as_tasks(tasks)}
    shared = for_task(base, Task(""), need, rules)
    results = [
        replace(
            _score_team(
                for_task(base, named[name], need, rules) if name in named else shared, members
            ),
            name=name,
        )
        for name, members in as_teams(teams, base.roster).items()
        if members
    ]
    if not results:
        raise InputError(say("A team needs at least one member."))
    seats = Counter(name for result in results for name in result.team)
    twice = [name for name, count in seats.items() if count > 1]
    return replace(
        total_of(results, "given"),
        unplaced=[name for name in base.roster.names if name not in seats],
        notes=[say("On more than one team: {names}.", names=listing(twice))] if twice else [],
    )


def _score_team(problem: Problem, names: Names) -> Result:
    people = problem.roster.people(names)
    if not people:
        raise InputError(say("A team needs at least one member."))
    return describe_team(problem, people, "given")


def tradeoff(
    roster: RosterLike,
    need: Names = (),
    *,
    time_limit: float = TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **rules: Unpack[Rules],
) -> Tradeoff:
    """Return the best team of each `size` (by default 1 to 12), and the λ for which each wins."""
    from teamgain.solve.tradeoff import trade_off

    problem = as_problem(roster, need, rules)
    if rules.get("size") is None:
        problem = replace(problem, size=USUAL_SIZES)
    return trade_off(problem, as_run(time_limit, seed, threads, progress, cancel))
