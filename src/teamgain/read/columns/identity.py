"""Which columns say who a person is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from teamgain.model.doubt import MOST_ANSWERS, Answer
from teamgain.read.cells.headers import asks_about_skill
from teamgain.read.cells.likeness import has_given_name, is_date, person_share
from teamgain.read.source import in_file
from teamgain.read.systems.export import RECORD
from teamgain.read.table import content
from teamgain.read.table.orders import column_flags, headers
from teamgain.read.table.table import Column, Table, shown_text
from teamgain.read.table.topics import survey_kind
from teamgain.read.vocabulary import is_about, is_known_skill, words
from teamgain.text.language import say
from teamgain.text.strings import fold, tidy

# Given as a column of names, this stands for the number of the row.
ROW = "row"
_NAMES_WITHIN = 12


class Identity(NamedTuple):
    """`tags` gives each column that tells people apart its kind: id, email, username or serial.

    `rivals` are the other columns, or pairs of columns, that could be the names.
    """

    names: list[Column]
    tags: dict[Column, str]
    rivals: Sequence[list[Column]] = ()


def find_identity(table: Table, given: Mapping[Column, str]) -> Identity:
    # Names that were called an ID are still the names.
    open_columns = [
        c for c in table.columns if c not in given or (given[c], c.kind) == ("id", "name")
    ]
    tags = {column: kind for column in open_columns if (kind := _tag_kind(column))}
    tags = {c: kind for c, kind in tags.items() if kind == "serial" or not _points_to(c, tags)}
    for column, role in given.items():
        if role in ("id", "name") and (tag := _tag_kind(column) or role) != "name":
            tags[column] = "id" if tag == "serial" else tag
    names = [column for column, role in given.items() if role == "name"]
    if names:
        return Identity(names, tags)
    rest = [column for column in open_columns if column not in tags]
    headed = _by_header(open_columns, tags)
    names = headed or _by_cells(table, rest, tags)
    if len(names) == 1 and (half := _other_half(names[0], rest)):
        is_half = names[0].kind or content.is_shared(names[0])
        return Identity(half, tags, [names]) if is_half else Identity(names, tags, [half])
    if len(names) == 2:
        return Identity(names, tags, [] if headed else [[min(names, key=lambda c: c.position)]])
    is_sound = bool(headed) and _name_share(names[0]) >= 0.4
    rivals = [] if is_sound else [c for c in _candidates(table, rest) if c not in names]
    if not names:
        rivals += [
            c for c in rest[:2] if c not in rivals and len(set(c.cells)) > 0.7 * len(c.cells)
        ]
        ask_about_names(table, [[column] for column in rivals], by_row=True)
        problem = "it is unclear which column has the names. Choose with --name-column."
        raise table.refusal(in_file(table.source, say(problem)))
    rivals = [column for column in rivals if column.filled >= names[0].filled]
    return Identity(
        names, tags, [[c] for c in rivals if _name_share(c) >= (0.6 if headed else 0.4)]
    )


def with_row_numbers(table: Table, named: Sequence[Column]) -> Table:
    """Add the column `ROW`, which names everyone whom the `named` columns leave nameless."""
    cells = [
        "" if any(c.cells[at].strip() for c in named) else say("row {row}", row=row)
        for at, row in enumerate(table.rows)
    ]
    column = Column(ROW, cells, position=table.columns[-1].position + 1, given_kind=RECORD)
    return replace(table, columns=[*table.columns, column])


def ask_about_names(table: Table, readings: Iterable[Sequence[Column]], by_row: bool) -> None:
    """Offer each of `readings`, shown by a name that it gives; `by_row`, no names at all."""
    answers, columns = [], dict[Column, None]()
    for names in readings:
        cells = zip(*(column.cells for column in names), strict=True)
        first = shown_text(" ".join(next(filter(any, cells), ())))[:30]
        label = say("{columns}, as in {name}", columns=headers(names), name=first)
        flags = sum((column_flags([column], "name", table) for column in names), ())
        answers.append(Answer(label, flags))
        columns |= dict.fromkeys(names)
    numbered = [Answer(say("None, so number the rows"), ("--column", f"{ROW}=name"))]
    answers = answers[: MOST_ANSWERS - by_row] + numbered * by_row
    table.ask(say("Which column has the people's names?"), columns, answers)


def _name_share(column: Column) -> float:
    """Return about ½ for names that only have the shape, and 1 for sure ones."""
    return person_share([tidy(cell) for cell in list(column.sample)[:50]])


def _points_to(column: Column, tags: Iterable[Column]) -> bool:
    """Whether a column holds the IDs or addresses that an earlier one gives to other rows."""
    for own in (tag for tag in tags if tag.position < column.position and tag.kind != "serial"):
        pairs = list(zip(*(map(fold, c.cells[:500]) for c in (own, column)), strict=True))
        known = {mine for mine, _ in pairs}
        others = [theirs != mine and theirs in known for mine, theirs in pairs if theirs]
        # Small numbers are in both by chance.
        if 2 * sum(others) > len(others) and (column.level_share < 1 or column.top > 999):
            return True
    return False


def _other_half(names: Column, rest: Sequence[Column]) -> list[Column] | None:
    """Return both halves, where single words stand beside more of them under an unknown header."""
    if names.kind == "name" or content.share(names, lambda name: " " in name) > 0.3:
        return None
    step = -1 if names.kind == "last" else 1
    for way in (step, -step)[: 1 + bool(names.kind)]:
        for other in (c for c in rest if c.position == names.position + way and c.kind is None):
            is_free = not (is_about("personal", other.header) or _is_about_skills(other))
            if is_free and not survey_kind(other) and content.are_name_halves(names, other):
                return [names, other][::step]
    return None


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
    is_key = column.position == 0 and _is_id_header(column) and not column.given_kind
    is_key = is_key and len(set(column.cells)) == len(column.cells)
    return "id" if is_key or (column.kind is None and _asks_own_id(column)) else None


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
        return min(
            found,
            key=lambda c: (c.level_share > 0.5, -c.filled, "name" not in words(c.header)),
            default=None,
        )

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


def _candidates(table: Table, rest: Sequence[Column]) -> list[Column]:
    """Return the columns of short texts that nearly all differ, the most like names first."""
    found = [
        column
        for column in rest[:_NAMES_WITHIN]
        if (column.kind is None or _is_id_header(column))
        and column.level_share < 0.5
        and 2 * column.filled >= max(c.filled for c in rest[:_NAMES_WITHIN])
        and (
            len(column.sample) > min(250, 0.8 * sum(column.sample.values()))
            or (_ends_in_name(column) and _name_share(column) >= 0.4)
        )
        and (column is table.columns[0] or _ends_in_name(column) or not _is_about_skills(column))
        and not (content.has_recurring_items(column) or content.is_prose(column))
        and content.share(column, is_date) < 0.5
    ]
    own = [c for c in found if _is_name_of(table.columns[0], c) or not _is_about_others(c)]
    # Being first is worth a few well-known given names, and more where no header helps.
    return sorted(
        own,
        key=lambda c: (
            -_name_share(c) * c.filled / len(c.cells)
            - (0.5 if c.untitled else 0.2) * (c is rest[0])
        ),
    )


def _is_name_of(key: Column, column: Column) -> bool:
    """Where the rows start with "tutor_id", they are tutors, and "tutor_name" is nobody else's."""
    return _is_id_header(key) and words(column.header) == words(key.header)[:-2] + "name"


def _is_about_others(column: Column) -> bool:
    topics = ("someone-else", "personal")
    return any(is_about(topic, column.header) for topic in topics) or bool(survey_kind(column))


def _ends_in_name(column: Column) -> bool:
    return words(column.header).endswith("name") and not is_about("skill", column.header)


def _is_id_header(column: Column) -> bool:
    return words(column.header).endswith(" id") and not is_about("skill", column.header)


def _by_cells(table: Table, rest: Sequence[Column], tags: Mapping[Column, str]) -> list[Column]:
    if len(rest) > 2 and content.is_constant(rest[0]):
        rest = rest[1:]
    if len(rest) > 1 and _lack_headers(rest[:2]) and content.are_name_halves(*rest[:2]):
        return sorted(rest[:2], key=lambda column: -content.share(column, has_given_name))
    unique = _candidates(table, rest)
    tagged = sorted(
        (column for column, kind in tags.items() if kind != "serial"),
        key=lambda column: (-column.filled, tags[column] != "email"),
    )
    # Where people have user names, a column needs more than coming first.
    leading = None if "username" in tags.values() else rest[:1]
    likely = [c for c in unique if [c] == leading or _name_share(c) >= 0.4 or _ends_in_name(c)]
    if likely or tagged:
        return (likely or tagged)[:1]
    first = table.columns[0]
    if first in rest and first.kind is None and first.level_share < 0.5:
        is_other = content.is_graded(first) or content.has_recurring_items(first)
        if not is_other and not is_about("personal", first.header):
            return [first]
    return unique if len(unique) == 1 else [] if unique else list(tags)[:1]


def _lack_headers(columns: Sequence[Column]) -> bool:
    """A title such as "Class list, autumn" is cut at its comma, as the names below it are."""
    is_title = is_about("list-title", columns[0].header) and not any(c.kind for c in columns)
    return is_title or all(column.untitled for column in columns)


def _is_about_skills(column: Column) -> bool:
    return not column.untitled and (
        asks_about_skill(column.header) or is_known_skill(column.header)
    )
