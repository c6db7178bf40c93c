import random
from itertools import combinations

import numpy as np

import teamgain
from benchmarks.cover import specialists
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.single.branch_and_bound.params import WorkParams
from teamgain.solve.single.branch_and_bound.state import SharedState
from teamgain.solve.single.decomposition import driver
from teamgain.solve.single.decomposition.louvain import find_clusters
from teamgain.solve.single.decomposition.params import DecompositionParams
from tests.oracle import mixed_case, with_size
from tests.solve.problems import problem_of


def test_any_grouping_proves_what_brute_force_finds_under_every_rule(monkeypatch):
    generator, proofs = np.random.default_rng(0), 0
    monkeypatch.setattr(driver, "find_clusters", lambda p: generator.permutation(len(p)) % 3)
    for seed in range(70):
        case = with_size(random.Random(seed), mixed_case(random.Random(seed), 10, 14, 0.25))
        shared = SharedState(Encoding(problem_of(case)), Run(threads=1), WorkParams(longest=1))
        if not shared.encoding.is_plain or len(shared.people) < 3:
            continue
        # Short steps check the bound most often, and take longest.
        params = DecompositionParams(descent=3) if seed % 4 else DecompositionParams()
        best, helper = (
            max(case.ranking(), default=None),
            driver.Decomposition(params),
        )
        shared.cases.close(None)
        while len(shared.cases.open) and not helper._given_up:
            assert best is None or shared.score == best or shared.cases.highest() >= best, case
            helper.search(shared)
            shared.cases.close(shared.score)
        assert not helper._given_up
        assert shared.score == best, case
        assert best is None or case.score(case.roster.names_of(shared.team)) == best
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
    subteams = [
        {
            (count, len(set().union(*subteam)), sum(map(len, subteam)))
            for count in range(5)
            for subteam in combinations([p for p in people if min(p) // width == cluster], count)
        }
        for cluster in range(clusters)
    ]
    scores = []
    for size in range(1, 40):
        gain = {0: 0}
        for options in subteams:
            before, gain, best = gain, {}, {}
            for count, union, own in options:
                best[count] = max(size * union - own, best.get(count, -own))
            for used, so_far in before.items():
                for count, added in best.items():
                    total = so_far + added
                    gain[used + count] = max(total, gain.get(used + count, total))
        scores.append(gain[size] - 3 * size * (size - 1))
    result = teamgain.form(roster, lam=6, time_limit=120)
    assert (result.score, result.status) == (max(scores), "optimal")
