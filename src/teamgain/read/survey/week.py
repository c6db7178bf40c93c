"""When people are free, as pieces of one week in one time zone."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.read.survey.answers import is_unanswered, meanings
from teamgain.read.survey.clock import Slot, parse_slots
from teamgain.read.survey.doubts import Candidate, OpenQuestion, Outcome, ask, quoted, refusal
from teamgain.read.survey.flags import ANSWER
from teamgain.read.survey.ticks import read_ticks
from teamgain.read.survey.timeline import SlotLine
from teamgain.read.survey.zones import AMBIGUOUS, parse_zone, show_zone
from teamgain.text.language import listing, say
from teamgain.text.strings import fold

# More unclear answers than this are people's own words, and no question can settle them.
MOST_ASKED = 12


@dataclass(frozen=True)
class Week:
    """`free[person]` holds indices into `slots`. Whoever is not in it is always free."""

    slots: Sequence[str]
    free: Mapping[int, frozenset[int]]


def read_week(
    request: Settings, free: Sequence[str], busy: Sequence[str], zones: str | None
) -> Week:
    outcome = partial(_outcome, free, busy, zones)
    can, cannot = read_ticks(request, free, True), read_ticks(request, busy, False)
    unclear = can.unclear | cannot.unclear
    if list(unclear.values()).count(False) > MOST_ASKED:
        message = "In the schedule, {answers} is no clear yes or no. It counts as busy."
        request.warn(say(message, answers=quoted(a for a in unclear if not unclear[a])))
    elif unclear:
        ask(request, _question_on(unclear, [*free, *busy], outcome))
    slots = parse_slots([*can.offered, *cannot.offered], meanings(request))
    offsets = _offsets(request, zones, outcome) if zones else {}
    stated = {
        person: slots[text].zone
        for ticks in (can, cannot)
        for person, own in ticks.ticked.items()
        for text in sorted(own)
        if slots[text].zone is not None
    }
    offsets = {p: zone for p, zone in stated.items() if zone is not None} | offsets
    home = Counter(offsets.values()).most_common(1)[0][0] if offsets else 0
    shifts = {
        home - z for z in (*offsets.values(), *(s.zone for s in slots.values())) if z is not None
    }
    _check_slots(request, slots, any(shifts))
    line = SlotLine(slots, shifts)
    number = {piece: at for at, piece in enumerate(line.names)}

    @cache
    def pieces(texts: frozenset[str], zone: int) -> frozenset[int]:
        moved = ((t, home - (zone if (own := slots[t].zone) is None else own)) for t in texts)
        return frozenset(map(number.__getitem__, line.pieces(moved)))

    def covered(texts: Set[str], person: int) -> frozenset[int]:
        return pieces(frozenset(texts), offsets.get(person, home))

    times = {
        p: covered(can.ticked.get(p, slots.keys()), p) - covered(cannot.ticked.get(p, set()), p)
        for p in request.people
        if p in can.ticked or cannot.ticked.get(p)
    }
    if never := [person for person, own in times.items() if not own]:
        names = listing(request.roster.names_of(never))
        request.warn(say("Free at none of the times: {names}.", names=names))
    zone = f" ({show_zone(home)})" if any(shifts) else ""
    return Week([name + zone for name in line.names.values()], times)


def _outcome(free: Sequence[str], busy: Sequence[str], zones: str | None, request: Settings) -> str:
    week = read_week(request, free, busy, zones)
    if not any(week.free.values()):
        raise InputError(say("Nobody is free at any time."))
    mean = sum(map(len, week.free.values())) / max(1, len(week.free))
    message = "{slots} slots, of which a person has {mean:.1f} free on average"
    return say(message, slots=len(week.slots), mean=mean)


def _question_on(
    unclear: Mapping[str, bool], columns: Sequence[str], outcome: Outcome
) -> OpenQuestion:
    """Marks on a scale may be free at either end of it."""

    def candidate(free: Sequence[str]) -> Candidate:
        values = [f"{answer}={'free' if answer in free else 'busy'}" for answer in unclear]
        some = say("Free only for {answers}", answers=quoted(free))
        meaning = say("Free") if len(free) == len(unclear) else some if free else say("Busy")
        return Candidate(meaning, ANSWER, values)

    ordered, half = tuple(sorted(unclear)), len(unclear) // 2
    taken = tuple(answer for answer in ordered if unclear[answer])
    readings = dict.fromkeys([taken, ordered, ordered[half:], ordered[:half], ()])
    candidates = list(map(candidate, readings))
    message = "In the schedule, {answers} is no clear yes or no. What does it mean?"
    return OpenQuestion(say(message, answers=quoted(unclear)), columns, candidates, outcome)


def _check_slots(request: Settings, slots: Mapping[str, Slot], is_shifted: bool) -> None:
    if is_shifted and (odd := [text for text, slot in slots.items() if slot.rest]):
        message = 'With --timezone, "{slot}" needs a day and a time, as in "Monday 14:00".'
        raise InputError(say(message, slot=odd[0]))
    kinds = {slot.is_part for slot in slots.values() if slot.is_timed}
    if True in kinds and (is_shifted or False in kinds):
        message = (
            "A morning counts as 8 to 12, an afternoon as 13 to 17 and an evening as 17 to 21. "
            'To change one, add --answer "morning=9-12".'
        )
        request.notes.append(say(message))
    odd = [text for text, slot in slots.items() if slot.rest and slot.start is None]
    if odd and kinds:
        message = (
            "{answers} is no time that is understood, so it matches only the same words. "
            'To say what it means, add --answer "{first}=Mon 9-12".'
        )
        request.warn(say(message, answers=quoted(odd), first=odd[0]))


def _offsets(request: Settings, column: str, outcome: Outcome) -> dict[int, int]:
    cells, meant = request.roster.columns[column], meanings(request)
    stated = {
        person: cells[person] for person in request.people if not is_unanswered(cells[person])
    }
    zones = {
        cell: parse_zone(meant.get(fold(cell), cell)) for cell in dict.fromkeys(stated.values())
    }
    if unknown := [cell for cell, zone in zones.items() if zone is None]:
        name = request.roster.names[next(p for p, cell in stated.items() if cell == unknown[0])]
        message = 'The {column} of {name} is "{value}". Write it as UTC+8 or Asia/Shanghai.'
        readings = product(*(AMBIGUOUS.get(fold(cell), ()) for cell in unknown))
        values = ([f"{a}={b}" for a, b in zip(unknown, each, strict=True)] for each in readings)
        candidates = (Candidate(listing(each), ANSWER, each) for each in values)
        text = say("Which time zone is {answers}?", answers=quoted(unknown))
        problem = say(message, column=column, name=name, value=unknown[0])
        raise refusal(request, problem, OpenQuestion(text, [column], candidates, outcome))
    if silent := [person for person in request.people if person not in stated]:
        names = listing(request.roster.names_of(silent))
        request.notes.append(
            say("With no time zone, and so in the commonest: {names}.", names=names)
        )
    return {person: zones[cell] or 0 for person, cell in stated.items()}
