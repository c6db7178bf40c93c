"""A good solution from the linear program: fix the columns that it uses most, and solve again."""

import numpy as np

from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.formulation import Columns, joined
from teamgain.solve.partition.column_generation.generation import Generation

# A round fixes the columns of which this much is used, and at least this share of the teams left.
SURE, SHARE = 0.9, 0.12
WIDTH = 3


def dive(generation: Generation, lowest: float, run: Run) -> Columns:
    """Return columns that fit together. They may be too few. `generation` is used up.

    No solution scores as little as `lowest`.
    """
    rows, fixed = generation.rows, [generation.rows.no_columns()]
    limits = rows.least, rows.most
    while rows.teams_left and not run.over and (optimum := generation.solve()):
        usage, columns = optimum.usage, generation.master.columns
        used, before = np.flatnonzero(usage > 1e-6), len(fixed)
        least = before + SHARE * rows.teams_left
        for at in used[np.argsort(-usage[used], kind="stable")]:
            column = columns.take(np.array([at]))
            if (usage[at] >= SURE or len(fixed) < least) and rows.fit(column).all():
                generation.reserve(column)
                fixed.append(column)
        if len(fixed) == before:
            break
        generation.converge(lowest, [WIDTH], run.part(SHARE))
    rows.least, rows.most = limits
    return joined(fixed)
