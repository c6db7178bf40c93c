"""A column of grades or years, as numbers."""

import re
from fractions import Fraction
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.read.survey.answers import is_unanswered
from teamgain.text.language import say
from teamgain.text.numbers import DECIMALS, parse_amounts, parse_number
from teamgain.text.strings import fold

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings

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
_ONE_NUMBER = re.compile(r"\D*?(\d+(?:[.,]\d+)?)\D*")


def read_marks(request: "Settings", column: str) -> dict[int, Fraction]:
    """Return the number of each person who has one: 85, "85%", "Year 2", "B+" or "junior"."""
    cells, marks = request.roster.columns[column], {}
    amounts = parse_amounts(cells)
    for person in request.people:
        if is_unanswered(cell := cells[person]):
            continue
        mark = _worded(fold(cell)) if (amount := amounts[person]) is None else amount
        if mark is None:
            message = (
                'The {column} of {name} is "{value}". To balance, give a number or leave it '
                "empty. To mix categories, use --spread."
            )
            name = request.roster.names[person]
            raise InputError(say(message, column=column, name=name, value=cell))
        marks[person] = round(mark, DECIMALS)
    worded = [cells[p] for p in marks if not any(map(str.isdigit, cells[p]))]
    if worded and max(marks.values()) > HIGHEST_WORDED:
        message = '"{column}" mixes words such as "{word}" with numbers. Use one of the two.'
        raise InputError(say(message, column=column, word=worded[0]))
    if not marks:
        raise InputError(say('"{column}" holds no numbers to balance.', column=column))
    return marks


def _worded(key: str) -> Fraction | None:
    if key in _YEARS:
        return Fraction(_YEARS[key])
    if key in _GRADE_WORDS:
        return Fraction(_GRADE_WORDS[key])
    if key[:1] in _LETTERS and key[1:] in _SIGNS:
        return _LETTERS[key[0]] + _SIGNS[key[1:]]
    found = _ONE_NUMBER.fullmatch(key)
    return parse_number(found[1]) if found else None
