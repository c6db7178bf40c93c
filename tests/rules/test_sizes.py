import pytest

import teamgain
from tests.rules.small import HALVES, NAMES, projects, roster, unmet


@pytest.mark.parametrize("sizes", ["1,4,1", "1 4 1", [1, 4, 1], "1x1，4，１", "1, 1 × 4, 1"])
def test_the_teams_have_the_sizes_in_turn(sizes):
    assert [len(team.team) for team in teamgain.split(roster(), sizes=sizes).teams] == [1, 4, 1]


def test_a_kept_team_may_have_any_of_the_sizes():
    earlier = {"Oak": NAMES[:2], "Elm": NAMES[2:]}
    assert teamgain.split(roster(), sizes="4,2", keep=earlier).moved == []


def test_given_teams_are_held_to_the_sizes():
    assert teamgain.score(roster(), teams=HALVES, sizes="2x3").feasible
    for sizes in ("4,2", "3,3,3"):
        (said,) = unmet(teamgain.score(roster(), teams=HALVES, sizes=sizes))
        assert said == f"the team sizes are 3, 3, and should be {sizes.replace(',', ', ')}"


def test_sizes_that_the_projects_do_not_allow_are_named():
    with pytest.raises(teamgain.NoTeamError, match="no project is left for a team of 1"):
        teamgain.split(roster(), sizes="5,1", projects=projects(size=(2, 5)))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"sizes": "4,3"}, "adds up to 7, but there are 6"),
        ({"sizes": "3,3", "exclude": "Bo"}, "adds up to 6, but there are 5"),
        ({"sizes": "4,2", "teams": 3}, "Remove --teams"),
        ({"sizes": "4,2", "size": 3}, "Remove --size"),
        *(({"sizes": text}, "must look like") for text in ("6,0", "3-4", "2.5,3.5", "", "six")),
    ],
)
def test_bad_sizes_are_refused(options, said):
    with pytest.raises(teamgain.InputError, match=said):
        teamgain.split(roster(), **options)
