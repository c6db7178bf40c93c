"""The stages that HiGHS does: the assignment to projects, and the violations of a small class."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from math import ceil, inf

from teamgain.arrays import Floats
from teamgain.evaluate.cohort import Cohort
from teamgain.model.need import Need
from teamgain.rules.keep import Keep
from teamgain.solve.common.run import Run
from teamgain.solve.highs import Solution
from teamgain.solve.partition.incumbent import Incumbent, Value
from teamgain.solve.partition.program import SplitProgram

MOST_SEATS_IN_FULL = 3_000
MOST_PEOPLE = 20_000


def _by_project(cohort: Cohort) -> list[list[int]]:
    runs = groupby(range(len(cohort.places)), lambda at: cohort.places[at].project)
    return [list(places) for _, places in runs]


def _minimise(
    model: SplitProgram, column: int, given: Sequence[Value], run: Run, then: int | None = None
) -> Solution:
    """Return the least violations of a measure, with each of the first measures at most `given`.

    The measure `then`, in which a person has at most one violation, decides between equals.
    """
    caps = [(model.violations[at], float(cap)) for at, cap in enumerate(given) if cap < inf]
    objective = Counter[int]() if then is None else model.violations[then].copy()
    weight = 1 if then is None else model.people + 1
    objective.update(
        {variable: weight * each for variable, each in model.violations[column].items()}
    )
    found = model.program.minimise(objective, caps, run)
    return found._replace(
        bound=found.bound if abs(found.bound) == inf else ceil(found.bound - 1e-3) // weight
    )


def _value(model: SplitProgram, column: int, values: Floats) -> int:
    return round(
        sum(values[variable] * factor for variable, factor in model.violations[column].items())
    )


def assign_to_projects(cohort: Cohort, incumbent: Incumbent, run: Run) -> list[list[int]] | None:
    """Return the best assignment by needs and seats alone, and claim its bounds."""
    if len(cohort.people) > MOST_PEOPLE or run.over:
        return None
    model, count = SplitProgram(cohort, _by_project(cohort), [Need.measure]), len(cohort.places)
    columns = [at for at in range(1, len(cohort.order)) if model.violations[at]]
    if not columns:
        return None
    # Usually all measures but the last can be free of violations, and then one program does.
    given: list[Value] = [0 if at in (0, *columns) else inf for at in range(columns[-1])]
    values, bound = _minimise(model, columns[-1], given, run.part(0.9))
    if bound < inf:
        incumbent.add_bound(count, columns[-1], bound, given)
        return None if values is None else model.teams(values)
    given, keep = [0], cohort.level.get(Keep.measure, 0)
    for column in columns:
        given += [inf] * (column - len(given))
        part = run.part(1 if column == columns[-1] else 0.5)
        # If the time ends before the turn of `keep`, the class must not be left scattered.
        found = _minimise(model, column, given, part, keep if column < keep else None)
        if found.bound == inf and values is None:
            incumbent.add_bound(count, 0, 1)
        if found.values is None:
            break
        incumbent.add_bound(count, column, found.bound, given)
        values = found.values
        given.append(_value(model, column, values))
    return None if values is None else model.teams(values)


def can_settle(cohort: Cohort) -> bool:
    return cohort.everyone and len(cohort.people) * len(cohort.places) <= MOST_SEATS_IN_FULL


def settle_violations(cohort: Cohort, incumbent: Incumbent, is_only: bool, run: Run) -> None:
    """Beat the best split on each kind of violation in turn, or prove that nothing does.

    Proofs are claimed only if this cohort `is_only` one with its number of places.
    """
    model = SplitProgram(cohort, [[at] for at in range(len(cohort.places))], cohort.order)
    count, first_learning = len(cohort.places), cohort.first_learning

    def is_open(column: int) -> bool:
        return (
            incumbent.lower_bounds_at(count, incumbent.objective)[column]
            < incumbent.objective[column]
        )

    for column in range(first_learning):
        if run.over or (column and incumbent.objective[0]):
            return
        if not is_open(column):
            continue
        given, value = incumbent.objective[:column], incumbent.objective[column] if column else 1
        part = run.part(0.6 if any(map(is_open, range(column + 1, first_learning))) else 1)
        values, bound = _minimise(model, column, [*given, value - 1], part)
        if values is not None:
            incumbent.offer(cohort, model.teams(values))
        if is_only:
            incumbent.add_bound(count, column, min(bound, value), given)
