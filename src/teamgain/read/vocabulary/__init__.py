"""The words of headers and answers, in one file for each language. All languages apply at once.

An entry is a regular expression over `words(text)`, with an alternative or several on each line.
`[kind]` entries match a whole header, `[topic]` and `[strength]` entries a part of a header or of
an answer, and `[cell]` entries a whole cell. `[question]` entries see the header as it is written,
and capture the skill that it asks about. `[list]` entries are plain words, split by commas.
"""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from teamgain.text.strings import bare, fold

_WORD = re.compile(r"[^\W_]+|#")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ACCENT = re.compile("[\u0300-\u036f]")
_UNSPACED = "zh"
_LONGEST = 400


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFD", text)))


@lru_cache(maxsize=8192)
def words(text: str) -> str:
    """Return plain lower-case words: "ResponseId" and "response_id" are "response id"."""
    return " ".join(_WORD.findall(unaccented(fold(_HUMP.sub(" ", text[:_LONGEST])))))


@cache
def _languages() -> dict[str, dict[str, dict[str, str]]]:
    files = sorted(Path(__file__).parent.glob("*.toml"))
    return {file.stem: tomllib.loads(file.read_text(encoding="utf-8")) for file in files}


def _lines(section: str, key: str, language: str) -> list[str]:
    entry = _languages()[language].get(section, {}).get(key, "")
    return [line for line in entry.splitlines() if line]


@cache
def pattern(section: str, key: str) -> re.Pattern[str]:
    """Return an entry in all languages. It matches whole words, where a script has spaces."""
    spaced = [
        line for code in _languages() if code != _UNSPACED for line in _lines(section, key, code)
    ]
    bounded = [f"(?<![a-z0-9])(?:{'|'.join(spaced)})(?![a-z])"] if spaced else []
    return re.compile(unaccented("|".join(bounded + _lines(section, key, _UNSPACED))))


def is_about(topic: str, text: str) -> bool:
    return bool(pattern("topic", topic).search(words(text)))


def cell_is(key: str, text: str) -> bool:
    return bool(pattern("cell", key).fullmatch(words(text)))


@cache
def questions() -> list[re.Pattern[str]]:
    lines = (line for code in _languages() for line in _lines("question", "skill", code))
    return [re.compile(line, re.IGNORECASE) for line in lines]


@cache
def listed(key: str) -> frozenset[str]:
    """Return the folded words of a list, in all languages."""
    lines = (line for code in _languages() for line in _lines("list", key, code))
    return frozenset(fold(word) for line in lines for word in line.split(",") if word.strip())


def orders() -> list[str]:
    """Return the customary scales whose answers do not say what they mean, as for `--scale`."""
    return [line for code in _languages() for line in _lines("list", "orders", code)]


@cache
def _skills() -> frozenset[str]:
    return frozenset(bare(unaccented(skill)) for skill in listed("skills"))


@lru_cache(maxsize=8192)
def is_known_skill(text: str) -> bool:
    """Whether `text` is a well-known skill, with or without a version or a remark in brackets."""
    key = unaccented(fold(text[:100]))
    plain = re.sub(
        r"\s*\(.*\)$|(?<=\w\w\w)[ .]?(\d[\d.]*|js)$|^(ms|microsoft|adobe|apache) ", "", key
    )
    return bare(key) in _skills() or bare(plain) in _skills()


def skills_named_in(text: str) -> list[str]:
    """Return the well-known skills in a sentence. A word in lower case is only a word."""
    tokens = re.findall(
        r"[一-鿿]+|[^\W_一-鿿][^\s,;:?!()\[\]/_一-鿿，。？：（）、]*", text[:_LONGEST]
    )
    found, at = [], 0
    while at < len(tokens):
        phrases = (" ".join(tokens[at : at + length]).rstrip(".") for length in (3, 2, 1))
        phrase = next((p for p in phrases if not p.islower() and is_known_skill(p)), None)
        found += [phrase] if phrase else []
        at += len(phrase.split()) if phrase else 1
    return found
