"""The record of how a roster was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from teamgain.model.doubt import Doubt

IDENTIFYING = ("id", "email", "username")


class Known(NamedTuple):
    """What a request says of a roster's columns before it is read. None of them is a skill.

    `columns` pairs each pattern of a rule with the rule's flag, as ("Monday*", "free"). `projects`
    has the names and the codes of the projects.
    """

    columns: tuple[tuple[str, str], ...] = ()
    projects: tuple[str, ...] = ()


class ColumnReading(NamedTuple):
    """What a column was taken for, and why.

    `role` is name, id, skills, level, wishes or other. `kind` says what a column that is no skill
    holds. `answers` are those of a scale, lowest first where their order is known, and
    `steps` has the level of each: 0 for no skill, and None if it is not understood. `by_system`
    marks a column that the system which exported the file keeps for itself.
    """

    header: str
    role: str
    reason: str = ""
    sure: bool = True
    kind: str = ""
    samples: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()
    steps: tuple[float | None, ...] = ()
    by_system: bool = False


class NearSpellings(Protocol):
    """Pairs of skills that may be one. They are only looked for when they are shown."""

    @property
    def pairs(self) -> tuple[tuple[str, str], ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class Reading:
    """`paths` are all files that were read."""

    source: str = ""
    path: Path | None = None
    paths: tuple[Path, ...] = ()
    file_type: str = ""
    system: str = ""
    layout: str = ""
    sheets: tuple[str, ...] = ()
    columns: tuple[ColumnReading, ...] = ()
    scale: str = ""
    alias: Mapping[str, str] = field(default_factory=dict)
    spellings: NearSpellings | None = None
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def roles(self) -> dict[str, str]:
        return {column.header: column.role for column in self.columns}

    @property
    def kinds(self) -> dict[str, str]:
        """What each column that is no skill holds, or "" where that is not known.

        The kinds are choices, work-with, not-with, veto, free, busy, timezone, id, email,
        username, number, category and prose.
        """
        return {c.header: c.kind for c in self.columns if c.role not in ("skills", "level")}
