"""Which slots each person ticked: in lists, in a grid of days and hours, or a column for each."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from teamgain.read.survey.answers import is_any, is_none, is_unanswered, labels
from teamgain.read.survey.clock import parse_day, parse_span, slot_key
from teamgain.text.language import listing, say
from teamgain.text.strings import fold, split_column

if TYPE_CHECKING:
    from teamgain.model.options.settings import Settings

_YES = {"x", "yes", "y", "1", "true", "✓", "✔", "√", "ok", "是", "ja", "oui", "sí", "si"}
_NO = {"n", "✗", "×"}
_FREE = {"free", "available", "有空", "空闲", "可以", "方便", "frei", "libre", "disponible"}
_BUSY = {
    *("busy", "unavailable", "not available", "not free", "没空", "没有空", "忙", "忙碌", "有课"),
    *("不行", "不可以", "不方便", "belegt", "occupé", "indisponible", "ocupado"),
}
Cells = Sequence[Sequence[str]]


class Ticks(NamedTuple):
    """`shown` has the name of each slot by its key, and `ticked` the keys of each who answered."""

    shown: dict[str, str]
    ticked: dict[int, set[str]]


def read_ticks(request: "Settings", columns: Sequence[str], are_free: bool) -> Ticks:
    lists = [split_column(request.roster.columns[column]) for column in columns]
    answers = Counter(item for cells in lists for items in cells for item in items)
    told = {item: count for item, count in answers.items() if not is_unanswered(item)}
    yes_or_no = sum(count for item, count in told.items() if _says(item, are_free) is not None)
    if any(_says(item, are_free) for item in told) and 2 * yes_or_no > sum(told.values()):
        return _one_slot_each(request, columns, lists, are_free)
    hours: dict[str, str] = {}
    for item in (item for item in told if not (is_none(item) or is_any(item))):
        hours.setdefault(fold(item), item)
    return _listed(request, labels(columns), lists, hours)


def _says(answer: str, are_free: bool) -> bool | None:
    """Tell whether an answer ticks its column, or return None if it is no yes or no."""
    key = fold(answer)
    if key in _FREE or key in _BUSY:
        return (key in _FREE) == are_free
    return True if key in _YES else False if key in _NO or is_none(key) else None


def _one_slot_each(
    request: "Settings", columns: Sequence[str], lists: Sequence[Cells], are_free: bool
) -> Ticks:
    found, unclear = Ticks({}, {}), dict[str, None]()
    for label, cells in zip(labels(columns), lists, strict=True):
        found.shown[key := slot_key(label)] = label
        for person in request.people:
            for answer in (item for item in cells[person] if not is_unanswered(item)):
                says = _says(answer, are_free)
                unclear |= {f'"{answer}"': None} if says is None else {}
                ticks = not are_free if says is None else says
                found.ticked.setdefault(person, set()).update([key] * ticks)
    if unclear:
        message = "In the schedule, {answers} is no clear yes or no. It counts as busy."
        request.warn(say(message, answers=listing(list(unclear))))
    return found


def _listed(
    request: "Settings", named: Sequence[str], lists: Sequence[Cells], hours: dict[str, str]
) -> Ticks:
    found, is_grid = Ticks({}, {}), len(named) > 1 and _is_grid(named, list(hours.values()))
    for label, cells in zip(named, lists, strict=True):
        slots = {key: _joined(label, hour) if is_grid else hour for key, hour in hours.items()}
        keys = {key: slot_key(slot) for key, slot in slots.items()}
        for key, slot in slots.items():
            found.shown.setdefault(keys[key], slot)
        meaning = {
            item: set(keys.values()) if is_any(item) else {keys.get(fold(item), "")} - {""}
            for item in {item for items in cells for item in items}
            if not is_unanswered(item)
        }
        for person in request.people:
            for item in filter(meaning.__contains__, cells[person]):
                found.ticked.setdefault(person, set()).update(meaning[item])
    return found


def _is_grid(named: Sequence[str], items: Sequence[str]) -> bool:
    """Columns such as "Slot 1" and "Slot 2" hold whole slots. Those of a grid hold halves."""
    numbered = all(label.isdecimal() and int(label) <= len(named) for label in named)
    return not numbered and not all(map(parse_span, items))


def _joined(label: str, item: str) -> str:
    day_last = parse_day(label) is None and parse_day(item) is not None
    return f"{item} {label}" if day_last else f"{label} {item}"
