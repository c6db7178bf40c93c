"""The best plan within a cap on each teacher: a minimum-cost flow, which OR-Tools finds.

A unit of flow is a lesson. It runs from a learner to a rung, which stands for all teachers above
the learner's level in one skill, then up that skill's rungs, and out through a teacher.
"""

from collections import Counter, defaultdict
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from teamgain.evaluate.teaching.offers import Offers, Pairing, members_of

OUTSIDE = -1


class _Arc(NamedTuple):
    tail: int
    head: int
    room: int
    cost: int


class _Prices(NamedTuple):
    """Each outweighs all that one exchange of lessons can change in those after it.

    Last of all, a teacher below the team's top level costs 1.
    """

    lesson: int
    wish: int
    need: int
    teacher_load: int
    learner_load: int


def within_cap(offers: Offers, even: list[Pairing], lessons: int, teach: int) -> list[Pairing]:
    """Return the best plan within the cap, given `even`, the best plan without it."""
    kept, dropped = _trimmed(offers, even, teach)
    if not dropped or _is_best(offers, kept, dropped, teach):
        return kept
    return flow_plan(offers, lessons, teach)


def _trimmed(
    offers: Offers, plan: list[Pairing], teach: int
) -> tuple[list[Pairing], list[Pairing]]:
    """Drop each teacher's least wanted lessons, from the learners who have the most."""
    given, taken = defaultdict(list), Counter(lesson.learner for lesson in plan)
    for lesson in plan:
        given[lesson.teacher].append(lesson)
    dropped = []
    for own in given.values():
        if len(own) > teach:
            turn, worth = taken.copy(), {}
            for lesson in own:
                learner = lesson.learner
                worth[lesson] = (
                    learner in offers.wishing,
                    lesson.skill in offers.needed,
                    -turn[learner],
                )
                turn[learner] -= 1
            own.sort(key=worth.__getitem__, reverse=True)
            taken.subtract(lesson.learner for lesson in own[teach:])
            dropped += own[teach:]
    return [lesson for own in given.values() for lesson in own[:teach]], dropped


def _is_best(offers: Offers, kept: list[Pairing], dropped: list[Pairing], teach: int) -> bool:
    """Trimming loses nothing if all lessons rank alike, or only plain ones go and all are busy."""
    if not offers.needed and len(offers.wishing) in (0, len(offers.teachers)):
        return True
    if any(x.learner in offers.wishing or x.skill in offers.needed for x in dropped):
        return False
    able = reduce(or_, (bits for skills in offers.teachers for bits in skills.values()))
    return len(kept) == teach * able.bit_count()


def flow_plan(offers: Offers, lessons: int, teach: int) -> list[Pairing]:
    """The nodes are the learners, then the teachers, then the rungs."""
    size = len(offers.teachers)
    options = [_worth_trying(skills, offers, lessons) for skills in offers.teachers]
    lessons = min(lessons, max(map(len, options)))
    prices = _prices(size, lessons, teach)
    # Sorted, a skill's rungs follow each other, from the fewest teachers to the most.
    rungs = sorted({rung for own in options for rung in own})
    node = {rung: at for at, rung in enumerate(rungs, 2 * size)}
    arcs = _member_arcs(offers, prices, lessons, teach) + _rung_arcs(offers, node, size * lessons)
    arcs += [
        _Arc(learner, node[rung], 1, -prices.need * (rung[0] in offers.needed))
        for learner, own in enumerate(options)
        for rung in own
    ]
    learners: dict[int, list[int]] = defaultdict(list)
    teachers: dict[int, list[int]] = defaultdict(list)
    for arc, flow in _cheapest_flow(arcs, 2 * size + len(rungs)):
        if 0 <= arc.tail < size:
            learners[arc.head] += [arc.tail]
        elif size <= arc.head < 2 * size:
            teachers[arc.tail] += [arc.head - size] * flow
    # In the order of the rungs, each learner meets a teacher of their own rung or a higher one.
    waiting = [(who, skill) for (skill, _), at in node.items() for who in learners[at]]
    serving = [who for at in node.values() for who in teachers[at]]
    return [Pairing(*wish, teacher) for wish, teacher in zip(waiting, serving, strict=True)]


def _worth_trying(skills: dict[int, int], offers: Offers, lessons: int) -> list[tuple[int, int]]:
    """Of skills that rank alike and have the same teachers, a learner can use only `lessons`."""
    alike: dict[tuple[int, bool], list[tuple[int, int]]] = defaultdict(list)
    for skill, teachers in skills.items():
        alike[teachers, skill in offers.needed].append((skill, teachers))
    return [rung for rungs in alike.values() for rung in rungs[:lessons]]


def _prices(size: int, lessons: int, teach: int) -> _Prices:
    learner_load = size + 1
    teacher_load = learner_load * (lessons + 1)
    need = teacher_load * (teach + 1)
    wish = need * (size + 1)
    return _Prices(2 * wish, wish, need, teacher_load, learner_load)


def _member_arcs(offers: Offers, prices: _Prices, lessons: int, teach: int) -> list[_Arc]:
    """Each further lesson of a person costs more than the last, which evens them out."""
    size, arcs = len(offers.teachers), []
    for member in range(size):
        reward = prices.lesson + prices.wish * (member in offers.wishing)
        arcs += [_Arc(OUTSIDE, member, 1, n * prices.learner_load - reward) for n in range(lessons)]
        arcs += [_Arc(size + member, OUTSIDE, 1, n * prices.teacher_load) for n in range(teach)]
    return arcs


def _rung_arcs(offers: Offers, node: dict[tuple[int, int], int], room: int) -> list[_Arc]:
    size, arcs = len(offers.teachers), []
    higher: dict[int, int] = {}
    for (skill, teachers), at in node.items():
        if skill in higher:
            arcs.append(_Arc(at, at - 1, room, 0))
        for teacher in members_of(teachers & ~higher.get(skill, 0)):
            arcs.append(_Arc(at, size + teacher, room, 1 - (offers.experts[skill] >> teacher & 1)))
        higher[skill] = teachers
    return arcs


def _cheapest_flow(arcs: list[_Arc], nodes: int) -> list[tuple[_Arc, int]]:
    """Return the arcs in use in a minimum-cost circulation. `OUTSIDE` is one more node."""
    from ortools.graph.python.min_cost_flow import (  # type: ignore[import-untyped, unused-ignore]
        SimpleMinCostFlow,
    )

    tail, head, room, cost = np.array(arcs, np.int64).T
    tail, head = (np.where(end == OUTSIDE, nodes, end).astype(np.int32) for end in (tail, head))
    solver = SimpleMinCostFlow()
    numbers = np.asarray(solver.add_arcs_with_capacity_and_unit_cost(tail, head, room, cost))
    status = solver.solve()
    assert status == solver.OPTIMAL, status
    flows = np.asarray(solver.flows(numbers))
    return [(arcs[at], int(flows[at])) for at in np.flatnonzero(flows)]
