"""The best move and the seats of newcomers, against the plain scorer of tests/classes.py."""

import random

import pytest

import teamgain
from teamgain.evaluate.edits import Move, best_move, with_newcomers
from tests.classes import random_class


def solved_class(seed):
    """Return a class with no hard rule but its sizes, which the plain scorer does not count."""
    case = random_class(random.Random(seed), 8, with_projects=False, chance=0.5)
    for rules, names in ((case.case.rules, "together apart budget"), (case.options, "keep size")):
        for name in names.split():
            rules.pop(name, None)
    case.options["teams"] = 3
    teams = [case.names[at::3] for at in range(3)]
    options = {name: value for name, value in case.arguments.items() if name != "teams"}
    result = teamgain.score(case.case.roster, teams=teams, need=case.case.need, **options)
    return case, result._arrangement


def objective(case, teams):
    return case.objective([(case.case.roster.names_of(team), None) for team in teams])


@pytest.mark.parametrize("seed", range(30))
def test_no_move_or_swap_beats_the_best_move(seed):
    case, now = solved_class(seed)
    (person, *rest), target, third = now.teams
    fixed = target[:1] * (seed % 2)
    ways = [[rest, [*target, person], third]] + [
        [[*rest, other], [*{*target} - {other}, person], third] for other in {*target} - {*fixed}
    ]
    move, complete = best_move(now, Move(person, 0, 1), fixed)
    assert complete and move.partner not in fixed
    assert objective(case, move.applied(now.teams)) == min(objective(case, way) for way in ways)


def test_a_search_for_a_move_says_when_it_was_cut_short():
    _, now = solved_class(0)
    move = Move(now.teams[0][0], 0, 1)
    assert best_move(now, move, seconds=-1) == (move, False)


@pytest.mark.parametrize("seed", range(30))
def test_a_newcomer_gets_the_best_seat_and_nobody_moves(seed):
    case, now = solved_class(seed)
    case.options.pop("fair", None)
    case.options["priority"] = [m for m in case.options.get("priority", []) if m != "fair"]
    (person, *rest), *others = now.teams
    teams = [tuple(rest), *others]
    ways = [[[*team, *[person] * (at == to)] for at, team in enumerate(teams)] for to in range(3)]
    seated = with_newcomers(now._replace(teams=teams), [person])
    assert [{*team} - {person} for team in seated] == list(map(set, teams))
    assert objective(case, seated) == min(objective(case, way) for way in ways)
