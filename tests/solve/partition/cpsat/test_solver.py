import threading
from itertools import combinations

from ortools.sat.python.cp_model import CpModel

from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.solver import THREAD_NAME, Solve, Strategy


def pigeonholes(holes=14):
    """Clause learning needs hours to see that one pigeon is too many."""
    model = CpModel()
    sits = [[model.new_bool_var("") for _ in range(holes)] for _ in range(holes + 1)]
    for own in sits:
        model.add_bool_or(own)
    for one, other in combinations(sits, 2):
        for a, b in zip(one, other, strict=True):
            model.add_bool_or([~a, ~b])
    return model


def start(run, **options):
    return Solve(pigeonholes(), run, quick=True, strategy=Strategy.CLAUSES, **options)


def is_solving():
    return any(thread.name == THREAD_NAME for thread in threading.enumerate())


def test_cancelling_ends_a_solve_and_proves_nothing():
    cancel = threading.Event()
    solve = start(Run(3_600, threads=2, cancel=cancel))
    assert is_solving()
    cancel.set()
    solution = solve.result()
    assert (solution.values, solution.is_complete, is_solving()) == (None, False, False)
    assert solution.bound <= 0


def test_with_one_thread_nothing_runs_beside_a_solve():
    solve = start(Run(3_600, threads=1), work=0.02)
    assert not is_solving()
    assert not solve.is_complete()
