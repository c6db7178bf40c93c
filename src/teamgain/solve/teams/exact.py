"""The best arrangement of a few people, by dynamic programming over who is still free."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, lcm
from operator import add
from typing import NamedTuple

from teamgain.model.cohort import NO_FAULTS, Cohort
from teamgain.model.problem import Team
from teamgain.model.tags import Fault
from teamgain.solve.run import Run

MOST_OPTIONS = 12_000
MOST_STEPS = 4_000_000


class Option(NamedTuple):
    """A possible team: `seats` has one field of bits for each member; `cost` ends in −score."""

    seats: int
    team: Team
    cost: tuple[int, ...]
    share: Fraction


class _OutOfTime(Exception):
    pass


def is_small(cohort: Cohort) -> bool:
    count = len(cohort.people)
    if count > 40:
        return False
    sizes = [range(p.size[0], min(p.largest, count) + 1) for p in cohort.problems]
    options = [sum(comb(count, size) for size in each) for each in sizes]
    if _interchangeable(cohort):
        return count <= 12
    steps, states = 0, 1
    for each in options:
        steps += states * each
        states = min(states * (each + 1), (cohort.most_teams + 1) ** count)
    return sum(options) <= MOST_OPTIONS and steps <= MOST_STEPS


def _interchangeable(cohort: Cohort) -> bool:
    return cohort.everyone and not cohort.home and not cohort.pins


def solve_exactly(cohort: Cohort, run: Run) -> list[Team] | None:
    """Return the arrangement with the least standing, or None if the run ends first."""
    alike = _interchangeable(cohort)
    options = _options(cohort, 1 if alike else len(cohort.names)) * (
        len(cohort.names) if alike else 1
    )
    try:
        best = _cheapest(cohort, options, run)
        if not cohort.fair or best is None:
            return best and [option.team for option in best[1]]
        # Find the highest floor on the gain per member that costs no further fault.
        floors = sorted({option.share for each in options for option in each})
        low, high = 0, len(floors) - 1
        while low < high:
            middle = (low + high + 1) // 2
            fair = [[o for o in each if o.share >= floors[middle]] for each in options]
            found = _cheapest(cohort, fair, run)
            if found and found[0][:-1] == best[0][:-1]:
                low, best = middle, found
            else:
                high = middle - 1
        return [option.team for option in best[1]]
    except _OutOfTime:
        return None


def _field(cohort: Cohort) -> int:
    """Return the bits for one person's count of teams, with one to spare for an overflow."""
    return cohort.most_teams.bit_length() + 1


def _options(cohort: Cohort, count: int) -> list[list[Option]]:
    bit = {person: 1 << _field(cohort) * at for at, person in enumerate(cohort.people)}
    scored: dict[tuple[int, Team], tuple[Fraction, Fraction]] = {}
    found = []
    for index, problem in enumerate(cohort.problems[:count]):
        sizes = range(problem.size[0], problem.largest + 1)
        teams = [team for size in sizes for team in combinations(cohort.people, size)]
        judged = [(team, cohort.faults(index, team)) for team in teams]
        if not cohort.everyone:
            judged = [(t, f) for t, f in judged if not any(f)] + [((), cohort.faults(index, ()))]
        for team, _ in judged:
            if (id(problem), team) not in scored:
                gain = Fraction(sum(problem.gains(team)))
                score = gain - problem.lam * problem.cost(team)
                scored[id(problem), team] = score, gain / max(1, len(team))
        found.append([(team, faults, *scored[id(problem), team]) for team, faults in judged])
    scale = lcm(*{score.denominator for score, _ in scored.values()})
    return [
        [
            Option(sum(map(bit.__getitem__, team)), team, (*faults, -int(score * scale)), share)
            for team, faults, score, share in each
        ]
        for each in found
    ]


Plan = tuple[tuple[int, ...], tuple[Option, ...]]


def _cheapest(cohort: Cohort, options: Sequence[Sequence[Option]], run: Run) -> Plan | None:
    width, alike = _field(cohort), _interchangeable(cohort)
    ones = sum(1 << width * at for at in range(len(cohort.people)))
    # Each field starts so that one team too many carries into its top bit.
    overflow, start = ones << width - 1, ones * ((1 << width - 1) - 1 - cohort.most_teams)
    mask = (1 << width) - 1
    included = [width * cohort.people.index(person) for person in cohort.included]

    @cache
    def rest(index: int, used: int) -> Plan | None:
        if index == len(options):
            faults = list(NO_FAULTS)
            faults[Fault.RULE] = sum((used - start) >> at & mask == 0 for at in included)
            return None if cohort.everyone and used != start + ones else ((*faults, 0), ())
        if run.over:
            raise _OutOfTime
        # Among teams that are alike, the next one takes the first person who is still free.
        free = start + ones - used
        first, best = free & -free, None
        for option in options[index]:
            if (used + option.seats) & overflow or (alike and not option.seats & first):
                continue
            if after := rest(index + 1, used + option.seats):
                cost = tuple(map(add, option.cost, after[0]))
                if best is None or cost < best[0]:
                    best = cost, (option, *after[1])
        return best

    return rest(0, start)
