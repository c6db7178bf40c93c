"""A table of existing teams: a row for each person, a row for each team, or a column for each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from teamgain.model.roster import Roster
from teamgain.model.task import NamedTeams
from teamgain.read.cells.grid import ITEM
from teamgain.read.cells.lists import split_cell
from teamgain.read.files import from_first_sheet
from teamgain.read.source import in_file
from teamgain.read.table.footer import is_total
from teamgain.read.table.orders import headers
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, words
from teamgain.text.escape import unescape_cell
from teamgain.text.language import say
from teamgain.text.strings import fold, tidy

_SAMPLE = 200
# The people in each row, by their names in the roster or else as they are written.
Rows = list[list[str]]


def read_named_teams(source: Any, roster: Roster) -> NamedTeams:
    """Return each team's members and project. A name that the roster lacks stays as it is."""
    return from_first_sheet(
        source, lambda table: NamedTeams(_teams(table, roster), _projects(table)), keep_totals=True
    )


def _projects(table: Table) -> dict[str, str]:
    column = next((c for c in table.of_kind("task") if c.filled), None)
    labels = _labels(table)
    if column is None or labels is None:
        return {}
    named = defaultdict(set)
    for team, project in zip(_team_names(table, labels), column.texts, strict=True):
        if team and project:
            named[team].add(unescape_cell(project))
    # A column that differs within a team is something that each member chose.
    if any(len(projects) > 1 for projects in named.values()):
        return {}
    return {team: projects.pop() for team, projects in named.items()}


def _labels(table: Table) -> Column | None:
    found = [column for column in table.of_kind("team") or table.of_kind("task") if column.filled]
    if not found and len(table.columns) == 2 and _is_result(table.columns[1]):  # {"A": ["Ann"]}
        return table.columns[1]
    return min(found, key=lambda column: "id" in words(column.header).split(), default=None)


def _is_result(labels: Column) -> bool:
    """In our own JSON, "team" lists the members."""
    return any(cell.startswith(ITEM) for cell in labels.cells)


def _team_names(table: Table, labels: Column) -> list[str]:
    """Return each row's team, or "". Any text is a name, even "NA"."""
    if _is_result(labels):
        titles = next((c.texts for c in table.of_kind("name")), [""] * len(table.rows))
        return [title or str(number) for number, title in enumerate(titles, 1)]
    shown: dict[str, str] = {}
    names = [
        text and shown.setdefault(fold(text).rstrip("."), unescape_cell(text))
        for text in labels.texts
    ]
    # A name that is written only on its team's first row goes on below.
    if names[0] and len(shown) == labels.filled and not table.system:
        for at in range(1, len(names)):
            names[at] = names[at] or names[at - 1]
    return names


def _teams(table: Table, roster: Roster) -> dict[str, list[str]]:
    labels = _labels(table)
    if across := _teams_across(table, roster):
        return across
    if labels and _is_result(labels):
        members: Rows | None = [
            [_resolved(roster, name) for name in split_cell(cell)] for cell in labels.cells
        ]
    else:
        members = _members(roster, [column for column in table.columns if column is not labels])
    if labels is None and members and table.of_kind("team"):
        raise in_file(table.source, say("there are no teams in it."))
    if labels is None or members is None:
        problem = (
            'a table of teams needs the columns "team" and "name", with people of the roster. '
            "It has: {columns}."
        )
        raise in_file(table.source, say(problem, columns=headers(table.columns)))
    teams: dict[str, list[str]] = {}
    placed: set[str] = set()
    for at, (name, people) in enumerate(zip(_team_names(table, labels), members, strict=True)):
        # A team may be called Total, but then it has people of its own.
        is_new = roster.count_known(set(people) - placed)
        if name and people and (is_new or not is_total(list(filter(None, table.record(at))))):
            teams.setdefault(name, []).extend(people)
            placed.update(people)
    if not teams:
        raise in_file(table.source, say("there are no teams in it."))
    return teams


def _teams_across(table: Table, roster: Roster) -> dict[str, list[str]]:
    """Return the teams if each has a column, headed by its name."""
    labels = table.of_kind("team")
    columns = labels or [c for c in table.columns if c.kind is None and not c.untitled]
    if len(columns) < 2 or (not labels and len(columns) < len(table.columns)):
        return {}
    teams = {c.header: [_resolved(roster, text) for text in c.texts if text] for c in columns}
    known = [{name for name in team if _is_known(roster, name)} for team in teams.values()]
    # Two columns of the same people are their names and their addresses.
    are_apart = len(set().union(*known)) > max(map(len, known))
    return teams if all(known) and are_apart else {}


def _is_known(roster: Roster, text: str) -> bool:
    return roster.find_person(text) is not None


def _resolved(roster: Roster, text: str) -> str:
    for form in (text, unescape_cell(text)):
        if (person := roster.find_person(form)) is not None:
            return roster.names[person]
    found = roster.candidates(text)
    return roster.names[found[0]] if len(found) == 1 else unescape_cell(text)


def _people_in(roster: Roster, text: str) -> list[str]:
    if not text or _is_known(roster, whole := _resolved(roster, text)):
        return [whole] if text else []
    names = [_resolved(roster, name) for name in roster.split_names(whole)]
    return names if roster.count_known(names) else [whole]


def _members(roster: Roster, columns: Sequence[Column]) -> Rows | None:
    """Return each row's people: by name where that finds them, and else by ID or address."""

    def read(texts: Sequence[str]) -> Rows:
        return [_people_in(roster, text) for text in texts]

    def found(rows: Rows) -> int:
        return roster.count_known({name for row in rows for name in row})

    def readings(test: Callable[[Column], bool]) -> list[Rows]:
        texts = [column.list_texts() for column in columns if test(column)]
        return [read(each) for each in texts if found(read(each[:_SAMPLE]))]

    named = [*readings(lambda c: c.kind == "name"), *map(read, _full_names(columns))]
    if seats := [c for c in columns if c.untitled or is_about("member", c.header)]:
        seats = [*[c for c in columns if c.kind == "name" and c not in seats][:1], *seats]
        seated = [rows for rows in (read(column.texts) for column in seats) if found(rows)]
        named.append([[name for cell in row for name in cell] for row in zip(*seated, strict=True)])
    tagged = readings(lambda c: c.kind in ("id", "email", "username"))
    tried = sorted(filter(found, named), key=found, reverse=True)[:1] + tagged
    tried = tried or sorted(readings(lambda c: c.kind in (None, "first", "last")), key=found)[-1:]
    if not tried:
        return None
    for other in tried[1:]:
        tried[0] = _filled_in(roster, tried[0], other)
    return tried[0]


def _full_names(columns: Sequence[Column]) -> list[list[str]]:
    """Return the names that two columns spell together. "Name" may be either half."""
    firsts, lasts = (
        [c for c in columns if c.kind in (half, "name")][:2] for half in ("first", "last")
    )
    return [
        [tidy(f"{a} {b}") for a, b in zip(first.texts, last.texts, strict=True)]
        for first in firsts
        for last in lasts
        if first.kind != last.kind
    ] + [
        # Chinese puts the family name first, with no space.
        [b + a for a, b in zip(first.texts, last.texts, strict=True)]
        for first in firsts
        for last in lasts
        if (first.kind, last.kind) == ("first", "last") and not "".join(last.texts).isascii()
    ]


def _filled_in(roster: Roster, rows: Rows, other: Rows) -> Rows:
    """Take from `other` whom `rows` do not find, unless the two mostly disagree."""
    pairs = list(zip(rows, other, strict=True))
    both = [a == b for a, b in pairs if roster.count_known(a) and roster.count_known(b)]
    if 2 * sum(both) < len(both):
        return rows
    return [b if not a or roster.count_known(b) > roster.count_known(a) else a for a, b in pairs]
