"""Levels and weights as weighted yes/no units: one unit for each step of each skill's scale."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Index, Ints
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.problem import Problem, exact_level
from teamgain.model.roster import Roster

MOST_ENTRIES = 100_000_000


class Units(NamedTuple):
    """`owner[i]` has `unit[i]`. Unit u is a step of `skill[u]`, worth `weight[u] / scale`."""

    owner: Ints
    unit: Ints
    skill: Ints
    weight: Floats
    scale: int

    def are_held(self, person: Ints, unit: Ints) -> Flags:
        """Return whether each `person[i]` has `unit[i]`."""
        cells = np.append(self.owner * len(self.skill) + self.unit, np.iinfo(np.int64).max)
        asked = person * len(self.skill) + unit
        return np.asarray(cells[np.searchsorted(cells, asked)] == asked)

    def of_skills(self, skills: Ints) -> tuple[Ints, Ints]:
        """Return the units of `skills`, and how many each skill has."""
        first = np.searchsorted(self.skill, skills)
        count = np.searchsorted(self.skill, skills, "right") - first
        return ranges(first, count), count


def ranges(first: Ints, count: Ints) -> Ints:
    """Return first[0], first[0] + 1, … (count[0] numbers), then the same for the others."""
    offsets: Ints = np.repeat(first - (np.cumsum(count) - count), count)
    return offsets + np.arange(len(offsets))


def small_argsort(keys: Ints | Index | Floats) -> Ints:
    """Return the stable order of whole numbers from 0 up. Narrow types sort in linear time."""
    return keys.astype(np.min_scalar_type(int(keys.max(initial=0)))).argsort(kind="stable")


def starts(keys: Ints | Index, count: int) -> Index:
    """Return where the run of each key below `count` starts once `keys` is sorted, and the end."""
    first = np.zeros(count + 1, np.uint32)
    np.cumsum(np.bincount(keys, minlength=count), out=first[1:])
    return first


def make_units(problem: Problem) -> Units:
    """Return the units that are worth something."""
    units = _steps(problem.roster)
    if not problem.weights and problem.default_weight == 1:
        return units
    scale = lcm(*(weight.denominator for weight in problem.weights.values()))
    worth = np.full(len(problem.roster.skills), float(problem.default_weight * scale))
    for skill, weight in problem.weights.items():
        worth[skill] = int(weight * scale)
    kept = worth[units.skill] > 0
    held = kept[units.unit]
    return Units(
        units.owner[held],
        (np.cumsum(kept) - 1)[units.unit[held]],
        units.skill[kept],
        (units.weight * worth[units.skill])[kept],
        units.scale * scale,
    )


def _steps(roster: Roster) -> Units:
    if not roster.has_levels:
        count = len(roster.skills)
        return Units(
            roster.holdings.owner, roster.holdings.skill, np.arange(count), np.ones(count), 1
        )
    levels, rank = np.unique(roster.holdings.level, return_inverse=True)
    exact = [Fraction(exact_level(level)) for level in levels.tolist()]
    scale = lcm(*(level.denominator for level in exact))
    keys, top = np.unique(roster.holdings.skill * len(levels) + rank, return_inverse=True)
    skill = keys // len(levels)
    height = np.array([float(level * scale) for level in exact])[keys % len(levels)]
    lowest = np.searchsorted(skill, skill)
    step = height - np.where(lowest == np.arange(len(keys)), 0, np.roll(height, 1))
    steps_held = top - lowest[top] + 1
    if steps_held.sum() > MOST_ENTRIES:
        raise Halt(PastLimit(Limit.LEVELS))
    owner = np.repeat(roster.holdings.owner, steps_held)
    return Units(owner, ranges(lowest[top], steps_held), skill, step, scale)
