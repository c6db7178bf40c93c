"""Notes on what a split leaves unused: answers in the roster, and priorities."""

from teamgain.evaluate.cohort import Arrangement, Cohort
from teamgain.evaluate.unmet_wishes import ranks
from teamgain.model.options.patterns import patterns_for
from teamgain.model.options.standard import PRIORITY, PROJECTS, VETO
from teamgain.read.survey.choices import unused_vetoes
from teamgain.request.priorities import named_levels, plain_measures
from teamgain.request.request import Request
from teamgain.request.validation import options_of
from teamgain.rules.worst import Worst
from teamgain.rules.worst_choice import WORST_CHOICE
from teamgain.text.language import listing, say

LOW_CHOICE = 4


def unused_priorities(request: Request, cohort: Cohort) -> list[str]:
    """A full order may well list measures that are not in use, but a sum or `worst` does not."""
    chosen = (m for m in named_levels(request[PRIORITY]) if m.parts or m == Worst.measure)
    idle = [measure.name for measure in plain_measures(chosen) if measure not in cohort.order]
    message = "--priority names {measures}, which no rule here uses. It has no effect."
    return [say(message, measures=listing(idle))] if idle else []


def unused_worst(request: Request, arrangement: Arrangement) -> list[str]:
    """Offer `worst` where the default order leaves someone far down their list."""
    rank = max(ranks(arrangement).values(), default=0)
    if rank < LOW_CHOICE or request[PRIORITY] or request[WORST_CHOICE]:
        return []
    ahead = [m for m in arrangement.cohort.order if 0 < m.position < Worst.measure.position]
    names = ",".join(measure.name for measure in (*ahead, Worst.measure))
    message = "Someone has choice {rank}. To spare people their last choices, add: {flags}"
    return [say(message, rank=rank, flags=f"{PRIORITY.flag} {names}")]


def unused_answers(request: Request) -> list[str]:
    """Name the flag for each kind of column that has one. The reader names kinds after flags."""
    roster, flags = request.roster, []
    options = {option.flag: option for option in options_of(request.job)}
    # These are the options that put columns to use.
    names = (*roster.reading.kinds.values(), "same", VETO.name)
    naming = (option for option in options.values() if option.flag[2:] in names)
    used = {column for option in naming for column in request.matching(option)}
    used.update(unused_vetoes(request))  # They have a warning of their own.
    for kind in dict.fromkeys(roster.reading.kinds.values()):
        columns = [
            c for c, its in roster.reading.kinds.items() if its == kind and c in roster.columns
        ]
        option = options.get(f"--{kind}")
        if kind == "choices":
            flags += [] if request[PROJECTS] else [f"{PROJECTS.flag} {PROJECTS.placeholder}"]
        elif (
            option
            and option is not VETO
            and not request[option]
            and columns
            and used.isdisjoint(columns)
        ):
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
