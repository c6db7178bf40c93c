"""Answers in the roster that a split was not told to use, and priorities that mean nothing."""

from teamgain.evaluate.cohort import Cohort
from teamgain.model.options.patterns import patterns_for
from teamgain.model.options.standard import PRIORITY, PROJECTS
from teamgain.request.priorities import named_levels, plain_measures
from teamgain.request.request import Request
from teamgain.request.validation import options_of
from teamgain.rules.worst import Worst
from teamgain.text.language import listing, say


def unused_priorities(request: Request, cohort: Cohort) -> list[str]:
    """A full order may well list measures that are not in use, but a sum or `worst` does not."""
    chosen = (m for m in named_levels(request[PRIORITY]) if m.parts or m == Worst.measure)
    idle = [measure.name for measure in plain_measures(chosen) if measure not in cohort.order]
    message = "--priority names {measures}, which no rule here uses. It has no effect."
    return [say(message, measures=listing(idle))] if idle else []


def unused_answers(request: Request) -> list[str]:
    """Name the flag for each kind of column that has one. The reader names kinds after flags."""
    roster, flags = request.roster, []
    options = {option.flag: option for option in options_of(request.job)}
    # These are the options that put columns to use.
    naming = (o for o in options.values() if o.flag[2:] in (*roster.reading.kinds.values(), "same"))
    used = {column for option in naming for column in request.matching(option)}
    for kind in dict.fromkeys(roster.reading.kinds.values()):
        columns = [
            c for c, its in roster.reading.kinds.items() if its == kind and c in roster.columns
        ]
        option = options.get(f"--{kind}")
        if kind == "choices":
            flags += [] if request[PROJECTS] else [f"{PROJECTS.flag} {PROJECTS.placeholder}"]
        elif option and not request[option] and columns and used.isdisjoint(columns):
            flags += [
                f'{option.flag} "{pattern}"'
                for pattern in patterns_for(columns, list(roster.columns))
            ]
    if not flags:
        return []
    return [
        say(
            "The roster has answers that were not used. To use them, add: {flags}",
            flags=" ".join(flags),
        )
    ]
