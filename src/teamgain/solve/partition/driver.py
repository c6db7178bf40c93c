"""Lexicographic search for a split: which method works on each stage, and for how long.

Every method offers its splits to one incumbent, which has them judged, and records its proofs
there. So methods need not trust each other, and the search can stop after any of them. Each stage
takes a share of the time that is left, so what one does not need goes to the later ones.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.model.constraints import Company
from teamgain.model.measure import SCORE
from teamgain.solve.common.run import NotCompiled, Run
from teamgain.solve.jit import background
from teamgain.solve.partition.annealing.repair import effort_of
from teamgain.solve.partition.annealing.schedule import ALWAYS_UP_TO
from teamgain.solve.partition.bounds import SplitBounds
from teamgain.solve.partition.column_generation.proof import Prover, is_in_reach, proof_share
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.construct import counts_to_try, first_split
from teamgain.solve.partition.exact import enumerate_all
from teamgain.solve.partition.incumbent import Incumbent, Value
from teamgain.solve.partition.local_search import LocalSearch
from teamgain.solve.partition.staffing.driver import staff
from teamgain.solve.partition.staffing.stages import one_by_one
from teamgain.solve.single.network.distance_table import has_table, require_table

if TYPE_CHECKING:
    from teamgain.solve.partition.constraint_search import ConstraintSearch
    from teamgain.solve.partition.lns.search import LargeNeighbourhoodSearch


@dataclass
class SplitParams:
    """Which method a class gets. A share is one of the time that is left at that point."""

    # Up to this many people, the rules are left to CP-SAT alone, and compiled code is not awaited.
    small_class: int = 60
    # The seconds that such a class spends on the stages for which the annealer is not yet compiled,
    # and the share of them that each takes. A larger class looks this often whether it is.
    seconds_uncompiled: float = 2.0
    uncompiled_share: float = 0.6
    # CP-SAT is of no use with larger teams, or with fewer seconds for each person.
    largest_mean_team: int = 60
    least_seconds_each: float = 5e-4
    # Judging and describing teams takes about this long a person, and has to fit in the limit too.
    report_seconds_each: float = 3e-5
    # With a hard rule broken there is no result at all, so its repair gets this long past the end.
    grace_seconds: float = 0.4
    enumeration_share: float = 0.8
    first_models_share: float = 0.5
    first_annealing_share: float = 0.3
    fewest_violations_share: float = 0.55
    bound_share: float = 0.15
    # The open stages share the time by weight. A count of violations has 1, the first open stage
    # and a sum of ranks have the main weight, and a stage that can gain little has the slight one.
    main_weight: float = 8
    learning_weight: float = 2
    slight_weight: float = 0.4
    # LNS and the annealer take turns of about this share of the time limit, at these usual speeds.
    turn_share: float = 0.12
    lns_work_each_second: float = 0.5
    annealing_steps_each_second: float = 7e5
    # The annealer gets its first turn once LNS closes less than this share of the gap in one.
    expected_gain: float = 0.15
    # Of the whole model of the score, where compiled methods follow it.
    whole_score_share: float = 0.15
    # The shares of its usual steps that annealing gets: for a first look, and before a proof.
    glance: float = 0.03
    before_proof: float = 0.1
    least_seconds_for_proof: float = 1.0
    most_cohorts: int = 13


PARAMS = SplitParams()
PRECOMPILE = "teamgain.solve.partition.precompile"


class Outcome(NamedTuple):
    """`bounds` is for splits only. A search that `lacked_kernels` would do better next time."""

    incumbent: Incumbent
    bounds: SplitBounds | None
    lacked_kernels: bool = False


def arrange(
    layouts: Layouts,
    whole_run: Run,
    start: Sequence[Arrangement] = (),
    waits_for_compiler: bool = False,
) -> Outcome:
    """Search for the best teams. `start` has splits of the same people and places to begin from."""
    cohort = layouts.first
    if network := cohort.problems[0].network:
        if not (cohort.everyone or has_table(network, whole_run)):
            return Outcome(one_by_one(cohort, whole_run), None)
        require_table(network, whole_run)
    run, spared = whole_run.part(1), len(cohort.people) * PARAMS.report_seconds_each
    run.time_limit = max(run.time_limit / 2, run.time_limit - spared)
    if not cohort.everyone:
        return Outcome(staff(layouts, run), None)
    if not waits_for_compiler:
        run.compile_elsewhere = lambda: background.start(PRECOMPILE)
    search = _SplitSearch(layouts, run.seed)
    if not enumerate_all(layouts, search.incumbent, run.part(PARAMS.enumeration_share)):
        search.begin(start, run)
        search.solve_stages(run)
    lacked_kernels = search.lacks_kernels and not search.incumbent.is_optimal
    return Outcome(search.incumbent, search.bounds, lacked_kernels)


class _SplitSearch:
    def __init__(self, layouts: Layouts, seed: int) -> None:
        self._layouts, self._sample, self._seed = layouts, layouts.first, seed
        self._encoding, self._cohorts = encode(self._sample), cache(self._cohorts_with)
        self.incumbent = Incumbent(self._sample, layouts.counts)
        self.bounds = SplitBounds(self._sample, self._encoding)
        self.bounds.record(layouts.counts, self.incumbent)
        self._local = LocalSearch(self._sample, self.incumbent, self._encoding, seed)
        self._is_small = len(self._sample.people) <= PARAMS.small_class
        self._constraint_search: ConstraintSearch | None = None
        self.lacks_kernels, self._seconds_uncompiled = False, PARAMS.seconds_uncompiled

    def _cohorts_with(self, count: int) -> list[Cohort]:
        cohorts = list(islice(self._layouts.cohorts(count), PARAMS.most_cohorts))
        return [self._sample, *cohorts[1:]] if count == len(self._sample.places) else cohorts

    def _cpsat(self, run: Run) -> "ConstraintSearch | None":
        """Return the search by CP-SAT, unless the class is too large for it in the time."""
        cohort = self.incumbent.best.cohort
        people = len(cohort.people)
        is_hurried = run.root.time_limit < people * PARAMS.least_seconds_each
        has_huge_teams = people > PARAMS.largest_mean_team * len(cohort.places)
        if run.over or is_hurried or (has_huge_teams and not cohort.projects):
            return None
        if self._constraint_search is None:
            with run.paused():
                from teamgain.solve.partition.constraint_search import ConstraintSearch
            self._constraint_search = ConstraintSearch(self._cohorts, self.incumbent, self._seed)
        return self._constraint_search

    def _anneal(
        self, levels: Sequence[int], effort: float, run: Run, start: Arrangement | None = None
    ) -> bool:
        """Return whether the annealer ran, which it does not while it is being compiled."""
        try:
            self._local.improve(levels, effort, run, start)
            self.lacks_kernels = False
        except NotCompiled:
            self.lacks_kernels = True
        return not self.lacks_kernels

    @property
    def _has_open_rules(self) -> bool:
        return self.incumbent.proved < self._sample.first_learning

    def begin(self, given: Sequence[Arrangement], run: Run) -> None:
        """Find a good first split, and with it the number of teams."""
        incumbent, starts = self.incumbent, list[Arrangement]()
        if 0 < run.time_limit < run.root.time_limit:  # Searches for alternatives share that time.
            self._seconds_uncompiled *= run.time_limit / run.root.time_limit
        for earlier, teams in given:
            names = [place.name for place in earlier.places]
            for cohort in self._cohorts(len(names)) if len(names) in self._layouts.counts else ():
                if [place.name for place in cohort.places] == names:
                    incumbent.offer(cohort, teams)
        for count in counts_to_try(self._layouts, incumbent):
            if starts and (run.over or not self._may_beat(count)):
                continue
            cohort = self._cohorts(count)[0]
            for level, bound in cohort.lower_bound().items():
                incumbent.add_bound(count, level, bound)
            starts.append(Arrangement(cohort, cohort.tidied(first_split(cohort, self._seed))))
            incumbent.offer(*starts[-1])
            if len(self._layouts.counts) > 1 and not (self._is_small and self._has_open_rules):
                self._anneal(range(incumbent.compared), PARAMS.glance, run.part(0.05), starts[-1])
        is_cpsat_first = self._is_small or self._sample.projects
        cpsat = self._cpsat(run) if self._has_open_rules and is_cpsat_first else None
        if cpsat and (cpsat.start(run.part(PARAMS.first_models_share)) or self._is_small):
            return
        if cpsat and self._has_open_rules:
            part = run.part(PARAMS.fewest_violations_share)
            cpsat.start_with_fewest_violations(part, self._repaired)
        elif self._has_open_rules:
            part = run.part(PARAMS.first_annealing_share)
            self._anneal(self._first_levels, PARAMS.glance, part, incumbent.best)

    @property
    def _first_levels(self) -> range:
        """The rules' levels, up to the first that is an amount or has slack."""
        sample = self._sample
        amounts = (at for at, measure in enumerate(sample.order) if not measure.counts)
        return range(min(sample.first_learning, *(at + 1 for at in (*amounts, *sample.slack))))

    def _repaired(self, run: Run) -> Arrangement:
        """Anneal a copy of the incumbent, so that a run that is cut short leaves no trace."""
        fork = self.incumbent.fork()
        local = LocalSearch(self._sample, fork, self._encoding, self._seed)
        with suppress(NotCompiled):
            local.improve(self._first_levels, PARAMS.glance, run, fork.best)
        return fork.best

    def _may_beat(self, count: int) -> bool:
        key = self.incumbent.key
        return self.incumbent.lower_bounds_at(count, key) < list(key)

    def solve_stages(self, run: Run) -> None:
        incumbent = self.incumbent
        for stage in range(len(incumbent.levels)):
            if stage and incumbent.objective[0]:
                return
            is_late = stage and run.over and len(self._sample.people) > ALWAYS_UP_TO
            if not is_late and stage in (open_stages := incumbent.open_stages()):
                part = run.part(self._share_of(stage, open_stages))
                if self._sample.first_learning <= stage < incumbent.compared:
                    self._raise_learning(stage, part)
                else:
                    self._lower_violations(stage, part)
            incumbent.settle(stage)

    def _share_of(self, stage: int, open_stages: Sequence[int]) -> float:
        """Share the time out among the open stages, most of it to the first and to the ranks."""
        if stage == 0:
            return 1  # Nothing else counts while a hard rule is broken.
        incumbent, order = self.incumbent, self._sample.order
        has_learning = self._encoding.total or self._sample.problems[0].ties

        # The search for an earlier stage lowers the next amount too, so its time is not lost.
        rules = (at for at in open_stages if stage <= at < incumbent.compared)
        amounts = [at for at in rules if not (order[at].counts or order[at].is_learning)]

        def weight(at: int) -> float:
            if at >= incumbent.compared or (order[at] == SCORE and not has_learning):
                return PARAMS.slight_weight
            if at == open_stages[0] or at in amounts[:1] or (at == stage and amounts):
                return PARAMS.main_weight
            return PARAMS.learning_weight if order[at].is_learning else 1

        later = {*open_stages, *range(incumbent.compared, len(incumbent.levels))}
        return weight(stage) / sum(weight(at) for at in later if at >= stage)

    def _lower_violations(self, stage: int, run: Run) -> None:
        incumbent = self.incumbent
        self._bound_requests(stage, run.part(PARAMS.bound_share))
        if stage not in incumbent.open_stages():
            return
        cpsat = self._cpsat(run)
        if cpsat and cpsat.is_solved_whole(stage):
            cpsat.solve(stage, run)
        elif cpsat:
            self._take_turns(stage, cpsat.neighbourhood_search(stage), run)
        if self._is_repairable or (not cpsat and stage < incumbent.compared):
            self._anneal([stage], 1, run)
        if self._is_repairable and run.over:
            grace = replace(run.part(1), time_limit=PARAMS.grace_seconds, cancel=None)
            self._anneal([stage], 1, grace)

    @property
    def _is_repairable(self) -> bool:
        """Whether a hard rule is broken, and nothing proves that it must be."""
        return self.incumbent.objective[0] > 0 == self.incumbent.lower_bounds[0]

    def _take_turns(self, stage: int, lns: "LargeNeighbourhoodSearch", run: Run) -> None:
        """Give the next turn to LNS or to the annealer, whichever gained more in its last one.

        LNS does better where rules are tight, and annealing where a project has many alike teams.
        A turn is counted in work, so the clock only ends the search.
        """
        incumbent, seconds = self.incumbent, PARAMS.turn_share * min(run.root.time_limit, 60)
        effort = effort_of(self._sample, seconds * PARAMS.annealing_steps_each_second)
        gap = incumbent.key[stage] - incumbent.lower_bounds[stage]
        by_lns: Value = inf
        by_annealing: Value = PARAMS.expected_gain * gap
        while stage in incumbent.open_stages() and not run.over:
            before, is_lns = incumbent.key, by_lns >= by_annealing and not lns.is_done
            if is_lns:
                lns.improve(run, work=seconds * PARAMS.lns_work_each_second)
                incumbent.offer(*lns.best)
            elif not (by_annealing and self._anneal([stage], effort, run)) and lns.is_done:
                return
            after = incumbent.key
            gain = inf if after[:stage] < before[:stage] else before[stage] - after[stage]
            by_lns, by_annealing = (gain, by_annealing) if is_lns else (by_lns, gain)
            if not is_lns and gain:
                lns.restart()

    def _bound_requests(self, stage: int, run: Run) -> None:
        """What holds for a number of teams also holds for more, which are no larger."""
        sample, incumbent = self._sample, self.incumbent
        is_asked = any(sample.level[ask.measure] == stage for ask in sample.constraints_of(Company))
        if is_asked and self._cpsat(run):
            from teamgain.solve.partition.cpsat.requests import fewest_unmet

            satisfied = [level for level in range(stage) if not incumbent.key[level]]
            given = [0 if level in satisfied else inf for level in range(stage)]
            for cohort in dict.fromkeys([incumbent.best.cohort, sample]):
                bound = fewest_unmet(cohort, stage, satisfied, run)
                for count in (c for c in self._layouts.counts if c >= len(cohort.places)):
                    incumbent.add_bound(count, stage, bound, given)

    def _raise_learning(self, stage: int, run: Run) -> None:
        """Work on the score, or on a stage after it."""
        incumbent, cohort = self.incumbent, self.incumbent.best.cohort
        share = proof_share(cohort, self._encoding)
        # Choices leave so few splits that the whole model is often proved at once.
        is_tight = cohort.projects and stage > 1 and incumbent.proved == stage
        if is_tight and (cpsat := self._cpsat(run)):
            cpsat.prove(stage, run.part(PARAMS.whole_score_share))
        if stage not in incumbent.open_stages():
            return
        if not self._anneal([stage] if share else [], PARAMS.before_proof, run.part(0.1)):
            self._while_compiling(stage, run)
            if self.lacks_kernels:
                return
        if share and cohort.order[stage] == SCORE:
            self._generate_columns(run.part(share))
        if stage in incumbent.open_stages():
            self._anneal([stage], 1, run)
        if stage not in incumbent.open_stages() or run.left < PARAMS.least_seconds_for_proof:
            return
        if not share and cohort.order[stage] == SCORE and is_in_reach(cohort, self._encoding):
            self._generate_columns(run)
        elif self._is_small and (cpsat := self._cpsat(run)):
            cpsat.prove(stage, run)

    def _while_compiling(self, stage: int, run: Run) -> None:
        """Search with CP-SAT until the annealer is ready. A small class does not wait for it."""
        cpsat = self._cpsat(run)
        if cpsat and self._is_small:
            part = run.at_most(PARAMS.uncompiled_share * self._seconds_uncompiled)
            cpsat.solve(stage, part)
            self._seconds_uncompiled -= part.seconds
        while not (self._is_small or run.over or self._anneal([], 0, run)):
            part = run.at_most(PARAMS.seconds_uncompiled)
            if cpsat:
                cpsat.improve(stage, part)
            part.wait()

    def _generate_columns(self, run: Run) -> None:
        try:
            Prover(self._layouts, self.incumbent, self._encoding).prove(run)
        except NotCompiled:
            self.lacks_kernels = True
