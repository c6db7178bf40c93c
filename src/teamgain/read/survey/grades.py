"""A column of numbers, grades or years."""

import re
from collections.abc import Set
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.read.cells.levels import is_error
from teamgain.read.survey.answers import is_unanswered
from teamgain.text.language import say
from teamgain.text.numbers import DECIMALS, parse_amounts, parse_number
from teamgain.text.strings import fold

_LETTERS = {"a": 4, "b": 3, "c": 2, "d": 1, "e": 0, "f": 0}
_SIGNS = {"": Fraction(0), "+": Fraction(3, 10), "*": Fraction(3, 10), "-": Fraction(-3, 10)}
_GRADE_WORDS = {
    "优": 4,
    "优秀": 4,
    "良": 3,
    "良好": 3,
    "中": 2,
    "中等": 2,
    "及格": 1,
    "不及格": 0,
    "差": 0,
}
_YEAR_WORDS = (
    "freshman;first year;大一",
    "sophomore;second year;大二",
    "junior;third year;大三",
    "senior;fourth year;大四",
)
_YEARS = {word: year for year, words in enumerate(_YEAR_WORDS, 1) for word in words.split(";")}
HIGHEST_WORDED = 6
# The words before a cell's one number, the number, and the words after it.
_FRAMED = re.compile(r"(\D*?) ?([+-]?\.?\d(?:[\d.,' ]*\d)?) ?(/ ?\d+|\D*)")
# These may stand beside some numbers of a column and not beside others.
_UNIT = re.compile(
    r"[%$€£¥元円分岁]?|(st|nd|rd|th)?( ?years?)?|yrs?|y|points?|pts|年级?|usd|eur|gbp|rmb|cny|chf"
)


def read_marks(request: Settings, column: str) -> dict[int, Fraction]:
    """Return the number of each person who has one: 85, "85%", "Year 2", "B+" or "junior".

    A number is the whole cell. Other words may stand around it only if they are a unit, or if
    every number of the column has them, as in "Level 3". So "resit 2" and "#DIV/0!" are refused.
    """
    cells = request.roster.columns[column]
    said = {p: fold(cells[p]) for p in request.people if not is_unanswered(cells[p])}
    numbers, marks = _numbers(set(said.values())), {}
    for person, key in said.items():
        if (mark := numbers.get(key, _worded(key))) is None:
            message = 'The {column} of {name} is "{value}". Give a number, or leave it empty.'
            name = request.roster.names[person]
            hint = "" if numbers else " " + say("To mix categories, use --spread.")
            raise InputError(say(message, column=column, name=name, value=cells[person]) + hint)
        marks[person] = round(mark, DECIMALS)
    worded = [cells[person] for person, key in said.items() if key not in numbers]
    if worded and max(marks.values()) > HIGHEST_WORDED:
        message = '"{column}" mixes words such as "{word}" with numbers. Use one of the two.'
        raise InputError(say(message, column=column, word=worded[0]))
    if not marks:
        raise InputError(say('"{column}" holds no numbers.', column=column))
    return marks


def _numbers(keys: Set[str]) -> dict[str, Fraction]:
    """Return the number in each of a column's folded cells that is one."""
    parts = {key: found for key in keys if not is_error(key) and (found := _FRAMED.fullmatch(key))}
    frames = {(found[1], found[3]) for found in parts.values()}
    is_shared = len(frames) == 1 < len(parts)
    digits = {
        key: found[2]
        for key, found in parts.items()
        if is_shared or (_UNIT.fullmatch(found[1]) and _UNIT.fullmatch(found[3]))
    }
    digits |= {key: key for key in keys - parts.keys() if parse_number(key) is not None}
    amounts = zip(digits, parse_amounts(list(digits.values())), strict=True)
    return {key: amount for key, amount in amounts if amount is not None}


def _worded(key: str) -> Fraction | None:
    if key in _YEARS:
        return Fraction(_YEARS[key])
    if key in _GRADE_WORDS:
        return Fraction(_GRADE_WORDS[key])
    if key[:1] in _LETTERS and key[1:] in _SIGNS:
        return _LETTERS[key[0]] + _SIGNS[key[1:]]
    return None
