"""Which of a person's answers is the latest."""

import re
from collections.abc import Sequence

from teamgain.text.strings import fold

_DATE = re.compile(r"(\d{1,4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,4})")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WORDED = re.compile(
    rf"(?:(\d{{1,2}})[ -])?({'|'.join(_MONTHS)})\w*\.?[ -](?:(\d{{1,2}}),? )?(\d{{2,4}})"
)


class Timeline:
    """A column of timestamps. Whether the day or the month comes first is told from all of it."""

    def __init__(self, cells: Sequence[str]) -> None:
        self._cells = cells
        dates = [found for cell in set(cells) if (found := _DATE.search(cell))]
        short = [(int(date[1]), int(date[2])) for date in dates if len(date[1]) < 4]
        self._orders = [
            day_first for day_first in (False, True) if all(pair[day_first] <= 12 for pair in short)
        ]

    def latest(self, records: Sequence[int]) -> int:
        """Return the latest record; or the last, where the times do not settle it."""
        winners = set()
        for day_first in self._orders:
            moments = [_moment(fold(self._cells[record]), day_first) for record in records]
            winners.add(max(zip(moments, records, strict=True))[1] if all(moments) else records[-1])
        return winners.pop() if len(winners) == 1 else records[-1]


def _moment(text: str, day_first: bool) -> tuple[float, ...]:
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return (float(text),)
    if date := _DATE.search(text):
        a, b, c = map(int, date.groups())
        day = (a, b, c) if len(date[1]) == 4 else (c, b, a) if day_first else (c, a, b)
    elif date := _WORDED.search(text):
        day = (int(date[4]), _MONTHS.index(date[2]) + 1, int(date[1] or date[3] or 1))
    else:
        return ()
    clock = _CLOCK.search(text)
    hour, minute, second = (int(part or 0) for part in clock.groups()) if clock else (0, 0, 0)
    if half := re.search(r"(?<![a-z])([ap])\.?m\b|([上下])午", text):
        hour = hour % 12 + 12 * ((half[1] or half[2]) in "p下")
    return (*day, hour, minute, second)
