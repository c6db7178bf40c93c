"""The model against the judge: for given teams, each measure has the judge's value."""

import random
from itertools import combinations_with_replacement
from math import inf
from typing import NamedTuple

import pytest

from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.model.measure import HARD, Measure
from teamgain.solve.common.run import Run
from teamgain.solve.partition.construct import first_split
from teamgain.solve.partition.cpsat.index import ConstraintIndex, _reduced
from teamgain.solve.partition.cpsat.model import SplitModel, whole_model
from teamgain.solve.partition.cpsat.seats import Scope
from teamgain.solve.partition.cpsat.solver import Solve
from tests.classes import ANY_CLASS, ON_PROJECTS, class_with


def cohorts(seed, count):
    generator = random.Random(seed)
    while count:
        on_projects = count % 2 == 1
        rules = generator.sample(ANY_CLASS + ON_PROJECTS * on_projects, 3)
        found = class_with(generator, rules, on_projects, chance=0.5)
        if found.best() is not None:
            options = {"need": found.case.need, **found.arguments}
            yield layouts(make_request("split", found.case.roster, options)).first
            count -= 1


def least(cohort, scope, level, caps):
    model = SplitModel(ConstraintIndex(cohort), scope, caps, Run(inf))
    objective = model.minimise({level: 1})
    return objective.bound(Solve(model.model, Run(600, threads=1), quick=True).result())


def test_each_level_has_the_judge_s_value_whichever_teams_are_in_the_scope():
    generator, violated = random.Random(0), set()
    for cohort in cohorts(1, 12):
        teams = [tuple(sorted(team)) for team in first_split(cohort, generator.randrange(99))]
        places = [at for at, team in enumerate(teams) if generator.random() < 0.7 or not at]
        scope = Scope(
            places,
            {person: [at] for at in places for person in teams[at]},
            {at: team for at, team in enumerate(teams) if team and at not in places},
        )
        for level, value in list(enumerate(cohort.objective(teams)))[1:]:
            assert least(cohort, scope, level, {}) == value
            assert least(cohort, scope, level, {level: value}) == value
            if value and not cohort.order[level].is_learning:
                assert least(cohort, scope, level, {level: 0}) == inf
                violated.add(cohort.order[level].name)
    assert violated >= {"same", "meet", "not-with", "never-alone", "work-with", "balance", "rank"}


def test_a_kind_of_constraint_with_no_encoding_is_refused():
    class Unknown(NamedTuple):
        measure: Measure

    cohort = next(cohorts(0, 1))
    cohort.constraints.append(Unknown(HARD))
    with pytest.raises(NotImplementedError, match="no encoding of Unknown"):
        whole_model(ConstraintIndex(cohort), cohort.people, {0: 0}, 1_000, Run(inf))


def test_reduced_amounts_keep_the_sign_of_every_sum():
    generator = random.Random(0)
    for _ in range(200):
        step, rest = generator.randint(6, 1_000), generator.randrange(1_000)
        amounts = [step * generator.randint(-4, 4) - rest % step for _ in range(5)]
        reduced = _reduced(amounts, 5)
        for size in range(1, 6):
            for team in combinations_with_replacement(range(5), size):
                assert (sum(amounts[at] for at in team) < 0) == (
                    sum(reduced[at] for at in team) < 0
                )
