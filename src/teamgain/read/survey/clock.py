"""Times of the week and time zones, as forms write them."""

import re
from datetime import datetime
from typing import NamedTuple

from teamgain.text.strings import fold

DAY, WEEK = 24 * 60, 7 * 24 * 60
_DAYS = (
    r"mon(days?)?|mo|montag|lundi|lunes|(周|週|星期)一",
    r"tue(s|sdays?)?|tu|di|dienstag|mardi|martes|(周|週|星期)二",
    r"wed(s|nesdays?)?|we|mi|mittwoch|mercredi|miércoles|(周|週|星期)三",
    r"thu(r|rs|rsdays?)?|th|do|donnerstag|jeudi|jueves|(周|週|星期)四",
    r"fri(days?)?|fr|freitag|vendredi|viernes|(周|週|星期)五",
    r"sat(urdays?)?|sa|samstag|samedi|sábado|(周|週|星期)六",
    r"sun(days?)?|su|so|sonntag|dimanche|domingo|(周|週|星期)[日天]",
)
_TIME = re.compile(r"(\d{1,2})(?:[:.h点](\d\d))? ?(?:([ap])\.?m\b)?")
_FILLER = re.compile(r"noon|midday|midnight|to|bis|uhr|[上下]午|晚上?|[\s,.~–—至到点h-]")
_DATE = re.compile(r"\d\s+\d|/")
_OFFSET = re.compile(r"(?:utc|gmt|^) ?([+-]) ?(\d{1,2})(?::?(\d\d)|\.(5|75))?(?!\d)")
# Minutes east of UTC. CST, IST and the like mean several zones, and are left out.
_ABBREVIATIONS = {
    **{"utc": 0, "gmt": 0, "z": 0, "0": 0, "cet": 60, "cest": 120, "eet": 120, "eest": 180},
    **{"est": -300, "edt": -240, "cdt": -300, "mst": -420, "mdt": -360, "pst": -480, "pdt": -420},
    **{"jst": 540, "kst": 540, "hkt": 480, "sgt": 480, "aest": 600, "aedt": 660, "北京时间": 480},
}
_REGIONS = {
    "eastern": "America/New_York",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "pacific": "America/Los_Angeles",
}


class Span(NamedTuple):
    """`start` is in minutes from Monday at 0:00. A `length` of 0 is not known."""

    start: int
    length: int


def parse_day(text: str) -> int | None:
    key = fold(text)
    days = enumerate(_DAYS)
    return next((at for at, day in days if re.search(rf"(?<![a-z])({day})(?![a-z])", key)), None)


def parse_span(text: str) -> Span | None:
    """Return the time in a slot such as "Monday 8AM", "Tue 13:00-15:00" or "周三 下午2点"."""
    key = re.sub("noon|midday", "12pm", fold(text).replace("afternoon", ""))
    key = key.replace("midnight", "12am")
    day, times = parse_day(key), _TIME.findall(key)
    if day is None or not 1 <= len(times) <= 2:
        return None
    half = times[-1][2] or ("p" if re.search("下午|晚", key) else "")
    end = _minutes(times[-1][0], times[-1][1], half)
    start = _minutes(times[0][0], times[0][1], times[0][2] or half)
    if start > end > 0 and not times[0][2] and half:  # 11-1pm
        start -= DAY // 2
    return Span(day * DAY + start, (end - start) % DAY) if max(start, end) <= DAY else None


def plain_span(text: str) -> Span | None:
    """As `parse_span`, for a text that says nothing else: not "Week 2, Monday 9:00"."""
    rest = _FILLER.sub("", _TIME.sub("", _without_day(text)))
    return None if rest or _DATE.search(text) else parse_span(text)


def _without_day(text: str) -> str:
    day, key = parse_day(text), fold(text)
    return key if day is None else re.sub(rf"(?<![a-z])({_DAYS[day]})(?![a-z])", "", key, count=1)


def span_key(span: Span) -> str:
    return f"@{span.start}+{span.length}" if span.length else f"@{span.start}"


def slot_key(text: str) -> str:
    """Return a key that is equal for "Tue 2-4pm" and "Tuesday 14:00-16:00"."""
    if span := plain_span(text):
        return span_key(span)
    day = parse_day(text)
    return fold(text) if day is None else f"{day}@{_without_day(text).strip(' ,.:')}"


def _minutes(hour: str, minute: str, half: str) -> int:
    hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    return 60 * hours + int(minute or 0)


def parse_zone(text: str) -> int | None:
    """Return minutes east of UTC. A place such as Asia/Shanghai has its offset of today."""
    from zoneinfo import ZoneInfo

    key = fold(text)
    if found := _OFFSET.search(key) or _OFFSET.fullmatch("+" + key):
        minutes = 60 * int(found[2]) + int(found[3] or {"5": 30, "75": 45}.get(found[4], 0))
        return None if minutes > 14 * 60 else minutes if found[1] == "+" else -minutes
    if key in _ABBREVIATIONS:
        return _ABBREVIATIONS[key]
    if re.search(r"[(\[](utc|gmt)[)\]]", key):
        return 0
    name = _REGIONS.get(key.removesuffix(" time"), text.strip().replace(" ", "_"))
    for spelling in (name, name.title()) if re.fullmatch(r"[\w-]+(/[\w+-]+){1,2}", name) else ():
        try:
            offset = datetime.now(ZoneInfo(spelling)).utcoffset()
        except (KeyError, ValueError, OSError):
            continue
        return int(offset.total_seconds()) // 60 if offset else 0
    return None


def show_zone(offset: int) -> str:
    hours, minutes = divmod(abs(offset), 60)
    return f"UTC{'-' if offset < 0 else '+'}{hours}" + (f":{minutes:02}" if minutes else "")
