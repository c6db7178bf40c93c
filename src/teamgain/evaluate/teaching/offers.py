"""Who could teach what to whom, in one team.

Members are numbered from 0, and a set of members is an integer with a bit for each.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from teamgain.model.problem import Problem


class Offers(NamedTuple):
    """`teachers[learner][skill]` are the members who have more of a skill that counts for them.

    `experts[skill]` have the team's top level. `wishing` are the learners with a list of wishes.
    """

    teachers: list[dict[int, int]]
    experts: dict[int, int]
    needed: Set[int]
    wishing: Set[int]


class Pairing(NamedTuple):
    learner: int
    skill: int
    teacher: int


def members_of(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def find_offers(problem: Problem, people: Sequence[int], most_skills: int) -> Offers:
    """Each learner's skills come best first: needed, then by weight, then by how many lack them."""
    roster, needed = (
        problem.roster,
        {need.skill for need in problem.needs if need.skill is not None},
    )
    held = [roster.levels_of(person) for person in people]
    holders: dict[int, int] = {}
    for member, own in enumerate(held):
        bit = 1 << member
        for skill in own:
            holders[skill] = holders.get(skill, 0) | bit
    skills = sorted(holders, key=lambda skill: holders[skill].bit_count())
    if problem.weights or not problem.default_weight:
        skills = sorted(filter(problem.weight, skills), key=problem.weight, reverse=True)
    skills.sort(key=needed.__contains__, reverse=True)
    holders = {skill: holders[skill] for skill in skills[:most_skills]}
    above, experts = _above(held, holders) if roster.has_levels else ({}, holders)
    teachers = []
    for person, own in zip(people, held, strict=True):
        wished = roster.wishes.get(person, holders)
        teachers.append(
            {
                skill: found
                for skill, everyone in holders.items()
                if skill in wished
                and (found := above.get((skill, own[skill])) if skill in own else everyone)
            }
        )
    wishing = {member for member, person in enumerate(people) if person in roster.wishes}
    return Offers(teachers, experts, needed, wishing)


def _above(
    held: Sequence[dict[int, float]], skills: Iterable[int]
) -> tuple[dict[tuple[int, float], int], dict[int, int]]:
    """Return the members above each level that someone has in a skill, and those at the top."""
    at_level: dict[int, dict[float, int]] = {skill: {} for skill in skills}
    for member, own in enumerate(held):
        for skill, level in own.items():
            if (levels := at_level.get(skill)) is not None:
                levels[level] = levels.get(level, 0) | 1 << member
    above = {}
    for skill, levels in at_level.items():
        higher = 0
        for level in sorted(levels, reverse=True):
            above[skill, level] = higher
            higher |= levels[level]
    return above, {skill: levels[max(levels)] for skill, levels in at_level.items()}
