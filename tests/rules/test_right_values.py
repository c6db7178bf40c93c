"""Each rule, slack and weighted sums against brute force, alone and combined."""

import random

import pytest

import teamgain
from teamgain.solve.partition import exact
from tests.classes import ANY_CLASS, ON_PROJECTS, class_with

ALONE = [(rule, False) for rule in ANY_CLASS] + [(rule, True) for rule in ANY_CLASS + ON_PROJECTS]


def classes(rule, with_projects, count):
    """Yield classes with one rule or, for None, with about half of them."""
    generator = random.Random(f"{rule}{with_projects}")
    offered = ANY_CLASS + ON_PROJECTS * with_projects
    for _ in range(count):
        rules = [rule] if rule else [each for each in offered if generator.random() < 0.5]
        yield class_with(generator, rules, with_projects)


@pytest.fixture(params=["enumeration", "search"])
def solver(request, monkeypatch):
    if request.param == "search":
        monkeypatch.setattr(exact, "is_small", lambda cohort: False)


@pytest.mark.usefixtures("solver")
@pytest.mark.parametrize(("rule", "with_projects"), [*ALONE, (None, False), (None, True)])
def test_split_equals_brute_force(rule, with_projects):
    solved = 0
    for found in classes(rule, with_projects, 3 if rule else 12):
        if (best := found.best()) is None:
            with pytest.raises(teamgain.NoTeamError) as caught:
                found.split(time_limit=600)
            assert caught.value.proved
            continue
        result = found.split(time_limit=600)
        assert found.allows(result)
        assert found.judged(result) == best
        solved += 1
    assert solved


@pytest.mark.parametrize("with_projects", [False, True])
def test_score_judges_any_teams(with_projects):
    generator, verdicts = random.Random(1), set()
    for found in classes(None, with_projects, 60):
        names, cut = generator.sample(found.names, len(found.names)), generator.randint(2, 4)
        called = ("Red", "Green", "Blue") if with_projects else ("Oak", "Elm", "Fir")
        teams = dict(
            zip(called, (names[:cut], names[cut : cut + 2], names[cut + 2 :]), strict=True)
        )
        options = {name: value for name, value in found.arguments.items() if name != "teams"}
        result = teamgain.score(found.case.roster, teams=teams, need=found.case.need, **options)
        found.judged(result)
        verdicts.add(found.allows(result))
        assert found.allows(result) or not result.feasible
    assert verdicts == {False, True}
