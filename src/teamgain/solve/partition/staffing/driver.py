"""The stages of `staff`: first as many tasks as possible, and then the best score.

Each stage offers its arrangements and bounds to one incumbent, so the search can stop after any.
"""

from collections.abc import Sequence

from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.layouts import Layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.proof import Prover, proof_share
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.exact import enumerate_all
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.local_search import LocalSearch
from teamgain.solve.partition.staffing import stages
from teamgain.solve.partition.staffing.lagrangian import bound_by_sizes
from teamgain.solve.partition.staffing.params import STAFFING


def staff(layouts: Layouts, run: Run) -> Incumbent:
    search = _StaffingSearch(layouts, run.seed)
    if not enumerate_all(layouts, search.incumbent, run.part(STAFFING.enumeration_share)):
        search.staff_tasks(run)
        search.raise_score(run)
    return search.incumbent


class _StaffingSearch:
    def __init__(self, layouts: Layouts, seed: int) -> None:
        self.layouts, self.cohort = layouts, layouts.first
        self.incumbent, self.encoding = Incumbent(self.cohort, layouts.counts), encode(self.cohort)
        self.local = LocalSearch(self.cohort, self.incumbent, self.encoding, seed)
        self.possible: Sequence[int] = ()  # the tasks to staff
        stages.count_shortages(self.cohort, self.incumbent)

    def staff_tasks(self, run: Run) -> None:
        cohort, levels = self.cohort, range(self.cohort.first_learning)
        teams = stages.first_staffing(cohort, self.incumbent, run.part(STAFFING.construction_share))
        start = Arrangement(cohort, cohort.tidied(teams))
        self.local.improve(levels, STAFFING.repair_effort, run.part(STAFFING.repair_share), start)
        self.local.improve(levels, 1, run.part(STAFFING.needs_share if self.encoding.total else 1))

    def raise_score(self, run: Run) -> None:
        """Where a proof is in reach, a short search comes before it, and a full one if it fails."""
        cohort, incumbent = self.cohort, self.incumbent
        share = proof_share(cohort, self.encoding)
        self._bound_tasks(run.part(STAFFING.tasks_share_before_proof if share else 1))
        self._anneal(STAFFING.effort_before_proof, run.part(STAFFING.share_before_proof))
        if share:
            Prover(self.layouts, incumbent, self.encoding).prove(run.part(share))
        if not incumbent.is_optimal:
            part = run.part(STAFFING.lagrangian_share)
            bound_by_sizes(cohort, self.encoding, incumbent, self.possible, part)
        if not (share and incumbent.is_optimal):
            self._anneal(1, run)
        if not incumbent.is_optimal:
            self._reoptimise(self.possible, run.part(STAFFING.polishing_share))
            part = run.part(STAFFING.trading_share, quiet=True)
            stages.trade_tasks(cohort, incumbent, self.possible, part)

    def _bound_tasks(self, run: Run) -> None:
        cohort, incumbent = self.cohort, self.incumbent
        part = run.part(STAFFING.task_bounds_share)
        self.possible = stages.bound_by_tasks(cohort, incumbent, part)
        waiting = [at for at in self.possible if not incumbent.best.teams[at]]
        self._reoptimise(waiting, run.part(STAFFING.waiting_tasks_share))

    def _reoptimise(self, tasks: Sequence[int], run: Run) -> None:
        teams = stages.polished(self.cohort, self.incumbent.best.teams, tasks, run)
        self.incumbent.offer(self.cohort, teams)

    def _anneal(self, effort: float, run: Run) -> None:
        if self.incumbent.objective[0] == 0:
            levels = range(self.cohort.first_learning, len(self.cohort.order))
            self.local.improve(levels, effort, run.part(STAFFING.annealing_share))
