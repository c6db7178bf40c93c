"""A bound of the Gilmore–Lawler kind on the cheapest completion of a team, by dual ascent.

With the new members A, a team costs what it did, plus Σ over v in A of load(v) + mates(v) / 2,
where mates(v) is the sum of v's distances to the rest of A. The rest must cover what v does not,
so a covering problem with v's distances as weights bounds mates(v). A second one, with these
sums as weights, bounds the whole. Both are bounded by dual ascent, which only adds and subtracts
halves of whole numbers, and so is exact.
"""

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.jit.kernel import helper, inlined
from teamgain.solve.single.network.params import ASCENT
from teamgain.solve.single.network.rows import CoverRows
from teamgain.solve.single.network.tree import CoverNode, CoverTree, Distances


@inlined
def open_rows(cover: CoverRows, tree: CoverTree, node: CoverNode) -> int:
    """List the rows that the members do not satisfy. Return their number."""
    rows = 0
    for row in range(len(cover.least)):
        short, node.place[row] = cover.least[row] - tree.total[row], -1
        if short > 0:
            node.open[rows], node.place[row] = row, rows
            node.want[rows] = np.ceil(short / max(cover.most[row], 1))
            rows += 1
    return rows


@helper
def _list_holders(
    cover: CoverRows, tree: CoverTree, node: CoverNode, level: int, rows: int
) -> None:
    people, count = tree.people[level], tree.levels[level].count
    for j in range(rows):
        node.end[j], node.spread[j] = node.start[j], 1
    for at in range(count):
        first, last, held = cover.start[people[at]], cover.start[people[at] + 1], 0
        for entry in range(first, last):
            held += node.place[cover.row[entry]] >= 0 and cover.amount[entry] > 0
        for entry in range(first, last):
            j = node.place[cover.row[entry]]
            if j >= 0 and cover.amount[entry] > 0:
                node.holder[node.end[j]], node.spread[j] = at, max(node.spread[j], held)
                node.end[j] += 1
        node.held[at] = held
        tree.state[0].steps += 2 * (last - first) + rows


@inlined
def _smallest(node: CoverNode, j: int, want: int, weight: Floats) -> tuple[float, float]:
    """Return the sum of the `want` smallest weights of a row's holders, and the largest of them."""
    total, price = 0.0, -1.0
    while want > 0 and price < np.inf:
        above, times = np.inf, 0
        for at in range(node.start[j], node.end[j]):
            value = weight[node.holder[at]]
            if price < value <= above:
                above, times = value, 1 + (times if value == above else 0)
        price, times = above, max(1, min(times, want))
        total, want = total + times * price, want - times
    return total, price


@helper
def _ascend(node: CoverNode, rows: int, want: Ints, weight: Floats) -> float:
    """Return a bound on the weight of a cover. Leave in `weight` what having each adds to it."""
    bound = 0.0
    for j in node.order[:rows]:
        total = price = np.inf if want[j] else 0.0
        if want[j] == 1:
            for at in range(node.start[j], node.end[j]):
                total = price = min(price, weight[node.holder[at]])
        elif want[j]:
            total, price = _smallest(node, j, want[j], weight)
        bound += total
        if bound == np.inf:
            break
        for at in range(node.start[j], node.end[j] if price else 0):
            weight[node.holder[at]] = max(0.0, weight[node.holder[at]] - price)
    return bound


@inlined
def _leave_to_others(cover: CoverRows, node: CoverNode, rows: int, person: int) -> None:
    for j in range(rows):
        node.others[j] = node.want[j]
    for entry in range(cover.start[person], cover.start[person + 1]):
        if node.place[cover.row[entry]] >= 0 and cover.amount[entry] > 0:
            node.others[node.place[cover.row[entry]]] -= 1


@inlined
def _mates_from_afar(
    distances: Distances, node: CoverNode, rows: int, person: int, seats: int
) -> float:
    """Bound mates(person) without their distances: each mate is shared out among their rows."""
    furthest = shared = mates = 0.0
    for j in range(rows):
        near = distances.near[person, node.open[j]] if node.others[j] else 0.0
        furthest, shared = max(furthest, near), shared + node.others[j] * near / node.spread[j]
        mates = max(mates, node.others[j])
    if furthest > distances.reach or mates >= seats:
        return np.inf
    alone = mates * distances.closest[person] if mates else 0.0
    return float(max(furthest, np.ceil(shared * (1 - 1e-12)), alone))


@inlined
def _mates(
    distances: Distances, tree: CoverTree, node: CoverNode, level: int, rows: int, at: int
) -> float:
    people = tree.people[level]
    slot = distances.slot[people[at]]
    for other in range(tree.levels[level].count):
        distance = distances.table[slot, people[other]]
        fits = distance <= distances.reach and node.mates[other] < np.inf
        node.inner[other] = distance if fits else np.inf
    node.inner[at] = np.inf
    return _ascend(node, rows, node.others, node.inner)


@inlined
def _count_seats(tree: CoverTree, node: CoverNode, level: int, rows: int) -> None:
    """Order the rows, and bar those with whom they would need more members than the size allows.

    Rare rows come first, unless one row, such as the least size, wants more than they show.
    """
    count, seats = tree.levels[level].count, tree.state[0].largest - level
    wanted, most_held, lead = 0, 0.0, 0
    for j in range(rows):
        wanted, most_held = wanted + node.want[j], max(most_held, node.spread[j])
        node.order[j], lead = j, j if node.want[j] > node.want[lead] else lead
    node.inner[:count] = 1.0
    fewest = _ascend(node, rows, node.want, node.inner)
    for j in range(lead + 1 if node.want[lead] >= fewest else 0):
        node.order[j] = j - 1 if j else lead
    for at in range(count):
        if fewest + node.inner[at] > seats or node.held[at] + (seats - 1) * most_held < wanted:
            node.mates[at] = np.inf


@inlined
def _keep_promising(tree: CoverTree, node: CoverNode, level: int, rows: int) -> None:
    """Set each candidate's bound, and drop those whose bound is no better than the best team."""
    here, load, kept = tree.levels[level], tree.load[level], 0
    for at in range(here.count):
        node.weight[at] = load[at] + node.mates[at] / 2
    bound = _ascend(node, rows, node.want, node.weight)
    for at in range(here.count):
        with_them = here.cost + np.ceil(max(bound + node.weight[at], load[at] + node.mates[at]))
        if with_them < tree.state[0].best_cost:
            tree.people[level, kept], load[kept] = tree.people[level, at], load[at]
            tree.bound[level, kept], node.mates[kept] = with_them, node.mates[at]
            kept += 1
    here.count = kept


@helper
def tighten(
    cover: CoverRows, distances: Distances, tree: CoverTree, node: CoverNode, level: int, rows: int
) -> None:
    """Drop the candidates whom the bound rules out, and leave the rest listed as holders."""
    here, state, people = tree.levels[level], tree.state[0], tree.people[level]
    node.mates[: here.count] = 0.0
    passes, before = 0, here.count
    while True:
        _list_holders(cover, tree, node, level, rows)
        if not here.count or (passes > 1 and here.count >= (1 - ASCENT.worth_repeating) * before):
            return
        before = each = here.count
        for j in range(rows):
            each += (1 + node.want[j]) * (node.end[j] - node.start[j])
        affordable = each * before < ASCENT.most_steps_for_mates
        closely = passes > 0 and not state.width and affordable
        _count_seats(tree, node, level, rows)
        for at in range(here.count):
            if node.mates[at] < np.inf:
                _leave_to_others(cover, node, rows, people[at])
                mates = _mates_from_afar(distances, node, rows, people[at], state.largest - level)
                if closely and distances.slot[people[at]] >= 0:
                    mates = max(mates, _mates(distances, tree, node, level, rows, at))
                    state.steps += each
                node.mates[at] = max(node.mates[at], mates)
        _keep_promising(tree, node, level, rows)
        passes, state.steps = passes + 1, state.steps + each
