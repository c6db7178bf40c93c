"""Hand edits in a real browser, and the ways in which work is kept."""

import json

import pytest
from playwright.sync_api import expect

from tests.web.browsing import board, check_access, download, members, open_work, seat

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal", "Ivy", "Jo"]
ROSTER = "name,email,skills,rate\n" + "".join(
    f"{name},u{at}@example.org,{['SQL', 'Git', 'CSS'][at % 3]},{'' if name == 'Jo' else 10}\n"
    for at, name in enumerate(NAMES)
)
TEAMS = [NAMES[:3], NAMES[3:6], NAMES[6:9]]
# Jo has no rate, so an edit that dropped the exclusion would fail on the budget.
RULES = {"size": "3-3", "need": ["SQL"], "apart": [["Bo", "Di"]]}
RULES |= {"budget": {"rate": "30"}, "exclude": ["Jo"]}


def opened(visit, write, **more):
    page = visit(**more)
    open_work(page, write, ROSTER, TEAMS, rules=RULES)
    return page


def test_a_move_is_judged_by_every_rule_and_a_repair_keeps_it(visit, write):
    page = opened(visit, write)
    seat(page, "Di").drag_to(page.locator("#team-0"))
    for lost in ("Bo, Di", "rate may add up to 30", "team size is 3", "Needed skills: 1 not met"):
        expect(page.locator("#last-change .lost")).to_contain_text(lost)
    expect(page.locator(".team.broken")).to_have_count(2)
    check_access(page)
    page.click("#repair")
    expect(page.locator("#last-change .won")).to_contain_text("Needed skills: 0 not met")
    # Bo has to leave for Di, Ann has to bring SQL to Team 2, and someone has to fill the gap.
    movers = {name for now, was in zip(board(page), TEAMS, strict=True) for name in {*now} - {*was}}
    assert "Di" in board(page)[0] and len(movers) == 4 and movers > {"Ann", "Bo", "Di"}
    expect(page.locator("#violations")).to_have_count(0)
    page.click("#undo")
    page.keyboard.press("Control+z")
    expect(members(page)).to_have_text(TEAMS[0])


def test_swap_and_move_with_the_keyboard_alone(visit, write):
    page = opened(visit, write)
    page.focus("#next")
    for key in ("Tab", "ArrowDown", "ArrowDown", "Space", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(page.locator("#last-change")).to_contain_text("Ann and Di swapped.")
    expect(seat(page, "Ann")).to_be_focused()
    for key in ("Space", "ArrowRight", "ArrowDown", "Escape"):
        page.keyboard.press(key)
    expect(page.locator(".carried")).to_have_count(0)
    seat(page, "Gus").focus()
    for key in ("Space", "ArrowUp", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    expect(members(page, 1)).to_have_text(["Ed", "Flo", "Ann", "Gus"])


def test_why_not_there(visit, write):
    page = opened(visit, write, width=390)
    seat(page, "Ann").click()
    page.select_option("#move-to", label="Team 3")
    expect(page.locator("#why-not")).to_contain_text("a swap with Gus")
    expect(page.locator("#why-not")).to_contain_text("Nothing is won or lost")
    page.select_option("#move-to", label="Team 2")
    # A swap with Di would keep the skills, but it would put Di with Bo.
    expect(page.locator("#why-not .lost")).to_contain_text("Needed skills: 1 not met (was 0)")
    check_access(page)
    page.click("#do-it")
    expect(members(page, 1)).to_have_text(["Di", "Flo", "Ann"])


def test_thirty_teams_fit_on_a_laptop(visit, write):
    names = [f"Student {at}" for at in range(150)]
    roster = "name,skills\n" + "".join(f"{name},s{at % 7}\n" for at, name in enumerate(names))
    page = visit()
    open_work(page, write, roster, [names[at::30] for at in range(30)], rules={"size": "5"})
    expect(page.locator(".team")).to_have_count(30)
    expect(page.locator(".team").last).to_be_in_viewport(ratio=1)


def test_no_name_is_cut_and_the_teams_fill_the_width(visit, write):
    names = [f"Maria Alexandra de los Santos Fernández {at}" for at in range(96)]
    titles = [f"A study of the tides in the harbour, part {at}" for at in range(24)]
    teams = [{"name": title, "members": names[at::24]} for at, title in enumerate(titles)]
    page = visit()
    open_work(page, write, "\n".join(["name", *names]), teams)
    cut = "all => all.filter((s) => s.scrollWidth > s.clientWidth).map((s) => s.innerText)"
    assert page.eval_on_selector_all(".head span, .seat span", cut) == []
    assert page.locator(".head span").all_inner_texts() == titles
    right = "all => Math.max(...all.map((each) => each.getBoundingClientRect().right))"
    edges = [page.eval_on_selector_all(part, right) for part in (".team", "#surface")]
    assert edges[0] == pytest.approx(edges[1], abs=1)


def test_the_handout_step_says_what_is_not_met(visit, write):
    roster = "name,Grade,Choice 1\nAnn,10,Oak\nBo,10,Oak\nCy,90,Elm\nDi,90,Oak\n"
    teams = [{"name": "Oak", "members": ["Ann", "Bo"]}, {"name": "Elm", "members": ["Cy", "Di"]}]
    page = visit()
    rules = {"balance": ["Grade"], "apart": [["Ann", "Bo"]]}
    open_work(page, write, roster, teams, rules=rules, tasks=[{"name": "Oak"}, {"name": "Elm"}])
    page.click("#next")
    expect(page.locator("#handout-warning li")).to_contain_text(
        ["Ann, Bo", "Balanced teams: 2", "did not list: Di"]
    )


def test_a_closed_tab_and_a_project_file_keep_the_work(visit, write, server, tmp_path, command):
    page = opened(visit, write)
    seat(page, "Ann").drag_to(seat(page, "Gus"))
    expect(page.locator("#last-change")).to_contain_text("Nothing is won or lost")
    edited, saved, other = board(page), download(page, "#save", tmp_path), page.context.new_page()
    page.close()
    other.goto(server)
    expect(members(other)).to_have_text(edited[0])
    other.click("#undo")
    expect(members(other)).to_have_text(TEAMS[0])
    third = other.context.new_page()
    third.goto(server)
    expect(members(third)).to_have_text(TEAMS[0])
    other.once("dialog", lambda dialog: dialog.accept())
    with other.expect_navigation(), third.expect_navigation():
        other.click("#start-over")
    other.keyboard.press("Control+z")
    assert "Ann" not in other.content() + third.content()
    expect(other.locator("#example")).to_be_visible()
    expect(other.locator("#undo")).to_have_count(0)
    other.set_input_files("#choose-file", saved)
    expect(other.locator(".seat.pinned")).to_have_text(["Gus", "Ann"])
    assert board(other) == edited
    scored = json.loads(command("score", saved, "--json").stdout)
    assert [set(team["team"]) for team in scored["teams"]] == list(map(set, edited))


def test_the_work_outlives_the_servers_memory(visit, write, client):
    page = opened(visit, write)
    for number in range(40):
        client.post("files", content=b"%d" % number)
    page.reload()
    expect(page.locator(".measures")).to_contain_text("every team has the skills")


def test_a_newer_roster_keeps_the_teams(visit, write):
    page = opened(visit, write)
    newer = ROSTER.replace("Bo,", "Bob,").replace("Gus,u6", "Kim,u66").replace("CSS", "Go", 1)
    page.click("#step-read")
    page.set_input_files("#choose-file", write(newer, "newer.csv"))
    news = ["Kim → Team 3", "No longer in the roster (1): Gus", "Bo → Bob", "answers (1): Cy"]
    expect(page.locator("#news li")).to_contain_text(news)
    page.click("#next")
    assert board(page) == [["Ann", "Bob", "Cy"], TEAMS[1], ["Kim", "Hal", "Ivy"]]
    seat(page, "Di").drag_to(seat(page, "Ann"))
    expect(page.locator("#violations")).to_contain_text("Bob, Di")


def test_solving_again_keeps_a_swap_and_a_repair_says_what_it_undid(visit, write):
    roster = "name,section\n" + "".join(f"{n},{'AB'[at // 3]}\n" for at, n in enumerate(NAMES[:6]))
    page = visit()
    open_work(page, write, roster, TEAMS[:2], rules={"size": "3", "same": ["section"]})
    seat(page, "Ann").drag_to(seat(page, "Di"))
    expect(page.locator(".team.short")).to_have_count(2)
    page.click("#solve-again")
    expect(page.locator("#last-change")).to_contain_text("Nobody had to move. Where a team still")
    page.click("#repair")
    expect(page.locator("#last-change")).to_contain_text("Di, Ann lost most of the teammates")
    expect(page.locator(".team.short")).to_have_count(0)


def test_teams_and_pins_wait_through_another_job_and_a_newer_roster(visit, write):
    page = visit()
    open_work(page, write, ROSTER, TEAMS, rules=RULES | {"pin": {"Bo": "1"}}, pinned=["Di"])
    page.click("#step-ask")
    page.click("#job-form")
    page.click("#step-read")
    page.set_input_files("#choose-file", write(ROSTER.replace("Bo,", "Bob,"), "newer.csv"))
    expect(page.locator("#news")).to_contain_text("Bo → Bob")
    page.click("#step-ask")
    page.click("#job-split")
    page.click("#step-adjust")
    expect(members(page)).to_have_text(["Ann", "Bob", "Cy"])
    expect(page.locator(".seat.pinned")).to_have_text(["Bob", "Di"])


def test_a_move_takes_back_someone_who_was_left_out(visit, write):
    page = opened(visit, write)
    seat(page, "Ann").click()
    page.click("#leave-out")
    page.select_option("#move-to", label="Team 1")
    expect(page.locator("#why-not")).to_contain_text("This takes Ann back in")
    expect(page.locator("#why-not .lost")).to_have_count(0)
    page.click("#do-it")
    expect(page.locator("#last-change")).to_contain_text("Ann is no longer left out")
    expect(page.locator("#violations")).to_have_count(0)


def test_marks_are_not_safe_to_post(visit, write):
    roster = "name,SQL exam (123)\nAnn,1\nBo,2\n"
    page = visit()
    read = {"column": {"SQL exam (123)": "skills"}}
    open_work(page, write, roster, [["Ann", "Bo"]], read=read)
    page.click("#next")
    expect(page.locator("#students .note")).to_contain_text("SQL exam (123)")
    expect(page.locator("#safe")).to_be_empty()


def test_a_rule_whose_column_is_gone_is_marked(visit, write):
    page = visit()
    open_work(
        page,
        write,
        "name,Not with\nAnn,Bo\nBo,\n",
        [["Ann"], ["Bo"]],
        rules={"not_with": ["Not with"]},
    )
    page.click("#step-read")
    page.set_input_files("#choose-file", write("name,skills\nAnn,a\nBo,b\nCy,a\n", "newer.csv"))
    expect(page.locator("#news li")).to_contain_text(["Cy → Team", "Whom to avoid (Not with)"])
    page.click("#step-ask")
    page.click("#offer-not_with.gone")
    page.click("#step-adjust")
    expect(page.locator("#details")).to_be_visible()
    page.click("#next")
    expect(page.locator("#safe")).to_have_text("safe to post")
