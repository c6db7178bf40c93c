import random
from collections import Counter

import pytest

import teamgain
from teamgain.evaluate import plan
from teamgain.evaluate.teaching import capped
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


def random_team(generator, size, skills):
    """Return a scored team, and for each learner and skill that counts, the possible teachers."""
    top, share = generator.choice([1, 1, 3]), generator.uniform(0.2, 0.7)
    people = {
        f"p{n}": {
            f"s{s}": generator.randint(1, top) for s in range(skills) if generator.random() < share
        }
        for n in range(size)
    }
    people["p0"]["s0"] = 1
    held = sorted({skill for own in people.values() for skill in own})

    def some(chance):
        return [skill for skill in held if generator.random() < chance]

    wishful = generator.choice([0, 0.4, 1])
    wishes = {name: some(0.6) or held[:1] for name in people if generator.random() < wishful}
    need, weights = some(generator.choice([0, 0.4])), dict.fromkeys(some(0.15), 0)
    roster = teamgain.Roster(people, wishes=wishes)
    possible = {
        (learner, skill): [t for t in people if people[t].get(skill, 0) > own.get(skill, 0)]
        for learner, own in people.items()
        for skill in wishes.get(learner, held)
        if skill not in weights
    }
    return teamgain.score(roster, list(people), need, weights=weights), possible, wishes, need


def planned(result, lessons=3, teach=None):
    return plan.plan_lessons(result._problem, result._people, lessons, teach)


def worth(lessons, wishes, need):
    load = Counter(teacher for *_, teacher in lessons)
    return (
        len(lessons),
        sum(learner in wishes for learner, *_ in lessons),
        sum(skill in need for _, skill, _ in lessons),
        -sum(count**2 for count in load.values()),
    )


def brute_force(possible, wishes, need, lessons, teach):
    """Try every plan. Of those that load everyone alike, only the best needs to be carried on."""
    plans = [()]
    for (learner, skill), teachers in possible.items():
        plans += [
            (*begun, (learner, skill, teacher))
            for begun in plans
            if sum(x[0] == learner for x in begun) < lessons
            for teacher in teachers
            if teach is None or sum(x[2] == teacher for x in begun) < teach
        ]
        plans.sort(key=lambda begun: worth(begun, wishes, need))
        alike = {
            (sum(x[0] == learner for x in begun), *sorted(x[2] for x in begun)): begun
            for begun in plans
        }
        plans = list(alike.values())
    return max(worth(each, wishes, need) for each in plans)


def assert_valid(found, possible, lessons, teach):
    assert all(x.teacher in possible[x.learner, x.skill] for x in found)
    assert len({(x.learner, x.skill) for x in found}) == len(found)
    assert all(count <= lessons for count in Counter(x.learner for x in found).values())
    assert teach is None or all(n <= teach for n in Counter(x.teacher for x in found).values())


def test_the_plan_equals_brute_force():
    generator = random.Random(1)
    for _ in range(400):
        result, possible, wishes, need = random_team(generator, generator.randint(1, 4), 5)
        caps = generator.randint(0, 3), generator.choice([None, None, 0, 1, 1, 2, 2, 3])
        found = planned(result, *caps)
        assert_valid(found, possible, *caps)
        assert worth(found, wishes, need) == brute_force(possible, wishes, need, *caps)


def test_the_short_cuts_equal_the_flow_on_larger_teams(monkeypatch):
    generator = random.Random(2)
    for _ in range(150):
        size = generator.randint(5, 25)
        result, possible, wishes, need = random_team(generator, size, generator.randint(2, 12))
        lessons, teach = generator.randint(1, 5), generator.choice([None, 1, 2, 4])
        found = planned(result, lessons, teach)
        with monkeypatch.context() as patch:
            patch.setattr(plan, "within_cap", lambda o, _, *caps: capped.flow_plan(o, *caps))
            by_flow = planned(result, lessons, teach or size * lessons)
        assert_valid(found, possible, lessons, teach)
        assert_valid(by_flow, possible, lessons, teach)
        assert worth(found, wishes, need) == worth(by_flow, wishes, need)


@pytest.mark.parametrize("teach", [None, 1])
def test_between_equally_busy_teachers_the_top_level_teaches(teach):
    roster = teamgain.Roster(
        {"a": {"x": 1}, "b": {"x": 3}, "c": {}}, wishes={"a": ["y"], "b": ["y"]}
    )
    assert planned(teamgain.score(roster, "a,b,c"), teach=teach) == [("c", "x", "b")]


@pytest.mark.parametrize("need", ["", "x,y,z"])
def test_scarce_lessons_are_shared_among_the_learners(need):
    result = teamgain.score({"a": "x,y,z", "b": "", "c": "", "d": ""}, "a,b,c,d", need)
    assert [lesson.learner for lesson in planned(result, teach=3)] == ["b", "c", "d"]
