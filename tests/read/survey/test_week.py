"""Schedules in each shape, against the minutes that they mean."""

import random
from itertools import combinations

import pytest

from teamgain import InputError
from teamgain.model.rule import of_kind
from teamgain.rules.meet import Meet
from tests.read.survey.asking import NAMES, answered, request_for, source, survey

DAYS = ["Monday", "Tuesday", "Wednesday"]


def meet(request):
    return of_kind(request.rules, Meet)[0]


def pairs(request):
    """Return who shares a time."""
    everyone = combinations(range(len(request.roster)), 2)
    return {pair for pair in everyone if meet(request).shared(pair)}


def twelve(hour):
    return f"{(hour - 1) % 12 + 1}"


def half(hour):
    return twelve(hour) + ("pm" if hour >= 12 else "am")


def by_day(write):
    return [f"Free {day}" for day in DAYS], lambda spans: [write(*s) if s else "" for s in spans]


def listed(write, days=DAYS, comma="; "):
    def row(spans):
        return [comma.join(write(day, *s) for day, s in zip(days, spans, strict=True) if s)]

    return ["Free"], row


def ends(header, write):
    headers = [header.format(day=day, end=end) for day in DAYS for end in ("start", "end")]
    return headers, lambda spans: [write(h) if s else "" for s in spans for h in s or (0, 0)]


def by_slot(yes, no):
    def row(spans):
        return [yes if s and s[0] <= h < s[1] else no for s in spans for h in range(8, 18)]

    return [f"Free [{day} {half(h)}]" for day in DAYS for h in range(8, 18)], row


SHAPES = {
    "bare hours": by_day(lambda a, b: ", ".join(map(str, range(a, b)))),
    "hours with spaces": by_day(lambda a, b: " ".join(map(str, range(a, b)))),
    "hours to twelve": by_day(lambda a, b: ", ".join(map(twelve, range(a, b)))),
    "ranges": by_day(lambda a, b: f"{a}-{b}"),
    "ranges to twelve": by_day(lambda a, b: f"{twelve(a)} to {twelve(b)}"),
    "yes with a range": by_day(lambda a, b: f"Yes ({half(a)}-{half(b)})"),
    "list": listed(lambda day, a, b: f"{day[:3]} {a}:00–{b}:00"),
    "list with halves": listed(lambda day, a, b: f"{day} {twelve(a)}-{half(b)}", comma=", "),
    "list with no commas": listed(lambda day, a, b: f"{day[:3]} {a}-{b}", comma=" "),
    "chinese": listed(lambda day, a, b: f"{day}{a}点到{b}点", ["周一", "周二", "周三"], "，"),
    "dates": listed(lambda day, a, b: f"{day} {a}:00-{b}:00", ["3 May", "4 May", "10 May"]),
    "from and to": ends("Free {day} {end}", "{:02}:00:00".format),
    "ends first": ends("Free_{end}_{day}", "{:02}00".format),
    "ends in a grid": ends("Free: {end} time [{day}]", half),
    "remarks": by_slot("Yes, but remote", "No (class)"),
    "ways to attend": by_slot("In person", "Unavailable"),
    "ones": by_slot("1", "0"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_two_people_share_a_slot_just_if_they_share_an_hour(shape):
    draw, (headers, row) = random.Random(shape), SHAPES[shape]
    for _ in range(3):
        weeks = []
        for _ in NAMES:
            starts = [draw.randrange(8, 16) for _ in DAYS]
            spans = [(start, start + draw.randint(1, 3)) for start in starts]
            spans[draw.randrange(3)] = None
            weeks.append(spans)
        hours = [{(d, h) for d, s in enumerate(w) if s for h in range(*s)} for w in weeks]
        request = request_for(survey(headers, *map(row, weeks)), free="Free*")
        assert pairs(request) == {
            (a, b) for a, b in combinations(range(8), 2) if hours[a] & hours[b]
        }
        assert (request.doubts, request.warnings, request.roster.skills) == ([], [], ())


@pytest.mark.parametrize(
    ("one", "sharing", "other"),
    [
        ("Mon-Wed 9-11", "Tue 10am", "Thu 10am"),
        ("Weekday evenings", "Fri 18:00-19:00", "Saturday evening"),
        ("Mon/Wed 2-4pm", "Wed 15:00", "Tue 15:00"),
        ("Mon 9-11, 14-16", "Mon 3pm", "Tue 3pm"),
        ("Monday", "Monday lunch", "Tuesday lunch"),
        ("Mon after 3pm", "Monday evening", "Monday morning"),
        ("Mon before noon", "Monday morning", "Monday afternoon"),
        ("Mon 9-5", "Mon 2-3", "Mon 6pm-8pm"),
        ("Sun 10pm-2am", "Mon 0:00-1:00", "Sun 0:00-1:00"),
        ("Mon AM", "Monday morning", "Mon PM"),
        ("Evenings", "Tue 6pm", "Tue 9am"),
        ("Mon 9-10 (UTC+1)", "Mon 10-11 UTC+2", "Mon 9-10 UTC+2"),
    ],
)
def test_times_in_people_s_own_words(one, sharing, other):
    assert pairs(request_for(survey("Free", one, sharing, other), free="Free")) == {(0, 1)}


@pytest.mark.parametrize("day", ["Monday ", ""])
def test_parts_of_the_day_move_with_the_zone(day):
    rows = [
        ("morning", "UTC-5"),
        ("afternoon", "UTC+1"),
        ("morning", "Tokyo"),
        ("evening", "UTC+1"),
    ]
    roster = survey("Free|Zone", *((day + part, zone) for part, zone in rows))
    request = request_for(roster, free="Free", timezone="Zone")
    assert pairs(request) == {(0, 1), (0, 3)}
    assert "morning counts as 8 to 12" in request.notes[0]
    earlier = request_for(roster, free="Free", timezone="Zone", answer="morning=8-11")
    assert pairs(earlier) == {(0, 1)}


def test_half_of_a_slot_is_not_enough():
    rows = ["Mon 9:00|UTC+0", "Mon 9:00; Mon 10:00|UTC+0:30", "Mon 9:00|UTC+0:30", "Mon 9:00|UTC+0"]
    request = request_for(survey("Free|Zone", *rows), free="Free", timezone="Zone")
    assert pairs(request) == {(0, 1), (0, 3), (1, 3)}


def test_days_with_one_start_and_end():
    rows = ["Mon, Tue|9:00|12:00", "Tue|11:00|", "Wed|9:00|12:00", "Mon|12:00|13:00"]
    assert pairs(request_for(survey("Free days|Free from|Free until", *rows), free="Free*")) == {
        (0, 1)
    }


def test_a_row_for_each_span_and_spans_beside_their_day():
    spans = [("Mon", "9:00", "11:00"), ("Mon", "14:00", "15:00"), ("Tue", "9:00", "10:00")]
    rows = [(NAMES[at // 2], *spans[own]) for at, own in enumerate([0, 1, 1, 2, 0, 2])]
    long = request_for(
        source([["Name", "Day", "Start", "End"], *rows]), free=["Day", "Start", "End"]
    )
    rows = ["9:00|11:00|14:00|15:00||", "14:00|15:00|||9:00|10:00", "9:00|11:00|||9:00|10:00"]
    wide = request_for(survey("Monday||||Tuesday|", *rows), free="*day")
    for request in (long, wide):
        assert pairs(request) == {(0, 1), (1, 2), (0, 2)}
        assert not meet(request).shared([0, 1, 2])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Yes|No", "Maybe|Yes", "No|Yes"], [{(1, 2)}, {(0, 1), (1, 2)}]),
        (["2|0", "1|2", "0|2"], [{(0, 1), (1, 2)}, {(1, 2)}, set()]),
    ],
)
def test_an_unclear_answer_is_asked_about(rows, expected):
    roster = survey("Monday|Tuesday", *rows)
    request = request_for(roster, free="*day")
    assert pairs(request) == expected[0]
    assert list(map(pairs, answered(request.doubts[0], roster, free="*day"))) == expected


def test_an_ambiguous_zone_is_asked_about():
    roster = survey("Free|Zone", "Mon 9-12|UTC+8", "Mon 9-12|CST")
    with pytest.raises(InputError, match="Bo Chen") as refused:
        request_for(roster, free="Free", timezone="Zone")
    readings = answered(refused.value.doubts[0], roster, free="Free", timezone="Zone")
    assert list(map(pairs, readings)) == [set(), {(0, 1)}]


@pytest.mark.parametrize("cell", ["soon", "#VALUE!"])
def test_an_end_that_is_no_time_is_refused(cell):
    with pytest.raises(InputError, match=f'Bo Chen has "{cell}" under "Mon to"'):
        request_for(survey("Mon from|Mon to", "9|12", f"9|{cell}"), free="Mon*")


def test_a_time_that_is_not_understood_is_named():
    request = request_for(survey("Free", "Mon 9-11", "Mon 10-12", "Mon 9ish"), free="Free")
    assert '"Mon 9ish"' in request.warnings[0]


def test_ticked_days_with_one_start_and_end():
    rows = ["TRUE|FALSE|9:00|12:00", "TRUE|TRUE|11:00|14:00", "FALSE|TRUE|9:00|11:00"]
    roster = survey("Monday|Tuesday|DayStart|DayFinish", *rows, "TRUE|FALSE|14:00|15:00")
    request = request_for(roster, free=["*day", "Day*"])
    assert (pairs(request), request.doubts) == ({(0, 1)}, [])


@pytest.mark.parametrize("typed", ["MW 2-4pm", "M/W 14:00-16:00", "Mon, Wed 2-4pm", "MWF 2-4pm"])
def test_several_days_with_one_time(typed):
    rows = [typed, "Mon 3pm-5pm", "Wed 1pm-3pm", "Mon 9am-11am", "TTh 2-4pm", "Thu 3pm-4pm"]
    request = request_for(survey("Free", *rows), free="Free")
    assert (pairs(request), request.warnings) == ({(0, 1), (0, 2), (4, 5)}, [])


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Free 24th (Mon) AM|Free 24th (Mon) PM", ["yes|no", "yes|no", "no|yes"]),
        ("Free first|Free backup", ["Thu AM|Fri Mid", "Fri Mid|Wed PM", "Thu PM|"]),
        ("Free period 1|Free period 2", ["Mon, Tue|", "Tue|Wed", "|Mon, Tue"]),
        ("Free Monday|Free Tuesday", ["✓|x", "✓|x", "x|✓"]),
    ],
)
def test_columns_that_look_like_others(headers, rows):
    assert pairs(request_for(survey(headers, *rows), free="Free*")) == {(0, 1)}


@pytest.mark.parametrize("free", [["Time"], ["Time", "Available"]])
def test_a_row_for_each_slot_with_a_yes_or_no(free):
    ticks = zip(NAMES, ["10", "11", "01", "00"], strict=False)
    rows = [(n, f"Mon {9 + at}:00", own[at]) for n, own in ticks for at in range(2)]
    request = request_for(source([["Name", "Time", "Available"], *rows]), free=free)
    assert pairs(request) == {(0, 1), (1, 2)}


def test_times_are_no_questions_of_a_canvas_quiz():
    roster = survey("9:30-10:20|10:30-11:20||12:30-1:20", "1|0||0", "1|0||1", "0|1||0")
    assert pairs(request_for(roster, free="*:*")) == {(0, 1)}


def test_a_time_belongs_to_the_day_above_it():
    rows = [["", "Monday", "", "Tuesday", ""], ["Name", "9-10", "11-12", "9-10", "14-15"]]
    rows += [[name, *ticks] for name, ticks in zip(NAMES, ["0100", "0110", "0001"], strict=False)]
    request = request_for(source(rows), free="*day*")
    assert (pairs(request), len(meet(request).week.slots)) == ({(0, 1)}, 4)


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("Free Mon|Free Tue", ["Yes (after 3pm)|No", "Yes|No", "Yes (until 11am)|No", "No|Yes"]),
        ("Free Mon from|Free Mon to", ["15:00|17:00", "any|", "9:00|11:00", "none|"]),
    ],
)
def test_a_whole_day_meets_each_part_of_it(headers, rows):
    assert pairs(request_for(survey(headers, *rows), free="Free*")) == {(0, 1), (1, 2)}
