"""Which slots each person ticked: in lists, in a grid, in a column for each, or from and to."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.read.cells.levels import is_error
from teamgain.read.survey.answers import (
    is_any,
    is_none,
    is_unanswered,
    labels,
    meanings,
    second_marks,
    yes_or_no,
)
from teamgain.read.survey.clock import ANY_DAY, Slot, parse_slot
from teamgain.text.language import say
from teamgain.text.numbers import parse_number
from teamgain.text.strings import fold, split_column, split_list, tidy

_FREE = re.compile(
    r"free|available|preferred|ideal|works|(remote|online|virtual|zoom|in[ -]person)(ly)?( only)?|"
    r"on[ -]?(campus|site)|both|either|有空|空闲|可以|方便|线[上下]|frei|libre|disponible"
)
_BUSY = re.compile(
    r"busy|conflict|unavailable|not (available|free)|can'?t|cannot|"
    r"没有?空|忙碌?|有课|不(行|可以|方便)|"
    r"belegt|occupé|indisponible|ocupado"
)
_REMARK = re.compile(
    r" ?[(,;:/]| - | (?=but|only|on|in|remote|via|after|before|from|until)|(?<=yes) "
)
_ENDS = (
    re.compile(r"(?<![a-z])(from|starts?|begins?|earliest|von|début|desde)(?![a-z])|开始|起始"),
    re.compile(r"(?<![a-z])(to|until|till|ends?|finish|latest|bis|fin|hasta)(?![a-z])|结束|截止"),
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(rf"{_MONTH} \d\d?(,? \d{{4}})?|\d{{4}}-\d\d-\d\d", re.IGNORECASE)
# A spreadsheet gives a time a day in 1899, and seconds.
_PADDING = re.compile(r"(18|19)\d\d-\d\d-\d\d[ T]|(?<=\d:\d\d):00")
# Where one slot ends and the next begins, though no comma stands there.
_NEXT_SLOT = re.compile(
    rf"(?<=[\dm])(?: and | & | ?/ ?)(?=\d+(?::\d\d)? ?(?:[ap]m)? ?-|{ANY_DAY}\W+\d)|"
    rf"(?<=[\dm]) (?={ANY_DAY}\W+\d)",
    re.IGNORECASE,
)
MOST_OPTIONS, HIGHEST_MARK = 48, 5

_slot = lru_cache(maxsize=8192)(parse_slot)


class Ticks(NamedTuple):
    """`offered` has every slot that the form had, and `ticked` those of each who answered.

    `unclear` has the answers in a slot's own column that are no yes or no, and whether each was
    taken for free.
    """

    offered: list[str]
    ticked: dict[int, set[str]]
    unclear: dict[str, bool]


class _SlotColumn(NamedTuple):
    label: str
    cells: Sequence[str]


def read_ticks(request: Settings, headers: Sequence[str], are_free: bool) -> Ticks:
    # Ranks and "none" are what the choices' answers stand for.
    meant = {a: b for a, b in meanings(request).items() if b != "none" and not b.isdecimal()}
    columns = _spans_joined(request, {h: _cells(request, h, meant) for h in headers})
    answers = Counter(c for column in columns for c in column.cells if not is_unanswered(c))
    numbers = {answer: n for answer in answers if (n := parse_number(answer)) is not None}
    # Beside other numbers, 1 is an hour or a mark, and no tick.
    is_binary = set(numbers.values()) <= {0, 1}
    says = {a: _says(a, are_free) if is_binary or numbers.get(a, 0) == 0 else None for a in answers}
    are_marks = len(numbers) == len(answers) > 0 and max(numbers.values()) <= HIGHEST_MARK
    ticks = sum(count for answer, count in answers.items() if says[answer] is not None)
    is_ticked = any(says.values()) and 2 * ticks > answers.total()
    are_slots = all(_slot(c.label).days and _slot(c.label).is_timed for c in columns)
    if is_ticked or are_slots or (are_marks and len(columns) > 1):
        says |= dict.fromkeys(second_marks(zip(*(c.cells for c in columns), strict=True)))
        return _one_slot_each(request, columns, says, are_free)
    return _listed(request, columns, says, meant)


def _cells(request: Settings, header: str, meant: Mapping[str, str]) -> list[str]:
    cells = request.roster.columns[header]
    if (person := next((p for p in request.people if is_error(cells[p])), None)) is not None:
        raise _unreadable(request, person, header)
    clean = {cell: meant.get(fold(cell), _PADDING.sub("", cell)) for cell in set(cells)}
    return [clean[cell] for cell in cells]


def _unreadable(request: Settings, person: int, header: str) -> InputError:
    message = '{name} has "{value}" under "{column}". Give a time, as in 14:00.'
    name, value = request.roster.names[person], request.roster.columns[header][person]
    return InputError(say(message, name=name, value=value, column=header))


def _labels(headers: Sequence[str]) -> list[str]:
    """Return what tells the columns apart: "Monday" of "Monday availability" too."""
    named = [label.replace(" [", " ") for label in labels(headers)]
    if all(map(_DATE.fullmatch, headers)):
        return list(headers)
    ending = os.path.commonprefix([label[::-1] for label in named])[::-1].partition(" ")[2]
    if len(named) < 2 or not ending or _slot(ending).days or _slot(ending).is_timed:
        return named
    is_half = re.fullmatch(r"[ap]\.?m\.?", fold(ending))
    return (
        named if is_half else [label.removesuffix(ending).strip(" -:") or label for label in named]
    )


def _spans_joined(request: Settings, cells: Mapping[str, Sequence[str]]) -> list[_SlotColumn]:
    """Make one column of each start and its end. Columns of days beside them say when."""
    ends = defaultdict[str, dict[int, str]](dict)
    for header in cells:
        key = fold(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", header))
        found = [(word, end) for end, form in enumerate(_ENDS) for word in form.finditer(key)]
        for word, end in found:
            ends[" ".join((key[: word.start()] + key[word.end() :]).split())][end] = header
    pairs = {key: pair for key, pair in ends.items() if len(set(pair.values())) == 2}
    paired = {header for pair in pairs.values() for header in pair.values()}
    others = [header for header in cells if header not in paired]
    spans = [_span_cells(request, pair[0], pair[1], cells) for pair in pairs.values()]
    named = [tidy(re.sub(r"[\[\]()]", " ", key)) for key in pairs]
    has_days = all(_slot(key).days for key in named)
    if len(pairs) == 1 and not has_days and others and all(_slot(h).days for h in _labels(others)):
        return [
            _SlotColumn(day, list(map(_span_if_ticked, cells[header], spans[0])))
            for day, header in zip(_labels(others), others, strict=True)
        ]
    if pairs and not has_days and len(others) in (1, len(pairs)):
        days = [cells[header] for header in others] * len(pairs)
        return [
            _SlotColumn("", list(map(_on_days, *both))) for both in zip(days, spans, strict=False)
        ]
    if has_days:
        named = list(map(_day_in, named))
    else:  # Pairs that are only numbered hold for any day.
        named = ["" if len(named) == 1 or label.isdecimal() else label for label in _labels(named)]
    plain = zip(_labels(others) if others else [], others, strict=True)
    return [*map(_SlotColumn, named, spans), *(_SlotColumn(label, cells[h]) for label, h in plain)]


def _day_in(key: str) -> str:
    """Return the day of a header, unless a date or a week's number stands beside it."""
    days = [found[0] for found in re.finditer(ANY_DAY, key)]
    is_plain = days and not re.search(r"week \d|\d[/.-]\d|\d\d", key)
    return max(days, key=len).capitalize() if is_plain else key


def _span_cells(
    request: Settings, start: str, end: str, cells: Mapping[str, Sequence[str]]
) -> list[str]:
    """A start alone lasts until the end of the day, and an end alone from its beginning."""
    spans = [""] * len(request.roster)
    for person in request.people:
        first, last = (cells[header][person] for header in (start, end))
        if is_any(first) or (is_none(first) and first != "0"):
            spans[person] = first
            continue
        for header in (start, end):
            if not (is_unanswered(cell := cells[header][person]) or _slot(cell).is_timed):
                raise _unreadable(request, person, header)
        if is_unanswered(first) != is_unanswered(last):
            spans[person] = f"until {last}" if is_unanswered(first) else f"from {first}"
        elif not is_unanswered(first):
            spans[person] = "none" if first == last else f"{first}-{last}"
    return spans


def _span_if_ticked(cell: str, span: str) -> str:
    return span if span and yes_or_no(cell) else cell


def _on_days(days: str, span: str) -> str:
    if is_none(span) or is_unanswered(days):
        return span
    return "; ".join(f"{day} {span}".strip() for day in split_column([days])[0])


def _says(answer: str, are_free: bool) -> bool | None:
    """Tell whether an answer ticks its column, or return None if it is no yes or no.

    A remark changes nothing, as in "Yes (remote)", unless it gives a time.
    """
    head, *remark = _REMARK.split(key := fold(answer), maxsplit=1)
    for text in (key, head):
        said = False if text == "×" else yes_or_no(text)
        if _FREE.fullmatch(text) or _BUSY.fullmatch(text):
            said = bool(_FREE.fullmatch(text)) == are_free
        if said is not None:
            return None if remark and _slot(remark[0]).is_timed else said
    return None


def _without_yes(cell: str) -> str:
    """Return the time in "Yes (after 3pm)"."""
    head, *remark = _REMARK.split(fold(cell), maxsplit=1)
    is_timed = remark and not head.isdecimal() and _says(head, True) and _slot(remark[0]).is_timed
    return remark[0].strip(" )") if is_timed else cell


def _is_time(text: str) -> bool:
    return parse_number(text) is None and _slot(text).is_timed


def _one_slot_each(
    request: Settings,
    columns: Sequence[_SlotColumn],
    says: Mapping[str, bool | None],
    are_free: bool,
) -> Ticks:
    found = Ticks([column.label for column in columns], {}, {})
    has_days = any(_slot(column.label).days for column in columns)
    for label, cells in columns:
        takes_times = not _slot(label).is_timed and (_slot(label).days or not has_days)
        for person in (person for person in request.people if cells[person] in says):
            cell, own = cells[person], found.ticked.setdefault(person, set())
            if says[cell] is not None:
                own.update([label] * bool(says[cell]))
            elif is_any(cell) or fold(cell) == fold(label):
                own.add(label)
            elif takes_times and _is_time(time := _without_yes(cell)):
                own.add(_joined(label, time))
                found.offered.append(_joined(label, time))
            else:
                found.unclear[cell] = are_free and (parse_number(cell) or 0) > 0
                own.update([label] * (found.unclear[cell] == are_free))
    return found


def _listed(
    request: Settings,
    columns: Sequence[_SlotColumn],
    says: Mapping[str, bool | None],
    meant: Mapping[str, str],
) -> Ticks:
    lists = [_items(column.cells, meant) for column in columns]
    told = dict.fromkeys(item for cells in lists for items in cells for item in items)
    everything = {item for item in told if is_any(item) or says.get(item)}
    nothing = {item for item in told if is_none(item) or says.get(item) is False}
    hours = [i for i in told if i not in everything | nothing and not is_unanswered(i)]
    is_grid = _is_grid([column.label for column in columns], hours, lists)
    found = Ticks([], {}, {})
    for (label, _), cells in zip(columns, lists, strict=True):
        slots = {hour: _joined(label, hour) if is_grid else hour for hour in hours}
        # A form offers each of its few options in every column. Typed times are only their own.
        used = {item for items in cells for item in items}
        whole = [s for hour, s in slots.items() if len(hours) <= MOST_OPTIONS or hour in used]
        found.offered.extend(whole)
        for person in request.people:
            for item in (item for item in cells[person] if not is_unanswered(item)):
                ticked = whole if item in everything else [slots[item]] if item in slots else []
                found.ticked.setdefault(person, set()).update(ticked)
    return found


def _items(cells: Sequence[str], meant: Mapping[str, str]) -> list[list[str]]:
    @cache
    def as_meant(item: str) -> str:
        return meant.get(fold(item), item)

    @cache
    def slots(*items: str) -> list[str]:
        return [*map(as_meant, _with_days(items))]

    plain = {cell: _separated(_without_yes(cell)) for cell in set(cells)}
    return [slots(*items) for items in split_column([plain[cell] for cell in cells])]


def _separated(cell: str) -> str:
    """Put semicolons into "9 10 14" and "Mon 9-11 Tue 2-4", but not into "Week 1 Mon 9:00"."""
    if re.fullmatch(r"\d\d?(-\d\d?)?( \d\d?(-\d\d?)?)+", cell):
        return cell.replace(" ", ";")
    parts = _NEXT_SLOT.sub(";", cell)
    return (
        parts if parts == cell or all(_slot(part).is_timed for part in split_list(parts)) else cell
    )


def _with_days(items: Sequence[str]) -> Iterator[str]:
    """In "Mon 9-11, 14-16", the day holds for both. In "Mon, Wed 9-11", so do the hours."""
    if all(slot.days and slot.is_timed for slot in map(_slot, items)):
        yield from items
        return
    day, waiting = "", list[str]()
    for at, item in enumerate(items):
        slot = _slot(item)
        ahead = next((s for s in map(_slot, items[at:]) if s != Slot(s.days)), slot)
        if (
            slot == Slot(slot.days)
            and slot.days
            and ahead.days
            and ahead.is_timed
            and not ahead.is_part
        ):
            waiting.append(item)
            continue
        item, waiting = " ".join([*waiting, item]), []
        is_hour = slot.is_timed and not slot.days
        yield f"{day} {item}" if day and is_hour else item
        if not is_hour:
            found = re.match(rf"(?:{ANY_DAY}\W*?)+(?=\W*\w)", item, re.IGNORECASE)
            day = found[0] if found and slot.is_timed else ""


def _is_grid(named: Sequence[str], items: Sequence[str], lists: Sequence[list[list[str]]]) -> bool:
    """Columns such as "Slot 1" and "Slot 2" hold whole slots. Those of a grid hold halves."""
    dated = [slot for slot in map(_slot, items) if slot.days]
    are_days = bool(dated) and all(slot == Slot(slot.days) for slot in dated)
    if all(label.isdecimal() and int(label) <= len(named) for label in named):
        # Under "Period 1" stand all the days on which it is free.
        return len(named) > 1 and are_days and any(cell[1:] for cells in lists for cell in cells)
    has_times = any(_slot(label).days or _slot(label).is_timed for label in named)
    are_whole = all(_slot(item).days and _slot(item).is_timed for item in items) or (
        not has_times and not are_days and 2 * len(dated) > len(items)
    )
    is_one_day = len(named) == 1 and _slot(named[0]).days and not _slot(named[0]).rest
    return bool(len(named) > 1 or is_one_day) and not are_whole


def _joined(label: str, item: str) -> str:
    day_last = not _slot(label).days and _slot(item).days
    return (f"{item} {label}" if day_last else f"{label} {item}").strip()
