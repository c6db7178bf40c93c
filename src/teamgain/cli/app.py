"""The commands together, and how each failure ends: one line, and an exit status."""

import io
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Annotated

import typer

from teamgain import __version__
from teamgain.cli import one, several, study, tools
from teamgain.cli.help import Command, Group
from teamgain.cli.options import Flag, Lang, for_typer
from teamgain.cli.terminal import tell
from teamgain.errors import InputError, NoTeamError, SystemFault
from teamgain.text.language import language, later, say

NO_TEAM, BAD_INPUT, SYSTEM_FAULT, INTERRUPTED = 1, 2, 3, 130

_COMMANDS: dict[Callable[..., None], str] = {
    one.form: later("Form the best team for a task."),
    several.split: later("Split everyone into teams, or among projects."),
    several.staff: later("Form one team for each task, with nobody on two."),
    one.score: later("Score a team, or a table of teams, that you already have."),
    tools.inspect: later("Show what was read from a roster, and how."),
    one.tradeoff: later("Show the best team of each size, and the λ at which it wins."),
    study.batch: later("Solve many tasks, each on its own. Run it again to resume."),
    study.generate: later("Write a random roster, as in the paper's experiments."),
    study.reproduce: later("Run the paper's experiments, and compare with its claims."),
    tools.serve: later("Open a web page, on this computer only, that does the whole job."),
}


def _app(arguments: Sequence[str]) -> typer.Typer:
    """Return the app in the current language. Only a command that is named gets its flags."""
    app = typer.Typer(
        cls=Group,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command, says in _COMMANDS.items():
        call = for_typer(command) if command.__name__ in arguments[:3] else lambda: None
        app.command(command.__name__, cls=Command, help=say(says), short_help=say(says))(call)

    def top(
        context: typer.Context,
        version: Annotated[
            bool, Flag(later("Show the version."), None, ("--version",)).for_typer()
        ] = False,
        lang: Annotated[str, Lang.__metadata__[0].for_typer()] = "en",
    ) -> None:
        if version:
            print(f"teamgain {__version__}")
            raise typer.Exit
        if context.invoked_subcommand is None:
            print(context.get_help())

    lines = (
        say("Form teams whose members learn the most from each other.") + "\n\n\b",
        say("Try the bundled, made-up roster:")
        + "  teamgain form example --need SQL,React --size 4",
        say("Or do it all in a web page:") + "  teamgain serve",
    )
    app.callback(invoke_without_command=True, help="\n".join(lines))(top)
    return app


def _language(arguments: Sequence[str]) -> str:
    """Help is worded before the flags are parsed, so this one is read ahead."""
    words = [
        part
        for word in arguments
        for part in (word.split("=", 1) if word.startswith("--lang=") else [word])
    ]
    return ["en", *(value for flag, value in pairwise(words) if flag == "--lang")][-1]


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Output that is piped or saved is UTF-8 on every system.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with language(_language(arguments)):
            return _run(arguments)
    except InputError as error:
        return _fail(str(error), BAD_INPUT)


def _run(arguments: Sequence[str]) -> int:
    try:
        status = _app(arguments)(list(arguments), prog_name="teamgain", standalone_mode=False)
        sys.stdout.flush()
        return status or 0
    except NoTeamError as error:
        return _fail(str(error), NO_TEAM)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except SystemExit:  # This is how Typer reports a closed pipe.
        return _system_fault(BrokenPipeError(0, say("the reader closed the pipe")))
    except OSError as error:
        return _system_fault(error)
    except MemoryError:
        message = "There is not enough memory for this input. Use a smaller roster, or set --size."
        return _fail(say(message), SYSTEM_FAULT)
    except Exception as error:
        # Typer's usage errors come from a package whose name depends on its version.
        if not hasattr(error, "format_message"):
            raise
        return _fail(" ".join([*error.format_message().split(), say("See --help.")]), BAD_INPUT)


def _system_fault(error: OSError) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again as it exits, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if isinstance(error, SystemFault):
        return _fail(str(error), SYSTEM_FAULT)
    cause = ": ".join(map(str, filter(None, [error.filename, error.strerror or error])))
    return _fail(say("The system could not finish the job: {cause}.", cause=cause), SYSTEM_FAULT)


def _fail(message: str, status: int) -> int:
    with suppress(OSError):
        tell(message)
    return status
