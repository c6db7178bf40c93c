"""Rows that are no records: totals, notes, legends, headings, spare rows and examples."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum
from functools import cached_property
from itertools import takewhile

from teamgain.model.doubt import Answer
from teamgain.read.cells.headers import IDENTITY, kind_of
from teamgain.read.cells.legend import legend_in_notes
from teamgain.read.cells.levels import is_error, parse_level
from teamgain.read.cells.likeness import has_name_shape, person_likeness
from teamgain.read.columns.identity import Identity
from teamgain.read.people.summaries import summary_rows
from teamgain.read.table.edges import range_flags
from teamgain.read.table.footer import (
    FOOTER_ROWS,
    MARKED_AS_NOTE,
    first_note,
    is_figure,
    is_note,
    is_total,
    said_in,
)
from teamgain.read.table.table import Column, Table
from teamgain.read.vocabulary import cell_is, is_about
from teamgain.text.language import later, listing, quoted, say
from teamgain.text.strings import fold

# In a longer table, only the rows at its ends and those with little in them are looked at.
_ALL_ROWS_UP_TO = 3000


class _Why(Enum):
    """Why a row is nobody. One that is `SURE` is left out without a word."""

    SURE = ""
    NOTE = later("a note")
    HEADING = later("a heading")
    HEADING_OR_NOTE = later("a heading or a note")
    TOTALS = later("totals or targets")
    HEADER = later("a second header")
    TEST = later("a test or an example")
    UNFINISHED = later("an unfinished answer with no name")
    BARE_ID = later("an ID and nothing else")
    SPARE = later("a spare row")


def only_people(table: Table, identity: Identity) -> Table:
    """Return a roster's table without the rows that are nobody, and warn of the guesses."""
    first = first_note(table)
    verdicts = dict.fromkeys(range(first, len(table.rows)), _Why.NOTE)
    judge = _Judge(table, identity, first)
    verdicts |= {at: why for at in judge.suspects() if (why := judge.why_not(at)) is not None}
    verdicts |= dict.fromkeys(judge.rest_of_footer(verdicts), _Why.NOTE)
    totals = [at for at, why in verdicts.items() if why in (_Why.TOTALS, _Why.SURE)]
    summaries, unsure = summary_rows(table, identity.names, verdicts, totals)
    verdicts |= dict.fromkeys(summaries, _Why.TOTALS)
    if unsure is not None:
        last = max(at for at in range(len(table.rows)) if at not in verdicts)
        answers = [
            Answer(say("Yes"), range_flags(table, table.rows[last])),
            Answer(say("No"), range_flags(table, table.rows[unsure - 1])),
        ]
        name = " ".join(column.texts[unsure] for column in identity.names)[:40]
        table.ask(say('Is "{name}" a person?', name=name), identity.names, answers)
    _ask_about_leavers(table, identity, verdicts)
    table.notes += [table.record(at) for at in sorted(verdicts)[-100:]]
    told = table.left_out | {
        table.rows[at]: say(why.value) for at, why in verdicts.items() if why.value
    }
    shown = {table.rows[at]: said_in(table, at)[0][:40] for at in verdicts if said_in(table, at)}
    if told and table.is_turned:
        texts = [quoted(shown[row]) for row in sorted(told) if row in shown]
        table.warnings.append(say("Not read as people: {rows}.", rows=listing(texts)))
    elif told:
        rows = [
            say('row {row} ("{text}", {why})', row=row, text=shown[row], why=why)
            if row in shown and row not in table.unfinished
            else say("row {row} ({why})", row=row, why=why)
            for row, why in sorted(told.items())
        ]
        table.warnings.append(say("Not read as people: {rows}.", rows=listing(rows)))
    if judge.lonely:
        names = listing([said_in(table, at)[-1] for at in dict.fromkeys(judge.lonely)])
        message = "Read as people, though their rows hold nothing else: {names}."
        table.warnings.append(say(message, names=names))
    return table.without(verdicts)


def _ask_about_leavers(table: Table, identity: Identity, verdicts: Mapping[int, _Why]) -> None:
    for at in [] if table.is_bounded else sorted(verdicts):
        title = "".join(said_in(table, at)[:1])
        if at and cell_is("leavers", title):
            last = max(set(range(len(table.rows))) - verdicts.keys(), default=at)
            answers = [
                Answer(say("Yes"), range_flags(table, table.rows[last])),
                Answer(say("No"), range_flags(table, table.rows[at - 1])),
            ]
            question = say('Do the people from "{title}" on belong to the roster?', title=title)
            table.ask(question, identity.names, answers)


def _has_shape(name: str) -> bool:
    return has_name_shape(name.title() if name.islower() else name)


class _Judge:
    """Judges each of the first `count` records beside the others."""

    def __init__(self, table: Table, identity: Identity, count: int) -> None:
        self._table, self._names, self._count = table, identity.names, count
        self._tags = identity.tags
        self._numbering = [c for c, kind in identity.tags.items() if kind == "serial"]
        self._others = [c for c in table.columns if c not in (*self._names, *self._numbering)]
        self._bare = self._blank_in(self._others) if self._others else []
        bare = set(self._bare)
        usual = [at for at in range(min(count, 200)) if at not in bare and self._name(at)]
        self._usual_names = [self._name(at) for at in usual]
        # The number of columns in which everyone else has something.
        self._always = sum(all(c.cells[at] for at in usual) for c in self._others) if usual else 0
        self._shares: dict[str, float] = {}
        tags = [column for column in self._others if column in self._tags]
        self._is_always_tagged = len(usual) > 3 and any(
            all(c.cells[at] for at in usual) for c in tags
        )
        # Records that were kept, though they lack even the ID that all others have.
        self.lonely: list[int] = []

    def suspects(self) -> Iterator[int]:
        if self._count <= _ALL_ROWS_UP_TO // max(1, len(self._table.columns) // 20):
            return iter(range(self._count))
        ends = [
            *range(min(FOOTER_ROWS, self._count)),
            *range(max(0, self._count - FOOTER_ROWS), self._count),
        ]
        few = [rows[:_ALL_ROWS_UP_TO] for rows in (self._bare, self._blank_in(self._names))]
        return iter(sorted({*ends, *few[0], *few[1]}))

    def why_not(self, at: int) -> _Why | None:
        """Return why a record is no person, or None if it is one."""
        name = self._name(at)
        cells = {c: text for c in self._others if (text := c.cells[at].strip())}
        margin = "".join(column.cells[at].strip() for column in self._numbering)
        if len(margin) > 4 and not (margin.isdecimal() or cells) and (not name or is_note(margin)):
            return _Why.HEADING_OR_NOTE
        if at >= self._count - FOOTER_ROWS and self._signs_off(at, len(cells)):
            return _Why.NOTE
        if self._repeats_header(cells):
            return _Why.HEADER
        if not name:
            return self._nameless(at, cells)
        if cell_is("vacancy", name):
            return _Why.SPARE
        if len(name) > 2 and (why := self._by_label(name, list(cells.values()))) is not None:
            return why
        if at == 0 and kind_of(name) in IDENTITY and self._is_second_header(cells):
            return _Why.HEADER
        if not cells:
            return self._alone(name, at)
        is_phrase = len(name.split()) > 2 and not _has_shape(name) and self._is_usual("shape")
        if at >= self._count - 3 and is_phrase and all(map(str.isdecimal, cells.values())):
            return _Why.TOTALS if is_about("chatter", name) or "#" in name else None
        is_last = at >= self._count - FOOTER_ROWS and len(cells) <= max(1, len(self._others) // 2)
        is_key = len(name) == 1 and name.isascii() and self._always_long_names()
        if is_last and (is_key or is_note(name)) and not self._is_usual("note"):
            fits = any(map(parse_level, cells.values())) and not name.endswith((":", "："))
            return None if fits or len(self._others) < 2 else _Why.NOTE
        return None

    def rest_of_footer(self, verdicts: Mapping[int, _Why]) -> list[int]:
        """Return the bare rows that end the table, after one that is a note."""
        notes, bare = (_Why.NOTE, _Why.HEADING_OR_NOTE), set(self._bare[-FOOTER_ROWS:])
        tail = list(takewhile(bare.__contains__, reversed(range(self._count))))
        first = min((at for at in tail if verdicts.get(at) in notes), default=self._count)
        after = [at for at in tail if at > first and at not in verdicts and self._always >= 2]
        self.lonely = [at for at in self.lonely if at not in after]
        return [at for at in after if person_likeness(self._name(at)) < 1]

    def _signs_off(self, at: int, filled: int) -> bool:
        """Whether a row says who made or approved the table. "Manager" can also be a job."""
        first = next(filter(None, (c.cells[at].strip() for c in self._table.columns)), "")
        if not is_about("sign-off", first) or self._is_usual("note"):
            return False
        is_label = bool(MARKED_AS_NOTE.search(first)) or self._name(at) in ("", first)
        return is_label or 2 * filled <= len(self._others) > 3

    def _name(self, at: int) -> str:
        return " ".join(column.cells[at] for column in self._names).strip()

    def _blank_in(self, columns: Sequence[Column]) -> list[int]:
        if any(column.filled == len(column.cells) for column in columns):
            return []
        records: Sequence[int] = range(self._count)
        for cells in (column.cells for column in columns):
            records = [at for at in records if not cells[at]]
        return list(records)

    def _by_label(self, name: str, cells: Sequence[str]) -> _Why | None:
        if cell_is("test-person", name) and not self._is_usual("test"):
            return _Why.TEST
        if not all(is_figure(cell) or parse_level(cell) for cell in cells[:200]):
            return _Why.SURE if cell_is("total", name) and any(map(is_figure, cells)) else None
        if cell_is("total", name):
            return _Why.SURE
        # Sum and Count are also names, so these are reported.
        if cells and (kind_of(name) == "total" or cell_is("summary", name)):
            return _Why.TOTALS
        return None

    def _nameless(self, at: int, cells: dict[Column, str]) -> _Why | None:
        texts = list(cells.values())
        if self._table.rows[at] in self._table.unfinished:
            has_tag = any(column in self._tags for column in cells)
            return None if has_tag else _Why.UNFINISHED
        answers = [text for column, text in cells.items() if self._tags.get(column) != "id"]
        if all(is_error(text) or _is_zero(text) for text in answers):
            return _Why.SURE if answers == texts else _Why.BARE_ID
        if is_total(texts):
            return _Why.SURE
        if at == 0 and self._is_second_header(cells):
            return _Why.HEADER
        has_id = any(
            self._tags.get(c) == "id" and len(text) == len(c.cells[0]) > 4
            for c, text in cells.items()
        )
        if all(map(is_figure, texts)) and self._is_below_people(at) and not has_id:
            return _Why.TOTALS
        column, text = next(iter(cells.items()))
        if cell_is("summary", text) and all(map(is_figure, texts[1:])):
            return _Why.TOTALS
        is_left = column.position < self._names[0].position and column not in self._tags
        if len(cells) == 1 and (is_left or is_note(text)) and column.kind not in ("time", "skills"):
            return _Why.HEADING_OR_NOTE
        is_key = len(self._others) > 3 and len(cells) <= 2 and self._is_below_people(at)
        return _Why.NOTE if is_key and legend_in_notes([texts]) else None

    def _is_below_people(self, at: int) -> bool:
        after = range(at + 1, self._count)
        return len(after) < FOOTER_ROWS and all(
            self.why_not(n) is not None for n in after if self._name(n)
        )

    def _repeats_header(self, cells: dict[Column, str]) -> bool:
        """Some forms write a tick as the header's own text, but then all rows do."""
        same = [
            c
            for c, text in cells.items()
            if text == c.header and c.sample.get(text, 0) * 3 <= c.filled
        ]
        return len(same) > 1 and 2 * len(same) > len(cells) and any(c.levels for c in same)

    @cached_property
    def _titles(self) -> set[int]:
        """The bare rows, if each stands above some people, as the titles of sections do."""
        bare, rows = [at for at in self._bare[:100] if self._name(at)], self._table.rows
        bare = [at for at in bare if at + 1 < self._count and at + 1 not in bare]
        if self._always < 2 or len(bare) < 2 - (self._table.header_row + 1 < rows[0]):
            return set()
        uses = Counter(word for at in bare for word in set(fold(self._name(at)).split()))
        signs = (
            bare[0] == 0,
            len(bare) > 1 and max(uses.values()) == len(bare),
            all(
                not at or rows[at] > rows[at - 1] + 1 or rows[at + 1] > rows[at] + 1 for at in bare
            ),
            any(self.why_not(at + 1) is _Why.HEADER for at in bare),
            not any(_has_shape(self._name(at)) for at in bare) and self._is_usual("shape"),
        )
        return set(bare) if sum(signs) > 1 else set()

    def _is_second_header(self, cells: dict[Column, str]) -> bool:
        """Whether words stand above columns that otherwise hold levels."""
        graded = [text for column, text in cells.items() if column.level_share >= 0.5]
        return bool(graded) and not any(map(parse_level, graded))

    def _alone(self, name: str, at: int) -> _Why | None:
        """Judge a text that has nothing beside it: a person with no skills, or a heading."""
        stands_out = self._always >= 2
        if (is_note(name) or (stands_out and is_about("note", name))) and not self._is_usual(
            "note"
        ):
            return None if person_likeness(name) == 1 and ":" not in name else _Why.NOTE
        if person_likeness(name) == 1 or not self._others:
            return None
        if at in self._titles:
            return _Why.HEADING
        if is_about("section", name) and not self._is_usual("section") and at + 1 < self._count:
            return _Why.HEADING
        is_placeholder = kind_of(re.sub(r"\W*\d+$", "", name)) == "name"
        if is_placeholder and not any(map(str.isdigit, "".join(self._usual_names))):
            return _Why.SPARE
        if self._is_usual("shape") and not _has_shape(name):
            is_phrase = len(name.split()) > 2
            return _Why.HEADING_OR_NOTE if stands_out or is_phrase else None
        # In a table that opens with a heading, more headings follow.
        if at and stands_out and self._bare[:1] == [0] and self.why_not(0) is _Why.HEADING:
            return _Why.HEADING
        if self._is_always_tagged:
            self.lonely.append(at)
        return None

    def _always_long_names(self) -> bool:
        return sum(len(name) > 1 for name in self._usual_names) > len(self._usual_names) / 2

    def _is_usual(self, trait: str) -> bool:
        """Whether most names have a trait, as they do in a list of "Test 1", "Test 2"."""
        tests = {
            "test": lambda name: cell_is("test-person", name),
            "note": is_note,
            "section": lambda name: is_about("section", name),
            "shape": lambda name: person_likeness(name) > 0,
        }
        if trait not in self._shares:
            names = self._usual_names or [self._name(at) for at in range(min(self._count, 200))]
            self._shares[trait] = sum(map(tests[trait], names)) / len(names)
        return self._shares[trait] > 0.5


def _is_zero(text: str) -> bool:
    level = parse_level(fold(text))
    return level is not None and not level.value
