"""The settings of the paper's experiments, and one trial of them."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from teamgain.api.inputs import as_problem
from teamgain.api.one import form_team
from teamgain.solve.common.run import Run
from teamgain.study.generate import DISTRIBUTIONS, random_roster, random_tasks

GREEDY = ("gsca", "gtga", "mrgtga")
TIMINGS = 3


class Trial(NamedTuple):
    """One task on a roster of its own, so that trials are independent."""

    figure: int
    distribution: str
    people: int
    skills: int
    lam: float
    task: int


class Sample(NamedTuple):
    score: float
    gain: float
    size: int
    seconds: float
    status: str


Runs = Sequence[tuple[Trial, dict[str, Sample]]]


def trials(quick: bool) -> list[Trial]:
    """Figures 5 to 7 show the trials of Figures 3 and 4 in other ways."""
    wide = (16, 64, 128) if quick else range(16, 129, 16)
    points = [
        *((1, "gaussian", 24, skills, 1) for skills in range(16, 65, 24 if quick else 8)),
        *((2, "gaussian", people, 32, 1) for people in range(8, 25, 4 if quick else 2)),
        *((3, each, people, 64, 1) for each in DISTRIBUTIONS for people in wide),
        *((4, each, 128, skills, 1) for each in DISTRIBUTIONS for skills in wide),
        *(
            (8, "gaussian", 128, 64, lam)
            for lam in (0, 0.5, 1, 2, 4, 8, 16, 32, 64, 128)[:: 3 if quick else 1]
        ),
    ]
    return [Trial(*point, task) for point in points for task in range(1, 5 if quick else 11)]


def run_trial(seed: int, trial: Trial) -> tuple[Trial, dict[str, Sample]]:
    # λ is left out of the seed, so that Figure 8 follows the same rosters as λ grows.
    drawn = f"{seed} {trial.figure} {trial.distribution} {trial.people} {trial.skills} {trial.task}"
    people = random_roster(trial.people, trial.skills, trial.distribution, drawn)
    need = random_tasks(people, trial.skills, 1, drawn)["t1"]
    problem = as_problem(people, need, {"lam": trial.lam})
    outcomes = {}
    for method in (*GREEDY, "best", *["be"] * (trial.figure <= 2)):
        repeats = TIMINGS if method in GREEDY else 1
        results = [
            form_team(problem, method, Run(seed=trial.task, threads=1)) for _ in range(repeats)
        ]
        first, seconds = results[0], median(result.seconds for result in results)
        outcomes[method] = Sample(first.score, first.gain, len(first.team), seconds, first.status)
    return trial, outcomes
