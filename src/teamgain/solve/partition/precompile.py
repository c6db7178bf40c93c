"""Compiles a split's kernels by solving a small class that needs them all.

`python -m teamgain.solve.partition.precompile` fills the cache ahead of time, as for an image.
"""

from random import Random

from teamgain.evaluate.layouts import layouts
from teamgain.model.roster import Roster
from teamgain.request.request import Request
from teamgain.solve.common.run import Run
from teamgain.solve.partition.driver import arrange

PEOPLE, TEAMS, SKILLS, SKILLS_EACH = 28, 7, 40, 9


def precompile() -> None:
    random, skills = Random(0), [f"s{at}" for at in range(SKILLS)]
    roster = Roster({f"p{at}": random.sample(skills, SKILLS_EACH) for at in range(PEOPLE)})
    request = Request("split", roster, {"teams": TEAMS})
    arrange(layouts(request), Run(time_limit=600, threads=1), waits_for_compiler=True)


if __name__ == "__main__":
    precompile()
