"""The levels of the lexicographic order, from --priority and --slack.

A level is one measure, or a weighted sum such as "rank+3*work-with". Every part of a sum is signed
so that less is better, so "rank+score" and "rank-score" are the same level.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.model.measure import FAIRNESS, HARD, SCORE, Measure, Slack, weighted_sum
from teamgain.model.need import Need
from teamgain.model.options.option import Pairs
from teamgain.rules import rule_kinds
from teamgain.rules.listed import Listed
from teamgain.rules.worst import Worst
from teamgain.text.language import listing, say
from teamgain.text.numbers import non_negative, parse_number
from teamgain.text.strings import fold, split_list, suggest

# Past these, the whole numbers that solvers make of a sum could overflow.
LARGEST_WEIGHT, WEIGHT_DECIMALS = 10_000, 4
_NUMBER = r"\d+(?:\.\d*)?|\.\d+"
_TERM = (
    r" ?(?P<sign>\+? ?-?) ?(?:(?P<before>{number}) ?[*x×]? ?)?(?P<name>{name})"
    r"(?: ?[*x×] ?(?P<after>{number}))? ?(?=[+-]|$)"
)


def known_measures() -> dict[str, Measure]:
    """Return every measure by name, in the default order."""
    known = {kind.measure for kind in rule_kinds()} - {HARD} | {Need.measure, FAIRNESS, SCORE}
    return {measure.name: measure for measure in sorted(known, key=lambda m: m.position)}


def named_levels(texts: Iterable[str]) -> list[Measure]:
    """Return the levels that --priority names.

    Someone who is off their list has no rank, so `worst` means nothing unless `listed` leads it.
    """
    levels = [parse_level(part) for text in texts for part in split_list(text) if part.strip()]
    if Worst.measure in (named := plain_measures(levels)) and Listed.measure not in named:
        first = next(at for at, level in enumerate(levels) if Worst.measure in level.members)
        levels.insert(first, Listed.measure)
    return list(dict.fromkeys(levels))


def plain_measures(levels: Iterable[Measure]) -> list[Measure]:
    """Return the measures of `levels`, with the parts of each sum in its place."""
    return list(dict.fromkeys(measure for level in levels for measure in level.members))


def parse_level(text: str) -> Measure:
    weights = defaultdict[Measure, Fraction](Fraction)
    for measure, weight in _terms(text.strip(), known_measures()):
        weights[measure] += weight
    return weighted_sum(weights.items())


def _terms(text: str, known: Mapping[str, Measure]) -> Iterator[tuple[Measure, Fraction]]:
    """A hyphen is a minus sign unless it is part of a measure's name."""
    names = "|".join(name.replace("-", "[- _]") for name in sorted(known, key=len, reverse=True))
    term, rest = re.compile(_TERM.format(number=_NUMBER, name=names)), fold(text)
    while True:
        if not (found := term.match(rest)):
            raise _unreadable(text, rest, list(known))
        measure = known[re.sub("[ _]", "-", found["name"])]
        weight = Fraction(found["before"] or 1) * Fraction(found["after"] or 1)
        if "-" in found["sign"] and measure.sign > 0:
            message = 'Less {name} is better, so add it in "{text}", and do not subtract it.'
            raise InputError(say(message, name=measure.name, text=text))
        if not 0 < weight <= LARGEST_WEIGHT or weight != round(weight, WEIGHT_DECIMALS):
            message = 'A weight in "{text}" must be from 0.0001 to 10000, with at most 4 decimals.'
            raise InputError(say(message, text=text))
        yield measure, weight
        if not (rest := rest[found.end() :]):
            return


def _unreadable(text: str, rest: str, names: Sequence[str]) -> InputError:
    word = re.match(rf"[ +-]*(?:(?:{_NUMBER}) ?[*x×] ?)?([^\W\d][\w -]*)(?:\+|$)", rest)
    if word is None:
        message = '"{text}" must be a measure, or a sum such as rank+3*work-with.'
        return InputError(say(message, text=text))
    message = '"{name}" is not a measure. Choose from: {measures}.'
    said = say(message, name=word[1].strip(), measures=listing(names, None))
    return InputError(said + suggest(word[1], names))


def parse_slack(pairs: Pairs) -> dict[Measure, Slack]:
    """Return the slack of each level, from pairs such as ("rank", 2) and ("rank", "5%")."""
    slack = {}
    for name, given in pairs:
        level, text = parse_level(name), fold(str(given))
        amount = given if isinstance(given, Fraction) else parse_number(text.removesuffix("%"))
        if amount is None or amount < 0:
            message = 'The slack of {name} must look like 2 or 5%, not "{value}".'
            raise InputError(say(message, name=level.name, value=given))
        amount = non_negative(amount, say("The slack of {name}", name=level.name))
        slack[level] = Slack(amount / 100, True) if text.endswith("%") else Slack(amount)
    return slack
