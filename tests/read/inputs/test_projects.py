"""Tables of projects, held against a class of eight."""

import pytest

from teamgain import InputError
from teamgain.read.inputs.supervisors import read_supervisors
from teamgain.read.source import Source
from teamgain.read.survey.choices import read_choices
from tests.read.files import xlsx
from tests.read.survey.asking import NAMES, answered, request_for, survey, table

ROWS = [f"Python;SQL|{60 + 3 * at}|{'NS'[at % 2]}|{'yes' if at else 'no'}|Maps" for at in range(8)]
CLASS = survey("Skills|Average mark|Campus|Safety training|Choice 1", *ROWS)
OTHER = {"column": "Safety*=other"}


def read(*rows, **options):
    return request_for(CLASS, projects=table(*rows), **OTHER, **options)


def field(request, name):
    return [getattr(project, name) for project in request.values["projects"]]


@pytest.mark.parametrize(
    ("rows", "name", "expected"),
    [
        (["Project|Min students|Max students", "Maps|2|5", "Birds|0|4"], "size", [(2, 5), (1, 4)]),
        (
            ["Project|Smallest group|Largest group", "Maps|2|5", "Birds|3|"],
            "size",
            [(2, 5), (3, None)],
        ),
        (["Project|lb|ub", "Maps|2|5", "Birds|3|4"], "size", [(2, 5), (3, 4)]),
        (["Project|c_max|c_min", "Maps|5|2", "Birds|4|3"], "size", [(2, 5), (3, 4)]),
        (["Nr.|Firma|Raum", "1|Maps|A", "2|Birds|A"], "name", ["Maps", "Birds"]),
        (["Title|Mission", "Maps|3", "Birds|3"], "name", ["Maps", "Birds"]),
        (["Project|Minimum|Capacity", "Maps|2|5", "Birds|3|4"], "size", [(2, 5), (3, 4)]),
        (["Project|Vacancies", "Maps|5", "Birds|4"], "size", [(1, 5), (1, 4)]),
        (["课题|最少人数|最多人数", "Maps|2|5", "Birds|3|4"], "size", [(2, 5), (3, 4)]),
        (["Project|Size", "Maps|up to 5", "Birds|3 or 4 students"], "size", [(1, 5), (3, 4)]),
        (["Project|Size", "Maps|3+", "Birds|0-4"], "size", [(3, None), (1, 4)]),
        (["Project|Min|Max", "Maps|2|8", "Birds|2|0"], "teams", [1, 0]),
        (["Project|Size", "Maps|8", "Birds|Not offered"], "teams", [1, 0]),
        (["Project|Running this year?", "Maps|Yes", "Birds|No"], "teams", [1, 0]),
        (["Project|Status", "Maps|Open", "Birds|Cancelled"], "teams", [1, 0]),
        (["Project ID|Project title", "7|Maps", "9|Birds"], "code", ["7", "9"]),
        (["Project|Title", "P7|Maps", "P9|Birds"], "name", ["Maps", "Birds"]),
        (["Ref|Topic", "a|Maps", "b|Kites", "c|Kites"], "name", ["Maps", "Kites (b)", "Kites (c)"]),
        (["Supervisor|Supervisor capacity", "Maps|5", "Birds|4"], "size", [(1, 5), (1, 4)]),
        (
            ["Project|Advisor|Advisor max load", "Maps|Dr A|8", "Birds|Dr A|"],
            "supervisor_capacity",
            [8, None],
        ),
        (
            ["Project|Each", "Maps|Python>=1; Campus=N", "Birds|"],
            "each",
            ["Python>=1; Campus=N", ""],
        ),
        (["Project|Min. average mark", "Maps|70+", "Birds|-"], "each", ["Average mark>=70", ""]),
        (["Project|Required campus", "Maps|N", "Birds|any"], "each", ["Campus=N", ""]),
        (
            ["Project|Safety training required", "Maps|yes", "Birds|no"],
            "each",
            ["Safety training=yes", ""],
        ),
        (["Project|Python for every member", "Maps|1", "Birds|"], "each", ["Python>=1", ""]),
        (["Project|Python|Difficulty|Java", "Maps|1|3|1", "Birds||2|"], "need", [("Python",), ()]),
        (
            ["Project|Requirements", "Maps|You must be happy to work outside in the rain"],
            "need",
            [()],
        ),
    ],
)
def test_columns_are_read_with_no_flag_and_no_doubt(rows, name, expected):
    request = read(*rows)
    assert (field(request, name), request.doubts) == (expected, [])


@pytest.mark.parametrize(
    ("rows", "name", "expected"),
    [
        (["Project|Benches", "Maps|5", "Birds|4"], "size", [(1, 5), (5, 5), None]),
        (["Project|Students", "Maps|5", "Birds|4"], "size", [(1, 5), (5, 5)]),
        (["Project|Entry mark", "Maps|70", "Birds|"], "each", ["Average mark>=70", ""]),
        (["Project|Cut-off", "Maps|70", "Birds|"], "each", ["", "Average mark>=70"]),
        (["Project|Campus", "Maps|N", "Birds|S"], "each", ["", "Campus=N"]),
        (["Project|Prerequisites", "Maps|Python", "Birds|SQL"], "each", ["Python", "", ""]),
        (["Project|Skills", "Maps|Welding", "Birds|Diving"], "need", [(), ("Welding",)]),
    ],
)
def test_a_column_in_doubt_is_asked_about(rows, name, expected):
    request = read(*rows)
    (doubt,) = request.doubts
    readings = answered(doubt, CLASS, projects=table(*rows), **OTHER)
    assert [field(each, name)[0] for each in readings] == expected
    assert readings[0].values["projects"] == request.values["projects"]


def test_a_column_that_cannot_be_read_can_be_left_out():
    rows = ["Project|Size", "Maps|large", "Birds|small"]
    with pytest.raises(InputError, match="row 2") as refused:
        read(*rows)
    (request,) = answered(refused.value.doubts[0], CLASS, projects=table(*rows), **OTHER)
    assert field(request, "size") == [None, None]


def test_every_role_can_be_given():
    roles = ["project", "id", "skills", "min", "max", "teams", "required", "supervisor"]
    roles += ["supervisor-capacity", "each", "each:Average mark", "other"]
    headers = [f"c{letter}" for letter in "abcdefghijkl"]
    given = dict(zip(headers, roles, strict=True))
    request = read(
        "|".join(headers), "Maps|M|SQL|2|4|2|yes|Dr A|8|Python|60|9", project_column=given
    )
    assert list(vars(request.values["projects"][0]).values()) == [
        *("Maps", ("SQL",), (2, 4), 2, True, "M", "Dr A", 8),
        "Python; Average mark>=60",
    ]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("Size=big", "Roles: project"),
        ("Seats=max", 'no column is called "Seats"'),
        ("*=max", "only one"),
    ],
)
def test_a_bad_role_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        read("Project|Size", "Maps|8", project_column=given)


def test_every_unused_column_is_named():
    unused = [f"Note {letter}" for letter in "abcdefghij"] + ["Supervisor"]
    notes = read("|".join(["Project", "Size", *unused]), "Maps|8" + "|some text" * 11).notes
    note = " ".join(notes)
    assert all(f'"{header}"' in note for header in unused)
    assert "Size" not in note


def test_the_code_is_whatever_people_wrote():
    projects = table(
        "No.|Title|Short|Client", "1|Town maps|TM|Lee", "2|Birds|BD|Lee", "3|Kites|KT|Ng"
    )
    request = request_for(survey("Choice 1", "TM", "KT"), projects=projects)
    assert field(request, "code") == ["TM", "BD", "KT"]


@pytest.mark.parametrize("named", [True, False])
def test_the_projects_are_on_the_sheet_that_the_choices_name(named):
    sheets = {
        "Last year": [["Project", "Size"], ["Kites", 4], ["Boats", 4]],
        "Answers": [["Name", "Choice 1"], *([name, "Maps"] for name in NAMES)],
        "Offer": [["Title", "Places"], ["Maps", 6], ["Birds", 5]],
    }
    book = Source("class.xlsx", xlsx(sheets))
    request = request_for(book, **{"projects": book} if named else {"choices": "Choice 1"})
    assert (len(request.roster), field(request, "size")) == (8, [(1, 6), (1, 5)])


def test_a_mistyped_column_is_reported_against_the_sheet_of_projects():
    sheets = {"Notes": [["Fill in by Friday"]], "Offer": [["Project", "Size"], ["Maps", 6]]}
    with pytest.raises(InputError, match=r'Offer.*"Nope".*"Size"'):
        request_for(CLASS, projects=Source("a.xlsx", xlsx(sheets)), project_column=["Nope=max"])


def test_supervisors():
    rows = ["Staff no|Supervisor|Max students", "71|Dr A|3", "72|Dr B|", "73|Dr C|0"]
    assert read_supervisors(table(*rows)) == {"Dr A": 3, "Dr B": None, "Dr C": 0}
    with pytest.raises(InputError, match=r"row 3.*Dr B must be a whole number"):
        read_supervisors(table("supervisor|capacity", "Dr A|3", "Dr B|2.5", "Dr C|1"))
    with pytest.raises(InputError, match=r"row 3.*name of their own"):
        read_supervisors(table("supervisor|capacity", "Dr A|3", "dr a|2"))
    assert read_supervisors(table("Staff ID|Name|Capacity", "S1|Dr A|3")) == {"Dr A": 3}
    with pytest.raises(InputError, match=r"row 2.*lots"):
        read_supervisors(table("supervisor|capacity", "Dr A|lots", "Dr B|5"))
    with pytest.raises(InputError, match="needs the columns"):
        read_supervisors(table("Supervisor|Max projects", "Dr A|1", "Dr B|2"))


def test_the_supervisors_may_be_on_another_sheet():
    sheets = {
        "Staff": [["Supervisor", "Max projects", "Max students"], ["Dr A", 1, 5], ["Dr B", 2, ""]],
        "Offer": [["Project", "Max", "Supervisor"], ["Maps", 6, "Dr A"], ["Birds", 5, "Dr B"]],
    }
    request = request_for(CLASS, projects=Source("offer.xlsx", xlsx(sheets)), **OTHER)
    assert field(request, "supervisor_capacity") == [5, None]


@pytest.mark.parametrize(
    ("second", "tags"), [("Dr B", ["Dr A", "Dr B"]), ("Dr A", ["row 2", "row 4"])]
)
def test_a_title_in_several_rows_is_chosen_in_all(second, tags):
    request = read("Project|Supervisor", "Maps|Dr A", "Birds|Dr A", f"Maps|{second}")
    assert field(request, "name")[::2] == [f"Maps ({tag})" for tag in tags]
    assert request.once(read_choices).ranks[0] == {0: 1, 2: 1}
    assert "several rows" in request.warnings[0]
