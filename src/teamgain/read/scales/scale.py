"""What the answers of one scale are worth, as steps above "none"."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from teamgain.errors import InputError
from teamgain.model.levels import LEVEL_WORDS
from teamgain.read.cells.levels import (
    HIGHEST_PLAIN_LEVEL,
    MOST_ANSWERS,
    Level,
    OwnScale,
    is_nothing,
    parse_level,
)
from teamgain.read.cells.strength import WISH, strength, years_in
from teamgain.read.vocabulary import orders
from teamgain.text.language import say
from teamgain.text.strings import as_list, fold, tidy

_FEW_WORDS = 5
# The strength of an answer that is neither good nor bad.
_MIDDLING = 4.5


@dataclass
class Scale:
    """`steps` holds each answer that was understood, and `unknown` the rest.

    `form` is marks, numbers, words or own. `sure` is false where the order is a guess. `none` is
    the number that the answers themselves give to "none", as "1. Never" does.
    """

    form: str
    steps: dict[str, float]
    unknown: list[str] = field(default_factory=list)
    wished: set[str] = field(default_factory=set)
    sure: bool = True
    none: float = 0
    # Whether a legend made the levels differ from the numbers in the cells.
    shifted: bool = False
    # Whether the numbers may be the codes of a form's options, of which the first is "none".
    are_codes: bool = False
    # Whether the lowest number is the best.
    downwards: bool = False
    # The highest number that a legend explains, if it explains all.
    top: float | None = None
    # The answers to show, lowest first. A cell with several ticked answers is not among them.
    answers: list[str] = field(default_factory=list)


def parse_scales(given: str | Iterable[str] | None) -> list[OwnScale]:
    """Return scales typed as "No<Maybe<Yes". Answers joined by "=" are on one step."""
    scales: list[OwnScale] = []
    for text in map(str, as_list(given or ())):
        steps = [[fold(a) for a in (step, *step.split("="))] for step in re.split("[<＜]", text)]
        names = [step[0] for step in steps]
        if len(steps) < 2 or not all(names[1:]) or len(set(names)) < len(names):
            message = (
                'A scale lists different answers, lowest first, as in "{example}". Not: {text}'
            )
            raise InputError(say(message, example="No<Maybe<Yes", text=text))
        # The lowest answer means no skill, unless it is a word such as "beginner".
        first = 1 if LEVEL_WORDS.get(names[0]) else 0
        scales.append({a: at for at, step in enumerate(steps, first) for a in step if a})
    return scales


def scale_in_legend(legend: Mapping[str, str]) -> OwnScale:
    """Return the steps of "A = expert, B = basic, C = none", if its labels settle their order."""
    strengths = {key: strength(label) for key, label in legend.items() if not key.isdecimal()}
    known = {key: value for key, value in strengths.items() if value is not None and value != WISH}
    order = sorted({0.0, *known.values()})
    is_clear = len(known) == len(strengths) and len(order) - 1 == sum(map(bool, known.values()))
    return {key: order.index(v) for key, v in known.items()} if is_clear and len(order) > 2 else {}


def make_scale(
    cells: Collection[str], own: Sequence[OwnScale] = (), legend: Mapping[str, str] | None = None
) -> Scale:
    """Return the scale of the different, tidy `cells` of columns that share their answers."""
    parts = {cell: _ticked(cell, cells, own) for cell in cells}
    answers = list(dict.fromkeys(part for ticked in parts.values() for part in ticked))
    levels = {answer: parse_level(answer) for answer in answers}
    # Beside Y, a T is more likely "in training" than "true".
    if {"y", "n"} & set(map(fold, answers)) and "f" not in map(fold, answers):
        levels |= {answer: None for answer in answers if fold(answer) in ("t", "v")}
    # "6 months" is no sixth answer, and it is less than "2 years".
    spans = {answer: span for answer in answers if (span := years_in(answer)) is not None}
    if any(not (level := levels[a]) or level.value != span for a, span in spans.items()):
        levels |= dict.fromkeys(spans)
    # Nor is "13 days" a level beside "expert".
    if any(level and level.form == "word" for level in levels.values()):
        levels |= {a: None for a, v in levels.items() if v and v.value > HIGHEST_PLAIN_LEVEL}
    legend = legend or {}
    scale = (
        _own(answers, own)
        or _customary(levels, legend)
        or _plain(levels, legend)
        or _ranked(levels, legend)
    )
    shown = [answer for answer in scale.steps if not is_nothing(answer) or answer.isalpha()]
    scale.answers = sorted(shown, key=lambda a: (scale.steps[a], a)) + sorted(scale.unknown)
    for cell, ticked in parts.items():
        if len(ticked) > 1 and all(part in scale.steps for part in ticked):
            scale.steps[cell] = max(scale.steps[part] for part in ticked)
            scale.wished |= {cell} if scale.wished.intersection(ticked) else set()
    return scale


def _ticked(cell: str, cells: Collection[str], own: Sequence[OwnScale]) -> list[str]:
    """Return the answers in a cell of a grid of check boxes."""
    parts = [tidy(part) for part in re.split("[;,┋]", cell) if part.strip()]
    if len(parts) < 2 or len(cells) > 100 or any(fold(cell) in scale for scale in own):
        return [cell]
    level = parse_level(cell)
    is_list = ";" in cell or "┋" in cell or any(part in cells for part in parts)
    is_sentence = "," in cell and parts[-1][0].islower() and parts[-1] not in cells
    return parts if is_list and not is_sentence and not (level and level.form != "word") else [cell]


def _own(answers: Sequence[str], own: Sequence[OwnScale]) -> Scale | None:
    def covered(scale: OwnScale) -> int:
        return sum(fold(answer) in scale for answer in answers)

    best = max(own, key=covered, default={})
    rest = [answer for answer in answers if fold(answer) not in best]
    unknown = [a for a in rest if parse_level(a) != Level(0, "mark")]
    if covered(best) <= len(unknown):
        return None
    steps = {a: best.get(fold(a), 0) for a in answers if a not in unknown}
    return Scale("own", steps, unknown)


def _customary(levels: Mapping[str, Level | None], legend: Mapping[str, str]) -> Scale | None:
    """Guess the order of letters or signs from that of a legend, or from custom: I, L, U, O."""
    said = {fold(answer) for answer, level in levels.items() if not level or level.value}
    if None not in levels.values() or len(said) < 3:
        return None
    is_explained = said <= set(legend)
    if is_explained and all(strength(legend[key]) is not None for key in said):
        return None
    for order in [_as_listed(legend)] if is_explained else parse_scales(orders()):
        if said <= set(order):
            places = sorted({0.0, *map(order.__getitem__, said)})
            steps = {
                a: float(places.index(order[fold(a)])) if fold(a) in said else 0 for a in levels
            }
            return Scale("words", steps, sure=False)
    return None


def _as_listed(legend: Mapping[str, str]) -> OwnScale:
    """Return a legend's keys in their order, where the labels that are known say which way."""
    strengths = {key: strength(label) for key, label in legend.items() if not key.isdecimal()}
    known = [value for value in strengths.values() if value is not None]
    if len(set(known)) < 2 or known not in (sorted(known), sorted(known)[::-1]):
        return {}
    keys = list(strengths)[:: 1 if known[0] < known[-1] else -1]
    return {key: at for at, key in enumerate(keys, strengths[keys[0]] != 0)}


def _plain(levels: Mapping[str, Level | None], legend: Mapping[str, str]) -> Scale | None:
    """Return the scale of numbers, ticks or the standard words; None if words must be ranked."""
    known = {answer: level for answer, level in levels.items() if level and level.value >= 0}
    unknown = [answer for answer in levels if answer not in known]
    forms = {level.form for level in known.values() if level.value}
    if forms & {"number", "answer"}:
        return _numbered(known, unknown, legend)
    worded = {answer: level.value for answer, level in known.items() if level.form == "word"}
    finer = len({strength(answer) for answer in worded}) > len(set(worded.values()))
    circled = {"○", "●"} <= set(known) or any(fold(answer) in legend for answer in known)
    if unknown or finer or circled or {"mark", "word"} <= forms:
        return None
    # Beside ticks or levels, a cross means no.
    steps = {a: 0 if v.form == "cross" and len(forms) > 1 else v.value for a, v in known.items()}
    is_zero = any(level.form == "number" for level in known.values())
    return Scale("words" if worded else "numbers" if is_zero and not forms else "marks", steps)


def _numbered(known: Mapping[str, Level], unknown: list[str], legend: Mapping[str, str]) -> Scale:
    """Count from the number that means none, and downwards where the highest does."""
    labels = {level.value: level.label for level in known.values() if level.label}
    explained = {float(key): label for key, label in legend.items() if key.isdecimal()}
    meaning = {number: strength(label) for number, label in (labels or explained).items()}
    low, high = min(meaning, default=0), max(meaning, default=0)
    lowest, highest = meaning.get(low), meaning.get(high)
    if len(meaning) == 1 and not labels:
        high, highest = max(level.value for level in known.values()), None
    downwards = _runs_down(lowest, highest, is_legend=not labels) and high > low
    none = low if lowest == 0 and low <= 1 else 0

    def step(level: Level) -> float:
        if level.form not in ("number", "answer") or not level.value:
            return 0 if level.form == "cross" else level.value
        return max(0, high + (highest != 0) - level.value if downwards else level.value - none)

    steps = {answer: step(level) for answer, level in known.items()}
    return Scale(
        "numbers",
        steps,
        unknown,
        sure=not (downwards and (labels or lowest is None or highest is None)),
        none=none if labels else 0,
        shifted=downwards or bool(none and not labels),
        downwards=downwards,
        top=high if len(explained) > 1 and not labels else None,
    )


def _runs_down(lowest: float | None, highest: float | None, is_legend: bool) -> bool:
    """Whether the label of the lowest number claims more than that of the highest."""
    if highest == 0 and lowest:
        return True
    if not is_legend:
        return False
    if lowest is None:
        return highest is not None and 0 <= highest < _MIDDLING
    return lowest > _MIDDLING if highest is None else 0 < highest < lowest


def _ranked(levels: Mapping[str, Level | None], legend: Mapping[str, str]) -> Scale:
    """Put words and marks in the order of their strength, a step apart."""
    if len(levels) > 2 * MOST_ANSWERS:
        known = {answer: level.value for answer, level in levels.items() if level}
        return Scale("words", known, [answer for answer in levels if answer not in known])
    strengths = {answer: _strength(answer, level, legend) for answer, level in levels.items()}
    guessed = _guess_marks(strengths)
    found = {answer: value for answer, value in (strengths | guessed).items() if value is not None}
    order = sorted({0.0, *found.values()} - {WISH})
    steps = {answer: float(order.index(max(0, value))) for answer, value in found.items()}
    held = [answer for answer in steps if steps[answer]]
    tied = len({fold(answer) for answer in held}) > len(order) - 1
    wordy = len(order) > 2 and any(len(answer.split()) > _FEW_WORDS for answer in held)
    return Scale(
        "marks" if len(order) <= 2 and all(len(answer) <= 3 for answer in held) else "words",
        steps,
        [answer for answer in levels if answer not in found],
        {answer for answer, value in found.items() if value == WISH},
        sure=not (guessed or tied or wordy),
    )


def _strength(answer: str, level: Level | None, legend: Mapping[str, str]) -> float | None:
    if fold(answer) in legend:
        return strength(legend[fold(answer)])
    if level and (level.value <= 0 or level.form == "cross"):
        return None if level.value < 0 else 0
    found = strength(answer)
    return strength("yes") if found is None and level else found


def _guess_marks(strengths: Mapping[str, float | None]) -> dict[str, float | None]:
    """Return the likely meaning of "o" beside "x", and of one other letter beside yes and no."""
    keys = {fold(answer) for answer in strengths}
    rings = [answer for answer in strengths if fold(answer) == "o" and strengths[answer] is None]
    if rings and keys <= {"o", "x", "", "-"}:
        return dict.fromkeys(rings, 0 if "x" in keys else strength("yes"))
    if "○" in strengths and keys & {"●", "◔", "◑", "◐", "◕"}:
        return {"○": 0}
    unknown = [answer for answer, value in strengths.items() if value is None]
    said = {value for answer, value in strengths.items() if answer and value is not None}
    if len(set(map(fold, unknown))) == 1 and len(unknown[0]) == 1 and said == {0, strength("yes")}:
        return dict.fromkeys(unknown, strength("maybe"))
    return {}
