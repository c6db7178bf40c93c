"""A team's gain and cost in compiled form, in the encoding's scale."""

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
from teamgain.solve.common.ties import NO_PAIRS, Pairs, make_pairs
from teamgain.solve.jit.kernel import inlined, popcount

# Beyond these, a team is quicker to read from its members' lists than from their bits.
MOST_WORDS_EACH, MOST_WORDS = 48, 20_000_000
# Up to this many people, ties are looked up in a table once each person has that many.
MOST_PEOPLE_IN_TABLE, MOST_TIES_EACH = 3_000, 40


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
    """A pair costs `base`, plus `factor` × its entry in `pairs`, which is a whole number."""

    base: float
    factor: float
    pairs: Pairs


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
    ties, count, lam = problem.ties, len(problem.roster), problem.lam * scale
    if ties is None or not lam or count < 2:
        return Costs(float(lam), 0.0, NO_PAIRS)
    most_listed = count * MOST_TIES_EACH // 2 if count <= MOST_PEOPLE_IN_TABLE else None
    base, pairs = make_pairs(ties, count, 1.0, most_listed)
    return Costs(float(lam * base / ties.scale), float(lam / ties.scale), pairs)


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
def ties_with(pairs: Pairs, person: int, people: Ints, inside: Flags) -> float:
    """Return the sum of `person`'s entries with `people`, who must be flagged in `inside`."""
    total = 0.0
    if len(pairs.table):
        for other in people:
            total += pairs.table[person, other]
    else:
        for entry in range(pairs.start[person], pairs.start[person + 1]):
            total += pairs.cost[entry] if inside[pairs.other[entry]] else 0.0
    return total
