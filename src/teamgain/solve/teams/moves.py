"""The annealer's steps: two teams exchange people, or one gives someone to the other."""

from typing import NamedTuple

import numpy as np

from teamgain.model.roster import Floats, Ints
from teamgain.solve.kernel import Words, helper, inlined, kernel, popcount
from teamgain.solve.teams.board import SCAN, Board, post, scan
from teamgain.solve.teams.seating import Scratch, Seating, judge, remember, transfer
from teamgain.solve.teams.tables import Demands, Lists, Skills

# A loss below temperature × one of these is accepted, which is the Metropolis rule.
TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
ATTEMPTS_PER_SCAN = 4
# A team and its leaver, then the other team and its leaver. A leaver of −1 is nobody.
Move = tuple[int, int, int, int]


class Walk(NamedTuple):
    """One thread's part: the teams that it may change, and its random state."""

    teams: Ints
    random: Words
    tolerances: Floats
    scratch: Scratch
    board: Board


@inlined
def _draw(random: Words) -> int:
    """Return 63 random bits (xorshift*)."""
    state = random[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    random[0] = state
    return np.int64(state * np.uint64(0x2545F4914F6CDD1D) >> np.uint64(1))  # type: ignore[return-value]


@inlined
def _below(bits: int, count: int) -> int:
    return (bits & 0x3FFFFFF) * count >> 26


@inlined
def _at_best(skills: Skills, seating: Seating, team: int, leaver: int, joiner: int) -> float:
    """Return the team's plain score after a change. Wishes, ties and faults can only lower it."""
    if team == len(seating.size) - 1:
        return 0.0
    size = seating.size[team] + (joiner >= 0) - (leaver >= 0)
    held = seating.held[team] + (skills.held[joiner] if joiner >= 0 else 0)
    held -= skills.held[leaver] if leaver >= 0 else 0
    covered = 0.0
    for word in range(len(skills.weight)):
        union = seating.union[team, word]
        if leaver >= 0:
            union &= ~(seating.once[team, word] & skills.bits[leaver, word])
        if joiner >= 0:
            union |= skills.bits[joiner, word]
        covered += skills.weight[word] * popcount(union)
    return float(size * covered - held - skills.pair_cost * (size * (size - 1) // 2))


@inlined
def _send(block: Lists, seating: Seating, moved: Ints, count: int, person: int, to: int) -> int:
    """Send someone to a team, with those beside them who stay together. Log them in `moved`."""
    source = seating.team[person]
    for at in range(block.start[person] - 1, block.start[person + 1]):
        mover = person if at < block.start[person] else block.item[at]
        if seating.team[mover] == source:
            transfer(seating, mover, to)
            moved[count] = mover
            count += 1
    return count


@inlined
def _fits(demands: Demands, seating: Seating, team: int, change: int) -> bool:
    if team == len(demands.least):
        return True
    size = seating.size[team] + change
    return bool(
        size <= demands.most[team] and (size >= demands.least[team] or not demands.everyone)
    )


@inlined
def _even_out(demands: Demands, seating: Seating, walk: Walk, count: int, a: int, b: int) -> int:
    """After groups of different sizes moved, send single people back until the sizes fit."""
    bench = len(demands.most)
    for _ in range(3 * count):
        if _fits(demands, seating, a, 0) and _fits(demands, seating, b, 0):
            break
        limit = seating.size[b] if demands.everyone else demands.most[a]
        source, to = (a, b) if seating.size[a] > limit else (b, a)
        seat = seating.first[source] + _below(_draw(walk.random), seating.size[source])
        person = seating.member[seat]
        alone = demands.block.start[person] == demands.block.start[person + 1]
        if alone and (to == bench or seating.size[to] < demands.most[to]):
            count = _send(demands.block, seating, walk.scratch.moved, count, person, to)
    return count


@helper
def _attempt(
    skills: Skills,
    demands: Demands,
    weights: Floats,
    seating: Seating,
    walk: Walk,
    move: Move,
    tolerance: float,
) -> bool:
    """Make a move, and undo it if it loses too much.

    Return whether it stands.
    """
    a, b, bench = move[0], move[2], len(demands.least)
    moved, count = walk.scratch.moved, a - a
    for person, source in ((move[1], a), (move[3], b)):
        if person >= 0 and seating.team[person] == source:
            count = _send(demands.block, seating, moved, count, person, a + b - source)
    count = _even_out(demands, seating, walk, count, a, b)
    allowed = _fits(demands, seating, a, 0) and _fits(demands, seating, b, 0)
    for person in moved[:count]:
        allowed &= demands.pin[person] == -1 or seating.team[person] < bench
    before = seating.merit[a], seating.merit[b]
    for team in (a, b):
        if allowed:
            seating.merit[team] = judge(skills, demands, weights, seating, walk.scratch, team)[0]
    loss = before[0] + before[1] - seating.merit[a] - seating.merit[b]
    if allowed and loss <= tolerance:
        for team in (a, b):
            if team < bench:
                remember(skills, seating, team)
                if demands.everyone:
                    post(skills, seating, walk.board, team)
        return True
    seating.merit[a], seating.merit[b] = before
    for at in range(count - 1, -1, -1):
        transfer(seating, moved[at], a + b - seating.team[moved[at]])
    return False


@inlined
def _someone(seating: Seating, team: int, bits: int) -> int:
    size = seating.size[team]
    return int(seating.member[seating.first[team] + _below(bits, size)]) if size else -1


@inlined
def _any_move(skills: Skills, demands: Demands, seating: Seating, walk: Walk) -> tuple[Move, float]:
    """Return a random swap or gift, and the most that it can raise the merit."""
    bits, more = _draw(walk.random), _draw(walk.random)
    a = walk.teams[_below(bits, len(walk.teams))]
    b = walk.teams[_below(bits >> 26, len(walk.teams))]
    if not demands.everyone and (a == b or bits >> 62):
        b = len(demands.least)
    one, other = _someone(seating, a, more), _someone(seating, b, more >> 26)
    dice = more >> 52 & 3
    if dice == 0 and _fits(demands, seating, a, -1) and _fits(demands, seating, b, 1):
        other = -1
    elif dice == 1 and _fits(demands, seating, a, 1) and _fits(demands, seating, b, -1):
        one = -1
    hope = _at_best(skills, seating, a, one, other) + _at_best(skills, seating, b, other, one)
    blocks = demands.block.start
    if blocks[one] < blocks[one + 1] or blocks[other] < blocks[other + 1]:
        hope = np.inf
    return (a, one, b, other), -np.inf if a == b else hope - seating.merit[a] - seating.merit[b]


@inlined
def _lay_out(skills: Skills, seating: Seating, walk: Walk) -> int:
    count = 0
    for team in walk.teams:
        for person in seating.member[seating.first[team] :][: seating.size[team]]:
            walk.board.person[count], walk.board.place[person] = person, count
            count += 1
        post(skills, seating, walk.board, team)
    return count


@kernel
def wander(
    skills: Skills,
    demands: Demands,
    weights: Floats,
    seating: Seating,
    walk: Walk,
    steps: int,
    temperature: float,
) -> None:
    """Each step tries one random move and, in a split, scans one person's swaps."""
    board = walk.board
    count = _lay_out(skills, seating, walk) if demands.everyone else 0
    for _ in range(steps):
        move, hope = _any_move(skills, demands, seating, walk)
        bits = _draw(walk.random)
        tolerance = temperature * walk.tolerances[bits >> 52 & 1023]
        if hope >= -tolerance:
            _attempt(skills, demands, weights, seating, walk, move, tolerance)
        if not count:
            continue
        column, first = _below(bits, count), _below(bits >> 26, count)
        # Scans start anywhere and end at the edge, so half of them go the other way.
        first, end = (
            (first, min(first + SCAN, count)) if bits & 1 else (max(0, first - SCAN), first)
        )
        scan(skills.weight, board, column, first, end)
        one, attempts = board.person[column], 0
        for step in range(end - first):
            at = step if bits & 1 else end - first - 1 - step
            if board.hope[at] >= -tolerance:
                other = board.person[first + at]
                move = (seating.team[one], one, seating.team[other], other)
                if move[0] != move[2]:
                    attempts += 1
                    stands = _attempt(skills, demands, weights, seating, walk, move, tolerance)
                    if stands or attempts == ATTEMPTS_PER_SCAN:
                        break
