import pytest

import teamgain
from tests.rules.small import NAMES, projects, roster, value

# Everyone wants Maps. Ann lists nothing else, and Flo nothing at all.
PEOPLE = roster(Choices="Maps|Maps;Bus|Maps;Bus|Maps;Bus|Maps;Bus|")
OPTIONS = {"projects": projects(size=3), "choices": "Choices"}
ANN_LOSES = {"Maps": NAMES[1:4], "Bus": ["Ann", "Ed", "Flo"]}


def test_a_short_list_is_favoured_and_noted():
    result = teamgain.score(PEOPLE, teams=ANN_LOSES, **OPTIONS)
    assert (value(result, "listed"), value(result, "rank")) == (1, 5)
    assert any("them: Ann. To prevent that, add --min-choices 2." in n for n in result.notes)


def test_the_other_projects_become_the_next_choice():
    result = teamgain.score(PEOPLE, teams=ANN_LOSES, min_choices=2, worst_choice=2, **OPTIONS)
    assert (value(result, "listed"), value(result, "rank"), result.feasible) == (0, 7, True)
    assert result.disappointed[0].text == "listed too few, and has Bus, which counts as choice 2"
    assert not any("--min-choices" in note for note in result.notes)


def test_it_needs_choices():
    with pytest.raises(teamgain.InputError, match="--min-choices needs --projects"):
        teamgain.split(PEOPLE, teams=2, min_choices=2)
