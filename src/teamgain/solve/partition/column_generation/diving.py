"""A diving heuristic: fix the columns that the master uses most, generate more, and repeat."""

import numpy as np

from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import MasterColumns, joined
from teamgain.solve.partition.column_generation.generation import ColumnGeneration
from teamgain.solve.partition.column_generation.master import ZERO
from teamgain.solve.partition.column_generation.params import INTEGER, PRICING


def dive(generation: ColumnGeneration, infeasible: float, run: Run) -> MasterColumns:
    """Return columns that fit together. They may be too few. `generation` is used up.

    No solution scores as little as `infeasible`.
    """
    problem, fixed = generation.problem, [generation.problem.no_columns()]
    limits = problem.least, problem.most
    while problem.teams_left and not run.over and (optimum := generation.solve()):
        usage, columns = optimum.usage, generation.master.columns
        used, before = np.flatnonzero(usage > ZERO), len(fixed)
        least = before + INTEGER.fixed_per_round * problem.teams_left
        for at in used[np.argsort(-usage[used], kind="stable")]:
            column = columns.take(np.array([at]))
            is_wanted = usage[at] >= INTEGER.sure_usage or len(fixed) < least
            if is_wanted and problem.fits(column).all():
                generation.fix(column)
                fixed.append(column)
        if len(fixed) == before:
            break
        generation.converge(infeasible, [PRICING.width], run.part(INTEGER.round_share))
    problem.least, problem.most = limits
    return joined(fixed)
