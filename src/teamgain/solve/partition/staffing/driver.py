"""The stages of `staff`, and their shares of the time."""

from collections.abc import Sequence

from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.layouts import Layouts
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.proof import Prover, is_in_reach, proof_share
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.exact import enumerate_all
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.local_search import LocalSearch
from teamgain.solve.partition.staffing import stages
from teamgain.solve.partition.staffing.lagrangian import bound_by_sizes

# The shares of its usual steps that a first look gets, and annealing before a proof.
GLANCE, BEFORE_PROOF = 0.03, 0.1
LEAST_FOR_PROOF = 1.0  # seconds


def staff(layouts: Layouts, run: Run) -> Incumbent:
    search = _Staffing(layouts, run.seed)
    if not enumerate_all(layouts, search.incumbent, run.part(0.8)):
        search.staff_tasks(run)
        search.raise_score(run)
    return search.incumbent


class _Staffing:
    def __init__(self, layouts: Layouts, seed: int) -> None:
        self.layouts, self.cohort = layouts, layouts.first
        self.incumbent, self.encoding = Incumbent(self.cohort, layouts.counts), encode(self.cohort)
        self.local = LocalSearch(self.cohort, self.incumbent, self.encoding, seed)
        self.possible: Sequence[int] = ()  # the tasks to staff
        stages.count_shortages(self.cohort, self.incumbent)

    def staff_tasks(self, run: Run) -> None:
        cohort, levels = self.cohort, range(self.cohort.first_learning)
        teams = stages.first_staffing(cohort, self.incumbent, run.part(0.6))
        start = Arrangement(cohort, cohort.tidied(teams))
        self.local.improve(levels, GLANCE, run.part(0.2), start)
        self.local.improve(levels, 1, run.part(0.7 if self.encoding.total else 0.95))

    def raise_score(self, run: Run) -> None:
        """Where a proof is in reach, a short search comes before it, and a full one if it fails."""
        cohort, incumbent = self.cohort, self.incumbent
        prover = Prover(self.layouts, incumbent, self.encoding)
        share = proof_share(cohort, self.encoding)
        self._bound_tasks(run.part(0.15 if share else 1))
        self._anneal(BEFORE_PROOF, run.part(0.1))
        prover.prove(run.part(share))
        if not incumbent.is_optimal:
            bound_by_sizes(cohort, self.encoding, incumbent, self.possible, run.part(0.4))
        if not (share and incumbent.is_optimal):
            self._anneal(1, run)
        if not incumbent.is_optimal:
            teams = stages.polished(cohort, incumbent.best.teams, self.possible, run.part(0.4))
            incumbent.offer(cohort, teams)
            stages.trade_tasks(cohort, incumbent, self.possible, run.part(0.5, quiet=True))
        if not share and run.left > LEAST_FOR_PROOF and is_in_reach(cohort, self.encoding):
            prover.prove(run)

    def _bound_tasks(self, run: Run) -> None:
        cohort, incumbent = self.cohort, self.incumbent
        self.possible = stages.bound_by_tasks(cohort, incumbent, run.part(0.25))
        waiting = [at for at in self.possible if not incumbent.best.teams[at]]
        teams = stages.polished(cohort, incumbent.best.teams, waiting, run.part(0.2))
        incumbent.offer(cohort, teams)

    def _anneal(self, effort: float, run: Run) -> None:
        if self.incumbent.objective[0] == 0:
            levels = range(self.cohort.first_learning, len(self.cohort.order))
            self.local.improve(levels, effort, run.part(0.7))
