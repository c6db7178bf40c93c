import random

import numpy as np

import teamgain
from teamgain.model.ties.costs import make_ties
from teamgain.solve.common.ties import CHEAPEST_KEPT, make_pairs


def test_a_table_keeps_each_persons_cheapest_ties():
    generator, names = random.Random(0), [f"p{i}" for i in range(700)]
    links = [generator.sample(names, 2) for _ in range(2000)]
    ties = make_ties(teamgain.Roster(dict.fromkeys(names, ("x",))), links)
    base, pairs = make_pairs(ties, 700, 1.0)
    cheapest = np.sort(ties.among(range(700)))[:, 1 : CHEAPEST_KEPT + 1]
    assert (pairs.cost.reshape(700, -1) + base == cheapest).all()


def test_a_few_ties_in_a_large_roster_need_no_table():
    people = {f"p{i}": [f"s{i % 3}"] for i in range(30_000)}
    ties = [("p0", "p1", 5), ("p29998", "p29997", 0)]
    result = teamgain.form(people, "s0,s1", size=2, ties=ties, time_limit=60)
    assert (result.team, result.score, result.status) == (["p29997", "p29998"], 2, "optimal")
