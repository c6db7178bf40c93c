"""Iterated local search: add, drop or swap one member, with only the members' distances.

Moves are compared lexicographically, by violation and then by score. The incumbent changes only
to a team that keeps every rule and scores more, exactly.
"""

from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from teamgain.arrays import Floats, Ints
from teamgain.model.constraints import row
from teamgain.model.problem import Problem
from teamgain.model.task import Team
from teamgain.model.ties.network import Network
from teamgain.solve.common.run import Run
from teamgain.solve.common.units import make_units
from teamgain.solve.single.network.params import LEARNING
from teamgain.solve.single.network.rows import contributors, reach_of, rule_rows

ROUNDING = 1e-9


class _Learning:
    """What each outsider would add to a team's gain."""

    def __init__(self, problem: Problem) -> None:
        units, count, wishes = make_units(problem), len(problem.roster), problem.roster.wishes
        shape, self._weight = (count, len(units.skill)), units.weight / units.scale
        self._has = csr_array((np.ones(len(units.unit)), (units.owner, units.unit)), shape)
        unit, each = units.of_skills(np.array([s for w in wishes.values() for s in w], np.int64))
        wisher = np.repeat(np.repeat(np.array([*wishes], int), [*map(len, wishes.values())]), each)
        lacks = ~units.are_held(wisher, unit)
        self._lacks = csr_array((np.ones(lacks.sum()), (wisher[lacks], unit[lacks])), shape)
        self._wants_all = np.ones(count, np.bool_)
        self._wants_all[list(wishes)] = False

    def added(self, inside: Floats) -> Floats:
        offered = self._weight * (inside @ self._has > 0)
        learners = inside @ self._lacks + inside[self._wants_all].sum()
        teaches = self._has @ ((self._weight - offered) * learners)
        learns = np.where(self._wants_all, offered.sum() - self._has @ offered, 0)
        return np.asarray(teaches + learns + self._lacks @ offered)


class _Violations:
    """What each outsider would add to how far a team falls short of the rows."""

    def __init__(self, problem: Problem, people: Ints) -> None:
        self.rows = rows = [*rule_rows(problem), row(people, 1, problem.size[0])]
        self._owner = np.concatenate([each.people for each in rows])
        self._row = np.repeat(np.arange(len(rows)), [len(each.people) for each in rows])
        self._amount = np.concatenate([each.amounts for each in rows]).astype(float)
        self._bound = np.array([each.least for each in rows], float)
        self._unit = np.array([np.abs(each.amounts).max(initial=1) for each in rows], float)

    def short(self, inside: Floats) -> Floats:
        held = self._amount * inside[self._owner]
        return np.asarray(self._bound - np.bincount(self._row, held, len(self._bound)))

    def added(self, inside: Floats) -> Floats:
        short = self.short(inside)[self._row]
        change = ((short - self._amount).clip(0) - short.clip(0)) / self._unit[self._row]
        return np.bincount(self._owner, change, len(inside)).astype(float)


class _LocalSearch:
    """A team that takes the move with the fewest violations, and then the highest score."""

    def __init__(self, problem: Problem, network: Network, people: Ints) -> None:
        self._network, self._people, self._reach = network, people, reach_of(problem)
        self._learning, self.rules = _Learning(problem), _Violations(problem, people)
        self._price = float(problem.lam / network.scale)
        self._largest = min(problem.largest, network.rows_kept // 2, LEARNING.most_members)
        self._inside, self._load, self._clashes = np.zeros((3, len(problem.roster)))

    @property
    def team(self) -> Team:
        return tuple(np.flatnonzero(self._inside).tolist())

    def _move(self, person: int, sign: int) -> None:
        (distance,) = self._network.rows([person])
        too_far = distance > np.float64(self._reach)
        self._inside[person] += sign
        self._load += sign * np.where(too_far, 0, distance)
        self._clashes += sign * too_far

    def _pick(self, holder: int | None) -> int | None:
        """Return who should have a free seat. Its last `holder`, or nobody, wins a tie."""
        free = self._people[(self._inside + self._clashes)[self._people] == 0]
        violations = np.append(self.rules.added(self._inside)[free], 0)
        score = np.append((self._learning.added(self._inside) - self._price * self._load)[free], 0)
        score[violations > violations.min() + ROUNDING] = -np.inf
        stays = len(free) if holder is None else np.searchsorted(free, holder)
        if score[stays] >= score.max() - ROUNDING * (1 + abs(score.max())):
            return holder
        if (top := int(score.argmax())) == len(free):
            return None
        if not self._network.knows(free[top]):
            likely = np.argsort(-score[:-1], kind="stable")[: self._network.rows_at_once]
            list(self._network.rows(free[likely]))
        return int(free[top])

    def descend(self, start: Team, run: Run) -> Team:
        self._inside[:] = self._load[:] = self._clashes[:] = 0
        for person in start:
            self._move(person, 1)
        before: Team = ()
        while self.team != before and not run.over:
            before = self.team
            while self._inside.sum() < self._largest and not run.over:
                if (person_to_add := self._pick(None)) is None:
                    break
                self._move(person_to_add, 1)
            for member in self.team:
                if not run.over:
                    self._move(member, -1)
                    if (successor := self._pick(member)) is not None:
                        self._move(successor, 1)
        return self.team


def improved(
    problem: Problem, network: Network, people: Ints, team: Team, bound: Fraction | None, run: Run
) -> Team:
    """Search from `team`, which keeps the rules, then from parts of the best and from others."""
    search, generator = _LocalSearch(problem, network, people), np.random.default_rng(run.seed)
    wanted = (contributors(each) for each in search.rules.rows if each.least > 0)
    seeds = np.intersect1d(min(wanted, key=len), people)
    start, score, failures = team, problem.score(team), 0
    while failures < LEARNING.patience and score != bound and not run.over:
        found, failures = search.descend(start, run), failures + 1
        if found != team and problem.allows(found) and (higher := problem.score(found)) > score:
            team, score, failures = found, higher, 0
        if run.due:
            run.report(score, bound)
        pool, size = (team, 1 + len(team) // 3) if generator.random() < 0.5 else (seeds, 1)
        start = tuple(generator.choice(pool, size, replace=False).tolist())
    return team
