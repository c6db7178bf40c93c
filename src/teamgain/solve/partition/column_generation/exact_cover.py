"""The search for the best solution among listed columns.

At the prices of a bound, a solution falls short of the bound by its loss: that of its columns, and
that of the room which it leaves in priced rows. The search keeps within a budget of loss.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints, Words
from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import Record, by_reference, inlined, kernel, record
from teamgain.solve.partition.column_generation.formulation import Columns, Entries, Rows

SLICE_WORK, SOLUTION_WORK = 3_000_000, 100_000


class Listing(NamedTuple):
    """Columns by rising loss, and the rows."""

    row: Entries
    amount: Entries
    mask: Words  # [column, word]: a bit for each of its rows
    loss: Floats
    violations: int  # how many entries are counts of violations
    least: Floats
    most: Floats
    price: Floats
    share: Floats  # of each row; those of one column add up to at most 1
    may_branch: Ints


class Stack(NamedTuple):
    """At depth d, d columns are chosen, and `fitting[start[d]:start[d + 1]]` can join them."""

    fitting: Index
    start: Ints
    at: Ints  # the place in `fitting` of the column chosen at each depth
    branch: Ints  # the row whose columns are tried
    spent: Floats
    used: Floats  # of each row
    full: Words
    options: Ints  # of each row: the fitting columns
    cheapest: Floats
    best: Ints


@inlined
def _use(listing: Listing, stack: Stack, column: int, times: int) -> None:
    for at in range(listing.row.shape[1]):
        row = listing.row[column, at]
        stack.used[row] += times * listing.amount[column, at]
        bit = np.uint64(1) << np.uint64(row & 63)
        stack.full[row >> 6] &= ~bit
        stack.full[row >> 6] |= bit * np.uint64(stack.used[row] >= listing.most[row])


@inlined
def _sift(listing: Listing, stack: Stack, above: int, depth: int, budget: float) -> int:
    """List the columns of `above` that still fit, but for those of its row that were tried."""
    first, last, end = stack.start[above], stack.start[above + 1], stack.start[depth]
    row, left, at = stack.branch[above], budget - stack.spent[depth], first
    word, bit = row >> 6, np.uint64(1) << np.uint64(row & 63)
    stack.options[:] = 0
    while at < last and listing.loss[stack.fitting[at]] <= left:
        column = stack.fitting[at]
        clash = listing.mask[column, word] & bit if at < stack.at[above] else np.uint64(0)
        at += 1
        for each in range(len(stack.full)):
            clash |= listing.mask[column, each] & stack.full[each]
        for each in range(2, 2 if clash else 2 + listing.violations):
            own = listing.row[column, each]
            clash |= np.uint64(stack.used[own] + listing.amount[column, each] > listing.most[own])
        if not clash:
            stack.fitting[end] = column
            end += 1
    for place in range(end - 1, stack.start[depth] - 1, -1):
        column = stack.fitting[place]
        for each in range(listing.row.shape[1]):
            if listing.amount[column, each]:
                stack.options[listing.row[column, each]] += 1
                stack.cheapest[listing.row[column, each]] = listing.loss[column]
    stack.start[depth + 1] = end
    return int(100 + at - first + 4 * (end - stack.start[depth]))


@inlined
def _idle_loss(listing: Listing, stack: Stack, row: int) -> float:
    """Return the loss in a row if no further column uses it."""
    used, price = stack.used[row], listing.price[row]
    if used < listing.least[row]:
        return np.inf
    return float(price * ((listing.most[row] if price > 0 else listing.least[row]) - used))


@inlined
def _choose_row(listing: Listing, stack: Stack, left: float) -> int:
    """Return the row with the fewest columns of those that must be used, or −1 at a dead end."""
    chosen, fewest, loss = -1, np.inf, 0.0
    for row in range(len(stack.used)):
        idle = _idle_loss(listing, stack, row)
        if not stack.options[row]:
            loss += idle
            continue
        lacking, shared = (
            listing.least[row] - stack.used[row],
            listing.share[row] * stack.cheapest[row],
        )
        loss += (
            lacking * shared
            if lacking > 0
            else idle
            if listing.price[row] < 0
            else min(idle, shared)
        )
        must = lacking > 0 or (listing.price[row] > 0 and idle > left)
        options = stack.options[row] if must else 1e12 - listing.price[row]
        if listing.may_branch[row] and options < fewest:
            chosen, fewest = row, options
    return chosen if loss <= left else -1


@kernel
def descend(whole_listing: Listing, whole_stack: Stack, states: Record) -> bool:
    """Go on until the state's `work` is spent. Return whether all is searched.

    It also stops at a solution, which is the state's number of `teams` in `best`. A node
    tries each column of one row, and then goes on without them. `above` is −1 while it tries them.
    """
    listing, stack, state = by_reference(whole_listing), by_reference(whole_stack), states[0]
    depth, above = state.depth, state.above
    while depth >= 0 and state.work > 0 and state.teams < 0:
        if above >= 0:
            state.work -= _sift(listing, stack, above, depth, state.budget)
            loss = stack.spent[depth]
            for row in range(len(stack.used)):
                loss += _idle_loss(listing, stack, row)
            if loss <= state.budget:
                state.teams = depth
                for at in range(depth):
                    stack.best[at] = stack.fitting[stack.at[at]]
            stack.branch[depth] = _choose_row(listing, stack, state.budget - stack.spent[depth])
            stack.at[depth] = stack.start[depth]
        row, at, last = stack.branch[depth], stack.at[depth], stack.start[depth + 1]
        if row < 0:
            depth, above = depth - 1, -1
            if depth >= 0:
                _use(listing, stack, stack.fitting[stack.at[depth]], depth - depth - 1)
                stack.at[depth] += 1
            continue
        while at < last and not listing.mask[stack.fitting[at], row >> 6] >> np.uint64(
            row & 63
        ) & np.uint64(1):
            at += 1
        stack.at[depth], above = at, depth
        if at < last:
            _use(listing, stack, stack.fitting[at], depth - depth + 1)
            stack.spent[depth + 1] = stack.spent[depth] + listing.loss[stack.fitting[at]]
            depth += 1
        elif stack.used[row] < listing.least[row]:
            stack.branch[depth], above = -1, -1
    state.depth, state.above = depth, above
    return bool(depth < 0)


class Closing:
    """A search that can be taken up again."""

    def __init__(self, rows: Rows, columns: Columns, prices: Floats) -> None:
        self._columns = columns.take(np.argsort(-columns.profit(prices), kind="stable"))
        self._listing = _listing(rows, self._columns, prices)
        self._stack = _new_stack(rows, len(columns.score))
        self._state = record(depth=0, above=0, work=0, budget=0.0, teams=-1)
        self.is_done = False

    def solutions(self, budget: Callable[[], float], work: float, run: Run) -> Iterator[Columns]:
        """Yield those whose loss is within the budget, which may shrink as they are found."""
        state = self._state
        while not self.is_done and not run.over and work > 0:
            state["work"], state["teams"], state["budget"] = min(work, SLICE_WORK), -1, budget()
            self.is_done = run.call(descend, self._listing, self._stack, state)
            work -= SLICE_WORK
            if (teams := state["teams"][0]) >= 0:
                work += max(0, state["work"][0] - SOLUTION_WORK)
                yield self._columns.take(self._stack.best[:teams])


def _listing(rows: Rows, columns: Columns, prices: Floats) -> Listing:
    count, index = len(columns.score), np.arange(len(prices))
    mask = np.zeros((count, len(prices) // 64 + 1), np.uint64)
    for row, amount in zip(columns.row.T, columns.amount.T, strict=True):
        bit = (amount > 0).astype(np.uint64) << (row % 64).astype(np.uint64)
        mask[np.arange(count), row // 64] |= bit
    is_person, is_group = index < rows.people, index >= rows.first_group
    share = (is_person / rows.cohort.largest if rows.cohort.everyone else is_group).astype(float)
    loss, limits = np.maximum(0, -columns.profit(prices)), (rows.least, rows.most, prices)
    may_branch = (is_person | is_group).astype(np.int64)
    return Listing(*columns[:2], mask, loss, len(rows.counted), *limits, share, may_branch)


def _new_stack(rows: Rows, count: int) -> Stack:
    depths, width = rows.cohort.most_open + 2, len(rows.least)
    fitting, (start, at, branch, best) = (
        np.empty(count * depths, np.uint32),
        np.zeros((4, depths), np.int64),
    )
    fitting[:count], start[1] = np.arange(count), count
    used, cheapest = np.zeros((2, width))
    full = np.zeros(width // 64 + 1, np.uint64)
    return Stack(
        fitting,
        start,
        at,
        branch,
        np.zeros(depths),
        used,
        full,
        np.zeros(width, np.int64),
        cheapest,
        best,
    )
