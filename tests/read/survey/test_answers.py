"""Choices, requests and schedules, as forms save them and as students type them."""

import pytest

import teamgain
from teamgain import Project

PROJECTS = [Project("Maps", size=2), Project("Birds, bees", size=2), Project("Bus times", size=2)]
TEAMS = {"Maps": ["Ann Lee", "Bo Chen"], "Birds, bees": ["Cy Diaz", "Di Eze"]}


@pytest.fixture
def judge(write):
    def judge(header, *cells, **options):
        names = ["Ann Lee,ann@x.org", "Bo Chen,bo@x.org", "Cy Diaz,cy@x.org", "Di Eze,di@x.org"]
        rows = [f"{name},{cell}" for name, cell in zip(names, cells, strict=True)]
        path = write("\n".join([f"Name,Email,{header}", *rows]))
        result = teamgain.score(path, teams=TEAMS, **options)
        return result, {measure.name: measure.value for measure in result.measures}

    return judge


@pytest.mark.parametrize(
    "table",
    [
        ("Choice 1,Choice 2", "Maps,Bus times", "bus times,MAPS", 'Maps,"Birds, bees"', "Maps,"),
        (
            "Second choice,First choice",
            "Bus times,Maps",
            "Maps,Bus times",
            '"Birds, bees",Maps',
            ",Maps",
        ),
        ("第一志愿,第二志愿", "Maps,Bus times", "Bus times,Maps", 'Maps,"Birds, bees"', "Maps,无"),
        ("Rank the projects", "Maps;Bus times;", "Bus times;Maps;", '"Maps;Birds, bees;"', "Maps;"),
        (
            "Choice 1,Choice 2",
            "A. Maps,C) Bus times",
            "C. Bus times,A. Maps",
            'A.Maps,"B.Birds, bees"',
            "Maps,",
        ),
        (
            'Interest (3 = very keen) [Maps],"Interest (3 = very keen) [Birds, bees]"',
            "3,",
            "2,3",
            "3,2",
            "3,",
        ),
        ("Ranking", "Maps > Bus times", "Bus times > Maps", '"Maps, Birds, bees"', "1. Maps"),
        ('Rank [Maps],"Rank [Birds, bees]",Rank [Bus times]', "1,,1", "2,,1", "1,2,2", "1,,"),
        ('Q [Maps],"Q [Birds, bees]",Q [Bus times]', "1st,,2nd", "2nd,,1st", "1st,2nd,", "1st,,"),
    ],
)
def test_each_shape_of_choices_is_found_and_gives_the_same(judge, table):
    result, measures = judge(*table, projects=PROJECTS)
    assert (measures["listed"], measures["rank"], result._request.warnings) == (1, 5, [])
    assert [(name, measure) for name, measure, _ in result.disappointed] == [
        ("Bo Chen", "rank"),
        ("Cy Diaz", "rank"),
        ("Di Eze", "listed"),
    ]


def test_a_choice_that_is_no_project_is_named_with_the_nearest(judge):
    result, measures = judge("Choice 1", "Maps", "Mapps", "Maps", "Maps", projects=PROJECTS)
    assert all(word in result.notes[0] for word in ('"Mapps"', "Bo Chen", "Did you mean Maps"))
    assert measures["rank"] == 1


@pytest.mark.parametrize(
    "typed",
    [
        "bo chen",
        '"Chen, Bo"',
        "CHEN BO",
        "Bo@X.org",
        "Di Eze and Bo Chen",
        "Bo <bo@x.org>",
        "Bo Chen (if he may)",
        "Bo Chen - we fell out",
    ],
)
def test_people_are_named_as_students_type_them(judge, typed):
    result, measures = judge(
        "Wish", typed, "none", "Ann Lee", "n/a", not_with="Wish", work_with="Wish"
    )
    assert (measures["not-with"], measures["work-with"], result.notes) == (1, 1, [])


def test_an_unknown_name_is_reported_and_never_guessed(judge):
    result, measures = judge("Wish", "Bo Chenn", "", "", "", not_with="Wish")
    assert measures["not-with"] == 0
    assert all(word in result.notes[0] for word in ("Ann Lee", '"Bo Chenn"', "Bo Chen?"))


def test_an_ambiguous_name_is_reported_and_never_guessed():
    names = ["Sam Hill", "Sam Vega", "Ann"]
    roster = teamgain.Roster(dict.fromkeys(names, ()), columns={"Wish": {"Ann": "Sam"}})
    result = teamgain.score(roster, teams=[names], not_with="Wish")
    assert result.feasible
    assert "Sam Hill, Sam Vega" in result.notes[0]


@pytest.mark.parametrize(
    ("flag", "table"),
    [
        ("free", ("Times", "Mon 9AM;Tue 1PM", "", "Mon 9AM;Mon 1PM", "Tue 9AM;Tue 1PM")),
        ("free", ("Times [Mon],Times [Tue]", "9AM,1PM", ",", '"9AM, 1PM",', ',"9AM, 1PM"')),
        ("free", ("Times [9AM],Times [1PM]", "Mon,Tue", ",", "Mon,Mon", "Tue,Tue")),
        ("busy", ("Times [Mon],Times [Tue]", "1PM,9AM", ",", ",9AM;1PM", "9AM;1PM,")),
    ],
)
def test_each_shape_of_schedule_gives_the_same(judge, flag, table):
    result, measures = judge(*table, **{flag: "Times*"})
    assert [team.shared_times for team in result.teams] == [["Mon 9AM", "Tue 1PM"], []]
    assert measures["meet"] == 1
    assert judge(*table, meet=3, **{flag: "Times*"})[1]["meet"] == 2


def test_times_are_compared_in_one_zone(judge):
    cells = "Mon 9:00,UTC+1", "Mon 10:00,UTC+2", "Mon 9:00,UTC+1", "Mon 9:00,UTC+0"
    result, _ = judge("Free,Zone", *cells, free="Free", timezone="Zone")
    assert [team.shared_times for team in result.teams] == [["Mon 9:00 (UTC+1)"], []]


@pytest.mark.parametrize(
    "marks",
    [("60", "70", "80", "90"), ("D", "C", "B", "A"), ("Year 1", "Year 2", "Year 3", "Year 4")],
)
def test_marks_are_balanced_within_their_tolerance(judge, marks):
    assert judge("Mark", *marks, balance="Mark")[1]["balance"] == 2
    assert judge("Mark", *marks, balance="Mark=10")[1]["balance"] == 0


def test_unused_answers_name_their_flags(write):
    rows = "".join(f"P{i},P{(i + 1) % 4},Mon 9AM;Tue 9AM\n" for i in range(4))
    path = write("Name,Work with,Free\n" + rows)
    assert '--work-with "Work with" --free "Free"' in teamgain.split(path, size=2).notes[-1]
    assert teamgain.split(path, size=2, work_with="Work with", same="Free").notes == []


def test_choices_by_number_find_numbered_projects(write):
    path = write("Name,Choice 1,Choice 2\nAnn,2,1\nBo,Project 1,Birds\n")
    projects = [Project("Project 1: Maps", size=1), Project("Project 2: Birds", size=1)]
    assert [team.team for team in teamgain.split(path, projects=projects).teams] == [
        ["Bo"],
        ["Ann"],
    ]


def test_a_column_of_unwanted_projects_is_said_to_be_unused(judge):
    result, _ = judge("Choice 1,Project not wanted", *["Maps,Bus times"] * 4, projects=PROJECTS)
    assert '"Project not wanted" names projects, and is not used' in result.notes[0]


@pytest.mark.parametrize("header", ["11、不能参加的项目", "Projects you cannot attend", "不能参加"])
def test_projects_that_people_cannot_attend_are_not_taken_for_busy_times(write, header):
    path = write(f"name,Choice 1,{header}\nAnn,Maps,Maps\nBo,Maps,")
    projects = [teamgain.Project(name, size=1) for name in ("Maps", "Bus")]
    notes = " ".join(teamgain.split(path, projects=projects).notes)
    assert "--veto" in notes and "--busy" not in notes
    result = teamgain.split(path, projects=projects, veto=header)
    assert ([team.team for team in result.teams], result.notes) == ([["Bo"], ["Ann"]], [])


@pytest.mark.parametrize(
    ("header", "cell", "kind"),
    [
        ("11、不能参加的项目", "公交查询", "veto"),
        ("Any project you cannot do?", "Maps", "veto"),
        ("不能参加项目会议的时间", "周一上午", "busy"),
        ("Rank the projects, and leave out those you cannot do", "Maps", "choices"),
    ],
)
def test_vetoes_are_told_from_times_and_from_choices(write, header, cell, kind):
    path = write(f'name,skills,"{header}"\nAnn Lee,SQL,{cell}\nBo Chen,Git,{cell}')
    assert teamgain.read_roster(path).reading.kinds[header] == kind


def test_part_of_a_header_never_names_the_opposite_question(judge):
    header = "Whom would you like to work with?,Whom would you prefer not to work with?"
    cells = "Cy Diaz,Bo Chen", "Ann Lee,", "Di Eze,Ann Lee", ","
    assert judge(header, *cells, work_with="work with")[1]["work-with"] == 1
    with pytest.raises(teamgain.InputError, match="full header"):
        judge(header, *cells, work_with="not to work with")


@pytest.mark.parametrize("flag", ["free", "busy"])
def test_a_column_for_each_slot_in_words(judge, flag):
    result, _ = judge(
        "周一上午,周二上午", "有空,没空", "有空,有空", "没空,有空", "有空,也许", **{flag: "周*"}
    )
    assert [team.shared_times for team in result.teams] == [["周一上午"], []]
    assert '"也许" is no clear yes or no' in result.notes[0]


@pytest.mark.parametrize(
    ("one", "other", "shared"),
    [
        ("Tue 2-4pm", "Tuesday 14:00-16:00", ["Tue 2-4pm"]),
        ("Wed 9am", "wed 09:00", ["Wed 9am"]),
        ("周一上午", "星期一上午", ["周一上午"]),
        ("Mon 9am-12pm", "Mon 10am-11am", ["Monday 10:00–11:00"]),
        ("Mon 9am-12pm", "Mon 11am", ["Monday 11:00–12:00"]),
        ("Mon 9am-12pm", "Mon 12pm-1pm", []),
        ("Week 1 Mon 9:00", "Week 2 Mon 9:00", []),
        ("Mon 3/11 9:00", "Mon 10/11 9:00", []),
    ],
)
def test_times_are_compared_by_what_they_mean(judge, one, other, shared):
    assert judge("Free", one, other, one, one, free="Free")[0].teams[0].shared_times == shared


def test_letters_are_not_averaged_with_numbers(judge):
    with pytest.raises(teamgain.InputError, match="mixes words"):
        judge("Mark", "A", "85", "B", "90", balance="Mark")


def test_choices_that_were_read_as_skills_are_pointed_out(judge):
    table = "Skill [Maps],Skill [Bus times]", "1,2", "2,1", "1,2", "2,1"
    assert "are also projects" in judge(*table, projects=PROJECTS)[0].notes[0]
    assert judge(*table, projects=PROJECTS, column="Skill*=other")[1]["rank"] == 3


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("ann", ["Ann Lee"]),
        ("Bo and Zoe", ["Chen, Bo", "Zoë Park"]),
        ("Sam V.", ["Sam Vega"]),
        ("小明", ["王小明"]),
        ("Sam", []),
        ("Park", []),
        ("Lee", []),
        ("Ann Park", []),
    ],
)
def test_a_first_name_counts_if_only_one_person_has_it(typed, meant):
    names = [
        "Ann Lee",
        "Chen, Bo",
        "Zoë Park",
        "Sam Hill",
        "Sam Vega",
        "Lee Ray",
        "王小明",
        "Di Eze",
    ]
    roster = teamgain.Roster(dict.fromkeys(names, ()), columns={"Wish": {"Di Eze": typed}})
    result = teamgain.score(roster, teams=[names], not_with="Wish")
    assert {m.name: m.value for m in result.measures}["not-with"] == len(meant)
    assert all(f"→ {name}" in result.notes[0] for name in meant)
    assert meant or "It is not used" in result.notes[0]
