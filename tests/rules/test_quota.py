import pytest

import teamgain
from tests.rules.small import HALVES, line, roster, unmet, value

PEOPLE = roster(Role="Designer|designer; Coder|Coder|Coder||Tester", School="N|N|N|S|S|")


@pytest.mark.parametrize(
    ("options", "off"),
    [
        ({"at_least": "1xRole=Designer"}, 1),
        ({"at_least": "2 × role = coder"}, 1),
        ({"at_least": "1xRole"}, 2),
        ({"at_least": "2xPython>=2"}, 2),
        ({"at_most": "1xSchool"}, 3),
        ({"at_most": "0xRole=Coder"}, 3),
        ({"at_most": ["2xSchool", "2xschool"], "at_least": "1xRole=Tester"}, 2),
    ],
)
def test_people_too_few_or_too_many_are_summed(options, off):
    assert value(teamgain.score(PEOPLE, teams=HALVES, **options), "quota") == off


def test_each_team_says_what_it_lacks_and_a_split_mends_it():
    options = {"at_least": "1xRole=Designer", "at_most": "2xSchool"}
    assert unmet(teamgain.score(PEOPLE, teams=HALVES, **options)) == [
        "3 with School=N, where the most is 2",
        "0 with Role=Designer, where the least is 1",
    ]
    assert teamgain.split(PEOPLE, teams=2, **options).feasible


def test_strict_refuses_a_quota_that_cannot_be_met():
    with pytest.raises(teamgain.NoTeamError) as caught:
        teamgain.split(PEOPLE, teams=2, at_least="1xRole=Tester", strict=True)
    assert caught.value.proved


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Role=Designer", "must look like --at-least"),
        ("1xRoel=Designer", "Did you mean Role"),
        ("1xRole=Desiner", "Did you mean Designer"),
    ],
)
def test_a_bad_quota_is_refused(text, said):
    with pytest.raises(teamgain.InputError, match=said):
        teamgain.split(PEOPLE, teams=2, at_least=text)


def test_the_scorecard_names_only_the_quotas_that_are_not_met():
    people = roster(School="Law|Law|Law|Art|Art|Law", Role="Coder||||Coder|")
    rules = {"at_least": ["1xRole=Coder", "1xSchool"], "at_most": "2xSchool"}
    assert line(teamgain.score(people, teams=HALVES, **rules), "quota") == (
        "2 people too few or too many for the rule that each team has at least 1 of every School; "
        "no team has more than 2 with the same School"
    )


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"at_most": "0xSchool"}, "Everyone gets a team"),
        ({"at_least": "2xRole=Coder", "at_most": "1xRole=Coder"}, "contradict"),
        ({"at_least": "2xSchool=N", "at_most": "1xSchool"}, "contradict"),
    ],
)
def test_quotas_that_no_teams_could_keep_are_refused(options, said):
    with pytest.raises(teamgain.InputError, match=said):
        teamgain.split(PEOPLE, teams=2, **options)


def test_a_shortage_in_the_whole_class_is_named():
    said = "The class has 1 with Role=Tester: too few for 1 in each of 2 teams."
    assert said in teamgain.split(PEOPLE, teams=2, at_least="1xRole=Tester").notes
    with pytest.raises(teamgain.NoTeamError, match=said):
        teamgain.split(PEOPLE, teams=2, at_least="1xRole=Tester", strict=True)
    with pytest.raises(teamgain.NoTeamError, match="3 with School=N: too many for 1 in each of 2"):
        teamgain.split(PEOPLE, teams=2, at_most="1xSchool", strict=True)


def test_a_column_is_not_called_a_skill():
    with pytest.raises(teamgain.InputError, match='To compare "Mark" with >='):
        teamgain.split(roster(Mark="1|2|3|4|5|6"), teams=2, at_least="1xMark>=high")


def test_a_header_with_its_question_s_number_is_quoted():
    people = roster(**{"9、性别": "女|女|男|男|男|男"})
    rules = {"at_least": "1x性别=女", "never_alone": {"性别": "男"}}
    assert unmet(teamgain.score(people, teams=HALVES, **rules)) == [
        'one member is alone with "9、性别": 男',
        '0 with "9、性别"=女, where the least is 1',
    ]
