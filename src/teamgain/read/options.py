"""The choices that settle how a roster is read."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from teamgain.model.text import as_list, fold
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import listing, say

LAYOUTS = ("list", "matrix", "long", "transposed")


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of `read_roster`. Column names may hold `*`."""

    sheet: str | int | None
    encoding: str | None
    layout: str | None
    name_column: str | Iterable[str] | None
    skills_column: str | Iterable[str] | None
    wishes_column: str | Iterable[str] | None
    alias: Mapping[str, str] | None
    column: Mapping[str, str] | str | Iterable[str] | None
    scale: str | Iterable[str] | None
    join: Any


def select(table: Table, patterns: str | Iterable[str] | None) -> list[Column]:
    """Return the columns that `patterns` name. A header that itself has a `*` is taken as it is."""
    chosen: list[Column] = []
    for pattern in [] if patterns is None else as_list(patterns):
        key = fold(pattern)
        wild = re.compile(".*".join(map(re.escape, re.split(r"\*+", key))))
        found = [column for column in table.columns if fold(column.header) == key]
        found = found or [c for c in table.columns if wild.fullmatch(fold(c.header))]
        if not found:
            problem = 'no column is called "{column}". Choose from: {columns}.'
            raise in_file(
                table.source, say(problem, column=pattern, columns=headers(table.columns))
            )
        chosen += found
    return list(dict.fromkeys(chosen))


def headers(columns: Iterable[Column]) -> str:
    return listing([f'"{column.header}"' for column in columns], 12)
