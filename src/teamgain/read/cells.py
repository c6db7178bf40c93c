"""What one cell means: a level, or a list of skills."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from teamgain.model.levels import LEVEL_WORDS
from teamgain.model.lists import Splitter
from teamgain.model.numbers import LARGEST, parse_number
from teamgain.model.text import fold, split_list, tidy
from teamgain.read.grid import ITEM, LEVEL

END = "\x1d"
NOTHING = frozenset(
    re.split(
        ";",
        ";na;n/a;n.a.;nan;null;none;nil;-;--;---;/;[];none of the above;none of these;"
        "无;無;暂无;没有;(空);(跳过);以上都不会",
    )
)
_OTHER = re.compile(r"others?( ?\((s|please [^)]*)\))? ?:?|其他|其它")
_YES = frozenset("x y yes true t ✓ ✔ ☑ ✅ √ ● • ○ ◯ ⭕ * + v checked 是 有 会 會 对 ja oui".split())  # noqa: SIM905
_NO = frozenset("n no false f ✗ ✘ ☐ ❌ unchecked 否 nein non".split())  # noqa: SIM905
_NUMBERED = re.compile(
    r"(\d{1,2}(?:[.,]\d+)?)\s*(?:[.)、:=(-]\s*(?=[^\d\s])|\s(?=[^\d\s])|(?=[一-鿿]))(.+)"
)
_MEANS_NONE = re.compile(
    r"\b(never|none|nothing|no(?! (problem|trouble|help))|not at all|unfamiliar|"
    r"(not|n't) (know|familiar|used|have any))\b|^not\b|从未|从没|不会|"
    r"没有|没用|没接触|不了解|不熟悉|零基础"
)
_WITH_LEVEL = re.compile(r"(.*[^\W\d].*?)\s*(?:[:：=]\s*([^:：=]+)|[(（]([^()（）]+)[)）])")
_LEVEL_FIRST = re.compile(r"(了解|熟悉|熟练掌握|熟练|掌握|精通)\s*([A-Za-z].*)")
_WRITTEN_IN = re.compile(r"(.*?)〖(.*)〗", re.DOTALL)
_PYTHON_LIST = re.compile(r"\[\s*(['\"]).*\1\s*\]", re.DOTALL)
SHEET_ERROR = re.compile(r"#(ref!|value!|name\?|div/0!|n/a|num!|null!|error!|spill!)")


class Level(NamedTuple):
    """`form` is mark, number, word or answer. `none` marks an answer such as "1. Never"."""

    value: float
    form: str
    none: bool = False


def parse_level(cell: str) -> Level | None:
    """Return the level in a cell, or None if it holds something else."""
    text = fold(cell).replace("\ufe0f", "")
    if text in NOTHING or text in _NO:
        return Level(0, "mark")
    if text in _YES:
        return Level(1, "mark")
    if text == "×":
        return Level(1, "cross")
    if (
        word := LEVEL_WORDS.get(text, LEVEL_WORDS.get(re.split(r" ?[(:]| - ", text)[0]))
    ) is not None:
        return Level(word, "word")
    if re.fullmatch("[★⭐]*☆*", text):
        return Level(len(text.rstrip("☆")), "word")
    number = parse_number(re.sub(r"^(level|lv|l) ?|( ?%|/(5|10))$", "", text))
    if number is not None:
        return Level(float(round(number, 6)), "number") if abs(number) < LARGEST else None
    if answer := _NUMBERED.fullmatch(text):
        value = float(answer[1].replace(",", "."))
        return Level(value, "answer", value <= 1 and bool(_MEANS_NONE.search(answer[2])))
    return None


def split_cell(cell: str) -> list[str]:
    """Return the items of a list, not yet cleaned."""
    if cell.startswith(ITEM):
        return cell[1:].split(ITEM)
    if cell.startswith("[") and _PYTHON_LIST.fullmatch(cell):
        return [a or b for a, b in re.findall(r"'([^']*)'|\"([^\"]*)\"", cell)]
    items = split_list(cell)
    if "〖" not in cell:
        return items
    plain = []
    for item in items:
        found = _WRITTEN_IN.fullmatch(item.strip())
        if found is None:
            plain.append(item)
        else:
            plain += split_list(found[2]) if found[1].startswith(("其", "Other")) else [found[1]]
    return plain


def split_cells(cells: Sequence[str]) -> Iterator[str]:
    """Yield the items of each cell and then END. Plain cells are split thousands at a time."""

    splitter = Splitter(cells)

    def chunk(first: int) -> list[str]:
        part = cells[first : first + 2000]
        whole = "".join(part)
        items = None if ITEM in whole or END in whole else splitter.split_plain(part, END)
        return items or [i for cell in part for i in (*split_cell(cell.replace(END, " ")), END)]

    return chain.from_iterable(map(chunk, range(0, len(cells), 2000)))


def parse_item(item: str) -> tuple[str, Level | None]:
    """Return the skill in an item such as "SQL:3" ("" for none), and its level if it has one.

    A level that JSON gives and that cannot be read is returned as −1.
    """
    if LEVEL in item:
        name, _, given = item.partition(LEVEL)
        return tidy(name), parse_level(given) or Level(-1, "number")
    text = tidy(item)
    key = fold(text)
    if key in NOTHING or _OTHER.fullmatch(key):
        return "", None
    if len(text) < 200 and (found := _WITH_LEVEL.fullmatch(text)):
        level = parse_level(found[2] or found[3])
        if (
            level
            and level.form == "mark"
            and fold(found[2] or "?") not in ("none", "yes", "no", "无")
        ):
            level = None
        if (
            level
            and level.value <= (100 if found[2] else 5)
            and (found[2] or level.form != "answer")
        ):
            return found[1], level
    if found := _LEVEL_FIRST.fullmatch(text):
        return found[2], parse_level(found[1])
    return text, None
