"""Doubts about projects, choices and schedules. An answer is offered only after it was tried."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from teamgain.errors import InputError
from teamgain.model.doubt import MOST_ANSWERS, Answer, Doubt
from teamgain.model.options.option import Option
from teamgain.model.options.settings import Settings
from teamgain.read.table.orders import shortened
from teamgain.read.trials import as_warning
from teamgain.text import language
from teamgain.text.language import listing, titled

# Reads the files with the settings of an answer, and says what came out.
Outcome = Callable[[Settings], str]


class Candidate(NamedTuple):
    """An answer that is yet to be tried: what it means, and the values that say so."""

    meaning: str
    option: Option[Any]
    values: Sequence[str]


class OpenQuestion(NamedTuple):
    """The first of `candidates` is the likeliest."""

    text: str
    columns: Sequence[str]
    candidates: Iterable[Candidate]
    outcome: Outcome


class _Trial(Settings):
    """Settings whose own doubts are not pursued."""


def ask(request: Settings, question: OpenQuestion) -> None:
    """Record a doubt about a reading that goes on with the likeliest answer, and warn of it."""
    if len((doubt := _tried(request, question)).answers) > 1:
        request.doubts.append(doubt)
        request.warn(as_warning(doubt))


def refusal(request: Settings, problem: str, question: OpenQuestion) -> InputError:
    """Return the error of a reading that cannot go on, with the answers under which it can."""
    doubt = _tried(request, question)
    return InputError(problem, [doubt] if doubt.answers else [])


def quoted(texts: Iterable[str], most: int = 4) -> str:
    return listing([language.quoted(shortened(text)) for text in texts], most)


def _tried(request: Settings, question: OpenQuestion) -> Doubt:
    candidates = () if isinstance(request, _Trial) else question.candidates
    answers = filter(None, (_answer(request, each, question.outcome) for each in candidates))
    return Doubt(question.text, tuple(question.columns), tuple(islice(answers, MOST_ANSWERS)))


def _answer(request: Settings, candidate: Candidate, outcome: Outcome) -> Answer | None:
    meaning, option, texts = candidate
    if option.shape.repeats:
        value = (*request[option], *option.shape.clean(list(texts), option))
    else:
        value = option.shape.clean(texts[0], option)
    trial = _Trial(request.job, request.roster, {**request.values, option.name: value})
    try:
        result = outcome(replace(trial, seated=request.seated))
    except InputError:
        return None
    flags = tuple(word for text in texts for word in (option.flag, text))
    return Answer(titled(meaning, result), flags)
