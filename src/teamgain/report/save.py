"""A result as a file of any kind. The command, the page and the library all come here."""

from pathlib import Path

from teamgain.errors import InputError
from teamgain.model.result import Result, Teams, Tradeoff
from teamgain.report import tables
from teamgain.report.csv import as_csv
from teamgain.report.files import PathLike, check_target, write_file
from teamgain.report.html import as_html
from teamgain.report.json import dumps
from teamgain.report.lms import EXPORTS, group_rows
from teamgain.report.plot import tradeoff_picture
from teamgain.report.xlsx import as_xlsx
from teamgain.text.language import current_language, language, listing, say

KINDS = ("xlsx", "csv", "html", "json", "txt")
PICTURES = ("png", "svg", "pdf")


def save(
    result: Result | Teams | Tradeoff,
    path: PathLike,
    *,
    export: str | None = None,
    course: str | None = None,
    lang: str | None = None,
) -> None:
    """Write `result` as xlsx, csv, html, json or txt, by the name's ending.

    A trade-off can also be png, svg or pdf. `export` is "canvas" or "moodle", and `course` is
    Moodle's short name for the course. `lang` is "en" or "zh".
    """
    if isinstance(result, Tradeoff):
        team = next(option.result for option in result.sizes if option.result)
    else:
        team = tables.teams_in(result)[0][1]
    kind = kind_of_file(path, export, isinstance(result, Tradeoff))
    check_target(path, [team._problem.roster.reading.path])
    with language(lang or current_language()):
        write_file(path, as_bytes(result, kind, course))


def kind_of_file(path: PathLike, export: str | None, is_tradeoff: bool) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    kind = "html" if kind == "htm" else kind
    kinds = ("csv",) if export else KINDS + PICTURES * is_tradeoff
    if kind not in kinds:
        endings = listing([f".{kind}" for kind in kinds])
        raise InputError(
            say("{file}: the name must end in one of: {endings}.", file=path, endings=endings)
        )
    if export and (export not in EXPORTS or is_tradeoff):
        raise InputError(say("The export must be one of: {exports}.", exports=listing(EXPORTS)))
    return export or kind


def as_bytes(result: Result | Teams | Tradeoff, kind: str, course: str | None = None) -> bytes:
    if kind == "json":
        return (dumps(result.to_dict()) + "\n").encode()
    if kind == "txt":
        return f"{result}\n".encode()
    if kind == "html":
        return as_html(result).encode()
    if isinstance(result, Tradeoff):
        if kind in PICTURES:
            return tradeoff_picture(result, kind)
        rows = tables.size_rows(result)
        return as_csv(rows) if kind == "csv" else as_xlsx({say("Size"): rows})
    if kind in EXPORTS:
        return as_csv(group_rows(result, kind, course), for_excel=False)
    if kind == "csv":
        return as_csv(tables.member_rows(result))
    return as_xlsx(
        {
            say("Teams"): tables.member_rows(result),
            say("Learning plan"): tables.lesson_rows(result),
            say("Settings"): tables.setting_rows(result),
        }
    )
