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
from teamgain.read.files import no_collection, open_book
from teamgain.read.join import joined
from teamgain.read.options import ReadOptions, make_orders
from teamgain.read.people.claims import ClaimReader
from teamgain.read.sheets import read_book
from teamgain.read.spelling import Spellings
from teamgain.read.table.orders import Orders, no_column
from teamgain.read.table.table import Column, Table
from teamgain.text.language import listing, say
from teamgain.text.strings import as_list, check_keywords, fold


def read_roster(source: Any, **options: Unpack[ReadOptions]) -> Roster:
    """Read a roster from a path, "-" (standard input), an open file, or a pandas or Polars frame.

    The file's type, encoding and layout are recognised, and each column is given a role. A doubt
    is named in `Roster.warnings` or in the `InputError`, with the option that settles it:
    `column={"Age": "other"}`, `scale="No<Maybe<Yes"` or `join="more.csv"`.
    """
    check_keywords(options, ReadOptions)
    return read_knowing(source, Known(), options)


def read_knowing(source: Any, known: Known, options: ReadOptions) -> Roster:
    """Read a roster for a request, which already says what some of its columns are."""
    orders, more, aliased = make_orders(options), _as_sources(options.get("join")), set[str]()
    orders.has_joins, orders.known = bool(more), known
    sheet = None if options.get("sheet") is None else str(options["sheet"])
    with no_collection():
        roster = _read_file(source, sheet, options.get("encoding"), orders, aliased)
        for each in more:
            other = _read_file(each, None, None, replace(orders, layout=None), aliased)
            roster = joined(roster, other)
    reading = roster.reading
    for pattern, _ in orders.roles:
        if pattern not in orders.matched:
            raise no_column(reading.source, pattern, list(reading.roles))
    warnings = reading.warnings
    if unused := [wrong for wrong in orders.alias if fold(wrong) not in aliased]:
        message = "No skill is spelt {names}, so that alias changed nothing."
        warnings += (say(message, names=listing(unused)),)
    spellings = Spellings(roster)
    roster.reading = replace(reading, alias=orders.alias, warnings=warnings, spellings=spellings)
    return roster


def _as_sources(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [] if given is None else [given]


def _read_file(
    source: Any, sheet: str | None, encoding: str | None, orders: Orders, aliased: set[str]
) -> Roster:
    roster = read_book(open_book(source, sheet, encoding), orders, aliased)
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
