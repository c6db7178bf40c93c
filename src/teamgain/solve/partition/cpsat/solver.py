"""Runs CP-SAT on a thread, so that the time limit and Ctrl-C hold.

Each solve has one worker and a limit in deterministic time. Only then does CP-SAT repeat its
answer, whatever else the machine is doing.
"""

import threading
from enum import Enum
from math import inf
from typing import NamedTuple, Self

from ortools.sat.python import cp_model

from teamgain.solve.common.run import Run

THREAD_NAME = "teamgain-cpsat"
SECONDS_BETWEEN_LOOKS = 0.02


class Solution(NamedTuple):
    """`values` has every variable of the best solution found, if there is one.

    No solution's objective is below `bound`, which is inf where there is none. `is_complete` says
    that the search ran to its end, and `work` is the deterministic time that it took.
    """

    values: list[int] | None
    bound: float
    is_complete: bool
    work: float


class Strategy(Enum):
    """How CP-SAT searches. Each value is its parameters."""

    # Branch and cut. The linear relaxation is strong on the cost of seats and on counts.
    LINEAR = (("linearization_level", 2),)
    # For a model that is nearly a network flow: one whole linear program almost solves it.
    FLOW = (
        *LINEAR,
        ("add_lp_constraints_lazily", False),
        ("root_lp_iterations", 10**6),
        ("cp_model_presolve", False),
    )
    # Clause learning alone, where the relaxation says little and only slows the search down.
    CLAUSES = (("linearization_level", 0), ("cp_model_probing_level", 1))
    # Raises the bound until a solution meets it, as MaxSAT solvers do. It is quick where the
    # clauses leave few solutions, and finds none before the best.
    CORES = (("linearization_level", 0), ("optimize_with_core", True))


class Solve:
    """A solve that has started. A `quick` one skips the steps of presolve that seldom repay."""

    def __init__(
        self,
        model: cp_model.CpModel,
        run: Run,
        work: float = inf,
        quick: bool = False,
        seed: int = 0,
        strategy: Strategy = Strategy.LINEAR,
    ) -> None:
        self._run, self._solver = run, cp_model.CpSolver()
        self._status = cp_model.UNKNOWN
        parameters = self._solver.parameters
        parameters.num_workers, parameters.random_seed = 1, (run.seed + seed) % 2**31
        parameters.max_deterministic_time = work
        parameters.max_time_in_seconds = max(0, run.left)
        parameters.catch_sigint_signal = False
        if quick:
            parameters.cp_model_probing_level, parameters.symmetry_level = 0, 0
            parameters.max_presolve_iterations = 1
        for name, value in strategy.value:
            setattr(parameters, name, value)
        self._thread = threading.Thread(target=self._solve, args=(model,), name=THREAD_NAME)
        self._thread.start()
        if run.workers == 1:
            self.wait()

    def _solve(self, model: cp_model.CpModel) -> None:
        self._status = self._solver.solve(model)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def ends_within(self, seconds: float) -> bool:
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def is_complete(self) -> bool:
        """Whether it has ended with the best solution, or with a proof that there is none."""
        return self._status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def wait(self) -> None:
        try:
            while self._thread.is_alive() and not self._run.over:
                self._thread.join(SECONDS_BETWEEN_LOOKS)
        finally:
            self.stop()

    def stop(self) -> None:
        # A request to stop is lost if it comes before the search has begun, so it is repeated.
        while self._thread.is_alive():
            self._solver.stop_search()
            self._thread.join(SECONDS_BETWEEN_LOOKS)

    def result(self) -> Solution:
        self.wait()
        solver, status = self._solver, self._status
        if status == cp_model.INFEASIBLE:
            return Solution(None, inf, True, solver.deterministic_time)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            # A search that stops in presolve reports 0, which need not be a bound.
            bound = solver.best_objective_bound if status == cp_model.UNKNOWN else 0
            return Solution(None, bound or -inf, False, solver.deterministic_time)
        values, is_complete = list(solver.response_proto.solution), status == cp_model.OPTIMAL
        return Solution(values, solver.best_objective_bound, is_complete, solver.deterministic_time)
