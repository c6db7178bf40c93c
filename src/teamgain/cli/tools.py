"""The commands that solve nothing themselves."""

from typing import Annotated

from teamgain.cli.options import AsJson, Flag, RosterFile, RulesFile, Typed
from teamgain.read.flags import READING
from teamgain.text.language import later


def inspect(
    file: RosterFile, typed: Typed, rules: RulesFile = None, as_json: AsJson = False
) -> None:
    from teamgain.cli.job import gather, load
    from teamgain.report import inspection
    from teamgain.report.formats.json import doubts_as_json, dumps

    options = gather(rules, typed)
    reading = {option.name: options.get(option.name) for option in READING}
    roster = load("inspect", file, reading, None)[0]
    found = inspection.inspect(roster) | {"doubts": doubts_as_json(roster.reading.doubts)}
    print(dumps(found) if as_json else inspection.as_text(found))


def serve(
    port: Annotated[
        int | None, Flag(later("Default: 8765, or a free one if that is taken."), "N")
    ] = None,
    no_browser: Annotated[
        bool, Flag(later("Only print the address."), None, ("--no-browser",))
    ] = False,
) -> None:
    from teamgain.web.server import serve as start

    start(port, open_browser=not no_browser)
