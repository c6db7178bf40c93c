"""The prover starts from a random arrangement: beside the best one, a wrong bound is hidden."""

import random
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

import pytest

import teamgain
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import Layouts, layouts
from teamgain.model.constraints import Capacity
from teamgain.model.measure import HARD, SCORE
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.proof import Prover, is_in_reach, proof_share
from teamgain.solve.partition.column_generation.solver import ColumnSolver
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.incumbent import Incumbent
from tests.classes import ANY_CLASS, ON_PROJECTS, class_with
from tests.oracle import plain_case
from tests.solve.partition.staffing.tasks import staffing_cases

NO_HURRY = 600  # seconds


def layouts_of(found):
    options = {"need": found.case.need, **found.arguments}
    return layouts(make_request("split", found.case.roster, options))


def classes(generator, rules, projects, count):
    """Yield classes that can be split: their layouts, an incumbent, and all their objectives."""
    while count:
        people = generator.choice([6, 7] if projects else [7, 8])
        found = class_with(generator, rules(), projects, people)
        if splits := list(found.splits()):
            count, shapes = count - 1, layouts_of(found)
            incumbent = Incumbent(shapes.first, shapes.counts)
            incumbent.offer(*seated(shapes, generator.choice(splits)))
            assert incumbent.objective[0] == 0
            measures = map(found.measures, splits)
            yield shapes, incumbent, {by_level(shapes.first, each) for each in measures}


def seated(shapes, split):
    """Return a cohort, and the oracle's teams on its places."""
    cohort = shapes.first if shapes.first.projects else next(shapes.cohorts(len(split)))
    teams = [()] * len(cohort.places)
    for names, project in split:
        team = [cohort.roster.names.index(name) for name in names]
        at = next(
            at
            for at, place in enumerate(cohort.places)
            if not teams[at]
            and cohort.problems[at].fits(team)
            and (project is None or cohort.projects[place.project] == project)
        )
        teams[at] = team
    return cohort, teams


def by_level(cohort, measures):
    def value(measure):
        parts = [weight * measures[part.name] for part, weight in measure.parts]
        return sum(parts) if parts else measures[measure.name]

    return (0, *map(value, cohort.order[1:]))


def least_within(objectives, caps):
    """Return the least value of the level after `caps`, among the objectives within them."""
    within = (each for each in objectives if all(map(Fraction.__ge__, map(Fraction, caps), each)))
    return min((each[len(caps)] for each in within), default=inf)


@pytest.mark.parametrize("projects", [False, True])
def test_a_split_is_equal_to_brute_force(stage, projects):
    generator, proved = random.Random(f"{stage}{projects}"), 0
    offered = [*ANY_CLASS, *ON_PROJECTS * projects]

    def rules():
        return generator.sample(offered, generator.randint(0, 3))

    for shapes, incumbent, objectives in classes(generator, rules, projects, 12):
        encoding, score = encode(shapes.first), shapes.first.level[SCORE]
        prover = Prover(shapes, incumbent, encoding)
        for level in sorted(level for level in shapes.first.slack if level < score):
            incumbent.settle(level)
        prover.prove(Run(NO_HURRY))
        key, bounds = incumbent.key, incumbent.lower_bounds
        for level in range(min(score + 1, incumbent.compared)):
            assert bounds[level] <= least_within(objectives, key[:level])
        if is_in_reach(shapes.first, encoding) and stage != "interrupted":
            assert bounds[score] == key[score] == least_within(objectives, key[:score])
            assert incumbent.caps or key[: score + 1] == min(objectives)[: score + 1]
        proved += incumbent.proved > score
    assert proved or stage == "interrupted"


@pytest.mark.parametrize(
    ("rule", "projects"),
    [(rule, False) for rule in ANY_CLASS if rule != "slack"]
    + [(rule, True) for rule in (*ANY_CLASS, *ON_PROJECTS) if rule != "slack"],
)
def test_the_bound_within_any_caps_is_the_best_score(rule, projects):
    """Where the master problem cannot state the caps, it is a relaxation."""
    generator, exact = random.Random(f"{rule}{projects}"), 0
    # With more measures to choose from, fewer sums hold the score.
    rules = [rule, "quota", "similar"] if rule == "sum" else [rule]
    for shapes, incumbent, objectives in classes(generator, rules.copy, projects, 3 + len(rules)):
        encoding, score = encode(shapes.first), shapes.first.level[SCORE]
        some = generator.choice(sorted(objectives))[1:score]
        caps = [0, *(v + generator.choice([0, 0, Fraction(1, 3), 2, -(v > 1)]) for v in some)]
        solvers = [
            ColumnSolver(c, caps, encoding) for n in shapes.counts for c in shapes.cohorts(n)
        ]
        for solver in solvers:
            solver.solve(incumbent, lambda: -inf, Run(NO_HURRY))
        bound, best = max(s.upper_bound for s in solvers), -least_within(objectives, caps)
        exact += (is_exact := is_in_reach(shapes.first, encoding))
        assert bound == best if is_exact else bound >= best
    assert exact


class Unheard(NamedTuple):
    """A kind of constraint that column generation does not know."""

    measure: object


@pytest.mark.parametrize("kind", ["unknown", "soft capacity", "sum with the score"])
def test_what_the_master_problem_cannot_state_is_declined(kind):
    case, earlier = plain_case(random.Random(0), 8, 9), {"Oak": ["p0", "p1"]}
    priority = ["avoid+score"] * (kind == "sum with the score")
    options = {"teams": 2, "avoid": earlier, "priority": priority}
    cohort = replace(layouts(make_request("split", case.roster, options)).first)
    if kind != "sum with the score":
        assert is_in_reach(cohort, encode(cohort))
        added = Unheard(HARD) if kind == "unknown" else Capacity(cohort.order[1], [0], 3)
        cohort.constraints.append(added)
    incumbent, encoding = Incumbent(cohort, [2]), encode(cohort)
    incumbent.offer(cohort, [range(4), range(4, 8)])
    before = incumbent.lower_bounds
    Prover(Layouts(cohort), incumbent, encoding).prove(Run(NO_HURRY))
    assert not is_in_reach(cohort, encoding)
    assert proof_share(cohort, encoding) == 0
    assert incumbent.lower_bounds == before


def test_staffing_is_equal_to_brute_force(stage):
    proved = 0
    for cohort, incumbent, best in staffing_cases(random.Random(stage), 30):
        Prover(Layouts(cohort), incumbent, encode(cohort)).prove(Run(NO_HURRY))
        assert tuple(incumbent.lower_bounds) <= best <= incumbent.objective
        assert incumbent.is_optimal or stage == "interrupted"
        proved += incumbent.is_optimal
    assert proved >= 10


def test_a_class_beyond_brute_force_is_proved():
    case, scores = plain_case(random.Random(1), 30, 60, 15), set()
    for seed in (0, 1):
        result = teamgain.split(case.roster, size=(4, 5), lam=0.5, seed=seed, time_limit=NO_HURRY)
        assert (result.status, result.bound) == ("optimal", result.score)
        scores.add(result.score)
    assert len(scores) == 1


@pytest.mark.parametrize(
    ("first", "people", "size", "gain"), [(0, 40, 4, 1499), (200, 40, 5, 1667)]
)
def test_real_classes_reach_their_known_optimum(shared, first, people, size, gain):
    whole = teamgain.read_roster(shared / "data" / "rosters" / "so2025.csv")
    part = {name: list(whole.skills_of(name)) for name in whole.names[first : first + people]}
    result = teamgain.split(part, size=size, lam=0, time_limit=NO_HURRY)
    assert result.status == "optimal"
    assert result.gain == result.bound == result.gain_bound == gain
