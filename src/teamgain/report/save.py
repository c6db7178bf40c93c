"""A result as a file of any kind. The command, the page and the library all come here."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from teamgain.errors import InputError
from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.model.roster import Roster
from teamgain.report.exports.export import EXPORTS, ID_FIELDS, Export
from teamgain.report.exports.handout import as_handout, check_handout
from teamgain.report.exports.lms import cautions, check_groups, group_rows, how_to_import
from teamgain.report.files import PathLike, check_target, write_file
from teamgain.report.formats import tables
from teamgain.report.formats.csv import as_csv
from teamgain.report.formats.html import as_html
from teamgain.report.formats.json import dumps
from teamgain.report.formats.plot import tradeoff_picture
from teamgain.report.formats.xlsx import as_xlsx
from teamgain.report.words.scorecard import before_handing_out
from teamgain.text.language import current_language, language, listing, say
from teamgain.text.strings import as_list

__all__ = [
    "EXPORTS",
    "Export",
    "as_bytes",
    "check_ending",
    "check_export",
    "export_warnings",
    "save",
    "write",
]

_Sheets = Mapping[str, Iterable[tables.Row]]


def _workbook(result: Result | Teams, more: _Sheets | None = None) -> bytes:
    """The teams stay the first sheet, which scripts read. It opens on the first of `more`."""
    has_skills = bool(result._problem.roster.skills)
    sheets = {
        say("Teams"): tables.member_rows(result),
        **(more or {}),
        **({say("Learning plan"): tables.lesson_rows(result)} if has_skills else {}),
        say("Settings"): tables.setting_rows(result),
    }
    return as_xlsx(sheets, to_read=list(more or ()))


def _class_workbook(result: Teams) -> bytes:
    sheets = (
        (tables.has_scorecard(result), say("Scorecard"), tables.scorecard_rows),
        (result.alternatives, say("Alternatives"), tables.alternative_rows),
        (result.why, say("Why not"), tables.why_rows),
    )
    return _workbook(result, {name: rows(result) for is_due, name, rows in sheets if is_due})


_Writers = dict[str, Callable[[Any], bytes]]
_FOR_ALL: _Writers = {
    "html": lambda result: as_html(result).encode(),
    "json": lambda result: (dumps(result.to_dict()) + "\n").encode(),
    "txt": lambda result: f"{result}\n".encode(),
}
_FOR_TEAMS: _Writers = {
    "xlsx": _workbook,
    "csv": lambda result: as_csv(tables.member_rows(result)),
    **_FOR_ALL,
}
_FOR_TRADEOFF: _Writers = {
    "xlsx": lambda result: as_xlsx({say("Size"): tables.size_rows(result)}),
    "csv": lambda result: as_csv(tables.size_rows(result)),
    **_FOR_ALL,
    **{ending: partial(tradeoff_picture, kind=ending) for ending in ("png", "svg", "pdf")},
}
_WRITERS: dict[type, _Writers] = {
    Result: _FOR_TEAMS,
    Teams: _FOR_TEAMS | {"xlsx": _class_workbook},
    Tradeoff: _FOR_TRADEOFF,
}


def save(
    result: Result | Teams | Tradeoff,
    path: PathLike,
    *,
    export: str | None = None,
    course: str | None = None,
    show: str | Iterable[str] = (),
    id_column: str | None = None,
    group_set: str | None = None,
    lang: str | None = None,
) -> None:
    """Write `result` to a file, in one step. A file that it was made from is never overwritten.

    Args:
        result: What `form`, `split`, `staff`, `score` or `tradeoff` returned.
        path: Its ending gives the format: xlsx, csv, html, json or txt, and for a trade-off also
            png, svg or pdf.
        export: "students" for a handout, or the import file of a course system, as for `--export`.
        course: The course's short name, for Moodle.
        show: Columns of the roster to add to the handout.
        id_column: The column with the IDs that the course system knows.
        group_set: The name of the teams together, for Blackboard.
        lang: "en" or "zh".

    Warns:
        UserWarning: Something deserves a look before the file is posted or imported.

    Raises:
        InputError: The file cannot be written there, or the roster lacks what the export needs.
    """
    chosen = Export(export, course, as_list(show or ()), id_column, group_set)
    with language(lang or current_language()):
        write(result, path, chosen)
        for note in export_warnings(result, chosen):
            warnings.warn(note, stacklevel=2)


def export_warnings(result: Result | Teams | Tradeoff, export: Export) -> list[str]:
    """Return what deserves a look before an export is posted or imported."""
    if not export.kind or isinstance(result, Tradeoff):
        return []
    roster, is_handout = result._problem.roster, export.kind == "students"
    of_file = check_handout(roster, export.show) if is_handout else cautions(roster, export)
    return [*before_handing_out(result), *of_file]


def write(result: Result | Teams | Tradeoff, path: PathLike, export: Export) -> None:
    """As `save`, for a caller that shows the `export_warnings` itself."""
    ending = check_ending(path, export, type(result) is Tradeoff)
    reading = tables.teams_in(result)[0][1]._problem.roster.reading
    check_target(path, [reading.path, *reading.paths])
    write_file(path, as_bytes(result, ending, export))


def check_ending(path: PathLike, export: Export | None = None, is_tradeoff: bool = False) -> str:
    """Return the ending of `path` without its dot, if such a file can be written."""
    ending = Path(path).suffix.lower().removeprefix(".")
    ending = "html" if ending == "htm" else ending
    _check_options(ending, export or Export(), is_tradeoff, path)
    return ending


def check_export(
    roster: Roster, ending: str, export: Export | None = None, placed: Sequence[int] = ()
) -> list[str]:
    """Refuse, before any solving, an export that cannot be made. Return what to tell its user.

    `placed` are the people who are sure to get a team, so their IDs can be checked already.
    """
    export = export or Export()
    if export.kind == "students":
        _check_options(ending, export, False)
        return check_handout(roster, export.show)
    _check_options(ending, export, not export.kind)
    if not export.kind:
        return []
    check_groups(roster, export, placed)
    return [*how_to_import(roster, export), *cautions(roster, export)]


def _check_options(
    ending: str, export: Export, is_tradeoff: bool, path: PathLike | None = None
) -> None:
    if export.kind and export.kind not in EXPORTS:
        raise InputError(say("The export must be one of: {exports}.", exports=listing([*EXPORTS])))
    if export.kind and is_tradeoff:
        raise InputError(say("A trade-off has no groups to export."))
    if export.show and export.kind != "students":
        raise InputError(say("--show adds a column to the handout. Use it with --export students."))
    if export.id_column and export.kind not in ID_FIELDS:
        raise InputError(say("--id-column is for --export canvas, moodle and blackboard."))
    if export.group_set and export.kind not in ("blackboard", "blackboard-groups"):
        raise InputError(say("--group-set is for --export blackboard and blackboard-groups."))
    endings = EXPORTS[export.kind] if export.kind else _WRITERS[Tradeoff if is_tradeoff else Teams]
    if ending not in endings:
        message = "{file}: the name must end in one of: {endings}."
        offered = listing([f".{each}" for each in endings])
        raise InputError(say(message, file=path or f".{ending}", endings=offered))


def as_bytes(result: Result | Teams | Tradeoff, ending: str, export: Export | None = None) -> bytes:
    """Return the file that `save` writes under a name with `ending`, such as "csv"."""
    export = export or Export()
    _check_options(ending, export, type(result) is Tradeoff)
    if not export.kind or isinstance(result, Tradeoff):
        return _WRITERS[type(result)][ending](result)
    if export.kind == "students":
        return as_handout(result, ending, export.show)
    return as_csv(group_rows(result, export), for_excel=False)
