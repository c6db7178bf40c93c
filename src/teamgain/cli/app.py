"""The commands together, and how each failure ends: one line, and an exit status."""

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from teamgain import __version__
from teamgain.cli import one, several, study, tools
from teamgain.cli.options import with_groups
from teamgain.cli.terminal import tell
from teamgain.errors import InputError, NoTeamError

NO_TEAM, BAD_INPUT, INTERRUPTED = 1, 2, 130

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(one.form, one.score, tools.inspect, one.tradeoff, several.split, several.staff),
    *(study.batch, study.generate, study.reproduce, tools.serve),
):
    app.command()(with_groups(command))


@app.callback(invoke_without_command=True)
def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """Form teams whose members learn the most from each other.

    \b
    Try the bundled, made-up roster:  teamgain form example --need SQL,React --size 4
    Or do it all in a web page:       teamgain serve
    """
    if version:
        print(f"teamgain {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Output that is piped or saved is UTF-8 on every system.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        status = app(list(arguments), prog_name="teamgain", standalone_mode=False)
        sys.stdout.flush()
        return status or 0
    except (InputError, NoTeamError) as error:
        tell(str(error))
        return BAD_INPUT if isinstance(error, InputError) else NO_TEAM
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MemoryError:
        tell("There is not enough memory for this input. Use a smaller roster, or set --size.")
        return BAD_INPUT
    except Exception as error:
        # Typer's usage errors come from a package whose name depends on its version.
        if not hasattr(error, "format_message"):
            raise
        tell(f"{' '.join(error.format_message().split())} See --help.")
        return BAD_INPUT
