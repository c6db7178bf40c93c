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


def solves(found, best):
    """Check the split, or the proof that there is none. Each search ends long before its limit."""
    if best is None:
        with pytest.raises(teamgain.NoTeamError) as caught:
            found.split(time_limit=600)
        return caught.value.proved
    result = found.split(time_limit=600)
    return found.allows(result) and found.judged(result) == best


@pytest.mark.parametrize(("rule", "with_projects"), [*ALONE, (None, False), (None, True)])
def test_split_equals_brute_force(rule, with_projects, monkeypatch):
    """A class that is small enough to be enumerated is solved once more, by the search."""
    is_small, wanted = exact.is_small, 2 if rule else 8
    for found in classes(rule, with_projects, 40):
        best, answers = found.best(), []

        def recorded(cohort, answers=answers):
            answers.append(is_small(cohort))
            return answers[-1]

        monkeypatch.setattr(exact, "is_small", recorded)
        assert solves(found, best)
        if any(answers):
            monkeypatch.setattr(exact, "is_small", lambda cohort: False)
            assert solves(found, best)
        if not (wanted := wanted - (best is not None)):
            break
    assert not wanted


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
