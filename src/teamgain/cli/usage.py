"""Typer's usage errors in the user's language.

Their classes come from a package whose name depends on Typer's version, so they are told apart by
their own names.
"""

from collections.abc import Sequence
from typing import Any

from teamgain.errors import InputError
from teamgain.text.language import listing, say, sentences
from teamgain.text.strings import suggest


def misused(cause: str) -> InputError:
    return InputError(sentences([cause, say("See --help.")]))


def usage_error(error: Any, arguments: Sequence[str]) -> InputError:
    kind = type(error).__name__
    if kind == "NoSuchOption":
        flags = (
            [flag for each in error.ctx.command.params for flag in each.opts] if error.ctx else []
        )
        cause = say('"{name}" is not an option.', name=error.option_name)
        return misused(cause + suggest(error.option_name, flags))
    if kind == "BadOptionUsage":
        flag = error.option_name
        if flag != arguments[-1]:  # Only the last word can lack a value.
            return misused(say("{flag} takes no value.", flag=flag))
        return misused(say("{flag} needs a value.", flag=flag))
    if (parameter := getattr(error, "param", None)) is not None:
        is_flag = parameter.param_type_name == "option"
        name = max(parameter.opts, key=len) if is_flag else parameter.metavar
        if kind == "MissingParameter":
            return misused(say("{name} is missing.", name=name))
        # Typer converts no other kind of value.
        return misused(say("{flag} needs a whole number.", flag=name))
    return misused(" ".join(error.format_message().split()))


def unexpected(words: Sequence[str]) -> InputError:
    message = "No flag takes these words: {words}. Put quotes around a value that has spaces."
    return misused(say(message, words=listing(words)))


def unknown_command(name: str, commands: Sequence[str]) -> InputError:
    return misused(say('"{name}" is not a command.', name=name) + suggest(name, commands))
