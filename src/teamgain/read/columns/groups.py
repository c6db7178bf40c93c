"""Which columns of levels are skills. A group is judged as one, and siblings outvote a word."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

from teamgain.read.cells.headers import CODE, asks_about_skill, is_skill_name, skill_in
from teamgain.read.cells.levels import HIGHEST_PLAIN_LEVEL, parse_level
from teamgain.read.cells.likeness import length_in_words
from teamgain.read.columns.evidence import weigh
from teamgain.read.columns.finding import (
    GRID,
    LIST,
    Cause,
    Finding,
    Findings,
    Lean,
    revise,
    taken,
)
from teamgain.read.table import content
from teamgain.read.table.orders import Orders
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about
from teamgain.text.language import say
from teamgain.text.strings import fold

# This many columns on one scale are a matrix, whatever their headers say.
_SURE_MATRIX = 5
# This many skills outvote a word in the header of a column between them.
_QUORUM = 3
_BARE_CODE = re.compile(r"[A-Z]{1,3}[ _-]?\d{1,3}")
_FINE_FIGURE = re.compile(r"-?\d+[.,]\d{3,}")
_AIMS = (Cause.WISH, Cause.TARGET)


def family(column: Column) -> str:
    """Return what a column's header shares with its siblings: a question, or the "P" of "P1:"."""
    code = CODE.match(column.header)
    return (
        fold(code[1])
        if code and not column.aspect and "[" not in column.header
        else column.heading.question
    )


def settle_grids(table: Table, findings: Findings, orders: Orders, given: set[Column]) -> None:
    blocks = defaultdict(list)
    for column, found in findings.items():
        if found.shape == GRID and found.lean in (Lean.OPEN, Lean.LIKELY, Lean.YES):
            blocks[family(column)].append(column)
    is_worded = any(not any(map(str.isdecimal, scale)) for scale in orders.scales)
    is_declared = bool(orders.layout) or is_worded or _is_titled_as_matrix(table)
    for question, block in blocks.items():
        anchors = [c for c in block if findings[c].lean is Lean.YES and c.sample]
        unsettled = [column for column in block if findings[column].lean is not Lean.YES]
        _doubt_odd_figures(findings, [column for column in anchors if column not in given])
        is_headless = len(block) > 2 and all(column.untitled for column in table.columns)
        if is_headless and set(map(answer_form, block)) <= {"ticks", "levels", "words"}:
            for column in unsettled:
                revise(findings, column, Lean.LIKELY)
        if _are_ranks([c for c in block if c not in given], asks_about_skill(question)):
            lean = Lean.UNLIKELY if anchors else Lean.NO
            reason = say("each person's answers are a ranking")
            findings |= dict.fromkeys(block, Finding(lean, reason, GRID, "choices"))
        elif titles := _titles(findings, [c for c in block if c not in given], question):
            reason = say("the headers read as titles of projects")
            findings |= dict.fromkeys(titles, Finding(Lean.UNLIKELY, reason, GRID, "choices"))
            _settle_beside(findings, anchors, [c for c in unsettled if c not in titles], False)
        elif anchors:
            _settle_beside(findings, anchors, unsettled, bool(question))
            strays = _strays(findings, anchors, question)
            _outvote(findings, anchors, given, question)
            for column, reason in strays.items():
                revise(findings, column, Lean.LIKELY, reason)
        else:
            has_others = any(f.lean is Lean.YES for f in findings.values())
            _settle_alone(findings, unsettled, has_others, is_declared)
            if read := [c for c in block if findings[c].lean in (Lean.YES, Lean.LIKELY)]:
                _outvote(findings, read, given, question)


def _titles(findings: Findings, block: Sequence[Column], question: str) -> list[Column]:
    """Return the columns that are headed by codes or long titles, unlike the skills beside them."""
    coded = {column for column in block if _BARE_CODE.fullmatch(column.header)}
    coded = coded if len(coded) >= _SURE_MATRIX else set()

    def is_title(column: Column) -> bool:
        heading = column.heading
        if column in coded or (CODE.match(column.header) and length_in_words(column.header) > 12):
            return True
        if heading.is_question or heading.item or column.aspect or is_about("skill", heading.text):
            return False
        is_long = length_in_words(heading.text) > 4 and skill_in(heading) == heading.text
        return bool(question) or is_long

    runs = [list(run) for is_run, run in groupby(block, is_title) if is_run]
    titles = max(runs, key=len, default=[])
    skills = [c for c, found in findings.items() if found.lean is Lean.YES and c not in titles]
    is_at_edge = len(titles) > 1 and (titles[0] is block[0] or titles[-1] is block[-1])
    are_few_skills = 2 * sum(is_skill_name(c.heading.text) for c in titles) < len(titles)
    return titles if is_at_edge and skills and are_few_skills else []


def _has_none(column: Column) -> bool:
    """Whether somebody has no level at all in a column."""
    return column.filled < len(column.cells) or any(not v.value for v in column.levels.values())


def answer_form(column: Column) -> str:
    """Return what sort of answers a column has. Columns of one matrix have the same."""
    if column.level_share <= 0.5 and not any(content.is_own_name(column, c) for c in column.sample):
        return "ticks" if all(len(cell.strip()) <= 2 for cell in column.sample) else "words"
    forms = {level.form for level in column.levels.values() if level.value}
    top = column.top
    if sum(level.value < 0 for level in column.levels.values()) > 2:
        return "amounts"
    if "word" in forms:
        return "words"
    if top <= 1 and all(level.value in (0, 1) for level in column.levels.values()):
        return "ticks"
    return "levels" if top <= HIGHEST_PLAIN_LEVEL else "percent" if top <= 100 else "amounts"


def _is_titled_as_matrix(table: Table) -> bool:
    return any(is_about("skill", cell) for row in table.notes for cell in row[:5] if cell)


def _doubt_odd_figures(findings: Findings, anchors: Sequence[Column]) -> None:
    """A header such as "Sales" or "Finance" can stand over sums of money."""
    forms = Counter(map(answer_form, anchors))
    for column in anchors:
        form = answer_form(column)
        is_off = form == "amounts" or (form == "percent" and forms[form] < forms["levels"])
        high = content.share(
            column, lambda c: (v := parse_level(c)) and v.value > HIGHEST_PLAIN_LEVEL
        )
        if is_off and high > 0.5:
            revise(findings, column, Lean.UNLIKELY, say("its figures are off the scale of a skill"))
        elif is_off:
            revise(findings, column, Lean.LIKELY, say("some of its figures are off the scale"))


def _strays(findings: Findings, anchors: Sequence[Column], question: str) -> dict[Column, str]:
    """Return, with reasons, the columns for which a heading such as "Skill" is not enough.

    Their figures go far above all others, or they trail behind a fact about the person.
    """
    headed = [c for c in anchors if findings[c].reason is Cause.HEADING]
    if not headed or len(anchors) <= _QUORUM:
        return {}
    last = max((c.position for c in anchors if findings[c].reason is not Cause.HEADING), default=0)
    later = [c for c in findings if c.position > last and c.sample and family(c) == question]
    # What the user said of one column must not cast doubt on others, so each is weighed afresh.
    weighed = {c: weigh(c, ()) for c in later if c not in headed and c.kind != "total"}
    facts = [c.position for c, f in weighed.items() if f.lean is Lean.NO and f.reason not in _AIMS]
    tail = [column for column in headed if facts and column.position > facts[0]]
    reason = say("it stands beside skills, with like answers")
    strays = dict.fromkeys(tail if 2 * len(tail) < len(anchors) else [], reason)
    usual = sorted(column.top for column in anchors)[-1 - len(anchors) // 4]
    off = [column for column in headed if column.top > max(1.5 * usual, 5)]
    return strays | dict.fromkeys(off, say("some of its figures are off the scale"))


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
    if not anchors:
        _settle_alone(findings, unsettled, has_other_skills=True, is_declared=False)
        return
    forms = set(map(answer_form, anchors))
    first, last, top = (
        anchors[0].position,
        anchors[-1].position,
        max(anchor.top for anchor in anchors),
    )
    answers = {fold(cell) for anchor in anchors for cell in anchor.sample}
    most_have_none = 2 * sum(map(_has_none, anchors)) >= len(anchors)

    def is_like(column: Column) -> bool:
        """Codes and ranks start at 1, and totals go higher than any skill."""
        if len(column.cells) < 5 or answer_form(column) != "levels":
            return True
        is_higher = len(anchors) > 1 and column.top > top + 1
        return not is_higher and (_has_none(column) or not most_have_none)

    # Where most headers are well-known skills, one at the edge that is not may be something else.
    is_strict = len(anchors) >= len(unsettled) or len(unsettled) < _SURE_MATRIX
    is_strict = is_strict or 2 * sum(map(is_like, unsettled)) < len(unsettled)
    for column in unsettled:
        form, is_among = answer_form(column), first < column.position < last
        is_within = {fold(cell) for cell in column.sample} <= answers
        is_named = findings[column].lean is Lean.LIKELY and (form != "ticks" or form in forms)
        fits = form in forms and column.top <= max(top + 2, 5)
        if column.untitled:
            revise(findings, column, Lean.UNLIKELY if column.sample else Lean.NO)
        elif form in ("amounts", "percent") and not fits:
            lean = Lean.UNLIKELY if is_among else Lean.NO
            revise(findings, column, lean, say("its figures are off the scale of a skill"))
        elif is_one_question or ((fits or is_within) and (is_among or not is_strict)):
            revise(findings, column, Lean.YES, say("it stands among skills, on the same scale"))
        elif is_among or is_named or (fits and is_like(column)):
            revise(findings, column, Lean.LIKELY, say("it stands beside skills, with like answers"))
        else:
            revise(
                findings, column, Lean.UNLIKELY, say("its answers differ from those of the skills")
            )


def _outvote(
    findings: Findings, anchors: Sequence[Column], given: set[Column], question: str
) -> None:
    """One word, as in "Teams" or "Night vision", does not rule out a column among the skills."""
    forms = set(map(answer_form, anchors))
    kin = [c for c in findings if family(c) == question and c not in given and not c.given_kind]
    kin = [c for c in kin if c.kind != "total" and content.is_graded(c) and answer_form(c) in forms]
    skills = [c for c in kin if findings[c].lean is Lean.YES] or anchors
    vetoed = [c for c in kin if findings[c].lean in (Lean.NO, Lean.UNLIKELY)]
    span, top = range(skills[0].position, skills[-1].position), max(c.top for c in skills)
    inside = sum(column.position in span for column in vetoed)
    has_quorum = len(skills) >= max(_QUORUM - bool(question), 2 * inside + 1)
    for column in vetoed:
        found, heading = findings[column], column.heading
        if heading.is_question and not question:
            continue
        is_among = column.position in span or (question and found.reason not in _AIMS)
        is_twofold = found.reason is Cause.TWOFOLD
        is_next = span.start - 1 <= column.position <= span.stop + 1
        # At the edge, it takes more: levels from none upwards, under a phrase.
        is_phrase = not (column.kind or found.kind) and " " in heading.text
        is_odd = is_phrase and answer_form(column) != "ticks" and _has_none(column)
        is_asked_for = found.kind and (found.kind != "choices" or re.search(r"\d", heading.text))
        is_outvoted = (
            has_quorum
            and column.top <= top + 1
            and not (is_asked_for or found.reason is Cause.PRIVATE)
        )
        is_alike = (
            is_next
            and not found.kind
            and not column.kind
            and answer_form(column) != "ticks"
            and found.reason not in _AIMS
        )
        if is_outvoted and (
            is_among or (is_twofold and is_next) or (is_alike and _has_none(column))
        ):
            lean = Lean.YES if is_among and (is_twofold or question) else Lean.LIKELY
            findings[column] = Finding(lean, say("it stands among skills, on the same scale"), GRID)
        # Among the skills of carers, "Epilepsy" is one too.
        elif (
            column.position in span
            or is_odd
            or (is_outvoted and is_alike and column.top == top)
            or found.reason is Cause.PRIVATE
        ):
            findings[column] = found._replace(lean=Lean.UNLIKELY, shape=GRID)


def _settle_alone(
    findings: Findings, block: Sequence[Column], has_other_skills: bool, is_declared: bool
) -> None:
    """Judge a block in which no column has evidence: only its shape can make it a matrix."""
    forms = Counter(answer_form(column) for column in block if column.sample)
    plain = sum(forms.values()) - forms["percent"] - forms["amounts"]
    off = ("amounts",) if forms["percent"] > max(plain, 1) else ("amounts", "percent")
    fitting = [column for column in block if answer_form(column) not in off]
    is_whole = len(fitting) >= _SURE_MATRIX and len(forms.keys() - set(off)) <= 2
    # Any list of people may have a grid of yes and no: consents, needs, payments.
    is_whole = is_whole and "percent" in off and 2 * forms["ticks"] <= len(fitting)
    series = [column for column in block if column.header[-1].isdigit()]
    is_register = not is_declared and _is_register(findings, forms["ticks"])
    is_beside_list = has_other_skills and not taken(findings, GRID)
    for column in block:
        if findings[column].lean is Lean.LIKELY:
            continue
        is_lone = len(fitting) < 2 or (not is_whole and forms[answer_form(column)] == 1)
        if answer_form(column) in off or (is_beside_list and _is_measure(column, is_lone)):
            lean = Lean.UNLIKELY if len(block) > 2 and not has_other_skills else Lean.NO
            revise(findings, column, lean, say("its figures are off the scale of a skill"))
        elif is_register and column.sample and answer_form(column) == "ticks":
            revise(findings, column, Lean.UNLIKELY, say("it stands among yes/no facts"))
        elif has_other_skills or (not is_declared and (is_lone or column.untitled)):
            revise(findings, column, Lean.UNLIKELY if column.sample else Lean.NO)
        else:
            is_outsider = 2 * len(series) > len(block) and column not in series
            lean = Lean.YES if is_declared or (is_whole and not is_outsider) else Lean.LIKELY
            revise(findings, column, lean, say("it is one of several columns on one scale"))


def _is_measure(column: Column, is_lone: bool) -> bool:
    """Whether figures are finer than any rating or, in a lone column, all far from none."""
    if content.share(column, _FINE_FIGURE.fullmatch) > 0.5 and column.top > HIGHEST_PLAIN_LEVEL:
        return True
    lowest = min((level.value for level in column.levels.values()), default=0)
    return is_lone and lowest > 5 and not _has_none(column)


def _is_register(findings: Findings, open_ticks: int) -> bool:
    """Whether the columns of ticks that are understood are facts, so that the rest may be too."""
    facts = [c for c, found in findings.items() if found.lean is Lean.NO and c.levels]
    facts = [c for c in facts if not any(is_about(aim, c.header) for aim in ("wish", "target"))]
    ticks = [
        column for column in facts if column.level_share > 0.9 and answer_form(column) == "ticks"
    ]
    return any(findings[c].reason is Cause.PRIVATE for c in facts) or 2 * len(ticks) >= open_ticks


def prefer_levels(findings: Findings, given: set[Column]) -> None:
    """Where a skill has a column for its level, its other aspects, such as years, are none."""
    columns = [column for column in taken(findings, GRID) if column.aspect]
    levelled = {column.heading.text for column in columns if not column.heading.item}
    for column in columns:
        if column.heading.item in levelled and column not in given:
            revise(findings, column, Lean.UNLIKELY, say("it describes a skill"))


def find_shared_answers(findings: Findings) -> None:
    """Columns that share a few answers are a matrix in marks or words that are not known."""
    rest = [c for c, found in findings.items() if found.reason is Cause.NO_EVIDENCE]
    rest = [column for column in rest if content.has_few_answers(column) and not column.untitled]
    users = Counter(
        fold(cell) for column in (*rest, *taken(findings, GRID)) for cell in column.sample
    )
    skills = [*taken(findings, GRID), *taken(findings, LIST)]
    for column in rest:
        if content.share(column, lambda cell: users[fold(cell)] > 1) > 0.3:
            # Beside skills of another sort, A, B and C are more likely sets or buses.
            is_apart = skills and not any(map(content.holds_letters, skills))
            lean = Lean.UNLIKELY if is_apart and content.holds_letters(column) else Lean.LIKELY
            findings[column] = Finding(lean, say("it shares its answers with others"), GRID)


def find_given_grids(findings: Findings, given: Sequence[Column], orders: Orders) -> None:
    """The same goes for columns that were called skills, unless their cells name some."""
    few = [c for c in given if content.has_few_answers(c) and not (c.has_lists or c.kind)]
    users = Counter(fold(cell) for column in few for cell in column.sample)
    for column in [] if orders.layout else few:
        is_list = asks_about_skill(column.header) or content.known_share(column) > 0.3
        if not is_list and content.share(column, lambda cell: users[fold(cell)] > 1) > 0.3:
            findings[column] = findings[column]._replace(shape=GRID)
