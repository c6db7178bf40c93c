"""Doubts about projects, choices and schedules. An answer is offered only after it was tried."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from teamgain.errors import InputError
from teamgain.model.doubt import MOST_ANSWERS, Answer, Doubt
from teamgain.model.options.option import Option
from teamgain.model.options.settings import Settings
from teamgain.text.language import listing, say

# Reads the files with the settings of an answer, and says what came out.
Outcome = Callable[[Settings], str]


class Candidate(NamedTuple):
    """An answer that is yet to be tried: what it means, and the values that say so."""

    meaning: str
    option: Option[Any]
    values: Sequence[str]


class Question(NamedTuple):
    """The first of `candidates` is the likeliest."""

    text: str
    columns: Sequence[str]
    candidates: Iterable[Candidate]
    outcome: Outcome


class _Trial(Settings):
    """Settings whose own doubts are not pursued."""


def ask(request: Settings, question: Question) -> None:
    """Record a doubt about a reading that goes on with the likeliest answer, and warn of it."""
    if len((doubt := _tried(request, question)).answers) > 1:
        request.doubts.append(doubt)
        message = "{question} It was read as: {answer}. For another reading, add: {flags}"
        flags = _typed(doubt.answers[1].flags)
        request.warn(
            say(message, question=question.text, answer=doubt.answers[0].label, flags=flags)
        )


def refusal(request: Settings, problem: str, question: Question) -> InputError:
    """Return the error of a reading that cannot go on, with the answers under which it can."""
    doubt = _tried(request, question)
    return InputError(problem, [doubt] if doubt.answers else [])


def quoted(texts: Iterable[str], most: int = 4) -> str:
    shortened = (text if len(text) <= 60 else f"{text[:35]}…{text[-20:]}" for text in texts)
    return listing([say('"{text}"', text=text) for text in shortened], most)


def _tried(request: Settings, question: Question) -> Doubt:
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
    return Answer(say("{meaning}: {result}", meaning=meaning, result=result), flags)


def _typed(flags: Sequence[str]) -> str:
    """Double quotes are those that every shell takes."""
    return " ".join(word if word.startswith("--") else f'"{word}"' for word in flags)
