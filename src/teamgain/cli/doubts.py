"""Doubts about how a file was read: asked in a terminal, and otherwise shown with their flags.

An answer is only flags. The command runs again with them, just as it would if they were typed.
"""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from teamgain.cli.terminal import tell
from teamgain.model.doubt import Answer, Doubt
from teamgain.text.language import say, sentences
from teamgain.text.shell import as_typed
from teamgain.text.strings import printable

LONGEST_FLAGS = 400  # characters of one answer in a warning


class Answered(Exception):
    """An answer has added flags, so the files must be read again."""


@dataclass
class Interview:
    """The doubts of one command. `open` are those that nobody was asked about."""

    may_ask: bool = False
    flags: list[str] = field(default_factory=list)
    open: list[Doubt] = field(default_factory=list)
    _asked: set[tuple[str, tuple[str, ...]]] = field(default_factory=set)

    def ask(self, doubts: Iterable[Doubt]) -> None:
        """Put each new question, if that is allowed. Raises `Answered` for an answer with flags."""
        for doubt in doubts:
            if self.may_ask and doubt.answers and doubt[:2] not in self._asked:
                if (answer := _choose(doubt)) is None:
                    self.may_ask = False
                    return
                self._asked.add(doubt[:2])
                if answer.flags:
                    self.flags += answer.flags
                    raise Answered

    def warn(self, warnings: Iterable[str], doubts: Iterable[Doubt] = ()) -> None:
        """Print warnings, and each open doubt once, in place of a warning that repeats it."""
        doubts = list(doubts)
        self.ask(doubts)
        new = [d for d in doubts if d not in self.open and d[:2] not in self._asked]
        self.open += new
        questions = [text for text, _ in self._asked] + [doubt.question for doubt in self.open]
        for warning in warnings:
            if not any(question in warning for question in questions):
                tell(say("Warning: {warning}", warning=warning))
        for doubt in new:
            warning = sentences([doubt.question, say("The first answer is taken.")])
            tell(say("Warning: {warning}", warning=warning))
            _show_answers(doubt)

    def refuse(self, message: str, doubts: Iterable[Doubt]) -> None:
        """Print why a file is refused, and ask or show how it could be read."""
        doubts = list(doubts)
        tell(message)
        self.ask(doubts)
        self.open = [*doubts, *(doubt for doubt in self.open if doubt not in doubts)]
        for doubt in doubts:
            if len(doubts) > 1 or doubt.question not in message:
                tell(doubt.question)
            _show_answers(doubt)


INTERVIEW = ContextVar[Interview]("interview")


def can_ask(arguments: Sequence[str]) -> bool:
    """Someone must be at the terminal, and every input must be there to be read again."""
    if not {"--json", "--no-input", "-"}.isdisjoint(arguments):
        return False
    is_terminal = all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout))
    return is_terminal and not any(map(_is_pipe, arguments))


def _is_pipe(argument: str) -> bool:
    with suppress(OSError, ValueError):
        return Path(argument).is_fifo()
    return False


def _choose(doubt: Doubt) -> Answer | None:
    """Return the answer whose number is typed, or None once the input has ended."""
    answers = dict(enumerate(doubt.answers, 1))
    lines = [doubt.question, *(f"  {number}. {label}" for number, (label, _) in answers.items())]
    print("", *map(printable, lines), sep="\n")
    while True:
        print(say("Type a number, or press Enter for 1:"), end=" ", flush=True)
        line = sys.stdin.readline()
        if not line:
            print()
            return None
        typed = line.strip().rstrip(".。") or "1"
        if typed.isdecimal() and len(typed) < 9 and int(typed) in answers:
            return answers[int(typed)]


def _show_answers(doubt: Doubt) -> None:
    for number, (label, flags) in enumerate(doubt.answers, 1):
        typed = as_typed(flags)
        if len(typed) > LONGEST_FLAGS:
            typed = say("(many flags: answer in a terminal, or see --json)")
        tell(f"  {number}. {label}")
        if typed:
            tell(f"     {typed}")
