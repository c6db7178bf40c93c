"""Lists that are joined by a sign which elsewhere is part of a name: "Java-Python", "Go/SQL"."""

from dataclasses import replace

from teamgain.read.cells.headers import asks_about_skill
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_known_skill
from teamgain.text.language import say
from teamgain.text.strings import fold

_SIGNS = ("-", "/", " + ", " ")


def with_unusual_separators(table: Table) -> Table:
    columns = list(table.columns)
    for at, column in enumerate(columns):
        if column.kind not in (None, "skills") or not asks_about_skill(column.header):
            continue
        if sign := next((sign for sign in _SIGNS if _separates(sign, column)), None):
            columns[at] = replace(column, cells=[cell.replace(sign, ";") for cell in column.cells])
            message = 'Under "{column}", "{sign}" was taken to separate the skills.'
            table.warnings.append(say(message, column=column.header, sign=sign))
    return replace(table, columns=columns)


def _separates(sign: str, column: Column) -> bool:
    """Whether most cells have the sign, and the same parts come in any place between them."""
    lists = [[fold(part) for part in cell.split(sign)] for cell in column.sample if sign in cell]
    if 2 * len(lists) <= len(column.sample) or column.has_lists or column.level_share > 0.2:
        return False
    first, later = {parts[0] for parts in lists}, [part for parts in lists for part in parts[1:]]
    recur = len(first.union(later)) < 0.7 * sum(map(len, lists))
    if sign == " ":  # Most names of skills have one, so the words must be skills on their own.
        known = sum(map(is_known_skill, later))
        return known > max(0.6 * len(later), len(lists))
    return recur and len(first.intersection(later)) > 1
