"""One team, by any method. Each method is imported, and so compiled, only when it is used."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module

from teamgain.errors import InputError, NoTeamError
from teamgain.model.methods import EXACT_METHODS, WIDTH
from teamgain.model.numbers import plain
from teamgain.model.problem import Problem
from teamgain.model.result import Result, describe_team
from teamgain.solve.conflict import check_holders, explain
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Answer, Run
from teamgain.text.language import say


def form_team(problem: Problem, method: str, run: Run, width: int = WIDTH) -> Result:
    """Return a team that keeps the rules, or raise `NoTeamError` with the reason."""
    check_holders(problem)
    answer, seconds = search(problem, method, run, width), run.seconds
    if answer.team is None and answer.proved:
        raise explain(problem, run)
    if answer.team is None and method in EXACT_METHODS:
        raise out_of_time()
    if answer.team is None or not problem.allows(answer.team):
        message = say(
            "{method} found no team that keeps the rules ({rules}). "
            "One may exist: use --method best.",
            method=method.upper(),
            rules=say("; ").join(problem.unmet(answer.team or ())[:3]),
        )
        raise NoTeamError(message)
    return as_result(problem, answer, method, seconds)


def out_of_time() -> NoTeamError:
    return NoTeamError(say("No team was found in time. One may exist: raise --time-limit."))


def as_result(problem: Problem, answer: Answer, method: str, seconds: float) -> Result:
    result = describe_team(problem, answer.team or (), method, seconds)
    if answer.bound is None:
        return result
    return replace(
        result, bound=plain(answer.bound), status="optimal" if answer.proved else "feasible"
    )


def search(problem: Problem, method: str, run: Run, width: int = WIDTH) -> Answer:
    """Run a method. The greedy ones return their team even if it breaks a rule."""
    with run.paused():
        home = "single.method" if method == "best" else f"paper.{method}"
        solver: Callable[..., Answer] = getattr(import_module(f"teamgain.solve.{home}"), method)
    if method in ("gtga", "mrgtga") and (problem.ties or problem.roster.wishes):
        message = "{method} cannot honour wishes or ties. Use --method best."
        raise InputError(say(message, method=method.upper()))
    arguments = [problem if method == "best" else Encoding(problem), run]
    return solver(*arguments, width) if method == "mrgtga" else solver(*arguments)
