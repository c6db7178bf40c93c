"""When hard rules cannot all hold, the error names a set that conflicts, with none to spare."""

from itertools import combinations, permutations
from random import Random

import pytest

import teamgain

NAMES, PROJECTS = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"], ["Maps", "Bus", "Shop"]
SPLITS = [
    {name: PROJECTS[at // 2] for at, name in enumerate(order)}
    for order in permutations(NAMES)
    if all(order[at] < order[at + 1] for at in (0, 2, 4))
]


def random_rules(random):
    """Return the options, and each rule's check by its words."""
    pairs = random.sample(list(combinations(NAMES, 2)), 3)
    people = random.sample(NAMES, 6)
    pins = {name: random.choice(PROJECTS) for name in people[:2]}
    vetoes = {name: random.choice(PROJECTS) for name in people[1:]}
    checks = {f"{n} stays in {p}": lambda s, n=n, p=p: s[n] == p for n, p in pins.items()}
    checks |= {f"{n} cannot do {p}": lambda s, n=n, p=p: s[n] != p for n, p in vetoes.items()}
    for (a, b), how in zip(pairs, ("together", "apart", "apart"), strict=True):
        is_joined = how == "together"
        checks[f"{a}, {b} must stay {how}"] = lambda s, a=a, b=b, j=is_joined: (s[a] == s[b]) == j
    options = {
        "roster": teamgain.Roster(dict.fromkeys(NAMES, ""), columns={"No": vetoes}),
        "projects": [teamgain.Project(name, size=2) for name in PROJECTS],
    }
    return options | {"pin": pins, "veto": "No", "together": pairs[:1], "apart": pairs[1:]}, checks


def test_a_conflict_is_one_and_is_minimal():
    random, conflicts = Random(0), 0
    for _ in range(25):
        options, checks = random_rules(random)

        def can_hold(rules, checks=checks):
            return any(all(checks[rule](split) for rule in rules) for split in SPLITS)

        if can_hold(checks):
            assert teamgain.split(**options).feasible
            continue
        with pytest.raises(teamgain.NoTeamError) as caught:
            teamgain.split(**options, time_limit=600)
        named = [rule for text in caught.value.conflict for rule in text.split("; ")]
        assert caught.value.proved and not can_hold(named)
        assert all(map(can_hold, combinations(named, len(named) - 1)))
        conflicts += 1
    assert conflicts > 8


def test_a_single_rule_is_shown_with_whom_it_fails():
    people = teamgain.Roster(dict.fromkeys(NAMES, ""), columns={"Role": {"Ann": "Coder"}})
    with pytest.raises(teamgain.NoTeamError) as caught:
        teamgain.split(people, teams=2, at_least="1xRole=Coder", strict=True)
    assert caught.value.conflict == ("each team has at least 1 with Role=Coder",)
    assert "there are 2 teams; the sizes differ by at most one" in str(caught.value)
    assert "The nearest breaks: 0 with Role=Coder" in str(caught.value)


def test_a_conflict_that_was_not_cut_down_says_so(monkeypatch):
    options = {"teams": 2, "apart": [["Ann", "Bo"], ["Bo", "Cy"], ["Ann", "Cy"], ["Di", "Ed"]]}

    def message():
        with pytest.raises(teamgain.NoTeamError) as caught:
            teamgain.split(dict.fromkeys(NAMES, ""), **options)
        return str(caught.value)

    assert "Di" not in (whole := message()) and "cut short" not in whole
    monkeypatch.setattr("teamgain.solve.partition.conflict._is_infeasible", lambda *_: None)
    assert "Di" in (hurried := message()) and "cut short" in hurried
