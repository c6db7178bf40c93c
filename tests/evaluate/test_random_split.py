"""The gain of a random split against the mean over every split."""

from itertools import permutations
from random import Random
from statistics import fmean

import pytest

import teamgain

SKILLS, NAMES = ("SQL", "Go", "Art", "Law"), [f"p{at}" for at in range(7)]


def gain(people, wishes, team, weights):
    return sum(
        weight * (max(people[mate].get(skill, 0) for mate in team) - people[name].get(skill, 0))
        for name in team
        for skill, weight in weights.items()
        if skill in wishes.get(name, SKILLS)
    )


@pytest.mark.parametrize("seed", range(8))
def test_given_teams_on_projects_have_the_mean_of_all_splits(seed):
    """The last person is on no team, and with --learn need each project counts other skills."""
    random, learn = Random(seed), ("all", "need")[seed % 2]
    people = {
        name: {skill: random.choice([1, 1, 2, 3.5]) for skill in random.sample(SKILLS, 2)}
        for name in NAMES
    } | {"p6": dict.fromkeys(SKILLS, 5)}
    wishes = {name: random.sample(SKILLS, 2) for name in random.sample(NAMES, 3)}
    needs, weights = {"Red": SKILLS[:2], "Blue": SKILLS[1:]}, {"Go": 0.5, "Law": 3}
    counted = [
        {skill: weights.get(skill, 1) for skill in (own if learn == "need" else SKILLS)}
        for own in needs.values()
    ]
    result = teamgain.score(
        teamgain.Roster(people, wishes=wishes),
        teams={"Red": NAMES[:2], "Blue": NAMES[2:6]},
        projects=[teamgain.Project(name, own) for name, own in needs.items()],
        weights=weights,
        learn=learn,
    )
    mean = fmean(
        gain(people, wishes, order[:2], counted[0]) + gain(people, wishes, order[2:], counted[1])
        for order in permutations(NAMES[:6])
    )
    assert result.random_gain == pytest.approx(mean, abs=0.006)
    assert "A random split would gain" in str(result)


def test_teams_that_are_no_split_have_none():
    people = {"Ann": ["SQL"], "Bo": ["Go"], "Cy": []}
    assert teamgain.score(people, teams=[["Ann", "Bo"], ["Ann", "Cy"]]).random_gain is None
    assert teamgain.staff(people, {"Shop": "SQL"}).random_gain is None


def test_a_list_of_names_gains_nothing():
    assert teamgain.score({"Ann": [], "Bo": []}, teams=[["Ann"], ["Bo"]]).random_gain == 0
