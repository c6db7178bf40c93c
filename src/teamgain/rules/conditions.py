"""Who meets a condition such as "Role=Designer" or "Python>=2", for the rules that take one."""

import operator
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.model.problem import exact_level
from teamgain.model.roster import Roster
from teamgain.read.survey.answers import is_none, is_unanswered
from teamgain.read.survey.grades import read_marks
from teamgain.rules.base import headers
from teamgain.text.language import following, listing, say
from teamgain.text.numbers import parse_number
from teamgain.text.strings import fold, split_column, split_known, suggest, tidy

_COMPARE: dict[str, Callable[[Fraction, Fraction], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}
_SPELLINGS = {"≥": ">=", "=>": ">=", "≤": "<=", "=<": "<=", "≠": "!=", "<>": "!=", "==": "="}
_SIGN = re.compile("|".join([*_SPELLINGS, *_COMPARE]))
_OR = re.compile(" or |或")
_YES = ("yes", "y", "true", "x", "是", "有", "会")


class UnknownValueError(InputError):
    """Nobody has the value that a condition asks for."""


class Condition(NamedTuple):
    """`subject` is a column's header or a skill. Without a `sign`, it asks for any entry there."""

    subject: str
    is_column: bool
    sign: str = ""
    value: str = ""

    def __str__(self) -> str:
        subject = headers([self.subject]) if self.is_column else self.subject
        return subject + self.sign + self.value


def parse_condition(roster: Roster, text: str) -> Condition:
    if condition := _parsed(roster, text):
        if condition.sign and not condition.value:
            message = '"{text}" must look like Role=Designer or Python>=2.'
            raise InputError(say(message, text=text))
        return condition
    name = tidy(_SIGN.split(unicodedata.normalize("NFKC", text))[0])
    message = say('"{name}" is neither a skill nor one column of the roster.', name=name)
    raise InputError(message + suggest(name, [*roster.skills, *roster.columns]))


def split_conditions(roster: Roster, text: str) -> list[str]:
    """Split a list of conditions. A comma in a name, a value or a number stays."""

    def is_one(part: str) -> bool:
        if not (condition := _parsed(roster, part)):
            return False
        cells = roster.columns[condition.subject] if condition.is_column else ()
        is_cell = condition.is_column and fold(condition.value) in map(fold, set(cells))
        return not condition.sign or is_cell or parse_number(condition.value) is not None

    return split_known(text, is_one)


def _parsed(roster: Roster, text: str) -> Condition | None:
    """A header may have a sign in it, so each one is tried as the end of the subject."""
    text = unicodedata.normalize("NFKC", text)
    readings = [(text, "", "")] + [
        (text[: sign.start()], _SPELLINGS.get(sign[0], sign[0]), tidy(text[sign.end() :]))
        for sign in _SIGN.finditer(text)
    ]
    subjects = ((_subject(roster, name), sign, value) for name, sign, value in readings)
    return next((Condition(*found, sign, value) for found, sign, value in subjects if found), None)


def _subject(roster: Roster, name: str) -> tuple[str, bool] | None:
    """A part of a header counts only as whole words, so that the skill "R" is not "Grade"."""
    if not (key := fold(name)):
        return None
    if whole := [header for header in roster.columns if fold(header) == key]:
        return whole[0], True
    if (skill := roster.find_skill(name)) is not None:
        return roster.skills[skill], False
    if unheld := [
        h for h, role in roster.reading.roles.items() if role == "skills" and fold(h) == key
    ]:
        return unheld[0], False
    words = re.compile(rf"(?<![a-z]){re.escape(key)}(?![a-z])")
    partly = [header for header in roster.columns if words.search(fold(header))]
    return (partly[0], True) if len(partly) == 1 else None


def who_meets(request: Settings, condition: Condition) -> frozenset[int]:
    """An empty cell meets no condition but "!="."""
    column, is_column, sign, value = condition
    if not is_column:
        return _by_level(request, condition)
    cells = request.roster.columns[column]
    if not sign:
        return frozenset(p for p in request.people if not is_blank(cells[p]))
    if sign in ("=", "!="):
        holders = with_value(request, column, value)
        return holders if sign == "=" else frozenset(request.people) - holders
    marks = read_marks(request, column)
    as_in_a_cell = (mark for person, mark in marks.items() if fold(cells[person]) == fold(value))
    if (limit := next(as_in_a_cell, parse_number(value.removesuffix("%")))) is None:
        raise _no_number(condition)
    return frozenset(person for person, mark in marks.items() if _COMPARE[sign](mark, limit))


def _by_level(request: Settings, condition: Condition) -> frozenset[int]:
    roster, (name, _, sign, value) = request.roster, condition
    skill = roster.find_skill(name)
    steps = None if skill is None else roster.level_named(skill, value)
    if (number := parse_number(value)) is not None:
        limit = number - Fraction(0 if skill is None else roster.none_level.get(skill, 0))
    elif steps is not None or is_none(value):
        limit = Fraction(exact_level(steps or 0))
    elif not sign or fold(value) in _YES:
        sign, limit = ">" if sign in ("", "=", ">=") else "=", Fraction(0)
    else:
        raise _no_number(condition)
    held = roster.holdings.skill == skill
    levels = dict(
        zip(roster.holdings.owner[held].tolist(), roster.holdings.level[held].tolist(), strict=True)
    )
    passes = {n: _COMPARE[sign](Fraction(exact_level(n)), limit) for n in {0, *levels.values()}}
    return frozenset(person for person in request.people if passes[levels.get(person, 0)])


def _no_number(condition: Condition) -> InputError:
    if condition.is_column:
        message = (
            'To compare "{column}" with {sign}, give a number or one of its marks, not "{value}".'
        )
        column, _, sign, value = condition
        return InputError(say(message, column=column, sign=sign, value=value))
    return InputError(say('The level in "{need}" must be a number, as in SQL>=3.', need=condition))


def is_blank(cell: str) -> bool:
    return is_unanswered(cell) or is_none(cell)


def with_value(request: Settings, column: str, value: str) -> frozenset[int]:
    """Return the people whose cell is `value`, or lists it. "Law or Arts" is either value."""
    cells = request.roster.columns[column]
    listed = dict(zip(cells, split_column(cells), strict=True))
    keys = {cell: set(map(_key, [cell, *items])) for cell, items in listed.items()}
    for wanted in ({_key(value)}, set(map(_key, _OR.split(value)))):
        if matching := {cell for cell, own in keys.items() if cell and own & wanted}:
            break
    if not matching:
        known = sorted(set(cells) - {""})
        message = say('Nobody has "{value}" under "{column}".', value=value, column=column)
        hint = suggest(value, known) or following(say("It has: {values}.", values=listing(known)))
        raise UnknownValueError(message + hint)
    return frozenset(person for person in request.people if cells[person] in matching)


def _key(text: str) -> Fraction | str:
    number = parse_number(text)
    return fold(text) if number is None else number


def by_value(request: Settings, column: str) -> dict[str, frozenset[int]]:
    """Return who has each value of a column, under its first spelling. A cell may list several."""
    items, shown = split_column(request.roster.columns[column]), dict[str, str]()
    holders = defaultdict(set)
    for person in request.people:
        for item in items[person]:
            holders[shown.setdefault(fold(item), item)].add(person)
    return {value: frozenset(people) for value, people in holders.items()}
