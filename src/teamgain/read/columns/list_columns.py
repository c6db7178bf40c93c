"""Which of the undecided columns list skills, and which hold their levels."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from teamgain.model.doubt import Answer
from teamgain.read.cells.headers import asks_about_skill, level_in, skill_in
from teamgain.read.cells.levels import MOST_ANSWERS, OwnScale
from teamgain.read.cells.likeness import is_date
from teamgain.read.columns.evidence import is_twofold
from teamgain.read.columns.finding import (
    GRID,
    LIST,
    Cause,
    Finding,
    Findings,
    Lean,
    revise,
    taken,
    undecided,
)
from teamgain.read.columns.identity import Identity
from teamgain.read.table import content
from teamgain.read.table.orders import Orders, column_flags, headers
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import is_about, is_known_skill, words
from teamgain.text.language import say


def settle_lists(
    findings: Findings, identity: Identity, orders: Orders, given: set[Column]
) -> None:
    for column in [] if orders.layout or _names_repeat(identity) else taken(findings, LIST):
        if content.is_overall_level(column):
            findings[column] = Finding(
                Lean.UNLIKELY, say("it holds one level for each person"), GRID
            )
    candidates, named = undecided(findings, LIST), taken(findings, LIST)
    has_grid = (
        sum(found.shape == GRID and found.lean is Lean.YES for found in findings.values()) > 1
    )
    plain = tuple(f"{words(column.header)} " for column in named if column.kind == "skills")
    is_plain = bool(plain)
    for column in taken(findings, GRID):  # Beside "Skills", "Skills count" is about that list.
        if words(column.header).startswith(plain) and not is_known_skill(skill_in(column.heading)):
            revise(findings, column, Lean.UNLIKELY, say("it describes a skill"))
    for column in [c for c in named if is_plain and c not in given]:
        # Beside "Skills", one word such as "familiar" does not make a second list of them.
        is_named = column.kind or is_about("skill", column.header) or level_in(column.heading)
        if not is_named and content.known_share(column) < 0.3:
            revise(findings, column, Lean.LIKELY, say("its cells could name skills"))
    for column in candidates:
        known = content.known_share(column)
        is_sole = not named and not has_grid and (len(candidates) == 1 or column.untitled)
        is_sure = known >= 0.3 and (column.has_lists or _names_repeat(identity))
        is_listing = (known >= 0.3 and column.has_lists) or content.holds_own_levels(column)
        # Beside "Skills", a lone "Language" is what the person speaks.
        if (
            asks_about_skill(column.header)
            and not is_plain
            and (known >= 0.3 or not (has_grid or named))
        ):
            revise(findings, column, Lean.YES if is_sure else Lean.LIKELY)
        elif is_sole and column.untitled and not orders.layout:
            is_list = _is_plainly_list(column, findings, identity)
            revise(findings, column, Lean.YES if is_list else Lean.LIKELY)
        elif is_sole and (is_listing or orders.layout):
            revise(findings, column, Lean.YES, say("its cells name skills"))
        elif is_sole and (len(findings) == 1 or (known >= 0.5 and _names_repeat(identity))):
            revise(
                findings, column, Lean.LIKELY, say("it is the only column that could hold skills")
            )
        else:
            is_spoken = not column.has_lists and is_plain and is_twofold(column)
            revise(findings, column, Lean.NO if is_spoken else Lean.UNLIKELY)
    keys = [column for column in taken(findings, LIST) if column.kind == "skills"]
    if len(keys) == 1 and _is_long_key(keys[0], identity):
        for column in set(taken(findings, LIST)) - {*keys, *given}:
            revise(findings, column, Lean.UNLIKELY, say("it describes a skill"))
    elif len(named) > 1 and _names_repeat(identity):
        _doubt_lists_down(findings, identity.names[0])


def _is_plainly_list(column: Column, findings: Findings, identity: Identity) -> bool:
    """With no header, it takes several skills for each person: one may be a degree or a job."""
    is_known = content.known_share(column) >= 0.3
    if not content.holds_single_items(column):
        return is_known or len(findings) == 1 or content.holds_own_levels(column)
    beside = [c for c in findings if abs(c.position - column.position) == 1 and c.untitled]
    runs_on = any(findings[c].shape == LIST and content.known_share(c) > 0.5 for c in beside)
    return content.holds_own_levels(column) or (is_known and (runs_on or _names_repeat(identity)))


def _is_long_key(column: Column, identity: Identity) -> bool:
    """Whether people have many rows, and each names one skill in `column`."""
    is_full = column.filled > 0.9 * len(column.cells)
    return is_full and _names_repeat(identity, 0.5) and content.holds_single_items(column)


def _doubt_lists_down(findings: Findings, names: Column) -> None:
    """Where lists run down a person's rows, any column with several values each may be one."""
    for column in [c for c, found in findings.items() if found.reason is Cause.NO_EVIDENCE]:
        if _varies(column, names):
            findings[column] = Finding(Lean.UNLIKELY, say("its cells could name skills"), LIST)


def _names_repeat(identity: Identity, different: float = 0.8) -> bool:
    names = list(zip(*(column.cells[:1000] for column in identity.names), strict=True))
    return len(set(names)) < different * len(names)


def find_check_box_grids(findings: Findings, given: set[Column]) -> None:
    """Where "Skills [SQL]" and "Skills [Go]" list the same things, those are answers."""
    questions = defaultdict(list)
    for column in taken(findings, LIST):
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


def continue_lists(table: Table, findings: Findings, given: set[Column]) -> None:
    """Columns with no header, straight after a list of skills, hold more of it."""
    lists = set(taken(findings, LIST))
    for before, column in zip(table.columns, table.columns[1:], strict=False):
        follows = before in lists and column not in given and before.position + 1 == column.position
        if follows and column.untitled and column in findings and column.level_share <= 0.5:
            # Where no column has a header, the lack of one says nothing.
            is_sure = not table.columns[0].untitled or content.known_share(column) > 0.5
            lean = Lean.YES if is_sure else Lean.LIKELY
            findings[column] = Finding(lean, say("it continues the list before it"), LIST)
            lists.add(column)


def pair_levels(
    table: Table,
    findings: Findings,
    identity: Identity,
    given: Mapping[Column, str],
    scales: Sequence[OwnScale],
) -> dict[Column, Column]:
    """Pair each column of single skills with the column of levels beside it."""
    repeats = _names_repeat(identity)
    levels = [c for c in table.of_kind("level") if c in findings and c.sample]
    lists = taken(findings, LIST)
    if not lists and repeats:
        lists = (
            _skill_labels(findings, identity.names[0], given) if levels else _skill_ids(findings)
        )
    is_long = repeats and (levels or all(map(content.holds_single_items, lists)))
    if not lists or (any(c.has_lists for c in lists) and not is_long):
        return {}
    if not levels and len(lists) == 1 and (repeats or lists[0].kind == "skills"):
        levels = [c for c, found in findings.items() if _could_be_levels(c, found, repeats)]
    levels = [column for column in levels if given.get(column) != "other"]
    if repeats and len(lists) == 1 < len(levels):
        answers = [
            Answer(headers([c]), column_flags([o for o in levels if o is not c], "other", table))
            for c in levels
        ]
        table.ask(say("Which column has the levels?"), levels, answers)
    levels = levels[: len(lists)]
    # With one row for each person, "Level" may as well be a year of study.
    for column in [] if repeats else [c for c in levels if c not in given]:
        if column.top > 100 or not content.is_graded(column, scales):
            levels.remove(column)
            findings[column] = Finding(Lean.UNLIKELY, Cause.TWOFOLD, GRID)
    if len(levels) < len(lists):
        return {}
    pairs = dict(zip(lists, levels, strict=False))
    for column, level in pairs.items():
        reason = say('it holds the levels of "{column}"', column=column.header)
        findings[level] = Finding(Lean.NO, reason)
    return pairs


def settle_long_table(
    findings: Findings, identity: Identity, given: set[Column], has_levels: bool
) -> None:
    """Where each row is one of a person's skills, what changes with the row describes it."""
    lists, names = taken(findings, LIST), identity.names[0]
    if len(lists) != 1 or not (_is_long_key(lists[0], identity) and _varies(lists[0], names)):
        return
    for column, found in findings.items():
        is_graded = found.shape == GRID or (column.levels and is_about("years", column.header))
        if column in given or not is_graded:
            continue
        if not _varies(column, names):
            findings[column] = Finding(Lean.NO, say("it is a fact about the person"))
        elif has_levels:
            findings[column] = Finding(Lean.NO, say("it describes a skill"))
        else:
            findings[column] = Finding(Lean.UNLIKELY, say("its cells could be levels"), GRID)


def _varies(column: Column, names: Column) -> bool:
    """Whether one person's rows have different values."""
    pairs = {pair for pair in zip(names.cells[:1000], column.cells, strict=False) if pair[1]}
    return len(pairs) > len(dict(pairs))


def _skill_ids(findings: Findings) -> list[Column]:
    """A database's table of people and skills may have nothing but their keys."""
    keys = [c for c in findings if c.kind == "fact" and is_about("skill", c.header)][:1]
    keys = [column for column in keys if words(column.header).endswith(" id")]
    findings |= dict.fromkeys(keys, Finding(Lean.LIKELY, say("its cells could name skills"), LIST))
    return keys


def _skill_labels(findings: Findings, names: Column, given: Mapping[Column, str]) -> list[Column]:
    """Where each person has several rows with a level, the skill is what tells those rows apart."""
    texts = [
        c
        for c in findings
        if c not in given and c.sample and c.level_share < 0.5 and not content.is_graded(c)
    ]
    texts = [c for c in texts if content.is_shared(c) and content.share(c, is_date) < 0.5]

    def merit(column: Column) -> tuple[bool, int]:
        is_named = is_about("skill-label", column.header) or is_about("skill", column.header)
        return is_named, len(set(zip(names.cells[:1000], column.cells, strict=False)))

    column = max(texts, key=merit, default=None)
    if column is None or not (merit(column)[0] or merit(column)[1] > 0.9 * len(names.cells[:1000])):
        return []
    findings[column] = Finding(Lean.LIKELY, say("it stands beside a column of levels"), LIST)
    return [column]


def _could_be_levels(column: Column, found: Finding, repeats: bool) -> bool:
    if not content.is_graded(column) or is_known_skill(skill_in(column.heading)):
        return False
    if is_about("score", column.header):
        return not is_about("grade", column.header)
    is_worded = any(level.form == "word" for level in column.levels.values())
    is_open = found.shape == GRID and found.lean in (Lean.OPEN, Lean.YES)
    is_open = is_open or (is_about("rating", column.header) and not column.kind)
    return (is_worded or (repeats and is_open)) and not any(
        is_about(topic, column.header) for topic in ("wish", "target")
    )
