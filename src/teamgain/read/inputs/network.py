"""A network: rows of two people and perhaps a length. Names outside the roster connect others."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, compress
from os import PathLike
from typing import Any

import numpy as np

from teamgain.arrays import Floats
from teamgain.errors import InputError
from teamgain.model.roster import Roster
from teamgain.model.ties.network import Links
from teamgain.read.cells.grid import Grid, cell_text
from teamgain.read.cells.levels import is_nothing
from teamgain.read.files import no_collection, open_book
from teamgain.read.formats.decode import no_encoding_option
from teamgain.read.inputs.edge_list import SEPARATOR, EdgeList, edge_list
from teamgain.read.source import Source, at_row, in_file
from teamgain.read.table.table import shown_text
from teamgain.text.language import listing, say
from teamgain.text.numbers import parse_amounts
from teamgain.text.strings import fold, tidy

LONGEST = 10**9
NOBODY = -1


def read_network(given: Any, roster: Roster) -> Links:
    """Read a file, a data frame, rows, a mapping of pairs to lengths, or a NetworkX graph."""
    errors = []
    with no_collection(), no_encoding_option():
        for grid in _grids(given):
            try:
                return _links(edge_list(grid, roster), roster)
            except InputError as error:
                errors.append(error)
    raise errors[0]


def _grids(given: Any) -> list[Grid]:
    is_file = isinstance(given, str | PathLike | bytes | Source) or hasattr(given, "read")
    if is_file or hasattr(given, "columns") or not isinstance(given, Iterable):
        return open_book(given).grids
    rows: Iterable[Any] = given
    if hasattr(given, "edges"):
        rows = [(a, b, d.get("length", d.get("weight"))) for a, b, d in given.edges(data=True)]
    elif isinstance(given, Mapping):
        rows = [(*_cells(key), value) for key, value in given.items()]
    cells = [list(map(cell_text, _cells(row))) for row in rows]
    return [Grid(say("The network"), "", [["from", "to", "length"], *cells], headed=True)]


def _cells(row: Any) -> Iterable[object]:
    if isinstance(row, Mapping):
        return row.values()
    return row if isinstance(row, Iterable) and not isinstance(row, str) else [row]


def _links(edges: EdgeList, roster: Roster) -> Links:
    edges = _one_pair_a_row(edges, roster)
    node, others = _nodes(edges, roster)
    a, b = (np.fromiter(map(node.__getitem__, end), np.int64) for end in (edges.a, edges.b))
    kept = np.flatnonzero((a != NOBODY) & (b != NOBODY) & (a != b))
    linked = np.zeros(len(roster) + len(others), np.bool_)
    linked[a[kept]] = linked[b[kept]] = True
    if not linked[: len(roster)].any():
        problem = (
            "it links nobody in the roster. Each row needs two people, with the roster's names, "
            "IDs or e-mail addresses, such as {name}."
        )
        raise in_file(edges.source, say(problem, name=roster.names[0]))
    notes = list(edges.notes)
    if connecting := list(compress(others, linked[len(roster) :])):
        message = "In the network and not in the roster, so they only connect others: {names}."
        notes.append(say(message, names=listing(connecting)))
    if alone := roster.names_of(np.flatnonzero(~linked[: len(roster)]).tolist()):
        notes.append(say("With no link in the network: {names}.", names=listing(alone)))
    return Links(a[kept], b[kept], _lengths(edges, kept.tolist()), others, notes)


def _one_pair_a_row(edges: EdgeList, roster: Roster) -> EdgeList:
    """Spread a cell that lists several people, as a survey's "Who have you worked with?" does."""
    lists = {}
    for cell in filter(SEPARATOR.search, set(edges.b)):
        if not roster.candidates(shown_text(cell)):
            text = shown_text(cell.replace("\n", ";"))
            names = roster.split_names(text)
            # "Lee, Ann" may be one person outside the roster.
            if text.count(",") != 1 or ";" in text or any(map(roster.candidates, names)):
                lists[cell] = names
    if not lists:
        return edges
    record, b = zip(
        *((at, name) for at, cell in enumerate(edges.b) for name in lists.get(cell) or [cell]),
        strict=True,
    )
    return edges._replace(
        a=[edges.a[at] for at in record],
        b=b,
        length=edges.length and [edges.length[at] for at in record],
        rows=[edges.rows[at] for at in record],
    )


def _nodes(edges: EdgeList, roster: Roster) -> tuple[dict[str, int], list[str]]:
    """Return the node of each cell, and the names of the nodes that follow the roster's."""
    node, unknown = dict[str, int](), dict[str, str]()
    for cell in dict.fromkeys(chain(edges.a, edges.b)):
        if roster.directory.named(text := shown_text(cell)):
            try:
                node[cell] = roster.person(text)
            except InputError as error:
                at = (edges.a if cell in edges.a else edges.b).index(cell)
                raise at_row(edges.source, edges.rows[at], str(error)) from None
        elif not text or (is_nothing(text) and not text.isdecimal()):
            node[cell] = NOBODY
        else:
            unknown[cell] = text
    named, outside = set(node.values()), dict[str, str]()
    for cell, text in list(unknown.items()):
        # "Li Wang" is "Wang Li", unless the file has both.
        near = roster.candidates(text)
        if len(near) == 1 and (near[0] not in named or "@" in text):
            node[cell] = near[0]
            del unknown[cell]
        else:
            outside.setdefault(fold(text), text)
    # Sorted, so that the same network saved in another order gives the same result.
    number = {key: at for at, key in enumerate(sorted(outside), len(roster))}
    node |= {cell: number[fold(text)] for cell, text in unknown.items()}
    return node, list(map(outside.__getitem__, number))


def _lengths(edges: EdgeList, records: Sequence[int]) -> Floats:
    if not edges.length:
        return np.ones(len(records))
    cells = [edges.length[at] for at in records]
    lengths = _numbers(cells)
    if len(wrong := np.flatnonzero(~((lengths >= 0) & (lengths <= LONGEST)))):
        problem = 'the length must be a number from 0 to 10^9, not "{value}". Give every row one.'
        row = edges.rows[records[wrong[0]]]
        raise at_row(edges.source, row, say(problem, value=tidy(cells[wrong[0]])))
    return lengths


def _numbers(cells: Sequence[str]) -> Floats:
    """Return NaN for what is no number. Plain numbers take a quicker way than the general one."""
    whole = "|".join(cells)
    decimal_commas = "." not in whole and re.search(r"\b0,|,(?!\d{3}\b)", whole)
    with suppress(ValueError):
        if "_" not in whole and ("," not in whole or decimal_commas):
            return np.array([float(cell.replace(",", ".")) for cell in cells])
    return np.array([np.nan if n is None else float(n) for n in parse_amounts(cells)])
