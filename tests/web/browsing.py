"""What the browser tests do again and again."""

import json
import re

from axe_playwright_python.sync_playwright import Axe


def check_access(page):
    found = Axe().run(page).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    assert [(v["id"], v["nodes"][0]["html"]) for v in serious] == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def download(page, button, tmp_path):
    with page.expect_download() as waiting:
        page.click(button)
    waiting.value.save_as(tmp_path / waiting.value.suggested_filename)
    return tmp_path / waiting.value.suggested_filename


def choose(page, button, path):
    with page.expect_file_chooser() as waiting:
        page.click(button)
    waiting.value.set_files(path)


def enter(page, field, text):
    page.fill(field, text)
    page.press(field, "Enter")


def solve(page):
    """Search, and wait until the teams are judged. A refusal fails at once, with its message."""
    with page.expect_response(re.compile(r"/api/searches")):
        page.click("#solve")
    page.locator("#details, [role=alert]").first.wait_for()
    assert page.get_by_role("alert").all_inner_texts() == []


def unfold(page):
    page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")


def saved(page, tmp_path):
    return json.loads(download(page, "#save", tmp_path).read_bytes())


def seat(page, name):
    return page.locator(".seat").filter(has=page.get_by_text(name, exact=True))


def members(page, team=0):
    return page.locator(f'[data-team="{team}"] .seat')


def board(page):
    return page.eval_on_selector_all(
        ".team", "teams => teams.map(t => [...t.querySelectorAll('.seat')].map(s => s.innerText))"
    )


def open_work(page, write, roster, teams, **more):
    """Open a project file with these teams, and wait until they are judged."""
    named = [
        team if isinstance(team, dict) else {"name": f"Team {at}", "members": team}
        for at, team in enumerate(teams, 1)
    ]
    project = {"teamgain": "project", "format": 1, "roster": "r", "teams": named, **more}
    project["files"] = {"r": {"name": "roster.csv", "text": roster}}
    page.set_input_files("#choose-file", write(json.dumps(project), "work.teamgain"))
    page.locator("#details, [role=alert]").first.wait_for()
    assert page.get_by_role("alert").all_inner_texts() == []
