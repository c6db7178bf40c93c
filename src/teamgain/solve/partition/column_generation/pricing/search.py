"""Pricing by depth-first branch and bound: the teams of one size with a value above a threshold.

A team's value is its gain, less the cost of its pairs and the duals of its members and violations.
The gain is submodular: nobody adds more to a team than to a part of it. So a part's value, plus
the best margins of as many people as there are seats left, bounds all teams that contain the part.
Units that several of them would bring are counted once, beforehand.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints, Words
from teamgain.solve.jit.kernel import Record, by_reference, inlined, kernel, non_literal, popcount
from teamgain.solve.partition.compiled.constraints import ConstraintArrays
from teamgain.solve.partition.compiled.violations import (
    Scratch,
    add_other_violations,
    find_quick_violations,
)

# Further needs and requests are left to the check of full teams.
MOST_BITS = 63


class CandidatePool(NamedTuple):
    """The people from whom a place's team is drawn. Only the units that count there are set."""

    person: Ints  # in the roster
    bits: Words  # [person, word]
    weight: Floats  # of each bit of a word
    held: Floats
    common: Words  # [r, word]: what r more members are taken to bring in any case
    wanted: Words  # [person, word]; empty if all want everything
    taught: Floats  # [person, r]: the most that r others can learn from them, if there are wishes
    pair: Floats  # [person, person]: a cost that is never negative; empty if all are 0
    meets: Ints  # of each person: a bit for each need that they hold, the rarest first
    needed: Ints  # of each need: how many holders
    asks: Ints  # of each person: a bit for each request for company that they make
    answers: Ints  # and for each that names them
    place: int


class Subproblem(NamedTuple):
    """`dual` includes `seat`: the violations' duals, as far as they depend on the person alone."""

    dual: Floats  # of each person
    seat: Floats
    violation_dual: Floats  # of each level, never negative
    ask_penalty: float  # of an unmet request; at most its violation's dual, unless none is allowed
    caps: Floats
    least_gain: float
    is_judged: bool  # there are rules beyond those that the candidates hold
    size: int
    widths: Ints  # of each depth: how many branches are tried
    bias: float  # a need's holders are the branches if they are this many times fewer
    threshold: float
    enumerates: bool  # or else only the best team that each first member leads


class PricingPath(NamedTuple):
    """At depth d, d members are chosen, and the first `left[d]` of `candidate[d]` are untried."""

    member: Ints
    union: Words
    value: Floats
    assumed: Words  # the union, and the common units
    base: Floats  # the value with those
    need: Ints  # the bit of the need whose holders are the branches, or 0
    missing: Ints  # a bit for each need that is not met yet
    asked: Ints
    answered: Ints
    left: Ints
    tried: Ints
    candidate: Index
    margin: Floats
    top: Floats  # the largest margins
    team: Ints
    violations: Floats
    degrees: Floats  # unused: room for what the annealer gets with the violations


class FoundTeams(NamedTuple):
    members: Ints
    violations: Floats
    value: Floats


@inlined
def _unmet(path: PricingPath, depth: int) -> int:
    return int(path.asked[depth] & ~path.answered[depth])


@inlined
def _margin(
    pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, person: int, later: int
) -> float:
    """Return the most that `person` adds to the first `depth` members, with `later` to come."""
    new, margin = 0.0, -sub.dual[person]
    for word in range(len(pool.weight)):
        new += pool.weight[word] * popcount(pool.bits[person, word] & ~path.assumed[word])
    for at in range(depth if len(pool.pair) else 0):
        margin -= pool.pair[path.member[at], person]
    if sub.ask_penalty:
        margin += sub.ask_penalty * popcount(_unmet(path, depth) & pool.answers[person])
        lonely = pool.asks[person] & ~(path.answered[depth] | pool.answers[person])
        margin -= 0.0 if later else sub.ask_penalty * popcount(lonely)
    if not len(pool.wanted):
        return float(margin + sub.size * new - pool.held[person])
    for word in range(len(pool.weight)):
        fresh = pool.bits[person, word] & ~path.union[depth, word]
        learnt = popcount(path.union[depth, word] & pool.wanted[person, word])
        for at in range(depth):
            learnt += popcount(fresh & pool.wanted[path.member[at], word])
        margin += pool.weight[word] * learnt
    return float(margin + min(later * new, pool.taught[person, later]))


@inlined
def _assume(
    pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, seats: int
) -> float:
    """Set the units that margins leave out, and return the members' value with all of them."""
    value = path.value[depth]
    for word in range(len(pool.weight)):
        given = pool.common[seats, word] & ~path.union[depth, word]
        path.assumed[word] = path.union[depth, word] | given
        value += sub.size * pool.weight[word] * popcount(given)
    return float(value)


@inlined
def _rank(top: Floats, count: int, margin: float) -> None:
    """Keep the `count` largest margins in `top`, the largest first."""
    at = count - 1
    if margin > top[at]:
        while at and margin > top[at - 1]:
            top[at] = top[at - 1]
            at -= 1
        top[at] = margin


@inlined
def _weigh(
    pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, threshold: float
) -> int:
    """Weigh the candidates of the depth above. Keep, and count, those who can pass `threshold`."""
    seats, above, kept = sub.size - depth, max(0, depth - 1), 0
    must = path.missing[depth] if seats == 1 else 0
    path.base[depth] = _assume(pool, sub, path, depth, seats)
    for at in range(seats):
        path.top[at] = -np.inf
    for at in range(path.left[above]):
        person = path.candidate[above, at]
        if pool.meets[person] & must == must:
            margin = _margin(pool, sub, path, depth, person, seats - 1)
            path.candidate[depth, kept], path.margin[depth, kept] = person, margin
            kept += 1
            _rank(path.top, seats, margin)
    least = threshold - path.base[depth]
    for at in range(seats - 1):
        least -= path.top[at]
    if not path.top[seats - 1] > least:
        return 0
    count = 0
    for at in range(kept):
        margin = path.margin[depth, at]
        path.candidate[depth, count], path.margin[depth, count] = path.candidate[depth, at], margin
        count += margin > least
    return count


@inlined
def _choose_need(
    pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, threshold: float
) -> int:
    """Return the bit of the rarest missing need, or 0 if it is better to branch on everyone."""
    need, holders, leaders = path.missing[depth] & -path.missing[depth], 0, 0
    for at in range(path.left[depth] if need else 0):
        holders += pool.meets[path.candidate[depth, at]] & need != 0
        leaders += path.base[depth] + (sub.size - depth) * path.margin[depth, at] > threshold
    return int(need * (sub.bias * holders <= leaders))


@inlined
def _take_next(
    pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, threshold: float
) -> int:
    """Remove and return the best candidate who is a branch, or −1 if none can pass `threshold`."""
    seats, count = sub.size - depth, path.left[depth]
    need, best, most = path.need[depth], -1, -np.inf
    if count < seats or path.tried[depth] >= sub.widths[depth]:
        return -1
    for at in range(seats):
        path.top[at] = -np.inf
    for at in range(count):
        margin = path.margin[depth, at]
        _rank(path.top, seats, margin)
        if margin > most and pool.meets[path.candidate[depth, at]] & need == need:
            best, most = at, margin
    bound = path.base[depth] + min(most, path.top[seats - 1])
    for at in range(seats - 1):
        bound += path.top[at]
    if not bound > threshold:
        return -1
    person = np.int64(path.candidate[depth, best])
    path.candidate[depth, best] = path.candidate[depth, count - 1]
    path.margin[depth, best] = path.margin[depth, count - 1]
    path.left[depth] -= 1
    return int(person)


@inlined
def _add(pool: CandidatePool, sub: Subproblem, path: PricingPath, depth: int, person: int) -> None:
    _assume(pool, sub, path, depth, non_literal(0))
    margin = _margin(pool, sub, path, depth, person, non_literal(0))
    path.member[depth], path.value[depth + 1] = person, path.value[depth] + margin
    for word in range(len(pool.weight)):
        path.union[depth + 1, word] = path.union[depth, word] | pool.bits[person, word]
    path.asked[depth + 1] = path.asked[depth] | pool.asks[person]
    path.answered[depth + 1] = path.answered[depth] | pool.answers[person]
    missing, touched = path.missing[depth], path.missing[depth] & pool.meets[person]
    while touched:
        need, holders = touched & -touched, 0
        for at in range(depth + 1):
            holders += pool.meets[path.member[at]] & need != 0
        missing ^= need * (holders >= pool.needed[popcount(need - 1)])
        touched ^= need
    path.missing[depth + 1] = missing


@inlined
def _judge(
    pool: CandidatePool,
    sub: Subproblem,
    path: PricingPath,
    constraints: ConstraintArrays,
    scratch: Scratch,
) -> float:
    """Return the value of the full team with all its violations, or −∞ if it is not allowed."""
    value = gain = path.value[sub.size] + sub.ask_penalty * popcount(_unmet(path, sub.size))
    if path.missing[sub.size]:
        return -np.inf
    if not sub.is_judged:
        return float(value)
    for at in range(sub.size):
        person = path.member[at]
        path.team[at] = pool.person[person]
        value += sub.seat[person]
        gain += sub.dual[person]
        for before in range(at if len(pool.pair) else 0):
            gain += pool.pair[path.member[before], person]
    if gain < sub.least_gain:
        return -np.inf
    find_quick_violations(
        constraints, scratch, path.team, pool.place, path.violations, path.degrees
    )
    add_other_violations(constraints, scratch, path.team, pool.place, path.violations, path.degrees)
    for level in range(len(path.violations)):
        if path.violations[level] > sub.caps[level]:
            return -np.inf
        value -= sub.violation_dual[level] * path.violations[level]
    return float(value)


@kernel
def search(
    whole_pool: CandidatePool,
    whole_sub: Subproblem,
    whole_path: PricingPath,
    rules: tuple[ConstraintArrays, Scratch],
    found: FoundTeams,
    states: Record,
) -> bool:
    """Go on until `found` is full or the state's `work` is spent. Return whether all is searched.

    A depth of −1 starts a search, among the candidates of depth 0.
    """
    pool, sub = by_reference(whole_pool), by_reference(whole_sub)
    path, state = by_reference(whole_path), states[0]
    depth, threshold, is_new = max(0, state.depth), state.threshold, state.depth < 0
    while depth >= 0:
        if is_new:
            state.work -= path.left[max(0, depth - 1)] * (1 + len(pool.weight))
            path.left[depth], path.tried[depth] = _weigh(pool, sub, path, depth, threshold), 0
            path.need[depth] = _choose_need(pool, sub, path, depth, threshold)
        if depth == 0:
            threshold = sub.threshold
        if state.work < 0 or (state.found == len(found.value) and threshold == sub.threshold):
            break
        state.work -= 20 + path.left[depth]
        person, is_new = _take_next(pool, sub, path, depth, threshold), False
        if person < 0:
            depth -= 1
            continue
        _add(pool, sub, path, depth, person)
        if depth + 1 < sub.size:
            path.tried[depth] += 1
            depth, is_new = depth + 1, True
            continue
        value = _judge(pool, sub, path, rules[0], rules[1])
        if value > threshold:
            # A raised threshold means that this first member has a team already, which is replaced.
            state.found += threshold == sub.threshold
            threshold = threshold if sub.enumerates else value
            found.value[state.found - 1] = value
            for at in range(sub.size):
                found.members[state.found - 1, at] = path.member[at]
            for level in range(len(path.violations)):
                found.violations[state.found - 1, level] = path.violations[level]
    state.depth, state.threshold = depth, threshold
    return depth < 0
