"""The annealer on its own, against the judge and brute force."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import NamedTuple

import numpy as np
import pytest

import teamgain
from teamgain.api.inputs import make_request
from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.judge import evaluate
from teamgain.evaluate.layouts import layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing import params
from teamgain.solve.partition.annealing.acceptance import Criterion
from teamgain.solve.partition.annealing.annealer import Annealer
from teamgain.solve.partition.annealing.schedule import improve, tighten
from teamgain.solve.partition.compiled import learning
from teamgain.solve.partition.construct import first_split
from tests.classes import ANY_CLASS, ON_PROJECTS, class_with
from tests.oracle import plain_case


@pytest.fixture(autouse=True)
def few_steps(monkeypatch):
    """Each run ends by its steps, and never by the clock."""
    for each in (params.SCORING, params.REPAIR):
        monkeypatch.setattr(each, "steps", 0)
        monkeypatch.setattr(each, "least_steps", 20_000)


def endless():
    return Run(time_limit=1e6)


def started(cohort, teams=None):
    encoding = learning.encode(cohort)
    costs = learning.make_costs(cohort.problems[0], encoding.scale)
    annealer = Annealer(cohort, encoding, (learning.make_skills(cohort, encoding), costs), 0)
    annealer.start_from(teams or first_split(cohort, 0), endless())
    return annealer


def cohort_of(roster, **options):
    return layouts(make_request("split", roster, options)).first


def judged(annealer):
    """Return the judge's values of the best teams, which the annealer's own must equal."""
    objective = annealer.cohort.objective(annealer.teams)
    scaled = [float(value * scale) for value, scale in zip(objective, annealer.scales, strict=True)]
    assert annealer.objective == pytest.approx(scaled, abs=1e-6)
    return objective


def lower(annealer, level):
    unknown = [-inf if measure.is_learning else 0 for measure in annealer.cohort.order]
    improve(annealer, lambda: unknown, [level], 1, endless())


def solved(cohort):
    annealer = started(cohort)
    for level in range(len(cohort.order) - cohort.only_parts):
        before = annealer.capped(annealer.objective)
        lower(annealer, level)
        assert annealer.capped(annealer.objective) <= before
        if level in cohort.slack:
            annealer.caps[level] = cohort.slack[level].cap(judged(annealer)[level])
    for level in sorted(cohort.slack):
        tighten(annealer, level, 1, endless())
    judged(annealer)
    return annealer


@pytest.mark.parametrize("rule", [*ANY_CLASS, *ON_PROJECTS, "several"])
def test_reaches_the_optimum_of_brute_force(rule):
    """Caps can cut the splits into parts that no move joins, so with slack it may miss one."""
    generator, tried, missed = random.Random(rule), 0, 0
    while tried < 6:
        on_projects = rule in ON_PROJECTS or tried % 2 == 1
        offered = ANY_CLASS + ON_PROJECTS * on_projects
        rules = generator.sample(offered, 4) if rule == "several" else [rule]
        found = class_with(generator, rules, on_projects, people=7)
        if {"keep", "size"} & found.options.keys() or (best := found.best()) is None:
            continue  # The first two give several cohorts, which is the driver's business.
        options = {"need": found.case.need, **found.arguments}
        request = make_request("split", found.case.roster, options)
        annealer = solved(layouts(request).first)
        result = evaluate(request, Arrangement(annealer.cohort, annealer.teams))
        assert found.allows(result)
        tried, missed = tried + 1, missed + (found.judged(result) != best)
    assert missed <= (rule == "slack")


def class_on_projects(**options):
    """72 people on up to 24 teams, which two threads share."""
    generator, titles = random.Random(1), [f"Topic {letter}" for letter in "ABCDEFGHIJKL"]
    case = plain_case(generator, 72, 30, 6)
    case.columns = {
        "choices": {name: ";".join(generator.sample(titles, 6)) for name in case.people},
        "hours": {name: str(generator.randint(1, 40) / 2) for name in case.people},
    }
    projects = [
        teamgain.Project(
            title, [], (3, 5), 2, supervisor=f"Tutor {at // 3}", supervisor_capacity=19
        )
        for at, title in enumerate(titles)
    ]
    return cohort_of(case.roster, projects=projects, choices="choices", **options)


def test_two_threads_together_keep_caps_counters_and_the_worst_seat():
    cohort = class_on_projects(sizes=[3] * 6 + [4] * 6 + [5] * 6, similar="hours", priority="worst")
    annealer, level = started(cohort), {m.name: at for at, m in enumerate(cohort.order)}
    for at in range(level["rank"] + 1):
        lower(annealer, at)
    settled = judged(annealer)
    assert settled[: level["worst"]] == (0,) * level["worst"]
    cap = annealer.caps[level["rank"]] = settled[level["rank"]] + 25
    weights, seen = np.zeros(len(settled)), set()
    hot = Criterion(level["rank"] + 1, weights, 1.0, worst_seat=float(settled[level["worst"]]))

    def look():
        seen.add(now := cohort.objective(annealer.teams_in(annealer.seating.team)))
        assert now[0] == 0 and now[: level["rank"]] <= settled[: level["rank"]]
        assert now[level["rank"]] <= cap
        return False

    annealer.cool(lambda _: hot, 100_000, endless(), look)
    assert max(now[level["rank"]] for now in seen) == cap


def test_slack_buys_score_and_is_given_back_where_it_is_not_needed():
    tight = judged(solved(class_on_projects()))
    loose = judged(solved(class_on_projects(slack={"rank": 30})))
    assert loose[-1] < tight[-1] and loose[-2] <= tight[-2] + 35
    annealer = solved(class_on_projects(slack={"rank": 100}, learn="none", lam=0))
    assert judged(annealer)[-2] <= tight[-2] + 5


@pytest.mark.parametrize("share", [0.05, 0.9])
@pytest.mark.parametrize("cells", [0, 10**6])
@pytest.mark.parametrize("learn", ["all", "none"])
def test_ties_in_lists_and_tables_are_priced_as_the_judge_does(share, cells, learn, monkeypatch):
    monkeypatch.setattr(params.SCORING, "most_tie_cells", cells)
    generator = random.Random(2)
    case = plain_case(generator, 70, 20, 5)
    pairs = [pair for pair in combinations(case.people, 2) if generator.random() < share]
    ties = [(a, b, generator.choice([0, 0.3, 2, 9])) for a, b in pairs]
    cohort = cohort_of(case.roster, teams=16, ties=ties, lam=Fraction(7, 10), learn=learn)
    assert judged(solved(cohort)) < judged(started(cohort))


def test_hidden_cheap_teams_are_found_among_dense_ties():
    generator = random.Random(3)
    names = generator.sample([f"p{at}" for at in range(96)], 96)
    ties = [
        (names[a], names[b], 1 if a // 6 == b // 6 else generator.randint(2, 30))
        for a, b in combinations(range(96), 2)
    ]
    cohort = cohort_of({name: ["any"] for name in sorted(names)}, teams=16, ties=ties, learn="none")
    assert judged(solved(cohort))[-1] == 16 * 15


def test_an_unknown_kind_of_constraint_is_refused():
    class Novel(NamedTuple):
        measure: object

    cohort = replace(class_on_projects())
    cohort.constraints.append(Novel(cohort.order[0]))
    with pytest.raises(NotImplementedError, match="Novel"):
        started(cohort)
