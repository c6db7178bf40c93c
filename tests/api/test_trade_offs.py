import json
import shlex
import threading
from dataclasses import replace
from itertools import permutations
from operator import le
from random import Random

import pytest

import teamgain
from teamgain.api.inputs import as_run, make_request
from teamgain.api.trade_offs import beside
from teamgain.request.validation import options_from_flags
from tests.classes import ANY_CLASS, ON_PROJECTS, class_with


def seeded_class(seed):
    """A class of eight with requests, two of the other rules, and often projects."""
    random, with_projects = Random(seed), seed % 3 > 0
    rules = random.sample(ANY_CLASS + ON_PROJECTS * with_projects, seed % 2 * 2)
    found = class_with(random, rules, with_projects)
    found = replace(found, options=found.options | {"work_with": "friends"})
    splits = list(found.splits())
    return (found, splits) if splits else seeded_class(seed + 6000)


def pairs(result):
    return [(team.team, team.project) for team in result.teams]


def values(found, result):
    found.judged(result)
    return found.measures(pairs(result), [team.name for team in result.teams])


@pytest.mark.parametrize("seed", range(12))
def test_alternatives_are_what_their_flags_ask_for_and_none_is_needless(seed):
    found, splits = seeded_class(seed)
    result = found.split(alternatives=3, time_limit=600)
    assert found.judged(result) == found.best(splits)
    shown = [values(found, each) for each in (result, *(o.result for o in result.alternatives))]
    for one, other in permutations(shown, 2):
        assert not all(map(le, one.values(), other.values()))
    assert len({other.label for other in result.alternatives}) == len(shown) - 1 <= 3
    for other, own in zip(result.alternatives, shown[1:], strict=True):
        assert found.allows(other.result) and own["listed"] <= shown[0]["listed"]
        flags = options_from_flags(other.flags)
        priority = [name for text in flags.get("priority", []) for name in text.split(",")]
        slack = dict(text.split("=") for text in flags.get("slack", []))
        asked = replace(found, options=found.options | {"priority": priority, "slack": slack})
        assert asked.by_level(own) == asked.best(splits)
        assert [m.name for m in other.measures] == [m.name for m in result.measures]
    # One is found whenever one exists.
    own = shown[0]
    others = [each for each in map(found.measures, splits) if each["listed"] <= own["listed"]]
    least_off = min(each["listed"] for each in others)
    better = [e for e in others if e["listed"] == least_off and any(e[m] < own[m] for m in own)]
    assert len(result.alternatives) >= bool(better)


def meeting(found, splits, name, wish):
    def meets(team, project):
        if wish == "choice":
            return project == found.cell("choices", name)[0]
        return not {*team}.isdisjoint(found.cell("friends", name))

    return [s for s in splits if any(name in team and meets(team, project) for team, project in s)]


@pytest.mark.parametrize("seed", range(100, 118))
def test_why_equals_brute_force(seed):
    found, splits = seeded_class(seed)
    names = Random(seed).sample(found.names, 3)
    result = found.split(why=names, time_limit=600)
    stated = [(name, "choice") for name in names if found.projects and found.cell("choices", name)]
    stated += [(n, "work-with") for n in names if {*found.cell("friends", n)} & {*found.names}]
    unmet = {wish for wish in stated if not meeting(found, [pairs(result)], *wish)}
    assert {(answer.person, answer.wish) for answer in result.why} == unmet
    for answer in result.why:
        best = found.best(meeting(found, splits, answer.person, answer.wish))
        assert answer.proved and (answer.reason is None) == (best is not None)
        if best is not None:
            assert meeting(found, [pairs(answer.result)], answer.person, answer.wish)
            assert found.allows(answer.result) and found.judged(answer.result) == best


PEOPLE = "name,skills,Choice 1,Choice 2,Work with\n" + "\n".join(
    ["Ann,a,Red,Blue,", "Bo,b,Red,,", "Cy,a,Red,Blue,Ann", "Di,c,Blue,Red,"]
)
PROJECTS = "project,size\nRed,2\nBlue,2"


@pytest.fixture
def small(write):
    return write(PEOPLE), "--projects", write(PROJECTS, "projects.csv")


def test_why_says_who_would_lose_what_and_its_flags_meet_the_wish(command, small):
    first = json.loads(command("split", *small, "--why", "Ann,Cy,Di", "--json").stdout)
    (answer,) = first["why"]
    other = ({"Ann", "Cy"} - {answer["person"]}).pop()
    assert (answer["wish"], answer["wanted"], answer["proved"]) == ("choice", ["Red"], True)
    text = "has choice 2 (Blue), and had choice 1"
    assert answer["losses"] == [{"name": other, "measure": "rank", "text": text}]
    again = json.loads(command("split", *small, *answer["flags"], "--json").stdout)
    assert [t["team"] for t in again["teams"]] == [t["team"] for t in answer["teams"]]
    report = command("split", *small, "--why", "Ann,Cy,Di").stdout
    assert "It is a tie" in report and "Di has no first choice or request" in report


def test_why_names_the_rules_that_stand_against_a_wish(command, small):
    rules = ("--work-with", "Work with", "--apart", "Ann,Cy", "--together", "Bo,Ann")
    answers = json.loads(command("split", *small, *rules, "--why", "Cy", "--json").stdout)["why"]
    answer = next(answer for answer in answers if answer["wish"] == "work-with")
    assert (answer["teams"], answer["proved"]) == (None, True)
    assert "Cy is with someone whom they asked for (Ann)" in answer["reason"]
    assert "must stay" in answer["reason"]


def test_an_unknown_name_is_refused(command, small):
    done = command("split", *small, "--why", "Anne")
    assert done.returncode == 2 and "Did you mean Ann" in done.stderr


def test_a_cancelled_search_claims_nothing(small):
    cancel = threading.Event()
    cancel.set()
    options = {"projects": small[2], "why": "Ann,Cy", "alternatives": 2}
    result = teamgain.split(small[0], cancel=cancel, **options)
    assert result.alternatives == [] and result.why
    assert all(a.result is None and not a.proved and "may exist" in a.reason for a in result.why)


def test_given_teams_stay_as_they_are_beside_better_ones(small):
    roster, options = teamgain.read_roster(small[0]), {"projects": small[2]}
    given = teamgain.score(roster, teams={"Red": ["Di", "Bo"], "Blue": ["Ann", "Cy"]}, **options)
    request = make_request("split", roster, options | {"alternatives": 1, "why": "Di"})
    result = beside(given, request, as_run(request))
    assert result.teams == given.teams
    for other in (*result.alternatives, *result.why):
        assert {m.name: m.value for m in other.measures}["rank"] == 5
    assert [(len(result.alternatives), answer.losses) for answer in result.why] == [(1, [])]


def test_no_alternative_is_worse_at_its_own_aim_than_the_given_teams():
    lists = {"Ann": "Red;Blue", "Bo": "Red;Blue", "Cy": "Blue;Red", "Di": "Blue;Red"}
    skills = dict(zip(lists, "aabb", strict=True))
    roster = teamgain.Roster({n: [s] for n, s in skills.items()}, columns={"Choices": lists})
    options = {"projects": [teamgain.Project(name, size=2) for name in ("Red", "Blue")]}
    given = teamgain.score(roster, teams={"Red": ["Ann", "Bo"], "Blue": ["Cy", "Di"]}, **options)
    request = make_request("split", roster, options | {"alternatives": 3})
    result = beside(given, request, as_run(request))
    assert [other.label for other in result.alternatives] == ["Most learning"]


def test_the_bundled_class_leads_to_a_split_that_meets_every_request(command):
    """Both searches end in a proof, long before their limit."""
    line = "example-class --projects example-projects --work-with 'Work with' --not-with 'Not with'"
    rules = [*shlex.split(line), "--free", "Free", "--balance", "Grade", "--time-limit", 600]
    assert command("split", *rules).stdout.rstrip().endswith("add --alternatives 3")
    result = json.loads(command("split", *rules, "--alternatives", 1, "--json").stdout)
    (other,) = result["alternatives"]
    unmet = [{m["name"]: m["value"] for m in each["measures"]} for each in (result, other)]
    assert (other["label"], [each["work-with"] for each in unmet]) == ("Every request", [3, 0])


def test_a_cost_is_called_proved_only_beside_proved_teams(small):
    roster, options = teamgain.read_roster(small[0]), {"projects": small[2]}
    given = teamgain.score(roster, teams={"Red": ["Di", "Bo"], "Blue": ["Ann", "Cy"]}, **options)
    request = make_request("split", roster, options | {"alternatives": 1, "why": "Di"})
    result = beside(given, request, as_run(request))
    assert result.why[0].proved and result.alternatives[0].proved
    assert "(proved)" not in str(result) and "The present teams are not proved" in str(result)
    assert "Not proved best for its own priorities: This split." in str(result)


def test_a_wish_against_someone_s_own_rule_needs_no_search(small, monkeypatch):
    roster, options = teamgain.read_roster(small[0]), {"projects": small[2]}
    options |= {"pin": {"Ann": "Blue"}, "apart": [["Bo", "Di"]]}
    given = teamgain.score(roster, teams={"Red": ["Cy", "Bo"], "Blue": ["Ann", "Di"]}, **options)
    request = make_request("split", roster, options | {"why": "Ann"})
    monkeypatch.delattr("teamgain.api.trade_offs.pool.arrange")
    (answer,) = beside(given, request, as_run(request)).why
    rules = "Ann stays in Blue; Ann has their first choice (Red)"
    assert answer.proved and answer.reason.startswith(f"These cannot all hold: {rules}.")
    assert "cut short" not in answer.reason
