"""Simulated annealing over arrangements: the schedule, and the best arrangement seen."""

from collections.abc import Sequence
from copy import deepcopy
from fractions import Fraction

import numpy as np

from teamgain.model.cohort import Cohort
from teamgain.model.problem import Team
from teamgain.model.tags import Fault
from teamgain.solve.encoding import Encoding
from teamgain.solve.run import Run
from teamgain.solve.teams.board import new_board
from teamgain.solve.teams.moves import TOLERANCES, Walk, wander
from teamgain.solve.teams.seating import (
    FLOOR,
    FLOOR_WEIGHT,
    Seating,
    new_scratch,
    seat_teams,
    survey,
    teams_of,
)
from teamgain.solve.teams.tables import Skills, make_demands

# Temperatures, in what one more skill is worth to a team.
HOT, COLD = 0.33, 0.1
# Shares of a run: for settling faults, for freezing at the end, and before the clock counts.
SETTLE, FREEZE, GRACE = 0.2, 0.04, 0.05
FAULT_RATIO = 4.0
SLICES, USUAL_SLICE, STEPS_PER_SECOND = 200, 0.02, 400_000
FEWEST_STEPS, SHORTEST_SHARED_SLICE = 50, 1_500
# All teams are judged afresh after each slice, so a large cohort needs longer ones.
SLICE_PER_PERSON = 2e-6
LEAST_TEAMS_TO_SHARE = 16

Rank = tuple[float, ...]


class Annealer:
    """`rank` orders arrangements as `Standing` does, in floats: the least is the best."""

    def __init__(
        self, cohort: Cohort, encoding: Encoding, skills: Skills, groups: Sequence[Team], seed: int
    ) -> None:
        self.cohort, self._encoding, self._skills = cohort, encoding, skills
        self._demands = make_demands(cohort, groups)
        self._random = np.random.default_rng(seed)
        self._scratch = [new_scratch(self._demands) for _ in range(2)]
        self._boards = [new_board(skills, encoding.count * cohort.everyone) for _ in range(2)]
        self._out = np.zeros((len(cohort.names), len(Fault) + 2))
        self._weights = np.zeros(len(Fault) + 2)
        self.rank: Rank = (np.inf,)
        self._best: Seating

    @property
    def teams(self) -> list[Team]:
        """The best arrangement so far, with the bench last."""
        return teams_of(self._best)

    @property
    def score(self) -> Fraction:
        return Fraction(-self.rank[-1]) / self._encoding.scale

    def run(
        self,
        start: Sequence[Sequence[int]],
        steps: float,
        run: Run,
        bound: Fraction,
        rough: bool = False,
    ) -> None:
        """Cool from `start`, in `steps` steps or in the run's time, whichever ends first.

        A `rough` run starts hot enough to break rules, even if `start` breaks none.
        """
        self._seating = seat_teams(self._skills, self._demands, start)
        unit = self._set_weights()
        self._weights[FLOOR] = 0
        self._survey(run)
        hottest = self._weights[: len(Fault)].max() / 2 if rough else 0
        time = min(USUAL_SLICE, run.root.time_limit / SLICES)
        time = max(time, min(SLICE_PER_PERSON * len(self.cohort.people), run.root.time_limit / 50))
        count = int(max(FEWEST_STEPS, min(steps / SLICES, STEPS_PER_SECOND * time)))
        taken, done, sealed = 0, 0.0, False
        while done < 1 and not run.over and not self._is_perfect(bound):
            if self.cohort.fair and not sealed:
                sealed = self._raise_floor(done, unit, run)
            temperature = _temperature(done, unit, hottest, self._skills.weight.min(initial=1))
            before = run.seconds
            taken += count * self._wander(count, temperature, run)
            self._survey(run)
            # The clock has a say only where the steps do not fit, so other runs repeat exactly.
            spent, clock = run.seconds - before, run.seconds / max(run.time_limit, 1e-9)
            done = max(taken / steps, (clock - GRACE) / (1 - GRACE - FREEZE / 4))
            if spent > max(3 * time, run.root.time_limit / 50):
                count = max(FEWEST_STEPS, count // 2)
            if run.due:
                run.report(round(self.score, 6), bound)
        if done < 1 - FREEZE and not self._is_perfect(bound):
            # Stopped while hot: a moment at no temperature takes most of what is within reach.
            self._wander(max(count, SHORTEST_SHARED_SLICE), 0.0, run)
            self._survey(run)

    def _is_perfect(self, bound: Fraction) -> bool:
        return not any(self.rank[:-2]) and not self.cohort.fair and self.score >= bound

    def _set_weights(self) -> float:
        """Weigh each kind of fault above what one move can gain, and above the next kind."""
        skills, demands, seating = self._skills, self._demands, self._seating
        size = max(1.0, float(seating.size[:-1].mean()))
        mean_weight = self._encoding.total / max(1, len(self._encoding.units.skill))
        ties = float(skills.ties.mean()) if len(skills.ties) else 0.0
        unit = max(size * mean_weight, ties) or 1.0
        largest = max(seating.size[:-1].max(), demands.least.max()) + 1
        dearest_pair = skills.pair_cost + self._encoding.dearest_tie
        weight = 2 * largest * (skills.held.max() + dearest_pair) + 10 * unit
        used = {tag.kind for tag in self.cohort.tags}
        used |= {Fault.MOVED} if self.cohort.home else set()
        used |= {Fault.MIXED, Fault.MISFIT} if self.cohort.shared else set()
        if len(demands.needs.item) or not demands.everyone:
            used |= {Fault.UNCOVERED, Fault.MISSING}
        if len(demands.limit) or self.cohort.pins or self.cohort.most_teams > 1:
            used.add(Fault.RULE)
        for kind in sorted(used, reverse=True):
            self._weights[kind] = weight
            weight *= FAULT_RATIO
        if not demands.everyone:
            # A whole team, however high or low its score, is worth less than a staffed task.
            whole = largest * (self._encoding.total + largest * dearest_pair)
            self._weights[Fault.UNCOVERED] += whole
            self._weights[Fault.RULE] += FAULT_RATIO * whole
        return unit

    def _raise_floor(self, done: float, unit: float, run: Run) -> bool:
        """Press on the teams below a floor just above the best so far. Near the end, seal it."""
        best_floor, sealing = -self.rank[-2], done > 0.85
        shares = self._out[:, -2] / np.maximum(1, self._seating.size[:-1])
        if sealing:
            self._seating = deepcopy(self._best)
            self._weights[FLOOR], self._weights[FLOOR_WEIGHT] = best_floor, 1e3
        else:
            step = max((shares.mean() - best_floor) / 8, unit / self._demands.most.max() ** 2 / 2)
            self._weights[FLOOR], self._weights[FLOOR_WEIGHT] = best_floor + step, 1 + 8 * done
        self._survey(run)
        return sealing

    def _wander(self, steps: int, temperature: float, run: Run) -> int:
        """Take `steps` steps in each of one or two parts of the teams. Return how many parts."""
        teams = self._random.permutation(len(self._out))
        shared = self.cohort.everyone and len(teams) >= LEAST_TEAMS_TO_SHARE
        parts = np.array_split(teams, 2) if shared else [teams]
        calls = []
        for part, scratch, board in zip(parts, self._scratch, self._boards, strict=False):
            # Padded, so that two threads' states never share a cache line.
            state = self._random.integers(1, 2**63, 32, np.uint64)
            walk = Walk(part, state, TOLERANCES, scratch, board)
            fixed = (self._skills, self._demands, self._weights, self._seating)
            calls.append((*fixed, walk, steps, float(temperature)))
        run.call_each(wander, calls, steps >= SHORTEST_SHARED_SLICE)
        return len(parts)

    def _survey(self, run: Run) -> None:
        """Judge the teams afresh, and keep them if they are the best so far."""
        seating, out = self._seating, self._out
        run.call(survey, self._skills, self._demands, self._weights, seating, self._scratch[0], out)
        totals, weakest = out.sum(axis=0), 0.0
        if self.cohort.fair:
            weakest = float((out[:, -2] / seating.size[:-1]).min())
        if not self.cohort.everyone:
            totals[Fault.MISSING], totals[-1] = 0, out[out[:, Fault.UNCOVERED] == 0, -1].sum()
        rank = (*totals[: len(Fault)].tolist(), -weakest, -float(totals[-1]))
        if rank < self.rank:
            self.rank, self._best = rank, deepcopy(seating)


def _temperature(done: float, unit: float, hottest: float, least_weight: float) -> float:
    """Cool geometrically: through the faults' weights if there are faults, then for the score."""
    settle = SETTLE if hottest > HOT * unit else 0.0
    marks = [0, settle, 1 - FREEZE, 1]
    frozen = min(COLD * unit, least_weight) / 10
    heats = [max(hottest, HOT * unit), HOT * unit, COLD * unit, frozen]
    return float(np.exp(np.interp(done, marks, np.log(heats))))
