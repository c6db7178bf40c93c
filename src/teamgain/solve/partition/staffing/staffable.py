"""How many tasks can be staffed at once: a CP-SAT model over the holders of scarce skills.

It knows only needs, sizes and pins. So it is a relaxation, and its bound holds for the whole.
"""

from collections import defaultdict
from math import ceil, inf

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from teamgain.evaluate.cohort import Cohort
from teamgain.model.need import Need
from teamgain.model.task import Team
from teamgain.solve.common.run import Run
from teamgain.solve.partition.cpsat.solver import Solve
from teamgain.solve.partition.incumbent import Incumbent
from teamgain.solve.partition.staffing.params import STAFFING


def most_cores(cohort: Cohort, incumbent: Incumbent, run: Run) -> dict[int, Team]:
    """Return the holders that each of as many tasks as possible gets, and claim that number.

    Such a core may not grow into a team.
    """
    model, count = CpModel(), len(cohort.places)
    staffed = [model.new_int_var(int(at not in cohort.optional), 1, "") for at in range(count)]
    if (cores := _add_cores(model, cohort, staffed, run)) is None:
        return {}
    seats = defaultdict(list)
    for core in cores:
        for person, seat in core.items():
            seats[person].append(seat)
    for own in seats.values():
        model.add(LinearExpr.sum(own) <= cohort.most_teams)
    least = [problem.size[0] for problem in cohort.problems]
    model.add(LinearExpr.weighted_sum(staffed, least) <= len(cohort.people) * cohort.most_teams)
    model.minimize(count - LinearExpr.sum(staffed))
    values, bound, *_ = Solve(model, run, quick=True).result()
    if abs(bound) < inf:
        incumbent.add_bound(count, cohort.level[Need.measure], ceil(bound - 1e-3), [0])
    return {
        at: tuple(person for person, seat in core.items() if values[seat.index])
        for at, core in enumerate(cores)
        if values and values[staffed[at].index]
    }


def _add_cores(
    model: CpModel, cohort: Cohort, staffed: list[IntVar], run: Run
) -> list[dict[int, IntVar]] | None:
    """Return each task's seats by person, unless the model would be too large or take too long."""
    asked = sum(need.count for problem in cohort.problems for need in problem.needs)
    cores, entries = [], 0
    for problem, is_staffed in zip(cohort.problems, staffed, strict=True):
        core = {person: model.new_int_var(1, 1, "") for person in problem.included}
        is_roomy = sum(need.count for need in problem.needs) + len(core) <= problem.largest
        for need in problem.needs:
            holders = cohort.holders(need)
            if not is_roomy or len(holders) * cohort.most_teams < asked:
                core |= {person: model.new_bool_var("") for person in holders if person not in core}
                model.add(LinearExpr.sum([core[p] for p in holders]) >= need.count * is_staffed)
                entries += len(holders)
        model.add(LinearExpr.sum(list(core.values())) <= problem.largest * is_staffed)
        cores.append(core)
        if (entries := entries + len(core)) > STAFFING.most_core_entries or run.over:
            return None
    return cores
