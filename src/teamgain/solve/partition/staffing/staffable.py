"""How many tasks can be staffed at once: an integer program over the holders of scarce skills."""

from collections import defaultdict
from math import ceil, inf

from teamgain.evaluate.cohort import Cohort
from teamgain.model.need import Need
from teamgain.model.task import Team
from teamgain.solve.common.run import Run
from teamgain.solve.highs import Program
from teamgain.solve.partition.incumbent import Incumbent

MOST_ENTRIES = 200_000


def most_cores(cohort: Cohort, incumbent: Incumbent, run: Run) -> dict[int, Team]:
    """Return the holders that each of as many tasks as possible gets, and claim that number.

    The program knows only needs, sizes and pins, so a core may not grow into a team.
    """
    program, seats = Program(), defaultdict[int, dict[int, int]](dict)
    asked = sum(need.count for problem in cohort.problems for need in problem.needs)
    staffed = [
        program.variable(lower=at not in cohort.optional) for at in range(len(cohort.places))
    ]
    for at, problem in enumerate(cohort.problems):
        own = {person: program.variable(lower=1) for person in problem.included}
        is_roomy = sum(need.count for need in problem.needs) + len(own) <= problem.largest
        for need in problem.needs:
            holders = cohort.holders(need)
            if not is_roomy or len(holders) * cohort.most_teams < asked:
                own |= {person: program.variable() for person in holders if person not in own}
                program.row({own[p]: 1 for p in holders} | {staffed[at]: -need.count}, least=0)
        program.row(dict.fromkeys(own.values(), 1) | {staffed[at]: -problem.largest}, most=0)
        for person, variable in own.items():
            seats[person][at] = variable
        if program.entries > MOST_ENTRIES or run.over:
            return {}
    for own in seats.values():
        program.row(dict.fromkeys(own.values(), 1), most=cohort.most_teams)
    sizes = {each: problem.size[0] for each, problem in zip(staffed, cohort.problems, strict=True)}
    program.row(sizes, most=len(cohort.people) * cohort.most_teams)
    values, bound = program.minimise(dict.fromkeys(staffed, -1), [], run)
    if abs(bound) < inf:
        count = len(cohort.places)
        incumbent.add_bound(count, cohort.level[Need.measure], count + ceil(bound - 1e-3), [0])
    if values is None:
        return {}
    return {
        at: tuple(person for person, own in seats.items() if at in own and values[own[at]] > 0.5)
        for at, variable in enumerate(staffed)
        if values[variable] > 0.5
    }
