"""The arguments that settle how a roster is read."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict

from teamgain.errors import InputError
from teamgain.read.scales.scale import parse_scales
from teamgain.read.table.edges import parse_range
from teamgain.read.table.orders import Orders
from teamgain.text.language import listing, say
from teamgain.text.strings import as_list, fold

LAYOUTS = ("list", "matrix", "long", "transposed")
ROLES = ("name", "id", "skills", "wishes", "other")


class ReadOptions(TypedDict, total=False):
    """The keyword arguments of `read_roster`. Column names may hold `*`."""

    sheet: str | int | None
    range: str | None
    encoding: str | None
    layout: str | None
    name_column: str | Iterable[str] | None
    skills_column: str | Iterable[str] | None
    wishes_column: str | Iterable[str] | None
    alias: Mapping[str, str] | None
    column: Mapping[str, str] | str | Iterable[str] | None
    scale: str | Iterable[str] | None
    join: Any


def make_orders(options: ReadOptions) -> Orders:
    if options.get("layout") not in (None, *LAYOUTS):
        raise InputError(say("The layout must be one of: {layouts}.", layouts=listing(LAYOUTS)))
    older = {
        "skills": options.get("skills_column"),
        "wishes": options.get("wishes_column"),
        "name": options.get("name_column"),
    }
    roles = [(str(p), role) for role, patterns in older.items() for p in as_list(patterns or ())]
    return Orders(
        roles + _parse_roles(options.get("column") or ()),
        options.get("layout"),
        parse_scales(options.get("scale")),
        options.get("alias") or {},
        only_these_skills=bool(older["skills"]),
        sheet=None if options.get("sheet") is None else str(options["sheet"]),
        cells=parse_range(str(options["range"])) if options.get("range") else None,
    )


def with_flags(orders: Orders, flags: Sequence[str]) -> Orders:
    """Return the orders as they are with the flags of an answer after them."""
    given = defaultdict(list)
    for flag, value in zip(flags[::2], flags[1::2], strict=True):
        given[flag].append(value)
    return replace(
        orders,
        roles=orders.roles + _parse_roles(given["--column"]),
        scales=[*orders.scales, *parse_scales(given["--scale"])],
        layout=[orders.layout, *given["--layout"]][-1],
        sheet=[orders.sheet, *given["--sheet"]][-1],
        cells=[orders.cells, *map(parse_range, given["--range"])][-1],
        matched=set(),
    )


def _parse_roles(given: Mapping[str, str] | str | Iterable[str]) -> list[tuple[str, str]]:
    texts = [f"{p}={role}" for p, role in given.items()] if isinstance(given, Mapping) else given
    roles = []
    for text in map(str, as_list(texts)):
        pattern, _, written = text.replace("＝", "=").rpartition("=")
        role = next((r for r in ROLES if fold(written) in (r, f"{r}s", r.removesuffix("s"))), None)
        if role is None or not pattern.strip():
            message = (
                'Write a column and its role, as in "{example}", not "{text}". Roles: {roles}.'
            )
            raise InputError(say(message, example="Age=other", text=text, roles=listing(ROLES)))
        roles.append((pattern, role))
    return roles
