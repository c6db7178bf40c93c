"""The level in one cell, as far as it can be told without the rest of its scale."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from teamgain.model.levels import LEVEL_WORDS
from teamgain.read.cells.grid import SHEET_ERROR
from teamgain.read.cells.likeness import is_date
from teamgain.read.vocabulary import cell_is, listed
from teamgain.text.numbers import LARGEST, parse_number
from teamgain.text.strings import fold

# A scale that the user gave: the steps of each folded answer.
OwnScale = Mapping[str, float]
MOST_ANSWERS = 12
HIGHEST_PLAIN_LEVEL = 10
_NUMBERED = re.compile(
    r"(?:level |\()?(\d{1,2}(?:[.,]\d+)?)"
    r"\s*(?:[.)、:=(-]\s*(?=[^\d\s])|\s(?=[^\d\s])|(?=[一-鿿]))(.+)"
)
_AROUND_NUMBER = re.compile(r"^(level|lv|l|niveau|nivel|stufe) ?|( ?%| ?/ ?(3|4|5|10))$")


class Level(NamedTuple):
    """`form` is mark, cross, number, word, or answer: a number with a `label`, as in "1. Never"."""

    value: float
    form: str
    label: str = ""


def is_nothing(cell: str) -> bool:
    """Whether a cell is empty, or says so in a way such as "N/A"."""
    key = fold(cell)
    return not key or key in listed("nothing")


def is_error(cell: str) -> bool:
    return "#" in cell and bool(SHEET_ERROR.fullmatch(cell.strip().lower()))


@lru_cache(maxsize=8192)
def parse_level(cell: str) -> Level | None:
    """Return the level in a cell, or None if it holds something else."""
    text = fold(cell).replace("\ufe0f", "")
    number = parse_number(_AROUND_NUMBER.sub("", text))
    if number is not None:
        return Level(float(round(number, 6)), "number") if abs(number) < LARGEST else None
    if is_nothing(text) or text in listed("no") or text == "?" or cell_is("unanswered", text):
        return Level(0, "mark")
    if text in listed("yes"):
        return Level(1, "mark")
    if text == "×":
        return Level(1, "cross")
    word = LEVEL_WORDS.get(text, LEVEL_WORDS.get(re.split(r" ?[(:]| - ", text)[0]))
    if word is not None:
        return Level(word, "word")
    if re.fullmatch(r"[★⭐]*☆*|●+○*|x{2,3}|\+{2,4}|\*{2,5}|✓{2,3}", text):
        return Level(len(text.rstrip("☆○")), "number")
    if (answer := _NUMBERED.fullmatch(text)) and not is_date(text):
        return Level(float(answer[1].replace(",", ".")), "answer", answer[2])
    return None
