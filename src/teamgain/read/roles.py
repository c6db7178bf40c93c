"""What each column of a roster is taken for."""

from dataclasses import dataclass

from teamgain.read.name_columns import holds_addresses, name_columns
from teamgain.read.options import ReadOptions, select
from teamgain.read.skill_columns import level_columns, skill_columns
from teamgain.read.table import Column, Table


@dataclass
class Roles:
    """`lists` name skills in their cells; `grid` columns are one skill each."""

    names: list[Column]
    emails: list[Column]
    ids: list[Column]
    lists: list[Column]
    grid: list[Column]
    levels: dict[Column, Column]
    wishes: list[Column]
    guessed: bool  # the user did not name the skill columns


def assign_roles(table: Table, options: ReadOptions) -> Roles:
    wishes = select(table, options.get("wishes_column"))
    chosen = select(table, options.get("skills_column"))
    ids = [column for column in table.of_kind("id", "serial") if column.sample]
    # Looking at the cells also finds addresses under a header in any language.
    emails = [c for c in table.columns if c.kind in ("email", None) and holds_addresses(c)]
    names = select(table, options.get("name_column"))
    names = names or name_columns(table, emails, ids, {*wishes, *chosen})
    taken = {*names, *wishes}
    layout = options.get("layout")
    if chosen:
        chosen = [column for column in chosen if column not in taken]
        grid = [column for column in chosen if is_grid_column(column, layout)]
        lists = [column for column in chosen if not is_grid_column(column, layout)]
    else:
        rest = [c for c in table.columns if c not in taken and c not in emails]
        lists, grid = skill_columns(table, rest, layout)
    levels = level_columns(table, lists, grid)
    return Roles(names, emails, ids, lists, grid, levels, wishes, guessed=not chosen)


def is_grid_column(column: Column, layout: str | None = None) -> bool:
    if layout is not None:
        return layout in ("matrix", "transposed")
    return column.level_share > 0.5 and column.kind != "skills"
