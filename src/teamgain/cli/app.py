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
from teamgain.cli.doubts import INTERVIEW, Answered, Interview, can_ask
from teamgain.cli.help import Command, CommandList
from teamgain.cli.options import Flag, Lang, for_typer
from teamgain.cli.terminal import BAD_INPUT, INTERRUPTED, NO_TEAM, SYSTEM_FAULT, tell
from teamgain.cli.usage import usage_error
from teamgain.errors import InputError, NoTeamError, SystemFault
from teamgain.text.language import language, later, say
from teamgain.text.shell import as_typed

_COMMANDS: tuple[Callable[..., None], ...] = (
    *(one.form, one.score, one.tradeoff, several.split, several.staff),
    *(study.batch, study.generate, study.reproduce, tools.inspect, tools.serve),
)


def _app(arguments: Sequence[str]) -> typer.Typer:
    """Return the app in the current language. Only a command that is named gets its flags."""
    app = typer.Typer(
        cls=CommandList,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for command in _COMMANDS:
        call = for_typer(command) if command.__name__ in arguments[:3] else lambda: None
        app.command(command.__name__, cls=Command)(call)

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

    app.callback(invoke_without_command=True)(top)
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
        status = _until_answered(arguments)
        sys.stdout.flush()
        return status
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except SystemExit:  # This is how Typer reports a closed pipe.
        return _system_fault(BrokenPipeError(0, say("the reader closed the pipe")))
    except OSError as error:
        return _system_fault(error)
    except MemoryError:
        message = "There is not enough memory for this input. Use a smaller roster, or set --size."
        return _fail(say(message), SYSTEM_FAULT)


def _until_answered(arguments: Sequence[str]) -> int:
    """Run the command, and again with the flags of each answer to a doubt."""
    interview = Interview(can_ask(arguments))
    INTERVIEW.set(interview)
    end = arguments.index("--") if "--" in arguments else len(arguments)
    try:
        while True:
            with suppress(Answered):
                return _once([*arguments[:end], *interview.flags, *arguments[end:]], interview)
    finally:
        if interview.flags:
            tell(say("To skip these questions, add: {flags}", flags=as_typed(interview.flags)))


def _once(arguments: list[str], interview: Interview) -> int:
    try:
        return _app(arguments)(list(arguments), prog_name="teamgain", standalone_mode=False) or 0
    except NoTeamError as error:
        message, doubts, status = str(error), (), NO_TEAM
    except InputError as error:
        message, doubts, status = str(error), error.doubts, BAD_INPUT
    except Exception as error:
        # Typer's usage errors come from a package whose name depends on its version.
        if not hasattr(error, "format_message"):
            raise
        message, doubts, status = str(usage_error(error, arguments)), (), BAD_INPUT
    with suppress(OSError):
        interview.refuse(message, doubts)
    # A misreading may be why there is no team.
    if "--json" in arguments and (status == BAD_INPUT or interview.open):
        from teamgain.report.formats.json import dumps, refusal

        print(dumps(refusal(message, interview.open)))
    return status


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
