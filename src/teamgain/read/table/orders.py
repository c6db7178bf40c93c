"""What the user said about a table, and the columns that their patterns name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from os.path import commonprefix

from teamgain.errors import InputError
from teamgain.model.reading import Known
from teamgain.read.cells.headers import IDENTITY, NAMING, asks_about_skill
from teamgain.read.cells.levels import OwnScale
from teamgain.read.source import in_file
from teamgain.read.table import content
from teamgain.read.table.edges import CellRange
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, words
from teamgain.text.language import listing, quoted, say
from teamgain.text.strings import fold

# What a shell would change between double quotes.
_UNSAFE = re.compile(r'["$`\\!%“”]+')
# A longer run of columns is named by its ends.
_LONGEST_LISTED = 5
# Each flag that is tried or followed is compared with every header.
_folded = lru_cache(maxsize=8192)(fold)


@dataclass
class Orders:
    """What the user said about the files. Of two `roles` for one column, the later counts.

    With `only_these_skills`, no other column is taken for a skill. `matched` collects the patterns
    that named a column in any of the files.
    """

    roles: list[tuple[str, str]] = field(default_factory=list)
    layout: str | None = None
    scales: Sequence[OwnScale] = ()
    alias: Mapping[str, str] = field(default_factory=dict)
    only_these_skills: bool = False
    has_joins: bool = False
    sheet: str | None = None
    cells: CellRange | None = None
    known: Known = field(default_factory=Known)
    matched: set[str] = field(default_factory=set)

    def given(self, table: Table) -> dict[Column, str]:
        """Return the role of each column that was named, in the order of naming."""
        given = dict.fromkeys(self.known_columns(table), "other")
        for pattern, role in self.roles:
            found = matching(table.columns, pattern)
            if found:
                self.matched.add(pattern)
            elif not self.has_joins:
                raise no_column(table.source, pattern, [c.header for c in table.columns])
            # "*=other" is about the skills. It does not take the names away.
            spares_people = len(found) > 1 and role not in ("name", "id")
            given |= {c: role for c in found if not (spares_people and c.kind in IDENTITY)}
        return given

    def known_columns(self, table: Table) -> dict[Column, str]:
        """Return the columns that a rule uses, or that a project heads, each with its flag."""
        projects = {words(project) for project in self.known.projects} - {""}
        found = {c: "choices" for c in table.columns if projects and _is_project(c, projects)}
        for pattern, flag in self.known.columns:
            columns = _loosely_matching(table.columns, pattern)
            # A pattern that fits every column still leaves the first for the names.
            found |= dict.fromkeys(columns[len(columns) == len(table.columns) :], flag)
        return {c: flag for c, flag in found.items() if c.kind not in NAMING}

    def named(self, table: Table) -> list[Column]:
        """Return the columns that were called the names."""
        patterns = (pattern for pattern, role in self.roles if role == "name")
        return [column for pattern in patterns for column in matching(table.columns, pattern)]


def _is_project(column: Column, projects: set[str]) -> bool:
    """Whether projects' names or codes fill a column, or one is its header or set off in it."""
    heading = column.heading
    if column.given_kind or column.aspect or column.kind == "skills":
        return False
    is_listing = column.level_share < 0.5 and not asks_about_skill(column.header)
    if is_listing and content.item_share(column, lambda item: words(item) in projects) > 0.8:
        return True
    if is_about("skill", heading.subject) or (heading.item and asks_about_skill(heading.question)):
        return words(column.header) in projects
    parts = re.split(r"[:：()\[\]（）]|[-–.] ", heading.item or column.header)
    parts = [part for part in parts if not part.strip().isdecimal()]
    return not projects.isdisjoint(map(words, (column.header, heading.item, *parts)))


def _loosely_matching(columns: Sequence[Column], pattern: str) -> list[Column]:
    """A rule may name its columns by their start, or by some words of one question."""
    found = matching(columns, pattern) or matching(columns, f"{pattern}*")
    found = found or matching(columns, f"*{pattern}*")
    others = [c for c in found if not asks_about_skill(c.heading.subject)]
    return others or found


def matching(columns: Sequence[Column], pattern: str) -> list[Column]:
    """Return the columns that `pattern` names. A header that itself has a `*` is taken as it is."""
    key = fold(pattern)
    fits = _wildcards(key).fullmatch
    return (
        [c for c in columns if _folded(c.header) == key]
        or [c for c in columns if fits(_folded(c.header))]
        or [c for c in columns if c.title and fits(_folded(c.title))]
        or _between(columns, *pattern.partition("..")[::2])
    )


def _between(columns: Sequence[Column], first: str, last: str) -> list[Column]:
    """Return the columns of "Python..SQL"."""
    ends = [matching(columns, end) for end in (first, last)] if first and last else [[]]
    if not all(ends):
        return []
    return list(columns[columns.index(ends[0][0]) : columns.index(ends[1][-1]) + 1])


def _wildcards(key: str) -> re.Pattern[str]:
    first, *rest = map(re.escape, key.split("*"))
    # Each middle piece is taken where it first fits, so that many stars cost no backtracking.
    middle = "".join(f"(?>.*?{piece})" for piece in rest[:-1])
    return re.compile(f"{first}{middle}.*{rest[-1]}" if rest else first)


def no_column(source: str, pattern: str, known: Sequence[str]) -> InputError:
    problem = 'no column is called "{column}". Choose from: {columns}.'
    columns = listing([quoted(header) for header in known], 12)
    return in_file(source, say(problem, column=pattern, columns=columns))


def headers(columns: Iterable[Column], most: int = 12) -> str:
    return listing([quoted(shortened(column.header)) for column in columns], most)


def column_flags(columns: Sequence[Column], role: str, table: Table) -> tuple[str, ...]:
    """Return few and short flags that give a role to just these columns."""

    def pattern(text: str, among: Sequence[Column]) -> str:
        forms = (_UNSAFE.sub("*", shortened(text, "*")), _UNSAFE.sub("*", text))
        return next((f for f in forms if matching(table.columns, f) == list(among)), "")

    texts, chosen = [column.header for column in columns], set(columns)
    ends = commonprefix(texts), commonprefix([text[::-1] for text in texts])[::-1]
    frame = f"{ends[0]}*{ends[1]}" if len("".join(ends)) > 3 and len(columns) > 1 else ""
    patterns = [whole] if frame and (whole := pattern(frame, columns)) else []
    for is_chosen, group in groupby([] if patterns else table.columns, chosen.__contains__):
        run = list(group) if is_chosen else []
        is_long = len(run) > _LONGEST_LISTED
        each = [
            pattern(c.header, [c]) or c.header for c in (run[:: len(run) - 1] if is_long else run)
        ]
        if is_long and matching(table.columns, "..".join(each)) == run:
            patterns.append("..".join(each))
        else:
            patterns += [column.header for column in run] if is_long else each
    return tuple(word for text in patterns for word in ("--column", f"{text}={role}"))


def shortened(header: str, gap: str = "…") -> str:
    """Keep both ends of a long header: the end tells the rows of a grid apart."""
    return header if len(header) <= 70 else header[:40] + gap + header[-25:]
