"""Several teams: split a class, and staff tasks."""

import threading
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING, Any

from teamgain.api.inputs import Callback, RosterLike, as_run, make_request, takes_options
from teamgain.errors import NoTeamError
from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.judge import evaluate
from teamgain.evaluate.layouts import layouts
from teamgain.evaluate.result import Teams
from teamgain.model.measure import SCORE, Measured
from teamgain.model.need import Need
from teamgain.model.options.standard import STRICT
from teamgain.model.task import Names
from teamgain.report.unused import unused_answers, unused_priorities, unused_worst
from teamgain.report.words import reasons
from teamgain.request.request import Request
from teamgain.text.language import listing, say, sentences, titled
from teamgain.text.numbers import plain

if TYPE_CHECKING:
    from teamgain.solve.partition.incumbent import Incumbent, Value

MOST_EXPLAINED = 10


@takes_options
def split(
    roster: RosterLike,
    need: Names = (),
    *,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Teams:
    """Put everyone on one of `teams` teams, on teams of `size`, or on `projects`.

    Args:
        roster: A `Roster`, a mapping of names to skills, or anything that `read_roster` takes.
        need: The skills that every team should have, such as `["SQL>=3", "2xReact"]`.
        progress: Called about ten times a second with a `Progress`.
        cancel: Once it is set, the best split so far is returned.
        **options: The flags of `teamgain split`, with `_` for `-`. `projects` is a list of
            `Project`, or a table. `keep` and `avoid` are earlier teams: a `Teams`, a mapping of
            team names to members, or a table; `avoid` may be a list of such. `pin` maps people to
            their teams, by name or number. `alternatives` and `why` share the `time_limit`.

    Returns:
        The best split found, in the order of the measures.

    Raises:
        NoTeamError: No split keeps the rules that must hold, or none was found in time.
        InputError: A file or an option cannot be used.
    """
    return solve_split(make_request("split", roster, {"need": need, **options}), progress, cancel)


def solve_split(
    request: Request, progress: Callback | None = None, cancel: threading.Event | None = None
) -> Teams:
    from teamgain.api.trade_offs import compare, own_share
    from teamgain.api.trade_offs.pool import Pool

    share, run = own_share(request), as_run(request, progress, cancel)
    with reasons.in_words(), reasons.with_warnings(request):
        choices = layouts(request)
        _check_needs(request, choices.first)
        pool = Pool(request, choices)
        incumbent, bounds, lacked_kernels = pool.search_as_asked(run, share)
        alternatives, why = compare(pool, run)
    result, cohort = _judged(request, incumbent), incumbent.best.cohort
    assert bounds is not None
    return replace(
        result,
        notes=[
            *reasons.shortages(cohort),
            *reasons.quota_shortages(cohort),
            *result.notes,
            *unused_answers(request),
            *unused_priorities(request, cohort),
            *unused_worst(request, incumbent.best),
            *_first_run(lacked_kernels),
        ],
        gain_bound=plain(min(bounds.gain(len(result.teams)), _gain_by_score(incumbent))),
        alternatives=alternatives,
        why=why,
        seconds=run.seconds,
    )


def _first_run(lacked_kernels: bool) -> list[str]:
    message = (
        "The faster search is being compiled for this computer, which happens once. "
        "Run this again in a minute, and the score may be higher."
    )
    return [say(message)] * lacked_kernels


def _gain_by_score(incumbent: "Incumbent") -> "Value":
    """The score's bound limits the gain, if it holds for all splits and their cost is fixed."""
    cohort, teams = incumbent.best
    if cohort.order[1] != SCORE or not cohort.places[0].among or cohort.problems[0].ties:
        return inf
    return (
        cohort.problems[0].lam * sum(map(cohort.problems[0].cost, teams))
        - incumbent.lower_bounds[1]
    )


def _check_needs(request: Request, cohort: Cohort) -> None:
    """Refuse a skill that nobody has and, if strict, one that too few have."""
    from teamgain.solve.single.conflict import check_holders

    if cohort.projects:
        _check_projects(request, cohort)
    elif request[STRICT] or any(need.skill is None for need in cohort.problems[0].needs):
        check_holders(cohort.problems[0])
    if request[STRICT] and (causes := reasons.shortages(cohort)):
        message = sentences([say("Not every team can cover the task."), *causes])
        raise NoTeamError(message, True, tuple(causes))


def _check_projects(request: Request, cohort: Cohort) -> None:
    """One project's odd need does not stop a class, but it may well be a misspelling."""
    for project, problem in {
        p.project: q for p, q in zip(cohort.places, cohort.problems, strict=True)
    }.items():
        for need in (need for need in problem.needs if need.skill is None):
            request.warn(
                titled(cohort.projects[project], reasons.unknown_skill(need, cohort.roster))
            )


def _judged(request: Request, incumbent: "Incumbent") -> Teams:
    """Return the best arrangement as the judge sees it, with what is proved about it."""
    result, lower_bounds, proved = (
        evaluate(request, incumbent.best, request.job),
        incumbent.lower_bounds,
        incumbent.proved,
    )
    levels = {m.name: at for at, m in enumerate(incumbent.order[: incumbent.compared])}

    def bounded(found: Measured) -> Measured:
        if (at := levels.get(found.name)) is None:
            return found
        bound = (
            None if lower_bounds[at] == -inf else plain(incumbent.order[at].sign * lower_bounds[at])
        )
        return found._replace(bound=bound, optimal=at < proved and bound == found.value)

    measures = list(map(bounded, result.measures))
    return replace(
        result,
        measures=measures,
        bound=next(found.bound for found in measures if found.name == SCORE.name),
        status="optimal" if incumbent.is_optimal else "feasible",
    )


@takes_options
def staff(
    roster: RosterLike,
    tasks: Any,
    *,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Teams:
    """Form one team for each task, with nobody on more than `max_teams`.

    Args:
        roster: A `Roster`, a mapping of names to skills, or anything that `read_roster` takes.
        tasks: A list of `Task`, a mapping of names to needs, or a table.
        progress: Called about ten times a second with a `Progress`.
        cancel: Once it is set, the best staffing so far is returned.
        **options: The flags of `teamgain staff`, with `_` for `-`. `need` is added to every task,
            and `size` holds for those without their own.

    Returns:
        As many teams as possible, with the highest total score. Tasks left without a team are in
        `unstaffed`, with the reasons in `notes`.

    Raises:
        NoTeamError: No task gets a team, or someone who must be included gets no place.
        InputError: A file or an option cannot be used.
    """
    from teamgain.solve.partition.driver import arrange
    from teamgain.solve.partition.staffing.shortfall import shortfall

    request = make_request("staff", roster, options, () if tasks is None else tasks)
    run = as_run(request, progress, cancel)
    with reasons.in_words():
        incumbent = arrange(layouts(request), run.part(0.95)).incumbent
        cohort, teams = incumbent.best
        if incumbent.objective[0]:
            wanted = {*cohort.included, *(p for each in cohort.problems for p in each.included)}
            raise reasons.left_out(
                request.roster.names_of(sorted(wanted)), incumbent.lower_bounds[0] > 0
            )
        exact = incumbent.proved > cohort.level[Need.measure]
        waiting = [at for at, team in enumerate(teams) if not team]
        facts = {at: shortfall(incumbent.best, at, exact, run) for at in waiting[:MOST_EXPLAINED]}
    notes = [reasons.unstaffed(cohort, at, fact) for at, fact in facts.items()]
    names = [cohort.places[at].name for at in waiting]
    if rest := names[MOST_EXPLAINED:]:
        notes.append(say("Also without a team: {tasks}.", tasks=listing(rest)))
    if not any(teams):
        raise NoTeamError(sentences(notes), exact)
    result = _judged(request, incumbent)
    return replace(result, unstaffed=names, notes=notes + result.notes, seconds=run.seconds)
