"""The questions of a class survey that rules use: choices, requests, and free times."""

import re

from teamgain.read.cells.headers import asks_about_skill, kind_of, skill_in
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL
from teamgain.read.table import content
from teamgain.read.table.table import Column
from teamgain.read.vocabulary import is_about, is_known_skill
from teamgain.text.numbers import parse_amount


def survey_kind(column: Column) -> str | None:
    """Return choices, work-with, not-with, veto, free, busy or timezone; or None."""
    heading = column.heading
    if column.kind == "skills" or is_known_skill(heading.text):
        return None
    subject = heading.subject
    if is_about("timezone", subject):
        return "timezone"
    if _asks_for_people(column):
        against = is_about("not-with", subject) or is_about("negation", subject)
        return "not-with" if against else "work-with"
    if _asks_for_vetoes(column):
        return "veto"
    if _asks_for_times(column):
        against = is_about("busy", subject) or is_about("negation", subject)
        return "busy" if against else "free"
    return "choices" if _asks_for_choices(column) else None


def _asks_for_people(column: Column) -> bool:
    subject = column.heading.subject
    if not (is_about("work-with", subject) or is_about("not-with", subject)):
        return False
    # "Working with others" over levels is a skill, and "Tools to work with" lists no people.
    if content.is_graded(column) and column.top <= HIGHEST_PLAIN_LEVEL:
        return False
    if is_about("people", subject):
        return content.known_share(column) < 0.3
    is_other = asks_about_skill(subject) or is_about("project", subject)
    return not is_other and content.known_share(column) < 0.3 and not content.holds_slots(column)


def _asks_for_vetoes(column: Column) -> bool:
    """A ranking may mention vetoes too, and "When can you not do project work?" asks for times."""
    subject = column.heading.subject
    if not (is_about("project", subject) and is_about("veto", subject)):
        return False
    is_other = is_about("choices", subject) or is_about("skill", subject)
    is_timed = is_about("slot", column.heading.item) or content.holds_slots(column)
    return not (is_other or is_timed or (content.is_graded(column) and column.top > 1))


def _asks_for_times(column: Column) -> bool:
    heading = column.heading
    if is_about("skill", heading.subject):
        return False
    for label in (heading.item, heading.subject):
        if is_about("slot", label) and len(label.split()) <= 5 and not is_known_skill(label):
            return column.top <= 1
    if is_about("free", heading.subject) or is_about("busy", heading.subject):
        is_amount = content.share(column, lambda cell: parse_amount(cell.rstrip("%")) is not None)
        return bool(heading.item) or (is_amount < 0.8 and not content.is_graded(column))
    return column.kind is None and column.level_share < 0.5 and content.holds_slots(column)


def _asks_for_choices(column: Column) -> bool:
    subject = column.heading.subject
    if is_about("skill", subject):
        return False
    if content.share(column, lambda cell: is_about("rank", cell)) > 0.6:
        return True
    is_project = is_about("project", subject)
    if (
        is_project
        and kind_of(subject.replace("：", ":").partition(":")[0]) == "task"
        and ":" in subject
    ):
        return content.is_graded(column)
    if is_project and is_about("liking", subject):
        return not is_known_skill(skill_in(column.heading)) or bool(column.heading.item)
    if not is_about("choices", subject) or is_about("personal", subject):
        return False
    # "Order picking" and "Priority setting" are skills. A choice has a number, or is asked for.
    words = subject.split()
    is_plain = len(words) == 2 and not re.search(r"[\d:：]", subject) and not is_project
    if is_plain and content.is_graded(column) and not is_about("rank", subject):
        return bool(column.heading.item)
    return is_project or not is_about("ability", subject)
