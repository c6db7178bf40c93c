"""How users' names and lists are cleaned, compared and split."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from teamgain.text.language import listing, say

T = TypeVar("T")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\x00\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_PUNCTUATION = str.maketrans("‘’“”–—−", "''\"\"---")
_SEPARATORS = ",;|、，；┋\r\n"
_SEPARATOR = re.compile(f"[{_SEPARATORS}]")
_OPENING = re.compile(r"[(\[（【〖]")
_BRACKETED = (
    r"\([^()]*(?:\([^()]*\)[^()]*)*\)|\[[^\[\]]*\]|[（(][^（()）]*[）)]|【[^【】]*】|〖[^〖〗]*〗"
)
# A bracket that is never closed protects nothing. "SQL:2,5" is one item with a decimal comma.
_ITEM = re.compile(
    rf"(?:{_BRACKETED}|[:：=] ?\d+,\d+(?=\s*(?:[{_SEPARATORS}]|$))|[^{_SEPARATORS}])+"
)
_DECIMAL_COMMA = re.compile(r"\d,\d")


def tidy(text: str) -> str:
    """Return `text` as it is shown: composed accents, single spaces, nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", _COLOUR_CODE.sub("", text)))
    return " ".join(text.split())


def fold(text: str) -> str:
    """Return the key under which spellings that differ in case, width or spacing are equal."""
    if text.isascii():
        return tidy(text).lower()
    return tidy(unicodedata.normalize("NFKC", text)).translate(_PLAIN_PUNCTUATION).casefold()


def are_tidy(texts: Sequence[str]) -> bool:
    """Tell at a glance that `tidy` changes none of many texts, and that `fold` only lowers them."""
    whole = "|".join(["", *texts, ""])
    spaced = "  " in whole or " |" in whole or "| " in whole
    return whole.isascii() and whole.isprintable() and not spaced


def fold_all(texts: Sequence[str]) -> list[str]:
    if are_tidy(texts):
        return list(map(str.lower, texts))
    keys = {text: fold(text) for text in set(texts)}
    return list(map(keys.__getitem__, texts))


def printable(text: str) -> str:
    """Write control characters as escapes, so that they cannot steer a terminal."""
    return _CONTROL.sub(lambda found: ascii(found.group())[1:-1], text)


def as_list(given: str | Iterable[T]) -> list[str | T]:
    """Return an argument that may be one text or several things as a list."""
    return [given] if isinstance(given, str) else list(given)


def split_list(text: str) -> list[str]:
    """Split at any list separator outside brackets. The items are not cleaned."""
    if _OPENING.search(text) or ("," in text and _DECIMAL_COMMA.search(text)):
        return _ITEM.findall(text)
    return _SEPARATOR.split(text)


def split_plain_lists(texts: Sequence[str], end: str) -> list[str] | None:
    """Return the items of all `texts`, with `end` after each list; None if one needs more care."""
    whole = f";{end};".join([*texts, ""])
    if any(bracket in whole for bracket in "([（【〖") or (
        "," in whole and _DECIMAL_COMMA.search(whole) and re.search("[:：=]", whole)
    ):
        return None
    for separator in _SEPARATORS:
        whole = whole.replace(separator, ";")
    return whole.split(";")[:-1]


def split_known(given: str | Iterable[str], known: Callable[[str], bool]) -> list[str]:
    """Split lists that a user typed, but keep a known name such as "Lee, Ann" whole."""
    items = []
    for text in map(str, as_list(given)):
        if known(text):
            items.append(tidy(text))
            continue
        spans = [found.span() for found in _ITEM.finditer(text) if found.group().strip()]
        first = 0
        while first < len(spans):
            longest_first = range(min(first + 4, len(spans) - 1), first, -1)
            start = spans[first][0]
            last = next((i for i in longest_first if known(text[start : spans[i][1]])), first)
            items.append(tidy(text[start : spans[last][1]]))
            first = last + 1
    return items


def suggest(word: str, choices: Sequence[str]) -> str:
    """Return " Did you mean …?" with the nearest spellings, or nothing if none is near."""
    from rapidfuzz import fuzz, process

    found = process.extract(word, choices, scorer=fuzz.ratio, processor=fold, limit=3)
    # One wrong character is half of a Chinese name.
    least = 50 if len(word) == 2 and not word.isascii() else 60
    near = [choice for choice, similarity, _ in found if similarity >= least]
    if not near and len(word) > 1:
        near = [choice for choice in choices if fold(word) in fold(choice)][:3]
    return " " + say("Did you mean {names}?", names=listing(near)) if near else ""


def check_keywords(given: Iterable[str], known: type) -> None:
    """Refuse a keyword argument that the typed dictionary `known` lacks, as Python would."""
    for key in given:
        if key not in known.__annotations__:
            hint = suggest(key, list(known.__annotations__))
            raise TypeError(f'Unknown keyword argument "{key}".{hint}')
