"""The days and the time of day in a slot, as forms and people write them."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from teamgain.read.survey.zones import without_zone
from teamgain.text.strings import fold

HOUR, DAY, WEEK = 60, 24 * 60, 7 * 24 * 60
_DAYS = (
    r"mon(days?)?|mo|montag|lundi|lunes|(周|週|星期)一",
    r"tue(s|sdays?)?|tu|di|dienstag|mardi|martes|(周|週|星期)二",
    r"wed(s|nesdays?)?|we|mi|mittwoch|mercredi|miércoles|(周|週|星期)三",
    r"thu(r|rs|rsdays?)?|(?<!\d)th|do|donnerstag|jeudi|jueves|(周|週|星期)四",
    r"fri(days?)?|fr|freitag|vendredi|viernes|(周|週|星期)五",
    r"sat(urdays?)?|sa|samstag|samedi|sábado|(周|週|星期)六",
    r"sun(days?)?|su|so|sonntag|dimanche|domingo|(周|週|星期)[日天]",
)
ANY_DAY = rf"(?<![a-z])(?:{'|'.join(_DAYS)})(?![a-z])"
_DAY_RANGE = re.compile(
    rf"(?P<first>{ANY_DAY})\.? ?(?:-|to|through|bis|至|到) ?(?P<last>{ANY_DAY})"
)
# As in timetables: "MWF 2-4pm", "TTh" or "M/W". Only capitals tell them from words.
_LETTERS = {"M": "mon", "Tu": "tue", "Th": "thu", "T": "tue", "W": "wed", "R": "thu", "F": "fri"}
_LETTER = re.compile("|".join(_LETTERS))
_LETTERED = re.compile(
    r"^(?=[MTWR](?:[MTWRF/]|[uh][TWRF/]))(?:M/?)?(?:Tu?/?)?(?:W/?)?(?:(?:Th|R)/?)?F?\b"
)
_DAY_SETS = {
    r"weekdays?|工作日": range(5),
    r"weekends?|wochenende|周末": range(5, 7),
    r"every ?day|daily|any day|每天": range(7),
}
# Each part of the day, with its first hour and the hour at which it ends.
PARTS = {
    r"mornings?|vormittags?|matin|mañana|上午|早上|(?<![\d.])(?<!\d )am": (8, 12),
    r"afternoons?|nachmittags?|après-midi|tarde|下午|(?<![\d.])(?<!\d )pm": (13, 17),
    r"evenings?|abends?|soir|晚上|晚": (17, 21),
    r"nights?|noche": (21, 24),
}
_TIME = r"(\d{1,2})(?:[:.h点]?([0-5]\d))?(?::00)?[h点]? ?(?:([ap])\.?(?:m\.?)?(?![a-z]))?"
_TO = r" ?(?:-|~|to|until|till|bis|à|至|到) ?"
_SPAN = re.compile(rf"(after|from|ab|before|until|till|bis)? ?{_TIME}(?:{_TO}{_TIME})?")
# Beside other words and numbers, a time counts only if it cannot be a date.
_PLAIN_SPAN = re.compile(rf"(?<![\d/.:-])(?=\d\d?(?::\d\d| ?[ap]m)){_TIME}{_TO}{_TIME}$")
_FILLER = re.compile(
    r"\b(?:on|at|in|the|and|or|between|only|all day|uhr|o'clock)\b|全天|[()\[\],&/、]"
)


class Slot(NamedTuple):
    """`start` and `end` are minutes from midnight. They are equal if only a start is given.

    With no time they are None. `rest` is what else the text says, such as "week 2". `zone` is the
    one that it states, and `is_part` tells that it names a part of the day and no hour.
    """

    days: tuple[int, ...]
    start: int | None = None
    end: int | None = None
    rest: str = ""
    zone: int | None = None
    is_part: bool = False

    @property
    def is_timed(self) -> bool:
        return self.start is not None and not self.rest


def parse_slots(texts: Iterable[str], meant: Mapping[str, str]) -> dict[str, Slot]:
    """Return the slot in each text. Whether "2" is in the afternoon depends on all of them.

    `meant` may give the hours of a part of the day, as {"morning": "9-12"}.
    """
    plain = {text: parse_slot(text, meant=meant) for text in texts}
    hours = {
        t // HOUR
        for text, slot in plain.items()
        if not re.search(r"[ap]\.?m|午|晚", fold(text))
        for t in (slot.start, slot.end)
        if t is not None and not slot.is_part
    }
    if hours & {0, 23}:
        return plain
    is_24 = max(hours, default=0) > 12 and any(
        re.search(r"(?<![\d:.])(1[3-9]|2\d)", text) for text in plain
    )
    return {
        text: slot
        if is_24 and (slot.start == slot.end or ":" in text)
        else parse_slot(text, range(1, 7), meant)
        for text, slot in plain.items()
    }


def parse_slot(
    text: str, afternoon: Collection[int] = (), meant: Mapping[str, str] | None = None
) -> Slot:
    """Read "Monday 8AM", "Tue 13:00-15:00", "Mon-Fri mornings" or "周三 下午2点".

    The hours in `afternoon` are so, unless they have "am" or a leading zero.
    """
    text = _LETTERED.sub(lambda days: " ".join(_LETTERS[d] for d in _LETTER.findall(days[0])), text)
    key, zone = without_zone(fold(text))
    days, key = _days(key)
    key = re.sub(r"(12 ?)?(?<![a-z])(noon|midday)|中午$", "12pm", key).replace("midnight", "12am")
    rest, part = key, None
    for words, hours in PARTS.items():
        if found := re.search(rf"(?<![a-z])(?:{words})(?![a-z])", rest):
            rest, part = rest.replace(found[0], " "), hours if part is None else None
            rest = rest if _bare(rest) else (meant or {}).get(found[0], "")
    rest = _bare(rest)
    if not rest and part:
        return Slot(days, part[0] * HOUR, part[1] * HOUR, "", zone, True)
    is_late = bool(part and part[0] > 12)
    if (found := _SPAN.fullmatch(rest)) and (span := _span(found.groups(), is_late, afternoon)):
        return Slot(days, *span, "", zone)
    if (found := _PLAIN_SPAN.search(key)) and (span := _span((None, *found.groups()), False, ())):
        return Slot(days, *span, key[: found.start()].strip(" ,:"), zone)
    return Slot(days, rest=" ".join(key.split()).strip(" ,.:") if _bare(key) else "", zone=zone)


def _bare(text: str) -> str:
    return " ".join(_FILLER.sub(lambda f: "/" if f[0] == "/" else " ", text).split()).strip(" .:-/")


def _days(key: str) -> tuple[tuple[int, ...], str]:
    """Return the days that a folded text names, and the text without them."""

    def number(day: str) -> int:
        return next(at for at, forms in enumerate(_DAYS) if re.fullmatch(forms, day))

    days = set[int]()
    for found in _DAY_RANGE.finditer(key):
        first, last = number(found["first"]), number(found["last"])
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    key = _DAY_RANGE.sub(" ", key)
    for words, each in _DAY_SETS.items():
        key, count = re.subn(words, " ", key)
        days.update(each if count else ())
    days.update(number(found[0]) for found in re.finditer(ANY_DAY, key))
    return tuple(sorted(days)), re.sub(ANY_DAY, " ", key).strip()


def _span(
    groups: tuple[str | None, ...], is_late: bool, afternoon: Collection[int]
) -> tuple[int, int] | None:
    word, *parts = groups
    first, last = parts[:3], parts[3:] if parts[3] else parts[:3]
    half = last[2] or ("p" if is_late else None)
    start = _minutes(first[0], first[1], first[2] or half, afternoon)
    end = _minutes(last[0], last[1], half, afternoon)
    if max(start, end) > DAY:
        return None
    if not parts[3]:
        is_before = word in ("before", "until", "till", "bis")
        return (0, start) if is_before else (start, DAY if word else start)
    if end <= start and half and not first[2] and start >= DAY // 2 > start - end and end:
        start -= DAY // 2  # 11-1pm
    elif end < start < end + DAY // 2 < DAY and not last[2] and not str(last[0]).startswith("0"):
        end += DAY // 2  # 9-5
    return start, end if end >= start else end + DAY


def _minutes(hour: str | None, minute: str | None, half: str | None, late: Collection[int]) -> int:
    hours = int(hour or 0)
    if half and hours <= 12:
        hours = hours % 12 + 12 * (half == "p")
    elif hours in late and not str(hour).startswith("0"):
        hours += 12
    return HOUR * hours + int(minute or 0)
