"""Adaptive large neighbourhood search (Shaw 1998; Ropke and Pisinger 2006) for one stage.

Each step frees a few related teams, and CP-SAT minimises a weighted sum of levels over them. The
earlier stages' levels are capped, so they never get worse. Some later levels are in the sum too,
since a search that ignored them would leave them in ruins. Only the result is chosen by the strict
order.

Two disjoint neighbourhoods are solved at a time, and results are taken in the order in which they
were started. So the steps depend on the seed alone, and not on the threads or the clock.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from random import Random
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement
from teamgain.model.problem import Exact
from teamgain.model.task import Team
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.expression import NoModel
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.model import SplitModel
from teamgain.solve.partition.cpsat.seats import Scope
from teamgain.solve.partition.cpsat.solver import Solve, Strategy
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.lns.neighbourhood import Neighbourhoods


@dataclass
class LnsParams:
    """The tuning of the search."""

    # CP-SAT's deterministic time for one step. Short steps descend fastest, so it rises from the
    # least to the most only as steps fail. With the learning gain, it is a share of that.
    least_work: float = 0.02
    most_work: float = 0.1
    work_growth: float = 1.15
    learning_work_share: float = 0.2
    # The people in a first neighbourhood. It grows by `growth` when a step is solved to the end,
    # and shrinks as much when not, so that about half are.
    first_people: int = 40
    first_learning_people: int = 12
    growth: float = 1.12
    # It grows faster while a step takes only this share of its work.
    easy_share: float = 0.15
    easy_growth: float = 1.35
    # What building and judging a step cost, in the same unit.
    work_each_step: float = 0.005
    work_each_seat: float = 2e-5
    # What a level weighs against the next one in the sum, if that is graded and if it is not.
    over_graded: int = 40
    over_counted: int = 3
    # After so many failures in a row, every other step must improve the stage's own level, at any
    # price in later ones.
    failures_to_insist: int = 4
    # The search ends after `patience` failures in a row, and `patience_per_team` more for each
    # team that has a violation.
    patience: int = 24
    patience_per_team: float = 1.5
    # The share of the steps that start from a violation of the stage's own level.
    own_level_share: float = 0.7
    in_flight: int = 2


PARAMS = LnsParams()


@dataclass
class _Record:
    """How one operator has done lately."""

    size: float
    successes: float = 1
    work: float = 0.1

    @property
    def weight(self) -> float:
        return (0.3 + self.successes) / self.work


class _Step(NamedTuple):
    model: SplitModel
    solve: Solve
    record: _Record
    teams: int
    seats: int


class LargeNeighbourhoodSearch:
    """Starts from the incumbent, and leaves it alone: the caller offers it `best`."""

    def __init__(self, index: ConstraintIndex, incumbent: Incumbent, stage: int, seed: int) -> None:
        self._index, self._cohort, self._incumbent = index, index.cohort, incumbent
        self._stage, self._level, self._random = stage, incumbent.levels[stage], Random(seed)
        self.restart()
        self._bounds = incumbent.lower_bounds_at(len(self._teams), incumbent.key)
        self._weights, self._spent = self._weigh(), 0.0
        caps = incumbent.caps_before(stage)
        levels = {at for level in (*caps, *self._weights) for at in index.parts(level)}
        hard = [level for level, cap in caps.items() if cap == 0]
        self._neighbourhoods = Neighbourhoods(index, levels, hard)
        self._is_learning = any(self._cohort.order[level].is_learning for level in levels)
        self._work = PARAMS.least_work
        people = PARAMS.first_learning_people if self._is_learning else PARAMS.first_people
        size = people * sum(map(bool, self._teams)) / len(self._cohort.people)
        self._records = {
            operator: _Record(max(2, size * (1 + 4 * operator.pinned)))
            for operator in self._neighbourhoods.operators
        }

    def restart(self) -> None:
        """Go on from the incumbent, with what has been learnt about the neighbourhoods."""
        incumbent = self._incumbent
        self._failures: float = 0
        self._teams, self._objective = list(incumbent.best.teams), incumbent.objective
        self.best, self._best_key = incumbent.best, incumbent.key

    def _weigh(self) -> dict[int, Exact]:
        """Return the sum to minimise: from the first open level to the next graded one."""
        incumbent, graded = self._incumbent, self._index.is_graded
        earlier = [
            s for s in incumbent.open_stages() if s < self._stage and s not in incumbent.caps
        ]
        levels = [*(incumbent.levels[stage] for stage in earlier), self._level]
        for level in range(self._stage + 1, self._cohort.first_learning):
            if graded(levels[-1]):
                break
            levels.append(level)
        weights, weight = dict[int, Exact](), 1
        for level in reversed(levels):
            weights[level] = weight
            weight *= PARAMS.over_graded if graded(level) else PARAMS.over_counted
        return weights

    @property
    def is_done(self) -> bool:
        """Whether the stage is at its bound, or has long stopped improving."""
        if self._best_key[self._stage] <= self._bounds[self._stage]:
            return True
        violating = len(self._violating(self._level))
        return self._failures > PARAMS.patience + PARAMS.patience_per_team * violating

    def improve(
        self,
        run: Run,
        steps: float = inf,
        work: float = inf,
        until: Callable[[], bool] = bool,
        is_alone: bool = False,
    ) -> None:
        """Take up to `steps` or `work`. If it `is_alone`, a step waits for the one before."""
        flying, last = deque[_Step](), self._spent + work
        try:
            while not run.over:
                may_start = steps > 0 and self._spent < last and not self.is_done and not until()
                if (
                    may_start
                    and len(flying) < PARAMS.in_flight
                    and (step := self._start(flying, run))
                ):
                    flying.append(step)
                    steps -= 1
                    if is_alone:
                        step.solve.wait()
                elif flying:
                    self._finish(flying.popleft())
                else:
                    break
            while flying:
                self._finish(flying.popleft())
        except NoModel:
            self._failures = inf  # The teams found so far stand.
        finally:
            for step in flying:
                step.solve.stop()

    def _violating(self, level: int) -> list[int]:
        """Return the places whose teams add to a level, or all if no team does so alone."""
        teams, verdict, parts = self._teams, self._cohort.verdict, self._index.parts(level)
        filled = [place for place, team in enumerate(teams) if team]
        if worst := self._index.at_bottleneck(level, teams, self._objective[level]):
            return worst
        own = [at for at in filled if any(verdict(at, teams[at]).violations[p] for p in parts)]
        return own or filled

    def _first_place(self, busy: set[int]) -> int | None:
        """Return a badly served team: the worse for each member, of two that have a violation."""
        random, level = self._random, self._level
        others = [at for at in self._weights if self._objective[at] > self._bounds[at]]
        if others and random.random() > PARAMS.own_level_share:
            level = random.choice(others)
        free = [place for place in self._violating(level) if place not in busy]
        free = free or [at for at, team in enumerate(self._teams) if team and at not in busy]

        def badness(place: int) -> float:
            team = self._teams[place]
            return float(self._cohort.verdict(place, team).violations[level] / len(team))

        return max(random.choices(free, k=2), key=badness) if free else None

    def _start(self, flying: deque[_Step], run: Run) -> _Step | None:
        busy = {place for step in flying for place in step.model.seats.at}
        if (first := self._first_place(busy)) is None:
            return None
        records, random = self._records, self._random
        (operator,) = random.choices(list(records), [record.weight for record in records.values()])
        size = round(records[operator].size + random.random() - 0.5)
        scope = self._neighbourhoods.grow(self._teams, first, size, operator, busy, random)
        filled = sum(bool(self._teams[place]) for place in scope.places)
        if busy and 2 * filled < size and len(busy) > len(self._teams) / 3:
            return None
        model = self._model(scope, run)
        with_lp = self._is_learning or self._neighbourhoods.has_lists
        strategy = Strategy.LINEAR if with_lp else Strategy.CLAUSES
        work = self._work * (PARAMS.learning_work_share if self._is_learning else 1)
        solve = Solve(model.model, run, work, True, random.getrandbits(30), strategy)
        return _Step(
            model, solve, records[operator], filled, sum(map(len, scope.candidates.values()))
        )

    def _model(self, scope: Scope, run: Run) -> SplitModel:
        objective, level = self._objective, self._level
        caps = self._incumbent.caps_before(self._stage, objective)
        inside = [self._cohort.verdict(at, self._teams[at]).violations for at in scope.places]
        insists = (
            self._failures >= PARAMS.failures_to_insist
            and self._failures % 2 == 0
            and max(self._weights) > level
            and any(violations[level] for violations in inside)
        )
        for later in () if insists else self._weights:
            # What these teams keep stays kept, which makes the model far smaller.
            if not self._index.is_graded(later) and not any(each[later] for each in inside):
                caps.setdefault(later, objective[later])
        worst = self._index.at_bottleneck(level, self._teams, objective[level])
        model = SplitModel(
            self._index, scope, caps | {level: objective[level]} if worst else caps, run
        )
        # A bottleneck falls only when nobody is left at it, so those who are get counted too.
        total = model.minimise(self._weights, (model.seats_at(level, objective[level]), 1))
        if insists:
            model.beat(level, objective[level])
        else:
            model.cap(total, self._weighted() + sum(place in scope.places for place in worst))
        model.seats.hint(self._teams)
        return model

    def _weighted(self) -> Exact:
        return sum(weight * self._objective[level] for level, weight in self._weights.items())

    def _at_bottleneck(self) -> int:
        return len(
            self._index.at_bottleneck(self._level, self._teams, self._objective[self._level])
        )

    def _finish(self, step: _Step) -> None:
        solution, record = step.solve.result(), step.record
        before = self._weighted()
        self._failures += 1
        if solution.values is not None:
            self._take(step.model.seats.teams(solution.values))
        work = solution.work + PARAMS.work_each_seat * step.seats
        if solution.is_complete and work < PARAMS.easy_share * self._work:
            record.size *= PARAMS.easy_growth
        else:
            record.size *= PARAMS.growth if solution.is_complete else 1 / PARAMS.growth
        record.size = max(2, min(record.size, 1.5 * step.teams + 1))
        self._spent += work + PARAMS.work_each_step
        is_better = self._weighted() < before
        self._work *= 1 / PARAMS.work_growth if is_better else PARAMS.work_growth
        self._work = max(PARAMS.least_work, min(self._work, PARAMS.most_work))
        record.successes = 0.85 * record.successes + is_better
        record.work = 0.85 * record.work + work + PARAMS.work_each_step

    def _take(self, changed: dict[int, Team]) -> None:
        """Two steps may each have used the same slack or capacity, so the judge has a look."""
        teams = [changed.get(place, team) for place, team in enumerate(self._teams)]
        objective = self._cohort.objective(teams)
        caps = self._incumbent.caps_before(self._stage, self._objective)
        if any(objective[level] > cap for level, cap in caps.items()):
            return
        worst = self._at_bottleneck()
        self._teams, self._objective, key = teams, objective, self._incumbent.key_of(objective)
        if (
            key[: self._stage + 1] < self._best_key[: self._stage + 1]
            or self._at_bottleneck() < worst
        ):
            self._failures = 0
        if key < self._best_key:
            self.best, self._best_key = Arrangement(self._cohort, teams), key
