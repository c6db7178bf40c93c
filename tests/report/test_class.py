"""The files of a class with projects, requests and schedules."""

import csv
import io
import re
import shutil

import openpyxl
import pytest

import teamgain
from teamgain.report.save import Export, as_bytes

CLASS = """\
name,skills,Choice 1,Choice 2,Work with,Not with,Free
Ann,SQL,Shop,Game,Di,,slot A;slot B
Bo,Git,Game,Shop,,Ann,slot B
Cy,CSS,Game,Shop,,,slot C
Di,Art,Game,Shop,,,slot A;slot C
"""
PROJECTS = "project,size\nShop,2\nGame,2\n"
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
RULES = {"work_with": "Work with", "not_with": "Not with", "free": "Free"}


@pytest.fixture
def judge(write):
    def judge(teams):
        projects = write(PROJECTS, "projects.csv")
        return teamgain.score(write(CLASS), teams=teams, projects=projects, **RULES)

    return judge


@pytest.fixture
def teams(judge, write):
    rows = "team,name,project\nRed,Ann,Shop\nRed,Bo,Shop\nBlue,Cy,Game\nBlue,Di,Game\n"
    return judge(write(rows, "given.csv"))


def words(html):
    return " ".join(re.sub(r"<[^>]+>", " ", html.decode().partition("<main>")[2]).split())


def test_the_report_has_the_scorecard_then_the_people_then_each_team(teams):
    order = [
        "Scorecard",
        "3 of 4 have their first choice",
        "Not met",
        "Ann is not with Di",
        "Bo .*has choice 2",
        "Project Shop Shared times slot B",
        r"Ann 1 Git \(Bo\) SQL \(Bo\)",
        "Project Game Shared times slot C",
    ]
    assert re.search(".*".join(order), words(as_bytes(teams, "html")))


def test_the_workbook_opens_on_the_scorecard_and_keeps_the_teams_first(teams):
    book = openpyxl.load_workbook(io.BytesIO(as_bytes(teams, "xlsx")))
    assert (book.active.title, book.sheetnames[0]) == ("Scorecard", "Teams")
    rows = [row[:2] for row in book.active.values]
    at = rows.index(("Who", "Not met"))
    assert any("3 of 4 have their first choice" in str(text) for _, text in rows[:at])
    assert ("Ann", "is not with Di") in rows[at:]
    assert book.active.cell(at + 1, 1).font.b
    assert [sheet["B2"].alignment.wrap_text for sheet in book][:2] == [None, True]


def test_a_report_in_a_second_language_has_nothing_left_of_the_first(teams, tmp_path):
    for lang in ("en", "zh"):
        teamgain.save(teams, tmp_path / "t.html", lang=lang)
        assert ("is not with" in (tmp_path / "t.html").read_text("utf-8")) == (lang == "en")


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_saved_teams_keep_their_projects(teams, judge, tmp_path, ending, lang):
    teamgain.save(teams, tmp_path / f"t.{ending}", lang=lang)
    again = judge(tmp_path / f"t.{ending}")
    assert [(team.name, team.project) for team in again.teams] == [
        ("Red", "Shop"),
        ("Blue", "Game"),
    ]
    assert again.measures == teams.measures


def test_the_handout_has_the_project_and_times_but_no_request_or_rank(teams):
    assert words(as_bytes(teams, "html", Export("students"))) == (
        "Teams Red Project Shop Shared times slot B Name Learns (from) Teaches (to) "
        "Ann Git (Bo) SQL (Bo) Bo SQL (Ann) Git (Ann) "
        "Blue Project Game Shared times slot C Name Learns (from) Teaches (to) "
        "Cy Art (Di) CSS (Di) Di CSS (Cy) Art (Cy)"
    )


def test_a_class_without_skills_has_no_columns_about_learning(write):
    roster = write("name,Free\nAnn,slot A;slot B\nBo,slot B;slot C\n")
    result = teamgain.score(roster, teams=[["Ann", "Bo"]], free="Free")
    header = next(csv.reader(as_bytes(result, "csv").decode("utf-8-sig").splitlines()))
    assert header == ["Team", "Name", "Shared times", "Not met", "Free"]
    assert "Shared times slot B Ann, Bo" in words(as_bytes(result, "html"))


def test_the_handout_prints_a_team_to_a_page():
    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    names = [f"Person number {at}" for at in range(48)]
    people = {name: [f"Skill number {at % 14}"] for at, name in enumerate(names)}
    result = teamgain.score(people, teams=[names[:6], names[6:16], names[16:28], names[28:]])
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=OFFLINE)
        page = browser.new_page()
        page.set_content(as_bytes(result, "html", Export("students")).decode())
        pages = [len(re.findall(rb"/Type /Page\b", page.pdf(format=f))) for f in ("A4", "Letter")]
    assert pages == [4, 4]
