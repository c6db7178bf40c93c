"""Depth-first exact-cover search among enumerated columns, pruned by reduced costs.

As in Knuth's Algorithm X, it branches on the row that the fewest columns can cover. At feasible
duals, a solution falls short of the dual bound by its loss: the reduced costs of its columns, plus
each row's dual times the slack that it leaves there. Invariant: the loss stays within the gap.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Index, Ints, Words
from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import (
    Record,
    blank,
    by_reference,
    inlined,
    kernel,
    non_literal,
    record,
)
from teamgain.solve.partition.column_generation.formulation import (
    FIRST_SIDE_ENTRY,
    Entries,
    MasterColumns,
    MasterProblem,
)
from teamgain.solve.partition.column_generation.params import INTEGER


class CoverMatrix(NamedTuple):
    """The columns by rising reduced cost, and the rows."""

    row: Entries
    amount: Entries
    mask: Words  # [column, word]: a bit for each of its rows
    reduced_cost: Floats
    first_member_entry: int
    least: Floats
    most: Floats
    dual: Floats
    share: Floats  # of each row; those of one column add up to at most 1
    may_branch: Ints


class CoverStack(NamedTuple):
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
def _use(matrix: CoverMatrix, stack: CoverStack, column: int, times: int) -> None:
    for at in range(matrix.row.shape[1]):
        row = matrix.row[column, at]
        stack.used[row] += times * matrix.amount[column, at]
        bit = np.uint64(1) << np.uint64(row & 63)
        stack.full[row >> 6] &= ~bit
        stack.full[row >> 6] |= bit * np.uint64(stack.used[row] >= matrix.most[row])


@inlined
def _covers(matrix: CoverMatrix, column: int, row: int) -> bool:
    return bool(matrix.mask[column, row >> 6] >> np.uint64(row & 63) & np.uint64(1))


@inlined
def _filter(matrix: CoverMatrix, stack: CoverStack, above: int, depth: int, gap: float) -> int:
    """List the columns of `above` that still fit, but for those of its row that were tried."""
    first, last, end = stack.start[above], stack.start[above + 1], stack.start[depth]
    row, left, at = stack.branch[above], gap - stack.spent[depth], first
    word, bit = row >> 6, np.uint64(1) << np.uint64(row & 63)
    stack.options[:] = 0
    while at < last and matrix.reduced_cost[stack.fitting[at]] <= left:
        column = stack.fitting[at]
        clash = matrix.mask[column, word] & bit if at < stack.at[above] else np.uint64(0)
        at += 1
        for each in range(len(stack.full)):
            clash |= matrix.mask[column, each] & stack.full[each]
        for each in range(
            FIRST_SIDE_ENTRY, FIRST_SIDE_ENTRY if clash else matrix.first_member_entry
        ):
            own = matrix.row[column, each]
            clash |= np.uint64(stack.used[own] + matrix.amount[column, each] > matrix.most[own])
        if not clash:
            stack.fitting[end] = column
            end += 1
    for place in range(end - 1, stack.start[depth] - 1, -1):
        column = stack.fitting[place]
        for each in range(matrix.row.shape[1]):
            if matrix.amount[column, each]:
                stack.options[matrix.row[column, each]] += 1
                stack.cheapest[matrix.row[column, each]] = matrix.reduced_cost[column]
    stack.start[depth + 1] = end
    return int(100 + at - first + 4 * (end - stack.start[depth]))


@inlined
def _idle_loss(matrix: CoverMatrix, stack: CoverStack, row: int) -> float:
    """Return the loss in a row if no further column uses it."""
    used, dual = stack.used[row], matrix.dual[row]
    if used < matrix.least[row]:
        return np.inf
    return float(dual * ((matrix.most[row] if dual > 0 else matrix.least[row]) - used))


@inlined
def _choose_row(matrix: CoverMatrix, stack: CoverStack, left: float) -> int:
    """Return the row with the fewest columns of those that must be used, or −1 at a dead end."""
    chosen, fewest, loss = -1, np.inf, 0.0
    for row in range(len(stack.used)):
        idle = _idle_loss(matrix, stack, row)
        if not stack.options[row]:
            loss += idle
            continue
        lacking = matrix.least[row] - stack.used[row]
        shared = matrix.share[row] * stack.cheapest[row]
        if lacking > 0:
            loss += lacking * shared
        else:
            loss += idle if matrix.dual[row] < 0 else min(idle, shared)
        must = lacking > 0 or (matrix.dual[row] > 0 and idle > left)
        # A row that may stay empty comes after all others, and that with the highest dual first.
        options = stack.options[row] if must else 1e12 - matrix.dual[row]
        if matrix.may_branch[row] and options < fewest:
            chosen, fewest = row, options
    return chosen if loss <= left else -1


@kernel
def descend(whole_matrix: CoverMatrix, whole_stack: CoverStack, states: Record) -> bool:
    """Go on until the state's `work` is spent. Return whether all is searched.

    It also stops at a solution, which is the state's number of `teams` in `best`. A node
    tries each column of one row, and then goes on without them. `above` is −1 while it tries them.
    """
    matrix, stack, state = by_reference(whole_matrix), by_reference(whole_stack), states[0]
    depth, above = state.depth, state.above
    while depth >= 0 and state.work > 0 and state.teams < 0:
        if above >= 0:
            state.work -= _filter(matrix, stack, above, depth, state.gap)
            loss = stack.spent[depth]
            for row in range(len(stack.used)):
                loss += _idle_loss(matrix, stack, row)
            if loss <= state.gap:
                state.teams = depth
                for at in range(depth):
                    stack.best[at] = stack.fitting[stack.at[at]]
            stack.branch[depth] = _choose_row(matrix, stack, state.gap - stack.spent[depth])
            stack.at[depth] = stack.start[depth]
        row, at, last = stack.branch[depth], stack.at[depth], stack.start[depth + 1]
        if row < 0:
            depth, above = depth - 1, -1
            if depth >= 0:
                _use(matrix, stack, stack.fitting[stack.at[depth]], non_literal(-1))
                stack.at[depth] += 1
            continue
        while at < last and not _covers(matrix, stack.fitting[at], row):
            at += 1
        stack.at[depth], above = at, depth
        if at < last:
            _use(matrix, stack, stack.fitting[at], non_literal(1))
            stack.spent[depth + 1] = stack.spent[depth] + matrix.reduced_cost[stack.fitting[at]]
            depth += 1
        elif stack.used[row] < matrix.least[row]:
            stack.branch[depth], above = -1, -1
    state.depth, state.above = depth, above
    return bool(depth < 0)


class ExactCover:
    """The search runs in slices, so that the clock is read."""

    def __init__(self, problem: MasterProblem, columns: MasterColumns, duals: Floats) -> None:
        self._columns = columns.take(np.argsort(columns.reduced_costs(duals), kind="stable"))
        self._matrix = _matrix(problem, self._columns, duals)
        self._stack = _new_stack(problem, len(columns.score))
        self._state = record(depth=0, above=0, work=0, gap=0.0, teams=-1)
        self.is_done = False

    def solutions(self, gap: Callable[[], float], run: Run) -> Iterator[MasterColumns]:
        """Yield those whose loss is within the gap, which may shrink as they are found."""
        state = self._state
        while not self.is_done and not run.over:
            state["work"], state["teams"], state["gap"] = INTEGER.slice_work, -1, gap()
            self.is_done = run.call(descend, self._matrix, self._stack, state)
            if (teams := state["teams"][0]) >= 0:
                yield self._columns.take(self._stack.best[:teams])


def _matrix(problem: MasterProblem, columns: MasterColumns, duals: Floats) -> CoverMatrix:
    count, index = len(columns.score), np.arange(len(duals))
    mask = np.zeros((count, len(duals) // 64 + 1), np.uint64)
    for row, amount in zip(columns.row.T, columns.amount.T, strict=True):
        bit = (amount > 0).astype(np.uint64) << (row % 64).astype(np.uint64)
        mask[np.arange(count), row // 64] |= bit
    is_person, is_group = index < problem.people, index >= problem.first_group
    share = (is_person / problem.largest if problem.cohort.everyone else is_group).astype(float)
    cost, limits = np.maximum(0, columns.reduced_costs(duals)), (problem.least, problem.most, duals)
    may_branch = (is_person | is_group).astype(np.int64)
    return CoverMatrix(
        *columns[:2], mask, cost, problem.first_member_entry, *limits, share, may_branch
    )


def _new_stack(problem: MasterProblem, count: int) -> CoverStack:
    depths, width = problem.cohort.most_open + 2, len(problem.least)
    stack = CoverStack(
        **blank("start at branch best", depths, np.int64),
        **blank("used cheapest", width),
        fitting=np.empty(count * depths, np.uint32),
        spent=np.zeros(depths),
        full=np.zeros(width // 64 + 1, np.uint64),
        options=np.zeros(width, np.int64),
    )
    stack.fitting[:count], stack.start[1] = np.arange(count), count
    return stack
