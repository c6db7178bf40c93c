"""Simulated annealing on one cohort: its state, its slices, and the best arrangement so far.

Each slice splits the teams into one or two regions, which threads search side by side. After it,
the arrangement is compared with the best: lexicographically, with each level at no less than its
cap. So whatever a criterion allows on the way, the best never gets worse.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.random import random_state
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import NO_ROOM, Criterion, Room
from teamgain.solve.partition.annealing.levels import counter_room, make_levels, new_values, totals
from teamgain.solve.partition.annealing.metropolis import EVALUATE, Instance, Worker, metropolis
from teamgain.solve.partition.annealing.moves import Region
from teamgain.solve.partition.annealing.neighbourhood import make_neighbourhood
from teamgain.solve.partition.annealing.params import SLICES
from teamgain.solve.partition.annealing.seating import (
    MOST_TOUCHED,
    assign_elements,
    make_seating,
    new_trial,
)
from teamgain.solve.partition.annealing.swaps import new_swap_table
from teamgain.solve.partition.annealing.ties import NO_TIE_TABLE, has_tie_table, new_tie_table
from teamgain.solve.partition.compiled.constraints import ConstraintArrays, compile_constraints
from teamgain.solve.partition.compiled.learning import Costs, Skills
from teamgain.solve.partition.compiled.violations import new_scratch

MOST_ELEMENTS = 20_000_000

# As `Cohort.objective`, in floats, and times `Annealer.scales`.
ScaledObjective = tuple[float, ...]
# The criterion at each point of a run, from 0 to 1.
Schedule = Callable[[float], Criterion]


def geometric(done: float, points: Sequence[float]) -> float:
    """Go geometrically from the first point to the second, and in the quench to the third."""
    return float(np.exp(np.interp(done, [0, 1 - SLICES.quench, 1], np.log(points))))


class Annealer:
    def __init__(
        self, cohort: Cohort, encoding: Encoding, learning: tuple[Skills, Costs], seed: int
    ) -> None:
        if encoding.count * cohort.most_teams > MOST_ELEMENTS:
            raise Halt(PastLimit(Limit.PEOPLE))
        self.cohort, self.encoding, (self.skills, self.costs) = cohort, encoding, learning
        self._constraints, self._random = compile_constraints(cohort), np.random.default_rng(seed)
        self.levels = make_levels(cohort, encoding.scale)
        self.scales: list[int] = self.levels.scales.astype(int).tolist()
        self._values = new_values(len(cohort.places), len(cohort.order))
        self._instance: Instance | None = None
        self.objective: ScaledObjective = (np.inf,) * len(cohort.order)
        # The levels that are only held to a value. It is signed, and in the judge's units.
        self.caps: dict[int, Fraction | int] = {}
        self.focus = 0  # the last level whose violations draw moves to their teams
        self.ceiling: Fraction | None = None  # of the score, for reports of progress

    @property
    def teams(self) -> list[Team]:
        """The best arrangement so far."""
        pairs = zip(self.teams_in(self._best), self._unstaffed, strict=True)
        return [() if unstaffed else team for team, unstaffed in pairs]

    def teams_in(self, team_of: Ints) -> list[Team]:
        """Return the teams, given the team of each element."""
        teams: list[list[int]] = [[] for _ in self.cohort.places]
        seated = np.flatnonzero((team_of >= 0) & (team_of < len(teams)))
        for element, at in zip(seated.tolist(), team_of[seated].tolist(), strict=True):
            teams[at].append(element % self.encoding.count)
        return [tuple(sorted(set(team))) for team in teams]

    @property
    def mean_size(self) -> float:
        sizes = self.seating.size[:-1]
        return max(1.0, float(sizes.sum() / max(1, np.count_nonzero(sizes))))

    @property
    def mean_share(self) -> float:
        return float(self._values.gain.sum() / max(1, self.seating.size[:-1].sum()))

    def capped(self, objective: ScaledObjective) -> ScaledObjective:
        """Return `objective` with each level raised to its cap, and without the parts of sums."""
        raised = list(objective[: len(self.cohort.order) - self.cohort.only_parts])
        for level, cap in self.caps.items():
            raised[level] = max(objective[level], round(float(cap * self.scales[level]), 7))
        return tuple(raised)

    def start_from(self, teams: Sequence[Sequence[int]], run: Run) -> None:
        cohort, costs, constraints = self.cohort, self.costs, self._constraints
        largest = max(map(len, teams))
        if self._instance is None or largest > self._instance.neighbourhood.most.max():
            moves = make_neighbourhood(cohort, costs, constraints.shares, largest)
            work = _member_work(cohort, self.skills, costs, constraints)
            self._instance = Instance(self.skills, costs, constraints, moves, self.levels, work)
        self._seat(assign_elements(cohort, teams), run)

    def return_to_best(self, run: Run) -> None:
        self._seat(self._best, run)

    def _seat(self, team_of: Ints, run: Run) -> None:
        assert self._instance is not None
        cohort = self.cohort
        self.seating = make_seating(team_of, self._instance.neighbourhood.most, len(cohort.roster))
        is_shared = cohort.everyone and len(cohort.places) >= SLICES.least_teams_to_share
        self._private = [
            (
                new_trial(self.seating),
                new_values(MOST_TOUCHED, len(cohort.order)),
                new_scratch(self._constraints, len(self.skills.unit_weight)),
                new_swap_table(self.skills, len(team_of)),
            )
            for _ in range(1 + is_shared)
        ]
        self._evaluate_all(Criterion(0, np.zeros(len(cohort.order))), run)

    def cool(self, schedule: Schedule, steps: float, run: Run, is_done: Callable[[], bool]) -> None:
        """Follow `schedule` from 0 to 1, in `steps` steps or in less if the time runs out."""
        most = max(SLICES.most_steps, len(self.seating.team))
        count, taken, done = (
            int(max(SLICES.fewest_steps, min(steps / SLICES.per_run, most))),
            0,
            0.0,
        )
        while done < 1 and not run.over and not is_done():
            taken += self._slice(schedule(done), count, run)
            # The clock has a say only where the steps do not fit, so other runs repeat exactly.
            clock = run.seconds / max(run.time_limit, 1e-9) - SLICES.grace
            done = max(taken / steps, clock / (1 - SLICES.grace - SLICES.quench / 4))
            if run.due:
                score = Fraction(-self.objective[self.levels.score]) / self.encoding.scale
                run.report(round(score, 6), self.ceiling)
        if done < 1 - SLICES.quench and not is_done():
            # Stopped while hot: a moment in the cold takes most of what is within reach.
            self._slice(schedule(1.0), max(count, SLICES.shortest_shared), run)

    def _slice(self, criterion: Criterion, steps: int, run: Run) -> int:
        """Take up to `steps` steps in each of one or two regions. Return all their steps."""
        if _basis(criterion) != self._basis:
            self._evaluate_all(criterion, run)
        teams = self._random.permutation(len(self.cohort.places))
        if len(self.cohort.projects) >= SLICES.least_teams_to_share:
            # A project's teams stay in one region, so that their members can be exchanged.
            project = self._constraints.seats.project[teams] - len(teams)
            shuffled = self._random.permutation(len(self.cohort.projects))
            teams = teams[np.argsort(shuffled[project], kind="stable")]
        work = int(SLICES.work * min(1, max(0.25, run.root.time_limit / 10)))
        work = max(work, SLICES.work_per_element * len(self.seating.team) * bool(criterion.scans))
        regions = np.array_split(teams, len(self._private))
        calls = [
            (self._instance, self._worker(thread, region, room, criterion), steps, work)
            for thread, (region, room) in enumerate(zip(regions, self._rooms(), strict=True))
        ]
        taken = sum(run.call_each(metropolis, calls, steps >= SLICES.shortest_shared))
        self._remember()
        return taken

    def _evaluate_all(self, criterion: Criterion, run: Run) -> None:
        self._basis, teams, pairs = _basis(criterion), len(self.cohort.places), self.costs.pairs
        is_kept = criterion.scans and has_tie_table(pairs, teams)
        self._ties = new_tie_table(pairs, teams) if is_kept else NO_TIE_TABLE
        levels, counters = len(self.cohort.order), len(self.levels.counters.most)
        room = Room(np.zeros(levels), np.zeros(counters), np.zeros(levels))
        worker = self._worker(0, np.arange(teams), room, criterion._replace(scans=0))
        run.call(metropolis, self._instance, worker, EVALUATE, 0)
        self._remember()

    def _rooms(self) -> list[Room]:
        """Share out the room below the caps and the counters' limits. Whole numbers stay whole."""
        levels, counters = np.full(len(self._totals), NO_ROOM), self.levels.counters
        for level, cap in self.caps.items():
            if level not in (self.levels.fair, self.levels.worst):  # Their caps are thresholds.
                levels[level] = float(cap * self.scales[level]) - self._totals[level]
        spare = counter_room(counters, self.seating.size[:-1]) if len(counters.most) else levels[:0]
        if len(self._private) == 1:
            return [Room(levels, spare, np.zeros(len(levels)))]
        half = Room(np.trunc(levels / 2), np.trunc(spare / 2), np.zeros(len(levels)))
        return [half, Room(levels - half.levels, spare - half.counters, np.zeros(len(levels)))]

    def _worker(self, thread: int, teams: Ints, room: Room, criterion: Criterion) -> Worker:
        is_mine = np.zeros(len(self.cohort.places) + 1, np.bool_)
        is_mine[teams], is_mine[-1] = True, not self.cohort.everyone
        weighed = self._values.violations[teams, criterion.strict : self.focus + 1] > 0
        # The teams that violate the first level that any does.
        violated = teams[weighed[:, weighed.any(axis=0).argmax()]] if weighed.size else teams[:0]
        region = Region(teams, violated, is_mine, random_state(self._random))
        shared = self.seating, self._values, self._ties, criterion
        return Worker(*shared, region, room, *self._private[thread])

    def _remember(self) -> None:
        self._totals: Floats = totals(self.levels, self._values, self.seating.size[:-1])
        objective = tuple(self._totals.tolist())
        if (self.capped(objective), objective) < (self.capped(self.objective), self.objective):
            need = self._constraints.staffing.need
            self._unstaffed = (self._values.violations[:, need] > 0) & (need >= 0)
            self.objective, self._best = objective, self.seating.team.copy()


def _basis(criterion: Criterion) -> tuple[float, float, bool]:
    """Return what the teams' values and tables depend on, apart from the seating."""
    return criterion.least_share, criterion.worst_seat, criterion.scans > 0


def _member_work(
    cohort: Cohort, skills: Skills, costs: Costs, constraints: ConstraintArrays
) -> int:
    """Estimate the work of evaluating one member of a team."""
    sums, is_dense = constraints.sums, len(costs.pairs.table) > 0
    size = min(cohort.largest, 4 * len(cohort.people) // len(cohort.places) + 1)
    listed = skills.has, sums.tags, constraints.seats.keys, constraints.asks.named
    entries = sum(len(each.item) for each in listed) + len(costs.pairs.cost) * (not is_dense)
    words = len(skills.weight) + int(constraints.shares.first[-1]) + len(constraints.ranges.level)
    rows, own = np.diff(sums.rows.start)[sums.limits.item].astype(float), sums.limits.start[-2]
    limits = int(rows[:own].sum() / len(cohort.places) + rows[own:].sum()) // size
    pairs = size * (is_dense + len(constraints.clashes.layout))
    return 15 + 3 * (words + entries // len(cohort.roster) + limits) + pairs
