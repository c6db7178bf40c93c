"""What --priority and --slack make of the order."""

from fractions import Fraction

import pytest

import teamgain
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts
from teamgain.model.measure import Slack
from teamgain.request.priorities import parse_level

ROSTER = teamgain.Roster(
    {"a": "x", "b": "y", "c": "x", "d": "z"},
    columns={
        "choices": {"a": "P;Q", "b": "P;Q", "c": "P;Q", "d": "Q;P"},
        "friends": {"a": "d"},
        "room": {"a": 1, "b": 2, "c": 1, "d": 2},
    },
)
OPTIONS = {
    "projects": [teamgain.Project("P", size=2), teamgain.Project("Q", size=2)],
    "choices": "choices",
    "work_with": "friends",
    "same": "room",
}


def cohort(**options):
    return layouts(make_request("split", ROSTER, OPTIONS | options)).first


def names(**options):
    return " ".join(measure.name for measure in cohort(**options).order[1:])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Work_With", "work-with"),
        ("-score", "score"),
        ("3 x work with + rank", "rank+3*work-with"),
        ("rank+work-with*3", "rank+3*work-with"),
        ("ｒａｎｋ＋３×ｗｏｒｋ－ｗｉｔｈ", "rank+3*work-with"),
        ("work-with-score", "work-with-score"),
        ("work-with+.25*score", "work-with-0.25*score"),
        ("work-with+-0.25score", "work-with-0.25*score"),
        ("rank+rank-0.0001*fair", "2*rank-0.0001*fair"),
    ],
)
def test_a_level_has_one_name_which_reads_back(text, name):
    assert parse_level(text).name == name
    assert parse_level(name) == parse_level(text)


@pytest.mark.parametrize(
    ("priority", "order"),
    [
        ((), "same listed rank work-with score"),
        ("listed,rank+3*work-with", "listed rank+3*work-with same score rank work-with"),
        ("listed,rank+2*avoid", "listed rank same work-with score"),
        ("rank+score,rank", "rank-score rank same listed work-with score"),
        ("same,worst", "same listed worst rank work-with score"),
        ("worst+rank", "listed worst+rank same work-with score worst rank"),
    ],
)
def test_the_order(priority, order):
    assert names(priority=priority) == order


def test_strict_takes_what_must_hold_out_of_a_sum():
    assert names(priority="listed,same+rank", strict=True).startswith("same listed same+rank ")


def test_slack_belongs_to_a_level():
    found = cohort(priority="listed,rank+3*work-with", slack="3*work-with+rank=5%, same=1")
    assert found.slack == {2: Slack(Fraction(1, 20), relative=True), 3: Slack(Fraction(1))}
    assert found.only_parts == 2


def test_a_result_lists_plain_measures_and_new_ones_only_where_they_are_used():
    teams = {"P": ["a", "b"], "Q": ["c", "d"]}
    usual, summed = (
        teamgain.score(ROSTER, teams=teams, priority=priority, **OPTIONS).measures
        for priority in ((), "worst+rank")
    )
    assert len(usual) == 14
    assert [(m.name, m.value) for m in summed[:3]] == [("listed", 0), ("worst", 2), ("rank", 5)]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"priority": "rank+3*work-whit"}, '"work-whit" is not a measure.*Did you mean work-with'),
        ({"priority": "rank+"}, "must be a measure, or a sum"),
        ({"priority": "rank*work-with"}, "must be a measure, or a sum"),
        ({"priority": "rank-work-with"}, "Less work-with is better"),
        ({"priority": "rank+0*score"}, "A weight"),
        ({"priority": "rank+99999*score"}, "A weight"),
        ({"slack": "balance=1"}, "balance, which is not used here"),
        ({"slack": "worst=1"}, "worst, which is not used here"),
        ({"slack": "rnak=1"}, "Did you mean rank"),
        ({"slack": "rank=-1"}, "must look like 2 or 5%"),
        ({"slack": "rank=some"}, "must look like 2 or 5%"),
        ({"slack": "rank"}, "must look like --slack"),
        ({"slack": "rank=1", "priority": "rank+score"}, '--slack "rank-score=2"'),
        ({"slack": "same=1", "strict": True}, "--strict allows no slack"),
    ],
)
def test_a_bad_value_gets_one_message(options, said):
    with pytest.raises(teamgain.InputError, match=said):
        cohort(**options)
