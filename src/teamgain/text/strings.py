"""How users' names and lists are cleaned, compared and split."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from teamgain.text.language import following, listing, say
from teamgain.text.lists import Splitter, item_spans
from teamgain.text.lists import split_list as split_list

T = TypeVar("T")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\x00\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_PLAIN_PUNCTUATION = str.maketrans("‘’“”–—−", "''\"\"---")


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


def bare(key: str) -> str:
    """Return a folded name without its spaces and punctuation. C, C++ and C# stay apart."""
    return "".join(character for character in key if character.isalnum() or character in "+#")


def are_tidy(texts: Sequence[str]) -> bool:
    """Tell at a glance that `tidy` changes none of many texts."""
    whole = "|".join(["", *texts, ""])
    spaced = "  " in whole or " |" in whole or "| " in whole
    return whole.isprintable() and not spaced and unicodedata.is_normalized("NFC", whole)


def fold_all(texts: Sequence[str]) -> list[str]:
    whole = "|".join(texts)
    if whole.isascii() and are_tidy(texts):
        return list(map(str.lower, texts))
    whole = unicodedata.normalize("NFKC", whole)
    if whole.count("|") == len(texts) - 1 and are_tidy([whole]):
        for curly, plain in _PLAIN_PUNCTUATION.items():
            whole = whole.replace(chr(curly), chr(plain))
        return whole.casefold().split("|")
    keys = {text: fold(text) for text in set(texts)}
    return list(map(keys.__getitem__, texts))


def printable(text: str) -> str:
    """Write control characters as escapes, so that they cannot steer a terminal."""
    return _CONTROL.sub(lambda found: ascii(found.group())[1:-1], text)


def as_list(given: str | Iterable[T]) -> list[str | T]:
    """Return an argument that may be one text or several things as a list."""
    return [given] if isinstance(given, str) else list(given)


def split_column(cells: Sequence[str]) -> list[list[str]]:
    """Return the clean items of each cell. The separator is chosen for the whole column."""
    splitter = Splitter(cells)
    items = {cell: list(filter(None, map(tidy, splitter.split(cell)))) for cell in set(cells)}
    return [list(items[cell]) for cell in cells]


def split_known(given: str | Iterable[str], known: Callable[[str], bool]) -> list[str]:
    """Split lists that a user typed, but keep a known name such as "Lee, Ann" whole."""
    items = []
    for text in map(str, as_list(given)):
        if known(text):
            items.append(tidy(text))
            continue
        spans = item_spans(text)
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
    return following(say("Did you mean {names}?", names=listing(near))) if near else ""


def check_keywords(given: Iterable[str], known: type) -> None:
    """Refuse a keyword argument that the typed dictionary `known` lacks, as Python would."""
    for key in given:
        if key not in known.__annotations__:
            hint = suggest(key, list(known.__annotations__))
            raise TypeError(f'Unknown keyword argument "{key}".{hint}')
