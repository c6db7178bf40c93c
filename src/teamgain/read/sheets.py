"""The roster in a file: its one table, or the sheet of a workbook that holds the skills."""

from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

from teamgain.errors import InputError
from teamgain.model.doubt import Answer, Doubt
from teamgain.model.reading import Reading
from teamgain.model.roster import Roster
from teamgain.read.assemble import Assembly
from teamgain.read.cells.grid import ALL_SHEETS, Book, Grid
from teamgain.read.cells.headers import IDENTITY, NAMING, kind_of
from teamgain.read.columns.evidence import weigh
from teamgain.read.columns.finding import GRID, Lean
from teamgain.read.doubts import ReadingError
from teamgain.read.join import joined, matches
from teamgain.read.source import in_file
from teamgain.read.survey.long_answers import widened
from teamgain.read.table.blocks import stacked
from teamgain.read.table.edges import cropped
from teamgain.read.table.footer import without_notes
from teamgain.read.table.orders import Orders
from teamgain.read.table.orientation import lacks_header
from teamgain.read.table.table import Table, untitled, with_unique_headers
from teamgain.read.table.tabulate import make_table
from teamgain.text.language import listing, say

# How plainly a sheet is the roster.
_NOTHING, _PEOPLE, _GUESSED_SKILLS, _SKILLS = range(4)
# A sheet without sure skills is no roster if another has this many times its people.
_FAR_MORE = 5


class _Sheet(NamedTuple):
    grid: Grid
    table: Table | None
    result: Roster | InputError

    @property
    def reading(self) -> Reading:
        return getattr(self.result, "reading", Reading())

    @property
    def evidence(self) -> int:
        if self.table is None or not self.table.rows:
            return _NOTHING
        if self.table.of_kind("task") and not self.table.of_kind(*NAMING, "email"):
            return _NOTHING
        columns = self.reading.columns
        skills = [c for c in columns if c.role == "skills" or (c.answers and not c.sure)]
        if isinstance(self.result, Roster) and self.result.skills:
            is_keyed = self.table.of_kind(*IDENTITY, "skills") or len(skills) > 1
            sure = any(c.role == "skills" and c.sure for c in skills)
            return _NOTHING if not is_keyed else _SKILLS if sure else _GUESSED_SKILLS
        if isinstance(self.result, InputError) and skills:
            return _SKILLS if self.table.of_kind(*IDENTITY) else _GUESSED_SKILLS
        return _PEOPLE if self.table.of_kind(*IDENTITY) else _NOTHING


def read_book(book: Book, orders: Orders, aliased: set[str]) -> Roster:
    chosen = [grid for grid in book.grids if grid.sheet == orders.sheet] or book.grids
    sheets = [_read_sheet(grid, orders, aliased) for grid in chosen]
    if orders.sheet == ALL_SHEETS and (alike := _alike(sheets)):
        sheets = [_together(alike, sheets, orders, aliased)]
    sheet = sheets[0] if len(sheets) == 1 else _choose(book, sheets, orders, aliased)
    known: dict[str, Any] = {"file_type": sheet.grid.file_type, "sheets": book.sheets}
    if len(sheets) > 1:
        known["doubts"] = tuple(_on_sheet(d, sheet.grid.sheet) for d in sheet.reading.doubts)
    reading = replace(sheet.reading, **known)
    if isinstance(sheet.result, InputError):
        raise ReadingError(str(sheet.result), reading)
    sheet.result.reading = reading
    return sheet.result


def _on_sheet(doubt: Doubt, sheet: str) -> Doubt:
    """A layout or a range holds for all sheets, and could make another one the roster."""
    answers = (
        a._replace(flags=("--sheet", sheet, *a.flags))
        if a.flags[0] in ("--layout", "--range")
        else a
        for a in doubt.answers
    )
    return doubt._replace(answers=tuple(answers))


def _read_sheet(grid: Grid, orders: Orders, aliased: set[str]) -> _Sheet:
    try:
        cells = cropped(grid, orders.cells) if orders.cells else grid
        table = make_table(cells)
        if not grid.headed and _is_headless(table, orders):
            table = make_table(cells, headless=True)
            message = (
                "There is no header row, so the first row was read as a person. "
                "The columns are numbered. To name them, add a header row."
            )
            table.warnings.append(say(message))
    except InputError as error:
        return _Sheet(grid, None, error)
    grid.rows = []  # The table has all that is needed, and a large file is not kept twice.
    return _read_table(grid, widened(table, orders), orders, aliased)


def _is_headless(table: Table, orders: Orders) -> bool:
    """Naming a column by its header, or by a number that it does not have, settles it."""
    named, known = {pattern for pattern, _ in orders.roles}, {c.header for c in table.columns}
    if named & {untitled(at) for at in range(len(known))} - known:
        return True
    uses_header = any(c.header in named for c in table.columns if not c.untitled)
    return not (uses_header or orders.layout == "transposed") and lacks_header(table)


def _read_table(grid: Grid, table: Table, orders: Orders, aliased: set[str]) -> _Sheet:
    assembly = Assembly(replace(table, warnings=list(table.warnings), doubts=[]), orders)
    try:
        roster = assembly.roster()
    except InputError as error:
        return _Sheet(grid, table, error)
    aliased |= assembly.aliased
    return _Sheet(grid, table, roster)


def _choose(book: Book, sheets: list[_Sheet], orders: Orders, aliased: set[str]) -> _Sheet:
    people = [s for s in sheets if kind_of(s.grid.sheet) != "task"]
    sheets = people if any(sheet.evidence for sheet in people) else sheets
    nameless = [sheet for sheet in sheets if _is_nameless_matrix(sheet, orders)]
    sheets = [sheet for sheet in sheets if not any(sheet is n for n in nameless)] or sheets
    sizes = [len(s.result) if isinstance(s.result, Roster) and s.evidence else 0 for s in sheets]
    sheets = [
        sheet
        for sheet, size in zip(sheets, sizes, strict=True)
        if sheet.evidence == _SKILLS or not 0 < _FAR_MORE * size <= max(sizes)
    ]
    evidence = max(sheet.evidence for sheet in sheets)
    best = [sheet for sheet in sheets if sheet.evidence == evidence]
    # Of several lists of people, the request is about the one with its columns.
    best = [s for s in best if s.table and orders.known_columns(s.table)] or best
    read = [(sheet, sheet.result) for sheet in best if isinstance(sheet.result, Roster)]
    if len(read) > 1:
        fullest = sorted(read, key=lambda each: -len(each[1].holdings.skill))
        answers = tuple(Answer(s.grid.sheet, ("--sheet", s.grid.sheet)) for s, _ in fullest)
        names = [name for _, roster in read for name in roster.names]
        if len(_alike(best)) > 1:
            together = Answer(say("All with the same columns"), ("--sheet", ALL_SHEETS))
            at = 0 if len(set(names)) > 0.9 * len(names) else len(answers)
            answers = (*answers[:at], together, *answers[at:])
        doubt = Doubt(say("Which sheet is the roster?"), (), answers)
        problem = "several sheets could be the roster: {sheets}. Choose with --sheet."
        titles = listing([sheet.grid.sheet for sheet, _ in read])
        error = in_file(book.grids[0].source, say(problem, sheets=titles))
        return _Sheet(best[0].grid, None, ReadingError(str(error), Reading(doubts=(doubt,))))
    if not read:
        return best[0]
    sheet, roster = read[0]
    if nameless and evidence < _SKILLS:
        return _side_by_side(sheet, nameless[0], orders, aliased)
    others = [other for other in sheets if other is not sheet and other.evidence >= _PEOPLE]
    if named := _with_names(sheet, roster, others):
        return named
    if others:
        _warn(
            roster,
            say(
                'The sheet "{sheet}" was read. To read another, use --sheet.',
                sheet=sheet.grid.sheet,
            ),
        )
    return sheet


def _alike(sheets: list[_Sheet]) -> list[tuple[Grid, Table]]:
    """Return the most sheets of people that have the same headers."""
    groups = defaultdict(list)
    for sheet in sheets:
        if sheet.table and sheet.evidence:
            groups[tuple(c.header for c in sheet.table.columns)].append((sheet.grid, sheet.table))
    return max(groups.values(), key=len, default=[])


def _together(
    alike: list[tuple[Grid, Table]], sheets: list[_Sheet], orders: Orders, aliased: set[str]
) -> _Sheet:
    """Read a sheet for each class or team as one table, with the sheet's name as a column."""
    titles, first = [grid.sheet for grid, _ in alike], alike[0][0]
    tables = [without_notes(table, keep_totals=False) for _, table in alike]
    table = replace(stacked(tables, say("sheet"), titles), source=first.source)
    if rest := [s.grid.sheet for s in sheets if s.evidence and s.grid.sheet not in titles]:
        message = "These sheets have other columns, and were not read: {sheets}."
        table.warnings = [*table.warnings, say(message, sheets=listing(rest))]
    return _read_table(first, table, orders, aliased)


def _warn(roster: Roster, warning: str) -> None:
    roster.reading = replace(roster.reading, warnings=(*roster.reading.warnings, warning))


def _is_nameless_matrix(sheet: _Sheet, orders: Orders) -> bool:
    columns = sheet.table.columns if sheet.table and sheet.table.rows else []
    found = [weigh(column, orders.scales) for column in columns[:50]]
    is_all_levels = all(finding.shape == GRID or finding.lean is Lean.YES for finding in found)
    return (
        is_all_levels
        and any(finding.lean is Lean.YES for finding in found)
        and (len(found) > 1 and found[0].shape == GRID)
    )


def _side_by_side(people: _Sheet, skills: _Sheet, orders: Orders, aliased: set[str]) -> _Sheet:
    """Read a sheet of levels with no names as more columns of the sheet of people."""
    assert people.table and skills.table
    names = {"people": people.grid.sheet, "skills": skills.grid.sheet}
    if len(people.table.rows) != len(skills.table.rows):
        problem = (
            'the sheet "{skills}" has skills but no names, and its rows do not line up with those '
            'of "{people}". Add the names to it, or choose with --sheet.'
        )
        return people._replace(result=in_file(people.grid.source, say(problem, **names)))
    after = people.table.columns[-1].position + 1
    columns = [replace(c, position=after + c.position) for c in skills.table.columns]
    message = (
        'The sheet "{skills}" has no names, so its rows were matched in order with those of '
        '"{people}". If that is wrong, add the names to it, or choose with --sheet.'
    )
    table = replace(
        people.table,
        columns=with_unique_headers([*people.table.columns, *columns]),
        warnings=[*people.table.warnings, say(message, **names)],
    )
    return _read_table(people.grid, table, orders, aliased)


def _with_names(sheet: _Sheet, roster: Roster, others: list[_Sheet]) -> _Sheet | None:
    """Where the skills are listed by ID alone, take the names from the sheet that has those IDs."""
    if not any(c.role == "name" and c.kind for c in roster.reading.columns):
        return None
    for other in others:
        if isinstance(other.result, Roster) and min(matches(other.result, roster)) >= 0:
            return sheet._replace(result=joined(other.result, roster))
    return None
