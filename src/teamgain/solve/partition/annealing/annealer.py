"""Simulated annealing on one cohort: its state, and the best arrangement that it has seen."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.evaluate.cohort import Cohort
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.task import Team
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.partition.annealing.acceptance import Criterion, new_values
from teamgain.solve.partition.annealing.metropolis import (
    EVALUATE,
    TOLERANCES,
    Instance,
    Worker,
    metropolis,
)
from teamgain.solve.partition.annealing.moves import Region
from teamgain.solve.partition.annealing.neighbourhood import make_neighbourhood
from teamgain.solve.partition.annealing.seating import (
    MOST_TOUCHED,
    assign_elements,
    make_seating,
    new_trial,
)
from teamgain.solve.partition.annealing.swaps import new_swap_table
from teamgain.solve.partition.compiled.constraints import ConstraintArrays, compile_constraints
from teamgain.solve.partition.compiled.learning import Costs, Skills
from teamgain.solve.partition.compiled.violations import new_scratch

SLICES, FEWEST_STEPS, SHORTEST_SHARED_SLICE = 200, 500, 1_500
# People meet across the two regions only when those are drawn anew, so slices stay short.
MOST_STEPS = 8_000
# A unit of work takes about a nanosecond. Each slice lays out all elements, so it grows with them.
SLICE_WORK, WORK_PER_ELEMENT = 50_000_000, 2_000
LEAST_TEAMS_TO_SHARE = 16
MOST_ELEMENTS = 20_000_000
# Shares of a run: for freezing at the end, and before the clock counts.
FREEZE, GRACE = 0.04, 0.05

# As `Cohort.objective`, in floats and in the encoding's scale.
Rank = tuple[float, ...]


def between(done: float, values: Sequence[float]) -> float:
    """Go geometrically from the first mark to the second, and in the last moment to the third."""
    return float(np.exp(np.interp(done, [0, 1 - FREEZE, 1], np.log(values))))


class Annealer:
    def __init__(
        self, cohort: Cohort, encoding: Encoding, learning: tuple[Skills, Costs], seed: int
    ) -> None:
        if encoding.count * cohort.most_teams > MOST_ELEMENTS:
            raise Halt(PastLimit(Limit.PEOPLE))
        self.cohort, self.encoding, (self.skills, self.costs) = cohort, encoding, learning
        self._constraints, self._random = compile_constraints(cohort), np.random.default_rng(seed)
        self._score, self._fair = cohort.level[SCORE], cohort.level.get(FAIRNESS, -1)
        self._values = new_values(len(cohort.places), len(cohort.order))
        self._instance: Instance | None = None
        self.rank: Rank = (np.inf,) * len(cohort.order)
        self.focus = 0  # the last level whose violations draw moves to their teams
        self.ceiling: Fraction | None = None  # of the score, for reports of progress

    @property
    def teams(self) -> list[Team]:
        """The best arrangement so far."""
        teams: list[list[int]] = [[] for _ in self.cohort.places]
        seated = np.flatnonzero((self._best >= 0) & (self._best < len(teams)))
        for element, at in zip(seated.tolist(), self._best[seated].tolist(), strict=True):
            if not self._unstaffed[at]:
                teams[at].append(element % self.encoding.count)
        return [tuple(sorted(set(team))) for team in teams]

    @property
    def mean_size(self) -> float:
        sizes = self._seating.size[:-1]
        return max(1.0, float(sizes.sum() / max(1, np.count_nonzero(sizes))))

    @property
    def mean_share(self) -> float:
        return float(self._values.gain.sum() / max(1, self._seating.size[:-1].sum()))

    def start_from(self, teams: Sequence[Sequence[int]], run: Run) -> None:
        largest = max(map(len, teams))
        if self._instance is None or largest > self._instance.neighbourhood.most.max():
            neighbourhood = make_neighbourhood(
                self.cohort, self.costs, self._constraints.shares, largest
            )
            work = _member_work(self.cohort, self.skills, self.costs, self._constraints)
            levels = self._score, self._fair, self.cohort.first_learning
            self._instance = Instance(
                self.skills, self.costs, self._constraints, neighbourhood, *levels, work
            )
        self._seat(assign_elements(self.cohort, teams), run)

    def return_to_best(self, run: Run) -> None:
        self._seat(self._best, run)

    def _seat(self, team_of: Ints, run: Run) -> None:
        assert self._instance is not None
        self._seating = make_seating(
            team_of, self._instance.neighbourhood.most, self.encoding.count
        )
        self._private = [
            (
                new_trial(self._seating),
                new_values(MOST_TOUCHED, len(self.cohort.order)),
                new_scratch(self._constraints, len(self.skills.unit_weight)),
                new_swap_table(self.skills, len(team_of)),
            )
            for _ in range(1 + self._is_shared)
        ]
        self._evaluate_all(0.0, run)

    @property
    def _is_shared(self) -> bool:
        return self.cohort.everyone and len(self.cohort.places) >= LEAST_TEAMS_TO_SHARE

    def cool(
        self,
        criterion_at: Callable[[float], Criterion],
        steps: float,
        run: Run,
        is_done: Callable[[], bool],
    ) -> None:
        """Follow `criterion_at` from 0 to 1, in `steps` steps or in less if the time runs out."""
        most = max(MOST_STEPS, len(self._seating.team))
        count, taken, done = int(max(FEWEST_STEPS, min(steps / SLICES, most))), 0, 0.0
        while done < 1 and not run.over and not is_done():
            taken += self._slice(criterion_at(done), count, run)
            # The clock has a say only where the steps do not fit, so other runs repeat exactly.
            clock = run.seconds / max(run.time_limit, 1e-9)
            done = max(taken / steps, (clock - GRACE) / (1 - GRACE - FREEZE / 4))
            if run.due:
                score = Fraction(-self.rank[self._score]) / self.encoding.scale
                run.report(round(score, 6), self.ceiling)
        if done < 1 - FREEZE and not is_done():
            # Stopped while hot: a moment in the cold takes most of what is within reach.
            self._slice(criterion_at(1.0), max(count, SHORTEST_SHARED_SLICE), run)

    def _slice(self, criterion: Criterion, steps: int, run: Run) -> int:
        """Take up to `steps` steps in each of one or two regions. Return all their steps."""
        if criterion.floor != self._floor:
            self._evaluate_all(criterion.floor, run)
        teams = self._random.permutation(len(self.cohort.places))
        if len(self.cohort.projects) >= LEAST_TEAMS_TO_SHARE:
            shuffled = self._random.permutation(len(self.cohort.projects))
            teams = teams[
                np.argsort(shuffled[self._constraints.personal.project[teams]], kind="stable")
            ]
        regions = np.array_split(teams, len(self._private))
        work = int(SLICE_WORK * min(1, max(0.25, run.root.time_limit / 10)))
        work = max(work, WORK_PER_ELEMENT * len(self._seating.team) if criterion.scans else 0)
        calls = [
            self._call(at, region, criterion, steps, work) for at, region in enumerate(regions)
        ]
        taken = sum(run.call_each(metropolis, calls, steps >= SHORTEST_SHARED_SLICE))
        self._remember()
        return taken

    def _evaluate_all(self, floor: float, run: Run) -> None:
        self._floor, levels = floor, len(self.cohort.order)
        criterion = Criterion(0, np.zeros(levels), floor, 0.0, 0)
        run.call(
            metropolis, *self._call(0, np.arange(len(self.cohort.places)), criterion, EVALUATE, 0)
        )
        self._remember()

    def _call(
        self, thread: int, teams: Ints, criterion: Criterion, steps: int, work: int
    ) -> tuple[object, ...]:
        is_mine = np.zeros(len(self.cohort.places) + 1, np.bool_)
        is_mine[teams], is_mine[-1] = True, not self.cohort.everyone
        weighed = self._values.violations[teams, criterion.strict : self.focus + 1] > 0
        # The teams that violate the first measure that any does.
        violated = teams[weighed[:, weighed.any(axis=0).argmax()]] if weighed.size else teams[:0]
        # Padded, so that two threads' states never share a cache line.
        region = Region(teams, violated, is_mine, self._random.integers(1, 2**63, 32, np.uint64))
        worker = Worker(
            self._seating, self._values, criterion, region, *self._private[thread], TOLERANCES
        )
        return self._instance, worker, steps, work

    def _remember(self) -> None:
        totals: Floats = self._values.violations.sum(axis=0)
        if self._fair >= 0:
            sizes = self._seating.size[:-1]
            totals[self._fair] = -(self._values.gain[sizes > 0] / sizes[sizes > 0]).min()
        if (rank := tuple(totals.round(7).tolist())) < self.rank:
            need = self._constraints.staffing.need
            self._unstaffed = (self._values.violations[:, need] > 0) & (need >= 0)
            self.rank, self._best = rank, self._seating.team.copy()


def _member_work(
    cohort: Cohort, skills: Skills, costs: Costs, constraints: ConstraintArrays
) -> int:
    """Estimate the work of judging one member of a team."""
    people, size = (
        len(cohort.roster),
        min(cohort.largest, 4 * len(cohort.people) // len(cohort.places) + 1),
    )
    listed = (
        skills.has,
        costs.tied,
        constraints.sums.tags,
        constraints.personal.seats,
        constraints.personal.named,
    )
    entries = sum(len(each.item) for each in listed) // people
    pairs = size * (bool(len(costs.table)) + len(constraints.clashes.terms))
    rows = np.diff(constraints.sums.rows.start)[constraints.sums.limits.item].astype(float)
    own = constraints.sums.limits.start[-2]
    limits = int(rows[:own].sum() / len(cohort.places) + rows[own:].sum()) // size
    return (
        15 + 3 * (len(skills.weight) + entries + int(constraints.shares.first[-1]) + limits) + pairs
    )
