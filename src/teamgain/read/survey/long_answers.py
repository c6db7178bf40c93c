"""Gathers answers that are spread over several rows, or over columns with no header.

Rows of (person, project, rank) become a grid with a column for each project. Rows of (person,
project) or (person, day, from, to) become one list. Someone who merely answered twice is no such
case: here most people have several rows, and those differ in what the request asks about.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from teamgain.model.task import Project
from teamgain.read.cells.headers import IDENTITY
from teamgain.read.cells.levels import is_nothing
from teamgain.read.survey.answers import ordinal, yes_or_no
from teamgain.read.survey.catalogue import Catalogue
from teamgain.read.survey.choice_columns import asks_to_choose
from teamgain.read.survey.clock import parse_slot
from teamgain.read.table import content
from teamgain.read.table.orders import Orders, headers
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.vocabulary import is_about, is_known_skill, words
from teamgain.text.language import say
from teamgain.text.numbers import parse_number

ROWS_FOR_EACH = 1.5
Groups = Sequence[Sequence[int]]


def widened(table: Table, orders: Orders) -> Table:
    if not any(orders.known):
        return table
    table = _with_run_ons(replace(table, columns=list(map(_under_its_day, table.columns))), orders)
    return _with_choices_marked(_one_row_each(table, orders), orders)


def _under_its_day(column: Column) -> Column:
    """A time under a day's heading is that day's, even if no other day has it."""
    is_slot = column.group and parse_slot(column.group).days and parse_slot(column.header).is_timed
    if not is_slot or column.group in column.header:
        return column
    return replace(column, header=f"{column.group} [{column.header}]")


def _with_choices_marked(table: Table, orders: Orders) -> Table:
    """Projects' numbers under "1st", and ratings under "Rate [P2]", would pass for levels."""
    if not orders.known.projects:
        return table
    catalogue = Catalogue([Project(name) for name in dict.fromkeys(orders.known.projects)], {})
    known = orders.known_columns(table)

    def holds_choices(column: Column) -> bool:
        is_taken = column in known or column.kind or column.aspect
        if is_taken or is_about("skill", column.heading.subject):
            return False
        topic = column.heading.item or column.header
        if catalogue.knows(topic) and not topic.isdecimal() and not is_known_skill(topic):
            return len(topic) > 1
        is_placed = asks_to_choose(column.header) and ordinal(column.header) is not None
        return (
            is_placed and not column.heading.item and content.share(column, catalogue.knows) > 0.5
        )

    marked = [replace(c, given_kind="choices") if holds_choices(c) else c for c in table.columns]
    return replace(table, columns=marked)


def _with_run_ons(table: Table, orders: Orders) -> Table:
    """Choices or times may run on to the right of their header, as pairs of times too."""
    known, runs = orders.known_columns(table), list[list[Column]]()
    projects = set(map(words, orders.known.projects))

    def holds_projects(column: Column) -> bool:
        return content.share(column, lambda cell: words(cell) in projects) > 0.7

    for column in table.columns:
        head = runs[-1][0] if runs else column
        if known.get(head) in ("free", "busy"):
            goes_on = content.share(column, lambda cell: parse_slot(cell).is_timed) > 0.7
        else:
            goes_on = holds_projects(head) and holds_projects(column)
            # Between "1st choice" and "2nd choice", a column with no header is something else.
            is_only = [c for c in known if known[c] == "choices" and not c.untitled] == [head]
            goes_on = (goes_on or is_only) and not _is_numeric(head)
        if column.untitled and not head.untitled and goes_on:
            runs[-1].append(column)
        else:
            runs.append([column])
    columns = [
        replace(run[0], cells=list(map(_as_list, *(c.texts for c in run)))) if run[1:] else run[0]
        for run in runs
    ]
    return replace(table, columns=columns)


def _as_list(*cells: str) -> str:
    texts = [cell for cell in cells if not is_nothing(cell)]
    if len(texts) % 2 == 0 and all(map(_is_hour, texts)):
        texts = [f"{start}-{end}" for start, end in zip(texts[::2], texts[1::2], strict=True)]
    return "; ".join(texts)


def _is_yes_or_no(text: str) -> bool:
    return yes_or_no(text) is not None


def _is_hour(text: str) -> bool:
    slot = parse_slot(text)
    return slot.is_timed and slot.start == slot.end


def _one_row_each(table: Table, orders: Orders) -> Table:
    known = orders.known_columns(table)
    projects = _column_of_projects(table, orders, [c for c in known if known[c] == "choices"])
    asked = [projects] if projects else [c for c in known if known[c] in ("free", "busy")]
    if asked and not projects:
        asked += [c for c in table.columns if c not in asked and _says_if_free(c, known[asked[0]])]
    others = [column for column in table.columns if column not in asked]
    if not asked or not (key := _key(others, len(table.rows))):
        return table
    by_key = defaultdict(list)
    for at, text in enumerate(key.texts):
        by_key[text or at].append(at)
    groups = list(by_key.values())
    different = len(set(zip(key.texts, *(column.texts for column in asked), strict=True)))
    varying = [c for c in others if any(len({c.texts[at] for at in g} - {""}) > 1 for g in groups)]
    is_other = any(column.kind in ("skills", "time", "name") for column in varying)
    if different < ROWS_FOR_EACH * len(groups) or is_other:
        return table
    key.given_kind = key.kind if key.kind in IDENTITY else "id"
    ranks = _column_of_ranks(varying) if projects else None
    made = _grid(projects, ranks, groups) if projects and ranks else [_list(asked, groups)]
    kept = [
        replace(column, cells=[max((column.cells[at] for at in g), key=bool) for g in groups])
        for column in others
        if column not in varying
    ]
    columns = [replace(column, position=at) for at, column in enumerate([*kept, *made])]
    warnings = list(table.warnings)
    if lost := [column for column in varying if column is not ranks and not _is_id(column)]:
        message = "Each person has several rows, which differ in {columns}. That is not used."
        warnings.append(say(message, columns=headers(lost)))
    rows = [table.rows[group[0]] for group in groups]
    return replace(table, columns=with_unique_headers(columns), rows=rows, warnings=warnings)


def _says_if_free(column: Column, kind: str) -> bool:
    return is_about(kind, column.header) and content.share(column, _is_yes_or_no) == 1


def _column_of_projects(table: Table, orders: Orders, named: Sequence[Column]) -> Column | None:
    """Numbers are projects only under a header that says so."""
    projects = set(map(words, orders.known.projects))
    holding = [
        column
        for column in table.columns
        if column.kind != "skills" and content.share(column, lambda c: words(c) in projects) > 0.7
        if not _is_numeric(column) or is_about("project", column.header)
    ]
    worded = [column for column in named if not _is_numeric(column) or len(named) == 1]
    found = holding or worded
    return found[0] if len(found) == 1 else None


def _key(columns: Sequence[Column], rows: int) -> Column | None:
    """Return the first column that says who someone is, if people have several rows."""
    people = (c for c in columns if c.kind in IDENTITY or _is_id(c))
    return next((c for c in people if rows >= ROWS_FOR_EACH * len(set(c.texts)) > 1), None)


def _is_id(column: Column) -> bool:
    return column.kind in ("id", "serial") or words(column.header).endswith(" id")


def _is_numeric(column: Column) -> bool:
    return content.share(column, lambda cell: parse_number(cell) is not None) > 0.7


def _column_of_ranks(varying: Sequence[Column]) -> Column | None:
    asking = (c for c in varying if is_about("choices", c.header) or is_about("rating", c.header))
    return next(asking, next((c for c in varying if _is_numeric(c) and not _is_id(c)), None))


def _grid(projects: Column, ranks: Column, groups: Groups) -> list[Column]:
    cells = {project: [""] * len(groups) for project in projects.texts if project}
    for person, group in enumerate(groups):
        for at in (at for at in group if projects.texts[at]):
            cells[projects.texts[at]][person] = ranks.texts[at]
    question = f"{projects.header} / {ranks.header}"
    return [Column(f"{question} [{project}]", own) for project, own in cells.items()]


def _list(columns: Sequence[Column], groups: Groups) -> Column:
    """A column of yes and no beside the others says which rows count."""
    ticks = [c for c in columns if content.share(c, _is_yes_or_no) == 1]
    ticks = ticks[: len(columns) > 1]

    def item(at: int) -> str:
        if ticks and not yes_or_no(ticks[0].texts[at]):
            return ""
        texts = [c.texts[at] for c in columns if c.texts[at] and c not in ticks]
        hours = list(filter(_is_hour, texts))
        days = [text for text in texts if text not in hours]
        return " ".join([*days, "-".join(hours)]).strip()

    cells = ["; ".join(filter(None, map(item, g))) or "none" * len(ticks) for g in groups]
    return Column(" / ".join(column.header for column in columns), cells)
