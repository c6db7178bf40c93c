"""An answer to a doubt is offered only after the file was read with it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from teamgain.errors import InputError
from teamgain.model.doubt import MOST_ANSWERS, Answer, Doubt
from teamgain.model.roster import Roster
from teamgain.text.language import say, say_count, titled
from teamgain.text.shell import as_typed

Flags = tuple[str, ...]
# More questions than these are put in a later round.
_MOST_DOUBTS = 6


def tried(
    doubts: Sequence[Doubt], read: Callable[[Flags], Roster], rows: int | None
) -> list[Doubt]:
    """Keep the answers that work and differ, each labelled with what it gives.

    `read` reads the file with more flags: all of it, or its first `rows` rows.
    """
    kept = []
    for doubt in doubts[:_MOST_DOUBTS]:
        different: dict[object, Answer] = {}
        for (label, flags), roster in _outcomes(doubt.answers, read):
            key = roster.names, roster.skills, *(array.tobytes() for array in roster.holdings)
            label = titled(label, _outcome(roster, rows))
            different.setdefault(key, Answer(label, flags))
            if len(different) == MOST_ANSWERS:
                break
        kept += [doubt._replace(answers=tuple(different.values()))] if different else []
    return kept


def _outcomes(
    answers: Sequence[Answer], read: Callable[[Flags], Roster], is_first: bool = True
) -> Iterator[tuple[Answer, Roster]]:
    """An answer that leads to another refusal is completed by the answers to that one, last."""
    completed = []
    for answer in answers:
        try:
            yield answer, read(answer.flags)
        except InputError as error:
            completed += [
                Answer(
                    say("; ").join([answer.label, more.label]), _merged(answer.flags, more.flags)
                )
                for doubt in error.doubts[:1]
                for more in doubt.answers
            ]
    if is_first:
        yield from _outcomes(completed, read, is_first=False)


def _merged(flags: Flags, more: Flags) -> Flags:
    """Return both, without the earlier of two equal flags."""
    later = list(zip(more[::2], more[1::2], strict=True))
    kept = (pair for pair in zip(flags[::2], flags[1::2], strict=True) if pair not in later)
    return (*chain.from_iterable(kept), *more)


def _outcome(roster: Roster, rows: int | None) -> str:
    counts = say(
        "{people}, {skills}",
        people=say_count("{count:,} person", "{count:,} people", len(roster)),
        skills=say_count("{count:,} skill", "{count:,} skills", len(roster.skills)),
    )
    return say("{counts} in the first {rows:,} rows", counts=counts, rows=rows) if rows else counts


def as_warning(doubt: Doubt) -> str:
    """Return the question, the answer that was taken, and the flags of the next likeliest."""
    taken, other = doubt.answers[:2]
    return say(
        '{question} Taken: "{taken}". For "{other}", add {flags}',
        question=doubt.question,
        taken=taken.label,
        other=other.label,
        flags=as_typed(other.flags),
    )
