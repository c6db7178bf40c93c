"""One team: form it, and compare sizes."""

import threading
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from teamgain.api.inputs import Callback, RosterLike, as_run, make_request, takes_options
from teamgain.errors import InputError
from teamgain.evaluate.judge import evaluate_team
from teamgain.evaluate.result import Comparison, Result, SizeOption, Tradeoff
from teamgain.model.facts import Fact, OutOfTime
from teamgain.model.options.methods import EXACT_METHODS, WIDTH
from teamgain.model.options.standard import ALTERNATIVES, BEAM, METHOD, SIZE, WHY
from teamgain.model.problem import Problem
from teamgain.model.task import Names
from teamgain.report.words.reasons import as_error, in_words
from teamgain.text.language import say
from teamgain.text.numbers import plain

if TYPE_CHECKING:
    from teamgain.solve.common.run import Run, SearchResult
    from teamgain.solve.single.compare import Compared

MOST_ALTERNATIVES = 100
USUAL_SIZES = (1, 12)


@takes_options
def form(
    roster: RosterLike,
    need: Names = (),
    *,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Result:
    """Return the team that covers `need`, keeps the rules, and scores highest.

    Args:
        roster: A `Roster`, a mapping of names to skills, or anything that `read_roster` takes.
        need: The skills to cover, such as `"SQL,React"` or `["SQL>=3", "2xReact"]`.
        progress: Called about ten times a second with a `Progress`.
        cancel: Once it is set, the best team so far is returned.
        **options: The flags of `teamgain form`, with `_` for `-`, such as `size=(4, 6)`,
            `include=["Ann"]` or `time_limit=2`. `--lambda` is `lam`, and `--weight` is `weights`.

    Returns:
        The best team found. Its `status` says whether it is proved best.

    Raises:
        NoTeamError: No team keeps the rules, or none was found in time.
        InputError: A file or an option cannot be used.
    """
    from teamgain.solve.single.compare import compare

    request = make_request("form", roster, {"need": need, **options})
    problem, method, count = request.problem, request[METHOD], request[ALTERNATIVES]
    asked_about = request.roster.people(request[WHY])
    if count > MOST_ALTERNATIVES:
        raise InputError(say("Ask for at most {most} alternatives.", most=MOST_ALTERNATIVES))
    if (count or asked_about) and method not in EXACT_METHODS:
        message = "{method} cannot give alternatives or reasons. Use --method best."
        raise InputError(say(message, method=method.upper()))
    run = as_run(request, progress, cancel)
    if not (count or asked_about):
        return form_team(problem, method, run, request[BEAM])
    with in_words():
        compared = compare(problem, method, run, count, asked_about)
    return _with_comparisons(problem, compared, method, run.seconds)


def form_team(problem: Problem, method: str, run: "Run", width: int = WIDTH) -> Result:
    from teamgain.solve.single.one import solve_one

    with in_words():
        answer = solve_one(problem, method, run, width)
    return _judged(problem, answer, method, run.seconds)


def _judged(problem: Problem, answer: "SearchResult", method: str, seconds: float = 0.0) -> Result:
    result = replace(evaluate_team(problem, answer.team or (), method), seconds=seconds)
    if answer.bound is None or not result.feasible:
        return result
    return replace(
        result, bound=plain(answer.bound), status="optimal" if answer.proved else "feasible"
    )


def _with_comparisons(
    problem: Problem, compared: "Compared", method: str, seconds: float
) -> Result:
    ours = compared.chosen.team or ()

    def beside(answer: "SearchResult | Fact", person: str | None = None) -> Comparison:
        if isinstance(answer, Fact):
            return Comparison(None, [], [], None, person, str(as_error(answer)))
        theirs, names = answer.team or (), problem.roster.names_of
        joins, leaves = (names(sorted({*a} - {*b})) for a, b in ((theirs, ours), (ours, theirs)))
        loss = plain(problem.score(ours) - problem.score(theirs))
        return Comparison(_judged(problem, answer, method), joins, leaves, loss, person)

    others: list[SearchResult | Fact] = [
        *compared.alternatives,
        *[OutOfTime()] * compared.cut_short,
    ]
    return replace(
        _judged(problem, compared.chosen, method, seconds),
        alternatives=list(map(beside, others)),
        why=[
            beside(answer, problem.roster.names[person]) for person, answer in compared.why.items()
        ],
    )


@takes_options
def tradeoff(
    roster: RosterLike,
    need: Names = (),
    *,
    progress: Callback | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Tradeoff:
    """Return the best team of each `size` (by default 1 to 12), and the λ for which each wins.

    Args:
        roster: A `Roster`, a mapping of names to skills, or anything that `read_roster` takes.
        need: The skills to cover, as for `form`.
        progress: Called about ten times a second with a `Progress`.
        cancel: Once it is set, the best of each size so far is returned.
        **options: The flags of `teamgain tradeoff`, with `_` for `-`, such as `size=(3, 8)`.

    Returns:
        A team for each size, or the reason that there is none.

    Raises:
        NoTeamError: There is no team of any of the sizes.
        InputError: A file or an option cannot be used.
    """
    from teamgain.solve.single.tradeoff import best_of_each_size, winning_range

    request = make_request("tradeoff", roster, {"need": need, **options})
    problem = replace(request.problem, size=request[SIZE] or USUAL_SIZES)
    run = as_run(request, progress, cancel)
    with in_words():
        answers = best_of_each_size(problem, run)
    results = {
        size: _judged(replace(problem, size=(size, size)), answer, "best")
        for size, answer in answers.items()
        if answer.team
    }
    lines = {size: (Fraction(r._exact[0]), Fraction(r._exact[1])) for size, r in results.items()}
    sizes = [
        SizeOption(size, results[size], winning_range(lines[size], list(lines.values())))
        if answer.team
        else SizeOption(
            size, None, None, say("impossible") if answer.proved else say("none found in time")
        )
        for size, answer in answers.items()
    ]
    return Tradeoff(sizes, run.seconds)
