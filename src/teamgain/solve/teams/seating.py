"""Who sits where, and what one team is worth to the annealer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from teamgain.model.problem import Team
from teamgain.model.roster import Floats, Ints
from teamgain.model.tags import Fault
from teamgain.solve.kernel import Words, inlined, kernel, popcount
from teamgain.solve.teams.tables import Demands, Skills
from teamgain.solve.units import ranges

RULE, UNCOVERED, MISSING, MIXED, MISFIT, MOVED = (
    int(Fault[name]) for name in ("RULE", "UNCOVERED", "MISSING", "MIXED", "MISFIT", "MOVED")
)
# After a weight for each fault come the floor on the gain per member, and its own weight.
FLOOR, FLOOR_WEIGHT = len(Fault), len(Fault) + 1


class Seating(NamedTuple):
    """Team t is member[first[t]:first[t] + size[t]]. The last team is the bench, and is worth 0."""

    first: Ints
    size: Ints
    member: Ints
    seat: Ints  # of each copy, as an index into `member`
    team: Ints  # of each copy
    union: Words  # of each team: its units
    once: Words  # those of them that only one member has
    held: Floats
    merit: Floats  # its score, less its weighted faults


class Scratch(NamedTuple):
    counts: Ints  # of each tag; all 0 between calls
    commonest: Ints  # of each shared column
    faults: Floats
    moved: Ints


def new_scratch(demands: Demands) -> Scratch:
    return Scratch(
        np.zeros(len(demands.tag_kind), np.int64),
        np.zeros(demands.stated.shape[1], np.int64),
        np.zeros(len(Fault)),
        np.zeros(8 * len(demands.pin) + 8, np.int64),
    )


def seat_teams(skills: Skills, demands: Demands, teams: Sequence[Sequence[int]]) -> Seating:
    """Seat `teams`, the last of which is the bench. A move may overfill a team for a moment."""
    spare = 2 + 2 * int(np.diff(demands.block.start).max())
    room = np.maximum(np.append(demands.most, len(demands.pin)), list(map(len, teams))) + spare
    first, count = room.cumsum() - room, len(demands.pin)
    member, seat, team = (np.zeros(length, np.int64) for length in (room.sum(), count, count))
    size = np.array(list(map(len, teams)))
    everyone = np.fromiter((person for people in teams for person in people), np.int64)
    team[:] = -1
    team[everyone] = np.repeat(np.arange(len(teams)), size)
    seat[everyone] = ranges(first, size)
    member[seat[everyone]] = everyone
    union = np.zeros((len(teams), len(skills.weight)), np.uint64)
    zeros = np.zeros(len(teams))
    return Seating(first, size, member, seat, team, union, union.copy(), zeros, zeros.copy())


def teams_of(seating: Seating) -> list[Team]:
    member = seating.member.tolist()
    spans = zip(seating.first.tolist(), seating.size.tolist(), strict=True)
    return [tuple(sorted(member[first : first + size])) for first, size in spans]


@inlined
def transfer(seating: Seating, person: int, to: int) -> None:
    source = seating.team[person]
    seating.size[source] -= 1
    last = seating.member[seating.first[source] + seating.size[source]]
    seating.member[seating.seat[person]], seating.seat[last] = last, seating.seat[person]
    seating.team[person], seating.seat[person] = to, seating.first[to] + seating.size[to]
    seating.member[seating.seat[person]] = person
    seating.size[to] += 1


@inlined
def remember(skills: Skills, seating: Seating, team: int) -> None:
    """Update the sums with which a swap is judged at a glance."""
    people, held = seating.member[seating.first[team] :][: seating.size[team]], 0.0
    for person in people:
        held += skills.held[person]
    seating.held[team] = held
    for word in range(len(skills.weight)):
        union = twice = np.uint64(0)
        for person in people:
            twice |= union & skills.bits[person, word]
            union |= skills.bits[person, word]
        seating.union[team, word], seating.once[team, word] = union, union & ~twice


@inlined
def _gain(skills: Skills, people: Ints) -> float:
    gain = 0.0
    for word in range(len(skills.weight)):
        union, learnt = np.uint64(0), 0
        for person in people:
            union |= skills.bits[person, word]
        for person in people:
            wanted = (
                skills.wishes[person, word] if len(skills.wishes) else ~skills.bits[person, word]
            )
            learnt += popcount(union & wanted)
        gain += skills.weight[word] * learnt
    return gain


@inlined
def _cost(skills: Skills, people: Ints) -> float:
    cost, count = skills.pair_cost * (len(people) * (len(people) - 1) // 2), len(skills.ties)
    for at in range(len(people) if count else 0):
        for other in people[:at]:
            cost += skills.ties[people[at] % count, other % count]
    return cost


@inlined
def _count_tags(demands: Demands, scratch: Scratch, people: Ints, team: int) -> None:
    """Set the faults that come from tags, needs and shared values."""
    tags, table, faults, count = demands.tags, demands.tag_faults, scratch.faults, scratch.counts
    for person in people:
        for tag in tags.item[tags.start[person] : tags.start[person + 1]]:
            count[tag] += 1
    for tag in demands.needs.item[demands.needs.start[team] : demands.needs.start[team + 1]]:
        if count[tag] < demands.need_count[tag]:
            faults[MISSING] += demands.need_count[tag] - count[tag]
    for person in people:
        for tag in tags.item[tags.start[person] : tags.start[person + 1]]:
            at, column = table.start[tag] + count[tag], demands.tag_column[tag]
            faults[demands.tag_kind[tag]] += table.item[min(at, table.start[tag + 1] - 1)]
            if column >= 0 and count[tag] > scratch.commonest[column]:
                scratch.commonest[column] = count[tag]
            count[tag] = 0
    for column in range(len(scratch.commonest)):
        misfits, scratch.commonest[column] = -scratch.commonest[column], 0
        for person in people:
            misfits += demands.stated[person, column]
        faults[MIXED] += misfits > 0
        faults[MISFIT] += misfits


@inlined
def _count_faults(demands: Demands, scratch: Scratch, people: Ints, team: int) -> None:
    faults = scratch.faults
    for kind in range(len(faults)):
        faults[kind] = demands.absent[kind]
    _count_tags(demands, scratch, people, team)
    if len(people) < demands.least[team]:
        faults[MISSING] += demands.least[team] - len(people)
    faults[UNCOVERED] = faults[MISSING] > 0
    for person in people:
        faults[MOVED] += demands.home[person] != -2 and demands.home[person] != team
        faults[RULE] += demands.pin[person] >= 0 and demands.pin[person] != team
    for budget in range(len(demands.limit)):
        over = -demands.limit[budget]
        for person in people:
            over += demands.spend[person, budget]
        # The fraction shows the way back to the limit.
        faults[RULE] += 1 + over / (1 + demands.limit[budget]) if over > 0 else 0


@inlined
def judge(
    skills: Skills, demands: Demands, weights: Floats, seating: Seating, scratch: Scratch, team: int
) -> tuple[float, float, float]:
    """Return the team's merit, gain and score. Its faults are left in `scratch`."""
    if team == len(demands.least):
        return 0.0, 0.0, 0.0
    people = seating.member[seating.first[team] :][: seating.size[team]]
    gain = _gain(skills, people)
    merit = score = gain - _cost(skills, people)
    _count_faults(demands, scratch, people, team)
    if scratch.faults[UNCOVERED] and not demands.everyone and score > 0:
        merit = 0.0  # A task that is not staffed has no use for people who only add score.
    for kind in range(len(scratch.faults)):
        merit -= weights[kind] * scratch.faults[kind]
    lack = weights[FLOOR] * len(people) - gain
    return merit - (weights[FLOOR_WEIGHT] * lack if lack > 1e-9 else 0), gain, score


@kernel
def survey(
    skills: Skills,
    demands: Demands,
    weights: Floats,
    seating: Seating,
    scratch: Scratch,
    out: Floats,
) -> None:
    """Judge every team afresh. Row t of `out` gets its faults, its gain and its score."""
    for team in range(len(out)):
        remember(skills, seating, team)
        judged = judge(skills, demands, weights, seating, scratch, team)
        seating.merit[team], out[team, -2], out[team, -1] = judged
        for kind in range(len(scratch.faults)):
            out[team, kind] = scratch.faults[kind]
