"""The page in a real browser, from the first file to the last."""

import csv
import json
import re
from pathlib import Path

import openpyxl
from playwright.sync_api import expect

import teamgain
from teamgain.examples import bundled
from teamgain.read.flags import READING
from teamgain.request.validation import options_of
from teamgain.study.generate import as_table, random_roster
from tests.web.browsing import (
    board,
    check_access,
    choose,
    download,
    enter,
    members,
    saved,
    seat,
    solve,
    unfold,
)

HOSTILE = "<img src=x onerror=alert(1)>"
MOST_CLICKS = 12
COUNT_CLICKS = "clicks = 0; addEventListener('click', (event) => (clicks += event.isTrusted), true)"


def class_to_handout(page, roster, projects, offers, tmp_path):
    """Return the handout's page. Two clicks only shorten the search, and any split will do."""
    page.evaluate(COUNT_CLICKS)
    choose(page, "#choose", roster)
    expect(page.locator("#next")).to_be_enabled()
    check_access(page)
    page.click("#next")
    choose(page, "#tasks", projects)
    expect(page.locator(".project").first).to_be_visible()
    for offer in offers:
        page.click(f"#offer-{offer}")
    page.click("#rules-search")
    page.click("#time_limit")
    page.fill("#time_limit", "0.2")
    check_access(page)
    solve(page)
    expect(page.locator(".measures li")).to_have_count(len(offers) + 4)
    assert not re.search(r"λ|\bbound\b|\bgap\b|上界", page.inner_text("main"))
    check_access(page)
    teams = [team for team in board(page) if team]
    page.click("#next")
    handout = download(page, "#download-students-html", tmp_path)
    assert page.evaluate("clicks") <= MOST_CLICKS
    check_access(page)
    result = json.loads(download(page, "#download-json", tmp_path).read_bytes())
    assert [team["team"] for team in result["teams"]] == teams
    assert all(team["project"] for team in result["teams"])
    page.goto(handout.as_uri())
    for section, team in zip(page.locator("section").all(), teams, strict=True):
        assert all(name in section.inner_text() for name in team)
    return teams


def test_a_real_class_from_upload_to_handout(visit, shared, tmp_path):
    files = (shared / f"data/classes/capstone41{end}.csv" for end in ("", "-projects"))
    page = visit()
    teams = class_to_handout(page, *files, ["free", "work_with", "not_with"], tmp_path)
    assert sum(map(len, teams)) == 41


def test_the_example_class_from_upload_to_handout_on_a_phone_in_chinese(visit, tmp_path):
    page, files = visit("zh", 390), map(bundled, ("example-class", "example-projects"))
    teams = class_to_handout(page, *files, ["free", "work_with", "not_with"], tmp_path)
    assert sum(map(len, teams)) == 28
    assert "example.org" not in page.content()


def test_projects_from_choices_and_priorities(visit, write, tmp_path):
    page = visit()
    page.set_input_files("#choose-file", bundled("example-class"))
    page.click("#next")
    page.set_input_files("#tasks-file", write("a,b\n1,2\n", "wrong.csv"))
    expect(page.get_by_role("alert")).to_contain_text("wrong.csv: a table of projects needs")
    page.click("#no-tasks")
    page.click("#offer-projects")
    expect(page.locator(".project")).to_have_count(6)
    page.click("#offer-balance-0")
    for _ in range(2):
        page.press("#priority-up-balance", "Enter")
    page.click("#offer-free")
    titles = ["Balanced teams", "A time to meet", "A project from their list"]
    expect(page.locator(".ordered li")).to_contain_text(titles)
    rules = saved(page, tmp_path)["rules"]
    assert (rules["priority"], rules["free"]) == (["balance"], ["Free"])


def test_every_option_has_a_control(visit):
    page = visit()
    page.click("#example-class")
    page.click("#next")
    page.click("#offer-free")
    # These are under other names, or in the first step, and have tests of their own.
    elsewhere = {"size", "projects", "priority", *(option.name for option in READING)}
    for job in ("split", "staff", "form"):
        page.click(f"#job-{job}")
        unfold(page)
        for option in options_of(job):
            needs = set(option.control.requires)
            is_button = (job, option.name) == ("split", "why")
            if not (option.name in elsewhere or is_button or needs - {"free", "busy", "projects"}):
                expect(page.locator(f"#{option.name}")).to_be_visible()
    check_access(page)


def test_one_team(visit, tmp_path):
    page = visit()
    page.click("#example")
    page.click("#next")
    solve(page)
    first = teamgain.form(bundled("example"), "SQL,React", size="4-6").team
    expect(members(page)).to_have_text(first)
    expect(page.locator("#proved")).to_have_text("proved best")
    seat(page, first[0]).click()
    page.click("#leave-out")
    expect(members(page)).to_have_text(first[1:])
    expect(page.locator("#last-change .lost")).to_contain_text("Score −")
    seat(page, "Ada Okafor").click()
    page.click("#do-it")
    expect(members(page)).to_have_count(6)
    page.click("#size-3")
    best = teamgain.form(
        bundled("example"), "SQL,React", size=3, exclude=first[0], include="Ada Okafor"
    )
    expect(members(page)).to_have_text(best.team)
    expect(page.locator("#size-3")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#size-3")).to_have_attribute("title", re.compile(f"score {best.score},"))
    check_access(page)
    page.click("#next")
    book = openpyxl.load_workbook(download(page, "#download-xlsx", tmp_path))
    assert set(best.team) <= {cell.value for sheet in book for row in sheet for cell in row}


def test_needs_with_levels(visit):
    workbook = Path(__file__).parents[2] / "examples/skills-matrix.xlsx"
    page = visit()
    page.set_input_files("#choose-file", workbook)
    page.click("#next")
    page.click("#job-form")
    enter(page, "#need", "sql")
    page.fill("#need-0-level", "4")
    solve(page)
    expect(members(page)).to_have_text(teamgain.form(workbook, "SQL>=4", size="4-5").team)
    expect(page.locator("#board")).to_contain_text("SQL>=4")


def test_staffing(visit, tmp_path):
    page = visit()
    page.click("#example")
    page.click("#next")
    page.click("#job-staff")
    page.click("#need-1-remove")
    page.click("#task-2-remove")
    page.click("#rules-search")
    page.fill("#time_limit", "0.2")
    solve(page)
    expect(page.locator(".head span")).to_have_text(["Customer portal", "Sales forecast"])
    outsider = page.locator(".outside .seat").first
    name = outsider.inner_text()
    outsider.drag_to(members(page).first)
    page.click("#solve-again")
    expect(page.locator("#last-change")).to_contain_text("Solved again")
    page.click("#next")
    result = json.loads(download(page, "#download-json", tmp_path).read_bytes())
    assert result["feasible"] and name in result["teams"][0]["team"]


def test_names_stay_text_and_course_files_import(visit, write, tmp_path):
    names = [HOSTILE, "=1+1", *(f"学生{i}" for i in range(7))]
    rows = "".join(f"{name},u{at},s{at % 5};s{at % 3}\n" for at, name in enumerate(names))
    page = visit(width=390)
    page.set_input_files("#choose-file", write(f"姓名,login_id,技能\n{rows}", encoding="gb18030"))
    page.click("#next")
    page.fill("#teams", "3")
    solve(page)
    expect(members(page).first).to_have_text(HOSTILE)
    page.click("#team-0")
    expect(page.locator("dialog")).to_contain_text(HOSTILE)
    check_access(page)
    page.click("#close-dialog")
    page.click("#next")
    for system in ("canvas", "moodle", "blackboard"):
        page.click(f"#{system}")
    expect(page.locator("#download-moodle-csv")).to_be_disabled()

    def exported(kind):
        path = download(page, f"#download-{kind}-csv", tmp_path)
        return list(csv.DictReader(path.read_text("utf-8").splitlines()))

    logins = [f"u{at}" for at in range(9)]
    assert sorted(row["login_id"] for row in exported("canvas")) == logins
    page.select_option("#id_column", "login_id")
    page.select_option("#id_field-canvas", "user_id")
    assert sorted(row["user_id"] for row in exported("canvas")) == logins
    enter(page, "#course", "CS1")
    assert {"username": "u0", "course1": "CS1", "group1": "Team 1"} in exported("moodle")
    expect(page.locator("#moodle-files")).to_contain_text("enrol")
    enter(page, "#group_set", "Labs")
    groups, seats = exported("blackboard-groups"), exported("blackboard")
    assert [group["Group Set"] for group in groups] == ["Labs"] * 3
    assert {row["Group Code"] for row in seats} == {group["Group Code"] for group in groups}
    assert sorted(row["User Name"] for row in seats) == logins
    check_access(page)
    page.click("#handout-options")
    enter(page, "#show", "login")
    enter(page, "#lessons", "0")
    handout = download(page, "#download-students-csv", tmp_path).read_text("utf-8-sig")
    assert handout.splitlines()[0] == "Team,Name,login_id"


def test_a_file_that_cannot_be_read_is_mended_in_place(visit, write):
    page = visit()
    page.set_input_files("#choose-file", write(b"%PDF-1.7", "bad.csv"))
    expect(page.get_by_role("alert")).to_contain_text("not a table")
    words = ["Blue", "Red", "Green"]
    rows = "".join(f"P{at} Q,{words[at % 3]},{words[at // 2]}\n" for at in range(6))
    page.set_input_files("#choose-file", write(f"Name,Skill [SQL],Skill [Git]\n{rows}"))
    expect(page.locator(".columns tbody th").first).to_contain_text("please check")
    assert "--" not in page.inner_text("main")
    check_access(page)
    first, second, third = page.locator(".ordered li .grow").all_inner_texts()
    page.click(f"#scale-0-up-{second}")
    page.locator(".ordered input").last.check()
    page.click("#scale-0-use")
    expect(page.locator("#scale-0")).to_have_text(
        f"{second} < {' = '.join(sorted([first, third]))}"
    )
    expect(page.locator("#counts")).to_have_text("6 people, 2 skills")
    page.select_option("#role-2", "other")
    expect(page.locator("#counts")).to_have_text("6 people, 1 skill")
    page.set_input_files(
        "#join-file", write("Name,skills\nP1 Q,Postgres\nP2 Q,PostgreSQL", "b.csv")
    )
    expect(page.locator("#counts")).to_have_text("6 people, 3 skills")
    page.click("#merge-0")
    expect(page.locator("#counts")).to_have_text("6 people, 2 skills")


def test_pasted_cells_and_an_impossible_size(visit):
    page = visit()
    page.click("#paste")
    page.fill("#pasted", "name\tskills\nAnn\ta;b\nBo\ta\n")
    page.click("#use-pasted")
    page.click("#next")
    page.click("#solve")
    expect(page.get_by_role("alert")).to_contain_text("Try “Team size”")


def test_a_thousand_people_with_a_reload_and_an_early_stop(visit, write):
    page = visit()
    roster = write(as_table("name", random_roster(1000, 100, "pareto", 1)))
    page.set_input_files("#choose-file", roster)
    page.click("#next")
    page.click("#rules-search")
    page.fill("#time_limit", "120")
    page.click("#rules-trade_offs")
    page.check("#fair")
    # A search for other splits would outlive this test, and slow down the next ones.
    page.fill("#alternatives", "0")
    page.click("#solve")
    expect(page.locator("#progress-text")).to_contain_text("up to 120 seconds")
    page.reload()
    page.click("#stop")
    page.fill("#find", "p777")
    expect(page.locator(".team")).to_have_count(1)
    expect(page.locator(".found")).to_have_text("p777")
