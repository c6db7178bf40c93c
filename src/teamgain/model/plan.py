"""Who learns what from whom."""

import heapq
from dataclasses import dataclass
from typing import NamedTuple

from teamgain.model.numbers import Number, plain
from teamgain.model.problem import Problem, Team
from teamgain.model.teaching.capped import within_cap
from teamgain.model.teaching.even import even_plan
from teamgain.model.teaching.offers import find_offers

# A team of thousands has more lessons than memory holds. Its plan covers fewer skills.
MOST_LESSONS = 2_000_000
LESSONS = 3


class PlannedLesson(NamedTuple):
    learner: str
    skill: str
    teacher: str


class Lesson(NamedTuple):
    """A chance to go from `level` to `to_level` in a skill."""

    skill: str
    teacher: str
    needed: bool
    level: Number
    to_level: Number


@dataclass(frozen=True)
class Member:
    """A member's skills, gain and lessons. `teaches` counts the lessons that they give."""

    name: str
    skills: dict[str, Number]
    gain: Number
    learns: list[Lesson]
    teaches: int


def skills_planned(team: Team) -> int:
    return MOST_LESSONS // max(1, len(team))


def plan_lessons(
    problem: Problem, team: Team, lessons: int = LESSONS, teach: int | None = None
) -> list[PlannedLesson]:
    """Return the most lessons that fit `lessons` for each learner and `teach` for each teacher.

    Among the largest plans, the one with the most wishes wins, then the one with the most needed
    skills, then the one with the most even load. A teacher has a higher level than the learner.
    """
    offers = find_offers(problem, team, skills_planned(team))
    plan = even_plan(offers, lessons)
    if teach is not None:
        plan = within_cap(offers, plan, lessons, teach)
    plan.sort(key=lambda lesson: (lesson.learner, lesson.skill not in offers.needed, lesson.skill))
    names, skills = problem.roster.names_of(team), problem.roster.skills
    return [PlannedLesson(names[a], skills[skill], names[b]) for a, skill, b in plan]


def learning_plan(problem: Problem, team: Team) -> list[Member]:
    """Give every lesson to the least busy of the members who have the team's top level.

    Skills with the fewest teachers are shared out first, which leaves the most room to even out.
    """
    roster, top = problem.roster, problem.top_levels(team)
    held = {person: roster.levels_of(person) for person in team}
    teachers: dict[int, list[int]] = {skill: [] for skill in top if problem.weight(skill)}
    for person in team:
        for skill, level in held[person].items():
            if skill in teachers and level == top[skill]:
                teachers[skill].append(person)
    needed = {need.skill for need in problem.needs}
    load = dict.fromkeys(team, 0)
    lessons: dict[int, list[Lesson]] = {person: [] for person in team}
    planned = sorted(teachers, key=lambda skill: skill not in needed)[: skills_planned(team)]
    for skill in sorted(planned, key=lambda skill: (len(teachers[skill]), skill)):
        none = roster.none_level.get(skill, 0)
        name, is_needed, goal = roster.skills[skill], skill in needed, plain(top[skill] + none)
        queue = sorted((load[teacher], teacher) for teacher in teachers[skill])
        for person in team:
            own = held[person].get(skill, 0)
            if own < top[skill] and skill in roster.wishes.get(person, top):
                teacher = queue[0][1]
                load[teacher] += 1
                heapq.heapreplace(queue, (load[teacher], teacher))
                lesson = Lesson(name, roster.names[teacher], is_needed, plain(own + none), goal)
                lessons[person].append(lesson)
    return [
        Member(
            roster.names[person],
            {
                roster.skills[skill]: plain(level + roster.none_level.get(skill, 0))
                for skill, level in held[person].items()
            },
            plain(gain),
            sorted(lessons[person], key=lambda lesson: (not lesson.needed, lesson.skill.lower())),
            load[person],
        )
        for person, gain in zip(team, problem.gains(team), strict=True)
    ]
