import pytest

import teamgain
from tests.rules.small import HALVES, projects, roster, unmet


def test_a_veto_beats_the_same_persons_choice():
    people = roster(choice="Maps|Maps|Maps|Bus|Bus|Bus", no="maps|none||||")
    options = {"projects": projects(), "choices": "choice", "veto": "no"}
    assert unmet(teamgain.score(people, teams=HALVES, **options)) == ["Ann cannot do Maps"]
    result = teamgain.split(people, **options)
    assert [team.team for team in result.teams] == [["Bo", "Cy"], ["Ann", "Di", "Ed", "Flo"]]


def test_someone_who_can_do_nothing_is_named():
    with pytest.raises(teamgain.NoTeamError, match="Bo cannot do Maps, Bus; there is no other"):
        teamgain.split(roster(veto="|Bus;Maps||||"), projects=projects(), veto="veto")


def test_vetoes_need_projects():
    with pytest.raises(teamgain.InputError, match="--veto needs --projects"):
        teamgain.split(roster(veto="|Bus||||"), teams=2, veto="veto")
