"""What was read from a roster, and how."""

from itertools import groupby
from typing import Any

import numpy as np

from teamgain.model.roster import Roster
from teamgain.read.spelling import Spellings
from teamgain.report.formats.columns import WIDEST_PADDED, aligned, paragraphs
from teamgain.report.formats.json import FORMAT
from teamgain.report.words.wording import head_count
from teamgain.text.language import listing, quoted, remarked, say, say_count, sentences, titled

_LONGEST_RUN = 12


def inspect(roster: Roster) -> dict[str, Any]:
    reading = roster.reading
    holders = np.bincount(roster.holdings.skill, minlength=len(roster.skills))
    counts = np.diff(roster.holdings.start)
    # Tukey's "far out", and at least twice the median, so that a narrow spread flags nobody.
    low, median, high = np.percentile(counts, [25, 50, 75])
    heavy = np.flatnonzero(counts > max(high + 3 * (high - low), 2 * median, median + 4))
    sole = np.flatnonzero(holders[roster.holdings.skill] == 1)
    return {
        "format": FORMAT,
        "source": reading.source,
        "file_type": reading.file_type,
        "layout": reading.layout,
        "sheets": list(reading.sheets),
        "columns": dict(reading.roles),
        "column_details": [
            {key: list(v) if isinstance(v, tuple) else v for key, v in column._asdict().items()}
            for column in reading.columns
        ],
        "system": reading.system,
        "scale": reading.scale,
        "summary": summary(roster),
        "people": len(roster),
        "skills": len(roster.skills),
        "levels": roster.has_levels,
        "names": list(roster.names),
        "holders": {roster.skills[s]: int(holders[s]) for s in np.argsort(-holders, kind="stable")},
        "sole_holders": {
            roster.skills[roster.holdings.skill[at]]: roster.names[roster.holdings.owner[at]]
            for at in sole
        },
        "no_skills": roster.names_of(np.flatnonzero(counts == 0).tolist()),
        "median_skills": float(median),
        "many_skills": {
            roster.names[p]: int(counts[p]) for p in sorted(heavy, key=lambda p: -counts[p])
        },
        "with_wishes": len(roster.wishes),
        "similar": list(map(list, (reading.spellings or Spellings(roster)).pairs)),
        "warnings": list(roster.warnings),
    }


def summary(roster: Roster) -> str:
    """Return one line on what was read: people, skills, scale, and the columns left aside."""
    reading = roster.reading
    people = say_count("{count:,} person", "{count:,} people", len(roster))
    skills = say_count("{count:,} skill", "{count:,} skills", len(roster.skills))
    if not roster.skills:
        line = say("Read {people} and no skills.", people=people)
    elif reading.scale:
        message = "Read {people} and {skills} (levels: {scale})."
        line = say(message, people=people, skills=skills, scale=reading.scale)
    else:
        line = say("Read {people} and {skills}.", people=people, skills=skills)
    if roster.wishes:
        line = sentences(
            [line, say_count("{count:,} has wishes.", "{count:,} have wishes.", len(roster.wishes))]
        )
    aside = [column.header for column in reading.columns if column.role == "other"]
    if not aside:
        return line
    shown = [quoted(_cut(header, 33)) for header in aside]
    return sentences([line, say("Not skills: {columns}.", columns=listing(shown, 5))])


def layout_words(layout: str) -> str:
    return {
        "list": say("a row for each person, with lists of skills"),
        "matrix": say("a row for each person, and a column for each skill"),
        "long": say("several rows for each person, with a skill in each"),
        "transposed": say("a column for each person, and a row for each skill"),
    }.get(layout, layout)


def findings(found: dict[str, Any]) -> list[tuple[str, str]]:
    """Return what deserves a look, as (title, list)."""

    def paired(pairs: dict[str, object]) -> list[str]:
        return [remarked(key, value) for key, value in pairs.items()]

    rows = [
        (say("Skills with one holder"), paired(found["sole_holders"])),
        (say("Likely misspellings"), [" / ".join(pair) for pair in found["similar"]]),
        (say("People with no skills"), found["no_skills"]),
        (
            say(
                "People with far more skills than the usual {median:g},"
                " who will dominate the result",
                median=found["median_skills"],
            ),
            paired(found["many_skills"]),
        ),
    ]
    return [(remarked(title, len(items)), listing(items, 10)) for title, items in rows if items]


def _kind_words() -> dict[str, str]:
    return {
        "choices": say("choices of projects, for --choices"),
        "work-with": say("requests, for --work-with"),
        "not-with": say("requests, for --not-with"),
        "veto": say("projects that people cannot do, for --veto"),
        "free": say("free times, for --free"),
        "busy": say("busy times, for --busy"),
        "timezone": say("time zones, for --timezone"),
    }


def _column_rows(details: list[dict[str, Any]]) -> list[tuple[str, str, str]]:
    """Return (header, role, reason). A long run of like columns takes one row."""
    roles = {
        "name": say("name"),
        "id": say("ID"),
        "skills": say("skill"),
        "level": say("level"),
        "wishes": say("wishes"),
        "other": say("other"),
    }
    kinds, rows = _kind_words(), []

    def verdict(column: dict[str, Any]) -> tuple[str, str]:
        reason = column["reason"]
        if column["sure"]:
            return roles[column["role"]], kinds.get(column["kind"], reason)
        return roles[column["role"]] + "?", reason

    for (role, reason), run in groupby(details, verdict):
        headers = [_cut(column["header"], WIDEST_PADDED) for column in run]
        if len(headers) > _LONGEST_RUN and not role.endswith("?"):
            more = say("… and {count} more", count=len(headers) - _LONGEST_RUN + 1)
            headers = [*headers[: _LONGEST_RUN - 1], more]
        rows += [(header, role, reason) for header in headers]
    return rows


def _cut(text: str, most: int) -> str:
    """Keep the end too: it tells the rows of a grid apart."""
    return text if len(text) <= most else text[: most * 2 // 3 - 1] + "…" + text[-most // 3 :]


def as_text(found: dict[str, Any]) -> str:
    columns = _column_rows(found["column_details"])
    counts = head_count(found["people"], found["skills"])
    counts += say(", with levels") if found["levels"] else ""
    system = f" ({found['system']})" if found["system"] else ""
    how = say(
        "Read as {file_type}: {layout}.",
        file_type=found["file_type"] + system,
        layout=layout_words(found["layout"]),
    )
    lists = [
        (say("Levels"), found["scale"]),
        (say("People"), listing(found["names"])),
        (
            say("Skills, with their number of holders"),
            listing([remarked(s, n) for s, n in found["holders"].items()], 20),
        ),
        *findings(found),
    ]
    return paragraphs(
        [titled(found["source"], counts), how],
        [say("Columns"), *aligned(columns)],
        *([title, "  " + items] for title, items in lists if items),
    )
