"""A Lagrangian bound on staffing with teams of any size, which column generation cannot price.

Each person's limit on teams has a multiplier. So has, for each size, every unit and need: a team
pays it once, and earns it from every member who holds that. Then a size's best team is just its
people of highest value, and each task takes its best size. Invariant: any multipliers that are not
negative give a bound. Smoothed subgradient steps lower it.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.measure import SCORE
from teamgain.model.need import Need
from teamgain.model.problem import Problem
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.partition.bounds import cheapest_pair
from teamgain.solve.partition.column_generation.formulation import ROUNDING
from teamgain.solve.partition.column_generation.lattice import make_lattice
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.staffing.params import LAGRANGIAN


class _Multipliers(NamedTuple):
    person: Floats
    item: Floats  # [size, unit or need], for each seat


class _Relaxation:
    """At least `staffed` of the `tasks` get a team. Wishes and other rules are left out."""

    def __init__(
        self, cohort: Cohort, encoding: Encoding, tasks: Sequence[Problem], staffed: int
    ) -> None:
        units, people = encoding.units, list(cohort.people)
        self.weight, self._staffed = encoding.matrix.weight[: len(units.skill)], staffed
        needs = {need.label: need for task in tasks for need in task.needs}
        has = np.zeros((encoding.count, len(self.weight) + len(needs)))
        has[units.owner, units.unit] = 1
        for at, need in enumerate(needs.values(), len(self.weight)):
            has[need.holders, at] = 1
        counts = [{need.label: need.count for need in task.needs} for task in tasks]
        self._asks = np.array([[own.get(label, 0) for label in needs] for own in counts], float)
        self.has, self._held, self._seats = has[people], encoding.held[people], cohort.most_teams
        self.limits = np.array([(task.size[0], min(task.largest, len(people))) for task in tasks])
        self._pair = float(tasks[0].lam * cheapest_pair(cohort) * encoding.scale)

    def values(self, sizes: Ints, multipliers: _Multipliers) -> tuple[Floats, Floats]:
        """Return each task's value at each size, and each size's team as a row of 0 and 1."""
        item, units = multipliers.item * sizes[:, None], len(self.weight)
        worth = item @ self.has.T - self._held - multipliers.person
        order, team = np.argsort(-worth, axis=1), np.empty(worth.shape)
        np.put_along_axis(team, order, np.arange(len(self.has)) < sizes[:, None], axis=1)
        covered = sizes * np.maximum(0, self.weight - multipliers.item[:, :units]).sum(axis=1)
        value = (worth * team).sum(axis=1) + covered - self._pair * sizes * (sizes - 1) / 2
        fits = (self.limits[:, :1] <= sizes) & (sizes <= self.limits[:, 1:])
        return np.where(fits, value - self._asks @ item[:, units:].T, -inf), team

    def bound(self, values: Floats, person: Floats) -> float:
        best = np.sort(values.max(axis=1))[::-1]
        best[self._staffed :] = np.maximum(0, best[self._staffed :])
        return float(self._seats * person.sum() + best.sum())

    def error(self, multipliers: _Multipliers) -> float:
        """Return more than rounding can have changed a bound. Its summands may well cancel out."""
        size, items = self.limits.max(), multipliers.item.sum(axis=1).max() + self.weight.sum()
        team = size * size * (items + self._pair) + self._seats * multipliers.person.sum()
        return float(ROUNDING * len(self.limits) * team)

    def subgradient(self, values: Floats, team: Floats, smoothing: float) -> _Multipliers:
        """Return the gradient of the bound, with each maximum in it made a softmax."""
        best = values.max(axis=1, keepdims=True)
        taken = np.exp(np.maximum(-30, (values - best) / smoothing))
        ranked = np.concatenate([[inf], np.sort(best[:, 0])[::-1], [-inf]])
        cut = min(0, ranked[self._staffed : self._staffed + 2].mean())
        is_staffed = 1 / (1 + np.exp(np.clip((cut - best) / smoothing, -30, 30)))
        taken *= is_staffed / taken.sum(axis=1, keepdims=True)
        teams = taken.sum(axis=0)
        wanted = np.ones((len(team), len(self.weight))), taken.T @ self._asks / teams[:, None]
        return _Multipliers(self._seats - teams @ team, team @ self.has - np.hstack(wanted))


class _Adam:
    """Steps of about `unit`, whatever the size of the subgradient (Adam)."""

    def __init__(self, unit: float, most: Floats | float) -> None:
        self._unit, self._most, self._steps = unit, most, 0
        self._mean: Floats | float = 0.0
        self._square: Floats | float = 0.0

    def step(self, multipliers: Floats, subgradient: Floats, size: float) -> Floats:
        self._steps += 1
        self._mean += (subgradient - self._mean) * (1 - LAGRANGIAN.momentum)
        self._square += (subgradient**2 - self._square) * max(
            1 - LAGRANGIAN.memory, 1 / self._steps
        )
        move = size * self._unit * self._mean / np.sqrt(self._square + 1e-3)
        return np.asarray(np.clip(multipliers - move, 0, self._most))


def _tuned(relaxation: _Relaxation, sizes: Ints, team_score: float, run: Run) -> _Multipliers:
    most = np.append(
        relaxation.weight, np.full(relaxation.has.shape[1] - len(relaxation.weight), inf)
    )
    weight = float(relaxation.weight.mean())
    # A person is worth a few times what they hold.
    held = float((relaxation.has[:, : len(relaxation.weight)] @ relaxation.weight).mean())
    people, items = _Adam(LAGRANGIAN.person_step * max(held, weight), inf), _Adam(weight, most)
    multipliers = best = _Multipliers(
        np.zeros(len(relaxation.has)), np.zeros((len(sizes), len(most)))
    )
    lowest, step = inf, 0
    while step < LAGRANGIAN.steps and not run.over:
        done, step = max(step / LAGRANGIAN.steps, run.seconds / run.time_limit), step + 1
        schedules = LAGRANGIAN.step_sizes, LAGRANGIAN.smoothing
        size, smoothing = (first * (last / first) ** done for first, last in schedules)
        values, team = relaxation.values(sizes, multipliers)
        if (bound := relaxation.bound(values, multipliers.person)) < lowest:
            lowest, best = bound, multipliers
        subgradient = relaxation.subgradient(values, team, smoothing * max(team_score, weight))
        multipliers = _Multipliers(
            people.step(multipliers.person, subgradient.person, size),
            items.step(multipliers.item, subgradient.item, size),
        )
    return best


def _lowest_bound(relaxation: _Relaxation, team_score: float, run: Run) -> float:
    every = np.arange(relaxation.limits.min(), relaxation.limits.max() + 1)
    spread = np.geomspace(every[0], every[-1], LAGRANGIAN.spread_sizes).round().astype(int)
    sizes = np.unique([*every[: LAGRANGIAN.close_sizes], *spread, *relaxation.limits[:, 0]])
    person, item = _tuned(relaxation, sizes, team_score, run)
    item = np.column_stack([np.interp(every, sizes, column) for column in item.T])
    values, _ = relaxation.values(every, _Multipliers(person, item))
    # Sizes in between are a little too cheap, for which higher multipliers on people can make up.
    rises = np.append(0, np.geomspace(0.01, 10, 20)) * relaxation.weight.mean()
    bound = min(relaxation.bound(values - rise * every, person + rise) for rise in rises)
    return bound + relaxation.error(_Multipliers(person + rises[-1], item))


def bound_by_sizes(
    cohort: Cohort, encoding: Encoding, incumbent: Incumbent, possible: Sequence[int], run: Run
) -> None:
    """Claim a score for as many staffed tasks as the best arrangement has."""
    tasks = [cohort.problems[at] for at in possible]
    tasks = [task for task in tasks if task.size[0] <= min(task.largest, len(cohort.people))]
    items = len(encoding.units.skill) + sum(len(task.needs) for task in tasks)
    sizes = cohort.largest + 1 - min((task.size[0] for task in tasks), default=0)
    longest = max(encoding.count, len(tasks))
    if (
        longest * max(items, sizes) > LAGRANGIAN.most_cells
        or longest * items * sizes > LAGRANGIAN.most_work
    ):
        return
    if not tasks or not len(encoding.units.skill) or incumbent.objective[0] or run.over:
        return
    count, score, need = len(cohort.places), cohort.level[SCORE], cohort.level[Need.measure]
    staffed = count - int(incumbent.key[need])
    team_score = abs(float(incumbent.objective[score])) * encoding.scale / max(1, staffed)
    bound = _lowest_bound(_Relaxation(cohort, encoding, tasks, staffed), team_score, run)
    most = make_lattice(cohort, encoding).at_most(bound) / encoding.scale
    incumbent.add_bound(count, score, -most, incumbent.key[:score])
