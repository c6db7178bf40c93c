"""A bound on staffing with teams of any size, in which all teams of one size pool their members.

Each person has a price. Each size has a price for every unit and need, which a team pays once and
earns from every member who holds it. Then a size's best team is just its most profitable people,
and each task takes its best size. Any prices give a bound, and gradient steps lower it.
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
from teamgain.solve.partition.column_generation.lattice import make_lattice
from teamgain.solve.partition.incumbent import Incumbent

MOST_CELLS, MOST_WORK = 8_000_000, 2_000_000_000
# Prices are tuned for the smallest sizes, and for some spread over the rest.
CLOSE_SIZES, SPREAD_SIZES = 56, 20
# Steps shrink from the first share of a unit's weight to the second.
STEPS, STEP_SIZES = 800, (0.1, 0.0005)
# Sizes whose values differ by about this share of a team's score count as equally good.
BLURS = 0.05, 0.002
MOMENTUM, MEMORY = 0.9, 0.98
ROUNDING = 1e-12


class Prices(NamedTuple):
    person: Floats
    item: Floats  # [size, unit or need], for each seat


class _Market:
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

    def values(self, sizes: Ints, prices: Prices) -> tuple[Floats, Floats]:
        """Return each task's value at each size, and each size's team as a row of 0 and 1."""
        item, units = prices.item * sizes[:, None], len(self.weight)
        profit = item @ self.has.T - self._held - prices.person
        order, team = np.argsort(-profit, axis=1), np.empty(profit.shape)
        np.put_along_axis(team, order, np.arange(len(self.has)) < sizes[:, None], axis=1)
        covered = sizes * np.maximum(0, self.weight - prices.item[:, :units]).sum(axis=1)
        value = (profit * team).sum(axis=1) + covered - self._pair * sizes * (sizes - 1) / 2
        fits = (self.limits[:, :1] <= sizes) & (sizes <= self.limits[:, 1:])
        return np.where(fits, value - self._asks @ item[:, units:].T, -inf), team

    def bound(self, values: Floats, person: Floats) -> float:
        best = np.sort(values.max(axis=1))[::-1]
        best[self._staffed :] = np.maximum(0, best[self._staffed :])
        return float(self._seats * person.sum() + best.sum())

    def error(self, prices: Prices) -> float:
        """Return more than rounding can have changed a bound. Its terms may well cancel out."""
        size, items = self.limits.max(), prices.item.sum(axis=1).max() + self.weight.sum()
        team = size * size * (items + self._pair) + self._seats * prices.person.sum()
        return float(ROUNDING * len(self.limits) * team)

    def slopes(self, values: Floats, team: Floats, blur: float) -> Prices:
        best = values.max(axis=1, keepdims=True)
        taken = np.exp(np.maximum(-30, (values - best) / blur))
        ranked = np.concatenate([[inf], np.sort(best[:, 0])[::-1], [-inf]])
        cut = min(0, ranked[self._staffed : self._staffed + 2].mean())
        is_staffed = 1 / (1 + np.exp(np.clip((cut - best) / blur, -30, 30)))
        taken *= is_staffed / taken.sum(axis=1, keepdims=True)
        teams = taken.sum(axis=0)
        wanted = np.ones((len(team), len(self.weight))), taken.T @ self._asks / teams[:, None]
        return Prices(self._seats - teams @ team, team @ self.has - np.hstack(wanted))


class _Descent:
    """Steps of about `unit`, whatever the size of the slope, as in the method Adam."""

    def __init__(self, unit: float, most: Floats | float) -> None:
        self._unit, self._most, self._steps = unit, most, 0
        self._mean: Floats | float = 0.0
        self._square: Floats | float = 0.0

    def step(self, prices: Floats, slope: Floats, size: float) -> Floats:
        self._steps += 1
        self._mean += (slope - self._mean) * (1 - MOMENTUM)
        self._square += (slope**2 - self._square) * max(1 - MEMORY, 1 / self._steps)
        move = size * self._unit * self._mean / np.sqrt(self._square + 1e-3)
        return np.asarray(np.clip(prices - move, 0, self._most))


def _tuned(market: _Market, sizes: Ints, team_score: float, run: Run) -> Prices:
    most = np.append(market.weight, np.full(market.has.shape[1] - len(market.weight), inf))
    weight = float(market.weight.mean())
    # A person is worth a few times what they hold.
    held = float((market.has[:, : len(market.weight)] @ market.weight).mean())
    people, items = _Descent(8 * max(held, weight), inf), _Descent(weight, most)
    prices = best = Prices(np.zeros(len(market.has)), np.zeros((len(sizes), len(most))))
    lowest, step = inf, 0
    while step < STEPS and not run.over:
        done, step = max(step / STEPS, run.seconds / run.time_limit), step + 1
        size, blur = (first * (last / first) ** done for first, last in (STEP_SIZES, BLURS))
        values, team = market.values(sizes, prices)
        if (bound := market.bound(values, prices.person)) < lowest:
            lowest, best = bound, prices
        slopes = market.slopes(values, team, blur * max(team_score, weight))
        prices = Prices(
            people.step(prices.person, slopes.person, size),
            items.step(prices.item, slopes.item, size),
        )
    return best


def _lowest_bound(market: _Market, team_score: float, run: Run) -> float:
    every = np.arange(market.limits.min(), market.limits.max() + 1)
    spread = np.geomspace(every[0], every[-1], SPREAD_SIZES).round().astype(int)
    sizes = np.unique([*every[:CLOSE_SIZES], *spread, *market.limits[:, 0]])
    person, item = _tuned(market, sizes, team_score, run)
    item = np.column_stack([np.interp(every, sizes, column) for column in item.T])
    values, _ = market.values(every, Prices(person, item))
    # Sizes in between are a little underpriced, for which dearer people can make up.
    rises = np.append(0, np.geomspace(0.01, 10, 20)) * market.weight.mean()
    bound = min(market.bound(values - rise * every, person + rise) for rise in rises)
    return bound + market.error(Prices(person + rises[-1], item))


def bound_by_sizes(
    cohort: Cohort, encoding: Encoding, incumbent: Incumbent, possible: Sequence[int], run: Run
) -> None:
    """Claim a score for as many staffed tasks as the best arrangement has."""
    tasks = [cohort.problems[at] for at in possible]
    tasks = [task for task in tasks if task.size[0] <= min(task.largest, len(cohort.people))]
    items = len(encoding.units.skill) + sum(len(task.needs) for task in tasks)
    sizes = cohort.largest + 1 - min((task.size[0] for task in tasks), default=0)
    longest = max(encoding.count, len(tasks))
    if longest * max(items, sizes) > MOST_CELLS or longest * items * sizes > MOST_WORK:
        return
    if not tasks or not len(encoding.units.skill) or incumbent.objective[0] or run.over:
        return
    count, score, need = len(cohort.places), cohort.level[SCORE], cohort.level[Need.measure]
    staffed = count - int(incumbent.objective[need])
    team_score = abs(float(incumbent.objective[score])) * encoding.scale / max(1, staffed)
    bound = _lowest_bound(_Market(cohort, encoding, tasks, staffed), team_score, run)
    ceiling = make_lattice(cohort, encoding).at_most(bound) / encoding.scale
    incumbent.add_bound(count, score, -ceiling, incumbent.objective[:score])
