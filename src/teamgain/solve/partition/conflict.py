"""A small set of rules that no split keeps together, by QuickXplain (Junker 2004).

A rule is dropped only where CP-SAT proves that the others still conflict. So the set that is left
always conflicts, and it is minimal unless a test stayed undecided.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain, islice
from math import inf
from typing import NamedTuple

from teamgain.evaluate.cohort import Cohort
from teamgain.evaluate.layouts import Layouts
from teamgain.model.measure import Measure
from teamgain.rules.base import Rule
from teamgain.solve.common.run import Run
from teamgain.solve.partition.constraint_search import PARAMS
from teamgain.solve.partition.cpsat.assignment import AssignmentModel
from teamgain.solve.partition.cpsat.expression import NoModel
from teamgain.solve.partition.cpsat.index import ConstraintIndex
from teamgain.solve.partition.cpsat.model import whole_model
from teamgain.solve.partition.cpsat.solver import Solve

# The share of the time left that one test of some rules may take.
SHARE_EACH = 0.25


class ConflictSet(NamedTuple):
    """`is_minimal` says that every test of a part of the rules was decided."""

    rules: list[Rule]
    is_minimal: bool


class ConflictSearch:
    """Tests of the rules of the `binding` measures. The teams' sizes and needs always hold."""

    def __init__(self, layouts: Layouts, binding: Collection[Measure], run: Run) -> None:
        each = chain.from_iterable(map(layouts.cohorts, layouts.counts))
        self._cohorts = list(islice(each, PARAMS.cohorts + 1))
        self._binding, self._run, self._is_decided = binding, run, True
        self._kept = list(layouts.limiting_rules)
        self.rules = [rule for rule in layouts.first.rules if rule.measure in binding]
        self._position = {id(rule): at for at, rule in enumerate(self.rules)}

    def are_in_conflict(self, rules: Sequence[Rule]) -> bool:
        """Whether it is proved that no split keeps `rules`."""
        return self._conflict(self._kept + self._others(rules))

    def reduced(self, rules: Sequence[Rule]) -> ConflictSet:
        """Return few of `rules`, which conflict. With none, the conflict lies in the sizes."""
        if len(self._cohorts) > PARAMS.cohorts:
            return ConflictSet(list(rules), False)
        needed = self._needed(self._kept, self._others(rules), True)
        return ConflictSet(self._kept + needed, self._is_decided)

    def _others(self, rules: Sequence[Rule]) -> list[Rule]:
        return [rule for rule in rules if not any(rule is kept for kept in self._kept)]

    def _conflict(self, rules: Sequence[Rule]) -> bool:
        ordered = sorted(rules, key=lambda rule: self._position[id(rule)])
        for cohort in self._cohorts:
            cohort, run = replace(cohort, rules=ordered), self._run.part(SHARE_EACH)
            if not (verdict := _is_infeasible(cohort, self._binding, run)):
                self._is_decided &= verdict is not None
                return False
        return len(self._cohorts) <= PARAMS.cohorts

    def _needed(self, kept: list[Rule], doubtful: list[Rule], has_grown: bool) -> list[Rule]:
        """Return those of `doubtful` that conflict with `kept`, as all of them do."""
        if has_grown and self._conflict(kept):
            return []
        if len(doubtful) <= 1:
            return doubtful
        if self._run.over:
            self._is_decided = False
            return doubtful
        first, second = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        of_second = self._needed(kept + first, second, True)
        return self._needed(kept + of_second, first, bool(of_second)) + of_second


def _is_infeasible(cohort: Cohort, binding: Collection[Measure], run: Run) -> bool | None:
    """Whether every split violates a binding measure, or None if that stays undecided."""
    index = ConstraintIndex(cohort)
    caps = {level: 0 for level, measure in enumerate(cohort.order) if measure in binding}
    try:
        if cohort.projects:
            assignment = AssignmentModel(index, cohort.people)
            if assignment.minimise(0, caps, None, run)[1] == inf:
                return True
        model = whole_model(index, cohort.people, caps, PARAMS.seats, run)
    except NoModel:
        return None
    if model is None:
        return None
    solution = Solve(model.model, run, quick=True).result()
    return True if solution.bound == inf else None if solution.values is None else False
