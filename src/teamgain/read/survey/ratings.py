"""A grid with a column for each project, as ranks. It may hold ranks, ratings, points or ticks.

The question, the labels of the answers and the shape of the rows each tell which. A row of ranks
has 1 to n once each, and rows of points have equal sums. Where these disagree or say nothing,
the reading is in doubt.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from teamgain.errors import InputError
from teamgain.model.options.settings import Settings
from teamgain.read.cells.levels import is_error
from teamgain.read.survey.answers import (
    is_any,
    is_unanswered,
    meanings,
    ordinal,
    second_marks,
    yes_or_no,
)
from teamgain.read.survey.doubts import Candidate, OpenQuestion, Outcome, ask, quoted, refusal
from teamgain.read.survey.flags import ANSWER, CHOICE_KINDS, CHOICES_ARE
from teamgain.read.survey.liking import liking
from teamgain.text.language import say
from teamgain.text.numbers import parse_number, plain
from teamgain.text.strings import fold

_ENTRY = re.compile(
    r"(?<![\d.])(\d+) ?(?:[=:为是表示代分(-]+|is|being|for|means|as|indicates) ?([^\d,;()\[\]]+)"
)
_ENTRY_BACKWARDS = re.compile(r"([a-z][a-z ]+?) ?[=(] ?(\d+)(?! ?[=:a-z-])")
_WORST = re.compile(
    r"\b(not?|least|worst|last|low\w*|hate|nicht|kein\w*|pas|nada|menos)\b|不|最[低差]"
)
_BEST = re.compile(
    r"\b(very|most|best|top|first|high\w*|favou?rite|love\w*|sehr|très|muy|más)\b|最|非常|很|第一"
)
_MORE_IS_BETTER = re.compile(r"(higher|more|larger|bigger)( \w+){0,3} (better|more)|越[高大]越")
_RATES = re.compile(
    r"\b(rat(e|ing)s?|interest\w*|how much|scores?|points?|stars?|bewert\w*|intérêt|interés)\b"
    r"|[评打]分|程度|兴趣"
)
_SHARES = re.compile(r"\b(share|distribute|allocate|divide|spread|split|spend|bids?)\b|分配")
_RANKS = re.compile(r"rank|order|priorit|choice|rang|reihenfolge|orden|ordre|排[序名]|志愿|顺序")
_PLACE = re.compile(r"\d(st|nd|rd|th)\b|choice|first|second|third|第|志愿")
MOST_STEPS = 10
# The share of the rows that must have a shape, for the grid to have it.
MOST_ROWS = 0.8

# Each person's answer, or number, under the topic of each column.
Cells = Mapping[int, Mapping[str, str]]
Numbers = Mapping[int, Mapping[str, Fraction]]
Chosen = Iterator[tuple[int, str, int]]


def answers_under(request: Settings, topics: Mapping[str, str]) -> Cells:
    """`topics` has the project that each column is about."""
    answers = {person: dict[str, str]() for person in request.people}
    for column, topic in topics.items():
        cells = request.roster.columns[column]
        # Some forms write a tick as the option's own name. A number is a rank all the same.
        own = None if topic.isdecimal() else fold(topic)
        said = {c: "x" if fold(c) == own else c for c in set(cells) if not is_unanswered(c)}
        for person in (person for person in request.people if cells[person] in said):
            answers[person][topic] = said[cells[person]]
    return answers


class ChoiceGrid:
    """`cells` come from `columns`, and are about `topics`. `outcome` tries another reading."""

    def __init__(
        self,
        request: Settings,
        columns: Sequence[str],
        topics: Sequence[str],
        cells: Cells,
        outcome: Outcome,
    ) -> None:
        self._request, self._columns, self._outcome = request, columns, outcome
        self._question = fold(columns[0].replace(topics[0], ""))
        self._count, self._cells = len(topics), cells
        self._answers = Counter(cell for row in cells.values() for cell in row.values())

    def ticked(self) -> Chosen:
        """Yield whatever is not a no, a 0 or empty."""
        return self._ranked({a: int(yes_or_no(a) is not False) for a in self._answers})

    def ranks(self) -> Chosen:
        told = {a: rank for a in self._answers if (rank := self._told(a)) is not None}
        rest = [answer for answer in self._answers if answer not in told]
        if error := next(filter(is_error, rest), None):
            raise InputError(self._odd(error))
        is_ticked = all(yes_or_no(answer) is not None or answer == "×" for answer in rest)
        if self._request[CHOICES_ARE] == "ticks" or is_ticked:
            has_ticks = any(map(yes_or_no, rest))
            ticks = {a: yes_or_no(a) is not False and not (a == "×" and has_ticks) for a in rest}
            if marks := sorted(second_marks(r.values() for r in self._cells.values()) & set(rest)):
                ticks |= dict.fromkeys(marks, False)
                ask(self._request, self._meaning_of(marks[0], {}))
            return self._ranked({answer: int(tick) for answer, tick in ticks.items()} | told)
        numbers = {answer: n for answer in rest if (n := _number(answer)) is not None}
        if not any(numbers.values()):
            return self._ranked(self._words(rest) | told)
        for answer in rest:
            if answer not in numbers and not is_any(answer) and _liking(answer) != 0:
                raise refusal(self._request, self._odd(answer), self._meaning_of(answer, numbers))
        return self._by_number(numbers, told)

    def _told(self, answer: str) -> int | None:
        """Return the rank that --answer gives, where 0 is none."""
        meant = fold(meanings(self._request).get(fold(answer), ""))
        return int(meant) if meant.isdecimal() else 0 if meant == "none" else None

    def _ranked(self, ranks: Mapping[str, int]) -> Chosen:
        for person, row in self._cells.items():
            yield from ((person, topic, ranks[a]) for topic, a in row.items() if ranks.get(a))

    def _odd(self, answer: str) -> str:
        person, topic = next(
            (p, topic) for p, row in self._cells.items() for topic in row if row[topic] == answer
        )
        message = '{name} has "{value}" under "{column}". Give a rank from 1, or nothing.'
        return say(message, name=self._request.roster.names[person], value=answer, column=topic)

    def _ask(self, text: str, candidates: Sequence[Candidate]) -> OpenQuestion:
        return OpenQuestion(text, self._columns, candidates, self._outcome)

    def _meaning_of(self, answer: str, numbers: Mapping[str, Fraction]) -> OpenQuestion:
        ranks = {say("Not this project"): "none", say("A first choice"): "1"}
        ranks[say("A last choice")] = str(
            min(int(max(numbers.values(), default=1)), self._count) + 1
        )
        candidates = [Candidate(text, ANSWER, [f"{answer}={r}"]) for text, r in ranks.items()]
        return self._ask(say("What does {answer} mean?", answer=quoted([answer])), candidates)

    def _words(self, answers: Sequence[str]) -> dict[str, int]:
        """A refusal has no rank. Of two answers that seem equal, the second is in doubt."""
        values = {answer: _liking(answer) for answer in answers}
        firsts = {value: fold(answer) for answer, value in reversed(values.items())}
        known = {
            answer: float(value)
            for answer, value in values.items()
            if value == 0 or (value and firsts[value] == fold(answer))
        }
        unknown = [answer for answer in answers if answer not in known]
        if len(unknown) > MOST_STEPS:
            raise InputError(self._odd(unknown[0]))
        text = say("In which order do {answers} stand?", answers=quoted(answers, 6))
        question = self._ask(text, list(map(_as_answers, _orders(known, unknown))))
        if len(unknown) > 1:
            problem = (
                'The order of {answers} is not known. Give each a rank, as in --answer "{first}=1".'
            )
            said = say(problem, answers=quoted(unknown), first=unknown[0])
            raise refusal(self._request, said, question)
        if unknown:
            ask(self._request, question)
        ranks = _dense(next(_orders(known, unknown), known))
        message = "The choices are ratings, from the best down: {order}."
        self._request.notes.append(say(message, order=_in_order(ranks)))
        return ranks

    def _by_number(self, numbers: Mapping[str, Fraction], told: Mapping[str, int]) -> Chosen:
        """A number of 0 or less is how forms write "not this one"."""
        numbers = {answer: number for answer, number in numbers.items() if number > 0}
        rows = {
            person: {topic: numbers[cell] for topic, cell in row.items() if cell in numbers}
            for person, row in self._cells.items()
        }
        kinds = [self._request[CHOICES_ARE] or ""]
        kind, *rivals = kinds if kinds[0] else self._kinds(numbers, rows)
        if rivals:
            candidates = [
                Candidate(say(CHOICE_KINDS[k]), CHOICES_ARE, [k]) for k in (kind, *rivals)
            ]
            text = say("What are the numbers under {columns}?", columns=quoted(self._columns, 1))
            ask(self._request, self._ask(text, candidates))
        steps = set(numbers.values())
        is_whole = all(step.denominator == 1 for step in steps)
        if kind == "ranks":
            places = {a: int(n) for a, n in numbers.items()}
            places = places if is_whole else _dense({a: 1 / n for a, n in numbers.items()})
        elif kind == "points" or len(steps) > MOST_STEPS:
            self._request.notes.append(
                say("The choices are points, so the most is a first choice.")
            )
            for person, row in rows.items():
                yield from ((person, topic, rank) for topic, rank in _dense(row).items())
            places = {}
        else:
            top = max([*steps, *(n for n, is_best in _legend(self._question) if is_best)])
            places = {answer: int(top + 1 - number) for answer, number in numbers.items()}
            places = places if is_whole and top <= MOST_STEPS else _dense(numbers)
            message = "The choices are ratings, so {top} is a first choice."
            self._request.notes.append(say(message, top=plain(top)))
        yield from self._ranked({**places, **told})

    def _kinds(self, numbers: Mapping[str, Fraction], rows: Numbers) -> list[str]:
        """Return what the numbers are: one kind if that is plain, and else the likeliest first."""
        question, top = self._question, max(numbers.values(), default=0)
        if rises := _direction(question, numbers):
            return ["ratings" if rises > 0 else "ranks"]
        filled = [sorted(row.values()) for row in rows.values() if row]
        rankings = sum(row == list(range(1, len(row) + 1)) for row in filled) / max(1, len(filled))
        totals = Counter(map(sum, filled)).most_common(1)
        is_shared = len(filled) > 2 and totals[0][1] >= MOST_ROWS * len(filled)
        rates, ranks = bool(_RATES.search(question)), bool(_RANKS.search(question))
        if _SHARES.search(question) and not ranks:
            # Three points for three projects, as 3, 2 and 1, look like a ranking too.
            return ["points"] if rates or rankings < MOST_ROWS else ["points", "ranks"]
        if rankings >= MOST_ROWS:
            # Where 0 is the worst, 1 may be the next worst.
            is_open = (rates or "0" in self._answers) and not ranks
            return ["ranks", "ratings"] if is_open else ["ranks"]
        is_beyond = top > self._count or any(n.denominator > 1 for n in numbers.values())
        if _SHARES.search(question) or (is_shared and is_beyond and not ranks):
            return ["points"]
        if ranks and not rates:
            # "Rank each from 1 to 5" may ask for marks, if everyone gives one to every project.
            is_full = sum(map(len, filled)) >= MOST_ROWS * len(filled) * self._count
            is_marked = is_full and rankings < 1 - MOST_ROWS and 2 < top != self._count
            return ["ranks", "ratings"] if is_marked else ["ranks"]
        if top > max(MOST_STEPS, self._count) and not ranks:
            return ["ratings"]
        return ["ratings", "ranks"] if is_beyond or (rates and not ranks) else ["ranks", "ratings"]


def _number(answer: str) -> Fraction | None:
    """Return the number in "2", "0.5", "30%", "2nd choice" or "5 - very keen"."""
    number = parse_number(answer.removesuffix("%"))
    if number is None and (_PLACE.search(fold(answer)) or re.search(r"^\W?\d|\d\W?$", answer)):
        return None if (place := ordinal(answer)) is None else Fraction(place)
    return number


def _liking(answer: str) -> int | None:
    said = yes_or_no(answer)
    value = liking(answer)
    return value if value is not None or said is None else liking("yes" if said else "no")


def _legend(question: str) -> list[tuple[Fraction, bool]]:
    """Return each number that a question explains, and whether it is the best or the worst."""
    entries = _ENTRY.findall(question)
    entries = entries or [(number, text) for text, number in _ENTRY_BACKWARDS.findall(question)]
    ends = [(number, text) for number, text in entries if _WORST.search(text) or _BEST.search(text)]
    return [(Fraction(number), not _WORST.search(text)) for number, text in ends]


def _direction(question: str, numbers: Mapping[str, Fraction]) -> int:
    """Return 1 if a legend or the answers' labels say that more is better, −1 if less, else 0."""
    if any(_PLACE.search(fold(answer)) for answer in numbers):
        return -1
    labelled = sorted((n, value) for a, n in numbers.items() if (value := liking(a)) is not None)
    if len(labelled) > 1 and labelled[0][1] != labelled[-1][1]:
        return 1 if labelled[0][1] < labelled[-1][1] else -1
    legend = _legend(question)
    best = [number for number, is_best in legend if is_best]
    worst = [number for number, is_best in legend if not is_best and number]
    if best or worst:
        return 1 if (max(best) > 1 if best else min(worst) <= 1) else -1
    return int(bool(_MORE_IS_BETTER.search(question)))


def _dense(values: Mapping[str, float | Fraction]) -> dict[str, int]:
    """Rank the largest value 1, and leave no gaps after ties. A value of 0 gets the rank 0."""
    steps = sorted(set(values.values()) - {0}, reverse=True)
    ranks = {step: rank for rank, step in enumerate(steps, 1)}
    return {key: ranks.get(value, 0) for key, value in values.items()}


def _orders(known: Mapping[str, float], unknown: Sequence[str]) -> Iterator[dict[str, float]]:
    """Yield ways to place the unknown answers: in the middle, at either end, or as refusals."""
    if len(unknown) == 1:
        liked = sorted(set(known.values()) - {0}) or [5]
        middle = [(liked[0] + liked[-1]) / 2 + 0.1] if len(liked) > 1 else []
        places = [*middle, *sorted([10, 0.5], reverse=liked[-1] < 6), 0]
        if equal := _liking(unknown[0]):
            places = [equal, equal + 0.5, equal - 0.5]
        yield from ({**known, **dict.fromkeys(unknown, place)} for place in places)
        return
    names = sorted(unknown)
    for turn in range(len(names) if len(names) < 4 else 1):
        for order in (turned := names[turn:] + names[:turn], turned[::-1]):
            yield {**known, **{name: 5.5 - at / 10 for at, name in enumerate(order)}}


def _in_order(ranks: Mapping[str, int]) -> str:
    liked = sorted((answer for answer in ranks if ranks[answer]), key=ranks.__getitem__)
    steps = [
        [answer for answer in liked if ranks[answer] == r] for r in sorted(set(ranks.values()))
    ]
    order = " > ".join(" = ".join(step) for step in steps if step)
    refused = [answer for answer in ranks if not ranks[answer]]
    return (
        say("{order}, and never {refused}", order=order, refused=quoted(refused))
        if refused
        else order
    )


def _as_answers(values: Mapping[str, float]) -> Candidate:
    ranks = _dense(values)
    return Candidate(_in_order(ranks), ANSWER, [f"{a}={r or 'none'}" for a, r in ranks.items()])
