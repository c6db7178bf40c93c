"""What a column's header says: what it names, what it asks, and the scale that it spells out."""

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from teamgain.model.levels import LEVEL_WORDS
from teamgain.read.cells.legend import find_legend
from teamgain.read.cells.likeness import length_in_words
from teamgain.read.vocabulary import (
    cell_is,
    is_about,
    is_known_skill,
    pattern,
    questions,
    skills_named_in,
    words,
)
from teamgain.text.strings import fold, tidy

NAMING = ("name", "first", "last")
IDENTITY = (*NAMING, "id", "email", "username")
# The first kind that matches is taken.
_KINDS = (
    *("first", "last", "username", "name", "email", "id", "serial", "time"),
    *("skills", "level", "task", "team", "total", "fact"),
)
_LONGEST = 1000
_GRIDS = (
    re.compile(r"(.*?)\s*\(choice=(.+)\)"),  # REDCap
    re.compile(r"(.*?)\s*\[([^\[\]]+)\]"),
    re.compile(r"(.*?)\s*\[(.+)\]"),
    re.compile(r"(\d+[、.].*?)(?:—|[(（](?=.*[)）]$))(.+?)(?:(?<=[^(（])[)）])?"),
    re.compile(r"(.{12,}?|Q\d+\S*) - (.+)"),
    re.compile(r"(.+[?？:])\.(.+)"),
)
_NUMBERING = re.compile(r"^(\d+(、\s*|\.\s+|\.(?=[一-鿿]))|Q\d+[.:]\s*|¿)+(?=.)")
_REMARK = re.compile(r"\s*[(（][^()（）]*[)）]\W*$")
_SET_OFF = re.compile(r"(.+?)\s*(?:[(（]|(\[)|[-–:：] |_)([\w -]+)[)\]）]?")
# A label such as "P1:" or "Topic 12 -" before a title.
CODE = re.compile(r"([^\W\d_]{1,10})[ #-]{0,2}\d+[a-z]?(?:\s*[:：.)–-]|(?:\s+\S+){5})")
_RANGE = re.compile(r"\d+ (to |bis |a )?\d+")


class Heading(NamedTuple):
    """A header such as "How well do you know these? [SQL]" has a `question` and an `item`.

    `text` is the header without its numbering and its `legend`.
    """

    text: str
    question: str
    item: str
    legend: Mapping[str, str]

    @property
    def subject(self) -> str:
        """The part that says what is asked."""
        return self.question or self.text

    @property
    def is_question(self) -> bool:
        return bool(re.search(r"\s.*\s.*[?:.…]$|\w \w.*\?|[？你您我吗]|是否|^I ", self.subject))

    @property
    def is_sentence(self) -> bool:
        return self.is_question or length_in_words(self.subject) > 5


@lru_cache(maxsize=8192)
def heading_of(header: str) -> Heading:
    if len(header) > _LONGEST:
        return Heading(header, "", "", {})
    legend, text = find_legend(header)
    plain = _NUMBERING.sub("", text)
    if skill := _qualified_skill(plain):
        return heading_of(skill)._replace(legend=legend)
    for grid in _GRIDS:
        if found := grid.fullmatch(text):
            question, item = _NUMBERING.sub("", found[1]), tidy(found[2])
            if question and (kind_of(item) == "level" or _RANGE.fullmatch(words(item))):
                return Heading(question, "", "", legend)
            return Heading(plain, question, item, legend)
    return Heading(plain, "", "", legend)


def _qualified_skill(text: str) -> str:
    """Return the skill in "SQL (current)", "Current SQL" or "SQL - manager"; or ""."""
    if len(text) > 100 or text.isalnum() or kind_of(text):
        return ""
    if found := _SET_OFF.fullmatch(text):
        skill, is_row, remark = found.groups()
        # In "Roles [Manager]", the manager is not the one who rates.
        is_plain = not (is_row or kind_of(skill) or asks_about_skill(skill) or "?" in skill)
        if cell_is("present", remark) or (
            cell_is("rater", remark) and (is_plain or is_known_skill(skill))
        ):
            return skill
    # "Alternating current" is one thing.
    for remark, skill in (text.partition(" ")[::2], text.rpartition(" ")[::-2]):
        if cell_is("present", remark) and is_known_skill(skill) and "[" not in skill:
            return skill
    return ""


@cache
def _filler() -> re.Pattern[str]:
    before, after = (pattern("filler", end).pattern for end in ("before", "after"))
    return re.compile(f"^(?:(?:{before}) ?)+|(?: ?(?:{after}))+$")


@lru_cache(maxsize=8192)
def kind_of(header: str) -> str | None:
    """Return what the whole header names, such as "email", or None."""
    whole, unbracketed = words(header), words(_REMARK.sub("", header[:_LONGEST]))
    if whole == "respondent":
        return "id"
    forms = [whole, unbracketed, _filler().sub("", whole), _filler().sub("", unbracketed)]
    kinds = [
        next((kind for kind in _KINDS if pattern("kind", kind).fullmatch(text)), None)
        for text in filter(None, dict.fromkeys(forms))
    ]
    found = next(filter(None, kinds), None)
    # Any other "… ID" is a fact, but "Your student ID" is the ID.
    return "id" if found == "fact" and "id" in kinds else found


def header_kinds(row: Sequence[str]) -> set[str]:
    """Return the kinds of the cells that mark `row` as a header."""
    kinds = {kind_of(cell) for cell in row[:200] if len(cell) < 100}
    return {kind for kind in kinds if kind and kind not in ("fact", "total", "serial")}


def skill_in(heading: Heading) -> str:
    """Return the skill that a column of levels is about."""
    if heading.item:
        is_aim = heading.question and pattern("topic", "wish").fullmatch(words(heading.item))
        return heading.question if is_aim else heading.item
    text = heading.text
    if len(text) > 300 or (text.isascii() and text.isalnum()):
        return text
    for form in [_REMARK.sub("", text), text] if re.search(r"[?？]\s*[(（]", text) else [text]:
        for question in () if is_known_skill(form) and "(" not in form else questions():
            if (found := question.fullmatch(form)) and not found[1].count('"') % 2:
                return found[1]
    is_asked = re.search(r"[?？]|^I |^我", text) or (
        any(is_about(topic, text) for topic in ("skill", "rating", "self-rating", "experience"))
        and not CODE.match(text)
    )
    named = skills_named_in(text) if heading.is_sentence and is_asked else []
    return named[0] if len(named) == 1 else text


def level_in(heading: Heading) -> int | None:
    """Return the level that a header such as "Skills [Expert]" gives to the list below it."""
    return LEVEL_WORDS.get(fold(heading.item or heading.text).removesuffix(" skills"))


def asks_about_skill(text: str) -> bool:
    return is_about("skill", text) or is_about("ability", text)


def is_skill_name(text: str) -> bool:
    """ "Cost analysis" is one. "Interest in design" and "Rank these [Design]" are not."""
    is_term = len(text.split()) <= 4 and not re.search(r"\[|\b(in|to|of|for|with)\b", text)
    return is_known_skill(text) or (is_term and is_about("skill-name", text))
