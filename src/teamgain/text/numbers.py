"""Exact numbers from what users type, and back."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.text.language import say

Number = int | float
DECIMALS = 6
LARGEST = 10**12

_PLAIN = re.compile(r"[+-]?(\d{1,30}([.,]\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,2})?")
_AMOUNT = re.compile(r"[^\d\s+.,(-]{0,3} ?([+-]?\d[\d., '’]*?) ?(?:[元円€$£¥]|[A-Z]{3})?")
_LONE_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def parse_number(text: str) -> Fraction | None:
    """Return the number in `text`, where a comma is a decimal comma, or None."""
    text = unicodedata.normalize("NFKC", text).strip().replace("−", "-")
    return Fraction(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def parse_amount(text: str, decimal: str = "") -> Fraction | None:
    """Return a sum such as "$1,200" or "1.200,50 €", or None.

    A lone mark before exactly three digits groups thousands, unless it is the `decimal` mark.
    Where that is not known, a comma groups and a point does not.
    """
    digits = _digits(text)
    if digits is None:
        return parse_number(text)
    if _LONE_MARK.fullmatch(digits):
        digits = digits if (decimal or ".") in digits else re.sub("[.,]", "", digits)
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?", digits):
        digits = digits.replace(".", "")
    return parse_number(digits)


def parse_amounts(cells: Sequence[str]) -> list[Fraction | None]:
    """Return the sum in each cell, or None. The decimal mark is decided for the whole column."""
    distinct = set(cells)
    decimal = _decimal_mark(filter(None, map(_digits, distinct)))
    amounts = {cell: parse_amount(cell, decimal) for cell in distinct}
    return list(map(amounts.__getitem__, cells))


def _digits(text: str) -> str | None:
    found = _AMOUNT.fullmatch(unicodedata.normalize("NFKC", text).strip().replace("−", "-"))
    return re.sub("[ '’]", "", found[1]) if found else None


def _decimal_mark(numbers: Iterable[str]) -> str:
    """Return the mark that the numbers which have one reading use for decimals, or ""."""
    marks, wholes, points = set(), [], False
    for digits in numbers:
        found = re.findall("[.,]", digits)
        if _LONE_MARK.fullmatch(digits):
            points |= "." in digits
        elif found:
            grouping = found.count(found[-1]) > 1
            marks.add(",."[found[-1] == ","] if grouping else found[-1])
        else:
            wholes.append(len(digits))
    if not marks and points and wholes and sorted(wholes)[len(wholes) // 2] >= 3:
        return ","  # 1.500 among 600 and 850
    return marks.pop() if len(marks) == 1 else ""


def non_negative(value: object, what: str, decimals: int | None = DECIMALS) -> Fraction:
    """Return `value` exactly, rounded to `decimals`, or refuse it in the name of `what`."""
    number = value if isinstance(value, Fraction) else parse_number(str(value))
    if number is None or not 0 <= number <= LARGEST:
        raise InputError(
            say('{what} must be a number from 0 to 10^12, not "{value}".', what=what, value=value)
        )
    return number if decimals is None else round(number, decimals)


def whole(value: object, what: str, least: int = 1) -> int:
    number = parse_number(str(value))
    if number is None or number.denominator != 1 or number < least:
        raise InputError(
            say(
                '{what} must be a whole number, {least} or more, not "{value}".',
                what=what,
                least=least,
                value=value,
            )
        )
    return int(number)


def plain(number: Fraction | float) -> Number:
    """Return an int where the number is whole, else a float."""
    return int(number) if number == int(number) else float(number)


def show(number: Fraction | float) -> str:
    """Format a number for people: thousands grouped, no needless decimals."""
    decimals = 2 if abs(float(number)) >= 1 else DECIMALS
    return f"{float(number):,.{decimals}f}".rstrip("0").rstrip(".")
