"""What an xlsx sheet shows and calamine does not: errors, formulas with no value, padded IDs."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from teamgain.read.cells.grid import NO_VALUE

_CELL = re.compile(rb"<(?:\w+:)?c ([^>]*[^>/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_PLACE = re.compile(rb'\br="([A-Z]{1,3})(\d+)"')
_STYLE = re.compile(rb'\bs="(\d+)"')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters)))


def hidden_values(workbook: bytes, sheet: str) -> Iterator[tuple[int, int, str]]:
    """Yield (row, column, text), counted from 0."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        path = _path_of(archive, sheet)
        if path is None:
            return
        xml, widths = archive.read(path), _padded_styles(archive)
        recalculates = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    if not (widths or b't="e"' in xml or _FORMULA.search(xml)):
        return
    zeros, calculated = [], False
    for attributes, content in map(re.Match.groups, _CELL.finditer(xml)):
        found, is_formula = _VALUE.search(content), bool(_FORMULA.search(content))
        value = found[1].decode() if found else ""
        style = _STYLE.search(attributes) if widths else None
        if b't="e"' in attributes and value:
            yield from _at(attributes, html.unescape(value))
        elif is_formula and not value and not re.search(rb't="(str|inlineStr)"', attributes):
            yield from _at(attributes, NO_VALUE)
        elif is_formula and value == "0":
            zeros += _at(attributes, NO_VALUE)
        elif style and int(style[1]) in widths and value.isdecimal() and b't="s"' not in attributes:
            yield from _at(attributes, value.zfill(widths[int(style[1])]))
        calculated |= is_formula and value not in ("", "0")
    # Libraries that cannot calculate store 0 for every formula, and ask for it on opening.
    yield from zeros if recalculates and not calculated else ()


def _at(attributes: bytes, text: str) -> list[tuple[int, int, str]]:
    place = _PLACE.search(attributes)
    return [(int(place[2]) - 1, column_number(place[1]) - 1, text)] if place else []


def _part(archive: zipfile.ZipFile, name: str) -> ElementTree.Element:
    exists = name in archive.namelist()
    return ElementTree.fromstring(archive.read(name)) if exists else ElementTree.Element("none")


def _path_of(archive: zipfile.ZipFile, sheet: str) -> str | None:
    links = _part(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for entry in _part(archive, "xl/workbook.xml").iterfind(".//{*}sheet"):
        if entry.get("name") == sheet:
            link = next((value for key, value in entry.items() if key.endswith("}id")), None)
            target = targets.get(link, "")
            path = target[1:] if target.startswith("/") else f"xl/{target}"
            return path if path in archive.namelist() else None
    return None


def _padded_styles(archive: zipfile.ZipFile) -> dict[int, int]:
    """Return the width of each style whose number format is all zeros, such as 000000."""
    styles = _part(archive, "xl/styles.xml")
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {at: len(code) for at, code in enumerate(used) if re.fullmatch("0{2,30}", code)}
