import pytest

import teamgain
from tests.rules.small import HALVES, roster, unmet


def test_a_value_binds_and_an_empty_cell_or_none_does_not():
    people = roster(group="Owls|none|0|owls|None|0")
    result = teamgain.score(people, teams=HALVES, groups="group")
    assert set(unmet(result)) == {
        'the group "Owls" (Ann, Di) must stay together',
        'the group "0" (Cy, Flo) must stay together',
    }
    assert any('"none" under "group"' in note for note in result.notes)
    teams = [team.team for team in teamgain.split(people, teams=3, groups="group").teams]
    assert teams == [["Ann", "Di"], ["Bo", "Ed"], ["Cy", "Flo"]]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"teams": 3}, '"A" .* no team has more than 2'),
        ({"teams": 2, "apart": "Ann,Cy"}, "Ann, Cy must stay apart"),
    ],
)
def test_a_group_that_cannot_stay_together_is_named(options, said):
    with pytest.raises(teamgain.NoTeamError, match=said):
        teamgain.split(roster(group="A|A|A|||"), groups="group", **options)
