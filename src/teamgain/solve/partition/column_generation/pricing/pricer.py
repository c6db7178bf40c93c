"""Finds the columns with a negative reduced cost, or shows that there is none.

There is one subproblem for each group of places and size. Heuristic pricing tries only a few
branches at each node of its search. Exact pricing tries all, and alone gives a bound.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import blank, record
from teamgain.solve.partition.column_generation.formulation import (
    MasterColumns,
    MasterProblem,
    joined,
)
from teamgain.solve.partition.column_generation.params import PRICING
from teamgain.solve.partition.column_generation.pricing.candidates import make_pricing_data
from teamgain.solve.partition.column_generation.pricing.search import (
    CandidatePool,
    FoundTeams,
    PricingPath,
    Subproblem,
    search,
)
from teamgain.solve.partition.compiled.constraints import compile_constraints
from teamgain.solve.partition.compiled.violations import new_scratch

EXACT = 2**62  # as a width
# The subproblems, by group, that differ only in their needs and their threshold.
Family = dict[int, Subproblem]


class Priced(NamedTuple):
    """No reduced cost is further below 0 than `infeasibility` has in its group's row, perhaps ∞."""

    columns: MasterColumns
    infeasibility: Floats


class Pricer:
    def __init__(self, problem: MasterProblem, encoding: Encoding) -> None:
        self.problem, self.data = problem, make_pricing_data(problem, encoding)
        constraints = compile_constraints(problem.cohort)
        self._rules = constraints, new_scratch(constraints, 0)
        self._families = defaultdict[tuple[int, int, bytes], list[int]](list)
        for at, (group, pool) in enumerate(zip(problem.groups, self.data.by_group, strict=True)):
            seats = group.seats.tobytes() + group.admits.tobytes()
            for size in group.sizes:
                self._families[size, id(pool.bits), seats].append(at)

    def price(self, duals: Floats, tolerance: float, width: int, run: Run) -> Priced:
        """Return some columns whose reduced cost is below −`tolerance`."""
        parts, infeasibility = [self.problem.no_columns()], np.zeros(len(duals))
        for family in self._subproblems(duals, -tolerance, width):
            is_shared = width == EXACT and len(family) >= PRICING.least_groups_to_share
            bounds = self._value_bounds(family, run) if is_shared else dict.fromkeys(family, np.inf)
            for group, sub in _by_threshold(family):
                worst = max(0, bounds[group] - sub.threshold) + tolerance
                if worst > 2 * tolerance and not run.over:
                    parts.append(joined([parts[0], *self._columns(group, sub, duals, run)]))
                    if width == EXACT and not run.over:
                        worst = -parts[-1].reduced_costs(duals).min(initial=-tolerance)
                row = self.problem.first_group + group
                infeasibility[row] = max(infeasibility[row], worst)
        return Priced(joined(parts), infeasibility)

    def enumerate(self, duals: Floats, gap: float, most: int, run: Run) -> MasterColumns | None:
        """Return all columns with a reduced cost below `gap`, unless time or `most` runs out."""
        parts = [self.problem.no_columns()]
        for family in self._subproblems(duals, gap, EXACT):
            for group, sub in family.items():
                for part in self._columns(group, sub._replace(enumerates=True), duals, run):
                    parts.append(part)
                    if (most := most - len(part.score)) < 0:
                        return None
        return None if run.over else joined(parts)

    def _subproblems(self, duals: Floats, below: float, width: int) -> Iterator[Family]:
        """Ask for reduced costs `below` this. Groups that have no room are left out."""
        problem, side_duals = self.problem, duals[self.problem.side_rows]
        violation_dual, error = problem.side_weights @ side_duals, problem.error(duals)
        for (size, _, _), groups in self._families.items():
            seat = problem.groups[groups[0]].seats @ violation_dual
            sub = Subproblem(
                dual=duals[: problem.people] + seat,
                seat=seat,
                violation_dual=violation_dual,
                ask_penalty=self._ask_penalty(violation_dual, size),
                caps=problem.caps,
                least_gain=problem.least_gain_per_member * size - error,
                is_judged=not self.data.is_whole or problem.least_gain_per_member > -np.inf,
                size=size,
                widths=_widths(width, size),
                bias=PRICING.need_bias * (width == EXACT),
                threshold=float(duals[problem.count_row] + self._pair_costs(size) - below),
                enumerates=False,
            )
            family = {}
            for group in groups:
                if problem.most[row := problem.first_group + group]:
                    own = duals[row] + problem.base_amounts(group, size) @ side_duals
                    family[group] = sub._replace(threshold=sub.threshold + float(own))
            yield family

    def _ask_penalty(self, violation_dual: Floats, size: int) -> float:
        """Where all requests must be met any penalty is right, and a team's usual gain prunes."""
        if (level := self.data.ask_level) is None:
            return 0.0
        strict = size * self.data.by_group[0].held.mean()
        return float(violation_dual[level] if self.problem.caps[level] else strict)

    def _pair_costs(self, size: int) -> float:
        return self.data.pair_cost * (size * (size - 1) // 2)

    def _value_bounds(self, family: Family, run: Run) -> dict[int, float]:
        """Return a value that no team of each group exceeds, from one enumeration without needs."""
        first, sub = _by_threshold(family)[len(family) // 4]
        pool, bounds = self.data.by_group[first], dict.fromkeys(family, sub.threshold)
        free, room = pool._replace(needed=pool.needed[:0]), PRICING.most_shared_teams
        sub = sub._replace(is_judged=False, enumerates=True)
        for members, _, value in self._search(first, free, sub, run):
            for group in family:
                pool = self.data.by_group[group]
                suits = np.bitwise_or.reduce(pool.meets[members], axis=1) == _all_needs(pool)
                bounds[group] = float(value[suits].max(initial=bounds[group]))
            if (room := room - len(value)) < 0:
                break
        return dict.fromkeys(family, np.inf) if room < 0 or run.over else bounds

    def _columns(
        self, group: int, sub: Subproblem, duals: Floats, run: Run
    ) -> Iterator[MasterColumns]:
        for members, violations, value in self._search(group, self.data.by_group[group], sub, run):
            paid = duals[members].sum(axis=1) + violations @ sub.violation_dual
            score = value + paid - self._pair_costs(sub.size)
            yield self.problem.columns(group, members, violations, score)

    def _search(
        self, group: int, pool: CandidatePool, sub: Subproblem, run: Run
    ) -> Iterator[FoundTeams]:
        levels, is_free = len(sub.caps), self.problem.most[: self.problem.people] > 0
        allowed = np.flatnonzero(self.problem.groups[group].admits & is_free)
        path = _new_path(pool, allowed, sub.size, levels)
        room = PRICING.teams_per_slice if sub.enumerates else len(pool.person) + 1
        found = FoundTeams(
            np.empty((room, sub.size), np.int64), np.empty((room, levels)), np.empty(room)
        )
        state, is_done = record(depth=-1, threshold=sub.threshold, found=0, work=0), False
        while not is_done and not run.over:
            state["work"] = PRICING.slice_work
            is_done = run.call(search, pool, sub, path, self._rules, found, state)
            count = state["found"][0]
            if count and (is_done or run.over or count == room):
                yield FoundTeams(
                    found.members[:count], found.violations[:count], found.value[:count]
                )
                state["found"] = 0


def _by_threshold(family: Family) -> list[tuple[int, Subproblem]]:
    return sorted(family.items(), key=lambda item: item[1].threshold)


def _all_needs(pool: CandidatePool) -> int:
    return (1 << len(pool.needed)) - 1


def _widths(width: int, size: int) -> Ints:
    widths = np.full(size, width, np.int64)
    widths[0] = min(EXACT, PRICING.root_width * width)
    return widths


def _new_path(pool: CandidatePool, allowed: Ints, size: int, levels: int) -> PricingPath:
    path = PricingPath(
        **blank("member need missing asked answered left tried", size + 1, np.int64),
        **blank("value base top", size + 1),
        **blank("violations degrees", levels),
        union=np.zeros((size + 1, len(pool.weight)), np.uint64),
        assumed=np.zeros(len(pool.weight), np.uint64),
        candidate=np.empty((size, len(allowed)), np.uint32),
        margin=np.empty((size, len(allowed))),
        team=np.empty(size, np.int64),
    )
    path.candidate[0], path.left[0], path.missing[0] = allowed, len(allowed), _all_needs(pool)
    return path
