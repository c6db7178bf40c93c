"""Marks from school or from exams, which look like a matrix of skills."""

from collections.abc import Sequence

from teamgain.read.cells.headers import asks_about_skill
from teamgain.read.cells.legend import legend_in_notes
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL
from teamgain.read.columns.finding import GRID, Findings, Lean, revise, taken
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import cell_is, is_about
from teamgain.text.language import say

# Hardly anyone scores less in an exam, but many know less of a skill.
_POOR_PERCENTAGE = 25


def doubt_marks(table: Table, findings: Findings, given: set[Column]) -> None:
    block = [c for c in taken(findings, GRID) if c not in given and _holds_bare_figures(c)]
    titles = [cell for row in table.notes for cell in row[:5] if cell]
    if not block or any(map(asks_about_skill, titles)) or legend_in_notes(table.notes):
        return
    is_titled = any(is_about("results", title) for title in titles)
    are_subjects = _are_subjects(block)
    high = [column for column in block if column.top > HIGHEST_PLAIN_LEVEL]
    least = min(level.value for column in block for level in column.levels.values())
    is_high = 2 * len(high) > len(block)
    if is_titled + are_subjects + is_high > 1:
        for column in block:
            revise(findings, column, Lean.UNLIKELY, say("it holds marks"))
    elif is_titled or (are_subjects and least > 0) or (is_high and least > _POOR_PERCENTAGE):
        for column in block:
            revise(findings, column, Lean.LIKELY, say("its figures could be marks"))


def _holds_bare_figures(column: Column) -> bool:
    """Whether a column has numbers, and nothing in its header says that they are levels."""
    if column.given_kind or column.heading.legend or not column.levels:
        return False
    is_figures = content.share(column, lambda cell: cell[:1].isdigit() and cell[-1:].isdigit())
    is_asked = asks_about_skill(column.header) or asks_about_skill(column.group)
    return is_figures > 0.5 and column.top > 1 and not is_asked


def _are_subjects(block: Sequence[Column]) -> bool:
    """Languages alone are as likely the skills of staff."""
    subjects = sum(cell_is("subject", column.header) for column in block)
    languages = sum(cell_is("language", column.header) for column in block)
    return subjects > 0 and subjects + languages >= max(2, 0.6 * len(block))
