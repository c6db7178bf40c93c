"""The page in a real browser. Every test also fails on a console error."""

import csv
import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import teamgain
from teamgain.examples import bundled
from teamgain.study.generate import as_table, random_roster

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
PROVED = {"en": "proved best", "zh": "已证明最优"}
HOSTILE = "<img src=x onerror=alert(1)>"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if path is None:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, server):
    problems, contexts = [], []

    def visit(lang="en", width=1280):
        contexts.append(browser.new_context(locale=lang, viewport={"width": width, "height": 900}))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("pageerror", problems.append)
        page.on(
            "request",
            lambda r: r.url.startswith((server, "blob:", "file:")) or problems.append(r.url),
        )
        page.goto(server)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert problems == []


def check_access(page):
    found = Axe().run(page).response["violations"]
    assert [v["id"] for v in found if v["impact"] in ("serious", "critical")] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def download(page, kind, tmp_path):
    with page.expect_download() as waiting:
        page.click(f"#download-{kind}")
    waiting.value.save_as(tmp_path / waiting.value.suggested_filename)
    return tmp_path / waiting.value.suggested_filename


def members(page, team=0):
    return page.locator("article").nth(team).locator(".grid tbody th")


def add_need(page, skill):
    page.fill("#need", skill)
    page.press("#need", "Enter")


@pytest.mark.parametrize(("lang", "width"), [("en", 1280), ("zh", 390)])
def test_one_team_from_upload_to_download(visit, lang, width, write, tmp_path):
    page = visit(lang, width)
    page.set_input_files("#choose-file", write(b"%PDF-1.7", "bad.csv"))
    expect(page.get_by_role("alert")).to_contain_text({"en": "not a table", "zh": "不是表格"}[lang])
    check_access(page)
    page.set_input_files("#choose-file", bundled("example"))
    add_need(page, "sql")
    add_need(page, "figma")
    page.fill("#size-most", "5")
    page.click("#solve")
    expect(page.locator("#verdict")).to_have_text(PROVED[lang])
    expect(members(page)).to_have_text(
        teamgain.form(bundled("example"), "SQL,Figma", size="4-5").team
    )
    page.click("#size-3")
    expect(members(page)).to_have_count(3)
    expect(page.locator("#size-3")).to_have_attribute("aria-pressed", "true")
    check_access(page)
    book = openpyxl.load_workbook(download(page, "xlsx", tmp_path))
    assert book.sheetnames[1] == {"en": "Learning plan", "zh": "学习计划"}[lang]
    assert [row[1].value for row in book.worksheets[0]][1:] == members(page).all_inner_texts()


@pytest.mark.parametrize(("lang", "width"), [("en", 390), ("zh", 1280)])
def test_a_split_from_upload_to_download(visit, lang, width, write, tmp_path):
    names = [HOSTILE, "=1+1", *(f"学生{i}" for i in range(7))]
    rows = "".join(f"{name},u{at},s{at % 5};s{at % 3}\n" for at, name in enumerate(names))
    page = visit(lang, width)
    page.set_input_files("#choose-file", write(f"姓名,login_id,技能\n{rows}", encoding="gb18030"))
    page.click("#mode-split")
    page.fill("#teams", "3")
    page.click("#solve")
    expect(page.locator("article")).to_have_count(3)
    expect(members(page).first).to_have_text(HOSTILE)
    page.click("#lms")
    check_access(page)
    groups = list(
        csv.DictReader(download(page, "canvas", tmp_path).read_text(encoding="utf-8").splitlines())
    )
    assert sorted(row["login_id"] for row in groups) == [f"u{at}" for at in range(9)]
    page.goto(download(page, "html", tmp_path).as_uri())
    expect(page.locator("section")).to_have_count(3)
    expect(page.locator("img")).to_have_count(0)
    check_access(page)
    assert page.pdf().count(b"/Type /Page\n") == 4


def test_exclude_pin_undo_and_reload(visit):
    page = visit()
    page.click("#example")
    page.click("#solve")
    expect(members(page)).to_have_count(6)
    first = members(page).all_inner_texts()
    page.get_by_role("button", name=f"Exclude {first[0]}").press("Enter")
    expect(members(page)).to_have_text(first[1:])
    expect(page.locator("#rise")).to_contain_text("−")
    page.fill("#add-0", "Ada")
    page.press("#add-0", "Enter")
    expect(members(page)).to_have_count(6)
    page.click("#solve-again")
    best = teamgain.form(
        bundled("example"), "SQL,React", size="4-6", exclude=first[0], include="Ada Okafor"
    )
    expect(page.locator("#verdict")).to_have_text("proved best")
    page.reload()
    expect(members(page)).to_have_text(best.team)
    expect(page.get_by_role("button", name="Pin Ada Okafor")).to_have_attribute(
        "aria-pressed", "true"
    )
    for _ in range(3):
        page.click("#undo")
    expect(members(page)).to_have_text(first)


def test_move_by_mouse_and_keyboard_and_solve_around_it(visit):
    page = visit()
    page.set_viewport_size({"width": 1280, "height": 2000})
    page.click("#example")
    page.click("#mode-split")
    page.click("#solve")
    expect(page.locator("article")).to_have_count(6)
    dragged, typed = members(page).all_inner_texts()[:2]
    members(page).first.drag_to(page.locator("article").nth(1))
    expect(members(page, 1)).to_have_count(6)
    page.get_by_role("button", name=f"Move {typed}").press("Enter")
    page.select_option("#move-to", label="Team 3")
    page.press("#move-confirm", "Enter")
    expect(members(page, 2)).to_have_count(6)
    page.click("#solve-again")
    expect(members(page, 0)).to_have_count(5)
    assert dragged in members(page, 1).all_inner_texts()
    assert typed in members(page, 2).all_inner_texts()


def test_pasted_cells_with_two_readings_can_be_corrected(visit):
    page = visit()
    page.fill("#pasted", "name\talpha\tbeta\nAnn\ta;b\tc;Postgres\nBo\ta\tPostgreSQL;e\n")
    page.click("#use-pasted")
    expect(page.get_by_role("alert")).to_contain_text("Correct the columns")
    page.select_option("#role-2", "skills")
    expect(page.locator("#roster")).to_contain_text("2 people, 4 skills")
    page.click("#merge-0")
    expect(page.locator("#roster")).to_contain_text("2 people, 3 skills")
    page.click("#solve")
    expect(page.get_by_role("alert")).to_contain_text("the roster has 2 people")


def test_a_workbook_with_levels(visit):
    workbook = Path(__file__).parents[2] / "examples/skills-matrix.xlsx"
    page = visit()
    page.set_input_files("#choose-file", workbook)
    add_need(page, "sql")
    page.fill("#need-0-level", "4")
    page.click("#solve")
    expect(members(page)).to_have_text(teamgain.form(workbook, "SQL>=4", size="4-6").team)
    check_access(page)


def test_projects(visit, tmp_path):
    page = visit()
    page.click("#example")
    page.click("#mode-staff")
    page.click("#task-2-remove")
    page.click("#solve")
    expect(page.locator("article h3")).to_have_text(["Customer portal", "Sales forecast"])
    check_access(page)
    assert json.loads(download(page, "json", tmp_path).read_bytes())["feasible"]


def test_a_thousand_people_with_progress_and_an_early_stop(visit, write):
    page = visit()
    page.set_input_files(
        "#choose-file", write(as_table("name", random_roster(1000, 100, "pareto", 1)))
    )
    page.click("#mode-split")
    page.click("#score-rules")
    page.fill("#seconds", "120")
    page.click("#class-rules")
    page.check("#fair")
    page.click("#solve")
    expect(page.locator("#progress-text")).to_contain_text("Best so far")
    page.reload()
    page.click("#stop")
    page.fill("#find", "p777")
    expect(page.locator("article")).to_have_count(1)
