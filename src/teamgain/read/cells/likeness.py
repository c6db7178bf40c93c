"""What a text looks like: a person's name, an address, a moment in time, or prose."""

import re
from collections.abc import Sequence
from functools import cache

from teamgain.read.vocabulary import is_known_skill, listed, words

_EMAIL = re.compile(r"\s*[^@\s,;]+@[^@\s,;]+\.\w+\s*")
_PARTICLES = ("de", "del", "der", "den", "da", "di", "du", "dos", "la", "le", "van", "von", "bin")
_DATE = re.compile(
    r"\d{4}[-/.年] ?\d\d?[-/.月] ?\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|"
    r"\d\d?\.? (de )?[^\W\d]{3,10}\.?,? (de )?\d{4}|[^\W\d]{3,10}\.? \d\d?, \d{4}|"
    r"^(\d\d?-)?(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[- ](20)?\d\d$"
)
_CLOCK = re.compile(r"\d\d?:\d\d")


def is_email(text: str) -> bool:
    return "@" in text and len(text) < 300 and bool(_EMAIL.fullmatch(text))


def is_date(text: str) -> bool:
    return len(text) < 60 and bool(_DATE.search(text))


def is_moment(text: str) -> bool:
    return is_date(text) and bool(_CLOCK.search(text))


def length_in_words(text: str) -> float:
    """Count the words, and two Chinese characters as one."""
    return len(text.split()) + len(re.findall("[一-鿿]", text)) / 2


@cache
def _chinese_name() -> re.Pattern[str]:
    return re.compile(f"[{''.join(sorted(listed('surnames')))}][一-鿿]{{1,2}}")


def has_name_shape(text: str) -> bool:
    """Whether `text` is two to four words with capitals, as "Ann de Vries" is."""
    parts = [part for part in text.split() if part not in _PARTICLES]
    if len(text) > 60 or not all(part[0].isupper() for part in parts):
        return False
    return 1 < len(parts) <= 4 and all(re.fullmatch(r"([^\W\d_]|['’.,-])+", p) for p in parts)


def is_full_name(text: str) -> bool:
    return has_name_shape(text) or bool(_chinese_name().fullmatch(text))


def is_name_part(text: str) -> bool:
    """Whether `text` could be a given name or a family name."""
    is_word = bool(re.fullmatch(r"[^\W\d_]{2}([^\W\d_]|['’-])*|[OD]['’]\w+", text))
    parts = text.split()
    is_shaped = (is_word and text[0].isupper()) or has_name_shape(text)
    return (is_shaped or (len(parts) > 1 and parts[0] in _PARTICLES)) and not is_known_skill(text)


def has_given_name(text: str) -> bool:
    return words(text).split(" ")[0] in listed("given-names")


def person_likeness(text: str) -> float:
    """Return 1 for what is surely a person, ½ for a name's shape, and −1 for a known skill."""
    if is_known_skill(text):
        return -1
    if "@" in text or _chinese_name().fullmatch(text) or has_given_name(text):
        return 1
    return 0.5 * has_name_shape(text)


def person_share(texts: Sequence[str]) -> float:
    return sum(map(person_likeness, texts)) / max(1, len(texts))
