"""A small set of rules that no split keeps together, by QuickXplain (Junker 2004).

A rule is dropped only where CP-SAT proves that the others still conflict. So the set that is left
always conflicts, and it is minimal unless a solve ran out of time.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain, islice
from math import inf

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


def conflicting_rules(layouts: Layouts, binding: Collection[Measure], run: Run) -> list[Rule]:
    """Return rules of the `binding` measures that conflict, given that all of them together do.

    The sizes of the teams and their needs always hold, so with none the conflict lies in those.
    """
    each = chain.from_iterable(map(layouts.cohorts, layouts.counts))
    cohorts = list(islice(each, PARAMS.cohorts + 1))
    rules = [rule for rule in layouts.first.rules if rule.measure in binding]
    position = {id(rule): at for at, rule in enumerate(rules)}

    def conflict(some: Sequence[Rule]) -> bool:
        ordered = sorted(some, key=lambda rule: position[id(rule)])
        return all(
            _is_infeasible(replace(cohort, rules=ordered), binding, run.part(SHARE_EACH))
            for cohort in cohorts
        )

    def needed(kept: list[Rule], doubtful: list[Rule], has_grown: bool) -> list[Rule]:
        """Return those of `doubtful` that conflict with `kept`, as all of them do."""
        if has_grown and conflict(kept):
            return []
        if len(doubtful) <= 1 or run.over:
            return doubtful
        first, second = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        of_second = needed(kept + first, second, True)
        return needed(kept + of_second, first, bool(of_second)) + of_second

    if len(cohorts) > PARAMS.cohorts:
        return rules
    kept = list(layouts.limiting_rules)
    return kept + needed(kept, [r for r in rules if not any(r is k for k in kept)], True)


def _is_infeasible(cohort: Cohort, binding: Collection[Measure], run: Run) -> bool:
    """Whether it is proved that every split violates a binding measure."""
    index = ConstraintIndex(cohort)
    caps = {level: 0 for level, measure in enumerate(cohort.order) if measure in binding}
    try:
        if cohort.projects:
            assignment = AssignmentModel(index, cohort.people)
            if assignment.minimise(0, caps, None, run)[1] == inf:
                return True
        model = whole_model(index, cohort.people, caps, PARAMS.seats, run)
    except NoModel:
        return False
    return model is not None and Solve(model.model, run, quick=True).result().bound == inf
