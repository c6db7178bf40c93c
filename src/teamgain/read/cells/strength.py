"""How much skill an answer in words claims, so that the answers of a scale can be put in order."""

import re
from functools import lru_cache

from teamgain.read.vocabulary import cell_is, is_about, pattern, words

WISH = -1.0
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
# The first cue that an answer holds decides, so "not very" comes before both "not" and "very".
_CUES = {
    "wish": WISH,
    "nil": 0,
    "alone": 6.5,
    "barely": 1,
    "unsure": 4,
    "none": 0,
    "teach": 10,
    "expert": 9,
    "improver": 2.5,
    "much": 8,
    "novice": 1.5,
    "little": 2,
    "helped": 3,
    "some": 4.5,
    "fairly": 5,
    "skilled": 7,
    "yes": 6,
}
_MARKS: dict[str, float] = {
    "○": 6,
    "◯": 6,
    "◎": 9,
    "△": 3,
    "▲": 3,
    "~": 4,
    "(x)": 3,
    "(✓)": 3,
    "✓": 6,
    "✔": 6,
}
_MARKS |= {"×": 0, "◔": 2, "◑": 4.5, "◐": 4.5, "◕": 5.5, "●": 8, "√": 6}
_MARKS |= {
    "🔴": 0,
    "🟡": 4,
    "🟠": 4,
    "🟢": 6,
    "🙁": 0,
    "☹": 0,
    "😞": 0,
    "😐": 4,
    "🙂": 6,
    "😊": 6,
    "😀": 8,
}


@lru_cache(maxsize=8192)
def strength(answer: str) -> float | None:
    """Return 0 for no skill, up to 10; `WISH` for "I want to learn it"; None for no known cue."""
    if answer.lower() in _MARKS:
        return _MARKS[answer.lower()]
    if (years := years_in(answer)) is not None:
        return 10 * years / (years + 3)
    # In "Advanced: I need no help", the label decides.
    label = re.split(r" ?[(（:：]| [-–—] ", answer, maxsplit=1)[0]
    for text in dict.fromkeys((words(label), words(answer))):
        for cue, value in _CUES.items():
            if pattern("strength", cue).search(text):
                return value
    return None


def years_in(answer: str) -> float | None:
    """Return about how many years "6 months", "1-2 years" or "more than 5 years" is."""
    figures = _FIGURE.findall(answer[:40])
    if not 0 < len(figures) < 3 or not cell_is("duration", _FIGURE.sub(" ", answer)):
        return None
    middle = sum(float(figure.replace(",", ".")) for figure in figures) / len(figures)
    is_less = "<" in answer or is_about("less", answer)
    is_more = ">" in answer or "+" in answer or is_about("more", answer)
    years = middle / 12 if is_about("months", answer) else middle
    return years * (0.5 if is_less else 1.2 if is_more else 1)
