"""Cases beyond brute force, in which two ways to close the gap must agree."""

import random
from math import inf
from types import SimpleNamespace

import pytest

from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation import solver
from teamgain.solve.partition.column_generation.params import INTEGER
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.incumbent import Incumbent


@pytest.fixture(autouse=True)
def without_diving(monkeypatch):
    monkeypatch.setattr(solver, "dive", lambda *_: None)


def proved_score(request, unmet):
    """Return the best score with at most `unmet` teams or tasks that miss their needs."""
    cohort = layouts(request).first
    incumbent = Incumbent(cohort, [len(cohort.places)])
    incumbent.offer(cohort, [()] * len(cohort.places))
    search, offers = solver.ColumnSolver(cohort, [0, unmet], encode(cohort)), []
    judge = SimpleNamespace(best=incumbent.best, offer=lambda _, teams: offers.append(teams))
    search.solve(judge, lambda: -inf, Run(600))
    hard, needs, loss = cohort.objective(cohort.tidied(offers[-1]))
    assert (hard, -loss) == (0, search.upper_bound)
    assert needs <= unmet
    return -loss


@pytest.mark.parametrize("seed", range(6))
def test_merging_tasks_changes_no_score(seed, monkeypatch):
    generator, scores = random.Random(seed), set()
    people = {f"p{at}": [f"s{s}" for s in generator.sample(range(16), 5)] for at in range(15)}
    tasks = {f"t{at}": people[f"p{at}"][:2] + people[f"p{at + 1}"][:1] for at in range(5)}
    monkeypatch.setattr(INTEGER, "dual_spread", 1e6)
    for sharing in (99, 1):
        monkeypatch.setattr(INTEGER, "least_sharing", sharing)
        scores.add(proved_score(make_request("staff", people, {"size": 3}, tasks), 1))
    assert len(scores) == 1
