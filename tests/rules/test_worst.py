import teamgain
from tests.rules.small import line

# The least sum gives Di a third choice, where three second choices would do. "Old" is no project.
LISTS = {"Ann": "Maps;Bus", "Bo": "Bus;Shop", "Cy": "Shop;Zoo", "Di": "Maps;Old;Zoo"}
PEOPLE = teamgain.Roster(dict.fromkeys(LISTS, ""), columns={"Choices": LISTS})
PROJECTS = [teamgain.Project(name, size=1) for name in ("Maps", "Bus", "Shop", "Zoo")]


def test_the_worst_rank_counts_only_where_it_is_named():
    usual, fairer = (
        teamgain.split(PEOPLE, projects=PROJECTS, choices="Choices", priority=priority)
        for priority in ((), "worst")
    )
    assert "worst" not in [measure.name for measure in usual.measures]
    assert line(usual, "rank").endswith("1 has choice 3, and the ranks add up to 6")
    assert line(fairer, "rank").endswith("3 have choice 2, and the ranks add up to 7")
    assert [(m.name, m.value) for m in fairer.measures[:2]] == [("listed", 0), ("worst", 2)]


def test_a_low_choice_leads_to_the_measure():
    lists = {"Ann": "Maps;Old;Older;Bus", "Bo": "Maps;Old;Older;Bus"}
    people = teamgain.Roster(dict.fromkeys(lists, ""), columns={"Choices": lists})
    options = {"projects": PROJECTS, "choices": "Choices", "choices_are": "projects"}
    usual, fairer = (teamgain.split(people, priority=p, **options) for p in ((), "listed,worst"))
    assert any("choice 4" in n and n.endswith("--priority listed,worst") for n in usual.notes)
    assert not any("--priority" in note for note in fairer.notes)


def test_an_order_that_rewards_being_off_ones_list_is_noted():
    result = teamgain.split(PEOPLE, projects=PROJECTS, choices="Choices", priority="worst,listed")
    assert any("put listed before worst" in note for note in result.notes)


def test_a_priority_that_no_rule_uses_is_noted():
    result = teamgain.split(PEOPLE, teams=2, priority="need,worst,score+2*work-with")
    assert any("names worst, work-with, which no rule" in note for note in result.notes)
