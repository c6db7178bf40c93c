"""The best plan while teachers have no cap.

Learners then do not compete: each takes as many needed skills as they may, and fills up with
others. What is left is to even the load, which is far quicker than setting up a linear program.
"""

from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from teamgain.evaluate.teaching.offers import Offers, Pairing, members_of


@dataclass(eq=False, slots=True)
class _Choice:
    """Skills that serve one learner equally well, with their teachers. `taken` are in the plan."""

    learner: int
    skills: dict[int, int]
    taken: set[int] = field(default_factory=set)

    def free_teachers(self) -> int:
        return reduce(or_, [bits for s, bits in self.skills.items() if s not in self.taken], 0)


_Lesson = tuple[_Choice, int]


class _Timetable:
    def __init__(self, offers: Offers) -> None:
        self.experts = offers.experts
        self.lessons: list[list[_Lesson]] = [[] for _ in offers.teachers]
        self.by_load = {0: (1 << len(offers.teachers)) - 1}

    def add(self, choice: _Choice) -> None:
        """Give one more lesson to the least busy teacher, and among those to an expert."""
        able = choice.free_teachers()
        idle = next(found for n in sorted(self.by_load) if (found := self.by_load[n] & able))
        self._give(choice, idle)

    def _give(self, choice: _Choice, candidates: int) -> None:
        chosen = None
        for skill, teachers in choice.skills.items():
            if teachers & candidates and skill not in choice.taken:
                if experts := self.experts[skill] & candidates:
                    chosen = skill, experts
                    break
                chosen = chosen or (skill, teachers & candidates)
        assert chosen
        skill, teacher = chosen[0], next(members_of(chosen[1]))
        choice.taken.add(skill)
        self.lessons[teacher].append((choice, skill))
        self._count(teacher, 1)

    def _count(self, teacher: int, change: int) -> None:
        load, bit = len(self.lessons[teacher]), 1 << teacher
        self.by_load[load] = self.by_load.get(load, 0) | bit
        self.by_load[load - change] ^= bit
        if not self.by_load[load - change]:
            del self.by_load[load - change]

    def even_out(self) -> None:
        """Relieve the busiest teacher, until nobody with two lessons fewer can be reached.

        A load from which no such chain of hand-overs exists has the least sum of squares.
        """
        unsettled = reduce(or_, self.by_load.values())
        while unsettled:
            most = max(load for load, bits in self.by_load.items() if bits & unsettled)
            idle = sum(bits for load, bits in self.by_load.items() if load <= most - 2)
            if not idle:
                return
            busiest = next(members_of(self.by_load[most] & unsettled))
            unsettled &= ~self._relieve(busiest, idle, unsettled)

    def _relieve(self, busiest: int, idle: int, unsettled: int) -> int:
        """Hand lessons along to someone `idle`. Where that fails, return everyone who was tried."""
        reached, queue = 1 << busiest, [busiest]
        came_from: dict[int, tuple[int, _Lesson]] = {}
        for giver in queue:
            for choice, skill in self.lessons[giver]:
                takers = (choice.skills[skill] | choice.free_teachers()) & unsettled & ~reached
                if takers & idle:
                    self._hand_over(giver, (choice, skill), takers & idle)
                    while giver != busiest:
                        taker, (giver, lesson) = giver, came_from[giver]
                        self._hand_over(giver, lesson, 1 << taker)
                    return 0
                reached |= takers
                for taker in members_of(takers):
                    came_from[taker] = giver, (choice, skill)
                    queue.append(taker)
        return reached

    def _hand_over(self, giver: int, lesson: _Lesson, takers: int) -> None:
        choice, skill = lesson
        choice.taken.remove(skill)
        self.lessons[giver].remove(lesson)
        self._count(giver, -1)
        self._give(choice, takers)


def even_plan(offers: Offers, lessons: int) -> list[Pairing]:
    timetable = _Timetable(offers)
    first: list[_Choice] = []
    then: list[_Choice] = []
    for learner, skills in enumerate(offers.teachers):
        needed = {skill: skills[skill] for skill in offers.needed if skill in skills}
        others = {s: bits for s, bits in skills.items() if s not in needed} if needed else skills
        first += [_Choice(learner, needed)] * min(lessons, len(needed))
        then += [_Choice(learner, others)] * min(lessons - len(needed), len(others))
    # Those with the least choice go first, which leaves little to even out.
    for choice in first + sorted(then, key=lambda choice: len(choice.skills)):
        timetable.add(choice)
    timetable.even_out()
    return [
        Pairing(choice.learner, skill, teacher)
        for teacher, given in enumerate(timetable.lessons)
        for choice, skill in given
    ]
