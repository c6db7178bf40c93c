"""From a file or a frame to a roster."""

import os
from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from teamgain.model.reading import Known
from teamgain.model.roster import Roster
from teamgain.read.assemble import read_wishes
from teamgain.read.cells.grid import Book
from teamgain.read.doubts import ReadingError
from teamgain.read.files import no_collection, open_book
from teamgain.read.join import joined
from teamgain.read.options import ReadOptions, make_orders, with_flags
from teamgain.read.people.claims import ClaimReader
from teamgain.read.sheets import read_book
from teamgain.read.spelling import Spellings
from teamgain.read.table.orders import Orders, no_column
from teamgain.read.table.table import Column, Table
from teamgain.read.trials import Flags, as_warning, tried
from teamgain.text.language import listing, say
from teamgain.text.strings import as_list, check_keywords, fold

# Each answer to a doubt costs a reading, so on a large file only its first rows are tried.
_FEWEST_TRIED_ROWS, _MOST_TRIED_ROWS, _MOST_TRIED_CELLS = 100, 10_000, 300_000


def read_roster(source: Any, **options: Unpack[ReadOptions]) -> Roster:
    """Read a roster from a path, "-" (standard input), an open file, or a pandas or Polars frame.

    The file's type, encoding and layout are recognised, and each column is given a role. What is
    in doubt is in `Roster.warnings`, and as questions in `Roster.reading.doubts` or
    `InputError.doubts`. Options settle it: `column={"Age": "other"}`, `scale="No<Maybe<Yes"` or
    `range="A3:M40"`.
    """
    check_keywords(options, ReadOptions)
    return read_knowing(source, Known(), options)


def read_knowing(source: Any, known: Known, options: ReadOptions) -> Roster:
    """Read a roster for a request, which already says what some of its columns are."""
    sources = [source, *_as_sources(options.get("join"))]
    orders = replace(make_orders(options), has_joins=len(sources) > 1, known=known)
    with no_collection():
        books = [open_book(source, orders.sheet, options.get("encoding"))]
        books += map(open_book, sources[1:])
        heads, rows = _heads(books)

        def trial(flags: Flags) -> Roster:
            copies = [b._replace(grids=list(map(copy, b.grids))) for b in heads]
            return _read_books(copies, sources, with_flags(orders, flags))

        try:
            roster = _read_books(books, sources, orders)
        except ReadingError as error:
            doubts = tried(error.doubts, trial, rows)
            raise ReadingError(str(error), replace(error.reading, doubts=tuple(doubts))) from None
        doubts = [d for d in tried(roster.reading.doubts, trial, rows) if len(d.answers) > 1]
    warnings = (*roster.reading.warnings, *map(as_warning, doubts))
    roster.reading = replace(roster.reading, warnings=warnings, doubts=tuple(doubts))
    return roster


def _heads(books: list[Book]) -> tuple[list[Book], int | None]:
    """Return the files as far as answers are tried on them, and where a large one was cut."""
    grids = [grid for book in books for grid in book.grids]
    width = max(1, *(len(row) for grid in grids for row in [[], *grid.rows[:50]]))
    rows = max(_FEWEST_TRIED_ROWS, min(_MOST_TRIED_ROWS, _MOST_TRIED_CELLS // width))
    heads = [b._replace(grids=[replace(g, rows=g.rows[:rows]) for g in b.grids]) for b in books]
    return heads, rows if any(any(map(any, grid.rows[rows : 2 * rows])) for grid in grids) else None


def _read_books(books: list[Book], sources: list[Any], orders: Orders) -> Roster:
    aliased = set[str]()
    roster = _read_file(books[0], sources[0], orders, aliased)
    doubts = roster.reading.doubts
    for book, source in zip(books[1:], sources[1:], strict=True):
        other = _read_file(
            book, source, replace(orders, layout=None, sheet=None, cells=None), aliased
        )
        roster, doubts = joined(roster, other), doubts + other.reading.doubts
    reading = roster.reading
    for pattern, _ in orders.roles:
        if pattern not in orders.matched:
            raise no_column(reading.source, pattern, list(reading.roles))
    warnings = reading.warnings
    if unused := [wrong for wrong in orders.alias if fold(wrong) not in aliased]:
        message = "No skill is spelt {names}, so that alias changed nothing."
        warnings += (say(message, names=listing(unused)),)
    roster.reading = replace(
        reading, alias=orders.alias, warnings=warnings, doubts=doubts, spellings=Spellings(roster)
    )
    return roster


def _as_sources(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [] if given is None else [given]


def _read_file(book: Book, source: Any, orders: Orders, aliased: set[str]) -> Roster:
    roster = read_book(book, orders, aliased)
    if isinstance(source, str | os.PathLike):
        path = Path(source).absolute()
        roster.reading = replace(roster.reading, path=path, paths=(path,))
    return roster


def with_wishes(roster: Roster, patterns: str | Iterable[str]) -> Roster:
    """Return a copy of `roster` whose wishes are in those of its other columns."""
    columns = [Column(header, cells) for header, cells in roster.columns.items()]
    table = Table(roster.reading.source or say("The input"), columns, range(1, len(roster) + 1))
    orders = Orders([(pattern, "wishes") for pattern in as_list(patterns)])
    wishing = copy(roster)
    wishing.wishes, wishing.wished = {}, {}
    reader = ClaimReader(table, np.arange(len(roster)), roster.reading.alias)
    wishing.set_wishes(read_wishes(table, reader, list(orders.given(table)), orders))
    return wishing
