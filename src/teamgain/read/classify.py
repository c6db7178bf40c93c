"""The role of every column, from its own evidence and from that of the columns around it."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from teamgain.model.text import fold
from teamgain.read import content
from teamgain.read.evidence import GRID, LIST, Finding, Lean, weigh
from teamgain.read.headers import asks_about_skill, level_in, skill_in
from teamgain.read.identity import Identity
from teamgain.read.levels import HIGHEST_PLAIN_LEVEL, parse_level
from teamgain.read.options import Orders
from teamgain.read.scales import MOST_ANSWERS, OwnScale
from teamgain.read.table import Column, Table
from teamgain.read.vocabulary import is_about, is_known_skill
from teamgain.text.language import say

# This many columns on one scale are a matrix, whatever their headers say.
_SURE_MATRIX = 5
Findings = dict[Column, Finding]


@dataclass
class Roles:
    """`findings` has each column that is no name, tag or wish. None of them is still open.

    `levels` pairs a column of single skills with the one that holds their levels.
    """

    identity: Identity
    findings: Findings
    wishes: list[Column]
    given: Mapping[Column, str]
    levels: dict[Column, Column] = field(default_factory=dict)

    def skills(self, shape: str) -> list[Column]:
        return _taken(self.findings, shape)


def classify(
    table: Table, identity: Identity, given: Mapping[Column, str], orders: Orders
) -> Roles:
    wishes = [column for column, role in given.items() if role == "wishes"]
    apart = {*identity.names, *identity.tags, *wishes}
    findings = {
        column: _as_given(column, given[column], orders)
        if column in given
        else _as_found(column, orders)
        for column in table.columns
        if column not in apart
    }
    _find_check_box_grids(findings, set(given))
    _settle_lists(table, findings, identity, orders)
    levels = _pair_levels(table, findings, identity, given, orders.scales)
    if not orders.only_these_skills:
        _settle_grids(table, findings, orders, {*given, *levels.values()})
        _find_shared_answers(findings, set(given))
    return Roles(identity, findings, wishes, given, levels)


def shape_of(column: Column, orders: Orders) -> str:
    """Return how to read a column that the user called skills or wishes."""
    if orders.layout in ("matrix", "transposed") or content.is_graded(column, orders.scales):
        is_list = orders.layout == "list" or (column.kind == "skills" and column.has_lists)
        return LIST if is_list or content.holds_codes(column) else GRID
    found = weigh(column, orders.scales)
    return GRID if found.shape == GRID and found.lean is Lean.YES and not orders.layout else LIST


def _as_given(column: Column, role: str, orders: Orders) -> Finding:
    if role == "skills":
        return Finding(Lean.YES, say("you said so"), shape_of(column, orders))
    return Finding(Lean.NO, say("you said so"), kind=weigh(column, orders.scales).kind)


def _as_found(column: Column, orders: Orders) -> Finding:
    found = weigh(column, orders.scales)
    if found.lean is Lean.NO:
        return found
    if orders.only_these_skills:
        return found._replace(lean=Lean.NO, reason=say("you named other columns as the skills"))
    if orders.layout and (found.shape == GRID) != (orders.layout in ("matrix", "transposed")):
        return found._replace(lean=Lean.NO, reason=say("it does not fit the layout that you gave"))
    return found


def _taken(findings: Findings, shape: str) -> list[Column]:
    read = (Lean.YES, Lean.LIKELY)
    return [c for c, found in findings.items() if found.shape == shape and found.lean in read]


def _open(findings: Findings, shape: str) -> list[Column]:
    return [c for c, found in findings.items() if found.shape == shape and found.lean is Lean.OPEN]


def _set(findings: Findings, column: Column, lean: Lean, reason: str = "") -> None:
    findings[column] = findings[column]._replace(
        lean=lean, reason=reason or findings[column].reason
    )


def _settle_lists(table: Table, findings: Findings, identity: Identity, orders: Orders) -> None:
    candidates, named = _open(findings, LIST), _taken(findings, LIST)
    has_grid = (
        sum(found.shape == GRID and found.lean is Lean.YES for found in findings.values()) > 1
    )
    is_plain = any(column.kind == "skills" for column in named)
    for column in candidates:
        known = content.known_share(column)
        is_sole = not named and not has_grid and (len(candidates) == 1 or column.untitled)
        is_sure = known >= 0.3 and (column.has_lists or not has_grid)
        is_listing = (known >= 0.3 and column.has_lists) or content.holds_own_levels(column)
        # Beside "Skills", a lone "Language" is what the person speaks.
        if (
            asks_about_skill(column.header)
            and not is_plain
            and (known >= 0.3 or not (has_grid or named))
        ):
            _set(findings, column, Lean.YES if is_sure else Lean.LIKELY)
        elif is_sole and (is_listing or orders.layout or column.untitled):
            _set(findings, column, Lean.YES, say("its cells name skills"))
        elif is_sole and (len(findings) == 1 or (known >= 0.5 and _names_repeat(identity))):
            _set(findings, column, Lean.LIKELY, say("it is the only column that could hold skills"))
        else:
            is_spoken = not column.has_lists and is_plain and asks_about_skill(column.header)
            _set(findings, column, Lean.NO if is_spoken else Lean.UNLIKELY)
    _continue_lists(table, findings)


def _names_repeat(identity: Identity) -> bool:
    names = list(zip(*(column.cells[:1000] for column in identity.names), strict=True))
    return len(set(names)) < 0.8 * len(names)


def _find_check_box_grids(findings: Findings, given: set[Column]) -> None:
    """Where "Skills [SQL]" and "Skills [Go]" list the same things, those are answers."""
    questions = defaultdict(list)
    for column in _taken(findings, LIST):
        heading = column.heading
        is_slot = re.search(r"\d", heading.item) or is_about("rank", heading.item)
        if heading.item and level_in(heading) is None and not is_slot and column not in given:
            questions[heading.question].append(column)
    for block in questions.values():
        users = Counter(item for column in block for item in set(content.items_of(column)))
        is_shared = len(users) <= MOST_ANSWERS and 2 * sum(n > 1 for n in users.values()) > len(
            users
        )
        are_skills = any(is_known_skill(column.heading.item) for column in block)
        if is_shared and (are_skills or not any(map(is_known_skill, users))):
            findings |= dict.fromkeys(
                block, Finding(Lean.YES, say("its header names a skill"), GRID)
            )


def _continue_lists(table: Table, findings: Findings) -> None:
    """Columns with no header, straight after a list of skills, hold more of it."""
    lists = set(_taken(findings, LIST))
    for before, column in zip(table.columns, table.columns[1:], strict=False):
        follows = before in lists and before.position + 1 == column.position
        if follows and column.untitled and column in findings and column.level_share <= 0.5:
            findings[column] = Finding(Lean.YES, say("it continues the list before it"), LIST)
            lists.add(column)


def _pair_levels(
    table: Table,
    findings: Findings,
    identity: Identity,
    given: Mapping[Column, str],
    scales: Sequence[OwnScale],
) -> dict[Column, Column]:
    """Pair each column of single skills with the column of levels beside it."""
    repeats = _names_repeat(identity)
    levels = [c for c in table.of_kind("level") if c in findings and c.sample]
    lists = _taken(findings, LIST)
    if not lists and repeats:
        lists = _skill_labels(findings, bool(levels))
    if not lists or any(c.has_lists and not (repeats and levels) for c in lists):
        return {}
    if not levels and len(lists) == 1 and (repeats or lists[0].kind == "skills"):
        levels = [c for c, found in findings.items() if _could_be_levels(c, found, repeats)][:1]
    levels = [column for column in levels if given.get(column) != "other"]
    # With one row for each person, "Level" may as well be a year of study.
    for column in [] if repeats else [c for c in levels if c not in given]:
        if _top(column) > 100 or not content.is_graded(column, scales):
            levels.remove(column)
            findings[column] = Finding(Lean.UNLIKELY, say("its header has two meanings"), GRID)
    if len(levels) < len(lists):
        return {}
    pairs = dict(zip(lists, levels, strict=False))
    for column, level in pairs.items():
        reason = say('it holds the levels of "{column}"', column=column.header)
        findings[level] = Finding(Lean.NO, reason)
    return pairs


def _skill_labels(findings: Findings, has_levels: bool) -> list[Column]:
    """Take a column such as "Topic", in a table with several rows for each person."""
    texts = [c for c in findings if c.sample and c.level_share < 0.5 and not content.is_graded(c)]
    found = [c for c in texts if is_about("skill-label", c.header) and not c.heading.is_sentence]
    if not has_levels or not found:
        return []
    column = max(found, key=lambda c: len(c.sample))
    findings[column] = Finding(Lean.LIKELY, say("it stands beside a column of levels"), LIST)
    return [column]


def _could_be_levels(column: Column, found: Finding, repeats: bool) -> bool:
    if not content.is_graded(column) or is_known_skill(skill_in(column.heading)):
        return False
    if is_about("score", column.header):
        return not is_about("grade", column.header)
    is_worded = any(level.form == "word" for level in column.levels.values())
    is_open = found.shape == GRID and found.lean in (Lean.OPEN, Lean.YES)
    return (is_worded or (repeats and is_open)) and not any(
        is_about(topic, column.header) for topic in ("wish", "target")
    )


def _top(column: Column) -> float:
    return max((level.value for level in column.levels.values()), default=0)


def _has_none(column: Column) -> bool:
    """Whether somebody has no level at all in a column."""
    return column.filled < len(column.cells) or any(not v.value for v in column.levels.values())


def _form(column: Column) -> str:
    """Return what sort of answers a column has. Columns of one matrix have the same."""
    if column.level_share <= 0.5 and not any(content.is_own_name(column, c) for c in column.sample):
        return "ticks" if all(len(cell.strip()) <= 2 for cell in column.sample) else "words"
    forms = {level.form for level in column.levels.values() if level.value}
    top = _top(column)
    if sum(level.value < 0 for level in column.levels.values()) > 2:
        return "amounts"
    if "word" in forms:
        return "words"
    if top <= 1 and all(level.value in (0, 1) for level in column.levels.values()):
        return "ticks"
    return "levels" if top <= HIGHEST_PLAIN_LEVEL else "percent" if top <= 100 else "amounts"


def _settle_grids(table: Table, findings: Findings, orders: Orders, given: set[Column]) -> None:
    blocks = defaultdict(list)
    for column, found in findings.items():
        if found.shape == GRID and found.lean in (Lean.OPEN, Lean.LIKELY, Lean.YES):
            blocks[column.heading.question].append(column)
    beside_lists = bool(_taken(findings, LIST))
    is_declared = bool(orders.layout or orders.scales) or _is_titled_as_matrix(table)
    for question, block in blocks.items():
        anchors = [c for c in block if findings[c].lean is Lean.YES and c.sample]
        unsettled = [column for column in block if findings[column].lean is not Lean.YES]
        _doubt_odd_figures(findings, [column for column in anchors if column not in given])
        if not question and not is_declared and all(c.untitled for c in table.columns):
            is_declared = True
        if _are_ranks([c for c in block if c not in given], asks_about_skill(question)):
            lean = Lean.UNLIKELY if anchors else Lean.NO
            reason = say("each person's answers are a ranking")
            findings |= dict.fromkeys(block, Finding(lean, reason, GRID, "choices"))
        elif anchors:
            _settle_beside(findings, anchors, unsettled, bool(question))
            _doubt_gaps(findings, anchors, given, question)
        else:
            has_others = beside_lists or any(f.lean is Lean.YES for f in findings.values())
            _settle_alone(findings, unsettled, has_others, is_declared)


def _is_titled_as_matrix(table: Table) -> bool:
    return any(is_about("skill", cell) for row in table.notes for cell in row[:5] if cell)


def _doubt_odd_figures(findings: Findings, anchors: Sequence[Column]) -> None:
    """A header such as "Sales" or "Finance" can stand over sums of money."""
    forms = Counter(map(_form, anchors))
    for column in anchors:
        form = _form(column)
        is_off = form == "amounts" or (form == "percent" and forms[form] < forms["levels"])
        high = content.share(
            column, lambda c: (v := parse_level(c)) and v.value > HIGHEST_PLAIN_LEVEL
        )
        if is_off and high > 0.5:
            _set(findings, column, Lean.UNLIKELY, say("its figures are off the scale of a skill"))
        elif is_off:
            _set(findings, column, Lean.LIKELY, say("some of its figures are off the scale"))


def _are_ranks(block: Sequence[Column], is_asked_as_skills: bool) -> bool:
    """Whether everyone used each of the numbers 1, 2, 3, … once."""
    if len(block) < 3 or is_asked_as_skills or len(block[0].cells) < 5:
        return False
    rows = [sorted(filter(None, row)) for row in zip(*(c.cells[:50] for c in block), strict=True)]
    ranked = [row for row in rows if len(row) > 1]
    is_ranking = (row == sorted(str(n + 1) for n in range(len(row))) for row in ranked)
    return len(ranked) >= 5 and all(is_ranking)


def _settle_beside(
    findings: Findings,
    anchors: Sequence[Column],
    unsettled: Sequence[Column],
    is_one_question: bool,
) -> None:
    """Judge columns with no evidence of their own by the skills in their block."""
    forms = set(map(_form, anchors))
    first, last, top = anchors[0].position, anchors[-1].position, max(map(_top, anchors))
    answers = {fold(cell) for anchor in anchors for cell in anchor.sample}
    # Where most headers are well-known skills, one at the edge that is not may be something else.
    is_strict = len(anchors) >= len(unsettled) or len(unsettled) < _SURE_MATRIX
    most_have_none = 2 * sum(map(_has_none, anchors)) >= len(anchors)

    def is_like(column: Column) -> bool:
        """Codes and ranks start at 1, and totals go higher than any skill."""
        if len(column.cells) < 5 or _form(column) != "levels":
            return True
        is_higher = len(anchors) > 1 and _top(column) > top + 1
        return not is_higher and (_has_none(column) or not most_have_none)

    for column in unsettled:
        form, is_among = _form(column), first < column.position < last
        is_within = {fold(cell) for cell in column.sample} <= answers
        fits = form in forms and _top(column) <= max(top + 2, 5)
        if column.untitled:
            _set(findings, column, Lean.UNLIKELY if column.sample else Lean.NO)
        elif form in ("amounts", "percent") and not fits:
            lean = Lean.UNLIKELY if is_among else Lean.NO
            _set(findings, column, lean, say("its figures are off the scale of a skill"))
        elif is_one_question or ((fits or is_within) and (is_among or not is_strict)):
            _set(findings, column, Lean.YES, say("it stands among skills, on the same scale"))
        elif is_among or findings[column].lean is Lean.LIKELY or (fits and is_like(column)):
            _set(findings, column, Lean.LIKELY, say("it stands beside skills, with like answers"))
        else:
            _set(
                findings, column, Lean.UNLIKELY, say("its answers differ from those of the skills")
            )


def _doubt_gaps(
    findings: Findings, anchors: Sequence[Column], given: set[Column], question: str
) -> None:
    """One word, as in "Night vision", does not rule out a column in the midst of the skills."""
    forms, span = set(map(_form, anchors)), range(anchors[0].position, anchors[-1].position)
    for column, found in findings.items():
        heading = column.heading
        if found.lean is not Lean.NO or column in given or heading.question != question:
            continue
        if column.given_kind or column.kind == "total" or heading.is_question:
            continue
        if not content.is_graded(column) or _form(column) not in forms:
            continue
        # At the edge, it takes more: levels from none upwards, under a phrase.
        is_phrase = not (column.kind or found.kind) and " " in heading.text
        if column.position in span or (
            is_phrase and _form(column) != "ticks" and _has_none(column)
        ):
            findings[column] = found._replace(lean=Lean.UNLIKELY, shape=GRID)


def _settle_alone(
    findings: Findings, block: Sequence[Column], has_other_skills: bool, is_declared: bool
) -> None:
    """Judge a block in which no column has evidence: only its shape can make it a matrix."""
    forms = Counter(_form(column) for column in block if column.sample)
    plain = sum(forms.values()) - forms["percent"] - forms["amounts"]
    off = ("amounts",) if forms["percent"] > max(plain, 1) else ("amounts", "percent")
    fitting = [column for column in block if _form(column) not in off]
    is_whole = len(fitting) >= _SURE_MATRIX and len(forms.keys() - set(off)) <= 2
    is_whole = is_whole and "percent" in off
    for column in block:
        if findings[column].lean is Lean.LIKELY:
            continue
        if _form(column) in off:
            lean = Lean.UNLIKELY if len(block) > 2 and not has_other_skills else Lean.NO
            _set(findings, column, lean, say("its figures are off the scale of a skill"))
        elif has_other_skills or (len(fitting) < 2 and not is_declared):
            _set(findings, column, Lean.UNLIKELY if column.sample else Lean.NO)
        else:
            lean = Lean.YES if is_whole or is_declared else Lean.LIKELY
            _set(findings, column, lean, say("it is one of several columns on one scale"))


def _find_shared_answers(findings: Findings, given: set[Column]) -> None:
    """Columns that share a few answers are a matrix in marks or words that are not known."""
    plain = say("nothing in it points to a skill")
    rest = [c for c, found in findings.items() if found.reason == plain and c not in given]
    rest = [column for column in rest if content.has_few_answers(column) and not column.untitled]
    users = Counter(
        fold(cell) for column in (*rest, *_taken(findings, GRID)) for cell in column.sample
    )
    for column in rest:
        if content.share(column, lambda cell: users[fold(cell)] > 1) > 0.3:
            findings[column] = Finding(Lean.LIKELY, say("it shares its answers with others"), GRID)
