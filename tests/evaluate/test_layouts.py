import pytest

import teamgain
from teamgain import Project
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts

PEOPLE = {f"p{i}": [f"s{i % 3}"] for i in range(7)}


@pytest.mark.parametrize(
    ("projects", "says"),
    [
        ([Project("A", size=(2, 3)), Project("B", size=2)], "seat 5 of the 7 people, so 2 more"),
        ([Project("A", size=3, teams=3)], "6 or 9 people, but not 7: that is 1 too many or 2 too"),
        ([Project(name, size=5, required=True) for name in "AB"], "10 people, which is 3 more"),
    ],
)
def test_seats_that_cannot_add_up_say_by_how_many(projects, says):
    with pytest.raises(teamgain.NoTeamError, match=says) as caught:
        teamgain.split(PEOPLE, projects=projects)
    assert caught.value.proved


def test_too_many_on_one_choice_are_named():
    roster = teamgain.Roster(PEOPLE, columns={"Choice": dict.fromkeys(PEOPLE, "A;B")})
    projects = [Project("A", size=(1, 4)), Project("B", size=(1, 4))]
    options = {"projects": projects, "choices_are": "projects"}
    with pytest.raises(teamgain.NoTeamError, match=r"7 in all.*on A, with seats for 4"):
        teamgain.split(roster, worst_choice=1, **options)
    assert teamgain.split(roster, worst_choice=2, **options).feasible


def test_pins_and_kept_teams_work_with_projects():
    projects = [Project("A", size=(2, 3), teams=2), Project("B", size=(2, 3))]
    first = teamgain.split(PEOPLE, projects=projects, pin={"p0": "B", "p1": "A #2"})
    seats = {name: team.name for team in first.teams for name in team.team}
    assert (seats["p0"], seats["p1"]) == ("B", "A #2")
    again = teamgain.split(PEOPLE, projects=projects, keep=first, pin={"p0": "A"})
    assert "p0" in again.moved
    assert len(again.moved) <= 2


def test_a_misspelt_priority_is_refused():
    with pytest.raises(teamgain.InputError, match="Did you mean work-with"):
        teamgain.split(PEOPLE, teams=2, priority="work-whit")


def test_pins_that_break_a_rule_are_named_with_it():
    with pytest.raises(teamgain.NoTeamError, match="p1 stays in Team 2; p0, p1 must stay apart"):
        teamgain.split(PEOPLE, teams=2, pin={"p0": "Team 2", "p1": 2}, apart=["p0,p1"])
    assert "takes as given: p0." in str(teamgain.split(PEOPLE, teams=2, pin={"p0": 2}))


@pytest.mark.parametrize("learn", ["all", "need", "none"])
def test_the_text_names_every_member_whatever_counts(learn):
    text = str(teamgain.split(PEOPLE, teams=2, learn=learn))
    assert all(name in text for name in PEOPLE)


@pytest.mark.parametrize(
    ("options", "counts", "limiting"),
    [
        ({"size": "2-4"}, [2, 3], []),
        ({"size": "2-4", "apart": "p0,p1,p2"}, [3], ["p0, p1, p2 must stay apart"]),
        ({"size": "2-4", "pin": "p0=3"}, [3], ["p0 stays in Team 3"]),
        ({"sizes": "5,2"}, [2], ["the team sizes are 5, 2"]),
    ],
)
def test_the_rules_that_narrow_the_places_are_known(options, counts, limiting):
    request = make_request("split", PEOPLE, options)
    found = layouts(request)
    assert found.counts == counts
    assert [rule.describe(request.roster) for rule in found.limiting_rules] == limiting
