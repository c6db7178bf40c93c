"""The commands that solve nothing themselves."""

from typing import Annotated

from teamgain.cli.options import AsJson, Lang, Reading, RosterFile, flag


def inspect(file: RosterFile, reading: Reading, as_json: AsJson = False, lang: Lang = "en") -> None:
    """Show what was read from a roster, and how."""
    from teamgain.cli.job import load_roster
    from teamgain.report import inspection
    from teamgain.report.json import dumps

    found = inspection.inspect(load_roster(file, reading))
    print(dumps(found) if as_json else inspection.as_text(found))


def serve(
    port: Annotated[
        int | None, flag(value="N", says="Default: 8765, or a free one if that is taken.")
    ] = None,
    no_browser: Annotated[bool, flag("--no-browser", says="Only print the address.")] = False,
) -> None:
    """Open a web page, on this computer only, that does the whole job."""
    from teamgain.web.server import serve as start

    start(port, open_browser=not no_browser)
