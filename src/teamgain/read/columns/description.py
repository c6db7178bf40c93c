"""What each column was taken for, as `inspect` and the page show it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice

from teamgain.model.reading import IDENTIFYING, ColumnReading
from teamgain.read.cells.levels import MOST_ANSWERS
from teamgain.read.columns.classify import Roles
from teamgain.read.columns.finding import Lean
from teamgain.read.scales.grading import Graded
from teamgain.read.scales.scale import Scale
from teamgain.read.systems.export import RECORD
from teamgain.read.table import content
from teamgain.read.table.table import Column, Table, shown_text
from teamgain.text.language import say
from teamgain.text.numbers import show

_SAMPLES, _SAMPLE_LENGTH = 4, 80


def describe(table: Table, roles: Roles, graded: Mapping[Column, Graded]) -> list[ColumnReading]:
    levels = set(roles.levels.values())
    return [_column(c, roles, graded.get(c), c in levels) for c in table.columns]


def unclassified(column: Column) -> ColumnReading:
    samples = (shown_text(cell)[:_SAMPLE_LENGTH] for cell in islice(column.sample, _SAMPLES))
    return ColumnReading(
        column.header, "other", sure=False, samples=tuple(samples), by_system=column.kind == RECORD
    )


def _column(column: Column, roles: Roles, graded: Graded | None, is_level: bool) -> ColumnReading:
    described, tag = unclassified(column)._replace(sure=True), roles.identity.tags.get(column)
    said = say("you said so") if column in roles.given else ""
    if column in roles.identity.names or tag:
        is_name = column in roles.identity.names
        reason = say("it names the people") if is_name else say("it tells people apart")
        kind = tag if tag in IDENTIFYING else ""
        return described._replace(
            role="name" if is_name else "id", reason=said or reason, kind=kind
        )
    if graded:
        answers = tuple(graded.scale.answers[: 2 * MOST_ANSWERS])
        steps = tuple(map(graded.scale.steps.get, answers))
        described = described._replace(answers=answers, steps=steps)
    if column in roles.wishes:
        return described._replace(role="wishes", reason=said)
    found = roles.findings[column]
    sure = found.lean in (Lean.YES, Lean.NO) and not (
        graded and (graded.odd or not graded.scale.sure)
    )
    if is_level or found.lean in (Lean.YES, Lean.LIKELY):
        role = "level" if is_level else "skills"
        return described._replace(role=role, reason=found.why, sure=sure)
    kind = found.kind or content.plain_kind(column)
    if not graded and not sure and content.has_few_answers(column) and not column.has_lists:
        described = described._replace(answers=tuple(sorted(map(shown_text, column.sample))))
    return described._replace(reason=found.why, sure=sure, kind=kind)


def scale_words(scales: Iterable[Scale]) -> str:
    """Return the commonest scale, as "No < Maybe < Yes" or "1 to 5"; or "" for plain ticks."""
    scales = [scale for scale in scales if any(step not in (0, 1) for step in scale.steps.values())]
    if not scales:
        return ""
    commonest = Counter(map(id, scales)).most_common(1)[0][0]
    scale = next(scale for scale in scales if id(scale) == commonest)
    if scale.form == "numbers":
        steps = [step + scale.none for step in scale.steps.values() if step]
        span = say("{least} to {most}", least=show(min(steps)), most=show(max(steps)))
        if scale.downwards:
            return say("{span}, reversed, as the file's lowest number is the best", span=span)
        return say("{span}, counted from the answer for none", span=span) if scale.shifted else span
    by_step = {
        scale.steps[a]: a
        for a in reversed(scale.answers)
        if a in scale.steps and a not in scale.wished
    }
    return " < ".join(a if len(a) <= 24 else a[:23] + "…" for _, a in sorted(by_step.items()))
