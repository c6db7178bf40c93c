"""A team's gain and cost, for the annealer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Flags, Floats, Ints, Words
from teamgain.evaluate.cohort import Cohort
from teamgain.model.facts import Halt, Limit, PastLimit
from teamgain.model.problem import Problem
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.lists import Lists, grouped, items, lists
from teamgain.solve.common.packed import Packing, make_packing
from teamgain.solve.jit.kernel import inlined, popcount

# Beyond these, a team is quicker to read from its members' lists than from their bits.
MOST_WORDS_EACH, MOST_WORDS = 48, 20_000_000
MOST_PEOPLE_IN_TABLE = 12_000


class Skills(NamedTuple):
    """Units as bits or, where `bits` has no words, as lists."""

    bits: Words  # [person, word]
    weight: Floats  # of each bit of a word
    wanted: Words  # [person, word]: what they want and lack; empty if all want everything
    counted: Words  # [place, word]: what counts there; empty if everything counts
    held: Floats  # the weight of a person's units
    has: Lists
    wishes: Lists  # what a person wants and lacks, if `wishful`
    wishful: Flags
    unit_weight: Floats


class Costs(NamedTuple):
    """A pair costs `usual`, plus its entry in `table` or in the lists of `tied`."""

    usual: float
    tied: Lists
    extra: Floats  # beside `tied.item`
    table: Floats


def encode(cohort: Cohort) -> Encoding:
    """Where each task counts only its own skills, the encoding has those of all tasks."""
    problems = dict.fromkeys(cohort.problems)
    weights = {skill: weight for problem in problems for skill, weight in problem.weights.items()}
    size = (1, cohort.largest)
    return Encoding(replace(cohort.problems[0], rules=(), size=size, weights=weights, ties=None))


def unmet_wishes(encoding: Encoding) -> tuple[Ints, Ints]:
    """Return each person with each unit that they list and lack."""
    matrix = encoding.matrix
    wisher = np.repeat(np.arange(encoding.count), np.diff(matrix.wish_start))
    unit = matrix.wish.astype(np.int64)
    lacks = ~encoding.units.are_held(wisher, unit)
    return wisher[lacks], unit[lacks]


def make_skills(cohort: Cohort, encoding: Encoding) -> Skills:
    packing, units, count = make_packing(encoding), encoding.units, encoding.count
    no_words, no_lists = np.empty((0, 0), np.uint64), lists([])
    skills = Skills(
        np.empty((count, 0), np.uint64),
        np.empty(0),
        no_words,
        no_words,
        encoding.held,
        no_lists,
        no_lists,
        encoding.matrix.listed,
        np.ascontiguousarray(encoding.matrix.weight[: len(units.skill)]),
    )
    by_place = any(p.weights != encoding.problem.weights for p in dict.fromkeys(cohort.problems))
    words, wishes = len(packing.weight), unmet_wishes(encoding)
    if not by_place and (words > MOST_WORDS_EACH or count * words > MOST_WORDS):
        has = grouped(units.owner, units.unit, count)[0]
        return skills._replace(has=has, wishes=grouped(*wishes, count)[0])
    if count * words > 8 * MOST_WORDS:
        raise Halt(PastLimit(Limit.PEOPLE))
    bits, wanted = packing.pack(count, units.owner, units.unit), no_words
    if skills.wishful.any():
        wanted = np.where(skills.wishful[:, None], packing.pack(count, *wishes), ~bits)
    counted = _counted(cohort, encoding, packing) if by_place else no_words
    return skills._replace(bits=bits, weight=packing.weight, wanted=wanted, counted=counted)


def _counted(cohort: Cohort, encoding: Encoding, packing: Packing) -> Words:
    skills = lists(list(problem.weights) for problem in cohort.problems)
    unit, count = encoding.units.of_skills(skills.item)
    place = np.repeat(np.arange(len(cohort.places)), np.diff(skills.start))
    return packing.pack(len(cohort.places), np.repeat(place, count), unit)


def make_costs(problem: Problem, scale: int) -> Costs:
    ties, count = problem.ties, len(problem.roster)
    plain = Costs(float(problem.lam * scale), lists([]), np.empty(0), np.empty((0, 0)))
    if ties is None or not problem.lam:
        return plain
    factor, listed = plain.usual / ties.scale, ties.listed()
    if listed is None or (len(listed.a) > 20 * count and count <= MOST_PEOPLE_IN_TABLE):
        if count > MOST_PEOPLE_IN_TABLE:
            raise Halt(PastLimit(Limit.PEOPLE))
        table = ties.among(range(count))
        table *= factor
        return plain._replace(usual=0.0, table=table)
    tied, order = grouped(np.append(listed.a, listed.b), np.append(listed.b, listed.a), count)
    extra = np.tile(listed.cost - listed.usual, 2)[order] * factor
    return Costs(listed.usual * factor, tied, extra, plain.table)


@inlined
def _gain_in_bits(skills: Skills, people: Ints, place: int) -> float:
    gain = 0.0
    for word in range(len(skills.weight)):
        union, learnt = np.uint64(0), 0
        for person in people:
            union |= skills.bits[person, word]
        if len(skills.counted):
            union &= skills.counted[place, word]
        for person in people:
            lacks = ~skills.bits[person, word]
            learnt += popcount(
                union & (skills.wanted[person, word] if len(skills.wanted) else lacks)
            )
        gain += skills.weight[word] * learnt
    return gain


@inlined
def _gain_in_lists(skills: Skills, people: Ints, seen: Flags) -> float:
    gain = covered = 0.0
    for person in people:
        for unit in items(skills.has, person):
            covered += 0.0 if seen[unit] else skills.unit_weight[unit]
            seen[unit] = True
    for person in people:
        gain += 0.0 if skills.wishful[person] else covered - skills.held[person]
        for unit in items(skills.wishes, person):
            gain += skills.unit_weight[unit] if seen[unit] else 0.0
    for person in people:
        for unit in items(skills.has, person):
            seen[unit] = False
    return gain


@inlined
def gain_of(skills: Skills, people: Ints, place: int, seen: Flags) -> float:
    """`seen` has a flag for each unit, and is all false between calls."""
    if len(skills.has.item):
        return _gain_in_lists(skills, people, seen)
    return _gain_in_bits(skills, people, place)


@inlined
def cost_of(costs: Costs, people: Ints, inside: Flags) -> float:
    """`inside` has a flag for each person, and is all false between calls."""
    cost = costs.usual * (len(people) * (len(people) - 1) // 2)
    for at in range(len(people) if len(costs.table) else 0):
        for other in people[:at]:
            cost += costs.table[people[at], other]
    if len(costs.extra):
        for person in people:
            for at in range(costs.tied.start[person], costs.tied.start[person + 1]):
                cost += costs.extra[at] if inside[costs.tied.item[at]] else 0.0
            inside[person] = True
        for person in people:
            inside[person] = False
    return cost
