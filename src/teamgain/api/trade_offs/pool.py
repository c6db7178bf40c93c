"""The splits that the searches of one request have found. Each search starts from them all."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from operator import le
from typing import NamedTuple

from teamgain.evaluate.cohort import Arrangement
from teamgain.evaluate.judge import evaluate
from teamgain.evaluate.layouts import Layouts
from teamgain.evaluate.result import Teams
from teamgain.model.measure import HARD, Measure
from teamgain.model.need import Need
from teamgain.model.options.standard import STRICT
from teamgain.model.problem import Exact
from teamgain.model.task import Team
from teamgain.report.words import reasons
from teamgain.request.request import Request
from teamgain.rules.base import Rule
from teamgain.solve.common.run import Run
from teamgain.solve.partition.driver import Outcome, arrange
from teamgain.solve.partition.incumbent import Incumbent


class Split(NamedTuple):
    """`values` has each measure that is no sum, signed so that less is better."""

    arrangement: Arrangement
    values: Mapping[Measure, Exact]

    def objective(self, order: Sequence[Measure]) -> list[Exact]:
        sums = (level.parts or [(level, 1)] for level in order)
        return [sum(weight * self.values.get(m, 0) for m, weight in parts) for parts in sums]

    def is_as_good_as(self, other: "Split") -> bool:
        """Whether it is no worse on any measure: weak Pareto dominance."""
        order = list(self.values)
        return all(map(le, self.objective(order), other.objective(order)))


class Pool:
    """Every split here is judged by `request`, whatever order of measures it was found by.

    `main` is the split that the others stand beside. Unless it is `given`, it is the best for the
    request that any search has found. `is_searched` says that the request's own order needs no
    other search.
    """

    def __init__(self, request: Request, layouts: Layouts, given: Teams | None = None):
        self.request, self.layouts = request, layouts
        self.measures = [m for m in layouts.first.order if m != HARD and not m.parts]
        self.splits: list[Split] = []
        self._incumbent: Incumbent | None = None
        self.is_searched = given is None or given.status == "optimal"
        self._given = laid_out(given._arrangement, layouts) if given else []
        if given:
            self.main = _split(given._arrangement)

    def search_as_asked(self, run: Run, share: float) -> Outcome:
        """Find `main` in a share of the time or else in the rest. Raises `NoTeamError`."""
        outcome = self._arrange(self.layouts, run.part(share))
        is_open = self._breaks_rules(outcome.incumbent) and not self.is_impossible(outcome)
        if is_open and share < 1 and not run.over:
            outcome = self._arrange(self.layouts, run)
        incumbent = outcome.incumbent
        if self._breaks_rules(incumbent):
            nearest = evaluate(self.request, incumbent.best, self.request.job)
            if not self.is_impossible(outcome):
                raise reasons.no_split_found(nearest)
            raise reasons.no_split(self.conflict(self.layouts, outcome, run), nearest)
        self._incumbent, self.main = incumbent, _split(incumbent.best)
        self.splits.append(self.main)
        return outcome

    def improve(self, run: Run) -> None:
        """Search for `main` again, unless it is given or proved on the measures before the gain."""
        incumbent = self._incumbent
        if incumbent and incumbent.proved < self.layouts.first.first_learning and not run.over:
            self.search(self.layouts, run)

    def search(
        self, layouts: Layouts, run: Run, *starts: Arrangement
    ) -> tuple[Split | None, Outcome]:
        """Search the same class in another order, or with one more rule."""
        outcome = self._arrange(layouts, run, *starts)
        if self._breaks_rules(outcome.incumbent):
            return None, outcome
        (cohort, teams), own = outcome.incumbent.best, self.layouts.first
        cohort = replace(
            cohort, rules=own.rules, order=own.order, slack=own.slack, only_parts=own.only_parts
        )
        self.splits.append(_split(Arrangement(cohort, teams)))
        if self._incumbent and self._incumbent.offer(cohort, teams):
            self.main = _split(self._incumbent.best)
        return self.splits[-1], outcome

    def _arrange(self, layouts: Layouts, run: Run, *starts: Arrangement) -> Outcome:
        found = (split.arrangement for split in self.splits)
        return arrange(layouts, run, [*self._given, *found, *starts])

    def _binding(self, incumbent: Incumbent) -> list[int]:
        """Return the levels at which a split may have no violation."""
        strict, order = self.request[STRICT], incumbent.order
        return [at for at, m in enumerate(order) if m == HARD or (strict and not m.wish)]

    def _breaks_rules(self, incumbent: Incumbent) -> bool:
        return any(incumbent.objective[at] for at in self._binding(incumbent))

    def is_impossible(self, outcome: Outcome) -> bool:
        """Whether a search has proved that every split breaks a rule that must hold."""
        lower_bounds = outcome.incumbent.lower_bounds
        return any(lower_bounds[at] for at in self._binding(outcome.incumbent))

    def conflict(self, layouts: Layouts, outcome: Outcome, run: Run) -> reasons.SplitConflict:
        """Return a few rules that cannot all hold, once a search has proved that some cannot."""
        from teamgain.solve.partition.conflict import ConflictSearch

        incumbent = outcome.incumbent
        last = next(at for at in self._binding(incumbent) if incumbent.lower_bounds[at])
        binding = incumbent.order[: last + 1]
        search = ConflictSearch(layouts, binding, run)
        rules, is_minimal = search.reduced(search.rules)
        return reasons.split_conflict(self.request, rules, Need.measure in binding, is_minimal)

    def conflict_among(
        self, layouts: Layouts, suspects: Sequence[Rule], run: Run
    ) -> reasons.SplitConflict | None:
        """Return a few of these hard rules that cannot all hold, if that can be proved."""
        from teamgain.solve.partition.conflict import ConflictSearch

        search = ConflictSearch(layouts, [HARD], run)
        if not search.are_in_conflict(suspects):
            return None
        rules, is_minimal = search.reduced(suspects)
        return reasons.split_conflict(self.request, rules, False, is_minimal)

    def judged(self, split: Split) -> Teams:
        result = evaluate(self.request, split.arrangement, self.request.job)
        return replace(result, status="feasible")


def laid_out(given: Arrangement, layouts: Layouts) -> list[Arrangement]:
    """Return given teams on a search's own places, as a start for it, if they fit on those."""
    count = len(given.teams) if layouts.first.places[0].project < 0 else layouts.counts[0]
    if count not in layouts.counts:
        return []
    cohort, waiting = next(layouts.cohorts(count)), defaultdict[int, deque[Team]](deque)
    for place, team in zip(given.cohort.places, given.teams, strict=True):
        waiting[place.project].append(team)
    teams = [waiting[p.project].popleft() if waiting[p.project] else () for p in cohort.places]
    seats_everyone_once = sorted(chain.from_iterable(teams)) == sorted(cohort.people)
    return [Arrangement(cohort, teams)] if seats_everyone_once else []


def _split(arrangement: Arrangement) -> Split:
    cohort, teams = arrangement
    pairs = zip(cohort.order, cohort.objective(teams), strict=True)
    return Split(arrangement, {m: value for m, value in pairs if not m.parts})
