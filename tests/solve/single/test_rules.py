"""Random mixes of every rule and extension, against brute force."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

import teamgain
from teamgain.api.inputs import as_problem
from teamgain.model.task import ANY_SIZE
from tests.oracle import exact, mixed_case, with_size


def cases(seed, count):
    generator = random.Random(seed)
    return [
        with_size(generator, mixed_case(generator, generator.randint(3, 8))) for _ in range(count)
    ]


@pytest.mark.parametrize("seed", range(3))
def test_scores_bounds_and_alternatives(seed):
    for case in cases(seed, 150):
        ranking = [float(score) for score in case.ranking()[:4]]
        for method in ("best", "be"):
            check_ranking(case, method, ranking)


def check_ranking(case, method, ranking):
    if not ranking:
        with pytest.raises(teamgain.NoTeamError) as caught:
            teamgain.form(case.roster, case.need, method=method, **case.rules)
        assert caught.value.proved
        return
    result = teamgain.form(case.roster, case.need, method=method, alternatives=3, **case.rules)
    found = [result, *(other.result for other in result.alternatives)]
    assert [each.score for each in found] == ranking, case
    assert (result.bound, result.status) == (ranking[0], "optimal")
    assert len({tuple(each.team) for each in found}) == len(found)
    for each in found:
        assert case.allows(each.team) and float(case.score(each.team)) == each.score
    for other in result.alternatives:
        assert set(other.result.team) == set(result.team) - set(other.leaves) | set(other.joins)


def test_score_judges_any_team():
    generator = random.Random(1)
    for case in cases(4, 200):
        team = generator.sample(list(case.people), generator.randint(1, len(case.people)))
        result = teamgain.score(case.roster, team, case.need, **case.rules)
        assert (result.score, result.feasible) == (float(case.score(team)), case.allows(team))


@pytest.mark.parametrize("method", ["gsca", "gtga", "mrgtga"])
def test_a_paper_method_keeps_the_rules_or_says_so(method):
    answered = 0
    for case in cases(5, 300):
        try:
            result = teamgain.form(case.roster, case.need, method=method, **case.rules)
        except (teamgain.NoTeamError, teamgain.InputError) as error:
            assert "--method best" in str(error) or (error.proved and not case.teams())
        else:
            answered += 1
            assert case.allows(result.team)
    assert answered > 30


def test_why_gives_the_best_team_with_or_without_someone():
    for case in cases(6, 120):
        if teams := case.teams():
            result = teamgain.form(case.roster, case.need, why="p1", **case.rules)
            others = [case.score(team) for team in teams if ("p1" in team) != ("p1" in result.team)]
            (why,) = result.why
            assert why.loss == (float(case.score(result.team) - max(others)) if others else None)
            assert others or "No team is possible" in why.reason


def test_a_conflict_is_real_and_minimal():
    def has_team(problem):
        people = range(len(problem.roster))
        return any(
            problem.allows(team) for size in people for team in combinations(people, size + 1)
        )

    checked = 0
    for case in (case for case in cases(7, 400) if not case.teams()):
        with pytest.raises(teamgain.NoTeamError) as caught:
            teamgain.form(case.roster, case.need, **case.rules)
        whole = as_problem(case.roster, case.need, case.rules)
        conflict = caught.value.conflict
        rules = [rule for rule in whole.rules if rule.describe(whole.roster) in conflict]
        problem = replace(
            whole, rules=rules, size=whole.size if whole.describe_size() in conflict else ANY_SIZE
        )
        assert not has_team(problem)
        assert all(
            has_team(replace(problem, rules=[r for r in rules if r is not rule])) for rule in rules
        )
        assert problem.size == ANY_SIZE or has_team(replace(problem, size=ANY_SIZE))
        if caught.value.smallest_size:
            del case.rules["size"]
            assert caught.value.smallest_size == min(map(len, case.teams()))
        checked += 1
    assert checked > 80


def test_a_conflict_is_in_the_users_words():
    with pytest.raises(
        teamgain.NoTeamError, match="Rust is needed, and only Ann has it; Ann is excluded"
    ):
        teamgain.form({"Ann": ["Rust"], "Bo": ["Go"], "Cy": ["Go"]}, "Go,Rust", exclude="Ann,Cy")


def test_the_smallest_size_is_named():
    with pytest.raises(teamgain.NoTeamError, match="smallest team that covers the task has 3"):
        teamgain.form({"a": "x", "b": "y", "c": "z", "d": ""}, "x,y,z", size="1-2")


def test_tradeoff_has_each_sizes_best_and_the_lambdas_at_which_it_wins():
    for case in cases(8, 80):
        case.rules.pop("ties", None)
        if not (teams := case.teams()):
            continue
        options = teamgain.tradeoff(case.roster, case.need, **case.rules).sizes
        for option in options:
            scores = [case.score(team) for team in teams if len(team) == option.size]
            assert (option.result and option.result.score) == (
                float(max(scores)) if scores else None
            )
        for lam in (0.013, 0.77, 2.31, 9.87):
            case.rules["lam"] = exact(lam)
            winners = [
                o.size
                for o in options
                if o.wins and o.wins[0] <= lam and (o.wins[1] is None or lam <= o.wins[1])
            ]
            assert winners == [len(max(teams, key=case.score))]
