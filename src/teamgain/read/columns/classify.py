"""The role of every column, from its own evidence and from that of the columns around it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from teamgain.read.columns.evidence import weigh
from teamgain.read.columns.finding import GRID, LIST, Finding, Findings, Lean, revise, taken
from teamgain.read.columns.groups import (
    find_given_grids,
    find_shared_answers,
    prefer_levels,
    settle_grids,
)
from teamgain.read.columns.identity import Identity
from teamgain.read.columns.list_columns import (
    continue_lists,
    find_check_box_grids,
    pair_levels,
    settle_lists,
    settle_long_table,
)
from teamgain.read.columns.marks import doubt_marks
from teamgain.read.columns.training_dates import find_training_dates
from teamgain.read.table import content
from teamgain.read.table.orders import Orders
from teamgain.read.table.table import Column, Table
from teamgain.text.language import say

_MATRICES = ("matrix", "transposed")


@dataclass
class Roles:
    """`findings` has each column that is no name, tag or wish. None of them is still open.

    `levels` pairs a column of single skills with the one that holds their levels.
    """

    identity: Identity
    findings: Findings
    wishes: list[Column]
    given: Mapping[Column, str]
    levels: dict[Column, Column] = field(default_factory=dict)

    def skills(self, shape: str) -> list[Column]:
        return taken(self.findings, shape)


def classify(
    table: Table, identity: Identity, given: Mapping[Column, str], orders: Orders
) -> Roles:
    wishes = [column for column, role in given.items() if role == "wishes"]
    apart = {*identity.names, *identity.tags, *wishes}
    known = orders.known_columns(table)
    findings = {
        column: _as_given(column, given[column], orders, known.get(column, ""))
        if column in given
        else _as_found(column, orders)
        for column in table.columns
        if column not in apart
    }
    find_given_grids(findings, [c for c, role in given.items() if role == "skills"], orders)
    # An answer about some columns must not change what the others are taken for.
    said = {c: findings[c] for c, role in given.items() if role == "skills" and c in findings}
    unsaid = {} if orders.only_these_skills else {c: _as_found(c, orders) for c in said}
    findings |= unsaid
    find_check_box_grids(findings, set(given))
    settle_lists(findings, identity, orders, set(given))
    unsaid = {column: findings[column] for column in unsaid}
    findings |= said
    continue_lists(table, findings, set(given))
    levels = pair_levels(table, findings, identity, given, orders.scales)
    if not orders.only_these_skills:
        said = {column: findings[column] for column in said if column not in levels.values()}
        findings |= {column: unsaid[column] for column in said}
        settle_grids(table, findings, orders, {*given, *levels.values()} - said.keys())
        findings |= said
        find_training_dates(table, findings, set(given))
        find_shared_answers(findings)
        prefer_levels(findings, set(given))
        if not (orders.layout or orders.scales):
            doubt_marks(table, findings, set(given))
        settle_long_table(findings, identity, set(given), bool(levels))
        if orders.layout in _MATRICES and not taken(findings, GRID):
            _take_any_levels(findings, given)
    return Roles(identity, findings, wishes, given, levels)


def _take_any_levels(findings: Findings, given: Mapping[Column, str]) -> None:
    """What was called a matrix has skills, whatever the words in its headers suggest."""
    for column, found in findings.items():
        if found.shape == GRID and column not in given and content.is_graded(column):
            revise(findings, column, Lean.LIKELY)


def shape_of(column: Column, orders: Orders) -> str:
    """Return how to read a column that the user called skills or wishes."""
    if content.holds_dates(column) or (not orders.layout and content.is_overall_level(column)):
        return GRID
    if orders.layout in _MATRICES or content.is_graded(column, orders.scales):
        is_list = orders.layout == "list" or (column.kind == "skills" and column.has_lists)
        return LIST if is_list or content.holds_codes(column) else GRID
    found = weigh(column, orders.scales)
    return GRID if found.shape == GRID and found.lean is Lean.YES and not orders.layout else LIST


def _as_given(column: Column, role: str, orders: Orders, flag: str) -> Finding:
    if role == "skills":
        return Finding(Lean.YES, say("you said so"), shape_of(column, orders))
    kind = weigh(column, orders.scales).kind
    if flag == "veto" or (flag in ("choices", "free", "busy") and kind in ("", "prose")):
        kind = flag
    return Finding(Lean.NO, say("a rule uses it") if flag else say("you said so"), kind=kind)


def _as_found(column: Column, orders: Orders) -> Finding:
    found = weigh(column, orders.scales)
    if found.lean is Lean.NO:
        return found
    if orders.only_these_skills:
        return found._replace(lean=Lean.NO, reason=say("you named other columns as the skills"))
    if orders.layout and (found.shape == GRID) != (orders.layout in _MATRICES):
        return found._replace(lean=Lean.NO, reason=say("it does not fit the layout that you gave"))
    return found
