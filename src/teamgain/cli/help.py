"""Typer's own words in `--help`, in the user's language."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from teamgain.text.language import later, say

_WORDS = (
    later("Usage:"),
    later("Arguments:"),
    later("Options:"),
    later("Commands:"),
    later("[required]"),
    later("Show this message and exit."),
)


def _translated(text: str) -> str:
    for words in _WORDS:
        text = text.replace(words, say(words))
    return text


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx))


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx))
