"""One message for all that is in doubt, with the flags that settle it."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from teamgain.errors import InputError
from teamgain.model.reading import Reading
from teamgain.read.cells.headers import skill_in
from teamgain.read.cells.levels import MOST_ANSWERS, is_error, parse_level
from teamgain.read.cells.likeness import is_date, is_email
from teamgain.read.columns.classify import Roles
from teamgain.read.columns.finding import GRID, LIST, Finding, Lean
from teamgain.read.scales.grading import Graded
from teamgain.read.scales.scale import Scale
from teamgain.read.source import at_row, in_file
from teamgain.read.table import content
from teamgain.read.table.orders import headers, shortened
from teamgain.read.table.table import Column, Table, unreadable
from teamgain.read.vocabulary import is_about, is_known_skill
from teamgain.text.language import say
from teamgain.text.numbers import show

_MOST_NAMED = 100
# What a shell would change between double quotes.
_UNSAFE = re.compile(r'["$`\\!%“”]+')


class ReadingError(InputError):
    """A roster was refused. `reading` has its sheets and columns, as far as they are known."""

    def __init__(self, message: str, reading: Reading | None = None) -> None:
        super().__init__(message)
        self.reading = reading or Reading()


def leave_out_unread(table: Table, roles: Roles, graded: dict[Column, Graded]) -> InputError | None:
    """Leave out the columns whose answers are not understood; or return why that will not do."""
    unread = [each for each in graded.values() if each.odd]
    levels = set(roles.levels.values())
    needed = [e for e in unread if e.column in levels or _is_needed(e, roles)]
    for each in unread:
        if each.column not in levels and each.column in roles.findings:
            reason = say('the answer "{value}" is not understood', value=each.odd[0].strip()[:40])
            roles.findings[each.column] = Finding(Lean.UNLIKELY, reason, GRID)
    if not needed and (not unread or roles.skills(GRID) or roles.skills(LIST)):
        return None
    faults = [each for each in needed or unread if any(map(is_error, each.odd))]
    first = (faults or needed or unread)[0]
    odd = set(filter(is_error, first.odd) if faults else first.odd)
    record = next(at for at, cell in enumerate(first.column.cells) if cell in odd)
    problem = unreadable(first.column, record)
    if not faults:
        problem += " " + _how_to_scale(unread)
    elif len(faults) > 1:
        problem += " " + say("Also see: {columns}.", columns=headers(e.column for e in faults[1:]))
    return at_row(table.source, table.rows[record], problem)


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


def _how_to_scale(unread: Sequence[Graded]) -> str:
    message = (
        "If the answers under {columns} are a scale, their order is not known. Sort them in "
        '{scales}, with the lowest first, and begin with "<" if that one is already a skill. '
        "If they are no skills, add {flags}."
    )
    columns = [each.column for each in unread]
    # A stray word among numbers is a slip, and a scale has only a few answers.
    scales = [each.scale for each in unread if len(each.scale.answers) <= 2 * MOST_ANSWERS]
    scales = [s for s in scales if s.form != "numbers" or len(s.steps) <= 3]
    scales = [scale for scale in scales if not any(map(_is_no_answer, scale.unknown))]
    if not scales:
        message = "Mend the odd cells under {columns}. If they are no skills, add {flags}."
        flags = column_flags(columns, "other")
        return say(message, columns=headers(columns, _MOST_NAMED), flags=flags)
    return say(
        message,
        columns=headers(columns, _MOST_NAMED),
        scales=_scale_flags(scales),
        flags=column_flags(columns, "other"),
    )


def _is_no_answer(text: str) -> bool:
    return is_date(text) or is_email(text) or is_about("sign-off", text)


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


def doubt(table: Table, roles: Roles, graded: Mapping[Column, Graded]) -> str:
    """Return the message that names every doubtful column, or ""."""
    unread = [each for each in graded.values() if each.odd]
    guessed = [each for each in graded.values() if not each.odd and not each.scale.sure]
    likely, unlikely = (
        [c for c, found in roles.findings.items() if found.lean is lean and c.sample]
        for lean in (Lean.LIKELY, Lean.UNLIKELY)
    )
    unlikely = [column for column in unlikely if column not in graded]
    parts, names = [], roles.identity.names
    if len(names) == 2 and not any(column.kind or column in roles.given for column in names):
        message = "{columns} were joined into names. If only one holds the names, add {flags}."
        halves = sorted(names, key=lambda column: column.position)
        parts.append(say(message, columns=headers(halves), flags=column_flags(halves[:1], "name")))
    if likely:
        message = "Read as skills on a guess: {columns}. If they are none, add {flags}."
        flags = column_flags(likely, "other", table.columns)
        parts.append(say(message, columns=_with_reasons(likely, roles), flags=flags))
    if unlikely:
        message = "Not read as skills: {columns}. If they are skills, add {flags}."
        flags = column_flags(unlikely, "skills", table.columns)
        parts.append(say(message, columns=_with_reasons(unlikely, roles), flags=flags))
    if unread:
        message = 'Some answers are not understood, such as "{value}". Their columns were left out.'
        parts += [say(message, value=unread[0].answer[unread[0].odd[0]][:60])]
        parts += [_how_to_scale(unread)]
    if guessed:
        message = (
            "The order of the answers under {columns} is a guess. "
            "To confirm or change it, add {scales}, with the lowest first."
        )
        columns = headers((each.column for each in guessed), _MOST_NAMED)
        parts.append(say(message, columns=columns, scales=_scale_flags(e.scale for e in guessed)))
    return " ".join(parts)


def refuse_codes(table: Table, roles: Roles) -> InputError | None:
    """Without other skills, a list of option numbers leaves nothing to form teams from."""
    doubtful = [c for c, found in roles.findings.items() if found.lean is Lean.UNLIKELY]
    coded = [c for c in doubtful if roles.findings[c].shape == LIST and content.holds_codes(c)]
    if not coded or roles.skills(GRID) or roles.skills(LIST):
        return None
    problem = (
        "{columns} holds the numbers of the options, and their names are not in the file. "
        "Export the answers as text. To use the numbers as skills, add {flags}."
    )
    flags = column_flags(coded, "skills")
    return in_file(table.source, say(problem, columns=headers(coded), flags=flags))


def _with_reasons(columns: Sequence[Column], roles: Roles) -> str:
    by_reason = defaultdict(list)
    for column in columns:
        by_reason[roles.findings[column].reason].append(column)
    return say("; ").join(
        f"{headers(group, _MOST_NAMED)} ({reason})" for reason, group in by_reason.items()
    )


def column_flags(columns: Sequence[Column], role: str, among: Sequence[Column] = ()) -> str:
    """Return flags to paste. One pattern stands for all the columns of a grid's question."""
    chosen, patterns = set(columns), dict[str, None]()
    stems = {c: c.header.partition(c.heading.item)[0] if c.heading.item else "" for c in columns}
    whole = {
        stem
        for stem in set(stems.values())
        if len(stem) > 3 and among and all(c in chosen for c in among if c.header.startswith(stem))
    }
    for column, stem in stems.items():
        pattern = shortened(f"{stem}*" if stem in whole else column.header, "*")
        patterns[_UNSAFE.sub("*", pattern)] = None
    return " ".join(f'--column "{pattern}={role}"' for pattern in list(patterns)[:_MOST_NAMED])


def _scale_flags(scales: Iterable[Scale]) -> str:
    flags: dict[str, None] = {}
    for scale in scales:
        steps = defaultdict(list)
        for answer in scale.answers[: 2 * MOST_ANSWERS]:
            steps[scale.steps.get(answer, answer)].append(answer)
        # A scale's lowest answer means no skill. Where all mean some, an empty one comes first.
        blank = [] if 0 in steps or not scale.steps.keys() & set(scale.answers) else [""]
        text = "<".join([*blank, *map("=".join, steps.values())])
        flags[
            f'--scale "{text}"' if not _UNSAFE.search(text) else f"--scale {shlex.quote(text)}"
        ] = None
    return " ".join(flags)
