"""Columns whose headers follow one pattern. What differs between them is the name of a skill.

In "Python - experience" and "SQL - experience", the shared part is an aspect. In "How good are you
at Python today?", it is a frame around the name. Either way, each column gets a `Heading` whose
question is the shared part, so that the group is judged as one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from os.path import commonprefix

from teamgain.read.cells.headers import NAMING, Heading, asks_about_skill, kind_of, skill_in
from teamgain.read.cells.legend import find_legend
from teamgain.read.cells.levels import parse_level
from teamgain.read.cells.likeness import length_in_words, person_likeness
from teamgain.read.cells.strength import strength
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table, with_unique_headers
from teamgain.read.table.topics import survey_kind
from teamgain.read.vocabulary import cell_is, is_about, is_known_skill

_SET_OFF = re.compile(
    r"(.+?)\s*(?:[(\[（]([^()\[\]（）]+)[)\]）]|(?: [-–—|/] |[:：]|_(?!.*_))(.+))"
)
_TOKEN = re.compile(r"[一-鿿]|[^\W_一-鿿][^\s_一-鿿,;:?!()\[\]，。？：（）]*(?<!\.)|.")
_ASPECTS = ("wish", "target", "years")
# A name has at most this many words, and a frame that says nothing of skills has at least as many.
_NAME_WORDS = 5
_NEIGHBOURS, _MOST_COLUMNS = 3, 500


def with_siblings(table: Table) -> Table:
    columns = _with_boxes_merged([part for c in table.columns for part in _unslashed(c)])
    plain = [c for c in columns[:_MOST_COLUMNS] if not (c.untitled or c.given_kind or c.framed)]
    changed = dict(_after_each_skill(plain))
    changed |= _by_aspect([column for column in plain if column not in changed])
    changed |= _by_frame([c for c in plain if c not in changed and _could_be_framed(c)])
    return replace(table, columns=with_unique_headers([changed.get(c, c) for c in columns]))


def under_aspect(column: Column, name: str, aspect: str) -> Column:
    """Return the column as that of one aspect of `name`. The level is the skill itself."""
    legend = column.heading.legend
    is_level = is_level_aspect(aspect)
    heading = Heading(name, "", "", legend) if is_level else Heading(name, aspect, name, legend)
    return replace(column, framed=heading, aspect=aspect)


def is_level_aspect(text: str) -> bool:
    if any(is_about(topic, text) for topic in (*_ASPECTS, "prose")):
        return False
    is_level = kind_of(text) == "level" or asks_about_skill(text)
    return is_level or cell_is("present", text) or cell_is("rater", text)


def is_aspect_word(text: str) -> bool:
    """Whether all of `text` names an aspect, as "Level", "Target" and "Self" do."""
    return kind_of(text) == "level" or any(cell_is(k, text) for k in ("aspect", "present", "rater"))


def _is_aspect(text: str) -> bool:
    is_worded = (
        cell_is("aspect", text)
        or any(is_about(topic, text) for topic in _ASPECTS)
        or is_level_aspect(text)
    )
    return is_worded and not is_known_skill(text)


def _halves(column: Column) -> tuple[str, str] | None:
    text = find_legend((column.title or column.header)[:300])[1]
    if found := _SET_OFF.fullmatch(text):
        return found[1], (found[2] or found[3]).strip()
    name, _, last = text.rpartition(" ")
    return (name, last) if name and cell_is("aspect", last) else None


def _unslashed(column: Column) -> list[Column]:
    """Return "SQL (actual/target)" over "3/4" as a column for each of the two aspects."""
    skill, both = (_halves(column) if "/" in column.header else None) or ("", "")
    aspects = [aspect.strip() for aspect in both.split("/")]
    if len(aspects) != 2 or not all(map(_is_aspect, aspects)):
        return [column]
    if content.share(column, lambda cell: "/" in cell) < 0.5:
        return [column]
    halves = zip(*(cell.partition("/")[::2] for cell in column.cells), strict=True)
    return [
        under_aspect(replace(column, header=f"{skill} [{aspect}]", cells=cells), skill, aspect)
        for aspect, cells in zip(aspects, halves, strict=True)
    ]


def _after_each_skill(columns: Sequence[Column]) -> Iterator[tuple[Column, Column]]:
    """In "SQL, Level, Go, Level", each aspect belongs to the skill before it."""
    repeated = {column.title for column in columns if column.title != column.header}
    skill = None
    for column in columns:
        text = column.title or column.header
        if text not in repeated or not is_aspect_word(text):
            is_skill = not (column.kind or column.title or column.has_lists)
            skill = column if is_skill and content.known_share(column) < 0.3 else None
        elif skill:
            named = replace(column, header=f"{skill.header} [{text}]", title="")
            yield column, under_aspect(named, skill.header, text)


def _by_aspect(columns: Sequence[Column]) -> Iterator[tuple[Column, Column]]:
    halves = {column: found for column in columns if (found := _halves(column))}
    names = defaultdict[str, set[str]](set)
    for name, aspect in halves.values():
        if length_in_words(name) <= _NAME_WORDS and not (_is_aspect(name) or kind_of(name)):
            names[aspect].add(name)
    shared = {aspect: heads for aspect, heads in names.items() if len(heads) > 1}
    # One aspect that is understood vouches for the others of the same names.
    vouched = {name for aspect, heads in shared.items() if _is_aspect(aspect) for name in heads}
    vouched -= {name for aspect in shared if kind_of(aspect) in NAMING for name in shared[aspect]}
    for aspect, heads in shared.items():
        are_named = 2 * sum(abs(person_likeness(name)) == 1 for name in heads) >= len(heads)
        if are_named and not (is_known_skill(aspect) or re.search(r"\d", aspect)):
            vouched |= heads
    for column, (name, aspect) in halves.items():
        if name in vouched and name in shared.get(aspect, ()):
            yield column, under_aspect(column, name, aspect)


def _could_be_framed(column: Column) -> bool:
    if column.heading.item or column.kind or (column.header.isalnum() and column.header.isascii()):
        return False
    if content.is_graded(column):
        return True
    return content.has_few_answers(column) and not (column.has_lists or survey_kind(column))


def _by_frame(columns: Sequence[Column]) -> dict[Column, Column]:
    """Take the frames that neighbours share, first those that explain the most text."""
    tokens = [_TOKEN.findall(column.heading.text[:300]) for column in columns]
    frames = {
        _frame(one, other): None
        for at, one in enumerate(tokens)
        for other in tokens[at + 1 : at + 1 + _NEIGHBOURS]
    }
    fitting = {
        frame: {c: name for c in columns if (name := _name_within(c.heading.text, *frame))}
        for frame in frames
        if _is_telling(" ".join(frame))
    }
    framed: dict[Column, Column] = {}
    for frame in sorted(fitting, key=lambda f: -len("".join(f)) * len(fitting[f])):
        names = {column: name for column, name in fitting[frame].items() if column not in framed}
        for column, name in names.items() if len(set(names.values())) > 1 else ():
            known = skill_in(column.heading)
            item = known if known in name else name
            question = " ".join(frame) if "_" in "".join(frame) else "…".join(frame).strip("…")
            heading = column.heading._replace(question=question.strip(), item=item)
            framed[column] = replace(column, framed=heading)
    return framed


def _frame(one: list[str], other: list[str]) -> tuple[str, str]:
    before = commonprefix([one, other])
    after = commonprefix([one[len(before) :][::-1], other[len(before) :][::-1]])
    return "".join(before), "".join(after[::-1])


def _is_telling(frame: str) -> bool:
    """ "Data …" and "… management" are parts of names. "… skills" and a whole question are not."""
    words = length_in_words(re.sub(r"[\W_]+", " ", frame))
    return words >= _NAME_WORDS or is_about("skill", frame) or (words > 1 and _is_aspect(frame))


def _name_within(text: str, before: str, after: str) -> str:
    if not (text.startswith(before) and text.endswith(after)):
        return ""
    name = text[len(before) : len(text) - len(after)].strip(" _:：-–\"'“”").rstrip("?？.")
    is_name = re.search(r"[^\W\d_]", name) and not is_about("rank", name)
    # What turns the question round, as "not" or "keen" does, is no name.
    is_name = is_name and not (is_about("negation", name) or (_is_aspect(name) and " " not in name))
    return name if is_name and length_in_words(name) <= _NAME_WORDS else ""


def _with_boxes_merged(columns: list[Column]) -> list[Column]:
    """Return "SQL [Basic]" and "SQL [Expert]" as one column, which holds the ticked answers."""
    merged: list[Column] = []
    for skill, run in groupby(columns, _skill_above):
        boxes = list(run)
        merged += [_merged(skill, boxes)] if skill and len(boxes) > 1 else boxes
    return columns if len(merged) == len(columns) else with_unique_headers(merged)


def _skill_above(column: Column) -> str:
    """Return the skill, if `column` is the box for one of its levels; else ""."""
    heading = column.heading
    answer = heading.item
    if not answer or heading.is_sentence or column.given_kind or is_known_skill(answer):
        return ""
    is_level = parse_level(answer) or strength(answer) is not None
    is_ticked = is_level and column.level_share == 1 and column.top <= 1
    return heading.question if is_ticked and not asks_about_skill(heading.question) else ""


def _merged(skill: str, boxes: list[Column]) -> Column:
    def answers(box: Column) -> list[str]:
        ticks = {cell for cell in set(box.cells) if not (v := parse_level(cell)) or v.value}
        return [box.heading.item if cell in ticks else "" for cell in box.cells]

    cells = [";".join(filter(None, row)) for row in zip(*map(answers, boxes), strict=True)]
    return Column(skill, cells, position=boxes[0].position)
