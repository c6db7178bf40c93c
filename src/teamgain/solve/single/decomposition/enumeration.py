"""The blocks' subproblem: enumerate, depth first, the subteams of a cluster above a threshold.

A subteam is worth the price of each row that it holds, once, plus each member's `base`. That is
submodular, so the sum of what each further member would add alone bounds what they add together.
"""

from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints
from teamgain.solve.common.matrix import Matrix
from teamgain.solve.jit.kernel import Record, blank, by_reference, inlined, kernel, record

MOST_MEMBERS = 10
# Home rows count for one of these many shares in a bound: see `_bound_additions`.
SHARES = 5


class Listing(NamedTuple):
    """A depth-first search over one cluster at a time. Level d is a subteam of d members."""

    state: Record
    start: Index
    row: Index
    people: Index  # cluster c has people[first[c]:first[c + 1]]
    first: Index
    home: Ints  # the cluster with most holders of each row
    base: Floats
    price: Floats
    threshold: Floats  # the least worth of a listed subteam, for each cluster
    # The subteams found. Each is padded with the number of people.
    member: Index
    cluster: Index
    # By row.
    holders: Index
    unpaid: Floats  # the price, or 0 once the subteam holds the row
    # By level.
    subteam: Index
    candidates: Index
    turn: Index
    worth: Floats
    left: Floats  # what is unpaid at home
    # By level and candidate, best first.
    candidate: Index
    rise: Floats
    at_home: Floats  # the part of `rise` that comes from home rows
    upper_bound: Floats  # on the rise from this candidate together with any later ones
    later: Floats  # scratch, by share


def new_listing(matrix: Matrix, people: Index, cluster: Ints, home: Ints, room: int) -> Listing:
    sizes, levels = np.bincount(cluster), MOST_MEMBERS + 1
    rise, at_home, upper_bound = np.zeros((3, levels, sizes.max()))
    return Listing(
        state=record(found=0, work=0, cluster=0, nobody=len(matrix.own)),
        start=matrix.start,
        row=matrix.row,
        people=people[np.argsort(cluster, kind="stable")],
        first=np.append(0, sizes.cumsum()).astype(np.uint32),
        home=home,
        base=np.zeros(len(matrix.own)),
        threshold=np.zeros(len(sizes)),
        member=np.empty((room, MOST_MEMBERS), np.uint32),
        cluster=np.empty(room, np.uint32),
        holders=np.zeros(len(home), np.uint32),
        candidate=np.zeros(rise.shape, np.uint32),
        rise=rise,
        at_home=at_home,
        upper_bound=upper_bound,
        later=np.zeros(SHARES),
        **blank("price unpaid", len(home)),
        **blank("worth left", levels),
        **blank("subteam candidates turn", levels, np.uint32),
    )


@kernel
def list_subteams(fields: Listing, only_best: bool, work: int) -> bool:
    """List the subteams that reach `threshold`, or raise it to each cluster's best and list that.

    Return False if the work, the room or `MOST_MEMBERS` is not enough.
    """
    listing, state = by_reference(fields), fields.state[0]
    state.found = state.work = 0
    for row in range(len(listing.price)):
        listing.holders[row], listing.unpaid[row] = 0, listing.price[row]
    for cluster in range(len(listing.threshold)):
        state.cluster, level, entering = cluster, 0, True
        listing.left[0] = 0.0
        for row in range(len(listing.home)):
            listing.left[0] += listing.price[row] * (listing.home[row] == cluster)
        while level >= 0:
            if entering:
                if level == MOST_MEMBERS or state.work > work or state.found == len(listing.member):
                    return False
                _record(listing, level, only_best)
                _rank_candidates(listing, level)
                _bound_additions(listing, level)
            entering = _advance(listing, level)
            level += 1 if entering else -1
    return True


@inlined
def _record(listing: Listing, level: int, only_best: bool) -> None:
    state = listing.state[0]
    if listing.worth[level] >= listing.threshold[state.cluster] or (only_best and level == 0):
        place = state.cluster if only_best else state.found
        if only_best:
            listing.threshold[state.cluster] = listing.worth[level]
        for seat in range(MOST_MEMBERS):
            listing.member[place, seat] = listing.subteam[seat] if seat < level else state.nobody
        listing.cluster[place], state.found = state.cluster, place + 1


@inlined
def _first_ruled_out(listing: Listing, level: int) -> int:
    """Return where, in the level above, the candidates start whose loss no others make up for."""
    room = listing.worth[level] - listing.threshold[listing.state[0].cluster]
    for at in range(listing.turn[level - 1], listing.candidates[level - 1]):
        rise = listing.rise[level - 1, at]
        if rise > 0:
            room += rise
        elif room + rise < 0:
            return int(at)
    return int(listing.candidates[level - 1])


@inlined
def _rank_candidates(listing: Listing, level: int) -> None:
    """Sort those who come after the last member by what they would add."""
    cluster, candidate, rise = listing.state[0].cluster, listing.candidate, listing.rise
    if level:
        people = candidate[level - 1, listing.turn[level - 1] : _first_ruled_out(listing, level)]
    else:
        people = listing.people[listing.first[cluster] : listing.first[cluster + 1]]
    for done in range(len(people)):
        person, at_home, total, at = people[done], 0.0, 0.0, done
        for entry in range(listing.start[person], listing.start[person + 1]):
            row = listing.row[entry]
            total += listing.unpaid[row]
            at_home += listing.unpaid[row] * (listing.home[row] == cluster)
        total += listing.base[person]
        while at and rise[level, at - 1] < total:
            candidate[level, at], rise[level, at] = candidate[level, at - 1], rise[level, at - 1]
            listing.at_home[level, at] = listing.at_home[level, at - 1]
            at -= 1
        candidate[level, at], rise[level, at], listing.at_home[level, at] = person, total, at_home
        entries = listing.start[person + 1] - listing.start[person]
        listing.state[0].work += 20 + 2 * (done - at) + 2 * entries
    listing.candidates[level], listing.turn[level] = len(people), 0


@inlined
def _bound_additions(listing: Listing, level: int) -> None:
    """New members bring no more at home than the sum of what each brings, and no more than is
    unpaid there. So any mix of the two is a bound.
    """
    unpaid, later = listing.left[level], listing.later
    for share in range(SHARES):
        later[share] = unpaid * share / SHARES
    for at in range(listing.candidates[level] - 1, -1, -1):
        least = np.inf
        for share in range(SHARES):
            rise = listing.rise[level, at] - listing.at_home[level, at] * (share / SHARES)
            least = later[share] + rise if later[share] + rise < least else least
            later[share] += rise if rise > 0 else 0.0
        listing.upper_bound[level, at] = least
    listing.state[0].work += 60 + 10 * listing.candidates[level]


@inlined
def _advance(listing: Listing, level: int) -> bool:
    """Add the next candidate who may reach the threshold. With none, drop the last member."""
    lack = listing.threshold[listing.state[0].cluster] - listing.worth[level]
    at = np.int64(listing.turn[level])
    while at < listing.candidates[level] and listing.upper_bound[level, at] < lack:
        at += 1
    adds = bool(at < listing.candidates[level])
    if adds:
        listing.subteam[level], listing.turn[level] = listing.candidate[level, at], at + 1
        listing.worth[level + 1] = listing.worth[level] + listing.rise[level, at]
        listing.left[level + 1] = listing.left[level] - listing.at_home[level, at]
    elif level == 0:
        return False
    person = listing.subteam[level if adds else level - 1]
    for entry in range(listing.start[person], listing.start[person + 1]):
        row = listing.row[entry]
        listing.holders[row] += 1 if adds else -1
        listing.unpaid[row] = 0.0 if listing.holders[row] else listing.price[row]
    return adds
