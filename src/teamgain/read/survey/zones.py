"""Time zones, as people write them."""

import re
from datetime import datetime
from functools import cache

from teamgain.text.strings import fold

_OFFSET = re.compile(r"(?:utc|gmt|^) ?([+-]) ?(\d{1,2})(?::?(\d\d)|\.(5|75))?(?!\d)")
# Minutes east of UTC. CST, IST and the like mean several zones, and are asked about.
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
    **{"et": "America/New_York", "ct": "America/Chicago", "pt": "America/Los_Angeles"},
    **{"uk": "Europe/London", "china": "Asia/Shanghai", "beijing": "Asia/Shanghai"},
    **{"india": "Asia/Kolkata", "central european": "Europe/Paris"},
}
AMBIGUOUS = {
    "cst": ("America/Chicago", "Asia/Shanghai"),
    "ist": ("Asia/Kolkata", "Europe/Dublin", "Asia/Jerusalem"),
    "bst": ("UTC+1", "Asia/Dhaka"),
    "ast": ("America/Halifax", "Asia/Riyadh"),
}
_NAMES = "|".join(name for name in _ABBREVIATIONS if len(name) > 1)
_STATED = re.compile(rf"[(\[]?(?<![a-z])((?:utc|gmt) ?[+-] ?[\d:.]+|{_NAMES})(?![a-z])[)\]]?")


def parse_zone(text: str) -> int | None:
    """Return minutes east of UTC. A place such as Asia/Shanghai has its offset of today."""
    from zoneinfo import ZoneInfo

    key = fold(text)
    if found := _OFFSET.search(key) or _OFFSET.fullmatch("+" + key):
        minutes = 60 * int(found[2]) + int(found[3] or {"5": 30, "75": 45}.get(found[4], 0))
        return None if minutes > 14 * 60 else minutes if found[1] == "+" else -minutes
    if key in _ABBREVIATIONS:
        return _ABBREVIATIONS[key]
    if (stated := without_zone(key)[1]) is not None:
        return stated
    place = re.sub(r"^us[ /]|( standard| daylight)?( time)?( zone)?( ?[(,].*)?$", "", key)
    if name := _REGIONS.get(place) or _places().get(place.replace(" ", "_")):
        offset = datetime.now(ZoneInfo(name)).utcoffset()
        return int(offset.total_seconds()) // 60 if offset else 0
    return None


@cache
def _places() -> dict[str, str]:
    """Return each zone by its whole name, and by its city."""
    from zoneinfo import available_timezones

    names = sorted(name for name in available_timezones() if "/" in name)
    return {key: name for name in names for key in (name.lower(), name.lower().split("/")[-1])}


def without_zone(key: str) -> tuple[str, int | None]:
    """Return a folded text without the one zone that it states, and that zone."""
    stated = _STATED.findall(key)
    if len(stated) != 1 or not (stated[0] in _ABBREVIATIONS or _OFFSET.search(stated[0])):
        return key, None
    return _STATED.sub("", key).strip(), parse_zone(stated[0])


def show_zone(offset: int) -> str:
    hours, minutes = divmod(abs(offset), 60)
    return f"UTC{'-' if offset < 0 else '+'}{hours}" + (f":{minutes:02}" if minutes else "")
