"""Small changes to teams that exist: the best way to move someone, and seats for newcomers."""

import heapq
from collections.abc import Collection, Iterator, Sequence
from math import inf
from time import perf_counter
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement, Cohort, Objective
from teamgain.model.measure import HARD, SCORE
from teamgain.model.problem import Exact
from teamgain.model.task import Team

# Seating stays quick in a huge class: past this many trials, only the roomiest teams are tried.
MOST_TRIALS, FEWEST_TEAMS_TRIED = 20_000, 5


class Move(NamedTuple):
    """`person` goes to the place `target`, and `partner`, if there is one, takes their seat.

    A `source` of None means that the person is on no team, and that the partner then is on none.
    """

    person: int
    source: int | None
    target: int
    partner: int | None = None

    def applied(self, teams: Sequence[Team]) -> list[Team]:
        after = list(teams)
        after[self.target] = _exchanged(teams[self.target], self.partner, self.person)
        if self.source is not None:
            after[self.source] = _exchanged(teams[self.source], self.person, self.partner)
        return after


def _exchanged(team: Team, leaves: int | None, joins: int | None) -> Team:
    return tuple(sorted(person for person in {*team, joins} - {leaves} if person is not None))


def best_move(
    now: Arrangement, move: Move, fixed: Collection[int] = (), seconds: float = inf
) -> tuple[Move, bool]:
    """Return the best of `move` and its swaps with people not `fixed`, and if all were tried."""
    cohort, teams = now
    deadline, best = perf_counter() + seconds, (cohort.objective(move.applied(teams)), move)
    for swap in _swaps(teams, move, fixed):
        if perf_counter() > deadline:
            return best[1], False
        if (objective := cohort.objective(swap.applied(teams))) < best[0]:
            best = objective, swap
    return best[1], True


def _swaps(teams: Sequence[Team], move: Move, fixed: Collection[int]) -> Iterator[Move]:
    barred = {*fixed, *(() if move.source is None else teams[move.source])}
    return (move._replace(partner=other) for other in teams[move.target] if other not in barred)


def with_newcomers(now: Arrangement, newcomers: Sequence[int]) -> list[Team]:
    """Seat each newcomer in turn where the measures like them best. Nobody else moves."""
    cohort, teams = now.cohort, list(now.teams)
    tried = max(FEWEST_TEAMS_TRIED, MOST_TRIALS // max(1, len(newcomers)))

    def crowding(at: int) -> int:
        return len(teams[at]) - cohort.problems[at].largest

    for person in newcomers:
        trials = [
            (max(0, crowding(at)), _effect(cohort, teams, at, person), crowding(at), at)
            for at in heapq.nsmallest(tried, range(len(teams)), key=crowding)
        ]
        teams = Move(person, None, min(trials)[-1]).applied(teams)
    return teams


def _effect(cohort: Cohort, teams: Sequence[Team], at: int, person: int) -> Objective:
    """Return the objective with one more member, less what is the same for every seat.

    Fairness and the worst rank are no sums over the teams, and are left out.
    """
    joined = Move(person, None, at).applied(teams)
    before, after = cohort.verdict(at, teams[at]), cohort.verdict(at, joined[at])
    pairs = zip(before.violations, after.violations, strict=True)
    effect: list[Exact] = [new - old for old, new in pairs]
    loss = cohort.problems[at].lam * (after.cost - before.cost) - (after.gain - before.gain)
    effect[cohort.level[SCORE]] = loss
    hard = (rule for rule in cohort.rules_across if rule.measure == HARD)
    effect[0] += sum(rule.violations_across(cohort, joined) for rule in hard)
    return cohort.with_sums(effect)
