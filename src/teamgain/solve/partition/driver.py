"""The stages of a search for several teams, and their shares of the time.

Every stage offers its arrangements to one incumbent, which has them judged, and records its proofs
there. So stages need not trust each other, and the search can stop after any of them.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from math import inf
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.model.constraints import Company
from teamgain.model.measure import FAIRNESS, SCORE
from teamgain.model.need import Need
from teamgain.solve.common.run import Run
from teamgain.solve.partition import assignment
from teamgain.solve.partition.annealing.annealer import Annealer
from teamgain.solve.partition.annealing.repair import blend
from teamgain.solve.partition.annealing.schedule import improve
from teamgain.solve.partition.bounds import SplitBounds
from teamgain.solve.partition.column_generation.proof import Prover, is_in_reach, proof_share
from teamgain.solve.partition.company import fewest_unmet
from teamgain.solve.partition.compiled.learning import encode, make_costs, make_skills
from teamgain.solve.partition.construct import first_split
from teamgain.solve.partition.exact import is_small, solve_exactly
from teamgain.solve.partition.incumbent import Incumbent, Value
from teamgain.solve.partition.staffing import stages as staffing
from teamgain.solve.partition.staffing.pooled import bound_by_sizes
from teamgain.solve.single.network.distance_table import has_table, require_table

MOST_TRIALS, TRIAL_SHARE = 8, 0.2
# The share of its usual steps that a first look at a measure gets.
GLANCE, BEFORE_PROOF = 0.03, 0.1
LEAST_FOR_PROOF = 1.0  # seconds
# Judging and describing teams takes about this long a person, and has to fit in the limit too.
SECONDS_PER_PERSON = 3e-5


class Outcome(NamedTuple):
    """`bounds` is for splits only."""

    incumbent: Incumbent
    bounds: SplitBounds | None


def arrange(layouts: Layouts, whole_run: Run) -> Outcome:
    cohort = layouts.first
    if network := cohort.problems[0].network:
        if not (cohort.everyone or has_table(network, whole_run)):
            return Outcome(staffing.one_by_one(cohort, whole_run), None)
        require_table(network, whole_run)
    search, run = _Search(layouts), whole_run.part(1)
    spared = len(search.sample.people) * SECONDS_PER_PERSON
    run.time_limit = max(run.time_limit / 2, run.time_limit - spared)
    if not search.try_everything(run.part(0.8)):
        annealer = search.choose_cohort(run)
        search.settle_violations(annealer, run)
        search.raise_score(annealer, run)
    return Outcome(search.incumbent, search.bounds)


class _Search:
    def __init__(self, layouts: Layouts) -> None:
        self.layouts = layouts
        self.sample = sample = layouts.first
        self.incumbent, self.encoding = Incumbent(sample.order, layouts.counts), encode(sample)
        self.score = sample.level[SCORE]
        self.learning = sample.first_learning
        self.bounds = SplitBounds(sample, self.encoding) if sample.everyone else None
        self.possible: Sequence[int] = ()  # the tasks to staff
        if self.bounds is None:
            staffing.count_shortages(sample, self.incumbent)
        else:
            self._claim_by_counting(self.bounds)

    def _claim_by_counting(self, bounds: SplitBounds) -> None:
        sample, claim = self.sample, self.incumbent.add_bound
        coverable = inf if sample.projects else sample.coverable()
        for count in self.layouts.counts:
            claim(count, self.score, -bounds.score(count))
            if FAIRNESS in sample.level:
                claim(count, sample.level[FAIRNESS], -bounds.gain(count) / len(sample.people))
            if count > coverable:
                claim(count, sample.level[Need.measure], count - coverable)

    def try_everything(self, run: Run) -> bool:
        for count in self.layouts.counts:
            objectives = []
            for cohort in self.layouts.cohorts(count):
                teams = solve_exactly(cohort, run) if is_small(cohort) else None
                if teams is None:
                    return False
                self.incumbent.offer(cohort, teams)
                objectives.append(cohort.objective(teams))
            self.incumbent.add_optimum(count, min(objectives))
        return True

    def choose_cohort(self, run: Run) -> Annealer:
        """Glance at the likeliest numbers of teams, and return the annealer of the best."""
        problem, counts = self.sample.problems[0], self._worth_trying()
        learning = make_skills(self.sample, self.encoding), make_costs(problem, self.encoding.scale)
        columns = range(len(self.sample.order) if len(counts) > 1 else self.learning)
        trials, tried = run.part(2 * TRIAL_SHARE), list[Annealer]()
        for count in counts:
            best = min(tried, key=lambda annealer: annealer.rank, default=None)
            if best and (trials.over or self._floors(count, best) >= list(best.rank)):
                continue
            cohort = (
                self.sample
                if count == len(self.sample.places)
                else next(self.layouts.cohorts(count))
            )
            tried.append(Annealer(cohort, self.encoding, learning, run.seed))
            tried[-1].start_from(self._start(cohort, run), run)
            blend(tried[-1], run.part(0.3 / len(counts)))
            self._improve(tried[-1], columns, GLANCE, run.part(TRIAL_SHARE / len(counts)))
        return min(tried, key=lambda annealer: annealer.rank)

    def _worth_trying(self) -> list[int]:
        """Return the counts with the best floors.

        Between two counts at which all teams have one size, the score is nearly linear. So of many
        counts, only those, the two ends, the count to keep and the most that needs allow are tried.
        """
        counts, people = self.layouts.counts, len(self.sample.people)
        kept = min(counts, key=lambda count: abs(count - self.layouts.preferred))
        if len(counts) > MOST_TRIALS:
            sizes = range(people // counts[-1], people // counts[0] + 1)
            corners = {count for size in sizes for count in (people // size, -(-people // size))}
            corners |= {self.sample.coverable(), counts[0], counts[-1], kept}
            counts = sorted(corners.intersection(counts))
        worst = [inf] * len(self.sample.order)
        ranked = sorted(counts, key=lambda count: self.incumbent.lower_bounds_at(count, worst))
        return list(dict.fromkeys([kept] * bool(self.layouts.preferred) + ranked))[:MOST_TRIALS]

    def _start(self, cohort: Cohort, run: Run) -> Sequence[Sequence[int]]:
        if not cohort.everyone:
            return staffing.first_staffing(cohort, self.incumbent, run.part(0.6))
        for column, floor in cohort.lower_bound().items():
            self.incumbent.add_bound(len(cohort.places), column, floor)
        assigned = cohort.projects and assignment.assign_to_projects(
            cohort, self.incumbent, run.part(0.75)
        )
        return assigned or first_split(cohort, run.seed)

    def _floors(self, count: int, annealer: Annealer) -> list[float]:
        """Return the incumbent's floors in the annealer's terms."""
        scales = [self.encoding.scale if m in (SCORE, FAIRNESS) else 1 for m in self.sample.order]
        objective = [value / scale for value, scale in zip(annealer.rank, scales, strict=True)]
        floors = self.incumbent.lower_bounds_at(count, objective)
        return [float(floor * scale) for floor, scale in zip(floors, scales, strict=True)]

    def _improve(self, annealer: Annealer, columns: Sequence[int], effort: float, run: Run) -> None:
        count = len(annealer.cohort.places)
        ceiling: Value = -self.incumbent.lower_bounds_at(count, [inf] * len(annealer.rank))[
            self.score
        ]
        annealer.ceiling = None if ceiling == inf else Fraction(ceiling)
        improve(annealer, lambda: self._floors(count, annealer), columns, effort, run)

    def _has_open_violations(self, annealer: Annealer) -> bool:
        floors = self._floors(len(annealer.cohort.places), annealer)
        return any(annealer.rank[at] > floors[at] for at in range(self.learning))

    def settle_violations(self, annealer: Annealer, run: Run) -> None:
        """Work on the measures before the score and fairness."""
        cohort, columns, incumbent = annealer.cohort, range(self.learning), self.incumbent
        has_skills = len(annealer.skills.unit_weight) > 0
        run = run.part(0.7 if has_skills else 0.95)
        self._bound_requests(annealer, run.part(0.15))
        if self._has_open_violations(annealer) and assignment.can_settle(cohort):
            self._improve(annealer, columns, 1, run.part(0.3))
            incumbent.offer(cohort, annealer.teams)
            is_only = len(list(islice(self.layouts.cohorts(len(cohort.places)), 2))) == 1
            assignment.settle_violations(cohort, incumbent, is_only, run.part(0.8))
            self._resume(annealer, run)
        self._improve(annealer, columns, 1, run)

    def _bound_requests(self, annealer: Annealer, run: Run) -> None:
        """What holds for a number of teams also holds for more, which are no larger."""
        for column in {
            self.sample.level[ask.measure] for ask in self.sample.constraints_of(Company)
        }:
            satisfied = [at for at in range(min(column, self.learning)) if not annealer.rank[at]]
            given = [0 if at in satisfied else inf for at in range(column)]
            for cohort in dict.fromkeys(
                [annealer.cohort, self.sample] * (annealer.rank[column] > 0)
            ):
                floor = fewest_unmet(cohort, column, satisfied, run)
                for count in (c for c in self.layouts.counts if c >= len(cohort.places)):
                    self.incumbent.add_bound(count, column, floor, given)

    def _resume(self, annealer: Annealer, run: Run) -> None:
        """Hand the incumbent's best arrangement to the annealer."""
        if self.incumbent.best.cohort is annealer.cohort and not self.incumbent.objective[0]:
            annealer.start_from(self.incumbent.best.teams, run)

    def raise_score(self, annealer: Annealer, run: Run) -> None:
        """Where a proof is in reach, a short search comes before it, and a full one if it fails."""
        cohort, incumbent = annealer.cohort, self.incumbent
        prover = Prover(self.layouts, incumbent, self.encoding)
        share = proof_share(cohort, self.encoding)
        if not cohort.everyone:
            self._bound_tasks(annealer, run.part(0.15 if share else 1))
        if share or not cohort.everyone:
            self._search_score(annealer, BEFORE_PROOF, run.part(0.1))
            prover.prove(run.part(share))
            if not cohort.everyone and not incumbent.is_optimal:
                bound_by_sizes(cohort, self.encoding, incumbent, self.possible, run.part(0.4))
            self._resume(annealer, run)
        if not (share and incumbent.is_optimal):
            self._search_score(annealer, 1, run)
        if not share and run.left > LEAST_FOR_PROOF and is_in_reach(cohort, self.encoding):
            prover.prove(run)

    def _bound_tasks(self, annealer: Annealer, run: Run) -> None:
        cohort, incumbent = annealer.cohort, self.incumbent
        incumbent.offer(cohort, annealer.teams)
        self.possible = staffing.bound_by_tasks(cohort, incumbent, run.part(0.25))
        waiting = [at for at in self.possible if not incumbent.best.teams[at]]
        incumbent.offer(
            cohort, staffing.polished(cohort, incumbent.best.teams, waiting, run.part(0.2))
        )
        self._resume(annealer, run)

    def _search_score(self, annealer: Annealer, effort: float, run: Run) -> None:
        cohort, incumbent = annealer.cohort, self.incumbent
        columns = range(self.learning, len(cohort.order))
        if annealer.rank[0] == 0:
            self._improve(annealer, columns, effort, run.part(1 if cohort.everyone else 0.7))
        incumbent.offer(cohort, annealer.teams)
        if not cohort.everyone and not incumbent.is_optimal and effort == 1:
            incumbent.offer(
                cohort,
                staffing.polished(cohort, incumbent.best.teams, self.possible, run.part(0.4)),
            )
            staffing.trade_tasks(cohort, incumbent, self.possible, run.part(0.5, quiet=True))
