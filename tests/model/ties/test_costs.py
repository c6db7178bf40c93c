import random
from fractions import Fraction
from itertools import combinations

import pytest

import teamgain
from teamgain.model.ties.costs import make_ties
from tests.oracle import plain_case


@pytest.mark.parametrize("seed", range(20))
def test_every_view_of_the_ties_agrees_with_the_plain_costs(seed):
    generator = random.Random(seed)
    case = plain_case(generator, 9, 3)
    names = list(case.people)
    pairs = generator.sample(list(combinations(names, 2)), generator.randint(1, 12))
    costs = [(b, a, generator.choice([0, 0.25, 1, 7])) for a, b in pairs]
    case.rules["ties"] = pairs if seed % 2 else costs
    ties, team = make_ties(case.roster, case.rules["ties"]), generator.sample(range(9), 5)
    table, listed = ties.among(team), ties.listed()
    own = {(a, b): cost for a, b, cost in zip(*listed[:3], strict=True)}
    total = 0
    for (i, a), (j, b) in combinations(enumerate(team), 2):
        cost = case.pair_cost(names[a], names[b])
        total += cost
        assert table[i, j] == table[j, i] == cost * ties.scale
        assert own.get((min(a, b), max(a, b)), listed.usual) == cost * ties.scale
    assert not table.diagonal().any()
    assert ties.cost(team) == Fraction(total)


def test_distances_along_a_long_chain():
    roster = teamgain.Roster({f"p{i}": ["x"] for i in range(62)})
    ties = make_ties(roster, [(f"p{i}", f"p{i + 1}") for i in range(61) if i != 59])
    table = ties.among(range(62))
    assert table[:60, :60].tolist() == [[abs(a - b) for a in range(60)] for b in range(60)]
    assert (table[60, 61], table[0, 61]) == (1, 60)
