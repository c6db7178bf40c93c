import random

import teamgain
from teamgain.model import plan
from tests.oracle import exact, mixed_case


def test_lessons_add_up_to_the_gain_and_teachers_have_the_top_level():
    generator = random.Random(0)
    for _ in range(200):
        case = mixed_case(generator, 5)
        result = teamgain.score(case.roster, list(case.people), case.need, **case.rules)
        weights = case.rules.get("weights", {})
        for member in result.members:
            worth = [
                exact(weights.get(x.skill, 1)) * exact(x.to_level - x.level) for x in member.learns
            ]
            assert float(sum(worth)) == member.gain
            assert all(case.people[x.teacher][x.skill] == x.to_level for x in member.learns)
            assert [x.needed for x in member.learns] == sorted(
                (x.needed for x in member.learns), reverse=True
            )
            assert member.teaches == sum(
                x.teacher == member.name for m in result.members for x in m.learns
            )


def test_teaching_is_spread():
    people = {"a": "x,y", "b": "x", "c": "", "d": ""}
    result = teamgain.score(people, list(people), "y")
    assert [member.teaches for member in result.members] == [3, 2, 0, 0]
    assert result.sole_holders == {"y": "a"}


def test_a_huge_plan_is_cut_to_the_needed_skills_and_says_so(monkeypatch):
    monkeypatch.setattr(plan, "MOST_LESSONS", 2)
    result = teamgain.score({"a": "x,y,z", "b": ""}, "a,b", "z")
    assert [lesson.skill for lesson in result.members[1].learns] == ["z"]
    assert "covers only 1" in str(result)
