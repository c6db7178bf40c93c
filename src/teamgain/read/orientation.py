"""Which way up a table is: whether it has a header, and whether the people run across the top."""

import re
from collections.abc import Sequence

from teamgain.model.text import bare, fold
from teamgain.model.words import SURNAMES, WELL_KNOWN_SKILLS
from teamgain.read.cells import split_cell
from teamgain.read.headers import SKILL, header_kinds, kind_of, words
from teamgain.read.options import ReadOptions
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import listing, say

_CHINESE_NAME = re.compile(f"[{SURNAMES}][一-鿿]{{1,2}}")


def upright(table: Table, options: ReadOptions) -> tuple[Table, bool]:
    """Return the table with a header and a record per row, and whether it had to be turned."""
    layout = options.get("layout")
    if layout == "transposed":
        return table.transposed(_labels(table)), True
    if options.get("name_column") or len(table.columns) < 2:
        return table, False
    labels = _labels(table)
    later = table.columns[table.columns.index(labels) + 1 :]
    is_grid = any(c.level_share > 0.5 and c.sample and c.kind is None for c in later)
    if layout is None and is_grid and _people_across(table, labels, later):
        return table.transposed(labels), True
    if not is_grid and not options.get("skills_column") and _lacks_header(table):
        table.warnings.append(say("There is no header row, so the first row was read as a person."))
        return table.with_header_as_data(), False
    return table, False


def _labels(table: Table) -> Column:
    leading = table.columns[:3]
    named = [column for column in leading if column.kind == "skills"]
    texts = [column for column in leading if column.level_share < 0.5 and column.kind != "fact"]
    return (named or texts or leading)[0]


def _people_across(table: Table, labels: Column, later: Sequence[Column]) -> bool:
    people = table.of_kind("name", "first", "last", "id", "email")
    if [column for column in people if column is not labels] or (labels.has_lists and labels.kind):
        return False
    if labels.kind == "skills":
        return True
    corner = [kind_of(part) for part in re.split(r"[\\/|]", labels.header)]
    said: bool | None
    if len(corner) == 2 and set(corner) == {"name", "skills"}:
        said = corner[0] == "skills"
    elif labels.kind in ("name", "first", "last", "id", "email"):
        said = False
    else:
        said = True if SKILL.search(words(labels.header)) else None
    down, across = labels.texts[:300], [c.header for c in later[:300] if c.kind is None]
    lean = _skill_share(down) - _skill_share(across)
    if abs(lean) >= (0.15 if said is None else 0.5):
        return lean > 0
    if said is not None or len(down) > 10 * len(across):
        return bool(said)
    problem = say(
        "it has two readings. If the people are {down}, use --layout matrix. "
        "If they are {across}, use --layout transposed.",
        down=listing(down, 3),
        across=listing(across, 3),
    )
    raise in_file(table.source, problem)


def _skill_share(texts: Sequence[str]) -> float:
    """Return the share of well-known skills, less that of what look like people."""
    skills = sum(bare(fold(text)) in WELL_KNOWN_SKILLS for text in texts)
    people = sum("@" in text or bool(_CHINESE_NAME.fullmatch(text)) for text in texts)
    return (skills - people / 2) / max(1, len(texts))


def _lacks_header(table: Table) -> bool:
    """Whether the first row names nothing, and holds skills as the other rows do."""
    if header_kinds([column.header for column in table.columns if not column.untitled]):
        return False
    for column in table.columns[1:]:
        items = {fold(item) for item in split_cell(column.header)} - {""}
        below = {fold(item) for cell in column.sample for item in split_cell(cell)}
        known = any(bare(item) in WELL_KNOWN_SKILLS for item in items)
        if column.untitled or (SKILL.search(words(column.header)) and not items & below):
            continue
        if items & below or known or (len(items) > 1 and "?" not in column.header):
            return True
    return False
