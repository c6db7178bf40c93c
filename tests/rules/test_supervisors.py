import pytest

import teamgain
from teamgain.evaluate.edits import with_newcomers
from tests.rules.small import HALVES, NAMES, projects, roster, unmet

TWO = projects({"supervisor": "Lee, Ada"}, {"supervisor": "Max"})


def test_a_capacity_holds_over_all_of_a_supervisors_projects():
    chosen = projects({"supervisor": "Ada; Max"}, {"supervisor": "ada"})
    result = teamgain.score(
        roster(), teams=HALVES, projects=chosen, supervisors={"Ada": 5, "Max": 2}
    )
    assert unmet(result) == [
        "Ada supervises at most 5 people, and has 6",
        "Max supervises at most 2 people, and has 3",
    ]
    assert not result.feasible


def test_the_file_overrides_the_table_of_projects(write):
    chosen = projects({"supervisor": "Lee, Ada"}, {"supervisor": "Max"}, supervisor_capacity=3)
    file = write('supervisor,capacity\n"lee, ada",2\nMax,4\nZed,9\n')
    result = teamgain.split(roster(), projects=chosen, supervisors=file)
    assert [len(team.team) for team in result.teams] == [2, 4]
    assert any("not used: Zed" in note for note in result.notes)


def test_a_newcomer_is_seated_within_the_capacities():
    teams = {"Maps": NAMES[:2], "Bus": NAMES[3:]}
    for most, at in (({"Lee, Ada": 2, "Max": 4}, 1), ({"Lee, Ada": 4, "Max": 3}, 0)):
        now = teamgain.score(roster(), teams=teams, projects=TWO, supervisors=most)._arrangement
        assert 2 in with_newcomers(now, [2])[at]


@pytest.mark.parametrize(
    ("chosen", "most", "said"),
    [
        (TWO, {"Lee, Ada": 2, "Max": 3}, "Lee, Ada, Max leave seats for 5 of the 6"),
        (projects(supervisor="Max", required=True), {"Max": 3}, "required projects need 4"),
    ],
)
def test_too_little_capacity_is_proved(chosen, most, said):
    with pytest.raises(teamgain.NoTeamError, match=said) as caught:
        teamgain.split(roster(), projects=chosen, supervisors=most)
    assert caught.value.proved


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"projects": TWO, "supervisors": {"Lee, Ada": 4, "Maxx": 4}}, '"Max", who .* mean Maxx'),
        ({"projects": projects(), "supervisors": {"Max": 4}}, 'needs a column "supervisor"'),
        ({"teams": 2, "supervisors": {"Max": 4}}, "needs --projects"),
        (
            {
                "projects": projects(
                    {"supervisor_capacity": 4}, {"supervisor_capacity": 5}, supervisor="Max"
                )
            },
            "Max different capacities: 4, 5",
        ),
    ],
)
def test_a_bad_value_is_refused(options, said):
    with pytest.raises(teamgain.InputError, match=said):
        teamgain.split(roster(), **options)
