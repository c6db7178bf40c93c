"""The expected gain of a split that is drawn at random, for the same places and team sizes.

A unit is one step of a skill's scale. Of n people, h hold it. Someone who wants it and lacks it
gains it unless none of their m teammates holds it, which has the hypergeometric probability
C(n − 1 − h, m) / C(n − 1, m). The expected gain is the sum over all such people and units.
"""

from collections import Counter
from math import exp, lgamma
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Arrangement
from teamgain.model.problem import Problem
from teamgain.model.roster import Roster
from teamgain.model.task import Team


class _Units(NamedTuple):
    """Unit i is `step[i]` levels of `skill[i]`. Its `learners` want it and lack it."""

    skill: Ints
    step: Floats
    holders: Ints
    learners: Ints


def random_gain(arrangement: Arrangement) -> float | None:
    """Return None unless the teams are a split of their members, with nobody on several."""
    cohort, teams = arrangement
    people = [person for team in teams for person in team]
    if len(people) > len(set(people)):
        return None
    units = _units(cohort.roster, tuple(people))
    holders, with_as_many = np.unique(units.holders, return_inverse=True)
    # With --learn need, each project has weights of its own.
    at_stake = {
        problem: np.bincount(with_as_many, _worth(units, problem), len(holders))
        for problem in dict.fromkeys(cohort.problems)
    }
    alike = Counter((p, len(team)) for p, team in zip(cohort.problems, teams, strict=True) if team)
    reached = {
        size: np.array([_some_mate_holds(len(people) - 1, h, size - 1) for h in holders.tolist()])
        for size in {size for _, size in alike}
    }
    return sum(
        count * size / len(people) * float(reached[size] @ at_stake[problem])
        for (problem, size), count in alike.items()
    )


def _some_mate_holds(others: int, holders: int, mates: int) -> float:
    if others - holders < mates:
        return 1.0
    return 1 - exp(_log_arrangements(others - holders, mates) - _log_arrangements(others, mates))


def _log_arrangements(people: int, seats: int) -> float:
    return lgamma(people + 1) - lgamma(people - seats + 1)


def _worth(units: _Units, problem: Problem) -> Floats:
    """Return what each unit adds to the gain if all of its learners gain it."""
    weight = np.full(len(problem.roster.skills), float(problem.default_weight))
    weight[list(problem.weights)] = list(map(float, problem.weights.values()))
    worth: Floats = weight[units.skill] * units.step * units.learners
    return worth


def _units(roster: Roster, people: Team) -> _Units:
    skills, (owner, skill, level, _) = len(roster.skills), roster.holdings
    lists = {person: roster.wishes[person] for person in people if person in roster.wishes}
    wishes = np.array([p * skills + s for p, own in lists.items() for s in own], np.int64)
    wanted_by = len(people) - len(lists) + np.bincount(wishes % max(1, skills), minlength=skills)
    # By skill, and in each from the lowest level: the holders of a unit are the rest of its skill.
    order = np.lexsort((level, skill))
    order = order[np.isin(owner[order], people)]
    owner, skill, level = owner[order].astype(np.int64), skill[order], level[order]
    wants = ~np.isin(owner, list(lists)) | np.isin(owner * skills + skill, wishes)
    wanting_before = np.concatenate([[0], np.cumsum(wants)])
    step = np.where(np.diff(skill, prepend=-1) == 0, np.diff(level, prepend=0), level)
    first = np.flatnonzero(step)
    end = np.searchsorted(skill, skill[first], "right")
    learners = wanted_by[skill[first]] - (wanting_before[end] - wanting_before[first])
    return _Units(skill[first], step[first], end - first, learners)
