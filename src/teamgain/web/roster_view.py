"""A roster as the page shows it: its columns, and the rules that they lend themselves to."""

import re
from collections.abc import Sequence
from typing import Any

from teamgain.errors import InputError
from teamgain.model.options.standard import VETO
from teamgain.model.reading import Reading
from teamgain.model.roster import Roster
from teamgain.report import inspection
from teamgain.request.validation import options_of
from teamgain.text.strings import fold, split_column
from teamgain.web.controls import for_page
from teamgain.web.replies import doubts_view, error_view

MOST_VALUES, MOST_GROUPS, MOST_OFFERED = 100, 8, 4
# To sort people by where they meet is usual. To sort them by who they are is not offered.
_PLACE = re.compile(
    r"\b(sections?|class|lab|tutorial|seminar|cohort|campus|office|site|location)\b|班|校区|地点"
)


def refusal_view(error: InputError) -> dict[str, Any]:
    reading = getattr(error, "reading", Reading())
    return error_view(error) | {
        "sheets": reading.sheets,
        "column_details": [column._asdict() for column in reading.columns],
        "column_list": list(reading.roles.items()),
    }


def roster_view(roster: Roster, vetoes: Sequence[str] = ()) -> dict[str, Any]:
    """`vetoes` are the columns that rule projects out, which only the projects can show."""
    found = inspection.inspect(roster)
    return {
        **found,
        "warnings": list(map(for_page, found["warnings"])),
        "layout_words": inspection.layout_words(found["layout"]),
        "findings": inspection.findings(found),
        "values": {header: _values(cells) for header, cells in roster.columns.items()},
        # JavaScript would reorder keys that look like numbers.
        "holder_list": list(found["holders"].items()),
        "column_list": list(found["columns"].items()),
        "offers": _offers(roster, vetoes),
        "doubts": doubts_view(roster.reading.doubts),
    }


def _values(cells: Sequence[str]) -> list[str]:
    """A rule finds a value as a whole cell, or as an item of a list in a cell."""
    distinct = sorted(set(cells) - {""})[:MOST_VALUES]
    return sorted({item for items in split_column(distinct) for item in items})[:MOST_VALUES]


def _offers(roster: Roster, vetoes: Sequence[str]) -> dict[str, list[str]]:
    """Return the columns to offer for each option. The reader names its kinds after the flags."""
    variety = {header: len(set(cells) - {""}) for header, cells in roster.columns.items()}
    columns = [c for c in roster.reading.columns if variety.get(c.header) and c.role == "other"]
    columns = [c._replace(kind=VETO.name) if c.header in vetoes else c for c in columns]
    numeric = [c.header for c in columns if c.kind == "number" and not c.by_system]
    groups = [c.header for c in columns if c.kind == "category"]
    groups += [header for header in numeric if variety[header] <= 2]
    suited = {
        "number": [header for header in numeric if variety[header] > 2],
        "place": [h for h in groups if variety[h] > 1 and _PLACE.search(fold(h))],
        "category": [h for h in groups if 1 < variety[h] <= MOST_GROUPS],
    }
    offers = {
        option.name: suited[option.offer.columns][:MOST_OFFERED]
        if option.offer and option.offer.columns
        else [c.header for c in columns if f"--{c.kind}" == option.flag]
        for option in options_of("split")
    }
    return {name: headers for name, headers in offers.items() if headers}
