"""Exact numbers from what users type, and back."""

import re
import unicodedata
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.text.language import say

Number = int | float
DECIMALS = 6
LARGEST = 10**12

_PLAIN = re.compile(r"[+-]?(\d{1,30}([.,]\d{0,30})?|\.\d{1,30})([eE][+-]?\d{1,2})?")
_AMOUNT = re.compile(r"[^\d\s+.,(-]{0,3} ?([+-]?\d[\d., ']*?) ?(?:[元円€$£¥]|[A-Z]{3})?")


def parse_number(text: str) -> Fraction | None:
    """Return the number in `text`, where a comma is a decimal comma, or None."""
    text = unicodedata.normalize("NFKC", text).strip().replace("−", "-")
    return Fraction(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def parse_amount(text: str) -> Fraction | None:
    """Return a sum such as "$1,200" or "1.200,50 €", or None.

    A lone comma before exactly three digits groups thousands; a lone point is a decimal point.
    """
    found = _AMOUNT.fullmatch(unicodedata.normalize("NFKC", text).strip().replace("−", "-"))
    if found is None:
        return parse_number(text)
    digits = re.sub("[ ']", "", found.group(1))
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})", digits):
        digits = digits.replace(".", "")
    return parse_number(digits)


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
