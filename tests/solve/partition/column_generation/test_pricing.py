import random
from itertools import combinations

import numpy as np
import pytest

from teamgain import Task
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import MasterProblem
from teamgain.solve.partition.column_generation.params import PRICING
from teamgain.solve.partition.column_generation.pricing.pricer import EXACT, Pricer
from teamgain.solve.partition.compiled.learning import encode
from tests.oracle import mixed_case


@pytest.mark.parametrize("seed", range(25))
def test_the_pricer_misses_no_team(seed, monkeypatch):
    monkeypatch.setattr(PRICING, "teams_per_slice", 7)
    monkeypatch.setattr(PRICING, "least_groups_to_share", 1 + seed % 2)
    monkeypatch.setattr(PRICING, "most_lesson_words", 10**6 * (seed % 3))
    generator = random.Random(seed)
    case = mixed_case(generator, 13, generator.choice([9, 80]), chance=0.3)
    case.rules.pop("include", None)
    case.rules["size"], case.needs = (generator.randint(3, 6),) * 2, case.needs[:2]
    cohort = layouts(make_request("staff", case.roster, case.rules, [Task("t", case.need)])).first
    encoding, names = encode(cohort), case.roster.names_of(cohort.people)
    problem = MasterProblem(cohort, [0, 1], encoding)
    duals, pricer = np.zeros(len(problem.least)), Pricer(problem, encoding)
    duals[: problem.people] = [generator.uniform(-9, 9) * problem.scale for _ in names]
    dual = dict(zip(names, duals, strict=False))
    best = sorted(
        float(case.score(team) * problem.scale) - sum(map(dual.get, team))
        for team in combinations(names, case.rules["size"][0])
        if case.allows(team)
    )[-30:]
    duals[-1] = threshold = min(best, default=0) - 1e-6
    columns = pricer.enumerate(duals, 0, 1_000, Run(600))
    assert sorted(threshold - columns.reduced_costs(duals)) == pytest.approx(best)
    infeasibility = pricer.price(duals, 0, EXACT, Run(600)).infeasibility[-1]
    assert threshold + infeasibility == pytest.approx(max(best, default=threshold))
    assert len(best) < 2 or pricer.enumerate(duals, 0, 1, Run(600)) is None
