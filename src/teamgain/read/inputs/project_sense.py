"""Holds a table of projects against the class, to settle the roles that it leaves open.

A need is a skill that the roster has. A condition is about a fact that the roster has. The code of
a project is what people wrote for it. The seats are enough for the class.
"""

import re
from collections.abc import Set

from teamgain.model.need import need_texts, parse_need
from teamgain.model.options.settings import Settings
from teamgain.model.options.standard import SIZE
from teamgain.model.reading import IDENTIFYING
from teamgain.model.roster import Roster
from teamgain.read.cells.headers import skill_in
from teamgain.read.cells.levels import is_nothing
from teamgain.read.inputs.task_columns import (
    SIZES,
    TaskRoles,
    are_distinct,
    holds_levels,
    is_count,
    is_least,
    looks_like_skill,
    needs_known_skill,
)
from teamgain.read.survey.answers import labels, ordinal
from teamgain.read.survey.choice_columns import asks_to_choose
from teamgain.read.table import content
from teamgain.read.table.table import Column
from teamgain.read.vocabulary import is_about, words
from teamgain.text.numbers import parse_number
from teamgain.text.strings import bare, fold, split_list

_REQUIRES = re.compile(
    r"\b(requir\w+|needed|needs|must|only|entry|threshold|cut ?off|eligib\w+|restricted)\b|"
    r"要求|仅?限"
)
_OF_EACH = re.compile(r"\b(each|every|all) (members?|students?)\b|pre ?requisites?|每[人位]|先修")
_FILLER = re.compile(r"\b(the|an?|of|for|to|in|is|are|your?|what|which|do|have|allowed|s)\b")
_SAMPLED_PEOPLE = 300


def answers_of(roster: Roster) -> set[str]:
    """Return the keys of what people may have chosen: their answers, and the rows of grids."""
    texts, kinds = set[str](), roster.reading.kinds
    for header, cells in roster.columns.items():
        texts.update([header, *labels([header])])
        if kinds.get(header) not in IDENTIFYING:
            for cell in set(cells[:_SAMPLED_PEOPLE]):
                texts.update([cell, *split_list(cell)])
    return {bare(fold(text)) for text in texts} - {""}


def times_named(column: Column, answers: Set[str]) -> int:
    return len({bare(fold(text)) for text in column.texts} & answers)


def check_sense(roles: TaskRoles, given: Set[Column], request: Settings) -> None:
    """Give more roles, and take some back. Those that the user has `given` stay."""
    roster = request.roster
    _code(roles, given, roster)
    for column in roles["skills"]:
        if column not in given:
            _needs(roles, column, roster)
    for column in roles.rest:
        _condition(roles, column, roster)
    roles.give("skills", lambda c: needs_known_skill(c, roster))
    _seats(roles, given, request)


def _code(roles: TaskRoles, given: Set[Column], roster: Roster) -> None:
    """People may know the projects by any column in which each has a text of its own."""
    if not given.isdisjoint(roles["id"]):
        return
    answers, kinds = answers_of(roster), roster.reading.kinds
    # Under "Campus" in both tables stands a fact about people, and no code.
    facts = [h for h in roster.columns if kinds.get(h) not in (*IDENTIFYING, "choices")]
    worded = [
        column
        for column in roles.rest
        if are_distinct(column) and not is_count(column)
        if not any(_overlap(words(column.header), fact) == 1 for fact in facts)
    ]
    best = max(worded, key=lambda column: times_named(column, answers), default=None)
    known = max(times_named(column, answers) for column in roles["project"] + roles["id"])
    if best and times_named(best, answers) > max(1, known):
        for column in roles["id"]:
            del roles.of[column]
        roles.of[best] = "id"


def _needs(roles: TaskRoles, column: Column, roster: Roster) -> None:
    """A list that names no skill of the roster would only keep its projects from running."""
    if holds_levels(column):
        if column.sample and not needs_known_skill(column, roster):
            del roles.of[column]
        return
    texts = [text for items in column.lists.values() for text in need_texts(roster, items)]
    known = sum(parse_need(roster, text).skill is not None for text in texts)
    if not known and (column.kind == "skills" or not content.is_prose(column)):
        roles.doubt(column, "other", "skills")
    elif column.kind != "skills" and 2 * known < len(texts):
        del roles.of[column]


def _condition(roles: TaskRoles, column: Column, roster: Roster) -> None:
    """Find what a column asks of each member: "lowest average mark", or "Campus"."""
    title = words(column.header)
    if not column.sample or is_about("most", title) or title.endswith(" id"):
        return
    if _OF_EACH.search(title):
        skills = [s for s in roster.skills if f" {words(s)} " in f" {title} "]
        if skills and holds_levels(column):
            roles.of[column] = f"each:{max(skills, key=len)}"
            return
        if content.item_share(column, lambda t: parse_need(roster, t).skill is not None) > 0.5:
            roles.doubt(column, "each", "skills", "other")
            return
    if roster.find_skill(skill_in(column.heading)) is not None:
        return
    is_required = is_least(title) or bool(_REQUIRES.search(title))
    fitting = [header for header in roster.columns if _fits(column, header, roster)]
    alike = sorted((h for h in fitting if _overlap(title, h)), key=lambda h: -_overlap(title, h))
    rivals = [f"each:{header}" for header in alike or fitting]
    whole = [header for header in alike if _overlap(title, header) == 1]
    if is_required and len(whole) == 1:
        roles.of[column] = f"each:{whole[0]}"
    elif is_required and alike:
        roles.doubt(column, *rivals[:3], "other")
    elif (is_required and fitting and not _counts_teams(column)) or whole:
        roles.doubt(column, "other", *rivals[:3])


def _counts_teams(column: Column) -> bool:
    """Whether a column is about the number of teams, and so about no member."""
    return bool(re.search(r"\b(teams|groups)\b", words(column.header)))


def _overlap(title: str, header: str) -> float:
    """Return the share of the words of a roster's header that a column's title repeats."""
    own = re.findall(r"[一-鿿]|[^\W一-鿿]+", _FILLER.sub("", words(header)))
    repeated = [w for w in own if re.search(rf"(?<![a-z]){re.escape(w)}s?(?![a-z])", title)]
    return len(repeated) / max(1, len(own))


def _fits(column: Column, header: str, roster: Roster) -> bool:
    """Whether the cells could be values, or least values, of a column of the roster."""
    answers = ("choices", "work-with", "not-with", "veto")
    if roster.reading.kinds.get(header) in (*IDENTIFYING, *answers):
        return False
    if asks_to_choose(header) and ordinal(header):
        return False
    theirs = {fold(cell) for cell in roster.columns[header] if not is_nothing(cell)}
    own = {fold(cell) for cell in column.sample}
    numbers = [n for cell in theirs if (n := least_in(cell)) is not None]
    limits = [n for cell in own if (n := least_in(cell)) is not None]
    if 2 * len(numbers) > len(theirs) and limits:
        return min(numbers) / 2 <= max(limits) and min(limits) <= max(numbers)
    return bool(theirs & {fold(item) for cell in own for item in split_list(cell)})


def least_in(cell: str) -> float | None:
    """Return the number in a limit such as "70", ">= 70" or "70%+"."""
    number = parse_number(re.sub(r"^(>=|≥)|%?(\+| or more|以上)?$", "", fold(cell)))
    return None if number is None else float(number)


def _seats(roles: TaskRoles, given: Set[Column], request: Settings) -> None:
    people = len(request.roster) - len(request.excluded)
    if not any(roles[role] for role in SIZES):
        counts = [c for c in roles.rest if _may_be_seats(c)]
        if counts and request[SIZE] is None:
            column = max(counts, key=lambda c: sum(_numbers(c)) >= people)
            is_enough = sum(_numbers(column)) >= people and len(counts) == 1
            roles.doubt(
                column, *(("max", "size", "other") if is_enough else ("other", "max", "teams"))
            )
        return
    for column in roles["size"]:
        is_open = column not in given and "size" not in words(column.header)
        is_alone = not (roles["min"] or roles["max"] or roles["teams"])
        sizes = _numbers(column)
        if is_open and is_alone and len(sizes) == len(column.texts) and sum(sizes) > people:
            totals = 1  # Bit n is set if some of the projects seat exactly n people.
            for size in sizes:
                totals |= totals << min(size, people + 1)
            roles.doubt(column, *(("size", "max") if totals >> people & 1 else ("max", "size")))


def _numbers(column: Column) -> list[int]:
    return [int(text) for text in column.texts if text.isdecimal() and len(text) < 7]


def _may_be_seats(column: Column) -> bool:
    is_other = column.kind in ("id", "serial", "fact") or any(
        is_about(topic, column.header) for topic in ("task-fact", "grade", "years")
    )
    numbers = _numbers(column)
    is_whole = len(numbers) == len(column.texts) and 1 < max(numbers) <= 500
    is_level = looks_like_skill(column) and not is_about("most", column.header)
    return is_whole and not (is_other or content.counts_rows(column) or is_level)
