import random

import pytest

from teamgain.solve.common.encoding import Encoding
from teamgain.solve.single.heuristics.annealing import anneal, new_chain
from tests.oracle import mixed_case, with_size
from tests.solve.problems import problem_of


def test_rules_are_kept_and_the_best_team_is_mostly_reached_from_the_worst():
    generator, reached = random.Random(0), []
    for seed in range(100):
        case = with_size(generator, mixed_case(generator, 9, 12, 0.25))
        encoding = Encoding(problem_of(case))
        if not (teams := sorted(case.teams(), key=case.score)):
            continue
        chain = new_chain(encoding, tuple(map(case.roster.person, teams[0])), [seed])
        temperature = 1 + encoding.total + 9 * float(encoding.pair_cost + encoding.dearest_tie)
        chain.state["penalty"] = 4 * temperature
        for cooling in range(8):
            anneal(encoding.matrix, chain, temperature / 2**cooling, 300_000)
        team = case.roster.names_of(chain.best[: chain.state[0]["found"]].tolist())
        assert case.allows(team)
        assert chain.state[0]["record"] / encoding.scale == pytest.approx(float(case.score(team)))
        reached.append(case.score(team) == case.score(teams[-1]))
    assert sum(reached) > 0.85 * len(reached) > 20
