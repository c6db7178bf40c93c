"""The questions that a table's columns raise: one for each group, with the answers to try."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from teamgain.errors import InputError
from teamgain.model.doubt import Answer
from teamgain.model.reading import Reading
from teamgain.read.cells.grid import NO_VALUE
from teamgain.read.cells.headers import skill_in
from teamgain.read.cells.levels import MOST_ANSWERS, is_error, parse_level
from teamgain.read.columns.classify import Roles
from teamgain.read.columns.finding import GRID, LIST, Finding, Lean, taken
from teamgain.read.columns.groups import answer_form, family
from teamgain.read.scales.grading import Graded
from teamgain.read.scales.scale import Scale
from teamgain.read.source import at_row, in_file
from teamgain.read.table import content
from teamgain.read.table.orders import column_flags, headers, shortened
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.read.vocabulary import is_about, is_known_skill
from teamgain.text.language import following, listing, say, say_count
from teamgain.text.numbers import show
from teamgain.text.strings import fold

_MOST_NAMED, _MOST_PLACED = 2, 50
# More different answers than these are hardly a scale, unless the headers say so.
_FEW_ANSWERS = 7


class ReadingError(InputError):
    """A roster was refused. `reading` has its sheets, columns and doubts, as far as known."""

    def __init__(self, message: str, reading: Reading) -> None:
        super().__init__(message, reading.doubts)
        self.reading = reading


def _grouped(columns: Iterable[Column], key: Callable[[Column], Hashable]) -> list[list[Column]]:
    """Return the groups, the largest first."""
    groups = defaultdict(list)
    for column in columns:
        groups[key(column)].append(column)
    return sorted(groups.values(), key=len, reverse=True)


def _named(columns: Sequence[Column]) -> str:
    """Say a question that the columns share only once."""
    question = columns[0].heading.question
    if not question or len(columns) < 2 or any(c.heading.question != question for c in columns):
        return headers(columns, _MOST_NAMED)
    items = listing([shortened(column.heading.item) for column in columns], _MOST_NAMED)
    return say('"{question}" ({items})', question=shortened(question), items=items)


def ask_about_roles(table: Table, roles: Roles, graded: Mapping[Column, Graded]) -> None:
    found = roles.findings
    doubtful = [c for c in found if found[c].lean in (Lean.LIKELY, Lean.UNLIKELY) and c.sample]
    doubtful = [c for c in doubtful if not (c in graded and graded[c].odd)]
    # What is the same for everyone makes no difference to the teams.
    doubtful = [c for c in doubtful if found[c].lean is Lean.LIKELY or not content.is_constant(c)]
    kin = {c: len(group) > 1 for group in _grouped(doubtful, family) for c in group}
    for group in _grouped(doubtful, lambda c: (found[c].lean, kin[c] and family(c))):
        yes = Answer(say("Yes"), column_flags(group, "skills", table))
        no = Answer(say("No"), column_flags(group, "other", table))
        parts = _grouped(group, lambda c: (found[c].reason, found[c].shape, answer_form(c)))
        # Lists have nothing in common, so each may be the one. The likeliest comes first.
        lists = sorted((c for c in group if found[c].shape == LIST), key=content.known_share)
        singles = [[c] for c in (group if len(group) == 2 else lists[::-1][:2])]
        some = [
            Answer(
                say("Only {columns}", columns=_named(part)),
                column_flags([c for c in group if c not in part], "other", table)
                + column_flags(part, "skills", table),
            )
            for part in [*singles, *(part for part in parts if part not in singles)]
            if part != group
        ]
        question = say_count(
            "Does {columns} hold skills ({reason})?",
            "Do {columns} hold skills ({reason})?",
            len(group),
            columns=_named(group),
            reason=found[parts[0][0]].why,
        )
        is_read = found[group[0]].lean is Lean.LIKELY
        table.ask(question, group, [yes, no, *some] if is_read else [no, yes, *some])
    _ask_about_duplicates(table, roles)


def _ask_about_duplicates(table: Table, roles: Roles) -> None:
    """Columns that give one skill may be two ratings of it, or a level and something else."""
    columns = [c for c in taken(roles.findings, GRID) if c.filled and c not in roles.given]
    alike = _grouped(columns, lambda c: fold(skill_in(c.heading) or c.header))
    duplicates = {
        column: at for group in alike if len(group) > 1 for at, column in enumerate(group)
    }
    if not duplicates:
        return
    group = [column for column in columns if column in duplicates]
    answers = [Answer(say("The highest"), column_flags(group, "skills", table))]
    for part in _grouped(group, lambda c: c.aspect or c.heading.question or duplicates[c]):
        rest = column_flags([column for column in group if column not in part], "other", table)
        answers.append(Answer(say("Only {columns}", columns=headers(part, 1)), rest))
    question = 'Several columns give "{skill}". Which of them counts?'
    table.ask(say(question, skill=skill_in(alike[0][0].heading)[:40]), group, answers)


def ask_about_scales(table: Table, graded: Iterable[Graded]) -> None:
    """Ask about each order that is a guess, and about numbers that may be a form's codes."""
    scales = {each.column: each.scale for each in graded if not (each.odd or each.scale.sure)}
    for group in _grouped(scales, lambda column: id(scales[column])):
        scale = scales[group[0]]
        steps = _steps(scale)
        orders = [
            steps,
            [steps[0], *steps[:0:-1]],
            [steps[0], [a for step in steps[1:] for a in step]],
        ]
        if len(steps) == 2 and steps[0]:
            orders[1:] = [steps[::-1], [[], *steps]]
        if any(len(set(map(fold, step))) > 1 for step in steps[1:]):
            orders[1:1] = [[steps[0], *([a] for s in steps[1:] for a in s[::w])] for w in (1, -1)]
        if scale.form == "numbers":
            rising = [[a] for a in sorted(scale.answers, key=lambda a: parse_level(a) or (0,))]
            orders[1:] = [rising, [[], *rising]]
        question = say("What is the order of the answers under {columns}?", columns=_named(group))
        answers = list(map(_scale_answer, orders))
        if scale.are_codes:
            question = say("Does 1 mean no skill under {columns}?", columns=_named(group))
            answers = [Answer(say("Yes"), answers[1].flags), Answer(say("No"), answers[2].flags)]
            answers = answers[:: 1 if scale.shifted else -1]
        table.ask(question, group, answers)


def _steps(scale: Scale) -> list[list[str]]:
    """Return the answers that are understood, step by step. The first step is no skill."""
    values = {answer: scale.steps[answer] for answer in scale.answers if answer in scale.steps}
    order = sorted({0.0, *values.values()})
    if scale.form == "numbers" and all(map(float.is_integer, map(float, order))):
        order = list(range(int(min(order[-1], 100)) + 1))
    return [[answer for answer, value in values.items() if value == step] for step in order]


def _scale_answer(steps: Sequence[Sequence[str]]) -> Answer:
    # A step that nobody is on still counts, so it needs a name.
    texts = ["=".join(step) or f"({at})" * bool(at) for at, step in enumerate(steps)]
    shown = [step[0][:20] + "=…" * (len(step) > 1) for step in steps if step]
    shown = shown if steps[0] else [say("empty"), *shown]
    shown = shown if len(shown) <= 6 else [*shown[:3], "…", *shown[-2:]]
    return Answer(" < ".join(shown), ("--scale", "<".join(texts)))


def leave_out_unread(table: Table, roles: Roles, graded: dict[Column, Graded]) -> InputError | None:
    """Leave out the columns whose answers are not understood; or return why that will not do."""
    unread = [each for each in graded.values() if each.odd]
    levels = set(roles.levels.values())
    needed = [e for e in unread if e.column in levels or _is_needed(e, roles)]
    sure = [e for e in unread if e.column in levels or roles.findings[e.column].lean is Lean.YES]
    for each in unread:
        if each.column not in levels and each.column in roles.findings:
            reason = say('the answer "{value}" is not understood', value=each.odd[0].strip()[:40])
            roles.findings[each.column] = Finding(Lean.UNLIKELY, reason, GRID)
    # It will not do to go on without most of the skills, or without what may be the only ones.
    read = len(roles.skills(GRID)) + len(roles.skills(LIST))
    needed = needed or (sure if len(sure) > read else [])
    is_matrix = any(len(e.scale.answers) <= _FEW_ANSWERS for e in unread) and (sure or unread[2:])
    if not needed and (read or not is_matrix):
        for group in _alike(unread):
            _ask_about_unread(table, group, False)
        return None
    _ask_about_unread(table, needed or unread, True)
    errors = [each for each in needed or unread if any(map(is_error, each.odd))]
    first = (errors or needed or unread)[0]
    odd = set(filter(is_error, first.odd) if errors else first.odd)
    record = next(at for at, cell in enumerate(first.column.cells) if cell in odd)
    problem = unreadable(first.column, record)
    if len(errors) > 1:
        problem += following(
            say("Also see: {columns}.", columns=_named([e.column for e in errors[1:]]))
        )
    elif not errors and first.scale.form != "numbers" and len("".join(first.scale.answers)) < 200:
        hint = 'If its levels are a scale, sort them in --scale "{scale}", lowest first.'
        problem += following(say(hint, scale="<".join(first.scale.answers)))
    return table.refusal(at_row(table.source, table.rows[record], problem))


def _ask_about_unread(table: Table, unread: Sequence[Graded], is_needed: bool) -> None:
    columns = [each.column for each in unread]
    answers = []
    for orders in zip(*map(_placings, _alike(unread)), strict=False):
        each = list(map(_scale_answer, orders))
        flags = sum((answer.flags for answer in each), column_flags(columns, "skills", table))
        answers.append(Answer(each[0].label, flags))
    if not any(_steps(each.scale)[1:] for each in unread):
        flags = (*column_flags(columns, "skills", table), "--layout", "list")
        answers.insert(1, Answer(say("The cells name skills"), flags))
    label = say("Leave out {columns}", columns=headers(columns, 1))
    left_out = Answer(label, column_flags(columns, "other", table))
    question = say(
        'What does "{value}" mean under {columns}?',
        value=unread[0].answer[unread[0].odd[0]][:40],
        columns=_named(columns),
    )
    table.ask(question, columns, [*answers, left_out] if is_needed else [left_out, *answers])


def _alike(unread: Sequence[Graded]) -> list[list[Graded]]:
    """Group the columns that have an odd answer in common. Numbers with slips go together."""
    group_of: dict[str, list[Graded]] = {}
    groups: list[list[Graded]] = []
    for each in sorted(unread, key=lambda each: -len(each.odd)):
        odd = [""] if each.scale.form == "numbers" else [each.answer[cell] for cell in each.odd]
        group = next((group_of[answer] for answer in odd if answer in group_of), [])
        groups += [] if group else [group]
        group.append(each)
        group_of |= dict.fromkeys(odd, group)
    return [sorted(group, key=lambda each: each.column.position) for group in groups]


def _placings(unread: Sequence[Graded]) -> list[list[list[str]]]:
    """Return the orders that place the answers that are not understood among the others."""
    unknown = sorted({each.answer[cell] for each in unread for cell in each.odd}, key=_figures)
    none, *held = max((_steps(each.scale) for each in unread), key=len)
    each = [[answer] for answer in unknown]
    # A scale counts in whole steps, so it would change what fractions are worth.
    has_fractions = any(step % 1 for each in unread for step in each.scale.steps.values())
    if len(unknown) > _MOST_PLACED or NO_VALUE in unknown or has_fractions:
        return []
    if any(map(is_error, unknown)) or len(unknown) + len(held) > 2 * MOST_ANSWERS:
        return [[none + unknown, *held]] if held or len(unknown) < 3 else []
    if held:
        return [[unknown + none, *held], [none, unknown, *held], [none, *held, *each]]
    rising = [[none + each[0], *each[1:]], [none, *each]]
    # Beside answers that count something, one that does not means none.
    has_none = not _figures(unknown[0])[0] and _figures(unknown[-1])[0]
    return [*rising[:: 1 if has_none else -1], [none, *each[::-1]]]


def _figures(answer: str) -> tuple[list[float], str]:
    """Order answers by their figures, in any language: "6 meses" comes before "1 a 2 anos"."""
    found = re.findall(r"(\d{1,4})\s*(\w*)", answer)
    return [int(n) / (12 if is_about("months", unit) else 1) for n, unit in found], answer


def _is_needed(each: Graded, roles: Roles) -> bool:
    """Whether a column is so plainly a skill that a team formed without it would be wrong."""
    column = each.column
    if column in roles.given:
        return True
    is_plain = is_known_skill(skill_in(column.heading)) or is_about("skill", column.heading.subject)
    is_understood = content.is_graded(column) or any(map(is_error, each.odd))
    return roles.findings[column].lean is Lean.YES and (
        (is_plain and is_understood) or column.level_share > 0.7
    )


def beyond_legend(table: Table, graded: Iterable[Graded]) -> str:
    """Return a warning about the first number that is higher than its legend goes, or ""."""
    for each in graded:
        top, column = each.scale.top, each.column
        over = {c for c in each.answer if top and (level := parse_level(c)) and level.value > top}
        if top and over:
            at = next(at for at, cell in enumerate(column.cells) if cell in over)
            message = 'Row {row} has {value} under "{column}", but the legend ends at {top}.'
            return say(
                message,
                row=table.rows[at],
                value=column.texts[at],
                column=column.header,
                top=show(top),
            )
    return ""


def refuse_codes(table: Table, roles: Roles) -> InputError | None:
    """Without other skills, a list of option numbers leaves nothing to form teams from."""
    doubtful = [c for c, found in roles.findings.items() if found.lean is Lean.UNLIKELY]
    coded = [c for c in doubtful if roles.findings[c].shape == LIST and content.holds_codes(c)]
    if not coded or roles.skills(GRID) or roles.skills(LIST):
        return None
    problem = (
        "{columns} holds the numbers of the options, and their names are not in the file. "
        "Export the answers as text."
    )
    answers = [
        Answer(say("Yes"), column_flags(coded, "skills", table)),
        Answer(say("No"), column_flags(coded, "other", table)),
    ]
    table.ask(say("Shall the numbers stand for the skills?"), coded, answers)
    return table.refusal(in_file(table.source, say(problem, columns=_named(coded))))
