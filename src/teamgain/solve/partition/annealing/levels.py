"""How the teams' values make up each level of the objective.

Most levels are a sum over the teams. The others are brought into that form for the kernel:

- A weighted sum is formed team by team.
- `fair` and a `Bottleneck` depend on the worst team. The kernel sums what the teams lack for a
  threshold.
- `Capacity` and `Sizes` are counters that several teams add to. What exceeds a counter's limit is
  a violation.

`totals` gives the true values, which alone decide what the best arrangement is.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.constraints import Bottleneck, Capacity, Sizes
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.solve.common.lists import Lists, keyed
from teamgain.solve.partition.compiled.constraints import SeatCosts, seat_costs

UNUSED = -1
PEOPLE = 0


class TeamValues(NamedTuple):
    """Each team's part in each level. The score's level has minus the score."""

    violations: Floats  # [team, level]
    degrees: Floats
    gain: Floats
    worst: Floats  # the largest violation of a member's seat in the `Bottleneck`


class Counters(NamedTuple):
    """Counter c counts the teams of `size[c]` or, where that is PEOPLE, their members."""

    own: Lists  # of each place: the counters that it adds to
    size: Ints
    most: Ints
    level: Ints


class Levels(NamedTuple):
    """`score`, `fair` and `worst` are the levels of those measures, or UNUSED."""

    score: int
    fair: int
    worst: int
    first_learning: int
    scales: Floats  # of each level: its value here, for a value of 1 in the judge
    sums: Ints  # the levels that are weighted sums
    parts: Floats  # [level, part]: the weights in a sum. Any other level is its own one part
    bottleneck: SeatCosts
    counters: Counters


def new_values(teams: int, levels: int) -> TeamValues:
    by_level = np.zeros((teams, levels))
    return TeamValues(by_level, by_level.copy(), np.zeros(teams), np.zeros(teams))


def make_levels(cohort: Cohort, scale: int) -> Levels:
    bottlenecks = cohort.constraints_of(Bottleneck)
    if len(bottlenecks) > 1:
        raise NotImplementedError("A second Bottleneck has no compiled form")
    scales = np.array([scale if m in (SCORE, FAIRNESS) else 1 for m in cohort.order], float)
    sums = [at for at, measure in enumerate(cohort.order) if measure.parts]
    parts = np.eye(len(scales))
    parts[sums] = 0
    for at in sums:
        for part, weight in cohort.order[at].parts:
            parts[at, cohort.level[part]] += float(weight) / scales[cohort.level[part]]
    seats = [seat._replace(measure=each.measure) for each in bottlenecks for seat in each.seats]
    return Levels(
        cohort.level[SCORE],
        cohort.level.get(FAIRNESS, UNUSED),
        cohort.level[bottlenecks[0].measure] if bottlenecks else UNUSED,
        cohort.first_learning,
        scales,
        np.array(sums, np.int64),
        parts,
        seat_costs(cohort, seats),
        _counters(cohort),
    )


def _counters(cohort: Cohort) -> Counters:
    own, rows = defaultdict(list), list[tuple[int, int, int]]()
    for capacity in cohort.constraints_of(Capacity):
        for place in capacity.places:
            own[place].append(len(rows))
        rows.append((PEOPLE, capacity.most, cohort.level[capacity.measure]))
    for sizes in cohort.constraints_of(Sizes):
        for place, problem in enumerate(cohort.problems):
            own[place] += range(len(rows) + problem.size[0] - 1, len(rows) + problem.largest)
        level = cohort.level[sizes.measure]
        rows += [(size, sizes.counts.get(size, 0), level) for size in range(1, cohort.largest + 1)]
    size, most, levels = np.array(rows, np.int64).reshape(-1, 3).T.copy()
    return Counters(keyed(own, len(cohort.places)), size, most, levels)


def counter_room(counters: Counters, sizes: Ints) -> Floats:
    """Return how far each counter is below its limit, with teams of these sizes."""
    size = np.repeat(sizes, np.diff(counters.own.start))
    counted = counters.size[counters.own.item]
    added = np.where(counted == PEOPLE, size, size == counted)
    return (counters.most - np.bincount(counters.own.item, added, len(counters.most))).astype(float)


def totals(levels: Levels, values: TeamValues, sizes: Ints) -> Floats:
    """Return each level's value for the whole arrangement, signed so that less is better."""
    total: Floats = values.violations.sum(axis=0)
    if len(levels.counters.level):
        excess = np.maximum(-counter_room(levels.counters, sizes), 0)
        total += np.bincount(levels.counters.level, excess, len(total))
    if levels.fair != UNUSED:
        total[levels.fair] = (
            -(values.gain[sizes > 0] / sizes[sizes > 0]).min() if sizes.any() else 0
        )
    if levels.worst != UNUSED:
        total[levels.worst] = values.worst.max()
    return (levels.parts @ total).round(7)
