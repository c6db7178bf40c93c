"""What every solving command does around its call: read the inputs first, and deliver after."""

import sys
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from teamgain.api.inputs import as_roster
from teamgain.cli.doubts import INTERVIEW
from teamgain.cli.options import Output, Typed
from teamgain.cli.terminal import tell
from teamgain.evaluate.result import Result, Teams, Tradeoff
from teamgain.examples import bundled
from teamgain.model.doubt import Doubt
from teamgain.model.roster import Roster
from teamgain.read.flags import READING
from teamgain.read.source import is_project_file
from teamgain.report import inspection
from teamgain.report.exports.export import Export
from teamgain.report.exports.lms import how_to_import
from teamgain.report.files import check_target
from teamgain.report.formats.json import dumps
from teamgain.report.network import file_notes
from teamgain.report.save import as_bytes, check_ending, check_export, export_warnings, write
from teamgain.request.rules_file import read_rules
from teamgain.request.validation import all_options, overridden, validate
from teamgain.text.language import say, sentences


def located(name: str) -> str:
    """Return the path of a bundled example that `name` names, unless a file has that name."""
    return str(bundled(name)) if bundled(name) and not Path(name).is_file() else name


def warn(warnings: Iterable[str], doubts: Iterable[Doubt] = ()) -> None:
    """In a terminal each doubt is a question, whose answer starts the command again."""
    INTERVIEW.get().warn(warnings, doubts)


def gather(rules: str | None, typed: Typed) -> Typed:
    """Return the options of the rules file and of the flags together."""
    files = {
        n: located(v) for n, v in typed.items() if all_options()[n].file and isinstance(v, str)
    }
    return overridden(read_rules(rules) if rules else {}, typed | files)


def load(
    job: str, file: str, options: Typed, output: str | None, inputs: Iterable[str | None] = ()
) -> tuple[Roster, Typed]:
    """Return the roster, and the options that are left when it is read.

    `file` may be a project file, whose options stand where `options` has none.
    """
    values = validate(job, options)
    if output:
        named = [value for name, value in options.items() if all_options()[name].file]
        files = [
            each for value in named for each in (value if isinstance(value, list) else [value])
        ]
        check_target(output, [file, *inputs, *(f for f in files if isinstance(f, str | PathLike))])
    if is_project_file(file):
        from teamgain.api.work import open_project

        roster, options = open_project(job, file, options, warn)
    else:
        roster = as_roster(located(file), values)
    tell(inspection.summary(roster))
    warn(roster.warnings, roster.reading.doubts)
    reading = {option.name for option in READING}
    return roster, {name: value for name, value in options.items() if name not in reading}


def prepare(
    job: str, file: str, options: Typed, out: Output, inputs: Iterable[str | None] = ()
) -> tuple[Roster, Typed]:
    """Load, and find now what would stop the result from being written."""
    ending = check_ending(out.output or "-.csv", _export(out), job == "tradeoff")
    roster, options = load(job, file, options, out.output, inputs)
    if out.export:
        everyone = job == "split" and not options.get("exclude")
        check_export(roster, ending, _export(out), range(len(roster)) if everyone else ())
    return roster, options


def _export(out: Output) -> Export:
    return Export(out.export, out.course, out.show or (), out.id_column, out.group_set)


def write_bytes(data: bytes) -> None:
    """Write to standard output past its text layer, which would double line ends on Windows."""
    sys.stdout.flush()
    sys.stdout.buffer.write(data)


def deliver(result: Result | Teams | Tradeoff, out: Output) -> None:
    warn((), result.doubts)
    if out.as_json or (out.export and not out.output):
        warn(result._request.warnings if isinstance(result, Teams) else ())
        warn(file_notes(result._problem))
    if out.export and not out.output:
        write_bytes(as_bytes(result, "csv", _export(out)))
        _after_export(result, _export(out))
        return
    try:
        if out.output:
            write(result, out.output, _export(out))
            tell(say("Saved {file}", file=out.output))
            _after_export(result, _export(out))
    finally:
        print(dumps(result.to_dict()) if out.as_json else str(result))


def _after_export(result: Result | Teams | Tradeoff, export: Export) -> None:
    if export.kind not in (None, "students"):
        tell(sentences(how_to_import(result._problem.roster, export)))
    warn(export_warnings(result, export))
