import random
from itertools import product

import numpy as np
import pytest

import teamgain
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.single.heuristics.row_weighting import new_cover, search_covers
from tests.oracle import mixed_case
from tests.solve.problems import problem_of


def test_the_smallest_team_is_found_under_every_rule():
    generator, possible = random.Random(0), 0
    for seed in range(150):
        case = mixed_case(generator, 9, 12)
        encoding, least = Encoding(problem_of(case)), generator.choice([1, 1, 3])
        cover = new_cover(encoding, [seed])
        cover.state["least"], cover.state["most"] = least, encoding.largest
        search_covers(cover, 500_000)
        team = case.roster.names_of(cover.best[: cover.state[0]["found"]].tolist())
        sizes = [len(other) for other in case.teams() if len(other) >= least]
        assert len(set(team)) == len(team) == min(sizes, default=0), case
        assert not team or case.allows(team)
        possible += bool(sizes)
    assert 60 < possible < 140


def test_each_merit_is_what_the_move_would_bring():
    generator = random.Random(1)
    for seed in range(60):
        encoding = Encoding(problem_of(mixed_case(generator, 14, 12, 0.6)))
        cover, matrix = new_cover(encoding, [seed]), encoding.matrix
        cover.state["most"] = 5
        search_covers(cover, 20_000)
        table = np.zeros((encoding.count, len(matrix.least)))
        table[encoding.owner, matrix.row] = matrix.amount
        short = matrix.least - table[cover.team[: cover.state[0]["size"]]].sum(0)
        relief = np.maximum(short, 0) - np.maximum(short - cover.side[:, None] * table, 0)
        score = relief @ (cover.weight * matrix.hard)
        assert cover.score[encoding.people] == pytest.approx(score[encoding.people])


@pytest.mark.parametrize("zero_weights", [True, False])
def test_a_hidden_perfect_cover_is_found_and_proved(zero_weights):
    """Each word of 7 bits knows itself and its neighbours. A Hamming code covers all with 16."""
    words = list(range(128))
    random.Random(0).shuffle(words)
    people = {f"p{w}": [f"s{w}", *(f"s{w ^ 1 << bit}" for bit in range(7))] for w in words}
    need = [f"s{word}" for word in words]
    options = {"weights": dict.fromkeys(need, 0)} if zero_weights else {"lam": 10**6}
    result = teamgain.form(people, need, time_limit=60, **options)
    assert (len(result.team), result.status) == (16, "optimal")


def test_a_cover_that_the_trees_are_slow_to_find():
    """Every line of the 81-point affine space is to be met. The least is known to be 61 points."""
    points = list(product(range(3), repeat=4))
    lines = {
        frozenset((a, b, tuple(-(x + y) % 3 for x, y in zip(a, b, strict=True))))
        for a in points
        for b in points
        if a < b
    }
    need = {line: f"s{at}" for at, line in enumerate(sorted(lines, key=sorted))}
    people = {f"p{at}": [s for line, s in need.items() if p in line] for at, p in enumerate(points)}
    rules = {"weights": dict.fromkeys(need.values(), 0), "size": (61, 61), "time_limit": 60}
    assert len(teamgain.form(people, list(need.values()), **rules).team) == 61
