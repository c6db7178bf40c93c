"""Choices in each shape, against ranks that are written out."""

import pytest

from teamgain import InputError, Project
from teamgain.read.survey.choices import read_choices, read_vetoes
from tests.read.survey.asking import NAMES, answered, request_for, source, survey

PROJECTS = [Project("Maps", code="H-1"), Project("Birds", code="H-2"), Project("Kites", code="H-3")]
NUMBERED = [Project(p.name, code=str(at)) for at, p in enumerate(PROJECTS, 1)]


def grid(question):
    return [f"{question} [{project.name}]" for project in PROJECTS]


def ranks(request):
    """Return each person's ranks of the three projects as digits, with 0 for none."""
    chosen = request.once(read_choices).ranks
    return ["".join(str(own.get(at, 0)) for at in range(3)) for own in chosen.values()]


@pytest.mark.parametrize(
    ("headers", "rows", "expected"),
    [
        (grid("Would you?"), ["x||x", "|✓|", "TRUE|FALSE|TRUE"], ["101", "010", "101"]),
        (["Maps", "Birds", "Kites"], ["1|0|1", "0|1|0", "1|1|1"], ["101", "010", "111"]),
        (grid("Q4"), ["Maps||Kites", "|Birds|", "Maps||"], ["101", "010", "100"]),
        (grid("Would you?"), ["Yes|Maybe|No", "No|Yes|Yes"], ["120", "011"]),
        (
            grid("Interest"),
            ["Very interested|Somewhat interested|Not interested", "Neutral|Interested|Not very"],
            ["130", "425"],
        ),
        (grid("兴趣"), ["非常感兴趣|一般|不感兴趣", "比较感兴趣|不太感兴趣|一般"], ["130", "243"]),
        (grid("Q"), ["Strongly agree|Agree|Disagree", "Neutral|Agree|Agree"], ["120", "322"]),
        (grid("Q"), ["High|Medium|Low", "Low|Low|High"], ["123", "331"]),
        (
            grid("Q"),
            ["5 - Very keen|1 - Not keen|3 - Neutral", "4 - Keen|5 - Very keen|"],
            ["153", "210"],
        ),
        (
            grid("Q"),
            ["1 - Love it|3 - Rather not|2 - Fine", "2 - Fine|1 - Love it|"],
            ["132", "210"],
        ),
        (grid("Rate from 1 (low) to 5 (high)"), ["5|1|3", "|4|4"], ["153", "022"]),
        (grid("Rate (best = 1, worst = 5)"), ["5|1|3", "|4|4"], ["513", "044"]),
        (grid("Q"), ["50|30|20", "0|10|90", "40|40|20"], ["123", "021", "112"]),
        (grid("Distribute 6 points"), ["3|2|1", "1|2|3", "2|3|1"], ["123", "321", "213"]),
        (grid("Distribute 6 votes"), ["3|2|1", "2|2|2", "0|3|3"], ["123", "111", "011"]),
        (grid("Q"), ["50%|30%|20%", "0%|10%|90%", "40%|40%|20%"], ["123", "021", "112"]),
        (
            grid("Rank"),
            ["First choice|Second choice|Not interested", "2nd|1st|3rd"],
            ["120", "213"],
        ),
        (["H-1", "H-2", "H-3"], ["2|1|3", "1|3|2"], ["213", "132"]),
        (["Choice 1", "Choice 2"], ["h2|H-1: Maps", "Kites (Dr Lee)|Birds (H-2)"], ["210", "021"]),
        (["Pref0", "Pref1"], ["Birds|Maps", "Kites|"], ["210", "001"]),
        (["Ranking"], ["H-2 H-1", "H-3/H-1"], ["210", "201"]),
        (["Tick all that you would accept"], ["Maps, Kites", "Birds"], ["101", "010"]),
        (["Projects"], ["Maps, Birds, Kites"] * 7, ["111"] * 7),
        (["Projects"], ["Maps, Birds, Kites"] * 3, ["123"] * 3),
        (
            ["Points"],
            ["Maps:10;Birds:70;Kites:20", "Kites=50;Maps=50", "Birds:100"],
            ["312", "101", "010"],
        ),
        (["Ranking"], ["Maps (2nd), Kites (1st)", "Maps (1st)"], ["201", "100"]),
        (["Ranking"], ["1. Birds 2. Kites", "Maps"], ["012", "100"]),
        (["Choices", "", ""], ["Birds|Maps|Kites", "Kites|Maps|"], ["213", "201"]),
    ],
)
def test_each_shape_is_read_with_no_flag_and_no_doubt(headers, rows, expected):
    request = request_for(survey(headers, *rows), projects=PROJECTS)
    assert (ranks(request), request.doubts, request.warnings) == (expected, [], [])
    assert request.roster.skills == ()


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Choice 1|Choice 2|Choice 3", "312"),
        ("pref_1|pref_2|pref_3", "312"),
        ("Project 1|Project 2|Project 3", "231"),
        ("P1|P2|P3", "231"),
        ("Rank [Project 1]|Rank [Project 2]|Rank [Project 3]", "231"),
    ],
)
def test_the_headers_tell_whether_numbers_are_projects_or_ranks(headers, expected):
    request = request_for(survey(headers, "2|3|1", "1|2|3"), projects=NUMBERED)
    assert ranks(request)[0] == expected


def test_a_list_of_numbers_is_not_one_number():
    projects = [Project(f"Topic {at}") for at in range(1, 14)]
    request = request_for(survey("Ranking", "1, 2", "12"), projects=projects)
    assert request.once(read_choices).ranks == {0: {0: 1, 1: 2}, 1: {11: 1}}


@pytest.mark.parametrize(
    ("headers", "rows", "expected"),
    [
        (grid("Interest"), ["3|1|2", "3|3|1", "2|2|1"], ["132", "312"]),
        (grid("Q"), ["✓|x|x", "x|✓|✓"], ["100", "111", "122"]),
        (grid("Q"), ["2|0|1", "0|1|2"], ["201", "102"]),
        (grid("Q"), ["3|1|1", "3|3|1", "2|2|1"], ["311", "133"]),
        (grid("Q"), ["Love it|Dunno|Fine", "Fine|Fine|Dunno"], ["123", "132", "213", "102"]),
        (grid("Q"), ["Keen|Interested|Love it", "Keen||"], ["221", "321", "231"]),
        (["Projects"], ["Maps, Birds"] * 8, ["120", "110"]),
        (["Choice 1", "Choice 2"], ["Mapps|Birds", "Maps|Kites"], ["020", "120"]),
    ],
)
def test_a_doubt_goes_on_with_its_first_answer(headers, rows, expected):
    roster = survey(headers, *rows)
    request = request_for(roster, projects=PROJECTS)
    (doubt,) = request.doubts
    assert any(doubt.question in warning for warning in request.warnings)
    readings = answered(doubt, roster, projects=PROJECTS)
    assert [ranks(each)[0] for each in readings] == expected
    assert ranks(readings[0]) == ranks(request)


@pytest.mark.parametrize(
    ("headers", "rows", "expected"),
    [
        (grid("Q"), ["Gold|Tin|Gold", "Tin|Gold|"], {"121", "212"}),
        (grid("Rank"), ["1|2|X", "2|1|"], {"120", "121", "123"}),
        (["Dream project", "Backup project"], ["Maps|Kites", "Kites|Birds"], {"100", "001", "102"}),
    ],
)
def test_a_refusal_offers_the_readings_that_work(headers, rows, expected):
    roster = survey(headers, *rows)
    with pytest.raises(InputError) as refused:
        request_for(roster, projects=PROJECTS)
    (doubt,) = refused.value.doubts
    assert {ranks(each)[0] for each in answered(doubt, roster, projects=PROJECTS)} == expected


def test_numbers_under_headers_that_say_nothing_are_asked_about():
    roster = survey("A|B", "2|3", "3|1")
    (doubt,) = request_for(roster, projects=NUMBERED, column="*=other").doubts
    assert ranks(answered(doubt, roster, projects=NUMBERED, column="*=other")[0]) == ["012", "201"]


def test_a_spreadsheet_s_error_is_no_rank():
    with pytest.raises(InputError, match=r"Bo Chen has.*#DIV/0!"):
        request_for(survey(grid("Rank"), "1|2|3", "#DIV/0!|1|2"), projects=PROJECTS)


def test_an_answer_that_nobody_gave_is_named():
    request = request_for(survey("Choice 1", "Maps"), projects=PROJECTS, answer="Mpas=Maps")
    assert '"Mpas"' in request.warnings[0]


@pytest.mark.parametrize(("header", "expected"), [("Rank", "210"), ("Score (5 = best)", "450")])
def test_a_row_for_each_choice(header, expected):
    rows = [(name, p, rank) for name in NAMES[:3] for p, rank in (("Maps", 2), ("H-2", 1))]
    roster = source([["Student", "Project", header], *rows])
    assert ranks(request_for(roster, projects=PROJECTS)) == [expected] * 3


def test_someone_who_answered_twice_did_not_choose_twice():
    rows = [[name, "Maps"] for name in NAMES[:4]] + [[NAMES[0], "Birds"]]
    request = request_for(source([["Name", "Choice"], *rows]), projects=PROJECTS)
    assert all(each.count("0") == 2 for each in ranks(request))


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        (
            "Choice 1|Choice 2|Choice: why?",
            ["Maps|birds|Fun", "Birds|Maps|", "Birds|Mapps|", "|Maps|"],
        ),
        ("Choice [Maps]|Choice [Birds]", ["1|2", "2|1", "2|1", "|1"]),
        ("Choices", ["Maps > Birds", "Birds; Maps", "Birds", "Maps"]),
    ],
)
def test_without_a_table_the_choices_name_the_projects(headers, rows):
    roster = survey(headers, *rows)
    request = request_for(roster, choices="Choice*")
    projects = request.values["projects"]
    assert sorted((p.name, p.size, p.teams) for p in projects) == [
        ("Birds", (2, 2), 1),
        ("Maps", (2, 2), 1),
    ]
    first = request.once(read_choices).ranks[0]
    assert {projects[at].name: rank for at, rank in first.items()} == {"Maps": 1, "Birds": 2}
    assert [p.teams for p in request_for(roster, choices="Choice*", size=1).values["projects"]] == [
        2,
        2,
    ]


@pytest.mark.parametrize(
    ("headers", "rows"),
    [(["Cannot do"], ["Maps, H-3", "none"]), (grid("Cannot do"), ["x|no|Yes", "|0|"])],
)
def test_vetoes_have_the_shapes_of_choices_and_are_no_choices(headers, rows):
    request = request_for(survey(headers, *rows), projects=PROJECTS, veto="Cannot*")
    assert read_vetoes(request, headers) == {0: {0, 2}}
    assert (request.once(read_choices), request.warnings) == (None, [])


def test_numbers_under_ordinals_are_choices_up_to_the_last():
    places = ["1st", "2nd", "3rd", *(f"{at}th" for at in range(4, 12))]
    projects = [Project(f"Topic {at}", code=str(at)) for at in range(1, 13)]
    rows = [[(start + at) % 12 + 1 for at in range(11)] for start in range(4)]
    request = request_for(survey(places, *rows), projects=projects)
    assert request.once(read_choices).ranks[1] == {at: at for at in range(1, 12)}
    assert (request.roster.skills, request.roster.reading.doubts) == ((), ())


def test_a_blackboard_test_has_its_questions_in_the_cells():
    parts = ["Question ID", "Question", "Answer", "Possible Points", "Auto Score", "Manual Score"]
    header = ["Username", "Last Name", "First Name", *(f"{p} {n}" for n in (1, 2) for p in parts)]
    asked = "<p>Enter your {} project (e.g. 23).</p>"
    rows = [
        [
            *(f"user{at}", *name.split()[::-1]),
            *("Question ID 1", asked.format("first"), at % 3 + 1, 10, 0, ""),
            *("Question ID 2", asked.format("second"), (at + 1) % 3 + 1, 10, 0, ""),
        ]
        for at, name in enumerate(NAMES[:3])
    ]
    request = request_for(source([header, *rows]), projects=NUMBERED)
    assert (ranks(request), request.roster.skills) == (["120", "012", "201"], ())


def test_without_a_table_a_title_with_a_number_is_no_rank():
    request = request_for(survey("A|B", "Room 11|Room 7", "Room 7|Room 11"), choices=["A", "B"])
    assert [project.name for project in request.values["projects"]] == ["Room 11", "Room 7"]


def test_remarks_between_the_choices_are_no_projects():
    roster = survey("1st choice||2nd choice", "Maps|Old ones|Birds", "Birds|Owls|Maps")
    request = request_for(roster, choices="*choice")
    assert [project.name for project in request.values["projects"]] == ["Birds", "Maps"]
