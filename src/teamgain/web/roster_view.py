"""A roster as the page shows it: its columns, and the rules that they lend themselves to."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from teamgain.model.reading import Reading
from teamgain.model.roster import Roster
from teamgain.read.survey.answers import labels, says_nothing
from teamgain.report import inspection
from teamgain.request.validation import options_of
from teamgain.text.language import say
from teamgain.text.strings import fold, split_column
from teamgain.web.controls import for_page

MOST_VALUES, MOST_GROUPS, MOST_OFFERED, MOST_PROJECTS = 30, 8, 4, 500
# To sort people by where they meet is usual. To sort them by who they are is not offered.
_PLACE = re.compile(
    r"\b(sections?|class|lab|tutorial|seminar|cohort|campus|office|site|location)\b|班|校区|地点"
)


def refusal_view(message: str, reading: Reading) -> dict[str, Any]:
    return {
        "error": for_page(message),
        "sheets": reading.sheets,
        "column_details": [column._asdict() for column in reading.columns],
        "column_list": list(reading.roles.items()),
    }


def roster_view(roster: Roster) -> dict[str, Any]:
    found = inspection.inspect(roster)
    values = {header: sorted(set(cells) - {""}) for header, cells in roster.columns.items()}
    offers = _offers(roster, {header: len(each) for header, each in values.items()})
    return {
        **found,
        "warnings": list(map(for_page, found["warnings"])),
        "layout_words": inspection.layout_words(found["layout"]),
        "findings": inspection.findings(found),
        "values": {header: each[:MOST_VALUES] for header, each in values.items()},
        # JavaScript would reorder keys that look like numbers.
        "holder_list": list(found["holders"].items()),
        "column_list": list(found["columns"].items()),
        "offers": offers,
        "chosen_projects": _chosen_projects(roster, offers.get("choices", [])),
    }


def _offers(roster: Roster, variety: dict[str, int]) -> dict[str, list[str]]:
    """Return the columns to offer for each option. The reader names its kinds after the flags."""
    columns = [c for c in roster.reading.columns if variety.get(c.header) and c.role == "other"]
    offers = {
        option.name: [c.header for c in columns if f"--{c.kind}" == option.flag]
        for option in options_of("split")
    }
    own = [c for c in columns if c.reason != say("the system that made the file added it")]
    numbers = [c.header for c in own if c.kind == "number" and variety[c.header] > 2]
    groups = [c.header for c in columns if c.kind == "category"]
    groups += [c.header for c in own if c.kind == "number" and c.header not in numbers]
    offers["balance"] = numbers[:MOST_OFFERED]
    offers["same"] = [h for h in groups if variety[h] > 1 and _PLACE.search(fold(h))][:MOST_OFFERED]
    offers["spread"] = [h for h in groups if 1 < variety[h] <= MOST_GROUPS][:MOST_OFFERED]
    return {name: headers for name, headers in offers.items() if headers}


def _chosen_projects(roster: Roster, columns: Sequence[str]) -> list[str]:
    """Return the projects that people name, for a teacher who has no table of them."""
    items = Counter(
        item.strip()
        for header in columns
        for cell in split_column(roster.columns[header])
        for item in cell
        if not says_nothing(item)
    )
    topics = labels(columns)
    is_grid = all(item[0].isdecimal() for item in items) and not any(map(str.isdecimal, topics))
    names = topics if is_grid and len(columns) > 1 else [item for item, _ in items.most_common()]
    return sorted({fold(name): name for name in names[MOST_PROJECTS - 1 :: -1]}.values(), key=fold)
