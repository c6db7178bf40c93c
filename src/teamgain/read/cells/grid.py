"""Rows of text cells, before anything is known about what they mean."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from teamgain.model.levels import LEVEL_WORDS
from teamgain.text.numbers import parse_number

# JSON and frames hold real lists. In a cell, each item follows ITEM, and its level follows LEVEL.
ITEM, LEVEL = "\x1f", "\x1e"
# No sheet can have this name.
ALL_SHEETS = "*"
# Stands for a formula whose value the workbook does not hold.
NO_VALUE = "#FORMULA!"
# In lower case, as spreadsheets show them in English, German, French and Spanish.
SHEET_ERROR = re.compile(
    r"#¡?(ref|value|div/0|num|null|error|spill|calc|formula|bezug|wert|zahl|valeur|nombre|valor)!|"
    r"#¿?(name|nom|nombre)\?|#(n/a|nv|n/d)"
)


@dataclass
class Grid:
    """`headed`: the first row is the header for certain. `notes` come from other sheets.

    In a grid that was cut to a range, `left` counts the columns to the left of it.
    """

    source: str
    file_type: str
    rows: list[list[str]]
    sheet: str = ""
    headed: bool = False
    warnings: tuple[str, ...] = ()
    notes: Sequence[Sequence[str]] = ()
    left: int | None = None


class Book(NamedTuple):
    """The grids to choose from, and the names of all sheets."""

    grids: list[Grid]
    sheets: tuple[str, ...] = ()


def cell_text(value: object) -> str:
    """Return a cell of a workbook, a frame or JSON as it would stand in a CSV file."""
    if isinstance(value, str):
        return value
    if type(value) is list and all(type(item) is str for item in value):
        return ITEM.join(["", *value])
    if value is None:
        return ""
    if isinstance(value, float):
        if value != value:
            return ""
        # Past 15 digits a float has lost some, and an ID must not look whole.
        return str(int(value)) if value.is_integer() and abs(value) < 1e15 else f"{value:.15g}"
    if isinstance(value, datetime.date):
        return "" if value != value else str(value)
    if isinstance(value, Mapping):
        return "".join(_entry_text(key, item) for key, item in value.items())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return "".join(map(_item_text, value))
    text = str(value)
    return "" if text == "<NA>" else text


def _entry_text(key: object, item: object) -> str:
    """Return an entry of {"SQL": 3}, of {"SQL": {"level": 3}} or of {"Databases": ["SQL"]}."""
    if isinstance(item, Mapping) and "level" in map(str.lower, map(str, item)):
        return _item_text({**item, "skill": key})
    text = cell_text(item)
    return text if text.startswith(ITEM) else f"{ITEM}{key}{LEVEL}{text or 0}"


def _item_text(item: object) -> str:
    if isinstance(item, list | tuple) and len(item) == 2 and isinstance(item[0], str):
        level = cell_text(item[1])
        if parse_number(level) is not None or level.lower() in LEVEL_WORDS:  # ("SQL", 3)
            return ITEM + item[0] + LEVEL + level
    if not isinstance(item, Mapping):
        return ITEM + cell_text(item)
    fields = {str(key).lower(): cell_text(value) for key, value in item.items()}
    name = next((fields[key] for key in ("skill", "name", "技能") if key in fields), None)
    if name is None:
        return cell_text(item)
    level = next(
        (
            fields[key]
            for key in ("level", "proficiency", "rating", "score", "水平")
            if key in fields
        ),
        "",
    )
    return ITEM + name + (LEVEL + level if level else "")
