"""Who learns what from whom."""

import heapq
from collections.abc import Set, Sized
from dataclasses import dataclass
from typing import NamedTuple

from teamgain.evaluate.teaching.capped import within_cap
from teamgain.evaluate.teaching.even import even_plan
from teamgain.evaluate.teaching.offers import find_offers
from teamgain.model.problem import Problem
from teamgain.model.task import Team
from teamgain.text.numbers import Number, plain

# A team of thousands has more lessons than memory holds. Its plan covers fewer skills.
MOST_LESSONS = 2_000_000
LESSONS = 3

_Levels = dict[int, dict[int, float]]  # of each member, in each skill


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


def skills_planned(team: Sized) -> int:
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
    """Return every chance to learn, each from a member who has the team's top level."""
    roster = problem.roster
    held = {person: roster.levels_of(person) for person in team}
    needed, load = {need.skill for need in problem.needs}, dict.fromkeys(team, 0)
    taught = _shared_out(problem, held, needed, load)
    learns: dict[int, list[Lesson]] = {person: [] for person in team}
    for skill in sorted(taught, key=lambda s: (s not in needed, roster.skills[s].lower())):
        for person, lesson in taught[skill]:
            learns[person].append(lesson)
    return [
        Member(
            roster.names[person],
            {
                roster.skills[skill]: plain(level + roster.none_level.get(skill, 0))
                for skill, level in held[person].items()
            },
            plain(gain),
            learns[person],
            load[person],
        )
        for person, gain in zip(team, problem.gains(team), strict=True)
    ]


def _shared_out(
    problem: Problem, held: _Levels, needed: Set[int | None], load: dict[int, int]
) -> dict[int, list[tuple[int, Lesson]]]:
    """Give each lesson to the least busy expert, and count it in `load`. Return them by skill.

    Skills with the fewest experts are shared out first, which leaves the most room to even out.
    """
    roster, top = problem.roster, problem.top_levels(list(held))
    experts = _experts(problem, held, top)
    planned = sorted(experts, key=needed.__contains__, reverse=True)[: skills_planned(held)]
    learners = [(person, own, roster.wishes.get(person, top)) for person, own in held.items()]
    taught: dict[int, list[tuple[int, Lesson]]] = {}
    for _, skill in sorted([(len(experts[skill]), skill) for skill in planned]):
        none, goal = roster.none_level.get(skill, 0), top[skill]
        queue = sorted([(load[teacher], teacher) for teacher in experts[skill]])
        lessons = taught[skill] = []
        alike: dict[tuple[int, float], Lesson] = {}  # most learners share one
        for person, own, wished in learners:
            if (level := own.get(skill, 0)) < goal and skill in wished:
                teacher = queue[0][1]
                load[teacher] += 1
                if len(queue) > 1:
                    heapq.heapreplace(queue, (load[teacher], teacher))
                if not (lesson := alike.get((teacher, level))):
                    about = roster.skills[skill], roster.names[teacher], skill in needed
                    lesson = Lesson(*about, plain(level + none), plain(goal + none))
                    alike[teacher, level] = lesson
                lessons.append((person, lesson))
    return taught


def _experts(problem: Problem, held: _Levels, top: dict[int, float]) -> dict[int, list[int]]:
    experts: dict[int, list[int]] = {skill: [] for skill in top if problem.weight(skill)}
    for person, own in held.items():
        for skill, level in own.items():
            if skill in experts and level == top[skill]:
                experts[skill].append(person)
    return experts
