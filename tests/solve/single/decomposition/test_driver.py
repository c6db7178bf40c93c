import random
from itertools import combinations

import numpy as np

import teamgain
from benchmarks.cover import specialists
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.single.branch_and_bound.state import Forest
from teamgain.solve.single.decomposition import driver as scout
from teamgain.solve.single.decomposition.louvain import find_clusters
from tests.oracle import mixed_case, with_size
from tests.solve.problems import problem_of


def test_any_grouping_proves_what_brute_force_finds_under_every_rule(monkeypatch):
    generator, proofs = np.random.default_rng(0), 0
    monkeypatch.setattr(scout, "LONGEST_SLICE", 1)
    monkeypatch.setattr(scout, "find_clusters", lambda p: generator.permutation(len(p)) % 3)
    for seed in range(70):
        case = with_size(random.Random(seed), mixed_case(random.Random(seed), 10, 14, 0.25))
        forest = Forest(Encoding(problem_of(case)), Run(threads=1))
        if not forest.encoding.is_plain or len(forest.people) < 3:
            continue
        best, helper = max(case.ranking(), default=None), scout.ClusterScout()
        forest.cases.close(None)
        while len(forest.cases.open) and not helper._given_up:
            assert best is None or forest.score == best or forest.cases.highest() >= best, case
            helper.search(forest)
            forest.cases.close(forest.score)
        assert not helper._given_up
        assert forest.score == best, case
        assert best is None or case.score(case.roster.names_of(forest.team)) == best
        proofs += best is not None
    assert proofs > 20


def test_clusters_are_found_where_there_are_some():
    generator = np.random.default_rng(0)
    planted = np.arange(200) % 8
    at_home = planted[:, None] == np.arange(120) // 15
    found = find_clusters(1.0 * (generator.random(at_home.shape) < np.where(at_home, 0.5, 0.01)))
    assert len(set(zip(planted, found, strict=True))) == len(set(found)) == 8
    assert find_clusters(1.0 * (generator.random(at_home.shape) < 0.08)) is None


def test_specialists_are_proved():
    """Clusters that share no skill can be solved one at a time, and put together by size."""
    roster, clusters, width = specialists(12, 10, (3, 6), (0, 0), 1, people=200), 12, 10
    people = [{int(skill[1:]) for skill in roster.skills_of(name)} for name in roster.names]
    squads = [
        {
            (count, len(set().union(*squad)), sum(map(len, squad)))
            for count in range(5)
            for squad in combinations([p for p in people if min(p) // width == cluster], count)
        }
        for cluster in range(clusters)
    ]
    scores = []
    for size in range(1, 40):
        gain = {0: 0}
        for options in squads:
            before, gain = gain, {}
            for used, so_far in before.items():
                for count, union, own in options:
                    total = so_far + size * union - own
                    gain[used + count] = max(total, gain.get(used + count, total))
        scores.append(gain[size] - 3 * size * (size - 1))
    result = teamgain.form(roster, lam=6, time_limit=120)
    assert (result.score, result.status) == (max(scores), "optimal")
