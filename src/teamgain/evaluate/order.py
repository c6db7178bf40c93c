"""The lexicographic order of a cohort: those levels of a request that its rules give a meaning."""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.model.measure import HARD, Measure, Slack, weighted_sum
from teamgain.model.options.standard import STRICT
from teamgain.request.priorities import plain_measures
from teamgain.request.request import Request
from teamgain.text.language import listing, say


class Order(NamedTuple):
    """As the fields `order`, `only_parts` and `slack` of a `SeatPlan`."""

    order: Sequence[Measure]
    only_parts: int
    slack: Mapping[int, Slack]


def make_order(request: Request, used: Set[Measure]) -> Order:
    """Under --strict, whatever must be 0 comes first, also if it is a part of a sum."""
    narrowed = {level: own for level in request.levels if (own := _narrowed(level, used))}
    measures = plain_measures(narrowed.values())
    binding = [measure for measure in measures if request[STRICT] and not measure.wish]
    levels = list(dict.fromkeys([HARD, *binding, *narrowed.values()]))
    parts = [measure for measure in measures if measure not in levels]
    slack = {}
    for level, amount in request.slack.items():
        if level in binding:
            message = "--strict allows no slack on {name}. Remove one of the two."
            raise InputError(say(message, name=level.name))
        if level not in narrowed:
            raise _no_such_level(level, list(narrowed))
        slack[levels.index(narrowed[level])] = amount
    return Order((*levels, *parts), len(parts), slack)


def _narrowed(level: Measure, used: Set[Measure]) -> Measure | None:
    if not level.parts:
        return level if level in used else None
    parts = [(part, weight) for part, weight in level.parts if part in used]
    return weighted_sum(parts) if parts else None


def _no_such_level(level: Measure, levels: Sequence[Measure]) -> InputError:
    if whole := next((each for each in levels if level in each.members), None):
        message = '{name} is a part of a sum. Give the slack to all of it: --slack "{sum}=2".'
        return InputError(say(message, name=level.name, sum=whole.name))
    message = "--slack names {name}, which is not used here. Choose from: {measures}."
    return InputError(
        say(message, name=level.name, measures=listing([m.name for m in levels], None))
    )
