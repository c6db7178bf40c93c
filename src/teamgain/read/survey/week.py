"""When people are free: from lists of slots, or from a form's grid of days and hours."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from teamgain.errors import InputError
from teamgain.read.survey.answers import is_unanswered
from teamgain.read.survey.clock import (
    DAY,
    WEEK,
    Span,
    parse_day,
    parse_span,
    parse_zone,
    plain_span,
    show_zone,
    span_key,
)
from teamgain.read.survey.ticks import read_ticks
from teamgain.text.language import listing, say
from teamgain.text.strings import fold

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings


@dataclass(frozen=True)
class Week:
    """`free[person]` holds indices into `slots`. Whoever is not in it is always free."""

    slots: Sequence[str]
    free: Mapping[int, frozenset[int]]


def read_week(
    request: "Settings", free: Sequence[str], busy: Sequence[str], zones: str | None
) -> Week:
    offered, can = read_ticks(request, free, True)
    others, cannot = read_ticks(request, busy, False)
    shown = others | offered
    for key, pieces in _overlapping(shown).items():
        del shown[key]
        shown |= pieces
        for own in (own for own in (*can.values(), *cannot.values()) if key in own):
            own.remove(key)
            own.update(pieces)
    keys = sorted(shown, key=lambda key: _place_in_week(shown[key]))
    number = {key: at for at, key in enumerate(keys)}
    week = Week(
        [shown[key] for key in keys],
        {
            person: frozenset(
                number[k] for k in can.get(person, shown.keys()) - cannot.get(person, set())
            )
            for person in request.people
            if person in can or cannot.get(person)
        },
    )
    if never := [person for person, slots in week.free.items() if not slots]:
        names = listing(request.roster.names_of(never))
        request.warn(say("Free at none of the times: {names}.", names=names))
    return week if zones is None else _in_one_zone(request, week, zones)


def _place_in_week(slot: str) -> tuple[int, int, str]:
    span, day = parse_span(slot), parse_day(slot)
    # Parts of a day keep the order in which they first appear.
    return 7 if day is None else day, span.start if span else 0, fold(slot) if day is None else ""


def _overlapping(shown: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """Cut each slot where another starts or ends inside it. Return the pieces' names by key."""
    spans = {key: span for key, slot in shown.items() if (span := plain_span(slot))}
    cuts = sorted({time for span in spans.values() for time in (span.start, sum(span))})
    found = {}
    for key, span in spans.items():
        inside = [time for time in cuts if span.start <= time <= sum(span)]
        if len(inside) > 2:
            pieces = [Span(start, end - start) for start, end in pairwise(inside)]
            found[key] = {span_key(each): _name(each) + "–" + _time(sum(each)) for each in pieces}
    # A slot that is only a start means the piece that starts then.
    starts = {
        key.partition("+")[0]: (key, name) for each in found.values() for key, name in each.items()
    }
    starts |= {
        k.partition("+")[0]: (k, shown[k]) for k, s in spans.items() if s.length and k not in found
    }
    points = (key for key, span in spans.items() if not span.length)
    return found | {key: dict([starts[key]]) for key in points if key in starts}


def _in_one_zone(request: "Settings", week: Week, column: str) -> Week:
    """Move everyone's times to the commonest zone. A slot is free if all of it is."""
    offsets = _offsets(request, column)
    home = Counter(offsets.values()).most_common(1)[0][0] if offsets else 0
    shifts = {person: home - offsets.get(person, home) for person in week.free}
    if not any(shifts.values()):
        return week
    spans = _spans(week.slots)
    slots = dict(zip(spans, week.slots, strict=True))
    covered = {minute for span in spans for minute in _minutes(span, 0)}
    for shift in sorted(set(shifts.values()), key=abs):
        for span in spans:
            if covered.isdisjoint(minutes := _minutes(span, shift)):
                covered |= minutes
                moved = Span((span.start + shift) % WEEK, span.length)
                slots[moved] = _name(moved)
    ordered = sorted(slots)
    wanted = [_minutes(span, 0) for span in ordered]
    moved_by = {shift: [_minutes(span, shift) for span in spans] for shift in set(shifts.values())}
    free = {}
    for person, own in week.free.items():
        minutes = set().union(*(moved_by[shifts[person]][slot] for slot in own))
        free[person] = frozenset(at for at, slot in enumerate(wanted) if slot <= minutes)
    return Week([f"{slots[span]} ({show_zone(home)})" for span in ordered], free)


def _minutes(span: Span, shift: int) -> set[int]:
    """Return the five-minute steps that a span covers."""
    return {(span.start + shift + at) % WEEK // 5 for at in range(0, span.length, 5)}


def _name(span: Span) -> str:
    days = [say("Monday"), say("Tuesday"), say("Wednesday"), say("Thursday"), say("Friday")]
    days += [say("Saturday"), say("Sunday")]
    return f"{days[span.start % WEEK // DAY]} {_time(span.start)}"


def _time(minutes: int) -> str:
    return f"{minutes % DAY // 60}:{minutes % 60:02}"


def _spans(slots: Sequence[str]) -> list[Span]:
    """A slot with no end lasts as long as the shortest step between two slots."""
    spans = []
    for slot in slots:
        if (span := parse_span(slot)) is None:
            message = 'With --timezone, "{slot}" needs a day and a time, as in "Monday 14:00".'
            raise InputError(say(message, slot=slot))
        spans.append(span)
    steps = (b - a for a, b in pairwise(sorted({span.start % DAY for span in spans})))
    usual = min(steps, default=60)
    return [Span(span.start, span.length or min(usual, 120)) for span in spans]


def _offsets(request: "Settings", column: str) -> dict[int, int]:
    cells = request.roster.columns[column]
    stated = [person for person in request.people if not is_unanswered(cells[person])]
    zones, offsets = {cell: parse_zone(cell) for cell in {cells[p] for p in stated}}, {}
    for person in stated:
        if (offset := zones[cells[person]]) is None:
            message = 'The {column} of {name} is "{value}". Write it as UTC+8 or Asia/Shanghai.'
            name = request.roster.names[person]
            raise InputError(say(message, column=column, name=name, value=cells[person]))
        offsets[person] = offset
    if silent := [person for person in request.people if person not in offsets]:
        names = listing(request.roster.names_of(silent))
        request.notes.append(
            say("With no time zone, and so in the commonest: {names}.", names=names)
        )
    return offsets
