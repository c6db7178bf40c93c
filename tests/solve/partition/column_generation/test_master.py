import random
import threading

import numpy as np
import pytest
from scipy.optimize import linprog

from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import MasterProblem
from teamgain.solve.partition.column_generation.master import RestrictedMaster
from teamgain.solve.partition.column_generation.params import STABILISATION
from teamgain.solve.partition.compiled.learning import encode
from tests.oracle import plain_case

PEOPLE, SIZE, BOX = 24, 3, 1_000.0


def new_master(run):
    roster = plain_case(random.Random(0), PEOPLE, 9).roster
    cohort = layouts(make_request("split", roster, {"size": SIZE})).first
    problem = MasterProblem(cohort, [0], encode(cohort))
    return problem, RestrictedMaster(problem, 10, run), np.full(len(problem.least), BOX)


def random_columns(problem, generator, count):
    members = generator.random((count, PEOPLE)).argsort()[:, :SIZE]
    violations = np.zeros((count, len(problem.caps)))
    return problem.columns(0, members, violations, generator.uniform(5, 15, count))


@pytest.mark.parametrize("pivots", [3, 300])
def test_the_optimum_is_scipys_as_columns_come_and_go(pivots, monkeypatch):
    monkeypatch.setattr(STABILISATION, "pivots_per_slice", pivots)
    generator, (problem, master, box) = np.random.default_rng(0), new_master(Run(600))
    for _ in range(5):
        master.add(random_columns(problem, generator, 200))
        optimum, columns = master.solve(-box, box), master.columns
        matrix = (columns.row[:, -SIZE:, None] == np.arange(PEOPLE)).any(axis=1).T
        expected = -linprog(-columns.score, A_eq=matrix, b_eq=np.ones(PEOPLE)).fun
        assert optimum.value == pytest.approx(expected)
        assert optimum.usage @ columns.score == pytest.approx(expected)
        assert problem.dual_value(optimum.duals) == pytest.approx(expected)
        assert columns.reduced_costs(optimum.duals).min() > -1e-6
        master.drop(np.sort(generator.permutation(len(columns.score))[:120]))


def test_ctrl_c_ends_a_solve_between_two_slices(monkeypatch):
    class AfterOneLook(threading.Event):
        def is_set(self):
            was_set = super().is_set()
            self.set()
            return was_set

    monkeypatch.setattr(STABILISATION, "pivots_per_slice", 3)
    problem, master, box = new_master(Run(600, cancel=AfterOneLook()))
    master.add(random_columns(problem, np.random.default_rng(0), 200))
    assert master.solve(-box, box) is None
