"""Lists of people as they are typed in a message, not as a program saves them."""

import re

from teamgain.read.cells.headers import header_kinds, kind_of
from teamgain.read.cells.likeness import is_full_name, is_name_part, person_share

_ENOUGH_LINES, _LONGEST = 200, 1_000_000
_BULLET = re.compile(r"(?m)^[ \t]*(?:\d{1,4}(?:[.)] *|[、．）] *)|[-*•] )(?=[^\W\d])")
_LABELLED = re.compile(r"([^:：,;\t]{1,60}?)(?: ?[:：]| [-–—](?= |$))\s*(.*)")


def without_bullets(text: str) -> str:
    """Return "1. Ann Lee" as "Ann Lee", where nearly all lines are numbered."""
    lines = _lines(text[:10_000])[:_ENOUGH_LINES]
    plain = [line for line in lines if not _BULLET.match(line)]
    # A title may stand above the list. Under a header, the numbers belong to the cells.
    is_list = len(plain) <= 2 < len(lines) - len(plain) and not re.search("[,;\t]", "".join(plain))
    return _BULLET.sub("", text) if is_list else text


def pasted_rows(text: str) -> list[list[str]] | None:
    """Return the rows of one line of names, or of lines such as "Ann Lee: SQL, Design"."""
    if len(text) > _LONGEST:
        return None
    lines = _lines(text)
    if len(lines) == 1:
        names = [name.strip() for name in re.split(r"[,;，；、\t]|(?<=[一-鿿]) +", lines[0])]
        names = list(filter(None, names))
        is_list = len(names) > 3 and _are_people(names) and not header_kinds(names)
        return [[name] for name in names] if is_list else None
    if lines and kind_of(lines[0]) == "name" and "," not in lines[0] and _are_inverted(lines[1:]):
        return [[line] for line in text.splitlines()]
    labelled = [found for line in lines[:_ENOUGH_LINES] if (found := _LABELLED.fullmatch(line))]
    if len(labelled) < max(2, 0.7 * len(lines[:_ENOUGH_LINES])):
        return None
    if not _are_people([found[1] for found in labelled]):
        return None
    rows = ((line, _LABELLED.fullmatch(line)) for line in map(str.strip, text.splitlines()))
    return [list(found.groups()) if found else [line, ""] for line, found in rows]


def _lines(text: str) -> list[str]:
    return list(filter(None, map(str.strip, text.splitlines())))


def _are_inverted(lines: list[str]) -> bool:
    """Whether the lines are names such as "Lee, Ann"."""
    halves = [line.split(", ") for line in lines[:_ENOUGH_LINES]]
    inverted = sum(len(parts) == 2 and all(map(is_name_part, parts)) for parts in halves)
    return inverted > 0.7 * len(halves)


def _are_people(texts: list[str]) -> bool:
    shaped = sum(is_full_name(text) or is_name_part(text) for text in texts)
    return shaped >= 0.7 * len(texts) and person_share(texts) > 0.2
