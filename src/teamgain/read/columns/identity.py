"""Which columns say who a person is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from teamgain.read.cells.headers import asks_about_skill
from teamgain.read.cells.likeness import has_given_name, person_share
from teamgain.read.source import in_file
from teamgain.read.table import content
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, is_known_skill, words
from teamgain.text.language import say
from teamgain.text.strings import fold


class Identity(NamedTuple):
    """`tags` gives each column that tells people apart its kind: id, email, username or serial."""

    names: list[Column]
    tags: dict[Column, str]


def find_identity(table: Table, given: Mapping[Column, str]) -> Identity:
    open_columns = [column for column in table.columns if column not in given]
    tags = {column: kind for column in open_columns if (kind := _tag_kind(column))}
    for column, role in given.items():
        if role in ("id", "name") and (tag := _tag_kind(column) or role) != "name":
            tags[column] = "id" if tag == "serial" else tag
    names = [column for column, role in given.items() if role == "name"]
    names = names or _by_header(open_columns, tags) or _by_cells(table, open_columns, tags)
    return Identity(names, tags)


def _tag_kind(column: Column) -> str | None:
    # A partner's address is not the person's own. Nor is a second column with the same header.
    if not column.sample or _is_repeat(column) or _is_partner(column):
        return None
    # Looking at the cells also finds addresses under a header in any language.
    if column.kind in ("email", "username", None) and content.holds_addresses(column):
        return (
            None
            if is_about("someone-else", column.header) and content.is_shared(column)
            else "email"
        )
    if column.kind in ("id", "username", "serial"):
        return column.kind
    if column.kind is None and column.position < 2 and content.counts_rows(column):
        return "serial"
    return "id" if column.kind is None and _asks_own_id(column) else None


def _is_repeat(column: Column) -> bool:
    is_marked = bool(column.title) and column.header.startswith(f"{column.title}'")
    return is_marked and column.filled < len(column.cells) / 2


def _is_partner(column: Column) -> bool:
    return any(is_about(topic, column.heading.text) for topic in ("work-with", "not-with"))


def _asks_own_id(column: Column) -> bool:
    text = column.heading.text
    return len(text) > 8 and is_about("own-id", text)


def _by_header(columns: Sequence[Column], tags: Mapping[Column, str]) -> list[Column]:
    def fullest(found: list[Column]) -> Column | None:
        """ "Operator" over ticks and "Expert" over lists of skills name nobody."""
        found = [c for c in found if c.sample and (c.position == 0 or _could_be_names(c))]
        return min(found, key=lambda c: (-c.filled, "name" not in words(c.header)), default=None)

    whole, first, last = (
        fullest([c for c in columns if c.kind == kind]) for kind in ("name", "first", "last")
    )
    if whole is None or whole.filled < len(whole.cells):
        asked = [c for c in columns if c.kind is None and c not in tags and _asks_own_name(c)]
        whole = fullest([whole, *asked] if whole else asked)
    if first and last and (not whole or first.filled > whole.filled):
        return [first, last]
    # Beside "Surname" or "Vorname", "Name" is only the other half.
    half = None if first and last else first or last
    if whole and half and _is_other_half(whole, half):
        return [half, whole] if half is first else [whole, half]
    return [column for column in (whole, first, last) if column][:1]


def _could_be_names(column: Column) -> bool:
    if words(column.header) in ("name", "names") or column.given_kind:
        return True
    is_list = column.has_lists and content.known_share(column) > 0.3
    return not is_list and not (column.level_share > 0.5 and content.is_shared(column))


def _asks_own_name(column: Column) -> bool:
    text = column.heading.text
    if not is_about("own-name", text) or column.level_share > 0.5:
        return False
    return not any(is_about(topic, text) for topic in ("work-with", "someone-else", "not-with"))


def _is_other_half(whole: Column, half: Column) -> bool:
    pairs = [(a, b) for a, b in zip(whole.cells[:50], half.cells, strict=False) if a and b]
    apart = sum(fold(b) not in fold(a) for a, b in pairs)
    is_nickname = "preferred" in words(half.header)
    return apart > len(pairs) / 2 and not is_nickname and not whole.given_kind


def _by_cells(table: Table, columns: Sequence[Column], tags: Mapping[Column, str]) -> list[Column]:
    rest = [column for column in columns if column not in tags]
    if len(rest) > 1 and _lack_headers(rest[:2]) and content.are_name_halves(*rest[:2]):
        return sorted(rest[:2], key=lambda column: -content.share(column, has_given_name))
    plain = [
        column
        for column in rest
        if column.kind is None
        and column.level_share < 0.5
        and (column is table.columns[0] or not _is_about_skills(column))
        and not content.has_recurring_items(column)
    ]
    unique = [column for column in plain if not content.is_shared(column)]
    personal = [c for c in plain[:3] if person_share(list(c.sample)[:50]) >= 0.4]
    leading = [c for c in rest[:1] if c in unique and not is_about("personal", c.header)]
    tagged = sorted(
        (column for column, kind in tags.items() if kind != "serial"),
        key=lambda column: (-column.filled, tags[column] != "email"),
    )
    early = [c for c in personal if c in rest[:3] and not is_about("work-with", c.header)]
    early = [column for column in early if column in unique]
    if known := leading or (early if len(early) == 1 else tagged):
        return known[:1]
    if plain and plain[0] is table.columns[0] and not content.is_graded(plain[0]):
        return plain[:1]
    if len(unique) == 1 or (tags and not unique):
        return unique or list(tags)[:1]
    problem = (
        "it is unclear which column has the names. "
        'Choose with --name-column, or --column "{column}=name", from: {columns}.'
    )
    options = unique or table.columns
    raise in_file(table.source, say(problem, column=options[0].header, columns=headers(options)))


def _lack_headers(columns: Sequence[Column]) -> bool:
    """A title such as "Class list, autumn" is cut at its comma, as the names below it are."""
    is_title = is_about("list-title", columns[0].header) and not any(c.kind for c in columns)
    return is_title or all(column.untitled for column in columns)


def _is_about_skills(column: Column) -> bool:
    return not column.untitled and (
        asks_about_skill(column.header) or is_known_skill(column.header)
    )
