"""Compiles a split's kernels by solving a small class that needs them all.

`python -m teamgain.solve.partition.precompile` fills the cache ahead of time, as for an image.
A split never compiles by itself, so a kernel that this does not reach would stay unused.
"""

from math import inf
from random import Random

import numpy as np

from teamgain.evaluate.layouts import layouts
from teamgain.model.roster import Roster
from teamgain.request.request import Request
from teamgain.solve.common.run import Run
from teamgain.solve.partition.column_generation.exact_cover import ExactCover
from teamgain.solve.partition.column_generation.formulation import MasterProblem
from teamgain.solve.partition.compiled.learning import encode
from teamgain.solve.partition.driver import arrange

# With so many skills the bound by counting is loose, so the proof generates columns.
PEOPLE, TEAMS, SKILLS, SKILLS_EACH = 28, 7, 40, 14


def precompile() -> None:
    random, skills = Random(0), [f"s{at}" for at in range(SKILLS)]
    roster = Roster({f"p{at}": random.sample(skills, SKILLS_EACH) for at in range(PEOPLE)})
    request = Request("split", roster, {"teams": TEAMS})
    run = Run(time_limit=600, threads=1)
    incumbent = arrange(layouts(request), run, waits_for_compiler=True).incumbent
    # Only a gap under the linear bound needs the exact cover, and few classes have one.
    cohort, teams = incumbent.best
    problem = MasterProblem(cohort, incumbent.key[:-1], encode(cohort))
    cover = ExactCover(problem, problem.columns_of(teams), np.zeros(len(problem.least)))
    next(cover.solutions(lambda: inf, run), None)


if __name__ == "__main__":
    precompile()
