"""The search for all teams of one size whose value at given prices is above a floor.

A team's value is its gain, less what its pairs, its members and its violations cost. Nobody adds
more to a team than to a part of it. So a part's value, plus the best margins of as many people
as there are seats left, bounds all teams that contain the part. Units that several of them
would bring are counted once, beforehand.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints, Words
from teamgain.solve.jit.kernel import Record, by_reference, inlined, kernel, popcount
from teamgain.solve.partition.compiled.constraints import ConstraintArrays
from teamgain.solve.partition.compiled.violations import (
    Scratch,
    add_other_violations,
    find_quick_violations,
)

# Further needs and requests are left to the check of full teams.
MOST_BITS = 63


class Pool(NamedTuple):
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


class Terms(NamedTuple):
    """`price` includes `seat`, the violations' price as far as it depends on the person."""

    price: Floats
    seat: Floats
    violation_price: Floats  # of each measure, never negative
    ask_price: float  # of an unmet request; at most its violation's price, unless none is allowed
    caps: Floats
    least_gain: float
    is_judged: bool  # there are rules beyond those in the pool
    size: int
    widths: Ints  # of each depth: how many branches are tried
    bias: float  # a need's holders are the branches if they are this many times fewer
    floor: float
    lists_all: bool  # or else only the best team that each first member leads


class Path(NamedTuple):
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
    top: Floats
    team: Ints
    violations: Floats
    hints: Floats


class Found(NamedTuple):
    members: Ints
    violations: Floats
    value: Floats


@inlined
def _unmet(path: Path, depth: int) -> int:
    return int(path.asked[depth] & ~path.answered[depth])


@inlined
def _margin(pool: Pool, terms: Terms, path: Path, depth: int, person: int, later: int) -> float:
    """Return the most that `person` adds to the first `depth` members, with `later` to come."""
    new, margin = 0.0, -terms.price[person]
    for word in range(len(pool.weight)):
        new += pool.weight[word] * popcount(pool.bits[person, word] & ~path.assumed[word])
    for at in range(depth if len(pool.pair) else 0):
        margin -= pool.pair[path.member[at], person]
    if terms.ask_price:
        margin += terms.ask_price * popcount(_unmet(path, depth) & pool.answers[person])
        lonely = pool.asks[person] & ~(path.answered[depth] | pool.answers[person])
        margin -= 0.0 if later else terms.ask_price * popcount(lonely)
    if not len(pool.wanted):
        return float(margin + terms.size * new - pool.held[person])
    for word in range(len(pool.weight)):
        fresh = pool.bits[person, word] & ~path.union[depth, word]
        learnt = popcount(path.union[depth, word] & pool.wanted[person, word])
        for at in range(depth):
            learnt += popcount(fresh & pool.wanted[path.member[at], word])
        margin += pool.weight[word] * learnt
    return float(margin + min(later * new, pool.taught[person, later]))


@inlined
def _assume(pool: Pool, terms: Terms, path: Path, depth: int, seats: int) -> float:
    """Set the units that margins leave out, and return the members' value with all of them."""
    value = path.value[depth]
    for word in range(len(pool.weight)):
        given = pool.common[seats, word] & ~path.union[depth, word]
        path.assumed[word] = path.union[depth, word] | given
        value += terms.size * pool.weight[word] * popcount(given)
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
def _weigh(pool: Pool, terms: Terms, path: Path, depth: int, floor: float) -> int:
    """Weigh the candidates of the depth above. Keep, and count, those who can pass `floor`."""
    seats, above, kept = terms.size - depth, max(0, depth - 1), 0
    must = path.missing[depth] if seats == 1 else 0
    path.base[depth] = _assume(pool, terms, path, depth, seats)
    for at in range(seats):
        path.top[at] = -np.inf
    for at in range(path.left[above]):
        person = path.candidate[above, at]
        if pool.meets[person] & must == must:
            margin = _margin(pool, terms, path, depth, person, seats - 1)
            path.candidate[depth, kept], path.margin[depth, kept] = person, margin
            kept += 1
            _rank(path.top, seats, margin)
    least = floor - path.base[depth]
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
def _choose_need(pool: Pool, terms: Terms, path: Path, depth: int, floor: float) -> int:
    """Return the bit of the rarest missing need, or 0 if it is better to branch on everyone."""
    need, holders, leaders = path.missing[depth] & -path.missing[depth], 0, 0
    for at in range(path.left[depth] if need else 0):
        holders += pool.meets[path.candidate[depth, at]] & need != 0
        leaders += path.base[depth] + (terms.size - depth) * path.margin[depth, at] > floor
    return int(need * (terms.bias * holders <= leaders))


@inlined
def _take_next(pool: Pool, terms: Terms, path: Path, depth: int, floor: float) -> int:
    """Remove and return the best candidate who is a branch, or −1 if none can pass `floor`."""
    seats, count = terms.size - depth, path.left[depth]
    need, best, most = path.need[depth], -1, -np.inf
    if count < seats or path.tried[depth] >= terms.widths[depth]:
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
    if not bound > floor:
        return -1
    person = np.int64(path.candidate[depth, best])
    path.candidate[depth, best] = path.candidate[depth, count - 1]
    path.margin[depth, best] = path.margin[depth, count - 1]
    path.left[depth] -= 1
    return int(person)


@inlined
def _add(pool: Pool, terms: Terms, path: Path, depth: int, person: int) -> None:
    _assume(pool, terms, path, depth, depth - depth)
    margin = _margin(pool, terms, path, depth, person, depth - depth)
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
    pool: Pool, terms: Terms, path: Path, constraints: ConstraintArrays, scratch: Scratch
) -> float:
    """Return the value of the full team with all its violations, or −∞ if it is not allowed."""
    value = gain = path.value[terms.size] + terms.ask_price * popcount(_unmet(path, terms.size))
    if path.missing[terms.size]:
        return -np.inf
    if not terms.is_judged:
        return float(value)
    for at in range(terms.size):
        person = path.member[at]
        path.team[at] = pool.person[person]
        value += terms.seat[person]
        gain += terms.price[person]
        for before in range(at if len(pool.pair) else 0):
            gain += pool.pair[path.member[before], person]
    if gain < terms.least_gain:
        return -np.inf
    find_quick_violations(constraints, scratch, path.team, pool.place, path.violations, path.hints)
    add_other_violations(constraints, scratch, path.team, pool.place, path.violations, path.hints)
    for column in range(len(path.violations)):
        if path.violations[column] > terms.caps[column]:
            return -np.inf
        value -= terms.violation_price[column] * path.violations[column]
    return float(value)


@kernel
def search(
    whole_pool: Pool,
    whole_terms: Terms,
    whole_path: Path,
    rules: tuple[ConstraintArrays, Scratch],
    found: Found,
    states: Record,
) -> bool:
    """Go on until `found` is full or the state's `work` is spent. Return whether all is searched.

    A depth of −1 starts a search, among the candidates of depth 0.
    """
    pool, terms, path = (
        by_reference(whole_pool),
        by_reference(whole_terms),
        by_reference(whole_path),
    )
    state = states[0]
    depth, floor, is_new = max(0, state.depth), state.floor, state.depth < 0
    while depth >= 0:
        if is_new:
            state.work -= path.left[max(0, depth - 1)] * (1 + len(pool.weight))
            path.left[depth], path.tried[depth] = _weigh(pool, terms, path, depth, floor), 0
            path.need[depth] = _choose_need(pool, terms, path, depth, floor)
        if depth == 0:
            floor = terms.floor
        if state.work < 0 or (state.found == len(found.value) and floor == terms.floor):
            break
        state.work -= 20 + path.left[depth]
        person, is_new = _take_next(pool, terms, path, depth, floor), False
        if person < 0:
            depth -= 1
            continue
        _add(pool, terms, path, depth, person)
        if depth + 1 < terms.size:
            path.tried[depth] += 1
            depth, is_new = depth + 1, True
            continue
        value = _judge(pool, terms, path, rules[0], rules[1])
        if value > floor:
            state.found += floor == terms.floor
            floor = floor if terms.lists_all else value
            found.value[state.found - 1] = value
            for at in range(terms.size):
                found.members[state.found - 1, at] = path.member[at]
            for column in range(len(path.violations)):
                found.violations[state.found - 1, column] = path.violations[column]
    state.depth, state.floor = depth, floor
    return depth < 0
