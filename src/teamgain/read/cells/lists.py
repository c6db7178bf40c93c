"""The items in a cell that holds a list."""

import ast
import json
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from teamgain.read.cells.grid import ITEM, LEVEL, cell_text
from teamgain.read.cells.levels import Level, is_nothing, parse_level
from teamgain.read.cells.strength import years_in
from teamgain.read.vocabulary import cell_is
from teamgain.text.lists import Splitter, split_list
from teamgain.text.strings import fold, tidy

END = "\x1d"
_CHUNK = 2000
_LONGEST_LITERAL = 100_000
# The name is matched up to its last letter, so that a sentence is not searched again from each one.
_WITH_LEVEL = re.compile(
    r"(.*[^\W\d][\W\d]*?)\s*(?:(?:=>|[:：=])\s*([^:：=>]+)|[(（]([^()（）]+)[)）])"
)
_LEVEL_FIRST = re.compile(r"(了解|熟悉|熟练掌握|熟练|掌握|精通)\s*([A-Za-z].*)")
_WRITTEN_IN = re.compile(r"(.*?)〖(.*)〗", re.DOTALL)
_BRACKETED = re.compile(r"\s*(?:\[([^\[\]]*)\]|\{([^{}]*)\})\s*")
_LITERAL = re.compile(r"\s*(?:\[.*\]|\{.*\}|\(\s*['\"].*\))\s*", re.DOTALL)
_OPENS_LITERAL = re.compile(r"\s*[\[{]+\s*['\"]")
_QUOTED = re.compile(r"^(['\"])(.+)\1$")
_BULLET = re.compile(r"^(?:[•·▪]\s*|[-*] )")


def written_list(cell: str) -> list[str] | None:
    """Return the items of a real list, of JSON or Python syntax, or of "[a, b]"; else None."""
    if cell.startswith(ITEM):
        return cell[1:].split(ITEM)
    if not _LITERAL.fullmatch(cell) or len(cell) > _LONGEST_LITERAL:
        return None
    for parse in (json.loads, _python_literal):
        with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            value = parse(cell.strip())
            text = cell_text(sorted(value, key=str) if isinstance(value, set) else value)
            return text.split(ITEM)[1:] if text.startswith(ITEM) or not text else [text]
    if found := _BRACKETED.fullmatch(cell):
        return [item.strip(" '\"‘’“”") for item in split_list(found[1] or found[2] or "")]
    return None


def is_broken_list(cell: str) -> bool:
    """Whether a cell opens as JSON or Python does, but cannot be read as such."""
    return bool(_OPENS_LITERAL.match(cell)) and written_list(cell) is None


def _python_literal(text: str) -> object:
    with warnings.catch_warnings(action="ignore"):  # A stray backslash is the user's text.
        return ast.literal_eval(text)


def split_cell(cell: str, splitter: Splitter | None = None) -> list[str]:
    """Return the items of a list, not yet cleaned."""
    if (written := written_list(cell)) is not None:
        return written
    items = splitter.split(cell) if splitter else split_list(cell)
    if "〖" not in cell:
        return items
    plain = []
    for item in items:  # 问卷星 puts what was typed beside an option in these brackets.
        found = _WRITTEN_IN.fullmatch(item.strip())
        if found is None:
            plain.append(item)
        else:
            plain += split_list(found[2]) if cell_is("other", found[1]) else [found[1]]
    return plain


def split_cells(cells: Sequence[str], splitter: Splitter) -> Iterator[str]:
    """Yield the items of each cell and then END. Plain cells are split thousands at a time."""

    def chunk(first: int) -> list[str]:
        part = cells[first : first + _CHUNK]
        whole = "".join(part)
        is_plain = not any(mark in whole for mark in (ITEM, END, "[", "{", "〖", "('", '("'))
        return (splitter.split_plain(part, END) if is_plain else None) or [
            item for cell in part for item in (*split_cell(cell.replace(END, " "), splitter), END)
        ]

    return chain.from_iterable(map(chunk, range(0, len(cells), _CHUNK)))


def parse_item(item: str) -> tuple[str, str | None]:
    """Return the skill in an item such as "SQL:3" ("" for none), and its level if it has one."""
    if LEVEL in item:
        name, _, given = item.partition(LEVEL)
        return tidy(name), tidy(given)
    text = _QUOTED.sub(r"\2", _BULLET.sub("", tidy(item)))
    if is_nothing(text) or (text[0] in "oOaAsS其" and cell_is("other", text)):
        return "", None
    if len(text) < 200 and (found := _WITH_LEVEL.fullmatch(text)):
        given = found[2] or found[3]
        if (
            "=>" in text
            or years_in(given)
            or _is_level(parse_level(given), given, in_brackets=not found[2])
        ):
            return found[1], given
    if found := _LEVEL_FIRST.fullmatch(text):
        return found[2], found[1]
    return text, None


def _is_level(level: Level | None, text: str, in_brackets: bool) -> bool:
    """Brackets more often hold a remark or a version, as in "Java (17)", than a level."""
    if level is None:
        return False
    if level.form == "mark":
        return not in_brackets and fold(text) in ("none", "yes", "no", "true", "false", "无")
    return level.value <= 5 and level.form != "answer" if in_brackets else level.value <= 100
