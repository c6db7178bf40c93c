import random

from teamgain import Task
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.staffing import lagrangian
from teamgain.solve.partition.staffing.params import LAGRANGIAN
from tests.oracle import plain_case
from tests.solve.partition.staffing.tasks import staffing_cases


def test_the_bound_holds_and_is_close(monkeypatch):
    monkeypatch.setattr(LAGRANGIAN, "steps", 150)
    monkeypatch.setattr(LAGRANGIAN, "close_sizes", 0)
    gaps = []
    for cohort, incumbent, best in staffing_cases(random.Random(5), 60):
        tasks = range(count := len(cohort.places))
        lagrangian.bound_by_sizes(cohort, encode(cohort), incumbent, tasks, Run(10**6))
        gaps.append(best[2] - incumbent.lower_bounds_at(count, best)[2])
    assert min(gaps) >= 0
    assert gaps.count(0) >= 5


def test_rounding_does_not_take_the_bound_below_a_score_of_zero(monkeypatch):
    monkeypatch.setattr(LAGRANGIAN, "steps", 100)
    for seed in range(40):
        case = plain_case(random.Random(seed), 7, 7)
        need = list(case.people["p0"])[:2]
        request = make_request("staff", case.roster, {"lam": 50}, [Task("t", need, (1, 2))])
        cohort = layouts(request).first
        relaxation = lagrangian._Relaxation(cohort, encode(cohort), cohort.problems, 1)
        assert lagrangian._lowest_bound(relaxation, 1, Run(10**6)) >= 0  # p0 alone
