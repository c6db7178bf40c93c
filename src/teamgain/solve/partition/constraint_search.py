"""The stages of a split that CP-SAT does: first splits, whole models and neighbourhoods.

A model here leaves out only the seats that its caps rule out. So what it proves holds for every
split within those caps, and each bound is recorded with them.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile
from math import inf
from random import Random

from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.model.constraints import Company, Share
from teamgain.model.problem import Exact
from teamgain.rules.keep import Keep
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.assignment import AssignmentModel
from teamgain.solve.partition.cpsat.expression import NoModel
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.model import SplitModel, whole_model
from teamgain.solve.partition.cpsat.solver import Solve, Strategy
from teamgain.solve.partition.incumbent import Incumbent, Value
from teamgain.solve.partition.lns.search import LargeNeighbourhoodSearch


@dataclass
class ExactParams:
    """Which models are solved whole. Their size is their number of candidate seats."""

    # For a stage: while all stages before it are proved, after one that is not, and for the score.
    seats: int = 3_000
    seats_unproved: int = 800
    seats_learning: int = 1_000
    # Up to this size, a proof is so quick that no neighbourhood is tried first.
    seats_at_once: int = 400
    steps_before: int = 4
    # For "no violation at all". Presolve removes most of a sparse model, and little of a dense one.
    seats_all_met: int = 60_000
    seats_each_all_met: int = 30
    # With a time limit of less for each person, it would not end, and annealing needs that time.
    seconds_each_all_met: float = 3.5e-3
    # Its deterministic time. A class that needs more is better served by neighbourhoods.
    work_all_met: float = 0.15
    work_each_seat: float = 5e-5
    # The search for the fewest violations gets this many times as much.
    fewest_violations_work: float = 8
    # Of the first models' time, for an assignment to projects that leaves some rules out.
    relaxation_share: float = 0.45
    people_assigned: int = 20_000
    cohorts: int = 12


PARAMS = ExactParams()


def _tight_strategy(cohort: Cohort) -> Strategy:
    """For a model with few solutions. Values to be shared have a weak linear relaxation."""
    return Strategy.CORES if cohort.constraints_of(Share) else Strategy.LINEAR


class ConstraintSearch:
    """`cohorts(count)` are those with so many places, or the first of too many."""

    def __init__(
        self, cohorts: Callable[[int], Sequence[Cohort]], incumbent: Incumbent, seed: int
    ) -> None:
        self._cohorts, self._incumbent, self._seed = cohorts, incumbent, seed
        self._index = cache(ConstraintIndex)
        people = incumbent.best.cohort.people
        # CP-SAT settles ties by the order of its variables, which makes them an even lottery.
        self._people = Random(seed).sample(people, len(people))

    def start(self, run: Run) -> bool:
        """Find first splits. Return whether one of them has no violation that could be avoided."""
        cohort = self._incumbent.best.cohort
        index = self._index(cohort)
        is_assignment = bool(cohort.projects) and AssignmentModel.is_exact_for(cohort)
        with ExitStack() as solves, suppress(NoModel):
            finish = None if is_assignment else self._start_all_met(index, solves, run)
            if cohort.projects and len(cohort.people) <= PARAMS.people_assigned:
                self._assign(index, run.part(1 if is_assignment else PARAMS.relaxation_share))
            if is_assignment and self._incumbent.proved < cohort.first_learning:
                finish = self._start_all_met(index, solves, run)
            return finish is not None and finish()
        return False

    def _start_all_met(
        self, index: ConstraintIndex, solves: ExitStack, run: Run
    ) -> Callable[[], bool] | None:
        """Ask for every count to be at its bound at once, and minimise the first graded level."""
        cohort, incumbent, count = index.cohort, self._incumbent, len(index.cohort.places)
        caps = self._least_counts(index)
        model = self._sparse_model(index, caps, run)
        if model is None:
            return None
        level = next((at for at in range(cohort.first_learning) if at not in caps), None)
        objective = None if level is None else model.minimise({level: 1})
        part = run.part(0.6 if run.workers == 1 else 1)
        work, strategy = self._work(model), _tight_strategy(cohort)
        solve = solves.enter_context(Solve(model.model, part, work, strategy=strategy))

        def finish() -> bool:
            solution = solve.result()
            if solution.values is not None:
                incumbent.offer(cohort, list(model.seats.teams(solution.values).values()))
            if objective and level == len(caps) and len(self._cohorts(count)) == 1:
                incumbent.add_bound(count, level, objective.bound(solution), [*caps.values()])
            return solution.values is not None

        return finish

    def start_with_fewest_violations(self, run: Run, other: Callable[[Run], Arrangement]) -> None:
        """Minimise the sum of the counts, with everyone on their list, while `other` searches.

        The rules before the first wish stay at their bounds, unless that proves impossible.
        The other's split counts only if the solve is incomplete, so no race decides the result.
        """
        cohort = self._incumbent.best.cohort
        index = self._index(cohort)
        bounds = self._least_counts(index)
        lists = {at: 0 for at in bounds if at == 0 or (index.narrows(at) and not bounds[at])}
        rules = {at: bounds[at] for at in takewhile(lambda at: not cohort.order[at].wish, bounds)}
        for caps in (rules | lists, lists):
            weights = {at: 2 if at in rules else 1 for at in bounds if at not in caps}
            try:
                if (model := self._sparse_model(index, caps, run)) is None:
                    break
                model.minimise(weights)
            except NoModel:
                break
            work = PARAMS.fewest_violations_work * self._work(model)
            part = run.part(0.5 if run.workers == 1 else 1)
            with Solve(model.model, part, work, True, strategy=_tight_strategy(cohort)) as solve:
                fallback = other(replace(run.part(1), threads=1, is_needless=solve.is_complete))
                solution = solve.result()
            if solution.values is not None:
                self._incumbent.offer(cohort, list(model.seats.teams(solution.values).values()))
            if not solution.is_complete:
                self._incumbent.offer(*fallback)
            if solution.bound < inf:
                return
        self._incumbent.offer(*other(run))

    def _least_counts(self, index: ConstraintIndex) -> dict[int, int]:
        """Return the lower bound of each count of violations, with the earlier ones at theirs."""
        cohort, incumbent = index.cohort, self._incumbent
        key, least = [inf] * incumbent.compared, dict[int, int]()
        for at in (at for at in range(cohort.first_learning) if not index.is_graded(at)):
            if (bound := incumbent.lower_bounds_at(len(cohort.places), key)[at]) < inf:
                key[at] = least[at] = int(bound)
        return least

    def _sparse_model(
        self, index: ConstraintIndex, caps: Mapping[int, Exact], run: Run
    ) -> SplitModel | None:
        if run.root.time_limit < PARAMS.seconds_each_all_met * len(self._people):
            return None
        most = min(PARAMS.seats_all_met, PARAMS.seats_each_all_met * len(self._people))
        return whole_model(index, self._people, caps, max(most, PARAMS.seats), run)

    @staticmethod
    def _work(model: SplitModel) -> float:
        return PARAMS.work_all_met + PARAMS.work_each_seat * sum(map(len, model.seats.of.values()))

    def _assign(self, index: ConstraintIndex, run: Run) -> None:
        """Solve the assignment to projects level by level, and record its bounds."""
        cohort, incumbent, count = index.cohort, self._incumbent, len(index.cohort.places)
        model = AssignmentModel(index, self._people)
        last = min([cohort.first_learning - 1, *cohort.slack])
        levels = [level for level in model.values if 0 < level <= last]
        if not levels and 0 not in model.values:
            return

        def minimise(level: int, caps: Mapping[int, Exact], run: Run) -> Exact | float | None:
            """Return the least value found, inf if there is none, and None if time ran out."""
            # If the time ends before the turn of `keep`, the class must not be left scattered.
            keep = cohort.level.get(Keep.measure, 0)
            solution, bound = model.minimise(level, caps, keep if level < keep else None, run)
            incumbent.add_bound(count, level, bound, [caps.get(at, inf) for at in range(level)])
            if solution is None:
                return inf if bound == inf else None
            incumbent.offer(cohort, model.teams(solution))
            return model.value(level, solution)

        # Usually all levels but the last can be free of violations, and then one solve does.
        *earlier, final = levels or [0]
        if minimise(final, dict.fromkeys([0, *earlier], 0), run.part(0.9)) != inf:
            return
        caps: dict[int, Exact] = {0: 0}
        for level in levels:
            value = minimise(level, caps, run.part(1 if level == final else 0.5))
            if value == inf and len(caps) == 1:
                incumbent.add_bound(count, 0, 1)
            if value is None or isinstance(value, float):
                return
            caps[level] = value

    def is_solved_whole(self, stage: int) -> bool:
        return self._seats(stage) <= self._most_seats(stage)

    def solve(self, stage: int, run: Run) -> None:
        """Improve a stage by neighbourhoods and, in a small class, prove it by the whole model."""
        is_whole = self.is_solved_whole(stage)
        search = self.neighbourhood_search(stage)
        if self._seats(stage) > PARAMS.seats_at_once:
            search.improve(run, PARAMS.steps_before if is_whole else inf)
            self._offer(search)
        if is_whole and self._is_open(stage):
            self.prove(stage, run, search)

    def improve(self, stage: int, run: Run) -> None:
        """Improve a stage by neighbourhoods alone."""
        search = self.neighbourhood_search(stage)
        search.improve(run)
        self._offer(search)

    def prove(self, stage: int, run: Run, search: LargeNeighbourhoodSearch | None = None) -> None:
        """Solve each open cohort's whole model. Meanwhile `search` uses the other thread.

        Its teams count only where the proof fails, so a proved stage does not depend on the clock.
        """
        incumbent, counts = self._incumbent, self._incumbent.open_counts(stage)
        with suppress(NoModel):
            for count in counts:
                if count in incumbent.open_counts(stage):
                    cohorts, given = self._cohorts(count), incumbent.key[:stage]
                    part = run.part(1 if count == counts[-1] else 0.6)
                    part = part.part(0.5) if search and run.workers == 1 else part
                    bounds = [self._beat(c, stage, part, search) for c in cohorts[: PARAMS.cohorts]]
                    if len(cohorts) <= PARAMS.cohorts:
                        incumbent.add_bound(count, stage, min(bounds), given)
        if search and self._is_open(stage):
            search.improve(run)
            self._offer(search)

    def _beat(
        self, cohort: Cohort, stage: int, run: Run, search: LargeNeighbourhoodSearch | None
    ) -> Value:
        """Look for a split of the cohort that is better in a stage. Return a lower bound."""
        incumbent, level = self._incumbent, self._incumbent.levels[stage]
        # A hard rule is met or it is not, so by how much it fails needs no proof.
        to_beat = incumbent.objective[level] if stage else 1
        caps = incumbent.caps_before(stage) or {0: 0}
        model = whole_model(self._index(cohort), self._people, caps, self._most_seats(stage), run)
        if model is None:
            return -inf
        objective = model.minimise({level: 1})
        # Requests that must all be met tie the teams together, which suits clause learning.
        is_tied = any(
            caps.get(cohort.level[c.measure]) == 0 for c in cohort.constraints_of(Company)
        )
        is_ranking = stage < cohort.first_learning and self._index(cohort).is_graded(level)
        strategy = _tight_strategy(cohort) if is_tied and is_ranking else Strategy.LINEAR
        if strategy is not Strategy.CORES:  # A cap on the objective makes its cores far larger.
            model.beat(level, to_beat)
        with Solve(model.model, run, strategy=strategy) as solve:
            if search and not solve.ends_within(0.05):
                search.improve(run, until=lambda: solve.ends_within(0), is_alone=True)
            solution = solve.result()
        if solution.values is not None:
            incumbent.offer(cohort, list(model.seats.teams(solution.values).values()))
        return min(to_beat, objective.bound(solution))

    def _is_open(self, stage: int) -> bool:
        is_impossible = self._incumbent.lower_bounds[0] > 0
        return stage in self._incumbent.open_stages() and not is_impossible

    def _most_seats(self, stage: int) -> int:
        if stage >= self._incumbent.best.cohort.first_learning:
            return PARAMS.seats_learning
        return PARAMS.seats if self._incumbent.proved >= stage else PARAMS.seats_unproved

    def _seats(self, stage: int) -> int:
        """Estimate the size of the whole model."""
        index, caps = self._index(self._incumbent.best.cohort), self._incumbent.caps_before(stage)
        hard, sample = [level for level, cap in caps.items() if cap == 0] or [0], self._people[:50]
        seats = sum(len(index.admissible(person, hard)) for person in sample)
        return seats * len(self._people) // len(sample)

    def neighbourhood_search(self, stage: int) -> LargeNeighbourhoodSearch:
        index = self._index(self._incumbent.best.cohort)
        return LargeNeighbourhoodSearch(index, self._incumbent, stage, self._seed)

    def _offer(self, search: LargeNeighbourhoodSearch) -> None:
        self._incumbent.offer(*search.best)
