"""Cuts slots that overlap into pieces, so that two people share a piece or they do not.

Every slot is a set of intervals on one line of minutes. The week comes first. After it, each
thing that is no time of the week, such as "slot A" or "3 March", has a day of its own.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

from teamgain.read.survey.clock import DAY, HOUR, WEEK, Slot
from teamgain.text.language import say

Interval = tuple[int, int]


class SlotLine:
    """`shifts` are the minutes by which some people's times move. `names` has the pieces' names."""

    def __init__(self, slots: Mapping[str, Slot], shifts: Collection[int]) -> None:
        self._slots, self._is_shifted = slots, any(shifts)
        self._days = sorted({day for slot in slots.values() for day in slot.days if not slot.rest})
        self._period = WEEK if self._days else DAY
        others = dict.fromkeys((s.days, s.rest) for s in slots.values() if s.rest)
        # Those of a day keep the order in which they first appear.
        self._others = sorted(
            others, key=lambda other: (other[0] or (7,), "" if other[0] else other[1])
        )
        self._bases = {other: WEEK + 2 * DAY * at for at, other in enumerate(self._others)}
        self._step = _usual_length(slots.values())
        self._intervals = {text: self._place(slot) for text, slot in slots.items()}
        self._fill_whole_days()
        # A zone that is half an hour off cuts no slot in two: it needs both halves to be free.
        cutting = {hours * HOUR for s in {0, *shifts} for hours in (s // HOUR, -(-s // HOUR))}
        covered = [each for shift in cutting for each in self._moved(slots, shift)]
        cuts = sorted({end for each in covered for end in each})
        self._pieces = list(pairwise(cuts))
        self._starts, self._ends = cuts[:-1], cuts[1:]
        self.names = self._named(self._inside(covered))

    def pieces(self, texts: Iterable[tuple[str, int]]) -> set[int]:
        """Return the pieces that some slots, each with its shift, cover whole."""
        moved = [each for text, shift in texts for each in self._moved([text], shift)]
        return self._inside(moved) & self.names.keys()

    def _place(self, slot: Slot) -> list[Interval]:
        start, end = (0, DAY) if slot.start is None or slot.end is None else (slot.start, slot.end)
        end += self._step * (start == end)
        if slot.rest:
            bases = [self._bases[slot.days, slot.rest]]
        else:
            bases = [day * DAY for day in slot.days or self._days or [0]]
        return [(base + start, base + end) for base in bases]

    def _fill_whole_days(self) -> None:
        """Beside "Monday 9:00" and "Monday 14:00", "Monday" means both, and not the night."""
        whole = [t for t, slot in self._slots.items() if slot.start is None and not slot.rest]
        parts: dict[int, list[Interval]] = {day: [] for day in range(7)}
        for text in self._slots.keys() - set(whole):
            for each in self._intervals[text]:
                for day in [each[0] // DAY] if each[0] < WEEK else self._slots[text].days:
                    parts[day].append(each)
        for text in whole:
            days = [each[0] // DAY for each in self._intervals[text]]
            self._intervals[text] = [
                each for day in days for each in parts[day] or [(day * DAY, (day + 1) * DAY)]
            ]

    def _moved(self, texts: Iterable[str], shift: int) -> list[Interval]:
        moved = []
        for start, end in (each for text in texts for each in self._intervals[text]):
            first = start if start >= WEEK else (start + shift) % self._period
            last = first + end - start
            wraps = first < self._period < last
            moved += [(first, self._period), (0, last - self._period)] if wraps else [(first, last)]
        return moved

    def _inside(self, intervals: Iterable[Interval]) -> set[int]:
        joined: list[list[int]] = []
        for start, end in sorted(intervals):
            if joined and start <= joined[-1][1]:
                joined[-1][1] = max(joined[-1][1], end)
            else:
                joined.append([start, end])
        return {
            piece
            for start, end in joined
            for piece in range(bisect_left(self._starts, start), bisect_right(self._ends, end))
        }

    def _named(self, pieces: set[int]) -> dict[int, str]:
        """A slot that no other cuts keeps its name, and is one piece even over several days."""
        own: dict[frozenset[int], str] = {}
        for text in self._slots:
            own.setdefault(frozenset(self._inside(self._moved([text], 0))), text)
        holders = Counter(piece for each in own for piece in each)
        names = {piece: self._name(*self._pieces[piece]) for piece in pieces}
        for each, text in own.items():
            is_alone = not self._is_shifted and all(holders[piece] == 1 for piece in each)
            if each and (is_alone or (self._is_shifted and len(each) == 1)):
                names[min(each)] = text
                for piece in each - {min(each)}:
                    del names[piece]
        return dict(sorted(names.items(), key=lambda item: self._order(self._starts[item[0]])))

    def _order(self, start: int) -> tuple[int, int]:
        days = (start // DAY,) if start < WEEK else self._others[(start - WEEK) // (2 * DAY)][0]
        return min(days, default=7), start

    def _name(self, start: int, end: int) -> str:
        week = [say("Monday"), say("Tuesday"), say("Wednesday"), say("Thursday"), say("Friday")]
        week += [say("Saturday"), say("Sunday")]
        if start < WEEK:
            words = [week[start // DAY]] if self._days else []
        else:
            days, rest = self._others[(start - WEEK) // (2 * DAY)]
            words = [*(week[day] for day in days), rest.capitalize()]
        return " ".join([*words, f"{_time(start)}–{_time(end)}"])


def _usual_length(slots: Iterable[Slot]) -> int:
    """A slot with no end lasts as long as the shortest step between two such, within limits."""
    timed = [(slot.start, slot.end) for slot in slots if slot.start is not None]
    starts = sorted({start for start, end in timed if start == end})
    longest = 2 * HOUR if all(start == end for start, end in timed) else HOUR
    return min(longest, min((b - a for a, b in pairwise(starts)), default=HOUR))


def _time(minutes: int) -> str:
    return f"{minutes % DAY // HOUR}:{minutes % HOUR:02}"
