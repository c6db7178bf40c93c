"""Rows of text cells, before anything is known about what they mean."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

# JSON and frames hold real lists. In a cell, each item follows ITEM, and its level follows LEVEL.
ITEM, LEVEL = "\x1f", "\x1e"


@dataclass
class Grid:
    """`headed` means that the first row is the header for certain."""

    source: str
    file_type: str
    rows: list[list[str]]
    sheet: str = ""
    headed: bool = False
    warnings: tuple[str, ...] = ()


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
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime.date):
        return "" if value != value else str(value)
    if isinstance(value, Mapping):
        return "".join(f"{ITEM}{key}{LEVEL}{cell_text(item) or 0}" for key, item in value.items())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return "".join(map(_item_text, value))
    text = str(value)
    return "" if text == "<NA>" else text


def _item_text(item: object) -> str:
    if not isinstance(item, Mapping):
        return ITEM + cell_text(item)
    fields = {str(key).lower(): cell_text(value) for key, value in item.items()}
    name = next((fields[key] for key in ("skill", "name", "技能") if key in fields), None)
    if name is None:
        return cell_text(item)
    level = next((fields[key] for key in ("level", "proficiency", "水平") if key in fields), "")
    return ITEM + name + (LEVEL + level if level else "")
