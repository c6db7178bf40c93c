import pytest

import teamgain
from tests.rules.small import HALVES, line, roster, value

PEOPLE = roster(Hours="2|10.25|2.5|10||3")


def test_the_ranges_are_summed_exactly_and_an_empty_cell_does_not_count():
    given = teamgain.score(PEOPLE, teams=HALVES, similar="Hours")
    assert (value(given, "similar"), given.feasible) == (15.25, True)
    assert line(given, "similar") == "Hours differs by at most 8.25 in a team, and by 15.25 in all"
    assert value(teamgain.split(PEOPLE, teams=2, similar="Hours", strict=True), "similar") == 1.25


def test_a_column_of_words_is_refused():
    with pytest.raises(teamgain.InputError, match="Give a number"):
        teamgain.split(roster(Town="Oslo|Rome||||"), teams=2, similar="Town")
