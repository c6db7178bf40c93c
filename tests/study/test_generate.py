import math
import random
from statistics import NormalDist

import pytest

import teamgain
from teamgain.read.inputs.tasks import read_tasks
from teamgain.study.generate import random_roster, skill_count

GAUSSIAN = NormalDist(16, 50)
BELOW = {
    "uniform": lambda count: count / 64,
    "gaussian": lambda count: GAUSSIAN.cdf(count + 0.5) - GAUSSIAN.cdf(0.5),
    "pareto": lambda count: 1 - (0.45 / count) ** (2 / math.log2(64)),
}


@pytest.mark.parametrize("distribution", BELOW)
def test_counts_follow_the_distribution_cut_to_the_range(distribution):
    generator, below = random.Random(0), BELOW[distribution]
    counts = [skill_count(generator, 64, distribution) for _ in range(20_000)]
    assert (min(counts), max(counts)) == (1, 64)
    for edge in (1, 8, 32, 63):
        assert sum(count <= edge for count in counts) / len(counts) == pytest.approx(
            below(edge) / below(64), abs=0.012
        )


def test_the_command_writes_a_roster_and_tasks_that_it_can_cover(command, tmp_path):
    arguments = (
        "generate",
        "--people",
        20,
        "--skills",
        128,
        "--distribution",
        "pareto",
        "--seed",
        3,
    )
    command(*arguments, "--tasks", 5, "-o", "r.csv")
    assert command(*arguments).stdout.splitlines() == (tmp_path / "r.csv").read_text().splitlines()
    roster = teamgain.read_roster(tmp_path / "r.csv")
    covered = [
        teamgain.form(roster, task.need).coverage for task in read_tasks(tmp_path / "r-tasks.csv")
    ]
    assert (len(roster), list(map(len, covered))) == (20, [28] * 5)


@pytest.mark.parametrize(
    ("people", "skills", "distribution", "cause"),
    [
        (5, 5, "zipf", "one of: uniform"),
        (10**9, 5, "uniform", "too large"),
        (5_000, 100_000, "uniform", "too large"),
    ],
)
def test_what_cannot_be_drawn_is_refused(people, skills, distribution, cause):
    with pytest.raises(teamgain.InputError, match=cause):
        random_roster(people, skills, distribution, 0)
