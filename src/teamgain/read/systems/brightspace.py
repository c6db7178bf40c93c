"""Brightspace: the grades and the class list.

It puts "#" before each ID and user name, so that spreadsheets keep them as text, and may end each
row with a "#" of its own. A grade item is headed "Quiz Points Grade <Numeric MaxPoints:10>".
"""

import re

from teamgain.read.systems.export import (
    ASSIGNMENT,
    RECORD,
    SystemExport,
    Top,
    cells_under,
    labelled,
)
from teamgain.text.strings import bare

_KEYS = {"orgdefinedid": "id", "username": "username"}
_ITEM = re.compile(r".+ (Points Grade|Weighted Grade|Grade Symbol|Scheme Symbol)( <.*>)?")
_TOTAL = re.compile(r".* (Numerator|Denominator)|(Calculated|Adjusted) Final Grade.*")


def recognise(top: Top, at: int) -> SystemExport | None:
    header = top[at]
    keys = [bare(text.lower()) for text in header]
    kinds = {i: _KEYS[key] for i, key in enumerate(keys) if key in _KEYS}
    marked = [i for i in kinds if any(cell.startswith("#") for cell in cells_under(top, at, i))]
    if not marked and not (kinds and "endoflineindicator" in keys):
        return None
    kinds |= {i: ASSIGNMENT for i, text in enumerate(header) if _ITEM.fullmatch(text)}
    kinds |= {i: "total" for i, text in enumerate(header) if _TOTAL.fullmatch(text)}
    kinds |= {i: RECORD for i, key in enumerate(keys) if key == "endoflineindicator"}
    marked = [i for i, kind in kinds.items() if kind in _KEYS.values()]
    return SystemExport("Brightspace", at, at + 1, labelled(header, kinds), hashed=tuple(marked))
