"""Which columns say who a person is, when the user does not say."""

import re

from teamgain.read.headers import FACT, SKILL, words
from teamgain.read.options import headers
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import say

_EMAIL = re.compile(r"\s*[^@\s]+@[^@\s]+\.\w+\s*")


def holds_addresses(column: Column) -> bool:
    addresses = sum("@" in cell and bool(_EMAIL.fullmatch(cell)) for cell in column.sample)
    return addresses > (0 if column.kind == "email" else len(column.sample) / 2)


def name_columns(
    table: Table, emails: list[Column], ids: list[Column], taken: set[Column]
) -> list[Column]:
    def fullest(kind: str) -> list[Column]:
        found = [c for c in table.of_kind(kind) if c not in taken and "".join(c.counts).strip()]
        found = [c for c in found if words(c.header) != "expert" or not c.has_lists]
        return sorted(found, key=lambda c: (c.counts[""], "name" not in words(c.header)))[:1]

    whole, first, last = fullest("name"), fullest("first"), fullest("last")
    if first and last and (not whole or first[0].counts[""] < whole[0].counts[""]):
        return first + last
    if (
        whole
        and last
        and not first
        and "name" in words(whole[0].header)
        and "sur" in words(last[0].header)
    ):
        return whole + last
    if named := whole or first or last:
        return named
    texts = [c for c in table.columns if c.level_share < 0.5 and c not in taken and c not in emails]
    asked = [
        c
        for c in texts
        if c.kind is None and re.search(r"\byour\b.* name\b|的姓名|名字", words(c.header))
    ]
    plain = [
        c
        for c in texts
        if c.kind is None
        and (c.untitled or not SKILL.search(words(c.header)) or c is table.columns[0])
    ]
    unique = [c for c in plain if len(c.counts) == len(c.cells) and not c.is_list]
    leading = [c for c in table.columns if c not in ids and c not in emails][:1]
    leading = [c for c in leading if c in unique and not FACT.search(words(c.header))]
    if known := asked or leading or emails or [column for column in ids if column.kind == "id"]:
        return known[:1]
    if plain and plain[0] is table.columns[0] and not plain[0].is_list:
        return plain[:1]
    if len(unique) == 1 or (ids and not unique):
        return unique or ids[:1]
    problem = "it is unclear which column has the names. Choose with --name-column from: {columns}."
    raise in_file(table.source, say(problem, columns=headers(unique or table.columns)))
