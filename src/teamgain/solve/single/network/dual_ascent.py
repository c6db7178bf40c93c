"""What the cheapest completion of a team must cost, and who cannot be part of a better one.

With the new members A, a team costs what it did, plus Σ over v in A of load(v) + mates(v) / 2,
where mates(v) is the sum of v's distances to the rest of A. The rest must cover what v does not,
so a covering problem with v's distances as weights bounds mates(v). A second one, with these
sums as weights, bounds the whole. Both are bounded by dual ascent, which only adds and subtracts
halves of whole numbers, and so is exact.
"""

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.jit.kernel import helper, inlined
from teamgain.solve.single.network.rows import Demands
from teamgain.solve.single.network.tree import Distances, Node, Tree

# A covering problem for each candidate is left out where it would hold up the clock.
MOST_STEPS_FOR_MATES = 60_000_000
# The bound is taken again while it drops at least this share of the candidates.
WORTH_REPEATING = 0.3


@inlined
def open_rows(demands: Demands, tree: Tree, node: Node) -> int:
    """List the rows that the members do not satisfy. Return their number."""
    rows = 0
    for row in range(len(demands.least)):
        short, node.place[row] = demands.least[row] - tree.total[row], -1
        if short > 0:
            node.open[rows], node.place[row] = row, rows
            node.want[rows] = np.ceil(short / max(demands.most[row], 1))
            rows += 1
    return rows


@helper
def _list_holders(demands: Demands, tree: Tree, node: Node, level: int, rows: int) -> None:
    people, count = tree.people[level], tree.levels[level].count
    for j in range(rows):
        node.end[j], node.spread[j] = node.start[j], 1
    for at in range(count):
        first, last, held = demands.start[people[at]], demands.start[people[at] + 1], 0
        for entry in range(first, last):
            held += node.place[demands.row[entry]] >= 0 and demands.amount[entry] > 0
        for entry in range(first, last):
            j = node.place[demands.row[entry]]
            if j >= 0 and demands.amount[entry] > 0:
                node.holder[node.end[j]], node.spread[j] = at, max(node.spread[j], held)
                node.end[j] += 1
        node.held[at] = held
        tree.state[0].steps += 2 * (last - first) + rows


@inlined
def _smallest(node: Node, j: int, want: int, weight: Floats) -> tuple[float, float]:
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
def _ascend(node: Node, rows: int, want: Ints, weight: Floats) -> float:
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
def _leave_to_others(demands: Demands, node: Node, rows: int, person: int) -> None:
    for j in range(rows):
        node.others[j] = node.want[j]
    for entry in range(demands.start[person], demands.start[person + 1]):
        if node.place[demands.row[entry]] >= 0 and demands.amount[entry] > 0:
            node.others[node.place[demands.row[entry]]] -= 1


@inlined
def _mates_from_afar(distances: Distances, node: Node, rows: int, person: int, seats: int) -> float:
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
def _mates(distances: Distances, tree: Tree, node: Node, level: int, rows: int, at: int) -> float:
    people = tree.people[level]
    slot = distances.slot[people[at]]
    for other in range(tree.levels[level].count):
        distance = distances.table[slot, people[other]]
        fits = distance <= distances.reach and node.mates[other] < np.inf
        node.inner[other] = distance if fits else np.inf
    node.inner[at] = np.inf
    return _ascend(node, rows, node.others, node.inner)


@inlined
def _count_seats(tree: Tree, node: Node, level: int, rows: int) -> None:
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
def _keep_promising(tree: Tree, node: Node, level: int, rows: int) -> None:
    """Set each candidate's floor, and drop those whose floor is no better than the best team."""
    here, load, kept = tree.levels[level], tree.load[level], 0
    for at in range(here.count):
        node.weight[at] = load[at] + node.mates[at] / 2
    bound = _ascend(node, rows, node.want, node.weight)
    for at in range(here.count):
        floor = here.cost + np.ceil(max(bound + node.weight[at], load[at] + node.mates[at]))
        if floor < tree.state[0].least:
            tree.people[level, kept], load[kept] = tree.people[level, at], load[at]
            tree.floor[level, kept], node.mates[kept] = floor, node.mates[at]
            kept += 1
    here.count = kept


@helper
def narrow(
    demands: Demands, distances: Distances, tree: Tree, node: Node, level: int, rows: int
) -> None:
    """Drop the level's hopeless candidates, and leave the rest listed as holders."""
    here, state, people = tree.levels[level], tree.state[0], tree.people[level]
    node.mates[: here.count] = 0.0
    passes, before = 0, here.count
    while True:
        _list_holders(demands, tree, node, level, rows)
        if not here.count or (passes > 1 and here.count >= (1 - WORTH_REPEATING) * before):
            return
        before = each = here.count
        for j in range(rows):
            each += (1 + node.want[j]) * (node.end[j] - node.start[j])
        closely = passes > 0 and not state.width and each * before < MOST_STEPS_FOR_MATES
        _count_seats(tree, node, level, rows)
        for at in range(here.count):
            if node.mates[at] < np.inf:
                _leave_to_others(demands, node, rows, people[at])
                mates = _mates_from_afar(distances, node, rows, people[at], state.largest - level)
                if closely and distances.slot[people[at]] >= 0:
                    mates = max(mates, _mates(distances, tree, node, level, rows, at))
                    state.steps += each
                node.mates[at] = max(node.mates[at], mates)
        _keep_promising(tree, node, level, rows)
        passes, state.steps = passes + 1, state.steps + each
