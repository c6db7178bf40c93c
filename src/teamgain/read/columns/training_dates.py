"""A training matrix, whose cells say when each person was trained."""

from teamgain.read.cells.headers import asks_about_skill, is_skill_name
from teamgain.read.columns.finding import GRID, Cause, Finding, Findings, Lean
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, skills_named_in
from teamgain.text.language import say


def find_training_dates(table: Table, findings: Findings, given: set[Column]) -> None:
    dated = [c for c, found in findings.items() if c not in given and _is_candidate(c, found)]
    named = [column for column in dated if _names_training(column)]
    is_titled = any(_is_about_training(cell) for row in table.notes for cell in row[:5] if cell)
    # Everyone has a birthday, but not everyone has had each training.
    patchy = [column for column in dated if column.filled < len(column.cells)]
    is_matrix = bool(named) or (is_titled and len(dated) > 1)
    for column in dated:
        is_among = bool(named) and named[0].position <= column.position <= named[-1].position
        if is_matrix and (is_among or column in patchy):
            reason = say("any date counts as having the skill, even one that has run out")
            findings[column] = Finding(Lean.LIKELY, reason, GRID)
        elif is_matrix or len(patchy) > 2:
            findings[column] = Finding(Lean.UNLIKELY, say("it could hold dates of training"), GRID)


def _is_candidate(column: Column, found: Finding) -> bool:
    if column.given_kind or column.untitled or not content.holds_dates(column):
        return False
    if found.lean is Lean.NO and found.reason not in (Cause.NO_EVIDENCE, Cause.PRIVATE):
        return bool(skills_named_in(column.header)) and not is_about("target", column.header)
    return not is_about("life-event", column.header)


def _names_training(column: Column) -> bool:
    header = column.heading.item or column.heading.text
    return is_skill_name(header) or bool(skills_named_in(header)) or is_about("training", header)


def _is_about_training(text: str) -> bool:
    return asks_about_skill(text) or is_about("training", text)
