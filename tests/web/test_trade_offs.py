"""Other splits, "why not?", slack and sums in a browser, on a class of four."""

import json

from playwright.sync_api import expect

from tests.web.browsing import board, check_access, download, enter, saved, seat, solve

# Ann and Bo want Oak, and Cy and Di want Elm. But Ann asks for Cy, and those on one project know
# the same things.
ROSTER = """name,skills,Choice 1,Choice 2,Work with
Ann,SQL,Oak,Elm,Cy
Bo,SQL,Oak,Elm,
Cy,Git,Elm,Oak,
Di,Git,Elm,Oak,
"""
PROJECTS = "project,size\nOak,2\nElm,2\n"
BY_CHOICE = [["Ann", "Bo"], ["Cy", "Di"]]


def asked(visit, write, **more):
    page = visit(**more)
    page.set_input_files("#choose-file", write(ROSTER))
    page.click("#next")
    page.set_input_files("#tasks-file", write(PROJECTS, "projects.csv"))
    expect(page.locator(".project")).to_have_count(2)
    page.click("#offer-work_with")
    expect(page.locator("#priority-up-work-with")).to_be_visible()
    # Each search ends in a proof, however slow the machine.
    page.click("#rules-search")
    enter(page, "#time_limit", "120")
    return page


def is_with(page, name, other):
    return any({name, other} <= set(team) for team in board(page))


def test_one_click_takes_another_split_and_its_rules(visit, write, tmp_path, command):
    page = asked(visit, write)
    solve(page)
    assert board(page) == BY_CHOICE
    expect(page.locator(".splits thead th")).to_contain_text(["Your split", "Every request"])
    check_access(page)
    page.reload()
    page.click("#take-1")
    expect(page.locator("#last-change .won")).to_contain_text("With a chosen teammate")
    assert is_with(page, "Ann", "Cy")
    # The rules alone now ask for such a split.
    project = saved(page, tmp_path) | {"teams": []}
    again = json.loads(command("split", write(json.dumps(project), "p.teamgain"), "--json").stdout)
    assert ["Ann", "Cy"] in [team["team"] for team in again["teams"]]
    page.click("#take-0")
    expect(page.locator("#last-change .lost")).to_contain_text("With a chosen teammate")
    assert board(page) == BY_CHOICE
    assert "priority" not in saved(page, tmp_path)["rules"]


def test_why_not_says_who_would_lose_and_keeps_the_wish(visit, write):
    page = asked(visit, write, lang="zh")
    solve(page)
    seat(page, "Bo").click()
    expect(page.locator("#leave-out")).to_be_visible()
    expect(page.locator("#why")).to_have_count(0)
    seat(page, "Ann").click()
    page.click("#why")
    expect(page.locator("#wishes .whom li")).to_have_count(2)
    expect(page.locator("#wishes .lost")).to_contain_text(["4 → 2", "4 → 6"])
    check_access(page)
    page.click("#take-wish-0")
    expect(page.locator(".seat.pinned")).to_have_text(["Ann", "Cy"])
    page.click("#solve-again")
    expect(page.locator("#last-change")).to_contain_text("已重新求解，没有人需要移动。")
    assert is_with(page, "Ann", "Cy")


def test_slack_and_a_weighted_sum(visit, write, tmp_path):
    page = asked(visit, write)
    page.click("#slack")
    check_access(page)
    enter(page, "#slack-rank", "50%")
    expect(page.locator("#priorities .badge")).to_have_text("within 50%")
    solve(page)
    assert is_with(page, "Ann", "Cy")
    page.click("#step-ask")
    page.click("#usual-order")
    expect(page.locator("#priorities .badge")).to_have_count(0)
    page.click("#priority-add-worst")
    expect(page.locator("#priority-remove-worst")).to_be_visible()
    page.click("#slack")
    page.check("#joins-work-with")
    enter(page, "#weight-work-with", "3")
    expect(page.locator("#priorities li")).to_contain_text(["+ 3 × With a chosen teammate"])
    rules = saved(page, tmp_path)["rules"]
    assert rules["priority"] == ["listed", "worst", "rank+3*work-with"]
    page.click("#priority-remove-worst")
    expect(page.locator("#priority-add-worst")).to_be_visible()
    solve(page)
    page.click("#next")
    result = json.loads(download(page, "#download-json", tmp_path).read_bytes())
    values = {measure["name"]: measure["value"] for measure in result["measures"]}
    assert (values["rank"], values["work-with"]) == (6, 0)
