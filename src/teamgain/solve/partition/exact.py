"""The best arrangement of a few people, by dynamic programming over who is still free.

The best way to fill the places from i on depends only on who has a seat before i. Measures are
sums over teams and are compared in order, so the best of each such state is part of the best whole.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, inf, lcm
from operator import add
from random import Random
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.model.constraints import AcrossTeams
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.problem import Exact
from teamgain.model.task import Team
from teamgain.solve.common.run import Run
from teamgain.solve.partition.incumbent import Incumbent

MOST_CANDIDATES = 12_000
MOST_STEPS = 4_000_000
MOST_PEOPLE, MOST_IN_EVEN_TEAMS, MOST_PLACES = 40, 12, 200


class PossibleTeam(NamedTuple):
    """A possible team: `seats` has one field of bits for each member. `cost` is by measure."""

    seats: int
    team: Team
    cost: tuple[Exact, ...]
    share: Fraction | float


Plan = tuple[tuple[Exact, ...], tuple[PossibleTeam, ...]]


class _OutOfTime(Exception):
    pass


def is_small(cohort: Cohort) -> bool:
    count = len(cohort.people)
    if count > MOST_PEOPLE or len(cohort.places) > MOST_PLACES:
        return False
    # The recursion adds up the measures team by team, and compares them strictly in order.
    is_additive = not any(isinstance(each, AcrossTeams) for each in cohort.constraints)
    if cohort.slack or any(measure.parts for measure in cohort.order) or not is_additive:
        return False
    if _interchangeable(cohort):
        return count <= MOST_IN_EVEN_TEAMS
    sizes = [range(p.size[0], min(p.largest, count) + 1) for p in cohort.problems]
    candidates = [sum(comb(count, size) for size in each) for each in sizes]
    steps, states = 0, 1
    for each in candidates:
        steps += states * each
        states = min(states * (each + 1), (cohort.most_teams + 1) ** count)
    return sum(candidates) <= MOST_CANDIDATES and steps <= MOST_STEPS


def _interchangeable(cohort: Cohort) -> bool:
    return cohort.everyone and len(cohort.alike) == 1 and not cohort.optional


def enumerate_all(layouts: Layouts, incumbent: Incumbent, run: Run) -> bool:
    """Offer the best arrangement of each cohort, and record its proof. Return whether all fit."""
    for count in layouts.counts:
        objectives = []
        for cohort in layouts.cohorts(count):
            teams = _solve(cohort, run) if is_small(cohort) else None
            if teams is None:
                return False
            incumbent.offer(cohort, teams)
            objectives.append(cohort.objective(teams))
        incumbent.add_optimum(count, min(objectives))
    return True


def _solve(cohort: Cohort, run: Run) -> list[Team] | None:
    """Return the arrangement with the least objective, or None if the run ends first."""
    try:
        candidates = _candidates(cohort, run)
        best = _cheapest(cohort, candidates, run)
        if best is not None and FAIRNESS in cohort.level:
            best = _fairest(cohort, candidates, best, run)
        return best and [candidate.team for candidate in best[1]]
    except _OutOfTime:
        return None


def _fairest(
    cohort: Cohort, candidates: Sequence[Sequence[PossibleTeam]], best: Plan, run: Run
) -> Plan:
    """Find the highest least gain per member that costs nothing in an earlier measure."""
    thresholds = sorted({candidate.share for each in candidates for candidate in each})
    low, high, earlier = 0, len(thresholds) - 1, cohort.level[FAIRNESS]
    while low < high:
        middle = (low + high + 1) // 2
        found = _cheapest(
            cohort, [[o for o in each if o.share >= thresholds[middle]] for each in candidates], run
        )
        if found and found[0][:earlier] == best[0][:earlier]:
            low, best = middle, found
        else:
            high = middle - 1
    return best


def _field(cohort: Cohort) -> int:
    """Return the bits for one person's count of teams, with one to spare for an overflow."""
    return cohort.most_teams.bit_length() + 1


def _candidates(cohort: Cohort, run: Run) -> list[list[PossibleTeam]]:
    bit = {person: 1 << _field(cohort) * at for at, person in enumerate(cohort.people)}
    # The first of equally good teams wins, so the seed draws the order in which they are tried.
    people = Random(run.seed).sample(cohort.people, len(cohort.people))
    lam, score, judged = cohort.problems[0].lam, cohort.level[SCORE], {}
    for first, *_ in cohort.alike:
        problem, own = cohort.problems[first], []
        for size in range(problem.size[0], problem.largest + 1):
            if run.over:
                raise _OutOfTime
            own += [
                (team, cohort.verdict(first, team))
                for team in (tuple(sorted(each)) for each in combinations(people, size))
            ]
        judged[first] = [(team, v) for team, v in own if cohort.everyone or not v.violations[0]]
    losses = [Fraction(lam * v.cost - v.gain) for each in judged.values() for _, v in each]
    scale, candidates = lcm(*{loss.denominator for loss in losses}), {}
    for group in cohort.alike:
        filled = [
            PossibleTeam(
                sum(map(bit.__getitem__, team)),
                team,
                (
                    *v.violations[:score],
                    int((lam * v.cost - v.gain) * scale),
                    *v.violations[score + 1 :],
                ),
                Fraction(v.gain, len(team)),
            )
            for team, v in judged[group[0]]
        ]
        for at in group:
            empty = PossibleTeam(0, (), cohort.violations(at, ()), inf)
            candidates[at] = (
                [*filled, empty] if at in cohort.optional or not cohort.everyone else filled
            )
    return [candidates[at] for at in range(len(cohort.places))]


def _cheapest(
    cohort: Cohort, candidates: Sequence[Sequence[PossibleTeam]], run: Run
) -> Plan | None:
    width, alike = _field(cohort), _interchangeable(cohort)
    ones = sum(1 << width * at for at in range(len(cohort.people)))
    # Each field starts so that one team too many carries into its top bit.
    overflow, start = ones << width - 1, ones * ((1 << width - 1) - 1 - cohort.most_teams)
    included = [width * cohort.people.index(person) for person in cohort.included]

    @cache
    def rest(index: int, used: int, teams: int) -> Plan | None:
        if index == len(candidates):
            left_out = sum((used - start) >> at & (1 << width) - 1 == 0 for at in included)
            whole = not cohort.everyone or (used == start + ones and not teams)
            return ((left_out, *[0] * (len(cohort.order) - 1)), ()) if whole else None
        if run.over:
            raise _OutOfTime
        # Among teams that are alike, the next one takes the first person who is still free.
        free = start + ones - used
        first, best = free & -free, None
        for candidate in candidates[index]:
            if (used + candidate.seats) & overflow or (alike and not candidate.seats & first):
                continue
            left = teams - bool(cohort.open_teams and candidate.team)
            if left >= 0 and (after := rest(index + 1, used + candidate.seats, left)):
                cost = tuple(map(add, candidate.cost, after[0]))
                if best is None or cost < best[0]:
                    best = cost, (candidate, *after[1])
        return best

    return rest(0, start, cohort.open_teams or 0)
