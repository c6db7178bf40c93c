"""What the user said about a table, and the columns that their patterns name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from teamgain.errors import InputError
from teamgain.model.reading import Known
from teamgain.read.cells.headers import IDENTITY
from teamgain.read.cells.levels import OwnScale
from teamgain.read.source import in_file
from teamgain.read.table.table import Column, Table
from teamgain.text.language import listing, say
from teamgain.text.strings import fold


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
    known: Known = field(default_factory=Known)
    matched: set[str] = field(default_factory=set)

    def given(self, table: Table) -> dict[Column, str]:
        """Return the role of each column that was named, in the order of naming."""
        given: dict[Column, str] = {}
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

    def gives(self, role: str) -> bool:
        return any(role == given for _, given in self.roles)


def matching(columns: Sequence[Column], pattern: str) -> list[Column]:
    """Return the columns that `pattern` names. A header that itself has a `*` is taken as it is."""
    key = fold(pattern)
    pieces = key.split("*")
    return (
        [c for c in columns if fold(c.header) == key]
        or [c for c in columns if _fits(fold(c.header), pieces)]
        or [c for c in columns if c.title and _fits(fold(c.title), pieces)]
    )


def _fits(text: str, pieces: Sequence[str]) -> bool:
    if len(pieces) == 1:
        return text == pieces[0]
    # Each middle piece is taken where it first fits, so that many stars cost no backtracking.
    middle = "".join(f"(?>.*?{re.escape(piece)})" for piece in pieces[1:-1])
    return bool(re.fullmatch(f"{re.escape(pieces[0])}{middle}.*{re.escape(pieces[-1])}", text))


def no_column(source: str, pattern: str, known: Sequence[str]) -> InputError:
    problem = 'no column is called "{column}". Choose from: {columns}.'
    columns = listing([f'"{header}"' for header in known], 12)
    return in_file(source, say(problem, column=pattern, columns=columns))


def headers(columns: Iterable[Column], most: int = 12) -> str:
    return listing([f'"{shortened(column.header)}"' for column in columns], most)


def shortened(header: str, gap: str = "…") -> str:
    """Keep both ends of a long header: the end tells the rows of a grid apart."""
    return header if len(header) <= 140 else header[:90] + gap + header[-40:]
