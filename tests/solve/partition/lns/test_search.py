"""Projects with sections, at a size that is left to neighbourhoods."""

from math import inf

import pytest

from teamgain.solve.common.run import Run
from teamgain.solve.partition.construct import first_split
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.lns import search


@pytest.fixture(autouse=True)
def short_steps(monkeypatch):
    monkeypatch.setattr(search.PARAMS, "most_work", search.PARAMS.least_work)


def improved(layouts, stages, steps, threads=2):
    """Yield the incumbent after each stage."""
    cohort, incumbent = layouts.first, Incumbent(layouts.first, layouts.counts)
    incumbent.offer(cohort, first_split(cohort, 0))
    index = ConstraintIndex(cohort)
    for stage in stages:
        lns = search.LargeNeighbourhoodSearch(index, incumbent, stage, 0)
        lns.improve(Run(inf, threads=threads), steps)
        incumbent.offer(*lns.best)
        yield incumbent


def test_the_rules_are_met_one_after_another_and_stay_met(planted_layouts):
    layouts = planted_layouts(120, never_alone=None, not_with=None, work_with=None, balance=None)
    assert [m.name for m in layouts.first.order[:4]] == ["rule", "need", "same", "meet"]
    assert all(layouts.first.objective(layouts.first.tidied(first_split(layouts.first, 0)))[1:4])
    for stage, incumbent in enumerate(improved(layouts, [1, 2, 3], 60), 1):
        assert not any(incumbent.objective[: stage + 1])


def test_the_steps_do_not_depend_on_the_threads(planted_layouts):
    layouts = planted_layouts(120, 1)
    one, two = (next(improved(layouts, [2], 8, threads)).best.teams for threads in (1, 2))
    assert one == two != layouts.first.tidied(first_split(layouts.first, 0))
