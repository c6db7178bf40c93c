"""From the rules as users write them to a `Problem`."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from typing import Literal, TypedDict, cast

import numpy as np

from teamgain.errors import InputError
from teamgain.model.levels import LEVEL_WORDS
from teamgain.model.numbers import DECIMALS, non_negative, parse_amount, parse_number, whole
from teamgain.model.problem import ANY_SIZE, Problem, Size
from teamgain.model.roster import Roster
from teamgain.model.rules import Apart, Budget, Exclude, Include, Need, Rule, Together
from teamgain.model.text import as_list, check_keywords, fold, split_known, suggest
from teamgain.model.ties import TieRows, make_ties
from teamgain.text.language import say

Names = str | Iterable[str]
SizeLike = int | str | Sequence[int | None] | None


class Rules(TypedDict, total=False):
    """The keyword arguments that `form`, `score`, `tradeoff`, `split` and `staff` share."""

    lam: float | str
    size: SizeLike
    include: Names
    exclude: Names
    together: Iterable[Names]
    apart: Iterable[Names]
    weights: Mapping[str, float | str]
    learn: Literal["all", "need"]
    ties: TieRows | str | PathLike[str]
    wishes_column: Names
    budget: Mapping[str, float | str]


@dataclass(frozen=True)
class Task:
    """A project: its name, the skills that it needs and, if it has its own, a team size."""

    name: str
    need: Names = ()
    size: SizeLike = None


def make_problem(roster: Roster, need: Names, given: Rules, tie_rows: TieRows = ()) -> Problem:
    """Ties and wishes may come from files, so the caller has read them already."""
    check_keywords(given, Rules)
    given = cast(Rules, {key: value for key, value in given.items() if value is not None})
    excluded = roster.people(given.get("exclude", ()))
    rules: list[Rule] = [*map(Exclude, excluded)]
    rules += map(Include, roster.people(given.get("include", ())))
    rules += map(Together, _groups(roster, given.get("together", ())))
    rules += map(Apart, _groups(roster, given.get("apart", ())))
    rules += [_budget(roster, *item, excluded) for item in given.get("budget", {}).items()]
    weights = dict(_weight(roster, *item) for item in given.get("weights", {}).items())
    ties = make_ties(roster, tie_rows)
    lam = non_negative(given.get("lam", 1), "λ (--lambda)", DECIMALS if ties else None)
    size = parse_size(given.get("size"))
    return for_task(
        Problem(roster, lam, size, tuple(rules), weights, 1, ties), Task(""), need, given
    )


def for_task(base: Problem, task: Task, need: Names, given: Rules) -> Problem:
    """Add the task's needs and `need` to a problem that has none, and in which all skills count."""
    listed = [*parse_needs(base.roster, task.need), *parse_needs(base.roster, need)]
    needs = list({each.label: each for each in listed}.values())
    size = base.size if task.size is None else parse_size(task.size)
    problem = replace(base, rules=(*needs, *base.rules), size=size)
    learn = given.get("learn") or "all"
    if learn not in ("all", "need"):
        raise InputError(say('learn must be "all" or "need", not "{value}".', value=learn))
    if learn == "all":
        return problem
    skills = [each.skill for each in needs if each.skill is not None]
    weights = {skill: base.weights.get(skill, Fraction(1)) for skill in skills}
    return replace(problem, weights=weights, default_weight=0)


def parse_pairs(given: Names | Mapping[str, str], example: str) -> list[tuple[str, str]]:
    """Return the pairs in texts such as "SQL=2". The last "=" divides them."""
    if isinstance(given, Mapping):
        return [(str(key), str(value)) for key, value in given.items()]
    pairs = []
    for text in as_list(given):
        key, _, value = text.replace("＝", "=").rpartition("=")
        if not key.strip() or not value.strip():
            raise InputError(say('"{text}" must look like {example}.', text=text, example=example))
        pairs.append((key.strip(), value.strip()))
    return pairs


def parse_size(size: SizeLike) -> Size:
    """Return (least, most) from 5, "4-6", "4-", or a pair."""
    if size is None:
        return ANY_SIZE
    ends: Sequence[object] = [size]
    if isinstance(size, str):
        ends = [end.strip() or None for end in re.split(r"[-~至到]|\.\.|to", fold(size))]
    elif isinstance(size, Sequence):
        ends = size
    if len(ends) in (1, 2) and ends[0] is not None:
        least = whole(ends[0], say("The size"))
        most = None if ends[-1] is None else whole(ends[-1], say("The size"))
        if most is None or least <= most:
            return least, most
    raise InputError(say('The size must look like 5 or 4-6, not "{size}".', size=size))


def parse_needs(roster: Roster, need: Names | None) -> list[Need]:
    """Return the needs in lists such as "SQL>=3, 2xReact". A skill's own name wins over both."""
    texts = split_known(
        () if need is None else need,
        lambda text: roster.find_skill(_need_parts(roster, text)[0]) is not None,
    )
    return [_need(roster, text) for text in texts]


def _need_parts(roster: Roster, text: str) -> tuple[str, str | None, str]:
    """Return (skill, level, count): the least decorated reading that names a known skill."""
    readings: list[tuple[str, str | None, str]] = [(text.strip(), None, "1")]
    plain = unicodedata.normalize("NFKC", text).strip()
    if counted := re.fullmatch(r"(\d{1,9})\s*[xX×*]\s*(.+)", plain):
        readings.append((counted[2], None, counted[1]))
    for name, _, count in readings.copy():
        if graded := re.fullmatch(r"(.+?)\s*(?:>=|≥|＞＝)\s*([^\s,;]+)", name):
            readings.append((graded[1], graded[2], count))
    return next((r for r in readings if roster.find_skill(r[0]) is not None), readings[-1])


def _need(roster: Roster, text: str) -> Need:
    name, level_text, count_text = _need_parts(roster, text)
    count = whole(count_text, say("The number of holders in {need}", need=text))
    skill = roster.find_skill(name)
    if skill is None:
        return Need(name, None, None, count, np.empty(0, np.int64))
    held = np.flatnonzero(roster.holdings.skill == skill)
    level = None
    if level_text is not None:
        none = Fraction(roster.none_level.get(skill, 0))
        word = LEVEL_WORDS.get(fold(level_text))
        level = parse_number(level_text) if word is None else word + none
        if level is None or level < 0:
            raise InputError(
                say('The level in "{need}" must be a number, as in SQL>=3.', need=text)
            )
        held = held[roster.holdings.level[held] >= float(level - none)]
    return Need(roster.skills[skill], skill, level, count, roster.holdings.owner[held])


def _groups(roster: Roster, given: Iterable[Names]) -> list[tuple[int, ...]]:
    groups = [roster.people(names) for names in as_list(given)]
    if any(len(group) < 2 for group in groups):
        raise InputError(say('A group needs two or more people in one list, as in "Ann,Bo".'))
    return list(dict.fromkeys(groups))


def _weight(roster: Roster, name: str, weight: object) -> tuple[int, Fraction]:
    skill = roster.find_skill(name)
    if skill is None:
        raise InputError(say("Nobody has {skill}.", skill=name) + suggest(name, roster.skills))
    return skill, non_negative(weight, say("The weight of {skill}", skill=name))


def _budget(roster: Roster, wanted: str, limit: object, excluded: Sequence[int]) -> Budget:
    column = roster.column(wanted)
    known = {text: parse_amount(text) for text in set(roster.columns[column])}
    amounts = []
    for person, text in enumerate(roster.columns[column]):
        amount = Fraction(0) if person in excluded else known[text]
        if amount is None or amount < 0:
            raise InputError(
                say(
                    'The {column} of {name} is "{value}". '
                    "Give a number, 0 or more, or exclude them.",
                    column=column,
                    name=roster.names[person],
                    value=text,
                )
            )
        amounts.append(non_negative(amount, column))
    most = parse_amount(limit) if isinstance(limit, str) else None
    what = say("The limit on {column}", column=column)
    return Budget(column, non_negative(limit if most is None else most, what), tuple(amounts))
