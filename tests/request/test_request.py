from fractions import Fraction

import pytest

import teamgain
from teamgain.api.inputs import as_problem
from teamgain.model.task import parse_size
from teamgain.text.numbers import parse_amount


@pytest.mark.parametrize(
    ("given", "size"),
    [(5, (5, 5)), ("4-6", (4, 6)), ("４～６", (4, 6)), ("4-", (4, None)), ((1, 3), (1, 3))],
)
def test_sizes(given, size):
    assert parse_size(given) == size


@pytest.mark.parametrize("given", ["6-4", "0", "four", 2.5, "-3", (1, 2, 3)])
def test_bad_sizes(given):
    with pytest.raises(teamgain.InputError, match="size"):
        parse_size(given)


def test_a_skills_own_name_wins_over_counts_levels_and_commas():
    roster = teamgain.Roster(
        {"a": {"2xSQL": 1, "SQL": 3, "A>=1": 1, "Law, civil": 1}, "b": {"SQL": 2}}
    )
    needs = as_problem(roster, "2xSQL; 2 x sql>=advanced, A>=1, Law, civil", {}).needs
    assert [(need.name, need.level, need.count, len(need.holders)) for need in needs] == [
        ("2xSQL", None, 1, 1),
        ("SQL", 3, 2, 1),
        ("A>=1", None, 1, 1),
        ("Law, civil", None, 1, 1),
    ]


@pytest.mark.parametrize(
    ("text", "amount"),
    [("$1,200", 1200), ("1.200,50 €", Fraction("1200.5")), ("2,5", 2.5), ("soon", None)],
)
def test_amounts(text, amount):
    assert parse_amount(text) == amount


def test_a_misspelt_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="Did you mean exclude"):
        teamgain.form({"a": "x"}, exlude="a")
