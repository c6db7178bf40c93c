"""One team, by any method. Each method is imported, and so compiled, only when it is used."""

from collections.abc import Callable
from importlib import import_module

from teamgain.model.facts import Halt, Limit, OutOfTime, PastLimit
from teamgain.model.infeasibility import GreedyFailure
from teamgain.model.options.methods import EXACT_METHODS, WIDTH
from teamgain.model.problem import Problem
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run, SearchResult
from teamgain.solve.single.conflict import check_holders, find_conflict
from teamgain.solve.single.network.distance_table import require_table


def solve_one(problem: Problem, method: str, run: Run, width: int = WIDTH) -> SearchResult:
    """Return a team that keeps the rules, or raise `Halt` with the reason."""
    check_holders(problem)
    answer = search(problem, method, run, width)
    if answer.team is None and answer.proved:
        raise Halt(find_conflict(problem, run))
    if answer.team is None and method in EXACT_METHODS:
        raise Halt(OutOfTime())
    if answer.team is None or (method not in EXACT_METHODS and not problem.allows(answer.team)):
        raise Halt(GreedyFailure(method, problem, answer.team or ()))
    return answer


def search(problem: Problem, method: str, run: Run, width: int = WIDTH) -> SearchResult:
    """Run a method. The greedy ones return their team even if it breaks a rule."""
    with run.paused():
        home = "exact" if method == "best" else f"paper.{method}"
        solver: Callable[..., SearchResult] = getattr(
            import_module(f"teamgain.solve.single.{home}"), method
        )
    if method in ("gtga", "mrgtga") and (problem.ties or problem.roster.wishes):
        raise Halt(PastLimit(Limit.WISHES_OR_TIES, method=method))
    if problem.network and method != "best":
        require_table(problem.network, run)
    arguments = [problem if method == "best" else Encoding(problem), run]
    return solver(*arguments, width) if method == "mrgtga" else solver(*arguments)
