"""What one column, by its header and its cells, says for or against holding skills."""

import re
from collections.abc import Sequence

from teamgain.read.cells.headers import (
    NAMING,
    asks_about_skill,
    is_skill_name,
    kind_of,
    level_in,
    skill_in,
)
from teamgain.read.cells.levels import OwnScale, is_nothing
from teamgain.read.columns.finding import GRID, LIST, Cause, Finding, Lean
from teamgain.read.systems.export import ASSIGNMENT, RECORD
from teamgain.read.table import content
from teamgain.read.table.table import Column
from teamgain.read.table.topics import survey_kind
from teamgain.read.vocabulary import (
    cell_is,
    is_about,
    is_known_skill,
    pattern,
    skills_named_in,
    words,
)
from teamgain.text.language import say

_LINK = re.compile(r"https?://|[\w.-]+\.[a-z]{2,3}/")
_CLAUSE = re.compile(r"[,，;?？]|\. | (?=if |when |so that |because )")


def weigh(column: Column, own: Sequence[OwnScale]) -> Finding:
    if column.kind == "skills":
        return _as_list(column)
    if _is_private(column):
        return Finding(Lean.NO, Cause.PRIVATE)
    if found := _by_kind(column):
        is_request = (
            found.lean is Lean.NO
            and column.kind in ("email", "username", "id", "fact")
            and not column.given_kind
        )
        return found._replace(kind=(survey_kind(column) or "") if is_request else "")
    if not column.sample and not column.filled:
        return Finding(Lean.NO, say("it is empty"), kind=survey_kind(column) or "")
    if kind := survey_kind(column):
        return Finding(Lean.NO, say("it asks for choices, people or times"), kind=kind)
    is_graded = content.is_graded(column, own) or not column.sample
    if found := _opposite(column, is_graded) or _against(column, is_graded):
        return found
    if is_graded and not (_asks_for_list(column) and content.holds_codes(column)):
        return _as_grid(column)
    return _as_text(column)


def _is_private(column: Column) -> bool:
    """ "Dyslexia" is private. "Experience with dyslexia" and "Risk analysis" are skills."""
    text = column.heading.text
    if column.untitled or column.given_kind or not is_about("private", column.heading.item or text):
        return False
    is_skill = is_skill_name(text) or asks_about_skill(text) or asks_about_skill(column.group)
    return not (is_skill or is_about("training", text) or _has_worded_levels(column))


def _by_kind(column: Column) -> Finding | None:
    if column.kind == RECORD:
        return Finding(Lean.NO, say("the system that made the file added it"))
    if column.kind == ASSIGNMENT:
        names_skill = skills_named_in(column.header) or is_about("skill", column.header)
        lean = Lean.LIKELY if names_skill else Lean.UNLIKELY if column.sample else Lean.NO
        return Finding(lean, say("it holds the marks of an assignment"), GRID)
    if column.kind is None or (is_twofold(column) and not column.given_kind):
        return None
    # "Operator" or "Developer" over ticks is something that a person can be.
    if column.kind in NAMING and (content.is_graded(column) or level_in(column.heading)):
        return None
    if column.kind == "fact" and _mentions_skill(column) and content.is_graded(column):
        is_row = is_known_skill(column.heading.item)
        return None if is_row else Finding(Lean.UNLIKELY, Cause.TWOFOLD, GRID)
    if column.kind == "total":
        return Finding(Lean.NO, say("it is a total"))
    return Finding(Lean.NO, say("its header names something else"))


def _mentions_skill(column: Column) -> bool:
    """The C of "Group C" is none."""
    return any(len(name) > 1 for name in skills_named_in(column.heading.text))


def is_twofold(column: Column) -> bool:
    return bool(pattern("kind", "twofold").fullmatch(words(column.header)))


def _opposite(column: Column, is_graded: bool) -> Finding | None:
    """Return a finding if the header names skills, but as ones that people do not have."""
    heading = column.heading
    remark = "".join(re.findall(r"[(（]([^()（）]*)[)）]$", heading.text))
    if pattern("topic", "wish").fullmatch(words(remark)):
        return Finding(Lean.NO, Cause.WISH)
    first, _, rest = heading.text.partition(" ")
    is_target = cell_is("summary", remark) or (cell_is("summary", first) and is_known_skill(rest))
    if is_target and not heading.is_sentence and not column.has_lists:
        return Finding(Lean.NO, Cause.TARGET)
    # What follows the question, as in "Skip those that you do not know", is only advice.
    asked = re.split(r"[(（?？。,，]|\. ", heading.subject)[0]
    if not is_about("lack", asked) or is_about("condition", asked) or is_skill_name(asked):
        return None
    lean = Lean.UNLIKELY if is_graded or _is_mixed(asked) else Lean.NO
    return Finding(lean, say("it is about what people cannot do"), GRID if is_graded else LIST)


def _against(column: Column, is_graded: bool) -> Finding | None:
    """Return what the header says that the column holds in the place of skills."""
    heading = column.heading
    subject, skill = heading.subject, skill_in(heading)
    # In a long question, the words around the part that asks for a rating are only its setting.
    clauses = [c for c in _CLAUSE.split(subject) if is_about("self-rating", c)] if is_graded else []
    subject = clauses[0] if clauses else subject
    if column.untitled or (is_graded and is_skill_name(heading.text) and not heading.item):
        return None
    asks = asks_about_skill(subject)
    is_aim = heading.item and pattern("topic", "wish").fullmatch(words(heading.item))
    if is_aim or is_about("wish", subject):
        lean = Lean.UNLIKELY if is_about("skill", subject) and _is_mixed(subject) else Lean.NO
        return Finding(lean, Cause.WISH)
    if (
        is_about("target", subject)
        or words(column.aspect) == "to"
        or cell_is("summary", heading.item)
    ):
        return Finding(Lean.NO, Cause.TARGET)
    is_text = column.level_share < 0.5 and not (is_graded and heading.is_question)
    if is_text and (is_about("prose", subject) or is_about("prose", heading.item)):
        is_listed = content.known_share(column) > 0.5
        return None if is_listed else Finding(Lean.NO, say("it is free text"), kind="prose")
    if is_graded and is_about("years", subject if clauses else heading.text):
        lean = Lean.UNLIKELY if skills_named_in(heading.text) else Lean.NO
        return Finding(lean, say("it counts years"), GRID)
    if is_about("grade", subject):
        is_subject = is_graded and skills_named_in(subject) and not heading.is_sentence
        return Finding(Lean.UNLIKELY if is_subject else Lean.NO, say("it holds marks"), GRID)
    if asks and not is_graded and is_about("about-skill", subject) and not heading.is_sentence:
        return Finding(Lean.NO, say("it describes a skill"))
    if is_graded and heading.item and is_about("ranking", subject):
        return Finding(Lean.UNLIKELY, say("each person's answers are a ranking"), GRID)
    if is_about("skill", subject) or (is_graded and is_known_skill(skill)):
        return None
    if heading.item and not asks and kind_of(heading.item) in ("fact", "total"):
        return Finding(Lean.NO, say("it is a fact about the person"))
    if is_about("personal", subject) or (not asks and is_about("admin", subject)):
        is_rated = is_graded and (_has_worded_levels(column) or skills_named_in(subject))
        lean = Lean.UNLIKELY if is_rated else Lean.NO
        return Finding(lean, say("it is a fact about the person"), GRID if is_graded else "")
    if is_about("opinion", subject):
        lean = Lean.UNLIKELY if is_graded else Lean.NO
        return Finding(lean, say("it asks for an opinion"), GRID)
    return None


def _is_mixed(subject: str) -> bool:
    """ "Skills and interests" holds both, unlike "Skills to learn"."""
    return bool({"and", "und", "et", "y"} & set(words(subject).split())) or "&" in subject


def _has_worded_levels(column: Column) -> bool:
    return content.share(column, lambda cell: is_about("experience", cell)) > 0.3


def _as_grid(column: Column) -> Finding:
    heading = column.heading
    subject, skill = heading.subject, skill_in(heading)
    if column.untitled:
        return Finding(Lean.OPEN, say("it has no header"), GRID)
    if is_skill_name(skill) and (heading.item or not heading.is_sentence):
        return Finding(Lean.YES, say("its header names a skill, and its cells are levels"), GRID)
    is_asked = heading.item or heading.is_sentence or skill != heading.text
    if skill == heading.text and heading.is_question and is_about("which", subject):
        return Finding(Lean.UNLIKELY, say("its question names no skill"), GRID)
    if (is_asked and asks_about_skill(subject)) or is_about("skill", subject):
        is_whole = skill == heading.text and (heading.is_question or len(skill.split()) > 8)
        if is_whole or (skill.endswith(("?", "？")) and heading.is_sentence):
            return Finding(Lean.LIKELY, say("its question names no skill"), GRID)
        return Finding(Lean.YES, say("it asks how well people can do something"), GRID)
    if _has_worded_levels(column):
        return Finding(Lean.YES, say("its answers are levels of skill"), GRID)
    if is_twofold(column) or is_about("choices", subject):
        return Finding(Lean.UNLIKELY, Cause.TWOFOLD, GRID)
    if asks_about_skill(column.group) or (column.aspect and not heading.item):
        return Finding(Lean.YES, Cause.HEADING, GRID)
    if _mentions_skill(column):
        return Finding(Lean.LIKELY, say("its header mentions a skill"), GRID)
    if not heading.item and heading.is_question:
        return Finding(Lean.UNLIKELY, say("its question names no skill"), GRID)
    return Finding(Lean.OPEN, say("its cells could be levels"), GRID)


def _asks_for_list(column: Column) -> bool:
    heading = column.heading
    names_one = skill_in(heading) != heading.text or is_known_skill(heading.text)
    return asks_about_skill(heading.subject) and not names_one


def _as_list(column: Column) -> Finding:
    if content.is_prose(column):
        return Finding(Lean.UNLIKELY, say("it is free text"), LIST, "prose")
    if column.kind != "skills" and content.holds_codes(column):
        reason = "it holds the options' numbers, not their names: export the answers as text"
        return Finding(Lean.UNLIKELY, say(reason), LIST)
    is_wordy = content.sentence_share(column) > 0.25 and content.known_share(column) < 0.3
    if is_wordy or content.item_share(column, _is_remark) > 0.15:
        return Finding(Lean.LIKELY, say("some of its cells read as sentences"), LIST)
    is_one_each = column.heading.is_question and content.holds_single_items(column)
    if is_one_each and content.known_share(column) < 0.3:
        return Finding(Lean.LIKELY, say("each person gave only one answer"), LIST)
    return Finding(Lean.YES, say("its header asks for skills, and its cells name them"), LIST)


def _is_remark(item: str) -> bool:
    """Whether an item is no plain name of a skill, as in "no Python" or "a bit of SQL"."""
    return " " in item.replace("不", " ") and is_about("hedge", item) and not is_nothing(item)


def _as_text(column: Column) -> Finding:
    heading = column.heading
    subject, skill = heading.subject, skill_in(heading)
    if content.share(column, _LINK.match) > 0.8:
        return Finding(Lean.NO, say("it is a fact about the person"))
    asks, known = asks_about_skill(subject), content.known_share(column)
    if content.holds_letters(column):  # Beside A and B, a C is no programming language.
        known = 0
    is_slot = column.header[-1].isdigit() and is_about("skill", column.header)
    if level_in(heading) is not None or is_slot or (asks and cell_is("other", heading.item)):
        return _as_list(column)
    is_one = not column.untitled and (is_skill_name(skill) or (heading.item and asks))
    is_listing = known >= 0.3 or (column.has_lists and not content.has_few_answers(column))
    if is_one and not is_listing and not (asks and not heading.item and skill == heading.text):
        if content.is_prose(column) or not content.has_few_answers(column):
            return Finding(Lean.UNLIKELY, say("it is free text"), GRID, "prose")
        return Finding(Lean.YES, say("its header names a skill"), GRID)
    # Under "Tools" or "Experience", the cells must look like skills too.
    is_terse = known >= 0.3 or (
        content.sentence_share(column) < 0.2 and content.items_recur(column)
    )
    is_list = (column.has_lists and is_terse) or content.holds_codes(column)
    if is_about("skill", subject) or (asks and is_list):
        return _as_list(column)
    if content.is_prose(column):
        return Finding(Lean.NO, say("it is free text"), kind="prose")
    if is_one and known >= 0.3 and (column.has_lists or not heading.is_sentence):
        return _as_list(column)
    is_list = content.has_recurring_items(column) and content.item_share(column, str.isdigit) < 0.5
    if asks or known >= 0.5 or is_list or content.holds_own_levels(column):
        return Finding(Lean.OPEN, say("its cells could name skills"), LIST)
    return Finding(Lean.NO, Cause.NO_EVIDENCE)
