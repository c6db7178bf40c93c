import random
import threading
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations
from statistics import fmean

import pytest

import teamgain
from teamgain.examples import bundled
from teamgain.solve.teams import split as splitting
from tests.oracle import mixed_case, partitions, plain_case


def random_split(generator):
    case = mixed_case(generator, generator.randint(4, 9), chance=0.25)
    names = list(case.people)
    case.rules.pop("include", None)
    grouped = {name for group in case.rules.get("together", []) for name in group}
    case.rules["exclude"] = [
        name for name in case.rules.get("exclude", [])[:1] if name not in grouped
    ]
    case.columns = {"side": {n: "AB"[i % 3 == 0] for i, n in enumerate(names)}}
    case.columns["slot"] = {
        n: ";".join(generator.sample("xyz", generator.randint(1, 2))) for n in names
    }
    shuffled = generator.sample(names, len(names))
    earlier = {"Red": shuffled[:2], "Blue": shuffled[2:5], "Green": shuffled[6:]}
    offered = {
        "fair": True,
        "spread": "side",
        "same": "slot",
        "never_alone": "side=B",
        "keep": earlier,
        "avoid": earlier,
    }
    return case, {key: value for key, value in offered.items() if generator.random() < 0.2}


def standing(case, options):
    """Return a judge of splits: faults in their order of weight, then fairness, then score."""
    side, slot = case.columns["side"], case.columns["slot"]
    score = cache(case.score)

    def judge(teams):
        everyone = [name for team in teams for name in team]
        misfits = [len(t) - max(sum(v in slot[n] for n in t) for v in "xyz") for t in teams] * (
            "same" in options
        )
        uneven = 0
        for value, count in Counter(side[name] for name in everyone).items():
            for team in teams * ("spread" in options):
                here = sum(side[name] == value for name in team)
                uneven += max(0, count // len(teams) - here, here - -(-count // len(teams)))
        old = [set(team) for team in options.get("keep", {}).values()]
        old += [set()] * (len(teams) - len(old))
        stayed = max(
            sum(len(a.intersection(b)) for a, b in zip(o, teams, strict=False))
            for o in permutations(old)
        )
        met = {
            frozenset(p)
            for team in options.get("avoid", {}).values()
            for p in combinations(team, 2)
        }
        return (
            sum(case.missing(team) > 0 for team in teams),
            sum(case.missing(team) for team in teams),
            sum(map(bool, misfits)),
            sum(misfits),
            sum([side[n] for n in team].count("B") == 1 for team in teams)
            * ("never_alone" in options),
            uneven,
            -stayed,
            sum(frozenset(pair) in met for team in teams for pair in combinations(team, 2)),
            -min(Fraction(case.gain(team)) / len(team) for team in teams)
            if "fair" in options
            else 0,
            -sum(map(score, teams)),
        )

    return judge


def all_splits(case, counts):
    names = [name for name in case.people if name not in case.rules.get("exclude", [])]
    for count in counts:
        sizes = [(len(names) + i) // count for i in range(count)]
        yield from (
            teams for teams in partitions(names, sizes) if all(map(case.keeps_groups, teams))
        )


@pytest.mark.parametrize("annealed", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_equal_to_brute_force(seed, annealed, monkeypatch):
    if annealed:
        monkeypatch.setattr(splitting, "is_small", lambda cohort: False)
        monkeypatch.setattr(splitting, "LEAST_STEPS", 20_000)
    generator, misses = random.Random(seed), []
    for at in range(100):
        case, options = random_split(generator)
        people = len(case.people) - len(case.rules["exclude"])
        if at % 4 or annealed:
            counts = [options.setdefault("teams", generator.randint(2, 3))]
        else:
            counts = [c for c in range(1, people) if 2 * c <= people <= 4 * c]
            options["size"] = (2, 4)
        judge = standing(case, options)
        best = min(map(judge, all_splits(case, counts)), default=None)
        if best is None:
            with pytest.raises(teamgain.NoTeamError) as caught:
                teamgain.split(case.roster, case.need, **options, **case.rules)
            assert caught.value.proved or annealed
            continue
        result = teamgain.split(case.roster, case.need, **options, **case.rules)
        teams = [tuple(team.team) for team in result.teams]
        assert sorted(sum(teams, ())) == sorted(set(case.people) - set(case.rules["exclude"]))
        assert max(map(len, teams)) - min(map(len, teams)) <= 1
        assert all(map(case.keeps_groups, teams))
        assert result.score == float(-judge(teams)[-1])
        assert result.bound >= float(-best[-1])
        assert result.status == "optimal" or annealed
        if judge(teams) != best:
            assert result.status != "optimal", (case, options)
            misses.append((judge(teams), best, options, case.rules))
    assert len(misses) <= 3, misses


def test_ten_people_and_the_figures_for_comparison():
    case = plain_case(random.Random(3), 10, 12)
    result = teamgain.split(case.roster, teams=3, **case.rules)
    gains = [sum(map(case.gain, teams)) for teams in all_splits(case, [3])]
    assert result.gain == max(gains) <= result.gain_bound
    assert result.random_gain == pytest.approx(fmean(gains), abs=0.006)


def test_a_scarce_skill_is_explained_and_marked():
    result = teamgain.split(bundled("example"), "Security", teams=6)
    assert [team.unmet for team in result.teams if not team.feasible] == [
        ["Security is not covered"]
    ] * 2
    assert "Security has 4 holders for 6 teams" in str(result)
    with pytest.raises(teamgain.NoTeamError, match="4 holders for 6 teams"):
        teamgain.split(bundled("example"), "Security", teams=6, strict=True)


def test_sizes_that_do_not_divide_are_explained():
    with pytest.raises(teamgain.NoTeamError, match="Try --size 4-5"):
        teamgain.split(bundled("example"), size=4)


@pytest.fixture
def few_steps(monkeypatch):
    """End each run by its steps, not by the clock."""
    monkeypatch.setattr(splitting, "STEPS", 0)


def large_class(seed=0, people=120):
    case = plain_case(random.Random(seed), people, 40, 8)
    case.columns = {"section": {n: str(i % 3) for i, n in enumerate(case.people)}}
    case.columns["mark"] = {n: str(i) for i, n in enumerate(case.people)}
    return case


@pytest.mark.usefixtures("few_steps")
def test_the_rules_hold_in_a_large_class():
    together, apart = [["p0", "p3", "p6"], ["p1", "p4"]], [["p0", "p9", "p12"]]
    result = teamgain.split(
        large_class().roster,
        size=5,
        same="section",
        spread="mark",
        together=together,
        apart=apart,
        pin={"p7": "Team 2"},
    )
    teams = [[int(name[1:]) for name in team.team] for team in result.teams]
    assert sorted(n for team in teams for n in team) == list(range(120))
    assert all(
        len({n % 3 for n in team}) == 1 and len({n // 30 for n in team}) == 4
        for team in teams
        if 0 not in team
    )
    assert any({0, 3, 6} <= set(team) and not {9, 12} & set(team) for team in teams)
    assert 7 in teams[1]
    assert [team.unmet for team in result.teams if "p0" in team.team] != [[]]


@pytest.mark.usefixtures("few_steps")
def test_keep_moves_nobody_for_a_leaver_and_a_newcomer_and_avoid_repeats_no_pair():
    case = large_class(people=60)
    first = teamgain.split(case.roster, size=5)
    second = teamgain.split(case.roster, size=5, avoid=first)
    assert second.repeated_pairs == 0
    assert all(len(set(a.team) & set(b.team)) < 2 for a in first.teams for b in second.teams)
    case.people["new"] = case.people.pop("p5")
    kept = teamgain.split(case.roster, keep=first)
    assert kept.moved == []
    assert [set(team.team) - {"new"} for team in kept.teams] == [
        set(team.team) - {"p5"} for team in first.teams
    ]
    assert "p5" in kept.notes[-1]


@pytest.mark.usefixtures("few_steps")
def test_fair_raises_the_weakest_team():
    roster = plain_case(random.Random(5), 60, 40).roster
    plain, fair = (teamgain.split(roster, size=5, fair=fair) for fair in (False, True))
    assert min(team.gain for team in fair.teams) > min(team.gain for team in plain.teams)


def test_cancel_returns_a_whole_split():
    cancel = threading.Event()
    result = teamgain.split(
        large_class(people=300).roster,
        size="4-5",
        time_limit=600,
        cancel=cancel,
        progress=lambda _: cancel.set(),
    )
    assert sum(len(team.team) for team in result.teams) == 300
    assert result.random_gain < result.gain <= result.gain_bound


def test_a_budget_that_the_class_exceeds_is_proved_impossible():
    with pytest.raises(teamgain.NoTeamError, match="2,000 at most; there are only 6") as caught:
        teamgain.split(bundled("example"), size=5, budget={"day rate": 2000})
    assert caught.value.proved


def test_a_pin_leaves_only_the_counts_that_have_its_team():
    assert "王芳" in teamgain.split(bundled("example"), size="4-6", pin={"王芳": 7}).teams[6].team


def test_one_seed_gives_one_split():
    roster = plain_case(random.Random(7), 36, 60, 12).roster
    first, again, other = (
        [
            team.team
            for team in teamgain.split(
                roster, size=4, seed=seed, threads=threads, time_limit=600
            ).teams
        ]
        for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert first == again != other
