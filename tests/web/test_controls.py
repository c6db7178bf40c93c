"""Controls that are built from the options, and doubts as buttons, in a real browser."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from teamgain.request.validation import all_options, options_from_flags
from tests.test_adding_a_rule import CODE, install  # noqa: F401
from tests.web.browsing import check_access, enter, open_work, saved, unfold
from tools.screenshots import served

ROSTER = """name,skills,Choice 1,Choice 2,Projects you cannot do,Role,School,Mark,Pair
Ann,SQL,Oak,Elm,Ash,Designer,North,71,x
Bo,SQL,Oak,,,Coder,North,55,
Cy,Git,Elm,Ash,,Designer,South,80,x
Di,Git,Elm,Oak,,Coder,South,62,
Ed,CSS,Ash,Oak,Elm,Coder,West,90,
"""
PROJECTS = """project,min,max,Boss,each
Oak,1,3,Kim,Mark>=50
Elm,1,3,Kim,
Ash,1,3,Lee,
"""


def test_the_rules_are_set_by_their_controls_and_come_back_from_a_project_file(
    visit, write, tmp_path, command
):
    page = visit()
    page.set_input_files("#choose-file", write(ROSTER))
    page.click("#next")
    page.set_input_files("#tasks-file", write(PROJECTS, "projects.csv"))
    expect(page.locator("main")).to_contain_text('Not used in the table of projects: "Boss"')
    page.click("#project_column")
    page.select_option("#project-role-3", "supervisor")
    expect(page.locator(".project").first).to_contain_text("Kim · each member: Mark ≥ 50")
    page.click("#offer-veto")
    for group in ("size", "projects", "people", "mix"):
        page.click(f"#rules-{group}")
    typed = {"sizes": "3,2", "min_choices": "2", "groups": "Pair"}
    for name, text in (
        typed | {"at_least": "Role", "at_most": "School", "similar": "Mark"}
    ).items():
        enter(page, f"#{name}", text)
        expect(page.locator("#launch")).to_be_visible()
    page.select_option("#at_least-0-value", "Coder")
    enter(page, "#at_most-0-count", "2")
    capacities = write("supervisor,capacity\nKim,3\nLee,3\n", "supervisors.csv")
    page.set_input_files("#supervisors-file", capacities)
    expect(page.locator("#supervisors-0-remove")).to_be_visible()
    check_access(page)
    project = saved(page, tmp_path)
    rules = project["rules"]
    assert [project["files"][rules.pop(name)]["text"] for name in ("projects", "supervisors")] == [
        PROJECTS,
        capacities.read_text(),
    ]
    assert rules == {
        "project_column": ["Boss=supervisor"],
        "sizes": "3,2",
        "veto": ["Projects you cannot do"],
        "min_choices": "2",
        "groups": ["Pair"],
        "at_least": ["1xRole=Coder"],
        "at_most": ["2xSchool"],
        "similar": ["Mark"],
    }
    found = json.loads(command("split", tmp_path / "teams.teamgain", "--json").stdout)
    assert sorted(len(team["team"]) for team in found["teams"]) == [2, 3] and found["feasible"]
    other = visit("zh")
    other.set_input_files("#choose-file", tmp_path / "teams.teamgain")
    expect(other.locator(".project")).to_have_count(3)
    unfold(other)
    expect(other.locator("#at_least-0-value")).to_have_value("Coder")
    expect(other.locator("#sizes")).to_have_value("3,2")
    # An edit makes the projects the page's own, with all that the table said.
    enter(other, "#task-2-supervisor_capacity", "3")
    tasks = saved(other, tmp_path)["tasks"]
    assert [(t["supervisor"], t["supervisor_capacity"], t["each"]) for t in tasks] == [
        ("Kim", None, "Mark>=50"),
        ("Kim", None, ""),
        ("Lee", 3, ""),
    ]


def test_the_rule_of_the_manual_shows_on_the_page(visit, install, write):  # noqa: F811
    install(CODE)
    with served() as address:
        page = visit(address=address)
        open_work(page, write, "name,car\nAnn,Fiat\nBo,\nCy,\n", [["Ann"], ["Bo", "Cy"]])
        page.click("#step-ask")
        unfold(page)
        expect(page.get_by_role("group", name=all_options()["one_with"].label)).to_be_visible()
        enter(page, "#one_with", "car")
        page.click("#step-adjust")
        expect(page.locator('.team.short[data-team="1"]')).to_contain_text("someone has car")
        page.close()


def answered(page, doubt, printed):
    """Check that the buttons are the answers that the command prints, and return these."""
    answers = json.loads(printed.stdout)["doubts"][0]["answers"]
    buttons = page.locator(f'[aria-labelledby="{doubt}"] button')
    expect(buttons).to_have_text([answer["label"] for answer in answers])
    check_access(page)
    return answers


@pytest.mark.parametrize("case", ["canvas-gradebook.csv", "qualtrics-codes.csv"])
def test_a_doubt_about_the_roster_is_settled_by_a_click(visit, command, tmp_path, case):
    """The first file is read with a warning, and the second is refused."""
    page, path = visit(), Path(__file__).parents[1] / "read" / "cases" / case
    page.set_input_files("#choose-file", path)
    answers = answered(page, "doubt-0", command("inspect", path, "--json"))
    assert "--" not in page.inner_text("main")
    page.click(f"#doubt-0-{len(answers) - 1}")
    expect(page.locator("div.doubt")).to_have_count(0)
    saved(page, tmp_path)
    typed = json.loads(command("inspect", path, *answers[-1]["flags"], "--json").stdout)
    clicked = json.loads(command("inspect", tmp_path / "teams.teamgain", "--json").stdout)
    assert (clicked["names"], clicked["holders"]) == (typed["names"], typed["holders"])


def test_a_range_of_cells(visit, write):
    page = visit()
    page.set_input_files("#choose-file", write("name,skills\nAnn,a\nBo,b\nCy,c\n"))
    page.click("#file-options")
    enter(page, "#range", "A1:B3")
    expect(page.locator("#counts")).to_have_text("2 people, 2 skills")


def test_doubts_about_projects_and_schedules_are_settled_by_a_click(
    visit, write, command, tmp_path
):
    roster = write(
        "name,Grade,Free [Mon 9:00],Free [Tue 9:00]\n"
        "Ann,71,Yes,No\nBo,55,Hmm,Yes\nCy,80,Yes,Yes\nDi,62,No,Yes\n"
    )
    projects = write("project,size,Grade\nOak,2,50\nElm,2,60\n", "projects.csv")
    teams = write("name,team\nAnn,Oak\nBo,Oak\nCy,Elm\nDi,Elm\n", "teams.csv")
    page = visit()
    page.set_input_files("#choose-file", roster)
    page.click("#next")
    page.set_input_files("#tasks-file", projects)
    flags = ["--teams", teams, "--projects", projects, "--json"]
    flags += answered(page, "project-doubt-0", command("score", roster, *flags))[1]["flags"]
    page.click("#project-doubt-0-1")
    expect(page.locator("div.doubt")).to_have_count(0)
    page.click("#offer-free")
    flags += ["--free", "Free [Mon 9:00]", "--free", "Free [Tue 9:00]"]
    flags += answered(page, "rule-doubt-0", command("score", roster, *flags))[1]["flags"]
    page.click("#rule-doubt-0-1")
    expect(page.locator("div.doubt")).to_have_count(0)
    rules = saved(page, tmp_path)["rules"]
    assert options_from_flags(flags[5:]).items() <= rules.items()
