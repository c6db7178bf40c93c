"""A short list of choices earns no advantage: whoever gives one accepts every other project."""

from dataclasses import replace
from statistics import median_low
from typing import Any

from teamgain.errors import InputError
from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import SPLITS, Option, count, optional
from teamgain.model.options.settings import Settings
from teamgain.read.survey.choices import Choices, read_choices
from teamgain.text.language import later, listing, say

MIN_CHOICES = Option(
    "min_choices",
    optional(count(1)),
    SPLITS,
    later("Whoever listed fewer projects accepts all others, as their next choice."),
    "N",
    "3",
    label=later("Fewest choices that a list must have"),
    group=Group.PROJECTS,
    control=Control(
        "count",
        hint=later("Whoever listed fewer projects accepts all others, as their next choice."),
        least=1,
        requires=("projects",),
    ),
)


def accepted_choices(request: Settings) -> Choices | None:
    """Return the ranks that all rules on choices use. Someone who chose nothing still has none."""
    choices, least = request.once(read_choices), request[MIN_CHOICES]
    if choices is None:
        if least:
            raise needs_choices(MIN_CHOICES)
        return None
    if least is None:
        _note_short_lists(request, choices)
        return choices
    projects = range(len(choices.projects))
    filled = {
        person: {**dict.fromkeys(projects, max(ranks.values()) + 1), **ranks}
        for person, ranks in choices.ranks.items()
        if len(ranks) < least
    }
    return replace(choices, ranks={**choices.ranks, **filled})


def needs_choices(option: Option[Any]) -> InputError:
    message = "{flag} needs --projects, and columns of choices (--choices)."
    return InputError(say(message, flag=option.flag))


def _note_short_lists(request: Settings, choices: Choices) -> None:
    usual = median_low(map(len, choices.ranks.values()))
    if short := [person for person, ranks in choices.ranks.items() if len(ranks) < usual]:
        message = (
            "Most people listed {count} projects or more. These listed fewer, which favours them: "
            "{names}. To prevent that, add --min-choices {count}."
        )
        names = listing(request.roster.names_of(short))
        request.notes.append(say(message, count=usual, names=names))
